"""What is left of each step once the node's own past is accounted for, and each node as its targets feel it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.solvers.sigmoidnet import kalman, precision
from sigmoidnet.solvers.sigmoidnet.baseline import Baseline
from sigmoidnet.solvers.sigmoidnet.drives import Drives
from sigmoidnet.solvers.sigmoidnet.readings import Readings
from sigmoidnet.solvers.sigmoidnet.response import as_felt
from sigmoidnet.solvers.sigmoidnet.rowwise import mean_product, regress_out, standardised

MID_STEP = 0.55  # a target feels its source over a step as 0.45·start + 0.55·end
MEMORY_RIDGE = 10.0  # the innovation before adjusts a node's decay and reading noise, by about 0.3 at most
LEAST_STATE_SHARE = 0.1  # of a node's spread, when levels and drives have taken nearly all of it
NOISE_FREE = 2e-3  # of a node's spread: its own past leaves less than this of a pure trend
MOST_PULSED_RUNS = 11
VALUES_AT_ONCE = 4_000_000


@dataclass(frozen=True, eq=False)
class OwnTerms:
    """What each node's regression holds whatever its sources are. Arrays are node × transition."""

    readings: Readings
    baseline: Baseline
    weight: Floats
    before: Floats  # the innovation of the step before
    drives: Drives | None = None

    @property
    def size(self) -> int:
        return 3 + (self.drives.n_terms if self.drives else 0)

    def design(self, targets: Indices, inputs: Sequence[Floats] = ()) -> Floats:
        """Target × row × transition: the own terms, the `inputs`, and last the errors, all whitened."""
        tracks = _tracks(self.readings, self.baseline, targets)
        state, error = tracks[kalman.STATE, :, None], tracks[kalman.ERROR, :, None]
        drives = [self.drives.terms(targets)] if self.drives else []
        parts = [np.ones_like(state), state, self.before[targets, None], *drives, *inputs, error]
        rows = np.concatenate(parts, axis=1, dtype=np.float32)
        root = np.sqrt(self.weight[targets], dtype=np.float32)
        kalman.whiten(rows, tracks, root, self.readings.firsts, self.baseline.level_variance)
        return rows

    def coefficients(self, products: Floats) -> Floats:
        """Of each later row on the own terms, from the products of the own terms with all rows."""
        own = products[:, :, : self.size].astype(float)
        ridge = 1e-6 * own.diagonal(axis1=1, axis2=2) + 1e-9
        ridge[:, 2] += MEMORY_RIDGE
        return np.linalg.solve(own + ridge[:, None] * np.eye(self.size), products[:, :, self.size :])

    def residuals(self) -> tuple[Floats, Floats]:
        """Each node's weighted errors less all own terms, and less those that are not drives."""
        free, driven = np.empty((2, *self.weight.shape), np.float32)
        for targets in batches(np.arange(len(free)), self.size * free.shape[1]):
            rows = self.design(targets).astype(float)
            fitted = self.coefficients(rows[:, : self.size] @ rows.mT) * rows[:, : self.size]
            driven[targets] = rows[:, -1] - fitted[:, :3].sum(axis=1)
            free[targets] = rows[:, -1] - fitted.sum(axis=1)
        root = np.sqrt(self.weight) + np.float32(1e-20)
        return free / root, driven / root


@dataclass(frozen=True, eq=False)
class Innovations:
    """Arrays are node × transition, in single precision."""

    own: OwnTerms
    innovation: Floats  # of variance 1
    state: Floats  # of variance 1, beyond the runs' levels and the drives
    free_state: Floats  # without those
    push: Floats  # the innovation as targets feel it: with the drives, less in a short step, and 0 at a gap
    noise: Floats  # per node: the innovation's size, in the node's standard deviations
    state_scale: Floats  # and that of the state
    reach: Floats  # per node: innovation per unit of state in its mean over a step
    count: Floats  # each node's effective number of transitions
    pulsed_runs: Indices  # node × pulse: the runs in which it may have been perturbed; −1 is all of them

    @classmethod
    def of(cls, readings: Readings, inputs: Flags, may_bend: bool) -> "Innovations":
        baseline = Baseline.of(readings)
        tracks = _tracks(readings, baseline, np.arange(len(readings.values)))
        state, spread, weight = (tracks[k].copy() for k in (kalman.STATE, kalman.SPREAD, kalman.SEEN))
        del tracks
        own = OwnTerms(readings, baseline, weight, np.zeros_like(weight))
        residual, _ = own.residuals()
        if may_bend:
            state = as_felt(state, standardised(residual, weight), readings.zero)
        free_state = _less_levels(state, readings, baseline.level_variance)
        own = replace(own, before=readings.earlier(standardised(residual, weight)))
        own = replace(own, drives=Drives.find(free_state, residual * ~inputs[:, None], weight))
        residual, driven = own.residuals()
        if np.isfinite(nu := precision.tail_weight(standardised(residual, weight), weight)):
            for _ in range(3):
                own = replace(own, weight=precision.robust_weights(residual, own.weight, weight, nu))
                residual, driven = own.residuals()
        weight = own.weight
        innovation, noise = standardised(residual, weight), np.sqrt(mean_product(residual, residual, weight))
        if own.drives:
            free_state = regress_out(free_state, own.drives.state_terms(), np.ones_like(weight))
        scale = np.maximum(free_state.std(axis=1, keepdims=True), LEAST_STATE_SHARE)
        repeats = precision.repeats(free_state, innovation, weight, readings)
        count = np.maximum((weight > 0).sum(axis=1) - own.size + 1, 0) / repeats
        count[(noise[:, 0] < NOISE_FREE) | inputs] = 0
        typical = np.median(spread, axis=1, keepdims=True)
        push = driven * (weight > 0) * spread / (typical * np.maximum(noise, 1e-4))
        own = replace(own, weight=(weight / repeats[:, None]).astype(np.float32))
        reach = _reach(baseline, typical[:, 0].astype(float)) * (noise / scale)[:, 0]
        return cls(
            own,
            innovation,
            state / scale,
            free_state / scale,
            push,
            noise[:, 0].astype(float),
            scale[:, 0].astype(float),
            np.maximum(reach, 1e-6),
            count,
            _pulsed_runs(innovation, readings, baseline.pulse_end),
        )

    @property
    def live(self) -> Flags:
        return self.own.readings.live

    def design(self, targets: Indices, sources: Indices) -> Floats:
        """Target × row × transition: the sources' states and pushes, the pulses and the innovation.

        The own terms are regressed out, and the innovation has variance 1.
        """
        own, runs = self.own, self.pulsed_runs[targets, :, None]
        pulses = ((runs == own.readings.run) | (runs < 0)) & (own.readings.ends <= own.baseline.pulse_end)
        push, weight = self.push[sources], own.weight[targets]
        # The Jacobian counts all of the target's steps. Were a push weaker over them, as gaps make it, then any
        # loop would gain more from that term than it loses in fit.
        strength = (push**2 @ weight[..., None]) / (weight.sum(axis=1)[:, None, None] + 1e-12)
        push /= np.sqrt(np.clip(strength, 1e-3, 1.0))
        rows = own.design(targets, [self.state[sources], push, pulses])
        rows[:, -1] /= np.maximum(self.noise[targets, None], 1e-4)
        terms = rows[:, : own.size]
        return rows[:, own.size :] - own.coefficients(terms @ rows.mT).astype(np.float32).mT @ terms


def batches(targets: Indices, values_each: int) -> Iterator[Indices]:
    size = max(VALUES_AT_ONCE // values_each, 1)
    return (targets[first : first + size] for first in range(0, len(targets), size))


def _tracks(readings: Readings, baseline: Baseline, nodes: Indices) -> Floats:
    return kalman.follow(readings.values[nodes], readings.step, baseline.kept[nodes], baseline.blur[nodes])


def _less_levels(state: Floats, readings: Readings, variance: float) -> Floats:
    state = state - state.mean(axis=1, keepdims=True)
    lengths = np.bincount(readings.run)
    levels = np.add.reduceat(state, readings.firsts, axis=1) * (variance / (1 + variance * lengths))
    return state - levels.astype(np.float32)[:, readings.run]


def _reach(baseline: Baseline, spread: Floats) -> Floats:
    """An error corrects the state at the end of the step by the Kalman gain, and at its start by the smoother's."""
    doubt = baseline.blur / spread**2
    correction = (1 - doubt) * (MID_STEP + (1 - MID_STEP) * baseline.kept * doubt)
    return correction * spread / (1 - MID_STEP * (1 - baseline.kept))


def _pulsed_runs(innovation: Floats, readings: Readings, end: float) -> Indices:
    if not end:
        return np.zeros((len(innovation), 0), np.intp)
    sums = np.add.reduceat(innovation * (readings.ends <= end), readings.firsts, axis=1)
    likeliest = np.argsort(-np.abs(sums), axis=1, kind="stable")[:, :MOST_PULSED_RUNS]
    return np.pad(likeliest, [(0, 0), (0, len(readings.firsts) > 1)], constant_values=-1)
