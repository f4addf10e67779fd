import numpy as np
import pandas as pd

from brains import simulate_brains
from sigmoidnet.benchmark.answers import make_case
from sigmoidnet.benchmark.brains import OURS, PEER, compare_halves, score_groups


def test_groups_are_disjoint_and_scored_against_the_truth():
    links, runs = simulate_brains(1, n_regions=6, n_subjects=10)
    cases = {
        name: [make_case(run, None, truth) for run in runs]
        for name, truth in {"a": links, "b": links.T}.items()
    }
    scores = score_groups(cases).set_index(["dataset", "subjects"])
    assert scores["groups"].tolist() == [10, 1, 10, 1]
    assert scores.loc[("a", 10), ["aupr", "recall"]].min() > 0.99
    assert scores.loc[("b", 10), "false_share"] > 0.8


def test_halves_agree_only_if_there_is_a_network():
    runs = simulate_brains(1, n_regions=12, n_subjects=4)[1]
    noise = np.random.default_rng(0).normal(size=np.shape(runs))
    studies = {"linked": list(map(pd.DataFrame, runs)), "noise": list(map(pd.DataFrame, noise))}
    agreement = compare_halves(studies).set_index(["series", "method"]).sort_index()
    assert agreement.loc["linked", "shared_links"].min() > 0.6 > agreement.loc["noise", "shared_links"].max()
    assert agreement.loc[("linked", OURS), "same_direction"].min() > 0.8
    assert agreement.loc[("linked", PEER), "same_direction"].isna().all()
