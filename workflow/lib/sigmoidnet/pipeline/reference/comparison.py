"""Compare recomputed tables with the reference's, value by value, and say what that amounts to."""

import csv
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from sigmoidnet.io.tables import read_tables, unescape
from sigmoidnet.paper.claims import NOT_RUN
from sigmoidnet.pipeline.reference.tolerances import TABLES, Table

COLUMNS = ["figure", "table", "row", "column", "reference", "recomputed", "tolerance", "status"]
SAME, CLOSE, MOVED, MISSING, NEW = "same", "within tolerance", "moved", "missing", "not in the reference"

# The rows that a run should give: those that match any one mapping of columns to allowed values.
Scope = Sequence[Mapping[str, Sequence[Any]]]
Rows = dict[str, dict[str, str]]
_SHOWN = 5  # failures listed for each figure


def compare(
    name: str, reference: Path, recomputed: Path, scope: Scope = ({},), without: Sequence[str] = ()
) -> pd.DataFrame:
    """A row for each value, and one for each table row that only one side has.

    `without` names the columns that a subset cannot give.
    """
    if name not in TABLES:
        raise ValueError(
            f"The table {name} has no tolerances. Enter it in sigmoidnet/pipeline/reference/tolerances.py."
        )
    table = TABLES[name]
    old, new = _read(reference, table), _read(recomputed, table)
    findings = [(key, "", "", "", "", NEW) for key in new if key not in old]
    findings += [(key, "", "", "", "", MISSING) for key in old if key not in new and _within(old[key], scope)]
    # A claim whose data are not at hand cannot be compared.
    shared = [key for key in old if key in new and new[key].get("verdict") != NOT_RUN]
    for column in {**old[shared[0]], **new[shared[0]]} if shared else ():
        if column not in (*table.keys, *table.ignored, *without):
            findings += _compare_column(table, column, {key: (old[key], new[key]) for key in shared})
    return pd.DataFrame([(table.figure, name, *finding) for finding in findings], columns=COLUMNS)


def _compare_column(
    table: Table, column: str, pairs: Mapping[str, tuple[dict[str, str], dict[str, str]]]
) -> Iterator[tuple[str, str, str, str, str, str]]:
    sides = next(iter(pairs.values()))
    if not all(column in side for side in sides):
        yield "", column, "", "", "", MISSING if column in sides[0] else NEW
        return
    tolerance = table.columns.get(column, table.default)
    beyond = {key for key, (old, new) in pairs.items() if not tolerance.allows(old[column], new[column])}
    for key, (old, new) in pairs.items():
        moved = key in beyond and len(beyond) > int(tolerance.stray_share * len(pairs))
        status = MOVED if moved else SAME if old[column] == new[column] else CLOSE
        yield key, column, old[column], new[column], str(tolerance), status


def _read(path: Path, table: Table) -> Rows:
    """Cells stay text, so that a subset's keys read as the whole table's do."""
    if not path.is_file():
        return {}
    rows: Rows = {}
    with path.open(encoding="utf-8", newline="") as file:
        for cells in csv.DictReader(file, delimiter="\t", restval=""):
            if absent := [column for column in table.keys if column not in cells]:
                raise ValueError(f"{path} has no column {absent[0]!r}.")
            row = {column: unescape(text) for column, text in cells.items() if column is not None}
            key = ", ".join(f"{column} {row[column]}" for column in table.keys if row[column])
            if key in rows:
                raise ValueError(f"{path} has two rows for {key}.")
            rows[key] = row
    return rows


def _within(row: Mapping[str, str], scope: Scope) -> bool:
    return any(all(row[column] in map(_text, values) for column, values in part.items()) for part in scope)


def _text(value: Any) -> str:
    return "" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)


def passed(findings: pd.DataFrame) -> bool:
    return len(findings) > 0 and bool(findings["status"].isin([SAME, CLOSE]).all())


def unchecked(findings: pd.DataFrame, reference: Path) -> list[str]:
    """The reference's rows and tables that were not compared."""
    compared = (
        findings[(findings["row"] != "") & (findings["status"] != NEW)].groupby("table")["row"].nunique()
    )
    sizes = {path.stem: len(read_tables(path)) for path in sorted(reference.glob("*/*.tsv"))}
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
