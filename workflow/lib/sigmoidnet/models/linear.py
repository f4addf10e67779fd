"""The linear model that the baselines fit."""

from scipy import sparse

from sigmoidnet.arrays import Floats
from sigmoidnet.models.dynamics import Dynamics
from sigmoidnet.models.linear_stability import LinearStability


class LinearModel(Dynamics):
    """dx = (A x − d∘x + c) dt + σ dW, or its Euler map if `step` is given. The rest is as in ``Model``."""

    _kind = "linear"
    _vectors = ("d", "c", "sigma")

    def stability(self) -> LinearStability:
        """Whether paths converge or diverge. For a linear model the test is exact."""
        return LinearStability(
            sparse.csr_array(self.A - sparse.diags_array(self.d)), self.c.copy(), self.step
        )

    def _input(self, total: Floats) -> Floats:
        return total

    def _input_terms(self, i: int, regulators: list[tuple[float, str]]) -> list[tuple[float, str]]:
        return regulators
