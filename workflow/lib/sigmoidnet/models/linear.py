"""The linear model that the baselines fit, whose eigenvalues settle its stability."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from sigmoidnet.arrays import Floats
from sigmoidnet.models import spectra
from sigmoidnet.models.dynamics import Dynamics
from sigmoidnet.models.stability import MEANINGS, ROUNDING, map_radius


@dataclass(frozen=True, eq=False, repr=False)
class LinearStability:
    """Of dx = (J x + c) dt, or of its Euler map."""

    _jacobian: sparse.csr_array
    _c: Floats
    _step: float | None

    @cached_property
    def jacobian_spectrum(self) -> NDArray[np.complex128]:
        return spectra.eigenvalues(spectra.balanced(self._jacobian))

    @cached_property
    def equilibrium(self) -> Floats | None:
        state = spectra.solve(self._jacobian, -self._c)
        return state if np.isfinite(state).all() else None

    @cached_property
    def bounded_margin(self) -> float:
        """Minus the largest real part of an eigenvalue, or for a map (1 − spectral radius)/Δt."""
        if self._step is not None:
            return (1 - map_radius(spectra.balanced(self._jacobian), self._step)) / self._step
        margin = -float(self.jacobian_spectrum.real.max())
        return 0.0 if abs(margin) < ROUNDING * np.abs(self.jacobian_spectrum).max() else margin

    @property
    def bounded(self) -> bool:
        return self.bounded_margin > 0

    @property
    def verdict(self) -> str:
        """One of "globally stable", "diverges" and, on the boundary between them, "may diverge"."""
        return "globally stable" if self.bounded else "diverges" if self.bounded_margin < 0 else "may diverge"

    def __repr__(self) -> str:
        return f"LinearStability({self.verdict})"

    def __str__(self) -> str:
        meanings = MEANINGS | {
            "diverges": "Almost every path grows exponentially.",
            "may diverge": "No decay of the slowest mode could be shown, so paths may drift without bound.",
        }
        return f"{self.verdict.capitalize()} (margin {self.bounded_margin:.3g}). {meanings[self.verdict]}"


class LinearModel(Dynamics):
    """dx = (A x − d∘x + c) dt + σ dW, or its Euler map if `step` is given. The rest is as in ``Model``."""

    _kind = "linear"
    _vectors = ("d", "c", "sigma")

    def stability(self) -> LinearStability:
        """Whether paths converge or diverge. For a linear model the test is exact."""
        return LinearStability(
            sparse.csr_array(self.A - sparse.diags_array(self.d)), self.c.copy(), self.step
        )
