"""Table III: S³ against TSNI on resting-state fMRI, one volume ahead."""

from collections.abc import Iterator, Mapping

import pandas as pd

from sigmoidnet.paper.claims import Claim, absent, interval
from sigmoidnet.paper.table3.table import describe

MUCH_LOWER, FLAT = 0.5, 0.05  # our readings of "much lower", as a ratio, and of "robust", as a relative range
_PAPER_DATA = (
    "The paper has NIAK series of ADHD-200, 954 regions and 10 subjects, and gives no scaling or horizon."
)


def fmri_claims(
    errors: pd.DataFrame | None, printed: pd.DataFrame, labels: Mapping[str, str], data: Mapping[str, str]
) -> Iterator[Claim]:
    """`labels` holds the methods that take a density, and `data` the data's label and pipeline."""
    s3, tsni = (printed.loc[printed["method"] == method, "error"] for method in ("S3", "TSNI"))
    note = _PAPER_DATA if errors is None else f"Our data are {describe(errors, **data)}. {_PAPER_DATA}"
    lead = Claim(
        id="fmri_s3_beats_tsni",
        claim="Table III: S3's error is much lower than TSNI's",
        paper=f"{_span(s3)} against {_span(tsni)}",
        rule="Needs one kind of series on which the paired difference has its interval below 0 at every density. "
        f"Then reproduced if that holds on every kind, with at most {MUCH_LOWER:g} times TSNI's error; else partly.",
        note=note,
    )
    flat = Claim(
        id="fmri_s3_flat",
        claim="Table III: S3's error is robust to the choice of m",
        paper=f"{_span(s3)} at all five densities",
        rule=f"Reproduced if on every kind of series the largest mean error is within {FLAT:.0%} of the smallest. "
        "Partly if on some.",
        note=note,
    )
    if errors is None:
        yield from (claim.skipped("No fMRI series are at hand.") for claim in (lead, flat))
        return
    present = [*labels, *(f"h = {h}" for h in errors["horizon"])]
    rows = errors[(errors["horizon"] == 1) & errors["method"].isin(labels.values())]
    table = rows.pivot(index=["series", "density", "subject"], columns="method", values="error")
    table = table.rename(columns={label: key for key, label in labels.items()})
    reason = absent(["s3", "tsni", "h = 1"], present)
    if not reason and table.groupby(["series", "density"]).size().min() < 2:
        reason = "An interval needs two subjects for each kind of series."
    yield lead.skipped(reason) if reason else _judge_lead(lead, table)
    reason = absent(["s3", "h = 1"], present)
    if not reason and rows["density"].nunique() < 2:
        reason = "The config has only one density."
    yield flat.skipped(reason) if reason else _judge_flatness(flat, table["s3"])


def _judge_lead(claim: Claim, errors: pd.DataFrame) -> Claim:
    parts, lower, much = [], [], []
    for series, group in errors.groupby("series"):
        means = group.groupby("density").mean()
        gaps = [interval(cell["s3"] - cell["tsni"]) for _, cell in group.groupby("density")]
        parts.append(
            f"{series.capitalize()}: {_span(means['s3'])} against {_span(means['tsni'])}; the least favourable "
            f"paired difference is {max(gaps, key=lambda gap: gap.high).text()}."
        )
        lower.append(all(gap.high < 0 for gap in gaps))
        much.append((means["s3"] <= MUCH_LOWER * means["tsni"]).all())
    return claim.judged(" ".join(parts), fully=all(lower + much), partly=any(lower), open_settings=True)


def _judge_flatness(claim: Claim, errors: pd.Series) -> Claim:
    parts, flat = [], []
    for series, group in errors.groupby("series"):
        table = group.droplevel("series").unstack("density")
        means = table.mean()
        change = interval(table.iloc[:, -1] - table.iloc[:, 0])
        shown = change.text("+z.4f") if len(table) > 1 else f"{change.mean:+z.4f}"
        parts.append(
            f"{series.capitalize()}: {_span(means)}; from the lowest density to the highest, {shown}."
        )
        flat.append(means.max() < (1 + FLAT) * means.min())
    return claim.judged(" ".join(parts), fully=all(flat), partly=any(flat), open_settings=True)


def _span(values: pd.Series) -> str:
    return " to ".join(dict.fromkeys(f"{value:.3f}" for value in (values.min(), values.max())))
