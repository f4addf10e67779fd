"""One table as delimited text in which a spreadsheet finds no formula, and as Markdown and LaTeX for readers."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from tabulate import tabulate

from sigmoidnet.checks import check_choice
from sigmoidnet.io.atomic import write_whole
from sigmoidnet.io.latex import UNDERLINED, as_latex

CELLS_AT_ONCE = 200_000
# Apostrophes may come first, so that the escape can be undone for any text. Some locales take the wide signs.
_FORMULA = re.compile(r"'*\s*[-=+@－＝＋＠]")
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
# A spreadsheet may split at commas and semicolons whatever the separator is, and find a formula after one.
_NEEDS_QUOTES = re.compile(r"[\t\r\n\"]|[,;]\s*[-=+@]")


def write_table(
    table: pd.DataFrame,
    paths: Iterable[str | Path],
    *,
    shown: pd.DataFrame | None = None,
    caption: str = "",
) -> None:
    """Write each path in the format of its suffix. Markdown and LaTeX hold `shown`, if it is given."""
    shown = table if shown is None else shown
    formats: dict[str, Callable[[], str]] = {
        ".tsv": lambda: b"".join(delimited(table)).decode(),
        ".md": lambda: as_markdown(shown, caption),
        ".tex": lambda: as_latex(as_text(shown), caption),
    }
    contents = {}
    for path in map(Path, paths):
        contents[path] = formats[check_choice(f"The suffix of {path}", path.suffix, formats)]().encode()
    write_whole(contents)


def read_tables(*paths: str | Path) -> pd.DataFrame:
    """Stack TSV files from `write_table`. Names stay text, even one such as NA or 007."""
    names = dict.fromkeys(["example", "method", "source", "subject", "target"], str)
    parts = [
        pd.read_csv(path, sep="\t", dtype=names, keep_default_na=False, na_values=[""]) for path in paths
    ]
    table = pd.concat(parts, ignore_index=True).rename(columns=unescape)
    for name, column in table.items():
        if column.dtype.kind == "O":
            texts = [value for value in column.unique() if isinstance(value, str)]
            if escaped := {text: unescape(text) for text in texts if unescape(text) != text}:
                table[name] = column.replace(escaped)
    return table


def markdown_text(text: str) -> str:
    """One line in which nothing is taken for markup. Code hosts allow <ins>, but not <u>."""
    plain = re.sub(r"([\\`*_\[\]<>|&$~#])", r"\\\1", " ".join(text.split()))
    return UNDERLINED.sub(r"<ins>\1</ins>", plain)


def as_markdown(table: pd.DataFrame, caption: str) -> str:
    header, *rows = ([markdown_text(cell) for cell in row] for row in as_text(table))
    body = tabulate(rows, header, "pipe", disable_numparse=True)
    return f"{body}\n\n{markdown_text(caption)}\n" if caption else f"{body}\n"


def as_text(table: pd.DataFrame) -> list[list[str]]:
    """The header, then the rows."""

    def cell(value: object) -> str:
        if pd.isna(value):
            return ""
        return f"{value:.4g}" if isinstance(value, float) else " ".join(str(value).split())

    return [[cell(value) for value in row] for row in [table.columns, *table.itertuples(index=False)]]


def escape(text: str) -> str:
    """Put an apostrophe before text that would be run as a formula. A plain number is none."""
    return f"'{text}" if _is_formula(text) else text


def unescape(text: str) -> str:
    return text[1:] if text.startswith("'") and _is_formula(text[1:]) else text


def delimited(table: pd.DataFrame, separator: str = "\t") -> Iterator[bytes]:
    """The table in UTF-8, a few rows at a time. Numbers keep ten digits, and a missing value is empty."""
    yield (separator.join(_cell(str(name), separator) for name in table.columns) + "\n").encode()
    columns = [_values(column, separator) for _, column in table.items()]
    rows_at_once = max(100, CELLS_AT_ONCE // max(len(columns), 1))
    for first in range(0, len(table), rows_at_once):
        texts = [_texts(values[first : first + rows_at_once]) for values in columns]
        # An empty line would be skipped by readers.
        yield "".join([(separator.join(row) or '""') + "\n" for row in zip(*texts, strict=True)]).encode()


def _is_formula(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not _NUMBER.fullmatch(text)


def _cell(text: str, separator: str) -> str:
    text = escape(text)
    return '"' + text.replace('"', '""') + '"' if separator in text or _NEEDS_QUOTES.search(text) else text


def _values(column: pd.Series, separator: str) -> np.ndarray:
    """Floats as they are. Anything else as finished cells, each distinct one being made only once."""
    if column.dtype.kind == "f":
        return column.to_numpy(dtype=float, na_value=np.nan)
    # Among mixed objects, 1 and True would count as one value.
    codes, distinct = pd.factorize(column.map(str, na_action="ignore") if column.dtype == object else column)
    return np.array([*(_cell(str(value), separator) for value in distinct), ""], dtype=object)[codes]


def _texts(values: np.ndarray) -> list[str]:
    if values.dtype == object:
        return values.tolist()
    return [f"{value:.10g}" if value == value else "" for value in values.tolist()]
