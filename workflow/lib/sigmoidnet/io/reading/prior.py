"""A list of edges that are known, likely or ruled out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from sigmoidnet.io.reading.formats.records import read_records
from sigmoidnet.io.reading.messages import Log, counted, listing, quoted, suggestion
from sigmoidnet.io.reading.names import matches, warn_of_dates
from sigmoidnet.io.reading.tables.grid import NUMBERS, SEPARATOR, Frame
from sigmoidnet.io.reading.tables.numerals import any_number, is_number

LISTED = 0.5  # the probability of an edge that is listed with none: as likely as not
_NAMED = r"([ _.-]?(gene|node|name|id|symbol))*"
_SOURCE = re.compile(
    rf"(source|regulator|regulatory|tf|transcription[ _.]factor|from|cause|parent){_NAMED}", re.I
)
_TARGET = re.compile(rf"(target|regulated|to|effect|child){_NAMED}", re.I)
_PROBABILITY = re.compile(r"(prior[ _.]?)?prob(ability)?|prior", re.I)
_WEIGHT = re.compile(r"weight|confidence|score", re.I)


@dataclass(frozen=True)
class Prior:
    edges: list[tuple[str, str, float]]
    summary: str


def read_prior(path: str | Path, nodes: Sequence[str]) -> Prior:
    log = Log()
    frames = read_records(Path(path), log, _is_heading)
    if frames[1:]:
        log.warn(f"The prior was read from {frames[0].source} alone. Put all edges on the first sheet.")
    frame = _with_first_row(frames[0], nodes)
    ends = _ends(frame, nodes)
    if ends is None:
        raise ValueError(
            f"{frame.source} has no two columns that name nodes, such as {listing(nodes, 3)}. Give --prior a row "
            "for each edge, under the headings source, target and, if you wish, probability."
        )
    probabilities, origin = _probabilities(frame, ends, log)
    sources, targets = map(frame.body.column, ends)
    found = matches(dict.fromkeys(sources + targets), nodes)
    edges: dict[tuple[str, str], tuple[float, int]] = {}
    for row, pair in enumerate(zip(sources, targets, strict=True)):
        for column, name in zip(ends, pair, strict=True):
            if not name or len(found[name]) > 1:
                problem = f"{quoted(name)} could be several nodes" if name else "the name is missing"
                raise ValueError(f"{frame.place(row, column)}: {problem}. Write it as the data do.")
        if found[pair[0]] and found[pair[1]]:
            edge = nodes[found[pair[0]][0]], nodes[found[pair[1]][0]]
            earlier, where = edges.setdefault(edge, (probabilities[row], row))
            if earlier != probabilities[row]:
                raise ValueError(
                    f"{frame.body.place(row)}: {edge[0]} → {edge[1]} has another probability in "
                    f"{frame.body.line(where)}. Keep one."
                )
    absent = [name for name, places in found.items() if not places]
    kept = [(source, target, value) for (source, target), (value, _) in edges.items() if source != target]
    if not kept:
        raise ValueError(
            f"{frame.source} has no edge between two of the nodes.{suggestion(absent, nodes)} "
            f"Give --prior names as the data have them: {listing(nodes, 4)}."
        )
    if absent:
        warn_of_dates(absent, frame.source, log)
        log.warn(
            f"{frame.source}: left out the edges of {listing(absent)}, not among the nodes.{suggestion(absent, nodes)}"
        )
    if loops := len(edges) - len(kept):
        log.warn(
            f"{frame.source}: left out {counted(loops, 'edge')} from a node to itself, which is never weighed."
        )
    log.give_warnings()
    values = [value for _, _, value in kept]
    return Prior(
        kept,
        f"Prior: {counted(len(kept), 'edge')} from {frame.label(ends[0])} to {frame.label(ends[1])}, {origin}; "
        f"{values.count(1):,} required and {values.count(0):,} forbidden.",
    )


def lists_edges(path: str | Path, nodes: Sequence[str]) -> bool:
    """Whether a file that should list nodes has a source and a target in each row."""
    try:
        frame = _with_first_row(read_records(Path(path), Log(), _is_heading)[0], nodes)
    except ValueError:
        return False
    ends = _ends(frame, nodes)
    if ends is None or any(map(_TARGET.fullmatch, frame.names)):
        return ends is not None
    pairs = list(zip(*map(frame.body.column, ends), strict=True))
    two_columns = len(_node_columns(frame, nodes)) == 2
    return (
        two_columns
        and len(pairs) > 1
        and all(a and b for a, b in pairs)
        and any(a.lower() != b.lower() for a, b in pairs)
    )


def _is_heading(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in (_SOURCE, _TARGET, _PROBABILITY, _WEIGHT))


def _with_first_row(frame: Frame, nodes: Sequence[str]) -> Frame:
    """A header that names a node or holds a number is the first edge."""
    known = any(matches(frame.names, nodes).values()) or any(map(is_number, frame.names))
    if sum(map(_is_heading, frame.names)) > 1 or not known:
        return frame
    body, line = frame.body, int((frame.header_line or "0").split()[-1])
    body = replace(body, rows=[SEPARATOR.join(frame.names), *body.rows], lines=[line, *body.lines])
    return Frame(body, [str(k + 1) for k in range(len(frame.names))], None)


def _node_columns(frame: Frame, nodes: Sequence[str]) -> list[int]:
    columns = [
        k
        for k, name in enumerate(frame.names)
        if name and not (_PROBABILITY.fullmatch(name) or _WEIGHT.fullmatch(name))
    ]
    return [k for k in columns if any(matches(set(frame.body.column(k)), nodes).values())]


def _ends(frame: Frame, nodes: Sequence[str]) -> tuple[int, int] | None:
    """The columns of sources and of targets: by their headings, and else in that order."""
    if not len(frame.body):
        return None
    holding = _node_columns(frame, nodes)
    order = holding + [k for k in range(len(frame.names)) if k not in holding]
    source, target = (
        next((k for k in order if end.fullmatch(frame.names[k])), None) for end in (_SOURCE, _TARGET)
    )
    others = iter(k for k in holding if k not in (source, target))
    source = next(others, None) if source is None else source
    target = next(others, None) if target is None else target
    return None if source is None or target is None else (source, target)


def _probabilities(frame: Frame, ends: tuple[int, int], log: Log) -> tuple[list[float], str]:
    free = [k for k in range(len(frame.names)) if k not in ends and frame.names[k]]
    numeric = [k for k in free if frame.kinds[k] == NUMBERS]
    columns = [k for k in free if _PROBABILITY.fullmatch(frame.names[k])]
    columns = columns or [k for k in numeric if _WEIGHT.fullmatch(frame.names[k]) or not frame.header_line]
    if len(columns) > 1:
        raise ValueError(
            f"{frame.source}: the probabilities could be in {' or '.join(map(frame.label, columns))}. "
            "Head one column, and only one, 'probability'."
        )
    if not columns:
        if unused := [
            k for k in free if k in numeric or any(map(str.isdigit, "".join(frame.body.column(k))))
        ]:
            log.warn(
                f"{frame.source}: {frame.label(unused[0])} was not used. "
                "If it holds probabilities, head it 'probability'."
            )
        return [LISTED] * len(frame.body), f"each with the probability {LISTED}, since none is given"
    values = []
    for row, cell in enumerate(frame.body.column(columns[0])):
        value = any_number(cell.removesuffix("%").strip(), "," if "," in cell else ".")
        value = value / 100 if value is not None and cell.endswith("%") else value
        if value is None or not 0 <= value <= 1:
            raise ValueError(
                f"{frame.place(row, columns[0])}: {quoted(cell)} is no probability. Write a number from 0, which "
                f"forbids the edge, to 1, which requires it. With no such column, each edge gets {LISTED}."
            )
        values.append(value)
    return values, f"with probabilities in {frame.label(columns[0])}"
