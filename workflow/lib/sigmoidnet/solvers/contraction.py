"""The contraction condition as a constraint, l_i ‖a_i‖₁ ≤ 4 d_i − ε, and S³'s steps 2 and 4 under it.

It splits by node, and it gives ρ(D⁻¹|L||A|) < 4 in any units.
"""

from collections.abc import Callable

import numpy as np

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.solvers.node_loss import priced_gains

LOG_PRICES, BISECTIONS = (-25.0, 35.0), 36  # any price that standardised data can need, to nine digits


class ContractionConstraint:
    def __init__(self, margin: float) -> None:
        self.margin = margin

    def holds(self, A: Floats, l: Floats, d: Floats) -> bool:
        return bool(self._met(np.abs(A).sum(axis=1), l * (1 - 1e-12), d).all())

    def repair(self, A: Floats, l: Floats, d: Floats, max_d: Floats) -> tuple[Floats, Floats]:
        return np.minimum(l, (4 * d - self.margin) / np.maximum(np.abs(A).sum(axis=1), 1e-300)), d

    def step_sizes(self, K: Floats) -> Floats:
        return K[:, None]

    def trim(self, A: Floats, l: Floats, d: Floats) -> Floats:
        return A

    def best_gains(self, A: Floats, summary: Floats, bounds: Floats) -> tuple[Floats, Floats]:
        """Step 2: the l and d of least loss."""
        norms = np.abs(A).sum(axis=1)

        def gains(price: Floats) -> tuple[Floats, Floats]:
            return priced_gains(summary, bounds, price * norms, -4 * price)[:2]

        return gains(_least_price(lambda price: self._met(norms, *gains(price)), len(A)))

    def proximal_point(self, xi: Floats, K: Floats, lam: Floats, l: Floats, d: Floats) -> Floats:
        """Step 4: the A that minimises Σ ½K(A − Ξ)² + Λ|A|. The constraint only raises each node's threshold."""

        def weights(price: Floats) -> Floats:
            return np.sign(xi) * np.maximum(np.abs(xi) - (lam + price[:, None]) / K, 0.0)

        return weights(
            _least_price(lambda price: self._met(np.abs(weights(price)).sum(axis=1), l, d), len(xi))
        )

    def _met(self, norms: Floats, l: Floats, d: Floats) -> Flags:
        return l * norms <= 4 * d - self.margin


def _least_price(is_enough: Callable[[Floats], Flags], n: int) -> Floats:
    """For each node, by bisection on a logarithmic scale."""
    low, high = (np.full(n, end) for end in LOG_PRICES)
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        enough = is_enough(np.exp(middle))
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return np.where(is_enough(np.zeros(n)), 0.0, np.exp(high))
