"""From the shortlists to a confidence and an effect for every listed pair."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.special import expit

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.links import Links
from sigmoidnet.solvers.sigmoidnet.averaging import ROUNDS, WARM_UP_ROUNDS, Chain, Posterior, mixing
from sigmoidnet.solvers.sigmoidnet.candidates import Shortlist, count_candidates
from sigmoidnet.solvers.sigmoidnet.innovations import Innovations, batches
from sigmoidnet.solvers.sigmoidnet.misfit import Misfit, determined
from sigmoidnet.solvers.sigmoidnet.moves import Problem
from sigmoidnet.solvers.sigmoidnet.regression import single_evidence

# A tie is a link too fast to show its direction, or a shared shock. Weak ones are mostly what a drive left behind.
TIE_AS_LINK, TELLING_TIE = 0.9, 0.15
LEAST_POWER = 0.5  # a flatter likelihood would spoil the ranking, so the rest is taken from the log odds
TEMPERINGS, FAINT_MISFIT = 3, 1.05


@dataclass(frozen=True, eq=False)
class Evidence:
    """One entry for each allowed pair on the shortlists."""

    targets: Indices
    sources: Indices
    log_odds: Floats
    effect: Floats  # in the nodes' standard deviations
    required: Flags
    trust: float
    misfit: Misfit
    n_ties: float
    determined: Flags  # per node: whether others leave it almost no noise


def weigh(data: Innovations, links: Links, listed: Shortlist, rng: np.random.Generator) -> Evidence:
    size = count_candidates(data, links)
    sources = np.ascontiguousarray(listed.sources[:, :size])
    problem = _problem(data, links, listed, sources)
    exact, copies = determined(problem.gram, problem.allowed[:, :size], data.count)
    typical = (data.count > 0) & ~(copies & (2 * copies.sum() < data.live.sum()))
    n_targets = links.n_targets * data.live * (data.count > 0).sum() / max((~links.inputs).sum(), 1)
    chain, power = Chain(problem, sources, n_targets, data.reach, typical, rng), 1.0
    chain.run(WARM_UP_ROUNDS // 2)
    # False edges hide the misfit that made them, so it shows more each time that they are thinned.
    for _ in range(TEMPERINGS):
        misfit = Misfit.of(data, links, sources, chain.run(WARM_UP_ROUNDS // 2))
        wanted = max(1 / misfit.width, LEAST_POWER)
        if power / wanted < FAINT_MISFIT:
            break
        chain.temper(wanted / power)
        power = wanted
    posterior = chain.run(ROUNDS)
    del chain
    log_odds, effect, n_ties = _with_ties(posterior, problem, sources, links.inputs)
    rest_odds, rest_effect = _beyond_candidates(data, listed, posterior, power, np.median(log_odds, axis=1))
    log_odds, effect = np.hstack([log_odds, rest_odds]), np.hstack([effect, rest_effect])
    if (excess := misfit.width * power) > FAINT_MISFIT:
        usual = np.log(np.mean(posterior.source_odds) + 1e-300)
        log_odds = np.minimum(log_odds, usual + (log_odds - usual) / excess)
    effect *= data.noise[:, None] / data.state_scale[listed.sources]
    columns = (values[listed.allowed] for values in (listed.sources, log_odds, effect, listed.required))
    return Evidence(np.nonzero(listed.allowed)[0], *columns, posterior.trust, misfit, n_ties, exact)


def link_confidence(targets: Indices, sources: Indices, log_odds: Floats, n_nodes: int) -> Floats:
    """The two directions compete for one correlation, so their confidences add. A loop passes 1, and is cut."""
    confidence = expit(log_odds)
    lookup = sparse.csr_array((confidence, (targets, sources)), shape=(n_nodes, n_nodes))
    return np.minimum(confidence + lookup[sources, targets], 1.0)


def _problem(data: Innovations, links: Links, listed: Shortlist, sources: Indices) -> Problem:
    (n, size), n_pulses, judged = sources.shape, data.pulsed_runs.shape[1], (data.count > 0)[:, None]
    width = 2 * size + n_pulses
    gram = np.empty((n, width + 1, width + 1), np.float32)
    for targets in batches(np.arange(n), width * data.state.shape[1]):
        rows = data.design(targets, sources[targets])
        gram[targets] = rows @ rows.mT
    usable, required = listed.allowed[:, :size] & data.live[sources] & judged, listed.required[:, :size]
    allowed = np.hstack([usable | required, usable, np.repeat(judged, n_pulses, axis=1)])
    mirrors = [_mirror(sources, allowed[:, first : first + size], first) for first in (0, size)]
    given = links.prior_odds[np.repeat(np.arange(n), size), sources.ravel()].reshape(n, size)
    required = np.pad(required, [(0, 0), (0, width - size)])
    return Problem(
        gram, data.count.copy(), allowed, required, np.hstack([*mirrors, np.full((n, n_pulses), -1)]), given
    )


def _mirror(sources: Indices, allowed: Flags, first: int) -> Indices:
    targets, positions = np.nonzero(allowed)
    lookup = sparse.csr_array((first + positions + 1, (targets, sources[allowed])), shape=(len(sources),) * 2)
    mirror = np.full(sources.shape, -1)
    if allowed.any():
        mirror[allowed] = lookup[sources[allowed], targets] - 1
    return mirror


def _with_ties(
    posterior: Posterior, problem: Problem, sources: Indices, inputs: Flags
) -> tuple[Floats, Floats, float]:
    """The edges' log odds and effects, once each tie is shared between its two directions, and the number of ties."""
    size = sources.shape[1]
    edges, ties = np.s_[:, :size], np.s_[:, size : 2 * size]
    tied, strength, back = posterior.present[ties], posterior.effect[ties], problem.mirror[ties]
    tied = np.minimum(tied + (back >= 0) * posterior.present[sources, back], 1.0)
    reverse = (problem.mirror[edges] >= 0) * posterior.present[sources, problem.mirror[edges]]
    # An input is set from outside, so whatever moves with it follows it.
    share = np.where(inputs[sources], 1.0, TIE_AS_LINK / 2 * strength**2 / (strength**2 + TELLING_TIE**2))
    absent = np.where(problem.allowed[edges], posterior.absent[edges], 1.0)
    moved = share * np.minimum(tied, absent * (1 - reverse))
    present = posterior.present[edges]
    log_odds = np.log(present + moved + 1e-300) - np.log(absent - moved + 1e-300)
    return (
        log_odds,
        np.where(moved > present, strength, posterior.effect[edges]),
        float(posterior.present[ties].sum()),
    )


def _beyond_candidates(
    data: Innovations, listed: Shortlist, posterior: Posterior, power: float, ceiling: Floats
) -> tuple[Floats, Floats]:
    """Sources that the sampler never saw are judged one at a time, and rank below the typical candidate."""
    rest = np.s_[:, (posterior.present.shape[1] - data.pulsed_runs.shape[1]) // 2 :]
    sources = listed.sources[rest]
    alpha, beta = mixing(posterior.trust, data.reach)
    effect = alpha[sources] * listed.lagged[rest] + beta[sources] * listed.instant[rest]
    evidence = single_evidence(effect, power * data.count, *posterior.slab)
    log_odds = evidence + np.log(posterior.source_odds)[sources]
    return -np.logaddexp(-log_odds, -np.minimum(ceiling, 0.0)[:, None]), effect
