"""The table of claims, and a caption that says where the run falls short of the paper's sizes."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict

import pandas as pd

from sigmoidnet.paper.claims import NOT_REPRODUCED, NOT_RUN, PARTLY, REPRODUCED, Claim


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
