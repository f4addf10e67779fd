"""Continue the runs in a user's file with a saved model."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats, Node
from sigmoidnet.cli.loading import load
from sigmoidnet.cli.options import Layout
from sigmoidnet.cli.terminal import Listener
from sigmoidnet.io.atomic import check_writable, write_whole
from sigmoidnet.io.reading.messages import counted, listing
from sigmoidnet.io.tables import delimited
from sigmoidnet.models.dynamics import Dynamics
from sigmoidnet.models.sigmoidal import Model
from sigmoidnet.series import Series

SEPARATORS = {".tsv": "\t", ".txt": "\t", ".csv": ","}
N_PATHS = 500
MAX_VALUES = 200_000_000
STEP_MISMATCH = 1.5


def forecast_file(
    model_file: Path,
    series_file: str | Path,
    output: Path,
    layout: Layout,
    listener: Listener,
    *,
    horizon: int,
    interval: float | None,
    seed: int,
) -> None:
    check_writable([output], inputs=[model_file, series_file, *filter(None, [layout.samples])])
    if output.suffix.lower() not in SEPARATORS:
        raise ValueError(f"{output}: the forecast is a table of text. End its name in .tsv, .txt or .csv.")
    with listener.stage("Reading"):
        model = Model.load(model_file)
        reading = load([series_file], layout, to_fit=False, inputs=list(map(str, model.nodes)))
        series = _with_nodes_of(model, reading.series, series_file)
        _check_size(series, horizon, interval)
        step = _step(model, series)
        for line in reading.summary:
            listener.say(line)

    with listener.stage("Forecasting"):
        table = _forecast(model, series, step * np.arange(1, horizon + 1), interval, seed)

    listener.begin("Writing")
    write_whole({output: delimited(table, SEPARATORS[output.suffix.lower()])})
    unit = f" {reading.time_unit}" if reading.time_unit else ""
    listener.say(
        f"Forecast {counted(len(model.nodes), 'node')} for {counted(horizon, 'step')} of {step:g}{unit}."
    )
    listener.wrote([output])


def last_state(model: Dynamics, run: Floats, times: Floats, fallback: Floats) -> Floats:
    """The last time point, with each gap bridged by the model from that node's last measurement."""
    measured = ~np.isnan(run)
    first = len(run) - 1 - measured[::-1].argmax(axis=0).max()
    known = pd.DataFrame(run[: first + 1]).ffill().to_numpy()[-1]
    state = np.where(np.isnan(known), fallback, known)
    for k in range(first + 1, len(run)):
        expected = model.forecast(state, [times[k] - times[k - 1]])[0]
        state = np.where(measured[k], run[k], np.where(np.isfinite(expected), expected, state))
    return state


def _with_nodes_of(model: Dynamics, series: Series, path: str | Path) -> Series:
    columns = {str(node): k for k, node in enumerate(series.nodes)}
    if missing := [node for node in model.nodes if str(node) not in columns]:
        raise ValueError(
            f"{path} has no values for the model's {_some(missing)}. It has {_some(list(series.nodes))}. "
            "Give a file with every node of the model, and read it with the flags of the fit."
        )
    order = [columns.pop(str(node)) for node in model.nodes]
    if columns:
        warnings.warn(f"Not in the model, and so not forecast: {_some(list(columns))}.", stacklevel=2)
    return Series(model.nodes, tuple(run[:, order] for run in series.runs), series.times)


def _check_size(series: Series, horizon: int, interval: float | None) -> None:
    copies = len(series.runs) if interval is None else 3 * len(series.runs) + N_PATHS
    if horizon > (most := MAX_VALUES // (len(series.nodes) * copies)):
        remedy = "" if interval is None else ", or leave out --interval"
        raise ValueError(f"--horizon {horizon} needs too much memory. Give at most {most}{remedy}.")


def _step(model: Dynamics, series: Series) -> float:
    own = series.typical_step if series.n_transitions else None
    if model.step is None:
        return own or 1.0
    if own and not 1 / STEP_MISMATCH < own / model.step < STEP_MISMATCH:
        warnings.warn(
            f"The file's time step is {own:g}, but the model's is {model.step:g}, and the forecast takes the "
            "model's. If the file has no times, give the --dt of the fit. If it has, check their unit.",
            stacklevel=2,
        )
    return model.step


def _forecast(
    model: Dynamics, series: Series, ahead: Floats, interval: float | None, seed: int
) -> pd.DataFrame:
    gaps = np.isnan([run[-1] for run in series.runs]).any(axis=0)
    if gaps.any():
        warnings.warn(
            f"A run ends with no value for {_some([series.nodes[k] for k in np.flatnonzero(gaps)])}. The "
            "model's estimate stands in for it, and intervals do not count the error of that estimate.",
            stacklevel=2,
        )
    if not model.stability().bounded:  # type: ignore[attr-defined]
        warnings.warn("The model is not stable, so its forecast may grow without bound.", stacklevel=2)
    runs = zip(series.runs, series.times, strict=True)
    starts = np.array([last_state(model, run, times, series.means) for run, times in runs])
    if interval is None:
        values, labels = model.forecast(starts, ahead), [""]
    else:
        bounded = model.forecast(starts, ahead, interval=interval, n_paths=N_PATHS, seed=seed)
        values, labels = np.stack(bounded, axis=-1), ["", " (lower)", " (upper)"]

    header: list[str] = []
    taken = set(map(str, model.nodes))
    for node in model.nodes:
        header += [str(node), *(_unused(f"{node}{label}", taken) for label in labels[1:])]
    values = np.where(np.isfinite(values), values, np.nan)  # a spreadsheet reads -inf as a formula
    table = pd.DataFrame(values.reshape(-1, len(header)), columns=header)
    table.insert(0, _unused("time", taken), np.concatenate([times[-1] + ahead for times in series.times]))
    if len(starts) > 1:
        table.insert(0, _unused("run", taken), np.repeat(np.arange(len(starts)) + 1, len(ahead)))
    return table


def _unused(name: str, taken: set[str]) -> str:
    """A node keeps its name, even if that is `time`."""
    while name in taken:
        name += "_"
    taken.add(name)
    return name


def _some(nodes: list[Node]) -> str:
    return f"{'nodes' if nodes[1:] else 'node'} {listing(map(str, nodes), 3)}"
