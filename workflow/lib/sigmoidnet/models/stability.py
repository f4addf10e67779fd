"""What can be proved about a sigmoidal model's noise-free behaviour. See docs/stability.md."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.special import expit

from sigmoidnet.arrays import Floats
from sigmoidnet.models import spectra
from sigmoidnet.models.scale import from_state

ROUNDING = 1e-13  # a relative margin this small certifies nothing

MEANINGS = {
    "globally stable": "There is one equilibrium, and every noise-free path converges to it exponentially.",
    "locally stable": "There is one equilibrium, and it attracts nearby paths. All paths stay bounded, "
    "but convergence from far away is not guaranteed.",
    "bounded only": "Paths stay bounded. They are not guaranteed to settle, nor all in the same place.",
    "may diverge": "Paths are not guaranteed to stay bounded: some node's decay is out of range.",
}


@dataclass(frozen=True, eq=False, repr=False)
class Stability:
    """Each condition holds if its margin is positive, and is computed when first asked for.

    A3a, A3b and contraction judge the drift. `bounded`, `verdict` and the text judge the model as it
    forecasts, which is as a map if it has a step. A shift changes no verdict: it only relabels the states.
    """

    _A: sparse.csr_array
    _u: Floats
    _l: Floats
    _d: Floats
    _c: Floats
    _step: float | None
    _shift: Floats | None = None

    @property
    def bounded_margin(self) -> float:
        """The least d, or for a map the least of d and 2/Δt − d."""
        return float(self._damping.min())

    @cached_property
    def a3a_margin(self) -> float:
        """Minus the largest real part of an eigenvalue of LA − 4D."""
        margin = -spectra.largest_real_part(spectra.balanced(4 * self._jacobian(0.25)))
        return 0.0 if abs(margin) < ROUNDING * np.abs(self._d).min() else margin

    @cached_property
    def a3b_margin(self) -> float:
        """1 − λmax(D^-½ sym(LA) D^-½)/4: the share of the decay to spare. It is −inf unless d > 0."""
        if self._d.min() <= 0:
            return -np.inf
        root = sparse.diags_array(self._d**-0.5)
        half = root @ _scale_rows(self._l / 2, self._A) @ root
        return _spare(spectra.largest_symmetric_eigenvalue(sparse.csr_array(half + half.T)) / 4)

    @cached_property
    def contraction_margin(self) -> float:
        """1 − ρ(D⁻¹|L||A|)/4. It is −inf unless d > 0."""
        return self._contraction_margin(self._d)

    @property
    def bounded(self) -> bool:
        return self.bounded_margin > 0

    @property
    def a3a(self) -> bool:
        return self.a3a_margin > 0

    @property
    def a3b(self) -> bool:
        return self.a3b_margin > 0

    @property
    def contracting(self) -> bool:
        return self.contraction_margin > 0

    @cached_property
    def equilibrium(self) -> Floats | None:
        """A state of zero drift in the caller's units, or None if none is found.

        Without A3b or contraction there may be others.
        """
        return None if self._rest is None else from_state(self._rest, self._shift)

    @cached_property
    def _rest(self) -> Floats | None:
        """The equilibrium on the model's scale."""
        if not self._d.all():
            return None
        # In terms of the drive z = A x + u the equation, z = W π(z) + b, is free of the nodes' units.
        W = sparse.csr_array(self._A @ sparse.diags_array(self._l / self._d))
        b = self._A @ (self._c / self._d) + self._u
        tolerance = 1e-12 * (1 + abs(W).sum(axis=1) + np.abs(b))
        z = W @ np.full(len(b), 0.5) + b
        for _ in range(100):
            share = expit(z)
            residual = W @ share + b - z
            if (np.abs(residual) <= tolerance).all():
                return np.asarray((self._l * share + self._c) / self._d)
            slope = sparse.eye_array(len(b)) - W @ sparse.diags_array(share * (1 - share))
            newton = spectra.solve(sparse.csr_array(slope), residual)
            for length in 0.5 ** np.arange(10):
                trial = z + length * newton
                if np.linalg.norm(W @ expit(trial) + b - trial) < np.linalg.norm(residual):
                    z = trial
                    break
            else:  # Newton has stalled, so let the system relax for a while
                for _ in range(200):
                    z = z + 0.1 * (W @ expit(z) + b - z)
        return None

    @cached_property
    def jacobian_spectrum(self) -> NDArray[np.complex128] | None:
        """Eigenvalues of the drift's Jacobian at `equilibrium`, largest real part first.

        A feedback component of over 1,000 nodes gives only its six rightmost.
        """
        return None if self._linearised is None else spectra.eigenvalues(self._linearised)

    @property
    def verdict(self) -> str:
        """One of "globally stable", "locally stable", "bounded only" and "may diverge"."""
        if not self.bounded:
            return "may diverge"
        if self._paths_contract:
            return "globally stable"
        unique = self.contracting or self.a3b
        return "locally stable" if unique and (self._step is None or self._map_radius < 1) else "bounded only"

    def __repr__(self) -> str:
        return f"Stability({self.verdict})"

    def __str__(self) -> str:
        conditions = [
            ("Bounded", self.bounded_margin, "no path escapes to infinity"),
            ("A3a", self.a3a_margin, "nothing by itself"),
            ("A3b", self.a3b_margin, "one equilibrium, locally attracting in continuous time"),
            (
                "Contraction",
                self.contraction_margin,
                "one equilibrium, globally attracting in continuous time",
            ),
        ]
        lines = [f"{self.verdict.capitalize()}. {MEANINGS[self.verdict]}"]
        for name, margin, promise in conditions:
            state = "holds" if margin > 0 else "is undecided" if np.isnan(margin) else "fails"
            lines.append(f"  {name} {state} (margin {margin:.3g}). Where it holds it guarantees: {promise}.")
        if self._step is not None:
            outcome = "holds" if self._paths_contract else "fails"
            lines.append(
                f"This model is a map with steps of {self._step:g}. Its own contraction test {outcome}."
            )
            if self.bounded and not self._paths_contract and np.isfinite(self._map_radius):
                lines.append(
                    f"Its Jacobian at the equilibrium found has spectral radius {self._map_radius:.4g}; "
                    "below 1, that point attracts nearby paths."
                )
        return "\n".join(lines)

    @property
    def _damping(self) -> Floats:
        """(1 − |1 − dΔt|)/Δt for a map: a step that overshoots damps less."""
        return self._d if self._step is None else np.minimum(self._d, 2 / self._step - self._d)

    @cached_property
    def _paths_contract(self) -> bool:
        if np.array_equal(self._damping, self._d):
            return self.contracting
        return self._contraction_margin(self._damping) > 0

    @cached_property
    def _linearised(self) -> sparse.csr_array | None:
        if self._rest is None:
            return None
        share = expit(self._A @ self._rest + self._u)
        return spectra.balanced(self._jacobian(share * (1 - share)))

    @cached_property
    def _map_radius(self) -> float:
        if self._linearised is None or self._step is None:
            return np.nan
        return map_radius(self._linearised, self._step)

    def _jacobian(self, slope: Floats | float) -> sparse.csr_array:
        return sparse.csr_array(_scale_rows(self._l * slope, self._A) - sparse.diags_array(self._d))

    def _contraction_margin(self, damping: Floats) -> float:
        if damping.min() <= 0:
            return -np.inf
        return _spare(spectra.perron_root(abs(_scale_rows(self._l / damping, self._A))) / 4)


def map_radius(jacobian: sparse.csr_array, step: float) -> float:
    """The spectral radius of I + Δt·J, exactly 1 if only rounding separates it from that."""
    one_step = sparse.csr_array(sparse.eye_array(jacobian.shape[0]) + step * jacobian)
    return 1 - _spare(float(np.abs(spectra.eigenvalues(one_step, "LM")).max()))


def _scale_rows(factors: Floats, matrix: sparse.csr_array) -> sparse.csr_array:
    return sparse.csr_array(sparse.diags_array(factors) @ matrix)


def _spare(load: float) -> float:
    return 0.0 if abs(1 - load) < ROUNDING else 1 - load
