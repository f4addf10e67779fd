"""The lists of labels that come with atlases: BIDS's dseg.tsv, colour tables, XML, or a name a line."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from xml.etree import ElementTree

from sigmoidnet.io.reading.files import check_size, opened
from sigmoidnet.io.reading.formats.text import survey
from sigmoidnet.io.reading.messages import Log, listing, reporting_damage

_BACKGROUND = {"background", "unknown", "none", "???"}
_NAME = re.compile(r"((roi|region|parcel|label)[ _.]?)?(name|label)s?|roi|region|parcel", re.IGNORECASE)
_NUMBER = re.compile(r"\d+(\.0*)?")
_COMMENT = re.compile(r"#(?![0-9a-fA-F]{6}\b)|sep=")
_VALUE = re.compile(r"[-+.\d]+|#[0-9a-fA-F]{6}|n/a|")  # numbers, coordinates and colours name nothing


@dataclass(frozen=True)
class RegionNames:
    source: str
    names: list[str]
    numberings: list[list[int]]  # AAL's lists number their regions both 1, 2, … and 2001, 2002, …

    @classmethod
    def read(cls, path: Path, log: Log) -> "RegionNames":
        source = str(path)
        if path.suffix.lower() == ".xml" and path.is_file():
            check_size(source, "characters in one line", path.stat().st_size)
            with reporting_damage(source, "save the labels as a table of index and name"):
                rows = _xml_rows(ElementTree.parse(path).getroot())
        else:
            with opened(path) as (kind, file):
                if kind != "text":
                    raise ValueError(f"{source} is not text. Give --labels a table of index and name.")
                encoding, _ = survey(file, source, log)
                file.seek(0)
                rows = _text_rows(file.read().decode(encoding))
        return _from_rows(source, rows)

    def by_number(self, numbers: Sequence[int], everyone: Sequence[int]) -> list[str]:
        """`everyone` holds the atlas's numbers too, since a subject may lack some regions."""
        numberings = self.numberings or [sorted(everyone) if len(everyone) == len(self.names) else []]
        if not self.numberings and max(everyone) == len(self.names):
            numberings = [list(range(1, len(self.names) + 1))]
        for numbering in numberings:
            if set(numbers) <= set(numbering):
                names = dict(zip(numbering, self.names, strict=True))
                return [names[number] for number in numbers]
        if not self.numberings:
            raise ValueError(
                f"{self.source} lists {len(self.names):,} names without numbers, for {len(everyone):,} regions. "
                "Give --labels a table of index and name."
            )
        absent = min(([str(n) for n in numbers if n not in known] for known in map(set, numberings)), key=len)
        raise ValueError(
            f"{self.source} has no name for region {listing(absent)}. Give this atlas's --labels."
        )


def _xml_rows(root: ElementTree.Element) -> list[list[str]]:
    # FSL counts its probability maps from 0, and their label image from 1.
    first = (root.findtext(".//type") or "").strip().lower().startswith("probab")
    return [
        [
            str(int(label.get("index") or label.findtext("index") or "") + first),
            (label.findtext("name") or label.text or "").strip(),
        ]
        for label in root.iter("label")
    ]


def _text_rows(text: str) -> list[list[str]]:
    lines = [line.strip(" \ufeff") for line in text.replace("\xa0", " ").splitlines()]
    lines = [line for line in lines if line.strip(",;\t") and not _COMMENT.match(line)]
    if len(lines) > 2 and all(re.fullmatch(r"\d+(\s+\d+){4}\s*", line) for line in lines[1::2]):
        # Connectome Workbench: a name, then its number and colour.
        return [
            [colour.split()[0], name.strip()] for name, colour in zip(lines[::2], lines[1::2], strict=False)
        ]
    for delimiter in "\t,;":
        rows = [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=delimiter)]
        if rows and min(map(len, rows[len(rows) // 2 :])) > 1:  # titles may stand above
            return rows
    rows = [line.split() for line in lines]
    if rows[1:] and all(len(row) > 1 and _NUMBER.fullmatch(row[0]) for row in rows[1:]):
        # A name may hold spaces, so the numbers after it are counted in the row that has fewest.
        last = min(len(list(takewhile(_VALUE.fullmatch, row[:1:-1]))) for row in rows[1:])
        return [[row[0], " ".join(row[1 : len(row) - last]), *row[len(row) - last :]] for row in rows]
    return [[line.strip().strip('"')] for line in lines]


def _headed(rows: list[list[str]]) -> tuple[list[str], list[list[str]]]:
    """The headings, if any, and the regions' rows. In a numbered list, all above the first number is titles."""
    numbered = [any(map(_NUMBER.fullmatch, row)) for row in rows]
    first = numbered.index(True) if 2 * sum(numbered) >= len(rows) > 0 else 0
    for position, row in enumerate(rows[: first + 1]):
        if not numbered[position] and any(map(_NAME.fullmatch, row)):
            return row, rows[max(first, position + 1) :]
    return [], rows[first:]


def _from_rows(source: str, rows: list[list[str]]) -> RegionNames:
    header, body = _headed(rows)
    if body and min(map(len, body)) == 1 < max(map(len, body)):
        raise ValueError(f"{source} has rows of different lengths. Give each region an index and a name.")
    columns = [list(cells) for cells in zip(*body, strict=False)]
    worded = [k for k, cells in enumerate(columns) if not all(map(_VALUE.fullmatch, cells))]
    if not worded:
        raise ValueError(f"{source} holds no names. Give --labels a table of index and name.")
    titled = [k for k in worded if k < len(header) and _NAME.fullmatch(header[k])]
    # An abbreviation is shorter than a name, and a lobe or a network is repeated.
    names = columns[max(titled or worded, key=lambda k: (len(set(columns[k])), len("".join(columns[k]))))]
    # A column with no heading is the row count that pandas and R write. Colours follow the index.
    numbered = [
        k
        for k, cells in enumerate(columns)
        if all(map(_NUMBER.fullmatch, cells)) and header[k : k + 1] != [""]
    ]
    numberings = [[int(float(cell)) for cell in columns[k]] for k in numbered[: 1 if numbered[2:] else 2]]
    if numberings and len(set(numberings[0])) < len(names):
        raise ValueError(f"{source} gives two names the same number. Give each region one row.")
    numberings = [numbering for numbering in numberings if len(set(numbering)) == len(names)]
    if names[0].lower() in _BACKGROUND and (not numberings or numberings[0][0] == 0):
        names, numberings = names[1:], [numbering[1:] for numbering in numberings]
    counts, numbers = Counter(names), numberings[0] if numberings else range(1, len(names) + 1)
    # Some atlases give both hemispheres' regions the same name.
    names = [
        name if name and counts[name] == 1 else f"{name} {n}".strip()
        for name, n in zip(names, numbers, strict=True)
    ]
    return RegionNames(source, names, numberings)
