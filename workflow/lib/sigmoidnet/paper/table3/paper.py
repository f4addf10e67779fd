"""Table III in the paper's shape, and what it shows."""

from collections.abc import Mapping

import pandas as pd

from sigmoidnet.paper.claims import PLAIN, TUNED, absent
from sigmoidnet.paper.table3.claims import BASELINES, leads, one_step
from sigmoidnet.paper.table3.table import describe, span

PAPER_REGIONS = 954
_MOST = 0.5  # of S³'s lead
# The paper's rows, by the config's keys: the printed method, and the form of a baseline.
_ROWS = {BASELINES[PLAIN]: ("TSNI", PLAIN), BASELINES[TUNED]: ("TSNI", TUNED), "s3": ("S3", "")}


def beside_printed(errors: pd.DataFrame, printed: pd.DataFrame, labels: Mapping[str, str]) -> pd.DataFrame:
    """Mean errors one volume ahead, each with the paper's for that method and density."""
    paper = printed.set_index(["method", "density"])["error"]
    rows = [
        (series, method, baseline, density, cell.mean(), paper.get((method, density)), len(cell))
        for series, block in one_step(errors, labels).groupby("series")
        for key, (method, baseline) in _ROWS.items()
        if key in block
        for density, cell in block[key].groupby("density")
    ]
    return pd.DataFrame(
        rows, columns=["series", "method", "baseline", "density", "error", "paper", "subjects"]
    )


def as_printed(table: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    """A column for each density. The paper's two rows come first, and then ours for each kind of series."""
    ours = table.assign(
        data=[f"Ours, {series}" for series in table["series"]],
        method=[f"{m} ({form})" if form else m for m, form in table[["method", "baseline"]].to_numpy()],
    )
    densities = sorted({*printed["density"], *table["density"]})
    rows = [
        {"Data": data, "Method": method}
        | {f"{density:g}": span(cell) for density, cell in group.groupby("density")["error"]}
        for part in (printed.assign(data="Paper"), ours)
        for (data, method), group in part.groupby(["data", "method"], sort=False)
    ]
    shown = pd.DataFrame(rows, columns=["Data", "Method", *(f"{density:g}" for density in densities)])
    return shown.rename(columns={f"{densities[0]:g}": f"m/n² = {densities[0]:g}"})


def caption(data: str, n_training: int, n_test: int) -> str:
    return (
        "Forecast error on fMRI, by the density m/n² that a fit was allowed. Ours is the squared error per "
        f"z-scored region, one volume ahead, over {n_test} test volumes after fitting on {n_training}, "
        f"averaged over subjects. Our data are {data}. The paper has {PAPER_REGIONS} regions, and gives no "
        "scaling or horizon. Plain TSNI has a small rank and is thresholded; tuned TSNI chooses its rank on "
        "held-out volumes and refits each region's decay."
    )


def verdict(
    errors: pd.DataFrame, printed: pd.DataFrame, labels: Mapping[str, str], data: Mapping[str, str]
) -> str:
    """Where S³'s lead appears, and how much of it needs no network."""
    table = one_step(errors, labels)
    forms = {form: key for form, key in BASELINES.items() if key in labels}
    present = [*labels, *(f"h = {h}" for h in errors["horizon"])]
    if reason := absent(["s3", "h = 1", *([] if forms else BASELINES.values())], present):
        return f"Table III was not tested. {reason}"
    if table.groupby(["series", "density"]).size().min() < 2:
        finding = "cannot be tested on one subject"
    else:
        finding = " and ".join(_where(table, form, key) for form, key in forms.items())
    s3, tsni = (span(printed["error"][printed["method"] == method], 2) for method in ("S3", "TSNI"))
    same = "may not be" if (errors["regions"] == PAPER_REGIONS).all() else "are not"
    return (
        f"On our data ({describe(errors, **data)}), which {same} the paper's {PAPER_REGIONS} regions, "
        f"its large lead of S3 over TSNI ({s3} against {tsni}) {finding}. {_figures(errors, table, forms)}."
    )


def _where(table: pd.DataFrame, form: str, key: str) -> str:
    found = leads(table, key)
    if large := [series for series, lead in found.items() if lead.clear and lead.large]:
        only = f" on {' and '.join(large)} series" if len(large) < len(found) else ""
        return f"appears against {form} TSNI{only}"
    return f"does not appear against {form} TSNI"


def _figures(errors: pd.DataFrame, table: pd.DataFrame, forms: Mapping[str, str]) -> str:
    """Errors averaged over subjects and densities, beside those of a forecast without a network."""

    def listed(values: pd.Series) -> str:
        return " and ".join(f"{value:.2f}" for value in values)

    means = table.groupby("series").mean()
    alone = errors[(errors["method"] == "AR(1)") & (errors["horizon"] == 1)].groupby("series")["error"].mean()
    baselines = "".join(f"{form} TSNI {listed(means[key])}; " for form, key in forms.items())
    text = (
        f"On {' and '.join(means.index)} series S3 errs {listed(means['s3'])}; {baselines}"
        f"and AR(1), which has no network, {listed(alone)}"
    )
    if PLAIN in forms:
        plain = means[forms[PLAIN]]
        lead = plain - means["s3"]
        if ((lead > 0) & (plain - alone > _MOST * lead)).all():
            return f"{text}, so most of the lead over plain TSNI comes from each region's own past"
    return text
