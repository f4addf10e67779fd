import numpy as np
import pytest
from scipy import sparse

from sigmoidnet import Model
from sigmoidnet.estimators.even_steps import EvenSteps
from sigmoidnet.estimators.shrinkage import shrunk
from sigmoidnet.series import as_series
from sigmoidnet.solvers.activations import Activations


def fits(runs):
    """Each odd node is given the node before it as its regulator."""
    steps = EvenSteps.of(as_series(runs))
    targets = np.arange(1, len(steps.start), 2)
    direction = sparse.csr_array((np.ones(len(targets)), (targets, targets - 1)), (len(steps.start),) * 2)
    free = Activations.fit(steps.start, steps.end, steps.weight, direction)
    return steps, free, shrunk(free, steps)


def test_a_real_pull_is_kept():
    truth = Model(A=[[0, 0], [3, 0]], u=0, l=2, d=1, c=-1, sigma=0.5, step=1.0)
    _, free, fit = fits(truth.simulate([0, 0], range(500), seed=0))
    assert fit.l[1] == pytest.approx(free.l[1], rel=0.03)


def test_a_pull_that_only_tells_runs_apart_is_shrunk_and_the_decay_refitted():
    rng = np.random.default_rng(0)
    steps, free, fit = fits(list(rng.normal(size=(4, 1, 60)) + 0.5 * rng.normal(size=(4, 30, 60))))
    assert fit.l.sum() < 0.7 * free.l.sum()
    i = free.l.argmax()
    rest = steps.end[i] - steps.start[i] - fit.l[i] * fit.activity[i]
    assert fit.d[i] == pytest.approx(-np.polyfit(steps.start[i], rest, 1)[0])
    assert (fit.bounded().contracting().l <= fit.l + 1e-12).all()
