"""Table III: S³ against TSNI on resting-state fMRI, one volume ahead."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import pandas as pd

from sigmoidnet.paper.claims import PLAIN, TUNED, Claim, Interval, absent, interval
from sigmoidnet.paper.table3.table import describe, span

MUCH_LOWER, FLAT = 0.5, 0.05  # our readings of "much lower", as a ratio, and of "robust", as a relative range
BASELINES = {PLAIN: "tsni_plain", TUNED: "tsni"}  # the config's key for each form of TSNI
_IDS = {TUNED: "fmri_s3_beats_tsni", PLAIN: "fmri_s3_beats_tsni_plain"}
_PAPER_DATA = (
    "The paper has NIAK series of ADHD-200, 954 regions and 10 subjects, and gives no scaling or horizon."
)


class Lead(NamedTuple):
    """Of S³ over a baseline, on one kind of series."""

    least: Interval  # the paired difference at the least favourable density
    clear: bool
    large: bool


def one_step(errors: pd.DataFrame, labels: Mapping[str, str]) -> pd.DataFrame:
    """Errors one volume ahead, by series, density and subject, with a column for each key of `labels`."""
    rows = errors[(errors["horizon"] == 1) & errors["method"].isin(labels.values())]
    table = rows.pivot(index=["series", "density", "subject"], columns="method", values="error")
    return table.rename(columns={label: key for key, label in labels.items()})


def leads(table: pd.DataFrame, baseline: str) -> dict[str, Lead]:
    """By kind of series, from the table of `one_step`."""
    found = {}
    for series, group in table.groupby("series"):
        means = group.groupby("density").mean()
        gaps = [interval(cell["s3"] - cell[baseline]) for _, cell in group.groupby("density")]
        large = bool((means["s3"] <= MUCH_LOWER * means[baseline]).all())
        found[str(series)] = Lead(
            max(gaps, key=lambda gap: gap.high), all(gap.high < 0 for gap in gaps), large
        )
    return found


def fmri_claims(
    errors: pd.DataFrame | None, printed: pd.DataFrame, labels: Mapping[str, str], data: Mapping[str, str]
) -> Iterator[Claim]:
    """`labels` holds the methods that take a density, and `data` the data's label and pipeline."""
    s3, tsni = (printed.loc[printed["method"] == method, "error"] for method in ("S3", "TSNI"))
    note = _PAPER_DATA if errors is None else f"Our data are {describe(errors, **data)}. {_PAPER_DATA}"
    beats = [
        Claim(
            id=name,
            claim=f"Table III: S3's error is much lower than {form} TSNI's",
            paper=f"{span(s3)} against {span(tsni)}",
            rule="Needs one kind of series on which the paired difference has its interval below 0 at every density. "
            f"Then reproduced if that holds on every kind, with at most {MUCH_LOWER:g} times TSNI's error; "
            "else partly.",
            note=note,
            baseline=form,
        )
        for form, name in _IDS.items()
    ]
    flat = Claim(
        id="fmri_s3_flat",
        claim="Table III: S3's error is robust to the choice of m",
        paper=f"{span(s3)} at all five densities",
        rule=f"Reproduced if on every kind of series the largest mean error is within {FLAT:.0%} of the smallest. "
        "Partly if on some.",
        note=note,
    )
    if errors is None:
        yield from (claim.skipped("No fMRI series are at hand.") for claim in (*beats, flat))
        return
    present = [*labels, *(f"h = {h}" for h in errors["horizon"])]
    table = one_step(errors, labels)
    for claim in beats:
        reason = absent(["s3", BASELINES[claim.baseline], "h = 1"], present)
        if not reason and table.groupby(["series", "density"]).size().min() < 2:
            reason = "An interval needs two subjects for each kind of series."
        yield claim.skipped(reason) if reason else _judge_lead(claim, table)
    reason = absent(["s3", "h = 1"], present)
    if not reason and len(table.index.unique("density")) < 2:
        reason = "The config has only one density."
    yield flat.skipped(reason) if reason else _judge_flatness(flat, table["s3"])


def _judge_lead(claim: Claim, errors: pd.DataFrame) -> Claim:
    baseline = BASELINES[claim.baseline]
    means, found = errors.groupby(["series", "density"]).mean(), leads(errors, baseline)
    ours = " ".join(
        f"{series.capitalize()}: {span(means['s3'][series])} against {span(means[baseline][series])}; "
        f"the least favourable paired difference is {lead.least.text()}."
        for series, lead in found.items()
    )
    fully = all(lead.clear and lead.large for lead in found.values())
    return claim.judged(
        ours, fully=fully, partly=any(lead.clear for lead in found.values()), open_settings=True
    )


def _judge_flatness(claim: Claim, errors: pd.Series) -> Claim:
    parts, flat = [], []
    for series, group in errors.groupby("series"):
        table = group.droplevel("series").unstack("density")
        means = table.mean()
        change = interval(table.iloc[:, -1] - table.iloc[:, 0])
        shown = change.text("+z.4f") if len(table) > 1 else f"{change.mean:+z.4f}"
        parts.append(
            f"{series.capitalize()}: {span(means)}; from the lowest density to the highest, {shown}."
        )
        flat.append(means.max() < (1 + FLAT) * means.min())
    return claim.judged(" ".join(parts), fully=all(flat), partly=any(flat), open_settings=True)
