"""A network as GraphML. It is streamed, because an XML tree of a million edges takes gigabytes."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from xml.sax.saxutils import quoteattr

import pandas as pd

from sigmoidnet.arrays import Node

# XML 1.0 has no way to write these, not even as references.
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_EDGE_NUMBERS = ("weight", "score", "confidence", "effect", "link_confidence")


def graphml(nodes: Sequence[Node], edges: pd.DataFrame) -> Iterator[bytes]:
    """Every node, and every row of `edges`. A node's id is its name, which Cytoscape shows as its label."""
    ids = _quoted_ids(nodes)
    numbers = [name for name in _EDGE_NUMBERS if name in edges]
    keys = [("node", "n_regulators", "int"), ("node", "n_targets", "int"), ("edge", "interaction", "string")]
    yield b'<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for owner, name, kind in [*keys, *(("edge", name, "double") for name in numbers)]:
        yield f'<key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>\n'.encode()
    yield b'<graph id="sigmoidnet" edgedefault="directed">\n'

    regulators, targets = Counter(edges["target"].tolist()), Counter(edges["source"].tolist())
    for node in nodes:
        counts = (
            f'<data key="n_regulators">{regulators[node]}</data><data key="n_targets">{targets[node]}</data>'
        )
        yield f"<node id={ids[node]}>{counts}</node>\n".encode()

    line = '<edge source={} target={}><data key="interaction">{}</data>'
    line += "".join(f'<data key="{name}">{{:.10g}}</data>' for name in numbers) + "</edge>\n"
    for source, target, weight, *rest in edges[["source", "target", *numbers]].itertuples(False, None):
        interaction = "inhibits" if weight < 0 else "activates"
        yield line.format(ids[source], ids[target], interaction, weight, *rest).encode()
    yield b"</graph>\n</graphml>\n"


def _quoted_ids(nodes: Sequence[Node]) -> dict[Node, str]:
    taken, ids = set(map(str, nodes)), {}
    for node in nodes:
        name, changes = _ILLEGAL.subn(lambda match: f"\\u{ord(match[0]):04x}", str(node))
        while changes and name in taken:  # two nodes must not merge into one
            name += "_"
        taken.add(name)
        ids[node] = quoteattr(name)
    return ids
