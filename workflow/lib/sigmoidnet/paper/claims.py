"""A claim, how its evidence becomes a verdict, and the table of all claims."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace

import pandas as pd

REPRODUCED, PARTLY, NOT_REPRODUCED, NOT_RUN = "reproduced", "partly", "not reproduced", "not run"


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A row of the table. It is not run until it is judged."""

    claim: str
    paper: str
    ours: str = ""
    verdict: str = NOT_RUN
    id: str
    rule: str
    note: str = ""

    def judged(self, ours: str, *, fully: bool, partly: bool = False, open_settings: bool = False) -> "Claim":
        """`open_settings`: the outcome depends on something that the paper does not state."""
        verdict = REPRODUCED if fully else PARTLY if partly else NOT_REPRODUCED
        if open_settings and verdict == NOT_REPRODUCED:
            ours = f"Not reproduced under our settings. {ours}"
        return replace(self, ours=ours, verdict=verdict)

    def skipped(self, reason: str) -> "Claim":
        return replace(self, ours=reason)


def absent(needed: Iterable[str], present: Iterable[str]) -> str:
    """Why a claim cannot be run, or nothing. Both hold keys of methods and names of examples."""
    have = set(present)
    missing = [name for name in needed if name not in have]
    return f"The config leaves out {' and '.join(missing)}." if missing else ""


def claims_table(claims: Iterable[Claim]) -> pd.DataFrame:
    return pd.DataFrame(map(asdict, claims))


def caption(table: pd.DataFrame, departures: Sequence[str]) -> str:
    verdicts = (REPRODUCED, PARTLY, NOT_REPRODUCED, NOT_RUN)
    counts = ", ".join(f"{(table['verdict'] == verdict).sum()} {verdict}" for verdict in verdicts)
    text = (
        f"The paper's claims, each judged by the rule beside it: {counts}. A claim that meets neither part of its "
        "rule is not reproduced. Ranges in parentheses are 95% intervals, paired over replicates or subjects, and "
        "clearly means that one excludes 0. ± is a standard error. Tables II and III use measured data, and the rest "
        "simulations."
    )
    if differences := "; ".join(departures):
        return f"This run is not at the paper's sizes, so it is no test of the paper: {differences}. {text}"
    return text
