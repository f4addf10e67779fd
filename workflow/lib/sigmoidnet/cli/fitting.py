"""From the user's files to a network and its report. The command and the workflow both come here."""

import os
import re
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import asdict
from itertools import takewhile
from pathlib import Path
from typing import Any

from sklearn.base import clone

from sigmoidnet.cli.loading import known_beforehand, load
from sigmoidnet.cli.options import FILE_OPTIONS, FILES, SUBJECT_EFFECTS, Options
from sigmoidnet.cli.terminal import Listener
from sigmoidnet.estimators.ahead import refitting_ahead
from sigmoidnet.estimators.held_out import Fitter, check_forecasts, fit_here
from sigmoidnet.estimators.registry import make_estimator
from sigmoidnet.io.atomic import check_writable, write_whole
from sigmoidnet.io.bids import entities
from sigmoidnet.io.graphml import graphml
from sigmoidnet.io.reading import Reading
from sigmoidnet.io.reading.messages import counted, listing
from sigmoidnet.io.tables import delimited
from sigmoidnet.models.dynamics import model_bytes
from sigmoidnet.report import explain_doubts, explain_selection, is_stable_by_design, render_report
from sigmoidnet.runtime.threads import at_most
from sigmoidnet.series import Series
from sigmoidnet.solvers.bold.subject import FEWEST_VOLUMES

Loader = Callable[[Sequence[str | Path], Options], Reading]


def fit_files(
    paths: Sequence[str | Path],
    folder: Path,
    options: Options,
    listener: Listener,
    *,
    title: str | None = None,
    threads: int | None = None,
    loader: Loader = load,
    fitter: Fitter = fit_here,
) -> None:
    """Read, fit and check the forecasts. Then write all the files or none, and sum up."""
    check_writable([folder / name for name in (*FILES, SUBJECT_EFFECTS)], inputs=[*paths, *options.lists])
    reading, estimator = prepare(paths, options, listener, loader)
    ahead = refitting_ahead(estimator, reading.series) if fitter is fit_here else nullcontext(fitter)
    with at_most(threads), ahead as refitter:
        with listener.stage("Fitting (the first run also compiles)") as withheld:
            fit = fitter(clone(estimator), reading.series)
            withheld += getattr(fit, "doubts_", [])  # they open the summary instead
        with listener.stage("Checking forecasts on held-out points"):
            held_out = check_forecasts(fit, reading.series, refitter)
        with listener.stage("Writing"):
            # The report may be passed on, so it names files and not the folders they lie in.
            names = [Path(path).name for path in paths]
            report = render_report(
                title=title or names[0] + (f" and {len(names) - 1} more" if names[1:] else ""),
                series=reading.series,
                fit=fit,
                held_out=held_out,
                reading=_without_folders(reading.summary, paths, options.lists),
                warnings=_without_folders(listener.warnings, paths, options.lists),
                settings={"files": names, "method": options.method, **_given(options)},
                time_unit=reading.time_unit,
                coordinates=reading.coordinates,
            )
            verdict = fit.model_.stability().verdict
        _publish(folder, fit, reading, report, verdict, listener)


def prepare(
    paths: Sequence[str | Path], options: Options, listener: Listener, loader: Loader = load
) -> tuple[Reading, Any]:
    """What was read, and the estimator, not yet fitted."""
    settings = options.settings()
    with listener.stage("Reading"):
        reading = loader(paths, options)
        knowledge, lines = known_beforehand(options, reading.series.nodes)
        if options.bold or (reading.bold and _could_be_scans(reading.series, options)):
            settings["bold"] = True
            other = "" if options.bold else " If they are not, give --no-bold."
            lines.append(f"The series are taken as BOLD, with each run a subject.{other}")
            _warn_of_repeated_subjects(reading.sources)
        elif reading.bold and options.method != "auto":
            warnings.warn(
                f"The method {options.method} goes by lags, which mislead in BOLD. The default method does not.",
                stacklevel=1,
            )
        for line in reading.summary + lines:
            listener.say(line)
    return reading, make_estimator(options.estimator, **settings, **knowledge)


def _warn_of_repeated_subjects(sources: Sequence[str]) -> None:
    counts = Counter(entities(source).get("sub") for source in sources)
    if repeated := [f"sub-{name}" for name, count in counts.items() if name and count > 1]:
        warnings.warn(
            f"There are several runs of {listing(repeated, 3)}, and each counts as a subject. So the confidences "
            "hold for these people, but are too high for others.",
            stacklevel=1,
        )


def _could_be_scans(series: Series, options: Options) -> bool:
    plain = options.method == "auto" and options.transform != "log" and options.replicates != "shared"
    return plain and max(map(len, series.runs)) >= FEWEST_VOLUMES


def _without_folders(lines: list[str], *groups: Sequence[str | Path]) -> list[str]:
    """Files of one name keep the folders that tell them apart."""
    hidden: list[Sequence[str]] = []
    for paths in groups:
        folders = [str(Path(path).parent).split(os.sep) for path in paths]
        alike = len({Path(path).name for path in paths}) < len(paths)
        shared = takewhile(lambda names: len(set(names)) == 1, zip(*folders, strict=False))
        hidden += [[names[0] for names in shared]] if alike else folders
    prefixes = sorted({os.sep.join([*parts, ""]) for parts in hidden if any(parts)}, key=len, reverse=True)
    pattern = re.compile(r"(?<!\S)(" + "|".join(map(re.escape, prefixes)) + ")")
    return [pattern.sub("", line) for line in lines]


def _given(options: Options) -> dict[str, Any]:
    given = {name: value for name, value in asdict(options).items() if value is not getattr(Options, name)}
    for name in given.keys() & FILE_OPTIONS:
        given[name] = Path(given[name]).name if isinstance(given[name], str) else given[name]
    if options.confounds:
        given["confounds"] = [Path(path).name for path in options.confounds]
    if options.where:
        given["where"] = [
            f"{key}={','.join(map(str, value)) if isinstance(value, list) else value}"
            for key, value in options.where.items()
        ]
    return given


def _publish(folder: Path, fit: Any, reading: Reading, report: str, verdict: str, listener: Listener) -> None:
    series, selected = reading.series, fit.edges_[fit.edges_["selected"]]
    contents: dict[str, Any] = {
        "edges.tsv": delimited(fit.edges_),
        "network.graphml": graphml(series.nodes, selected),
        "model.npz": model_bytes(fit.model_),
        "report.html": report.encode(),
    }
    if hasattr(fit, "subject_effects_"):
        files = {number: Path(source).name for number, source in enumerate(reading.sources, 1)}
        effects = fit.subject_effects_
        contents[SUBJECT_EFFECTS] = delimited(effects.assign(file=effects["subject"].map(files)))
    write_whole({folder / name: content for name, content in contents.items()})
    if SUBJECT_EFFECTS not in contents:  # an earlier fit's would pass for this one's
        (folder / SUBJECT_EFFECTS).unlink(missing_ok=True)

    for line in explain_doubts(fit):
        listener.say(line)
    count = counted(len(selected), "edge") if len(selected) else "no edge"
    listener.say(f"{type(fit).__name__} selected {count} among {len(series.nodes):,} nodes.")
    if selected.empty:
        for line in explain_selection(fit, series, bool(listener.warnings)):
            listener.say(line)
    listener.say(f"Stability of the model: {verdict}{' (imposed)' if is_stable_by_design(fit) else ''}.")
    listener.wrote(folder / name for name in contents)
