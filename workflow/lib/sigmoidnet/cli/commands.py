"""From parsed arguments to the library."""

from argparse import Namespace
from dataclasses import fields
from typing import Any

from sigmoidnet.cli.options import Layout, Options, as_flag
from sigmoidnet.cli.terminal import Terminal


def run(given: Namespace) -> None:
    {"fit": _fit, "forecast": _forecast, "simulate": _simulate}[given.command](given)


def _fit(given: Namespace) -> None:
    options = Options(**_values(given, Options))
    options.check(as_flag)
    with Terminal(n_stages=4) as terminal:
        from sigmoidnet.cli.fitting import fit_files

        fit_files(given.files, given.output, options, terminal, threads=given.threads)


def _forecast(given: Namespace) -> None:
    if given.seed is not None and given.interval is None:
        raise ValueError("--seed has no effect without --interval. Leave it out.")
    with Terminal(n_stages=3) as terminal:
        from sigmoidnet.cli.forecasting import forecast_file

        layout = Layout(**_values(given, Layout))
        settings = {"horizon": given.horizon, "interval": given.interval, "seed": given.seed or 0}
        forecast_file(given.model, given.file, given.output, layout, terminal, **settings)


def _simulate(given: Namespace) -> None:
    with Terminal(n_stages=2) as terminal:
        from sigmoidnet.cli.simulating import simulate_files

        simulate_files(given.output, given.nodes, given.steps, given.seed, terminal)


def _values(given: Namespace, kind: type[Layout]) -> dict[str, Any]:
    return {field.name: getattr(given, field.name) for field in fields(kind)}
