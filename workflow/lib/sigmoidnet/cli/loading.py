"""From the options to the reader."""

from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path

from sigmoidnet.cli.options import Layout, Names
from sigmoidnet.io.reading import Reading, read, read_names


def load(paths: Sequence[str | Path], layout: Layout, *, to_fit: bool = True) -> Reading:
    choices = {field.name: getattr(layout, field.name) for field in fields(Layout)}
    return read(paths, to_fit=to_fit, **choices | {"nodes": listed(layout.nodes)})


def listed(names: Names) -> list[str] | None:
    if names is None:
        return None
    return read_names(names) if isinstance(names, str) else list(names)
