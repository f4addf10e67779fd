"""Table I: SigSpar against S³, by the paper's measure, the error of one noisy path."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from sigmoidnet.paper.claims import ASSUMED, FITTED, INFERRED, NOT_RUN, OUR_SETTINGS, Claim, absent, ratio
from sigmoidnet.paper.table1.compute import TRUE_MODEL
from sigmoidnet.paper.table1.printed_sigspar import TUNED

EXAMPLES = {"Ex.4": "ex4", "Ex.5": "ex5"}
BLOW_UP = 100  # our reading of "extremely large"
FACTOR = 2  # how near the printed errors ours must come, since the paper leaves its settings open
_FITTED_RULE = (
    "Not judged. The setting was chosen to match these errors, so they are no evidence for the paper."
)
_NOTE = (
    "The paper gives no decay, noise level or first state, and errors depend on all three. "
    "Our fits bound l, and forecast with the one-step map that they estimate."
)


def forecast_claims(
    errors: pd.DataFrame, printed: pd.DataFrame, labels: Mapping[str, str], setting: str = ASSUMED
) -> Iterator[Claim]:
    for claim in _claims(errors, printed, labels):
        named = replace(claim, claim=claim.claim.replace(":", f", {setting} setting:", 1), setting=setting)
        if setting == INFERRED:
            named = replace(named, id=f"{claim.id}_{setting}")
            if claim.id.endswith("_s3_errors") and claim.verdict != NOT_RUN:
                named = replace(
                    named, verdict=FITTED, rule=_FITTED_RULE, ours=claim.ours.removeprefix(OUR_SETTINGS)
                )
        yield named


def verdict(table: pd.DataFrame, as_printed: pd.DataFrame | None, floored: pd.DataFrame) -> str:
    """From the table in the paper's shape, by its first setting, and from the printed SigSpar's summary.

    `floored` holds that setting's summary of SigSpar under d ≥ 0, if it was run.
    """
    rows = table[table["setting"] == next(iter(table["setting"]), None)].dropna(subset="paper")
    s3, far = rows[rows["method"] == "S3"], rows[rows["horizon"] == rows["horizon"].max()]
    sigspar, stable = (far[far["method"] == name] for name in ("SigSpar", "S3"))
    if s3.empty or sigspar.empty:
        return "Not judged: the config leaves out SigSpar, S3, or the paper's examples or horizons."
    setting, last = rows["setting"].iloc[0], far["horizon"].iloc[0]
    outcome = "reproduces" if (sigspar["error"] > BLOW_UP).all() else "does not reproduce"
    text = (
        f"SigSpar's blow-up {outcome}: in the {setting} setting its error at h = {last} is {_list(sigspar['error'])} "
        f"against S3's {_list(stable['error'])}, where the paper has {_list(sigspar['paper'], ',g')}"
    )
    if as_printed is not None and len(
        tuned := as_printed[(as_printed["penalty"] == TUNED) & (as_printed["horizon"] == last)]
    ):
        text += f"; run exactly as printed it errs {_list(tuned['error'])}"
    if len(errors := floored.loc[floored["horizon"] == last, "path_error"]):
        text += f", and with decays merely kept from going negative, {_list(errors)}"
    factor = np.exp(np.abs(np.log(s3["error"] / s3["paper"])).max())
    fitted = ", but that setting was fitted to them, so this is no evidence" if setting == INFERRED else ""
    return f"{text}. S3's errors are within {factor:.1f} times the printed ones{fitted}."


def _list(values: pd.Series, style: str = ".3g") -> str:
    return " and ".join(f"{value:{style}}" for value in values)


def _claims(errors: pd.DataFrame, printed: pd.DataFrame, labels: Mapping[str, str]) -> Iterator[Claim]:
    quoted = printed.pivot(index=["example", "horizon"], columns="method", values="path_error")
    for example, tag in EXAMPLES.items():
        paper = quoted.loc[example]
        last, end = paper.index[-1], paper.iloc[-1]
        blow_up = Claim(
            id=f"{tag}_sigspar_blows_up",
            claim=f"Table I, {example}: SigSpar's error becomes extremely large",
            paper=f"{end['SigSpar']:g} at h = {last}",
            rule=f"Reproduced if the mean error at h = {last} is above {BLOW_UP} at every decay. Partly if at some.",
            note=_NOTE,
        )
        lead = Claim(
            id=f"{tag}_s3_beats_sigspar",
            claim=f"Table I, {example}: S3 forecasts far ahead better than SigSpar",
            paper=f"{end['S3']:g} against {end['SigSpar']:g} at h = {last}",
            rule=f"Reproduced if the geometric mean of the paired error ratios at h = {last} has its interval below 1 "
            "at every decay. Partly if at some.",
            note=_NOTE,
        )
        level = Claim(
            id=f"{tag}_s3_errors",
            claim=f"Table I, {example}: S3's errors",
            paper=f"{', '.join(f'{value:.2f}' for value in paper['S3'])} at h = {', '.join(map(str, paper.index))}",
            rule=f"Reproduced if at one decay every mean error is within a factor of {FACTOR} of the paper's. "
            f"Partly if at one decay the error at h = {last} is at most {FACTOR} times the paper's.",
            note=_NOTE,
        )
        rows = errors[errors["example"] == example]
        present = [*errors["example"], *labels, *(f"h = {h}" for h in rows["horizon"])]
        table = rows.pivot(index=["decay", "horizon", "replicate"], columns="method", values="path_error")
        table = table.rename(columns={label: key for key, label in labels.items()})
        far = table[table.index.get_level_values("horizon") == last]
        gone = absent([example], present)
        reason = gone or absent(["sigspar", f"h = {last}"], present)
        yield blow_up.skipped(reason) if reason else _judge_blow_up(blow_up, far["sigspar"])
        reason = gone or absent(["s3", "sigspar", f"h = {last}"], present)
        yield lead.skipped(reason) if reason else _judge_lead(lead, far)
        reason = gone or absent(["s3", *(f"h = {h}" for h in paper.index)], present)
        yield level.skipped(reason) if reason else _judge_level(level, table, paper["S3"])


def _judge_blow_up(claim: Claim, errors: pd.Series) -> Claim:
    decays = errors.groupby("decay")
    ours = " ".join(
        f"Decay {decay:g}: {_mean(group)}, and above {BLOW_UP} in {(group > BLOW_UP).sum()} of {len(group)}."
        for decay, group in decays
    )
    large = decays.mean() > BLOW_UP
    return claim.judged(ours, fully=large.all(), partly=large.any(), open_settings=True)


def _judge_lead(claim: Claim, errors: pd.DataFrame) -> Claim:
    parts, better = [], []
    for decay, group in errors.groupby("decay"):
        found = ratio(group["s3"], group["sigspar"])
        means = f"{group['s3'].mean():.3g} against {group['sigspar'].mean():.3g}"
        parts.append(f"Decay {decay:g}: {means}, paired ratio {found.text('.3f')}.")
        better.append(found.high < 1)
    return claim.judged(" ".join(parts), fully=all(better), partly=any(better), open_settings=True)


def _judge_level(claim: Claim, errors: pd.DataFrame, paper: pd.Series) -> Claim:
    parts, close, small = [], [], []
    for decay, group in errors.groupby("decay"):
        cells = ", ".join(_mean(group["s3"].xs(h, level="horizon")) for h in paper.index)
        means = group.groupby("horizon").mean().loc[paper.index]
        floor = f"the true model has {means[TRUE_MODEL].iloc[0]:.2f} at h = {paper.index[0]}"
        parts.append(f"Decay {decay:g}: {cells}; {floor}.")
        factors = means["s3"] / paper
        close.append(factors.between(1 / FACTOR, FACTOR).all())
        small.append(factors.iloc[-1] <= FACTOR)
    return claim.judged(" ".join(parts), fully=any(close), partly=any(small), open_settings=True)


def _mean(errors: pd.Series) -> str:
    return f"{errors.mean():.3g} ± {errors.sem():.2g}" if np.isfinite(errors).all() else "infinite"
