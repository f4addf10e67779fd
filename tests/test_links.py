import tracemalloc
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sigmoidnet.estimators.base import NetworkEstimator
from sigmoidnet.links import Links

NODES = ("SWI4", "HCM1", "CLN2", "NDD1")


@pytest.mark.parametrize("self_regulation", [False, True])
@pytest.mark.parametrize("inputs", [(), ("NDD1",), ("HCM1", "NDD1")])
@pytest.mark.parametrize("seed", range(4))
def test_masks_match_a_plain_enumeration(seed, inputs, self_regulation):
    rng = np.random.default_rng(seed)
    forbidden = [pair for pair in product(NODES, NODES) if rng.random() < 0.3]
    links = Links.resolve(
        NODES,
        NODES[:3],
        forbidden[1:] * 2,
        None,
        self_regulation,
        inputs=inputs,
        prior=dict.fromkeys(forbidden[:2], 0),
    )
    expected = np.array(
        [
            [
                s in NODES[:3] + inputs
                and t not in inputs
                and (s, t) not in forbidden
                and (self_regulation or s != t)
                for s in NODES
            ]
            for t in NODES
        ]
    )
    assert_array_equal(links.allowed(), expected)
    assert_array_equal(links.allowed(slice(1, 3)), expected[1:3])
    assert links.n_allowed == expected.sum()
    assert_array_equal(links.n_targets, expected.sum(axis=0))
    order = rng.permutation(4)
    assert_array_equal(links.in_order(order).allowed(), expected[order][:, order])


def test_pairs_are_source_then_target():
    links = Links.resolve(NODES, required=[("SWI4", "CLN2")] * 2)
    assert np.argwhere(links.required()).tolist() == [[2, 0]]
    assert links.n_required == 1


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"regulators": "SWI4"}, "must be a list"),
        ({"regulators": ["swi4"]}, "Did you mean 'SWI4'"),
        ({"regulators": []}, "No link is allowed"),
        ({"forbidden": ("SWI4", "CLN2")}, "pairs"),
        ({"required": [("SWI4", "SWI4")]}, "required but not allowed"),
        ({"required": [NODES[:2]], "forbidden": [NODES[:2]]}, "required but not allowed"),
        ({"required": [NODES[:2]], "regulators": ["CLN2"]}, "required but not allowed"),
        ({"inputs": "SWI4"}, "inputs must be a list"),
        ({"inputs": 3}, "inputs must be a list"),
        ({"inputs": ["swi4"]}, "inputs names 'swi4'"),
        ({"inputs": NODES}, "No link is allowed"),
        ({"inputs": ["HCM1"], "required": [NODES[:2]]}, "its target is an input"),
        ({"inputs": ["HCM1"], "prior": {NODES[:2]: 1}}, "its target is an input"),
        ({"prior": {("SWI4", "x"): 0.5}}, "prior names 'x'"),
        ({"prior": {NODES[:2]: 1.5}}, "'SWI4' → 'HCM1' must be a number between 0 and 1"),
        ({"prior": {NODES[:2]: np.nan}}, "between 0 and 1"),
        ({"prior": {"SWI4": 0.5}}, "keys of prior"),
        ({"prior": 0.5}, "must be a table or a list"),
        ({"prior": [NODES[:2]]}, "but holds"),
        ({"prior": pd.DataFrame(columns=["source", "target", "p"])}, "lacks 'probability'"),
        ({"prior": [(*NODES[:2], 0.2), (*NODES[:2], 0.3)]}, "twice, as 0.2 and as 0.3"),
        ({"prior": {NODES[:2]: 0.2}, "forbidden": [NODES[:2]]}, "forbidden, but has a prior of 0.2"),
        ({"prior": {NODES[:2]: 0}, "required": [NODES[:2]]}, "required, but has a prior of 0"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(ValueError, match=message):
        Links.resolve(NODES, **settings)


@pytest.mark.parametrize(("count", "message"), [(13, "only 12"), (0, "1 links are required"), (2.5, "whole")])
def test_impossible_edge_counts(count, message):
    with pytest.raises(ValueError, match=message):
        Links.resolve(NODES, required=[NODES[:2]]).check_edge_count(count)


PRIOR = [("SWI4", "CLN2", 0.75), ("SWI4", "CLN2", 0.75), ("HCM1", "NDD1", 1), ("CLN2", "SWI4", 0)]


@pytest.mark.parametrize(
    "prior",
    [
        PRIOR,
        {row[:2]: row[2] for row in PRIOR},
        pd.DataFrame(PRIOR, columns=["source", "target", "probability"]).iloc[:, ::-1],
    ],
)
def test_a_prior_forbids_requires_or_gives_odds(prior):
    links = Links.resolve(NODES, prior=prior)
    assert dict(links.prior_odds.todok().items()) == {(2, 0): 3.0}
    assert np.argwhere(links.required()).tolist() == [[3, 1]]
    assert np.argwhere(~links.allowed() & ~np.eye(4, dtype=bool)).tolist() == [[0, 2]]
    assert dict(links.in_order(np.array([2, 3, 1, 0])).prior_odds.todok().items()) == {(0, 3): 3.0}


def test_odds_are_kept_for_allowed_links_only():
    prior = dict.fromkeys(product(NODES, NODES), 0.5)
    links = Links.resolve(NODES, NODES[:2], inputs=["NDD1"], prior=prior)
    assert_array_equal(links.prior_odds.toarray(), links.allowed())


def test_inputs_of_a_large_network_take_little_memory():
    n = 50_000
    tracemalloc.start()
    links = Links.resolve(tuple(range(n)), inputs=range(1000), prior={(0, n - 1): 1}).in_order(np.arange(n))
    counts = links.n_allowed, links.allowed(slice(999, 1001)).sum(axis=1).tolist()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert counts == ((n - 1000) * (n - 1), [0, n - 1])
    assert peak < 30e6


def test_an_estimator_passes_on_its_inputs_and_prior():
    @dataclass(kw_only=True)
    class Informed(NetworkEstimator):
        inputs: object = None
        prior: object = None

    x = pd.DataFrame(np.eye(6, 4), columns=NODES)
    _, links = Informed(inputs=["HCM1"], prior=PRIOR)._inputs(x, None)
    assert (links.inputs.tolist(), links.n_required) == ([False, True, False, False], 1)
    assert not {"inputs", "prior"} & NetworkEstimator().get_params().keys()
