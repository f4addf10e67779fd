"""Fill the template. Text reaches the page only escaped, or as JSON that the scripts insert as text."""

import platform
from collections.abc import Collection, Mapping, Set
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined

from sigmoidnet import __version__
from sigmoidnet.estimators.held_out import MODEL, HeldOut
from sigmoidnet.io.reading.messages import counted
from sigmoidnet.links import PRIOR_COLUMNS
from sigmoidnet.report import wording
from sigmoidnet.report.charts import chart
from sigmoidnet.report.findings import CLEAR_LINK, MAX_LINKS, Findings, doubts_of, on_log_scale
from sigmoidnet.report.layout import overview
from sigmoidnet.series import Series

LIBRARIES = ("numpy", "scipy", "pandas", "scikit-learn", "numba")
MAX_LISTED_VALUES = 200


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
) -> str:
    """The page for an estimator fitted on `series`. `reading` holds lines that say what was read."""
    findings, parameters = Findings.of(fit, series), fit.get_params()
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
    page = environment.get_template("report.html").render(
        title=title,
        method=type(fit).__name__,
        series=series,
        n_points=sum(map(len, series.runs)),
        step=f"{series.typical_step:.4g} {time_unit or ''}".strip(),
        time_unit=time_unit,
        findings=findings,
        n_undirected=len(findings.of_kind("undirected")),
        clear_link=CLEAR_LINK,
        max_links=MAX_LINKS,
        data=_data(findings, series),
        log_scale=on_log_scale(fit.model_),
        on_doubts=[] if findings.calibrated else [wording.on_doubts(findings.doubts)],
        on_network=wording.on_network(findings, series, parameters),
        on_forecasts=wording.on_forecasts(held_out),
        on_stability=wording.on_stability(fit.model_.stability().verdict),
        stability_imposed=parameters.get("stable", type(fit).__name__ == "S3"),
        held_out=held_out,
        model_label=MODEL,
        yardsticks=wording.YARDSTICKS,
        charts=[chart(example) for example in held_out.examples] if held_out else [],
        reading=reading,
        warnings=[warning for warning in dict.fromkeys(warnings) if warning not in findings.doubts],
        settings=settings,
        parameters={name: value for name, value in parameters.items() if name not in settings},
        versions={"sigmoidnet": __version__, "Python": platform.python_version()}
        | {name: version(name) for name in LIBRARIES},
    )
    # A file name that is not valid Unicode must not make the page unwritable.
    return page.encode(errors="replace").decode()


def explain_doubts(fit: Any) -> list[str]:
    """What the page says first of a fit that is not calibrated, as plain lines."""
    if getattr(fit, "calibrated_", True):
        return []
    statement = wording.on_doubts(doubts_of(fit))
    return [f"{statement.headline} {statement.detail}"]


def explain_selection(fit: Any, series: Series) -> list[str]:
    """What the page says of the network, as plain lines."""
    statements = wording.on_network(Findings.of(fit, series), series, fit.get_params())
    return [f"{statement.headline} {statement.detail}" for statement in statements]


def _data(findings: Findings, series: Series) -> dict[str, object]:
    """What the scripts draw, column by column, which keeps the page small."""
    rows = pd.concat([findings.links.head(MAX_LINKS), findings.runners_up])
    columns = {name: rows[name].tolist() for name in ("source", "target", "kind", "rank", "sign")}
    columns |= {
        name: _rounded(rows[name]) for name in ("weight", "effect", "confidence", "forward", "reverse")
    }
    return {
        "names": [str(node) for node in series.nodes],
        "columns": columns,
        "hasConfidence": findings.has_confidence,
        "nLinks": len(findings.links),
        "overview": overview(findings.links.head(MAX_LINKS)),
    }


def _rounded(values: pd.Series) -> list[float | None]:
    return [float(f"{value:.3g}") if np.isfinite(value) else None for value in values.tolist()]


def _error(value: float) -> str:
    if not np.isfinite(value):
        return "diverged"
    return f"{value:.3f}" if 0.01 <= value < 1000 else f"{value:.2g}"


def _setting(value: object) -> str:
    if value is None:
        return "not set"
    if isinstance(value, pd.DataFrame) and set(PRIOR_COLUMNS) <= set(value):
        value = list(value[PRIOR_COLUMNS].itertuples(False, None))
    elif isinstance(value, Mapping) and all(isinstance(key, tuple) for key in value):
        value = [(*pair, probability) for pair, probability in value.items()]
    if isinstance(value, Collection) and not isinstance(value, str | Mapping):
        items = list(map(_item, value))
        items = sorted(items) if isinstance(value, Set) else items
        more = len(items) - MAX_LISTED_VALUES
        return ", ".join(items[:MAX_LISTED_VALUES]) + (f" and {more:,} more" if more > 0 else "") or "none"
    return str(value)


def _item(item: object) -> str:
    """A name, a link, or a link with its prior."""
    if not isinstance(item, tuple | list):
        return str(item)
    return " → ".join(map(str, item[:2])) + "".join(f" ({prior})" for prior in item[2:])
