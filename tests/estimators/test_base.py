from types import SimpleNamespace

import numpy as np
import pandas as pd
import psutil
import pytest

from sigmoidnet import RNS, TSNI, SigmoidNet
from sigmoidnet.estimators.registry import METHODS, make_estimator

X = np.random.default_rng(0).standard_normal((20, 30))


@pytest.mark.parametrize("method", sorted(METHODS.keys() - {"sigmoidnet"}))
def test_a_fit_that_cannot_fit_in_memory_is_refused_at_once(method, monkeypatch):
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=30_000))
    with pytest.raises(ValueError, match=rf"{METHODS[method]} holds every pair.*30 nodes.*SigmoidNet"):
        make_estimator(method).fit(X)


def test_the_refusal_names_a_jobs_limit(monkeypatch):
    monkeypatch.setenv("SLURM_MEM_PER_NODE", "512")
    with pytest.raises(ValueError, match=r"need over 1\.5 GiB of memory, and this Slurm job has 0\.5\."):
        RNS().fit(np.random.default_rng(0).standard_normal((8, 5000)))


def test_few_regulators_or_the_default_method_need_less(monkeypatch):
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=30_000))
    assert len(RNS(regulators=[0, 1]).fit(X).edges_) == 2 * 29
    assert len(SigmoidNet().fit(X).edges_) == 30 * 29


def test_a_column_named_as_a_time_gets_no_edge():
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 2)).cumsum(axis=0), columns=["a", "T"])
    with pytest.warns(UserWarning, match="'Time' is named as a time"):
        fit = TSNI().fit(table.assign(Time=np.arange(30) ** 1.5))
    assert {*fit.edges_["source"], *fit.edges_["target"]} == {"a", "T"}
    assert fit.model_.nodes == ("a", "T", "Time")
