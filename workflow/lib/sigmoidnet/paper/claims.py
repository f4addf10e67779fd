"""A claim, and how its evidence becomes a verdict."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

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
