"""Measure speed, as ratios within one run, and peak memory. See docs/performance.md."""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stdout
from multiprocessing import get_context
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure
from threadpoolctl import threadpool_limits

sys.path.append(str(Path(__file__).parents[1]))

from cases import CASES

from sigmoidnet.experiments.style import house_style, method_styles, save_figure


def measure(name):
    with threadpool_limits(1), redirect_stdout(sys.stderr):
        return pd.DataFrame(CASES[name](), columns=["work", "measure", "value"])


def draw_scaling(rows):
    methods = rows["work"].str.removeprefix("scaling, ")
    with house_style():
        figure = Figure(figsize=(5.5, 3.4))
        panel = figure.subplots()
        for method, style in method_styles(methods.unique()).items():
            own = rows[methods == method]
            panel.loglog(own["measure"].astype(int), own["value"], marker="o", label=method, **style)
        panel.set(
            xlabel="Nodes", ylabel="CPU seconds", title="One fit to 500 simulated time points, one thread"
        )
        for axis in (panel.xaxis, panel.yaxis):
            axis.set_major_formatter("{x:,g}")
        panel.grid(alpha=0.3)
        panel.legend()
    return figure


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"of {', '.join(CASES)}; the default is all")
    parser.add_argument("--plot", default="scaling.png", help="where the scaling case saves its figure")
    given = parser.parse_args()
    if unknown := set(given.cases) - set(CASES):
        parser.error(f"there is no case {unknown.pop()!r}")
    for name in given.cases or CASES:
        # A process each, so that one case's peak memory is not another's.
        with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
            rows = pool.submit(measure, name).result()
        print(rows.to_markdown(index=False, floatfmt=".3g"), end="\n\n", flush=True)
        if name == "scaling":
            save_figure(draw_scaling(rows), [given.plot])
