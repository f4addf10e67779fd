"""Average over networks, while learning the prior: densities, hubs, strengths and trust."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv, gammaln, softmax

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.runtime.threads import stop_if_cancelled
from sigmoidnet.solvers.sigmoidnet import moves
from sigmoidnet.solvers.sigmoidnet.graph import Graph, set_parent
from sigmoidnet.solvers.sigmoidnet.moves import EDGE, PULSE, Prior, Problem
from sigmoidnet.solvers.sigmoidnet.regression import Workspace, slab_fits

MOST_PARENTS = 12
WARM_UP_ROUNDS, ROUNDS = 4, 30  # the prior is redrawn after each round of sweeps
SURVEYED_TARGETS = 500
OUTLIER_ODDS = 1e-3

TRUSTS = np.linspace(0, 5 / 6, 11)
TIED_TRUST = 0.7  # beyond this, an edge cannot be told from a tie
# A tie is a link that shows inside the step alone: one too fast to have a direction, or a shared shock.
TIE_SHARES, TIE_PRIOR = np.array([0, 0.3, 0.7, 1]), np.array([0.8, 0.05, 0.03, 0.12])
LEAST_TRUST, CLEARLY_NONE = 0.25, 10.0  # the second is a log likelihood ratio
EVENNESSES = np.geomspace(0.1, 100, 13)
STRENGTHS = np.geomspace(1, 30, 16)  # in units of the weakest that the data could show
CENTRE_SHARES = np.array([0.0, 0.7, 0.85, 0.93])
USUAL_STRENGTHS = {EDGE: 0.3, PULSE: 2.0}


@dataclass(frozen=True, eq=False)
class Posterior:
    """Arrays are target × candidate. `absent` is 1 − `present`, kept apart to order near-certain edges."""

    present: Floats
    absent: Floats
    effect: Floats  # given that the parent is present
    trust: float
    tie_share: float  # of the targets with parents
    slab: Floats  # of the edges
    source_odds: Floats  # each source's prior odds of one more child


def mixing(trust: float | Floats, reach: Floats) -> tuple[Floats, Floats]:
    """α and β. Trust 0 reads a source at the start of the step, ½ as a diffusion would, and 1 by its innovation."""
    turn = np.pi / 2 * np.asarray(trust)[..., None]
    angle = np.arctan2(np.sin(turn) * reach, np.cos(turn))
    return np.cos(angle), np.sin(angle)


class Chain:
    """The network and its prior. Each setting of the prior is redrawn from its conditional distribution on a grid."""

    def __init__(
        self,
        problem: Problem,
        sources: Indices,
        n_targets: Floats,
        reach: Floats,
        typical: Flags,
        rng: np.random.Generator,
    ) -> None:
        """`n_targets` is the number of targets that each source is allowed. `typical` ones set trust and slabs."""
        self.problem, self.n_targets, self.reach, self.typical, self.rng = (
            problem,
            n_targets,
            reach,
            typical,
            rng,
        )
        size, n_candidates = sources.shape[1], problem.allowed.shape[1]
        n_pulses, n_live = n_candidates - size, np.count_nonzero(problem.n_steps)
        self.count = float(np.median(problem.n_steps[problem.n_steps > 0])) if n_live else 1.0
        n_slots = int(
            np.clip(self.count // 3, 1, MOST_PARENTS + n_pulses // 2) + problem.required.sum(axis=1).max()
        )
        self.graph, self.work = (
            Graph.empty(sources, n_pulses, n_slots),
            Workspace.of_size(size, n_candidates, n_slots),
        )
        for target, parent in np.argwhere(problem.required):
            set_parent(self.graph, target, int(np.argmin(self.graph.slots[target] >= 0)), parent)
        self.n_required = self.graph.n_children.copy()
        self.trusts, self.trust, self.evenness = np.zeros(1), 0.0, EVENNESSES[-1]
        self.slabs = np.array(
            [[0.0, max(usual, 2 / np.sqrt(self.count))] for usual in USUAL_STRENGTHS.values()]
        )
        self.usual_density = min(max(int(n_live), 1) / max(n_targets.sum(), 1), 0.5)  # one parent a node
        self.odds = np.array([self.usual_density / 2, 0.1])

    @property
    def prior(self) -> Prior:
        rate = 1 / (self.evenness / self.odds[EDGE] + self.n_targets)
        return Prior(*mixing(self.trust, self.reach), self.slabs, self.odds[PULSE], self.evenness, rate)

    def run(self, n_rounds: int) -> Posterior:
        problem, graph, rng, n = self.problem, self.graph, self.rng, len(self.reach)
        sweeps = int(np.clip(500 // n, 2, 25))  # a small network can afford a long chain
        tally, rounds = np.zeros((moves.TALLY_SIZE, *graph.sources.shape)), []
        for _ in range(n_rounds):
            stop_if_cancelled()
            prior = self.prior
            for _ in range(sweeps):
                moves.sweep(problem, graph, prior, self.work, rng.random((2, *graph.slots.shape)), tally)
            trust_fits, parents = self._survey(np.append(self.trusts, 1.0))
            tie_share = self._redraw_trust(trust_fits)
            odds = (self.evenness + graph.n_children) * prior.rate
            rounds.append((self.trust, tie_share, self.slabs[EDGE].copy(), odds))
            self._redraw_slabs(parents)
            self._redraw_densities()
        present, absent, effect = tally
        visits = np.maximum(present + absent, 1.0)
        means = (np.mean(draws, axis=0) for draws in zip(*rounds, strict=True))
        return Posterior(present / visits, absent / visits, effect / (present + 1e-200 * visits), *means)

    def temper(self, power: float) -> None:
        """Raise the likelihood to this power."""
        self.problem.gram[:] *= power
        self.problem.n_steps[:] *= power
        self.count *= power

    def start_trusting(self) -> None:
        """Let evidence inside the step count, unless the edges found without it clearly have none."""
        fits = _pooled(self._survey(TRUSTS)[0])
        if fits[0] - fits[TRUSTS >= LEAST_TRUST].max() < CLEARLY_NONE:
            self.trusts, self.trust = TRUSTS, 0.5

    def _survey(self, trusts: Floats) -> tuple[Floats, Floats]:
        graph, targets = self.graph, self.rng.permutation(len(self.reach))
        targets = targets[(self.typical & (graph.slots >= 0).any(axis=1))[targets]][:SURVEYED_TARGETS]
        return moves.survey(self.problem, graph, self.prior, self.work, targets, *mixing(trusts, self.reach))

    def distrust(self) -> None:
        """From now on, read every source at the start of the step."""
        self.trusts, self.trust = np.zeros(1), 0.0

    def _redraw_trust(self, fits: Floats) -> float:
        """From each target's fit at each trust, and last as a tie. Return the expected share of ties."""
        likelihood = np.exp(fits - fits.max(axis=1, keepdims=True))[..., None]
        mixed = likelihood[:, :-1] * (1 - TIE_SHARES) + likelihood[:, -1:] * TIE_SHARES
        usual = -(((self.trusts[:, None] - 0.5) / 0.25) ** 2) / 2 + np.log(TIE_PRIOR)
        weights = softmax(np.log(mixed + OUTLIER_ODDS).sum(axis=0) + usual)
        self.trust = self.trusts[self._draw(np.log(weights.sum(axis=1) + 1e-300))]
        return float((weights * np.maximum(TIE_SHARES, self.trusts[:, None] > TIED_TRUST)).sum())

    def _redraw_slabs(self, parents: Floats) -> None:
        # Parents too weak to show could be added without limit, and no error rate would mean anything.
        sizes, shares = (
            grid.ravel() for grid in np.meshgrid(STRENGTHS * 2 / np.sqrt(self.count), CENTRE_SHARES)
        )
        for kind, usual in USUAL_STRENGTHS.items():
            strengths = sizes * (3 if kind == PULSE else 1)
            slabs = np.column_stack([strengths * shares, strengths * np.sqrt(1 - shares**2)])
            fits = _pooled(slab_fits(parents[parents[:, 2] == kind], slabs))
            self.slabs[kind] = slabs[self._draw(fits - np.log(strengths / usual) ** 2 / 2)]

    def _redraw_densities(self) -> None:
        graph, children = self.graph, self.graph.n_children - self.n_required
        n_edges, n_pairs = children.sum(), self.n_targets.sum()
        n_pulses = np.count_nonzero(graph.slots >= graph.size)
        unpulsed = np.count_nonzero(self.problem.allowed[:, graph.size :]) - n_pulses
        rates = np.maximum([n_pairs - n_edges, unpulsed], 1.0) + np.array([1 / self.usual_density, 5])
        # By inversion, so that every round takes as many random numbers.
        self.odds[:] = gammaincinv([1 + n_edges, 1 + n_pulses], self.rng.random(2)) / rates + 1e-100
        shape, expected = EVENNESSES[:, None], self.odds[EDGE] * self.n_targets + 1e-12
        negative_binomial = gammaln(shape + children) - gammaln(shape) + shape * np.log(shape)
        negative_binomial -= (shape + children) * np.log(shape + expected)
        # The prior leans a little towards no hubs.
        self.evenness = EVENNESSES[self._draw(negative_binomial.sum(axis=1) + np.log(EVENNESSES) / 4)]

    def _draw(self, log_weights: Floats) -> int:
        return int(np.argmax(log_weights + self.rng.gumbel(size=len(log_weights))))


def _pooled(fits: Floats) -> Floats:
    """Sum log-likelihoods over rows, each of which may be an outlier and so has a bounded say."""
    return np.logaddexp(fits - fits.max(axis=1, keepdims=True), np.log(OUTLIER_ODDS)).sum(axis=0)
