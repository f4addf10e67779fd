"""From the user's files to a network and its report. The command and the workflow both come here."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numba
from sklearn.base import clone
from threadpoolctl import threadpool_limits

from sigmoidnet.cli.loading import known_beforehand, load
from sigmoidnet.cli.options import FILE_OPTIONS, FILES, Options
from sigmoidnet.cli.terminal import Listener
from sigmoidnet.estimators.held_out import Fitter, check_forecasts, fit_here
from sigmoidnet.estimators.registry import make_estimator
from sigmoidnet.io.atomic import check_writable, write_whole
from sigmoidnet.io.graphml import graphml
from sigmoidnet.io.reading import Reading
from sigmoidnet.io.reading.messages import counted
from sigmoidnet.io.tables import delimited
from sigmoidnet.models.dynamics import model_bytes
from sigmoidnet.report import explain_doubts, explain_selection, render_report
from sigmoidnet.series import Series


def fit_files(
    paths: Sequence[str | Path],
    folder: Path,
    options: Options,
    listener: Listener,
    *,
    title: str | None = None,
    threads: int | None = None,
    fitter: Fitter = fit_here,
) -> None:
    """Read, fit and check the forecasts. Then write all the files or none, and sum up."""
    check_writable([folder / name for name in FILES], inputs=[*paths, *options.lists])
    reading, estimator = prepare(paths, options, listener)
    with _thread_limit(threads):
        with listener.stage("Fitting (the first run also compiles)") as withheld:
            fit = fitter(clone(estimator), reading.series)
            withheld += getattr(fit, "doubts_", [])  # they open the summary instead
        with listener.stage("Checking forecasts on held-out points"):
            held_out = check_forecasts(estimator, reading.series, fitter)
        with listener.stage("Writing"):
            # The report may be passed on, so it names files and not the folders they lie in.
            names = [Path(path).name for path in paths]
            report = render_report(
                title=title or names[0] + (f" and {len(names) - 1} more" if names[1:] else ""),
                series=reading.series,
                fit=fit,
                held_out=held_out,
                reading=reading.summary,
                warnings=list(listener.warnings),
                settings={"files": names, "method": options.method, **_given(options)},
                time_unit=reading.time_unit,
            )
            verdict = fit.model_.stability().verdict
        _publish(folder, fit, reading.series, report, verdict, listener)


def prepare(paths: Sequence[str | Path], options: Options, listener: Listener) -> tuple[Reading, Any]:
    """What was read, and the estimator, not yet fitted."""
    settings = options.settings()
    with listener.stage("Reading"):
        reading = load(paths, options)
        knowledge, lines = known_beforehand(options, reading.series.nodes)
        for line in reading.summary + lines:
            listener.say(line)
    return reading, make_estimator(options.estimator, **settings, **knowledge)


def _given(options: Options) -> dict[str, Any]:
    given = {name: value for name, value in asdict(options).items() if value is not getattr(Options, name)}
    for name in given.keys() & FILE_OPTIONS:
        given[name] = Path(given[name]).name if isinstance(given[name], str) else given[name]
    if options.where:
        given["where"] = [
            f"{key}={','.join(map(str, value)) if isinstance(value, list) else value}"
            for key, value in options.where.items()
        ]
    return given


def _publish(folder: Path, fit: Any, series: Series, report: str, verdict: str, listener: Listener) -> None:
    selected = fit.edges_[fit.edges_["selected"]]
    contents: dict[str, Any] = {
        "edges.tsv": delimited(fit.edges_),
        "network.graphml": graphml(series.nodes, selected),
        "model.npz": model_bytes(fit.model_),
        "report.html": report.encode(),
    }
    write_whole({folder / name: contents[name] for name in FILES})

    for line in explain_doubts(fit):
        listener.say(line)
    count = counted(len(selected), "edge") if len(selected) else "no edge"
    listener.say(f"{type(fit).__name__} selected {count} among {len(series.nodes):,} nodes.")
    if selected.empty:
        for line in explain_selection(fit, series):
            listener.say(line)
    listener.say(f"Stability of the model: {verdict}.")
    listener.wrote(folder / name for name in FILES)


@contextmanager
def _thread_limit(threads: int | None) -> Iterator[None]:
    """Enter this after the estimator's imports: only a library that is loaded can be limited."""
    if threads is None:
        yield
        return
    before = numba.get_num_threads()
    numba.set_num_threads(min(threads, numba.config.NUMBA_NUM_THREADS))  # type: ignore[attr-defined]
    try:
        with threadpool_limits(threads):
            yield
    finally:
        numba.set_num_threads(before)
