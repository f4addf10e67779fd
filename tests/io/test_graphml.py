import networkx as nx
import pandas as pd

from sigmoidnet.io.graphml import graphml


def read_back(nodes, **edges):
    return nx.parse_graphml(b"".join(graphml(nodes, pd.DataFrame(edges))).decode())


def test_networkx_reads_directions_and_attributes():
    graph = read_back([0, 1, 2], source=[0, 1], target=[1, 0], weight=[-0.5, 2], score=3.0, confidence=0.9)
    assert graph.is_directed()
    assert graph.edges["0", "1"] == {"interaction": "inhibits", "weight": -0.5, "score": 3, "confidence": 0.9}
    assert graph.edges["1", "0"]["interaction"] == "activates"
    assert graph.nodes["2"] == {"n_regulators": 0, "n_targets": 0}


def test_names_stay_text_and_stay_apart():
    plain = ['<b a="1">&\'', "a\tb\r\n", "α→😀", "{0}", r"x\u0001"]
    graph = read_back([*plain, "x\x01", "\ud800\uffff"], source=["x\x01"], target=[plain[0]], weight=1.0)
    assert list(graph) == [*plain, r"x\u0001_", r"\ud800\uffff"]
    assert list(graph.edges) == [(r"x\u0001_", plain[0])]
    assert graph.nodes[plain[0]] == {"n_regulators": 1, "n_targets": 0}


def test_effects_and_link_confidences_are_carried():
    edge = read_back([0, 1], source=[0], target=[1], weight=2.0, effect=0.25, link_confidence=0.75).edges[
        "0", "1"
    ]
    assert (edge["effect"], edge["link_confidence"]) == (0.25, 0.75)
