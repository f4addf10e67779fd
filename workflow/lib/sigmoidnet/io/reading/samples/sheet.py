"""A sample sheet: find its column of ids, and give each sample of a matrix its row."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.experiment import Experiment, Samples
from sigmoidnet.io.reading.formats.records import read_records
from sigmoidnet.io.reading.messages import Log, counted, listing, quoted
from sigmoidnet.io.reading.samples.labels import LANE, sample_names
from sigmoidnet.io.reading.tables.grid import Frame, as_text

_SEQUENCER = re.compile(r"_S\d+$")


@dataclass
class Sheet:
    frame: Frame
    seen: set[int] = field(default_factory=set)  # the rows that some file has a sample for
    id_column: int | None = None

    @classmethod
    def read(cls, given: str | os.PathLike[str] | pd.DataFrame, log: Log) -> "Sheet":
        if isinstance(given, pd.DataFrame):
            table = (
                given if isinstance(given.index, pd.RangeIndex) else given.reset_index(allow_duplicates=True)
            )
            columns = {
                str(name): ["" if pd.isna(cell) else as_text(cell) for cell in cells]
                for name, cells in table.items()
            }
            frames = [Frame.of("The table of samples", columns)]
        else:
            frames = read_records(Path(given), log, _is_heading)
        if not (frames := [frame for frame in frames if len(frame.body)]):
            raise ValueError("The sheet of --samples has a header but no samples. Give it a row for each.")
        timed = [frame for frame in frames if any(map(vocabulary.time_rank, frame.names))]
        return cls((timed or frames)[0])

    def matches(self, ids: list[str]) -> list[tuple[int, dict[int, list[int]]]]:
        """Each column that names the most of `ids`, with the rows that it gives to each. The plainest come first."""
        short = sample_names(ids)
        forms: list[tuple[list[str], Callable[[str], str]]] = [
            (ids, str),
            (ids, _key),
            (short, _key),
            ([_SEQUENCER.sub("", LANE.sub("", name)) for name in short], _key),
            (_without_shared_words(short), _key),
        ]
        found = []
        for names, spell in forms:
            spelt = list(map(spell, names))
            for column in range(len(self.frame.names)):
                rows: dict[str, list[int]] = {}
                for row, cell in enumerate(self.frame.body.column(column)):
                    rows.setdefault(spell(cell), []).append(row)
                found.append(
                    (column, {k: rows[name] for k, name in enumerate(spelt) if name and name in rows})
                )
        counts = [len({rows[0] for rows in hits.values()}) for _, hits in found]
        best: dict[int, dict[int, list[int]]] = {}
        for (column, hits), count in zip(found, counts, strict=True):
            if count == max(counts) > 0 and len(hits) > len(best.get(column, ())):
                best[column] = hits
        return list(best.items())

    def named(self, ids: list[str]) -> list[int]:
        """The positions of the ids that the sheet has."""
        return next((list(hits) for _, hits in self.matches(ids)), [])

    def describe(self, experiment: Experiment, log: Log) -> Samples:
        """The samples that have a row, labelled by it."""
        samples, source = experiment.samples, self.frame.source
        if samples.ids is None:
            if len(samples) != len(self.frame.body):
                raise ValueError(
                    f"{experiment.source} has {counted(len(samples), 'sample')} with no names, and {source} has "
                    f"{counted(len(self.frame.body), 'row')}. Give the sheet a row for each sample, "
                    "in their order, or turn the matrix round with --orientation."
                )
            log.warn(
                f"{experiment.source} does not name its samples, so they took the rows of {source} in order."
            )
            rows = dict(enumerate(range(len(samples))))
        else:
            rows = self._rows(samples.ids, experiment.source, log)
        if absent := [k for k in range(len(samples)) if k not in rows]:
            log.drop(
                f"{experiment.source}: left out {listing(samples.names(absent))}, with no row in {source}.",
                "To use a sample, add its row.",
            )
        labels = self.frame.only(rows.values())
        self.seen.update(rows.values())
        return replace(samples.only(rows), labels=labels, place=labels.body.place, times=None, runs=None)

    def _rows(self, ids: list[str], source: str, log: Log) -> dict[int, int]:
        frame, found = self.frame, self.matches(ids)
        if not found:
            raise ValueError(
                f"No column of {frame.source} names the samples of {source}, {listing(ids, 3)}. Its first row is "
                f"{quoted(frame.body.text(0))}. Give the sheet a column with the names as the matrix has them."
            )
        found = [each for each in found if vocabulary.names_samples(frame.names[each[0]])] or found
        (column, hits), rivals = found[0], [other for other, own in found if own != found[0][1]]
        if rivals:
            raise ValueError(
                f"{frame.source}: the samples could be named by {frame.label(column)} or by "
                f"{frame.label(rivals[0])}. Head the right one 'sample', and the other with another word."
            )
        design = [
            k
            for k, name in enumerate(frame.names)
            if vocabulary.time_rank(name) or vocabulary.names_runs(name)
        ]
        for first, *others in hits.values():
            for row in others:  # a sheet may list a sample once for each of its files
                if any(frame.body.cells(row)[k] != frame.body.cells(first)[k] for k in design):
                    raise ValueError(
                        f"{frame.body.place(row)}: the sample {quoted(frame.body.cells(row)[column])} is "
                        f"described otherwise in {frame.body.line(first)}. Keep one row for each sample."
                    )
            self.seen.update(others)
        self.id_column = column
        log.note(f"{frame.source}: samples are named by {frame.label(column)}.")
        return {k: rows[0] for k, rows in hits.items()}

    def name_unseen(self, log: Log) -> None:
        if self.id_column is not None:
            ids = self.frame.body.column(self.id_column)
            if absent := [
                name or self.frame.body.line(k) for k, name in enumerate(ids) if k not in self.seen
            ]:
                log.drop(f"{self.frame.source} lists {listing(absent)}, for which no values were read.")


def _is_heading(cell: str) -> bool:
    return bool(vocabulary.time_rank(cell)) or vocabulary.names_runs(cell) or vocabulary.names_samples(cell)


def _key(name: str) -> str:
    """R turns the heading 1-a into X1.a, and a spreadsheet turns the id 007 into 7."""
    key = re.sub(r"[^\w'+]|_", ".", vocabulary.folded(re.sub(r"^X(?=\d)", "", name)))
    return str(int(key)) if key.isdecimal() and len(key) < 20 else key


def _without_shared_words(names: list[str]) -> list[str]:
    """As in counts.S1 and S1_trimmed."""
    parts = [re.split(r"[\W_]+", name) for name in names]
    start = _n_shared(parts)
    end = _n_shared([words[::-1] for words in parts])
    return [".".join(words[start : len(words) - end]) for words in parts]


def _n_shared(parts: list[list[str]]) -> int:
    return next((k for k, words in enumerate(zip(*parts, strict=False)) if len(set(words)) > 1), 0)
