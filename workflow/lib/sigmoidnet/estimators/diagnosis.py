"""What a fit of SigmoidNet found besides edges. The report shows it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import repeat
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import ndtri

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.estimators.doubts import Check
from sigmoidnet.solvers.sigmoidnet.evidence import Evidence
from sigmoidnet.solvers.sigmoidnet.innovations import Innovations, batches

CHANCE_SHIFTS = 0.5  # the most that chance alone is expected to add to the list


class Shift(NamedTuple):
    node: int
    run: int
    z: float


@dataclass(frozen=True)
class Diagnosis:
    checks: tuple[Check, ...]
    n_trajectories: int  # runs, once replicates are averaged
    n_drives: int = 0
    own_levels: bool = False  # whether each run has its own baseline
    perturbed_until: float = 0.0  # time since the start of a run; 0 if there was no perturbation
    shifts: tuple[Shift, ...] = ()  # the clearest first

    @classmethod
    def of(cls, checks: tuple[Check, ...], data: Innovations, evidence: Evidence, step: float) -> "Diagnosis":
        """`step` is the typical one of the series that `data` came from."""
        own = data.own
        return cls(
            checks,
            len(own.readings.firsts),
            own.drives.shares.shape[1] if own.drives else 0,
            own.baseline.level_variance > 0,
            own.baseline.pulse_end * step,
            _shifts(data, evidence) if own.baseline.pulse_end else (),
        )


def _shifts(data: Innovations, evidence: Evidence) -> tuple[Shift, ...]:
    """Regress each node on its likely sources and a pulse in each run, and drop pulses until all are clear."""
    readings = data.own.readings
    least, shifts = -ndtri(CHANCE_SHIFTS / 2 / (len(data.count) * max(len(readings.firsts), 10))), []
    for node, first, products in _regressions(data, evidence):
        pulses = np.flatnonzero(data.pulsed_runs[node] >= 0)
        while len(pulses):
            z = _z_scores(products, np.append(np.arange(first), first + pulses), data.count[node])[first:]
            if np.abs(z).min() >= least:
                runs, signed = data.pulsed_runs[node, pulses].tolist(), (z * readings.sign[node]).tolist()
                shifts += [
                    Shift(int(readings.order[node]), *found) for found in zip(runs, signed, strict=True)
                ]
                break
            pulses = np.delete(pulses, np.abs(z).argmin())
    return tuple(sorted(shifts, key=lambda shift: -abs(shift.z)))


def _regressions(data: Innovations, evidence: Evidence) -> Iterator[tuple[int, int, Floats]]:
    """Each node, the place of its first pulse, and the products of its design. Batches have equally many sources."""
    likely, n = evidence.log_odds > 0, len(data.count)
    cells = evidence.targets[likely], evidence.sources[likely]
    parents = sparse.csr_array((np.ones(likely.sum()), cells), shape=(n, n))
    sizes = np.diff(parents.indptr)
    for size in np.unique(sizes).tolist():
        values_each = (2 * size + data.pulsed_runs.shape[1] + data.own.size) * data.state.shape[1]
        for nodes in batches(np.flatnonzero((sizes == size) & (data.count > 0)), values_each):
            rows = data.design(nodes, parents[nodes].indices.reshape(len(nodes), size)).astype(float)
            yield from zip(nodes, repeat(2 * size), rows @ rows.mT)


def _z_scores(products: Floats, columns: Indices, count: float) -> Floats:
    """Of the last variable's coefficients on these, by the likelihood ratio, which allows for few points."""
    inverse = np.linalg.inv(products[np.ix_(columns, columns)] + 1e-3 * np.eye(len(columns)))
    slopes = inverse @ products[columns, -1]
    left = max(products[-1, -1] - slopes @ products[columns, -1], 1e-6)
    return np.sign(slopes) * np.sqrt(
        max(count - len(columns), 0) * np.log1p(slopes**2 / inverse.diagonal() / left)
    )
