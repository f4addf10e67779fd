"""What a comparison with the reference amounts to, in words."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from sigmoidnet.io.tables import read_tables
from sigmoidnet.pipeline.reference.comparison import CLOSE, MOVED, NEW, SAME

_SHOWN = 5  # failures listed for each figure


def passed(findings: pd.DataFrame) -> bool:
    return len(findings) > 0 and bool(findings["status"].isin([SAME, CLOSE]).all())


def unchecked(findings: pd.DataFrame, reference: Path) -> list[str]:
    """The reference's rows and tables that were not compared."""
    compared = (
        findings[(findings["row"] != "") & (findings["status"] != NEW)].groupby("table")["row"].nunique()
    )
    sizes = {path.stem: len(read_tables(path)) for path in sorted(reference.glob("tables/*.tsv"))}
    parts = [
        f"{size - compared[name]} of the {size} rows of {name}.tsv"
        for name, size in sizes.items()
        if compared.get(name, size) < size
    ]
    whole = [f"{name}.tsv" for name, size in sizes.items() if size and name not in compared]
    return [*parts, f"all of {', '.join(whole)}"] if whole else parts


def in_words(findings: pd.DataFrame, left_out: Sequence[str], changes: Sequence[str]) -> str:
    lines, failed = [], []
    for figure, rows in findings.groupby("figure", sort=False):
        failures = rows[~rows["status"].isin([SAME, CLOSE])]
        counts = ", ".join(f"{count} {status}" for status, count in rows["status"].value_counts().items())
        lines.append(f"{figure}: {counts}.")
        lines += [f"  {_failure(row)}" for _, row in failures.head(_SHOWN).iterrows()]
        if len(failures):
            failed.append(str(figure))
    lines += [f"Left out: {part}." for part in left_out]
    if findings.empty:
        lines.append("The check failed, since it compared nothing.")
    elif failed:
        if changes:
            lines.append(f"Changed since the reference was published: {'; '.join(changes)}.")
        lines.append(f"The check failed. These differ from the reference: {', '.join(failed)}.")
    else:
        lines.append(f"The check passed: {len(findings)} values agree with the reference.")
    return "\n".join(lines)


def _failure(row: pd.Series) -> str:
    place = ", ".join(filter(None, [f"{row['table']}.tsv", row["row"], row["column"]]))
    if row["status"] != MOVED:
        return f"{place}: {row['status']}"
    before, after = (row[side] or "empty" for side in ("reference", "recomputed"))
    return f"{place}: {before} became {after} (tolerance: {row['tolerance']})"
