"""Average over networks, while learning the prior: density, hubs, edge strength and trust."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv, gammaln

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.solvers.jit import kernel
from sigmoidnet.solvers.sigmoidnet import moves
from sigmoidnet.solvers.sigmoidnet.graph import Graph, set_parent
from sigmoidnet.solvers.sigmoidnet.moves import Prior, Problem
from sigmoidnet.solvers.sigmoidnet.regression import Slab, Workspace, slab_evidence

MOST_PARENTS = 12
ROUNDS, WARM_UP_ROUNDS = 40, 10  # the prior is redrawn after each round of sweeps
SURVEYED_TARGETS = 500
OUTLIER_ODDS = 1e-3

TRUSTS = np.linspace(0, 1, 13)
EVENNESSES = np.geomspace(0.1, 100, 13)
STRENGTHS = np.geomspace(1, 30, 16)  # in units of the weakest that the data could show
CENTRE_SHARES = np.array([0.0, 0.7, 0.85, 0.93])


@dataclass(frozen=True, eq=False)
class Posterior:
    """Arrays are target × candidate. `absent` is 1 − `present`, kept apart to order near-certain edges."""

    present: Floats
    absent: Floats
    effect: Floats  # given that the edge is present
    trust: float
    slab: Slab
    source_odds: Floats  # each source's prior odds of one more child


def mixing(trust: float | Floats, reach: Floats) -> tuple[Floats, Floats]:
    """α and β. Trust 0 reads a source at the start of the step, ½ as a diffusion would, and 1 by its innovation."""
    turn = np.pi / 2 * np.asarray(trust)[..., None]
    angle = np.arctan2(np.sin(turn) * reach, np.cos(turn))
    return np.cos(angle), np.sin(angle)


def average(
    problem: Problem,
    sources: Indices,
    n_targets: Floats,
    reach: Floats,
    most_trust: float,
    typical: Flags,
    rng: np.random.Generator,
) -> Posterior:
    """`n_targets` is the number of targets that each source is allowed. `typical` ones set trust and slab."""
    n, counts = len(sources), problem.n_steps[problem.n_steps > 0]
    count = float(np.median(counts)) if counts.size else 1.0
    n_slots = int(np.clip(count // 3, 1, MOST_PARENTS) + problem.required.sum(axis=1).max())
    graph, work = Graph.empty(sources, n_slots), Workspace.of_size(sources.shape[1], n_slots)
    for target, parent in np.argwhere(problem.required):
        set_parent(graph, target, int(np.argmin(graph.slots[target] >= 0)), parent)
    learner = _PriorLearner(n_targets, reach, most_trust, count, counts.size, graph.n_children.copy(), rng)
    sweeps = int(np.clip(500 // n, 2, 25))  # a small network can afford a long chain
    tally, trusts, slabs, odds = np.zeros((moves.TALLY_SIZE, *sources.shape)), [], [], np.zeros(n)
    for round_ in range(ROUNDS):
        if round_ == WARM_UP_ROUNDS:
            tally[:] = 0.0
        prior = learner.prior()
        for _ in range(sweeps):
            moves.sweep(problem, graph, prior, work, rng.random((2, n, n_slots)), tally)
        if round_ >= WARM_UP_ROUNDS:
            trusts.append(learner.trust)
            slabs.append(prior.slab)
            odds += (prior.evenness + graph.n_children) * prior.rate
        surveyed = rng.permutation(n)
        surveyed = surveyed[(typical & (graph.slots >= 0).any(axis=1))[surveyed]][:SURVEYED_TARGETS]
        learner.redraw(
            graph.n_children, *moves.survey(problem, graph, prior, work, surveyed, *learner.mixings)
        )
    present, absent, effect = tally
    visits = np.maximum(present + absent, 1.0)
    return Posterior(
        present / visits,
        absent / visits,
        effect / (present + 1e-200 * visits),
        float(np.mean(trusts)),
        Slab(*np.mean(slabs, axis=0)),
        odds / len(trusts),
    )


class _PriorLearner:
    """Each setting is redrawn from its conditional distribution on a grid."""

    def __init__(
        self,
        n_targets: Floats,
        reach: Floats,
        most_trust: float,
        count: float,
        n_live: int,
        n_required: Indices,
        rng: np.random.Generator,
    ) -> None:
        self.n_targets, self.reach, self.n_required, self.rng = n_targets, reach, n_required, rng
        self.trusts = most_trust * TRUSTS
        self.mixings = mixing(self.trusts, reach)
        # Edges too weak to show could be added without limit, and no error rate would mean anything.
        strengths, shares = (
            grid.ravel() for grid in np.meshgrid(STRENGTHS * 2 / np.sqrt(count), CENTRE_SHARES)
        )
        self.slabs = np.column_stack([strengths * shares, strengths * np.sqrt(1 - shares**2)])
        self.slab_prior = -(np.log(strengths / 0.3) ** 2) / 2
        self.trust, self.evenness = most_trust / 2, EVENNESSES[-1]
        self.slab = Slab(0.0, max(0.3, strengths[0]))
        self.usual_density = min(max(n_live, 1) / max(n_targets.sum(), 1), 0.5)  # one parent a node
        self.density = self.usual_density / 2

    def prior(self) -> Prior:
        rate = 1 / (self.evenness / self.density + self.n_targets)
        return Prior(*mixing(self.trust, self.reach), self.slab, self.evenness, rate)

    def redraw(self, n_children: Indices, trust_fits: Floats, edges: Floats) -> None:
        self.trust = self.trusts[self._draw(_pooled(trust_fits) - ((TRUSTS - 0.5) / 0.25) ** 2 / 2)]
        self.slab = Slab(*self.slabs[self._draw(_pooled(_slab_fits(edges, self.slabs)) + self.slab_prior)])
        children = n_children - self.n_required
        n_edges = children.sum()
        free_pairs = max(self.n_targets.sum() - n_edges, 1.0)
        # By inversion, so that every round takes as many random numbers.
        self.density = gammaincinv(1 + n_edges, self.rng.random()) / (1 / self.usual_density + free_pairs)
        shape, expected = EVENNESSES[:, None], self.density * self.n_targets + 1e-12
        negative_binomial = gammaln(shape + children) - gammaln(shape) + shape * np.log(shape)
        negative_binomial -= (shape + children) * np.log(shape + expected)
        # The prior leans a little towards no hubs.
        self.evenness = EVENNESSES[self._draw(negative_binomial.sum(axis=1) + np.log(EVENNESSES) / 4)]

    def _draw(self, log_weights: Floats) -> int:
        return int(np.argmax(log_weights + self.rng.gumbel(size=len(log_weights))))


def _pooled(fits: Floats) -> Floats:
    """Sum log-likelihoods over rows, each of which may be an outlier and so has a bounded say."""
    return np.logaddexp(fits - fits.max(axis=1, keepdims=True), np.log(OUTLIER_ODDS)).sum(axis=0)


@kernel
def _slab_fits(edges: Floats, slabs: Floats) -> Floats:
    fits = np.empty((len(edges), len(slabs)))
    for option in range(len(slabs)):
        for edge in range(len(edges)):
            fits[edge, option] = slab_evidence(
                edges[edge, 0], edges[edge, 1], slabs[option, 0], slabs[option, 1]
            )
    return fits
