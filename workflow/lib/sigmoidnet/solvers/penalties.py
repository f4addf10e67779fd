"""Penalties P(t; λ), each with the exact proximal map of P/K: argmin_t ½(t − ξ)² + P(t; λ)/K."""

from typing import NamedTuple

import numpy as np

from sigmoidnet.arrays import Floats
from sigmoidnet.solvers.jit import kernel

KINDS = ("soft", "hard", "hard-ridge", "elastic-net", "scad", "lp")
SOFT, HARD, HARD_RIDGE, ELASTIC_NET, SCAD, LP = range(len(KINDS))
SCAD_A = 3.7  # Fan and Li's value
MAX_NEWTON_STEPS = 100


class Penalty(NamedTuple):
    kind: int
    eta: float = 0.0  # the ridge of hard-ridge and elastic-net
    power: float = 0.5  # the p of ℓp


@kernel
def value(penalty: Penalty, t: float, lam: float) -> float:
    kind, eta, t = penalty.kind, penalty.eta, abs(t)
    if t == 0:
        return 0.0
    if kind == SOFT:
        return lam * t
    if kind == HARD:
        return lam**2 / 2
    if kind == HARD_RIDGE:
        return lam**2 / (2 * (1 + eta)) + eta * t**2 / 2
    if kind == ELASTIC_NET:
        return lam * t + eta * t**2 / 2
    if kind == LP:
        return lam * t**penalty.power
    if t <= lam:
        return lam * t
    t = min(t, SCAD_A * lam)
    return (2 * SCAD_A * lam * t - t**2 - lam**2) / (2 * (SCAD_A - 1))


@kernel
def threshold(penalty: Penalty, xi: float, lam: float, K: float) -> float:
    """The best of 0 and the stationary points of each smooth piece of P."""
    kind, eta, size = penalty.kind, penalty.eta, abs(xi)
    if lam == np.inf:
        return 0.0
    if kind == SOFT:
        return np.sign(xi) * max(size - lam / K, 0.0)
    if kind == ELASTIC_NET:
        return np.sign(xi) * max(size - lam / K, 0.0) / (1 + eta / K)
    if kind == HARD:
        candidates = (size, 0.0, 0.0)
    elif kind == HARD_RIDGE:
        candidates = (size / (1 + eta / K), 0.0, 0.0)
    elif kind == LP:
        candidates = (_lp_root(size, lam / K, penalty.power), 0.0, 0.0)
    else:
        # The middle piece is convex only for K(a − 1) > 1; otherwise its ends, which the others cover, win.
        bend = K * (SCAD_A - 1) - 1
        middle = (K * (SCAD_A - 1) * size - SCAD_A * lam) / bend if bend > 0 else lam
        candidates = (
            min(max(size - lam / K, 0.0), lam),
            min(max(middle, lam), SCAD_A * lam),
            max(size, SCAD_A * lam),
        )
    best, lowest = 0.0, size**2 / 2
    for t in candidates:
        cost = (t - size) ** 2 / 2 + value(penalty, t, lam) / K
        if cost < lowest:
            best, lowest = t, cost
    return np.sign(xi) * best


@kernel
def _lp_root(size: float, weight: float, p: float) -> float:
    """The larger root of t + weight·p·t^(p−1) = size, or 0. Newton's method falls to it from above."""
    t = size
    for _ in range(MAX_NEWTON_STEPS):
        if t <= 0:
            return 0.0
        pull = weight * p * t ** (p - 1)
        slope = 1 + pull * (p - 1) / t
        if slope <= 0:
            return 0.0
        change = (t + pull - size) / slope
        t -= change
        if abs(change) <= 1e-14 * size:
            break
    return t


@kernel
def total(penalty: Penalty, a: Floats, lam: Floats) -> float:
    cost = 0.0
    for j in range(len(lam)):
        if a[j] != 0:
            cost += value(penalty, a[j], lam[j])
    return cost
