"""Fill the template. Text reaches the page only escaped, or as JSON that the scripts insert as text."""

import platform
from collections.abc import Collection, Mapping, Set
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined

from sigmoidnet import __version__
from sigmoidnet.estimators.held_out import MODEL, Example, HeldOut
from sigmoidnet.io.reading.messages import counted
from sigmoidnet.links import PRIOR_COLUMNS
from sigmoidnet.report import layout, verdict
from sigmoidnet.report.brain import Coordinates, glass_brain
from sigmoidnet.report.findings import CLEAR_LINK, Findings
from sigmoidnet.report.methods import adjustments, methods
from sigmoidnet.report.traces import DETAILED_LINKS, rounded, traces
from sigmoidnet.series import Series
from sigmoidnet.solvers.sigmoidnet.readings import evenly

LIBRARIES = ("numpy", "scipy", "pandas", "scikit-learn", "numba")
MAX_LINKS = 40_000
MAX_LISTED_VALUES, MAX_SUBJECT_DOTS, MAX_SHIFTS_IN_A_RUN = 200, 60, 40


def render_report(
    *,
    title: str,
    series: Series,
    fit: Any,
    held_out: HeldOut | None,
    reading: list[str],
    warnings: list[str],
    settings: dict[str, object],
    time_unit: str | None,
    coordinates: Coordinates | None = None,
) -> str:
    """The page for an estimator fitted on `series`.

    `reading` holds lines that say what was read. `coordinates` maps nodes to x, y and z in MNI millimetres, and
    adds a glass brain.
    """
    findings, diagnosis = Findings.of(fit, series), getattr(fit, "_diagnosis", None)
    n_points = sum(map(len, series.runs))
    data = _network(findings) | {
        "brain": glass_brain(coordinates, series.nodes) if coordinates and len(findings.links) else None,
        "traces": traces(findings, fit.model_, series),
        "nPoints": n_points,
        "nRuns": len(series.runs),
        "nGaps": sum(int(np.isnan(run).sum()) for run in series.runs),
        "timeUnit": time_unit,
        "perturbedUntil": diagnosis.perturbed_until if diagnosis else 0,
        "examples": [_example(example) for example in held_out.examples]
        if held_out and held_out.n_edges
        else [],
    }
    page = (
        _environment()
        .get_template("report.html")
        .render(
            title=title,
            method=type(fit).__name__,
            series=series,
            findings=findings,
            verdict=verdict.judge(findings, fit, series, held_out, list(dict.fromkeys(warnings))),
            reading=reading,
            data=data,
            clear_link=CLEAR_LINK,
            max_links=MAX_LINKS,
            log_scale=fit.model_.shift is not None,
            checks=diagnosis.checks if diagnosis else (),
            adjustments=list(adjustments(fit, series)),
            shifts=_shifts(diagnosis, series) if diagnosis else [],
            held_out=held_out,
            on_forecasts=verdict.on_forecasts(held_out),
            model_label=MODEL,
            yardsticks=verdict.YARDSTICKS,
            stable_by_design=verdict.is_stable_by_design(fit),
            methods=methods(findings, fit, series, held_out),
            settings=settings,
            parameters={name: value for name, value in fit.get_params().items() if name not in settings},
            versions={"sigmoidnet": __version__, "Python": platform.python_version()}
            | {name: version(name) for name in LIBRARIES},
        )
    )
    # A file name that is not valid Unicode must not make the page unwritable.
    return page.encode(errors="replace").decode()


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("sigmoidnet.report", "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters |= {"counted": counted, "setting": _setting, "error": _error}
    return environment


def _network(findings: Findings) -> dict[str, Any]:
    """What the scripts draw, column by column, which keeps the page small."""
    links = findings.links.head(MAX_LINKS)
    rows = pd.concat([links, findings.runners_up])
    columns = {name: rows[name].tolist() for name in ("source", "target", "kind", "rank", "sign")}
    for name, digits in {"effect": 3, "confidence": 6, "forward": 2, "agreeing": 9, "measured": 9}.items():
        if rows[name].notna().any():
            columns[name] = rounded(rows[name], digits)
    drawn, by_hubs = layout.readable_part(links)
    effects = [np.sort(row[~np.isnan(row)]) for row in findings.subject_slopes[:DETAILED_LINKS]]
    return {
        "names": [str(node) for node in findings.nodes],
        "columns": columns,
        "nLinks": len(findings.links),
        "nUndirected": len(findings.of_kind("undirected")),
        "bold": findings.bold,
        "signWords": findings.sign_words,
        "subjectSlopes": [
            rounded(evenly(row, MAX_SUBJECT_DOTS), 2) for row in effects if "agreeing" in columns
        ],
        "graph": {"links": drawn, "byHubs": by_hubs, "places": layout.grid_places(links.iloc[drawn])},
        "matrix": [side.tolist() for side in layout.matrix_sides(links)],
    }


def _example(example: Example) -> dict[str, Any]:
    return {
        "node": str(example.node),
        "role": example.role,
        "times": example.times.tolist(),
        "observed": rounded(example.observed, 7),
        "forecasts": [(label, rounded(values, 7)) for label, values in example.forecasts.items()],
    }


def _shifts(diagnosis: Any, series: Series) -> list[tuple[str, str]]:
    """The nodes that a perturbation moved, run by run."""
    word = "Run" if diagnosis.n_trajectories == len(series.runs) else "Trajectory"
    lines = []
    for run in sorted({shift.run for shift in diagnosis.shifts}):
        moved = [
            f"{series.nodes[s.node]}{'↑' if s.push > 0 else '↓'}" for s in diagnosis.shifts if s.run == run
        ]
        lines.append((f"{word} {run + 1}", _setting(moved, MAX_SHIFTS_IN_A_RUN)))
    return lines


def _error(value: float) -> str:
    if not np.isfinite(value):
        return "diverged"
    return f"{value:.3f}" if 0.01 <= value < 1000 else f"{value:.2g}"


def _setting(value: object, most: int = MAX_LISTED_VALUES) -> str:
    if value is None:
        return "not set"
    if isinstance(value, pd.DataFrame) and set(PRIOR_COLUMNS) <= set(value):
        value = list(value[PRIOR_COLUMNS].itertuples(False, None))
    elif isinstance(value, Mapping) and all(isinstance(key, tuple) for key in value):
        value = [(*pair, probability) for pair, probability in value.items()]
    if isinstance(value, Collection) and not isinstance(value, str | Mapping):
        items = list(map(_item, value))
        items = sorted(items) if isinstance(value, Set) else items
        more = len(items) - most
        return ", ".join(items[:most]) + (f" and {more:,} more" if more > 0 else "") or "none"
    return str(value)


def _item(item: object) -> str:
    """A name, a link, or a link with its prior."""
    if not isinstance(item, tuple | list):
        return str(item)
    return " → ".join(map(str, item[:2])) + "".join(f" ({prior})" for prior in item[2:])
