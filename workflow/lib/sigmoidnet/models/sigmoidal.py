"""The sigmoidal network model."""

from collections.abc import Callable, Iterable
from os import PathLike
from typing import Any

from numpy.typing import ArrayLike
from scipy.special import expit

from sigmoidnet.arrays import Floats, Node
from sigmoidnet.models import model_file
from sigmoidnet.models.dynamics import Dynamics, sum_as_text
from sigmoidnet.models.linear import LinearModel
from sigmoidnet.models.shapes import check_shift, check_vector
from sigmoidnet.models.stability import Stability


class Model(Dynamics):
    """dx = (l∘π(A x + u) − d∘x + c) dt + σ dW, where π is the logistic function.

    Parameters
    ----------
    A : dense or sparse matrix (n, n). ``A[i, j]`` is the effect of node j on node i.
    u, l, d, c, sigma : one number a node, or one for all: offset, amplitude, decay, constant input and noise.
    nodes : the nodes' names. The default is 0, 1, 2, ….
    step : None for the differential equation, or Δt for the map x₊ = x + Δt·drift(x) + σ√Δt·ε.
    shift : puts nodes on a log scale: in the equation, log(x + shift) stands for x. One number a node, NaN for
        a node on its own scale, or one for all. The parameters above are then on that scale, but every method
        takes states, and gives states, in the caller's units.

    References
    ----------
    She, He and Wu, "Learning Topology and Dynamics of Large Recurrent Neural Networks", §II.

    Examples
    --------
    >>> from sigmoidnet import Model
    >>> model = Model(A=[[0, 0], [3, 0]], u=0, l=2, d=1, c=-1, sigma=0.5, nodes=["driver", "follower"])
    >>> model.simulate([0, 0], range(100), seed=0).shape
    (100, 2)
    """

    _kind = "sigmoidal"
    _vectors = ("u", "l", "d", "c", "sigma")

    def __init__(
        self,
        *,
        A: Any,
        u: ArrayLike,
        l: ArrayLike,
        d: ArrayLike,
        c: ArrayLike,
        sigma: ArrayLike = 0.0,
        nodes: Iterable[Node] | None = None,
        step: float | None = None,
        shift: ArrayLike | None = None,
    ) -> None:
        super().__init__(A=A, d=d, c=c, sigma=sigma, nodes=nodes, step=step)
        self.u = check_vector("u", u, self.nodes)
        self.l = check_vector("l", l, self.nodes)
        self.shift = check_shift(shift, self.nodes)

    @staticmethod
    def load(path: str | PathLike[str]) -> "Model | LinearModel":
        """Read a file written by ``save``. That of a QTIS or TSNI fit gives a linear model."""
        kinds: dict[str, Callable[..., Model | LinearModel]]
        kinds = {Model._kind: Model, LinearModel._kind: LinearModel}
        return model_file.read(path, kinds)

    def stability(self) -> Stability:
        """Which stability conditions hold, and by what margin. Print it to read what they guarantee."""
        shift = None if self.shift is None else self.shift.copy()
        return Stability(
            self.A.copy(), self.u.copy(), self.l.copy(), self.d.copy(), self.c.copy(), self.step, shift
        )

    def _input(self, total: Floats) -> Floats:
        return self.l * expit(total + self.u)

    def _input_terms(self, i: int, regulators: list[tuple[float, str]]) -> list[tuple[float, str]]:
        return [(self.l[i], f"sigmoid({sum_as_text([*regulators, (self.u[i], '')])})")]

    def _sigmoid(self) -> tuple[Floats, Floats]:
        return self.l, self.u
