"""The paper's three algorithms as it prints them: the prototype, Algorithm 1 (RNS) and S³.

They share one loop, `iterate`, and differ in steps 2 and 4.2. They take one run sampled at unit steps. Nothing is
standardised, and K is the paper's bound. Matrices are target × source, so A is the paper's Bᵀ.
Self-links are ruled out.
"""

from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from sigmoidnet.arrays import Floats
from sigmoidnet.paper.dykstra import majorised_step, soft_threshold
from sigmoidnet.solvers import node_loss
from sigmoidnet.solvers.cooling import largest
from sigmoidnet.solvers.spectral import SpectralConstraint

ETA, ETA_L, ETA_C = 1e-3, 1e-4, 1e-2  # the ridges that the paper recommends
ALPHA = 0.01  # its rate of cooling
EPSILON = 1e-3  # its floor on d in S³, whose size it does not give
# Nor does it say when S³'s inner loop ends. The loop is run to each tolerance, and the last gives the iterate.
TOLERANCES, MAX_INNER_STEPS = (1e-4, 1e-6), 1500


class NodeParameters(NamedTuple):
    l: Floats
    d: Floats
    c: Floats


Iterates = Iterator[tuple[Floats, Floats, NodeParameters]]  # A, u and the rest, after each iteration
Threshold = Callable[[Floats, Floats, NodeParameters], Floats | None]  # from Ξ and K to A; None ends the run


class Likelihood:
    """One run's loss f, and the steps that read the data."""

    def __init__(self, run: Floats) -> None:
        self.X, self.Y = run[:-1], np.diff(run, axis=0)
        self.norm = np.linalg.norm(np.column_stack([self.X, np.ones(len(self.X))]), 2) ** 2

    def loss(self, A: Floats, u: Floats, ldc: NodeParameters) -> float:
        l, d, c = ldc
        residual = self.Y - l * self.step_1(A, u) + d * self.X - c
        return float((residual**2).sum() + ETA_L * l @ l + ETA_C * c @ c) / 2

    def step_1(self, A: Floats, u: Floats) -> Floats:
        """μ, each node's sigmoid at each time."""
        return expit(self.X @ A.T + u)

    def step_2(self, mu: Floats, A: Floats, constraint: SpectralConstraint | None = None) -> NodeParameters:
        """Least squares for l, d and c. S³ adds l ≥ 0, d ≥ ε and the matrix inequality."""
        Z = np.stack([mu.T, -self.X.T, np.ones_like(self.X.T)], axis=1)
        H = Z @ Z.transpose(0, 2, 1) + np.diag([ETA_L, 0, ETA_C])
        g = Z @ self.Y.T[:, :, None]
        if constraint is None:
            return NodeParameters(*np.linalg.solve(H, g)[:, :, 0].T)
        share = H[:, :2, 2:] / H[:, 2:, 2:]  # eliminates c
        H_ld, g_ld = H[:, :2, :2] - share * H[:, 2:, :2], g[:, :2] - share * g[:, 2:]
        summary = np.zeros((len(A), node_loss.SUMMARY_SIZE))
        summary[:, [node_loss.H_LL, node_loss.H_LD, node_loss.H_DD]] = H_ld[:, [0, 0, 1], [0, 1, 1]]
        summary[:, [node_loss.G_L, node_loss.G_D]] = g_ld[:, :, 0]
        l, d = constraint.best_gains(A, summary, np.tile([0, np.inf, EPSILON, np.inf], (len(A), 1)))
        return NodeParameters(l, d, (g[:, 2, 0] - H[:, 2, 0] * l - H[:, 2, 1] * d) / H[:, 2, 2])

    def step_3(self, ldc: NodeParameters) -> tuple[Floats, Floats]:
        """ỸL, and K as a column. The paper's Ỹ is multiplied out, since l may be 0."""
        l, d, c = ldc
        target = self.Y + d * self.X - c
        return target, (self.norm * (l**2 + (l - 2 * target) ** 2 / 2).max(axis=0) / 16)[:, None]

    def step_4_1(
        self, A: Floats, u: Floats, mu: Floats, l: Floats, target: Floats, K: Floats
    ) -> tuple[Floats, Floats]:
        """Ξ and the new u: a gradient step of length 1/K."""
        move = l * mu * (1 - mu) * (l * mu - target) / K.T
        return A - move.T @ self.X, u - move.sum(axis=0)


def iterate(
    f: Likelihood, A: Floats, u: Floats, step_4_2: Threshold, constraint: SpectralConstraint | None = None
) -> Iterates:
    """Steps 1 to 4, for as long as the caller asks."""
    while True:
        mu = f.step_1(A, u)
        ldc = f.step_2(mu, A, constraint)
        target, K = f.step_3(ldc)
        xi, u = f.step_4_1(A, u, mu, ldc.l, target, K)
        if (thresholded := step_4_2(xi, K, ldc)) is None:
            return
        A = thresholded  # step 4.3
        yield A, u, ldc


def prototype(f: Likelihood, A: Floats, u: Floats, kind: str, lam: Floats) -> Iterates:
    """The prototype algorithm, for all nodes at once. `kind` is "soft", "hard" or "hard-ridge"."""
    return iterate(f, A, u, lambda xi, K, _: threshold(kind, xi, lam, K))


def algorithm_1(
    f: Likelihood, A: Floats, u: Floats, m: Callable[[int], int], *, corrected: bool = False
) -> Iterates:
    """RNS, which keeps m(j) links in iteration j."""
    j = count(1)  # step 0
    return iterate(f, A, u, lambda xi, K, _: keep_largest(xi, K, m(next(j)), corrected=corrected))


def rns_survival(run: Floats) -> Floats:
    """Cool Algorithm 1 from n(n − 1) links to one. Return the last iteration that each link survived."""
    n = run.shape[1]

    def m(j: int) -> int:
        return int(np.ceil(2 * n * (n - 1) / (1 + np.exp(ALPHA * j))))

    survival = np.zeros((n, n))
    for j, (A, _, _) in enumerate(algorithm_1(Likelihood(run), np.zeros((n, n)), np.zeros(n), m), start=1):
        survival[A != 0] = j
        if m(j) <= 1:
            break
    return survival


def s3(
    f: Likelihood,
    A: Floats,
    u: Floats,
    lam: Floats,
    report: Callable[[float, int, bool], None],
    *,
    corrected: bool = False,
) -> Iterates:
    """Algorithm 1 with the spectral constraint in steps 2 and 4.2. The correction makes 4.2 the exact proximal step.

    `report` is given each inner loop's tolerance, its steps and whether it converged. If it did not, the run ends.
    """
    n = len(A)
    lam = np.where(np.eye(n, dtype=bool), np.inf, lam)
    # One for each step, since each keeps its own warm start.
    for_2, for_4 = (SpectralConstraint(np.ones(n), np.arange(n), 0.0, TOLERANCES[-1]) for _ in range(2))

    def step_4_2(xi: Floats, K: Floats, ldc: NodeParameters) -> Floats | None:
        if corrected:
            return for_4.proximal_point(xi, np.tile(K, n), lam, ldc.l, ldc.d)
        for tolerance in TOLERANCES:
            new_A, steps, converged = majorised_step(
                xi, np.ones(n), lam / K, ldc.l, ldc.d, xi, tolerance, MAX_INNER_STEPS
            )
            report(tolerance, steps, converged)
        return new_A if converged else None

    return iterate(f, A, u, step_4_2, for_2)


def penalty(kind: str, A: Floats, lam: Floats) -> float:
    if kind == "soft":
        return float((lam * np.abs(A)).sum())
    eta = ETA if kind == "hard-ridge" else 0.0
    return float((lam**2 / (1 + eta) * (A != 0) + eta * A**2).sum()) / 2


def threshold(kind: str, xi: Floats, lam: Floats, K: Floats) -> Floats:
    """Step 4 of the prototype algorithm, with the paper's rescaling of λ and η."""
    if kind == "soft":
        return without_self_links(soft_threshold(xi, lam / K))
    eta = ETA if kind == "hard-ridge" else 0.0
    return without_self_links((np.abs(xi) > lam / K * np.sqrt((eta + K) / (eta + 1))) * xi / (1 + eta / K))


def keep_largest(xi: Floats, K: Floats, m: int, *, corrected: bool) -> Floats:
    """Step 4.2 of Algorithm 1. The correction ranks by the fall in the majoriser instead of by |Ξ|."""
    xi = without_self_links(xi)
    merit = K * xi**2 / (1 + ETA / K) if corrected else np.abs(xi)
    return largest(merit, m) * xi / (1 + ETA / K)


def without_self_links(A: Floats) -> Floats:
    return A * (1 - np.eye(len(A)))
