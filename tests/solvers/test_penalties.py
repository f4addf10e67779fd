import numpy as np
import pytest

from sigmoidnet.solvers import penalties

ETA, POWER = 0.3, 0.4


def scad(t, lam, a=3.7):
    slope = np.where(t <= lam, lam, np.maximum(a * lam - t, 0) / (a - 1))
    return np.concatenate([[0], np.cumsum((slope[1:] + slope[:-1]) / 2 * np.diff(t))])


DEFINITIONS = {
    "soft": lambda t, lam: lam * t,
    "hard": lambda t, lam: lam**2 / 2 * (t > 0),
    "hard-ridge": lambda t, lam: lam**2 / (2 * (1 + ETA)) * (t > 0) + ETA * t**2 / 2,
    "elastic-net": lambda t, lam: lam * t + ETA * t**2 / 2,
    "scad": scad,
    "lp": lambda t, lam: lam * t**POWER,
}


@pytest.mark.parametrize("name", penalties.KINDS)
def test_threshold_is_the_brute_force_minimum(name):
    rng = np.random.default_rng(0)
    penalty = penalties.Penalty(penalties.KINDS.index(name), ETA, POWER)
    grid = np.linspace(0, 8, 16001)
    outcomes = set()
    for _ in range(300):
        xi, lam, K = rng.uniform(-7, 7), rng.uniform(0.05, 2), 10 ** rng.uniform(-1.5, 1.5)
        defined = DEFINITIONS[name](grid, lam)
        assert penalties.value(penalty, -grid[3000], lam) == pytest.approx(defined[3000], abs=1e-6)
        t = penalties.threshold(penalty, xi, lam, K)
        cost = (t - xi) ** 2 / 2 + penalties.value(penalty, t, lam) / K
        assert cost <= np.min((grid - abs(xi)) ** 2 / 2 + defined / K) + 1e-6
        outcomes.add(t == 0)
    assert outcomes == {True, False}


@pytest.mark.parametrize("kind", range(len(penalties.KINDS)))
def test_forbidden_links_stay_zero_and_free_ones_are_untouched(kind):
    penalty = penalties.Penalty(kind)
    assert penalties.threshold(penalty, 5.0, np.inf, 1.0) == 0
    assert penalties.threshold(penalty, -0.01, 0.0, 2.0) == pytest.approx(-0.01)
