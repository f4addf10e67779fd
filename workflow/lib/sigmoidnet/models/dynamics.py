"""What the sigmoidal and the linear model share: dx = (input(x) − d∘x + c) dt + σ dW."""

import warnings
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from sigmoidnet.arrays import Floats, Node
from sigmoidnet.checks import check_integer, check_nodes, check_number
from sigmoidnet.io.atomic import write_whole
from sigmoidnet.models import integrate, model_file
from sigmoidnet.models.scale import from_state, to_state
from sigmoidnet.models.shapes import check_matrix, check_states, check_times, check_vector

Seed = int | np.random.Generator | None


class Forecast(NamedTuple):
    """The point forecast, and the bounds between which a given share of simulated paths lies."""

    mean: Floats
    lower: Floats
    upper: Floats


class Dynamics:
    """A node responds to its regulators linearly, unless a subclass says otherwise."""

    _kind: ClassVar[str]
    _vectors: ClassVar[tuple[str, ...]]
    shift: Floats | None = None

    def __init__(
        self,
        *,
        A: Any,
        d: ArrayLike,
        c: ArrayLike,
        sigma: ArrayLike = 0.0,
        nodes: Iterable[Node] | None = None,
        step: float | None = None,
    ) -> None:
        self.A = check_matrix(A)
        n = self.A.shape[0]
        if isinstance(nodes, str):
            raise ValueError(f"nodes must be a list of names, such as [{nodes!r}].")
        self.nodes = check_nodes(range(n) if nodes is None else nodes)
        if len(self.nodes) != n:
            raise ValueError(f"A is {n} × {n}, but nodes has {len(self.nodes)} names.")
        self.d = check_vector("d", d, self.nodes)
        self.c = check_vector("c", c, self.nodes)
        self.sigma = check_vector("sigma", sigma, self.nodes)
        if (self.sigma < 0).any():
            raise ValueError(f"sigma must not be negative, but holds {self.sigma.min():g}.")
        self.step = None if step is None else check_number("step", step, 0, strict=True)

    def __repr__(self) -> str:
        time = "continuous time" if self.step is None else f"steps of {self.step:g}"
        return f"{type(self).__name__}({len(self.nodes)} nodes, {self.A.nnz} edges, {time})"

    def drift(self, x: ArrayLike) -> Floats:
        """The noise-free rate of change at a state (n,), or at each of several (k, n).

        `x` is in the caller's units. For a node with a shift the rate is that of log(x + shift).
        """
        return self._drift(self._states("x", x))

    @overload
    def forecast(self, x0: ArrayLike, times: ArrayLike) -> Floats: ...

    @overload
    def forecast(
        self, x0: ArrayLike, times: ArrayLike, *, interval: float, n_paths: int = ..., seed: Seed = ...
    ) -> Forecast: ...

    def forecast(
        self,
        x0: ArrayLike,
        times: ArrayLike,
        *,
        interval: float | None = None,
        n_paths: int = 500,
        seed: Seed = None,
    ) -> Floats | Forecast:
        """Follow the noise-free flow from `x0`. A map is interpolated linearly between its steps.

        All values are in the caller's units. For a node with a shift the flow is about the median, so it is
        raised to the mean that the node's own noise gives. Such a node must start above −shift.

        Parameters
        ----------
        x0 : state of shape (n,), or k states (k, n). A pandas Series or DataFrame is matched by node name.
        times : times after `x0`; time 0 gives `x0`.
        interval : a share such as 0.9. If given, the result is (mean, lower, upper), with the bounds
            taken from `n_paths` paths simulated with `seed`.

        Returns
        -------
        Shape (len(times), n), or (k, len(times), n). A forecast that diverges holds inf or NaN, and warns.
        """
        states, clock = self._states("x0", x0), check_times(times)
        starts, shape = np.atleast_2d(states), (*states.shape[:-1], len(clock), len(self.nodes))
        mean = self._mean(self._advance(starts, clock, None), clock).reshape(shape)
        if interval is None:
            _warn_if_diverged("forecast", clock, mean)
            return mean
        tail = (1 - check_number("interval", interval, 0, 1, strict=True)) / 2
        count, rng = check_integer("n_paths", n_paths, 2), _generator(seed)
        bounds = np.empty((2, len(starts), *shape[-2:]))
        for k, start in enumerate(starts):
            paths = self._advance(np.tile(start, (count, 1)), clock, rng)
            with np.errstate(all="ignore"):
                bounds[:, k] = from_state(np.quantile(paths, [tail, 1 - tail], axis=0), self.shift)
        result = Forecast(mean, *bounds.reshape(2, *shape))
        _warn_if_diverged("forecast", clock, np.array(result))
        return result

    def simulate(
        self, x0: ArrayLike, times: ArrayLike, seed: Seed = None, n_paths: int | None = None
    ) -> Floats:
        """Draw noisy paths from the state `x0`, sampled at `times` after it, in the caller's units.

        Returns shape (len(times), n), or (n_paths, len(times), n) if `n_paths` is given.
        """
        start, clock = self._states("x0", x0), check_times(times)
        if start.ndim != 1:
            raise ValueError(f"x0 must be one state, of shape ({len(self.nodes)},), not {start.shape}.")
        count = 1 if n_paths is None else check_integer("n_paths", n_paths, 1)
        paths = from_state(self._advance(np.tile(start, (count, 1)), clock, _generator(seed)), self.shift)
        _warn_if_diverged("simulation", clock, paths)
        return paths[0] if n_paths is None else paths

    def equations(self) -> str:
        """The drift as text, one line a node, to three significant digits."""
        names = [f"x[{node}]" for node in self.nodes]
        if self.shift is not None:
            for i in np.flatnonzero(~np.isnan(self.shift)).tolist():
                names[i] = f"log({names[i]}{_signed(self.shift[i], '')})"
        lines = []
        for i, name in enumerate(names):
            row = slice(self.A.indptr[i], self.A.indptr[i + 1])
            weights = zip(self.A.data[row], self.A.indices[row], strict=True)
            terms = self._input_terms(i, [(a, names[j]) for a, j in weights])
            change = f"d{name}/dt" if self.step is None else f"Δ{name}/{self.step:g}"
            lines.append(f"{change} = {sum_as_text([*terms, (-self.d[i], name), (self.c[i], '')])}")
        return "\n".join(lines)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the model to exactly `path`, whole or not at all. ``Model.load`` reads it."""
        write_whole({Path(path): model_bytes(self)}, make_folders=False)

    def _states(self, name: str, x: ArrayLike) -> Floats:
        return to_state(check_states(name, x, self.nodes), self.shift, self.nodes)

    def _mean(self, flow: Floats, times: Floats) -> Floats:
        """A log-normal mean is exp(μ + variance/2). Noise passed on by regulators is not counted."""
        if self.shift is None:
            return flow
        with np.errstate(all="ignore"):
            if self.step is None:
                rate = 2 * self.d
                lost = -np.expm1(-rate * times[:, None])
            else:
                kept = (1 - self.d * self.step) ** 2
                rate, lost = (1 - kept) / self.step, 1 - kept ** (times[:, None] / self.step)
            variance = self.sigma**2 * np.where(rate == 0, times[:, None], lost / rate)
            return from_state(flow + np.where(np.isnan(self.shift), 0.0, variance / 2), self.shift)

    def _input(self, total: Floats) -> Floats:
        """Each node's response to the weighted sum of its regulators."""
        return total

    def _input_terms(self, i: int, regulators: list[tuple[float, str]]) -> list[tuple[float, str]]:
        return regulators

    def _sigmoid(self) -> tuple[Floats, Floats] | None:
        """(l, u), or None if the response is linear."""
        return None

    def _drift(self, x: Floats) -> Floats:
        return self._input((self.A @ x.T).T) - self.d * x + self.c

    def _advance(self, starts: Floats, times: Floats, rng: np.random.Generator | None) -> Floats:
        """States of shape (starts, times, nodes), with noise if there is a generator."""
        clock, order = np.unique(times, return_inverse=True)
        with np.errstate(all="ignore"):
            if self.step is not None:
                states = integrate.iterate_map(self._drift, starts, clock, self.step, self.sigma, rng)
            elif rng is None:
                states = integrate.follow_flow(self._drift, starts, clock)
            else:
                from sigmoidnet.models.simulator import sample_paths  # Numba takes long to import

                states = sample_paths(self, starts, clock, rng)
        return states if np.array_equal(clock, times) else states[:, order]


def model_bytes(model: Dynamics) -> bytes:
    """The model file's content, for writing it together with other files."""
    vectors = {name: getattr(model, name) for name in model._vectors}
    if model.shift is not None:
        vectors["shift"] = model.shift
    return model_file.encode(model._kind, A=model.A, nodes=model.nodes, step=model.step, **vectors)


def sum_as_text(terms: list[tuple[float, str]]) -> str:
    """Write (coefficient, factor) pairs as a sum, leaving out zeros."""
    text = "".join(_signed(a, factor) for a, factor in terms)
    return "-" + text[3:] if text.startswith(" -") else text[3:] or "0"


def _signed(a: float, factor: str) -> str:
    return f" {'-' if a < 0 else '+'} {abs(a):.3g} {factor}".rstrip() if a else ""


def _generator(seed: Seed) -> np.random.Generator:
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(check_integer("seed", seed, 0))


def _warn_if_diverged(what: str, times: Floats, states: Floats) -> None:
    finite = np.isfinite(states).all(axis=-1).reshape(-1, len(times)).all(axis=0)
    if not finite.all():
        warnings.warn(
            f"The {what} diverges: by time {times[~finite].min():g} it holds inf or NaN. "
            "The model is unstable, so forecast over a shorter time or fit a stable one.",
            RuntimeWarning,
            stacklevel=3,
        )
