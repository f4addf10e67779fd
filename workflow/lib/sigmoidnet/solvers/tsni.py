"""Time-series network identification, reconstructed after Bansal, Della Gatta and di Bernardo (2006).

Smooth, interpolate, fit x₊ = F x on the leading principal components, and convert F to continuous time.
"""

import math

import numpy as np
from scipy import sparse
from scipy.interpolate import PchipInterpolator
from scipy.sparse.linalg import splu

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.series import Series
from sigmoidnet.solvers.linear import RCOND, LinearRegression, top_links

SMOOTHINGS = (0.03, 0.3, 3.0)  # the spline's penalty, with the typical step as the unit of time
RANK_SHARES = (1, 0.75, 0.5, 0.25, 0.1)  # of the data's own rank
PLENTY = 30  # transitions a node: from here on the default is the full rank, and below it half
SMALL_RANKS = (1, 3, 6)
CLEARLY = 2  # standard errors
ROUNDING = 1e-9  # of the error
OVERFITTED = 1.02  # times the least error so far: from there on, more links only overfit


def smooth(run: Floats, times: Floats, penalty: float) -> Floats:
    """A cubic smoothing spline at its knots, by Reinsch's method: all nodes at once, on any run."""
    if penalty == 0 or len(times) < 3:
        return run
    h, size = np.diff(times), len(times) - 2
    Q = sparse.diags_array(
        [1 / h[:-1], -1 / h[:-1] - 1 / h[1:], 1 / h[1:]], offsets=[0, -1, -2], shape=(size + 2, size)
    )
    R = sparse.diags_array(
        [h[1:-1] / 6, (h[:-1] + h[1:]) / 3, h[1:-1] / 6], offsets=[-1, 0, 1], shape=(size, size)
    )
    return run - penalty * (Q @ splu(sparse.csc_array(R + penalty * Q.T @ Q)).solve(Q.T @ run))


class Components:
    """The smoothed states one typical step apart, decomposed once for every rank."""

    def __init__(self, series: Series, smoothing: float) -> None:
        self.step = series.typical_step
        before, after = [], []
        for run, times in zip(series.filled().runs, series.times, strict=True):
            values = smooth(run, times, smoothing)
            inside = times + self.step <= times[-1] + 1e-6 * self.step
            before.append(values[inside])
            if np.allclose(np.diff(times), self.step, rtol=1e-9, atol=0):
                after.append(values[1:])
            else:  # a monotone cubic, which cannot overshoot between close and noisy points
                after.append(PchipInterpolator(times, values)(times[inside] + self.step))
        X, Y = np.concatenate(before), np.concatenate(after)
        self.mean_before, self.mean_after = X.mean(axis=0), Y.mean(axis=0)
        X, Y = X - self.mean_before, Y - self.mean_after
        U, s, Vt = np.linalg.svd(X, full_matrices=False)
        self.max_rank = int((s > RCOND * s[0]).sum())
        self.loadings, self.axes = Y.T @ U[:, : self.max_rank] / s[: self.max_rank], Vt[: self.max_rank]

    def network(self, rank: int) -> tuple[Floats, Floats]:
        """Off the diagonal: the map's weights F/δt, and the scores |A|, where A = (2/δt)(F − I)(F + I)⁻¹."""
        P, Vt = self.loadings[:, :rank], self.axes[:rank]
        # F = P Vᵀ, so that A = (2/δt)(2 P (I + VᵀP)⁻¹ Vᵀ − I) needs only a rank × rank inverse.
        core = np.eye(len(Vt)) + Vt @ P
        try:
            solved = np.linalg.solve(core, Vt)
        except np.linalg.LinAlgError:  # a node that flips its sign at every step has no continuous form
            solved = np.linalg.pinv(core) @ Vt
        return P @ Vt / self.step, abs(P @ solved) * (4 / self.step)

    def pruned(self, weight: Floats, kept: Flags) -> Floats:
        """Coefficients of the map as it stands, with its own diagonal and only the kept links."""
        F = self.step * weight * (kept | np.eye(len(kept), dtype=bool))
        return np.column_stack([F - np.eye(len(F)), self.mean_after - F @ self.mean_before]) / self.step


def recalibrate(regression: LinearRegression, links: Floats) -> Floats:
    """Coefficients for pruned links: refit each node's decay, its constant and one factor on its links.

    Without this, what the dropped links and components carried would be missing from a forecast.
    """
    states, constant = regression.design[:, :-1], regression.design[:, -1:]
    columns = [column * regression.observed for column in (states @ links.T, states, constant)]
    gram = np.array([[np.einsum("ti,ti->i", a, b) for a in columns] for b in columns]).T
    cross = np.array([np.einsum("ti,ti->i", a, regression.response) for a in columns]).T
    size = np.sqrt(np.einsum("ikk->ik", gram))
    size[size == 0] = 1
    gram = gram / size[:, :, None] / size[:, None, :] + 1e-12 * np.eye(3)
    factor, own, c = (np.linalg.solve(gram, (cross / size)[:, :, None])[:, :, 0] / size).T
    return np.column_stack([factor[:, None] * links + np.diag(own), c])


def choose(
    series: Series, allowed: Flags, required: Flags, n_edges: int | None, *, refit: bool
) -> tuple[float, int]:
    """Pick the rank and then the smoothing, by the pruned model's one-step error on the latest time points.

    On a short series the smallest error is mostly luck, so a choice must beat the default clearly.
    """
    early, late = series.hold_out()
    training, validation = LinearRegression.of(early), LinearRegression.of(late)
    counts = _counts(int(required.sum()), int(allowed.sum())) if n_edges is None else [n_edges]

    def errors(components: Components, rank: int) -> Floats:
        """At each held-out time point, for the best of the edge counts."""
        weight, score = components.network(rank)
        best = np.array([np.inf])
        for count in counts:
            kept = top_links(score, allowed, required, count)
            coefficients = recalibrate(training, weight * kept) if refit else components.pruned(weight, kept)
            error = validation.squared_errors(coefficients).sum(axis=1)
            if error.sum() > OVERFITTED * best.sum():
                break
            best = min(best, error, key=np.sum)
        return best

    plain = Components(early, 0.0)
    default = 1 if series.n_transitions >= PLENTY * len(series.nodes) else 0.5
    ranks = [math.ceil(share * plain.max_rank) for share in (default, *RANK_SHARES)]
    ranks = list(dict.fromkeys(ranks + [k for k in SMALL_RANKS if k < plain.max_rank]))
    by_rank = [errors(plain, k) for k in ranks]
    pick = _clear_winner(by_rank)
    by_smoothing = [by_rank[pick], *(errors(Components(early, s), ranks[pick]) for s in SMOOTHINGS)]
    return (0.0, *SMOOTHINGS)[_clear_winner(by_smoothing)], max(ranks[pick], 1)


def _clear_winner(errors: list[Floats]) -> int:
    """The best of the candidates that clearly beat the first, or else the first."""
    gains = errors[0] - np.array(errors)
    if gains.shape[1] < 2:
        return 0
    mean, standard_error = gains.mean(axis=1), gains.std(axis=1, ddof=1) / np.sqrt(gains.shape[1])
    # Ranks that keep the same links give the same model, and rounding must not choose among those.
    rounding = ROUNDING * errors[0].mean()
    clear = np.where(mean > CLEARLY * standard_error + rounding, mean, 0)
    return int((clear >= clear.max() - rounding).argmax())


def _counts(fewest: int, most: int) -> list[int]:
    """Edge counts a factor of about 3 apart, from one for every eight nodes."""
    first = max(fewest, math.ceil(math.sqrt(most) / 8))
    return np.geomspace(first, most, 1 + math.ceil(math.log(most / first, 3))).round().astype(int).tolist()
