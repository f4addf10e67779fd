"""From the options to the reader."""

from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from sigmoidnet.cli.options import Layout, Names, Options
from sigmoidnet.io.reading import Reading, match_regulators, read, read_names
from sigmoidnet.io.reading.messages import listing
from sigmoidnet.io.reading.options import ReadOptions
from sigmoidnet.io.reading.prior import lists_edges, read_prior


def load(
    paths: Sequence[str | Path], layout: Layout, *, to_fit: bool = True, inputs: Sequence[str] | None = None
) -> Reading:
    """`inputs` are nodes that may be columns of the sample sheet. By default they are those of a fit's options."""
    return read(paths, to_fit=to_fit, **_choices(layout, inputs))


def read_options(layout: Layout) -> ReadOptions:
    return ReadOptions.of(**_choices(layout, None))


def _choices(layout: Layout, inputs: Sequence[str] | None) -> dict[str, Any]:
    choices = {field.name: getattr(layout, field.name) for field in fields(Layout)}
    of_fit = {"inputs": inputs or getattr(layout, "inputs", None), "bold": getattr(layout, "bold", None)}
    return choices | of_fit | {"nodes": listed(layout.nodes)}


def listed(names: Names) -> list[str] | None:
    if names is None:
        return None
    return read_names(names) if isinstance(names, str) else list(names)


def known_beforehand(options: Options, nodes: Sequence[Any]) -> tuple[dict[str, Any], list[str]]:
    """The estimator's settings that name nodes, and a line of the summary for each."""
    settings: dict[str, Any] = {}
    lines = []
    if options.regulators is not None:
        settings["regulators"] = _regulators(options.regulators, nodes)
        lines.append(f"Regulators: {len(settings['regulators']):,} of the nodes.")
    if options.inputs is not None:
        settings["inputs"] = match_regulators(options.inputs, nodes, "input")
        lines.append(f"Inputs: {listing(settings['inputs'])}.")
    if options.prior is not None:
        prior = read_prior(options.prior, nodes)
        settings["prior"] = prior.edges
        lines.append(prior.summary)
    return settings, lines


def _regulators(given: str | Sequence[str], nodes: Sequence[Any]) -> list[Any]:
    if not isinstance(given, str):
        return match_regulators(given, nodes)
    if lists_edges(given, nodes):
        raise ValueError(
            f"{given} seems to list edges, with a source and a target in each row. Give it with --prior, "
            "or give --regulators one name a line."
        )
    names = read_names(given)
    try:
        return match_regulators(names, nodes)
    except ValueError as error:
        raise ValueError(f"{given}: {error}") from None
