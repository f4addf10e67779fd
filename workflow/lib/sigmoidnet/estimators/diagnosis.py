"""What a fit of SigmoidNet found besides edges. The report shows it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sigmoidnet.estimators.doubts import Check
from sigmoidnet.solvers.sigmoidnet.evidence import Evidence
from sigmoidnet.solvers.sigmoidnet.innovations import Innovations

LIKELY_SHIFT = 0.9


class Shift(NamedTuple):
    node: int
    run: int
    push: float  # its probability, with its sign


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
    readings = data.own.readings
    nodes, pulses = np.nonzero((np.abs(evidence.pulses) >= LIKELY_SHIFT) & (data.pulsed_runs >= 0))
    signed = evidence.pulses[nodes, pulses] * readings.sign[nodes]
    shifts = map(
        Shift, readings.order[nodes].tolist(), data.pulsed_runs[nodes, pulses].tolist(), signed.tolist()
    )
    return tuple(sorted(shifts, key=lambda shift: -abs(shift.push)))
