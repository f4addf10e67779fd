"""One table as TSV for programs, and as Markdown and LaTeX for readers."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path

import pandas as pd
from tabulate import tabulate

from sigmoidnet.checks import check_choice
from sigmoidnet.io.atomic import write_whole
from sigmoidnet.io.cells import delimited, unescape
from sigmoidnet.io.latex import as_latex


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
        ".tex": lambda: as_latex(_as_text(shown), caption),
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


def as_markdown(table: pd.DataFrame, caption: str) -> str:
    def escape(text: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|&$~#])", r"\\\1", text)

    header, *rows = ([escape(cell) for cell in row] for row in _as_text(table))
    body = tabulate(rows, header, "pipe", disable_numparse=True)
    return f"{body}\n\n{escape(caption)}\n" if caption else f"{body}\n"


def _as_text(table: pd.DataFrame) -> list[list[str]]:
    """The header, then the rows."""

    def cell(value: object) -> str:
        if pd.isna(value):
            return ""
        return f"{value:.4g}" if isinstance(value, float) else " ".join(str(value).split())

    return [[cell(value) for value in row] for row in [table.columns, *table.itertuples(index=False)]]
