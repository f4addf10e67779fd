"""Which noise level and decay Table I's S³ rows imply. No other result of the paper has a say."""

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from sigmoidnet.experiments.style import house_style
from sigmoidnet.paper.table1.compute import draw_trial, tuned_errors

NEARLY_AS_GOOD = 1.25  # times the least misfit


def score_point(
    sigma: float, decay: float, examples: Mapping[str, Any], replicates: int, printed: pd.DataFrame
) -> dict[str, float]:
    """How far S³'s mean errors are from the printed ones. All points share their networks, and no table uses them."""
    ratios = []
    quoted = printed[(printed["method"] == "S3") & printed["example"].isin(examples)]
    for example, rows in quoted.groupby("example"):
        sizes, horizons = examples[example] | {"sigma": sigma}, rows["horizon"].tolist()
        trials = (draw_trial(f"search/{example}", k + 1, decay, horizons, **sizes) for k in range(replicates))
        fits = [next(tuned_errors(trial, {"S3": {"estimator": "s3", "settings": {}}})) for trial in trials]
        ratios.append(np.mean([fit["path_error"] for fit in fits], axis=0) / rows["path_error"])
    if not ratios:
        raise ValueError("The search needs Ex.4 or Ex.5 in forecast.examples.")
    logs = np.abs(np.log(np.concatenate(ratios)))
    misfit, worst = np.exp([np.sqrt(np.mean(logs**2)), logs.max()])
    return {"sigma": sigma, "decay": decay, "misfit": misfit, "worst": worst, "replicates": replicates}


def good_fits(points: pd.DataFrame) -> pd.DataFrame:
    """Best first."""
    return points[points["misfit"] <= NEARLY_AS_GOOD * points["misfit"].min()].sort_values("misfit")


def caption(points: pd.DataFrame) -> str:
    good = good_fits(points)
    best, low, high = good.iloc[0], good.min(), good.max()
    return (
        f"The best fit is σ = {best['sigma']:g} with decay {best['decay']:g}. Within {NEARLY_AS_GOOD:g} times its "
        f"misfit lie {len(good)} of {len(points)} points, with σ from {low['sigma']:g} to {high['sigma']:g} and decay "
        f"from {low['decay']:g} to {high['decay']:g}. The misfit is the typical factor between our mean S3 errors, "
        f"over {best['replicates']:.0f} simulated networks, and the printed ones: the root mean square on a log scale."
    )


def draw_search(points: pd.DataFrame) -> Figure:
    grid, good = points.pivot(index="sigma", columns="decay", values="misfit"), good_fits(points)
    with house_style():
        figure = Figure(figsize=(6.4, 4.6))
        panel = figure.subplots()
        panel.imshow(grid, origin="lower", aspect="auto", cmap="Blues_r", norm=LogNorm(0.6, 10))
        for row, column in product(*map(range, grid.shape)):
            panel.text(column, row, f"{grid.iloc[row, column]:.2f}", ha="center", va="center")
        for rank, point in enumerate(good.itertuples()):
            corner = grid.columns.get_loc(point.decay) - 0.45, grid.index.get_loc(point.sigma) - 0.45
            panel.add_patch(Rectangle(corner, 0.9, 0.9, fill=False, linewidth=0.8 if rank else 3))
        panel.set_xticks(range(grid.shape[1]), [f"{decay:g}" for decay in grid.columns])
        panel.set_yticks(range(grid.shape[0]), [f"{sigma:g}" for sigma in grid.index])
        title = (
            "Typical factor between our S³ errors and Table I's (1 is a perfect match)\nBold frame: the best."
        )
        others = f" Thin frames: within {NEARLY_AS_GOOD:g} times its misfit." * (len(good) > 1)
        panel.set(xlabel="Decay", ylabel="Noise σ", title=title + others)
    return figure
