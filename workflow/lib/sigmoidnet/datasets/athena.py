"""Regional series in the .1D format of the Athena pipeline."""

import math
import re
from pathlib import Path

import pandas as pd

from sigmoidnet.io.delimited import read_rows

_REGION = re.compile(r"mean_\d+", re.IGNORECASE)


def read_athena(path: str | Path) -> pd.DataFrame:
    """Return time × region, with the file's own column names, such as Mean_2001."""
    return regional_series(path, read_rows(path))


def is_athena_header(cells: list[str]) -> bool:
    return "sub-brick" in map(str.lower, cells) and any(map(_REGION.fullmatch, cells))


def regional_series(path: str | Path, numbered_rows: list[tuple[int, list[str]]]) -> pd.DataFrame:
    rows = iter(numbered_rows)
    header = next((cells for _, cells in rows if any(map(_REGION.fullmatch, cells))), None)
    if header is None:
        raise ValueError(f"{path} has no columns such as Mean_2001. Is it one of Athena's *_TCs.1D files?")
    regions = {k: name.capitalize() for k, name in enumerate(header) if _REGION.fullmatch(name)}
    names = pd.Index(regions.values())
    if names.has_duplicates:
        raise ValueError(f"{path} has two columns named {names[names.duplicated()][0]}. Keep one of them.")
    volumes = list(rows)
    if not volumes:
        raise ValueError(f"{path} has a header but no volumes. Copy or download it again.")
    for line, cells in volumes:
        if len(cells) <= max(regions) or any(cells[len(header) :]):
            raise ValueError(
                f"{path}, line {line} has {len(cells)} cells, but the header has {len(header)}. "
                "If the file was cut short, copy or download it again."
            )
    if "sub-brick" in (lowered := [name.lower() for name in header]):
        _check_order(path, [(line, cells[lowered.index("sub-brick")]) for line, cells in volumes])
    mark = "." if any("." in cells[k] for _, cells in volumes for k in regions) else ","
    values = [
        [_number(cells[k], mark, f"{path}, line {line}, {name}") for k, name in regions.items()]
        for line, cells in volumes
    ]
    return pd.DataFrame(values, columns=names)


def _check_order(path: str | Path, counters: list[tuple[int, str]]) -> None:
    """A lost, repeated or moved row would silently become a wrong time step."""
    previous = None
    for line, text in counters:
        match = re.match(r"\d+", text)
        if not match or (previous is not None and int(match[0]) != previous + 1):
            raise ValueError(
                f"{path}, line {line}: Sub-brick {text!r} is out of sequence. "
                "The rows must be one run's volumes, in order and with none left out."
            )
        previous = int(match[0])


def _number(text: str, decimal_mark: str, place: str) -> float:
    try:
        number = float(text.replace(decimal_mark, ".").replace("−", "-"))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise ValueError(f"{place}: {text!r} is not a finite number. Every region needs one in every volume.")
    return number
