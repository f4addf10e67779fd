"""From the shortlists to a confidence and an effect for every listed pair."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.special import expit

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.links import Links
from sigmoidnet.runtime.threads import in_parallel
from sigmoidnet.solvers.sigmoidnet.averaging import ROUNDS, WARM_UP_ROUNDS, Chain, Posterior, mixing
from sigmoidnet.solvers.sigmoidnet.candidates import Shortlist, count_candidates
from sigmoidnet.solvers.sigmoidnet.innovations import VALUES_AT_ONCE, Innovations, batches
from sigmoidnet.solvers.sigmoidnet.misfit import Misfit, determined
from sigmoidnet.solvers.sigmoidnet.moves import Problem
from sigmoidnet.solvers.sigmoidnet.regression import single_evidence

BATCH_BYTES = 20 * VALUES_AT_ONCE  # a few copies, in single precision
FEW_TIES = 0.15  # a share of the links
# Both are below ½, so that a tie alone is never selected. The direction that the sampler found is right more often.
TIE_FORWARD, TIE_BACKWARD = 0.49, 0.35
LEAST_POWER = 0.5  # a flatter likelihood would spoil the ranking, so the rest is taken from the log odds


@dataclass(frozen=True, eq=False)
class Evidence:
    """One entry for each allowed pair on the shortlists."""

    targets: Indices
    sources: Indices
    log_odds: Floats
    link_odds: Floats  # the same before ties were shared out, which leaves a link as sure as it was
    effect: Floats  # in the nodes' standard deviations
    required: Flags
    trust: float
    misfit: Misfit
    tie_share: float
    determined: Flags  # per node: whether others leave it almost no noise
    pulses: Floats  # node × pulse: its probability, with the sign of its push


def weigh(data: Innovations, links: Links, listed: Shortlist, rng: np.random.Generator) -> Evidence:
    size = count_candidates(data, links)
    sources = np.ascontiguousarray(listed.sources[:, :size])
    problem = _problem(data, links, listed, sources)
    exact, copies = determined(problem.gram, problem.allowed[:, :size], data.count)
    typical = (data.count > 0) & ~(copies & (2 * copies.sum() < data.live.sum()))
    n_targets = links.n_targets * data.live * (data.count > 0).sum() / max((~links.inputs).sum(), 1)
    chain = Chain(problem, sources, n_targets, data.reach, typical, rng)
    chain.run(WARM_UP_ROUNDS)
    chain.start_trusting()
    chain.run(WARM_UP_ROUNDS)
    misfit = Misfit.of(data, links, sources, chain.run(WARM_UP_ROUNDS))
    chain.temper(power := max(1 / misfit.width, LEAST_POWER))
    posterior = chain.run(ROUNDS)
    if misfit.width > 1:  # False edges hid some of the misfit that made them.
        misfit = Misfit.of(data, links, sources, posterior)
    present, absent = posterior.present, np.where(problem.allowed, posterior.absent, 1.0)
    unshared = np.log(present + 1e-300) - np.log(absent + 1e-300)
    if posterior.tie_share > FEW_TIES and posterior.trust > 0:
        present, absent = _share_ties(chain, present, absent, posterior.tie_share)
    del chain, problem  # the products are most of the memory
    log_odds = (np.log(present + 1e-300) - np.log(absent + 1e-300))[:, :size]
    rest_odds, rest_effect = _beyond_candidates(data, listed, posterior, power, np.median(log_odds, axis=1))
    odds = np.array([np.hstack([own, rest_odds]) for own in (log_odds, unshared[:, :size])])
    effect = np.hstack([posterior.effect[:, :size], rest_effect])
    if (excess := misfit.width * power) > 1:
        usual = np.log(np.mean(posterior.source_odds) + 1e-300)
        odds = np.minimum(odds, usual + (odds - usual) / excess)
    effect *= data.noise[:, None] / data.state_scale[listed.sources]
    kept = listed.allowed
    return Evidence(
        np.nonzero(kept)[0],
        listed.sources[kept],
        odds[0][kept],
        odds[1][kept],
        effect[kept],
        listed.required[kept],
        posterior.trust,
        misfit,
        posterior.tie_share,
        exact,
        (posterior.present * np.sign(posterior.effect))[:, size:],
    )


def _share_ties(chain: Chain, present: Floats, absent: Floats, tie_share: float) -> tuple[Floats, Floats]:
    """An edge that the source's past does not confirm may be a tie, and gives part of its confidence to its reverse."""
    chain.distrust()
    chain.run(WARM_UP_ROUNDS)
    tied, mirror = tie_share * present * chain.run(ROUNDS // 2).absent, chain.problem.mirror
    back = np.where(mirror >= 0, tied[chain.graph.sources, mirror], 0.0)
    change = TIE_BACKWARD * back * absent - (1 - TIE_FORWARD) * tied
    return present + change, absent - change


def link_confidence(targets: Indices, sources: Indices, log_odds: Floats, n_nodes: int) -> Floats:
    """The two directions compete for one correlation, so their confidences add. A loop passes 1, and is cut."""
    confidence = expit(log_odds)
    lookup = sparse.csr_array((confidence, (targets, sources)), shape=(n_nodes, n_nodes))
    return np.minimum(confidence + lookup[sources, targets], 1.0)


def _problem(data: Innovations, links: Links, listed: Shortlist, sources: Indices) -> Problem:
    (n, size), n_pulses, judged = sources.shape, data.pulsed_runs.shape[1], (data.count > 0)[:, None]
    width = 2 * size + n_pulses
    gram = np.empty((n, width + 1, width + 1), np.float32)

    def fill(targets: Indices) -> None:
        rows = data.design(targets, sources[targets])
        gram[targets] = rows @ rows.mT

    in_parallel(fill, batches(np.arange(n), width * data.state.shape[1]), BATCH_BYTES)
    usable, required = listed.allowed[:, :size] & data.live[sources] & judged, listed.required[:, :size]
    allowed = np.hstack([usable | required, np.repeat(judged, n_pulses, axis=1)])
    given = links.prior_odds[np.repeat(np.arange(n), size), sources.ravel()].reshape(n, size)
    pulses = [(0, 0), (0, n_pulses)]
    mirror = np.pad(_mirror(sources, allowed[:, :size]), pulses, constant_values=-1)
    return Problem(gram, data.count.copy(), allowed, np.pad(required, pulses), mirror, given)


def _mirror(sources: Indices, allowed: Flags) -> Indices:
    targets, positions = np.nonzero(allowed)
    lookup = sparse.csr_array((positions + 1, (targets, sources[allowed])), shape=(len(sources),) * 2)
    mirror = np.full(sources.shape, -1)
    if allowed.any():
        mirror[allowed] = lookup[sources[allowed], targets] - 1
    return mirror


def _beyond_candidates(
    data: Innovations, listed: Shortlist, posterior: Posterior, power: float, ceiling: Floats
) -> tuple[Floats, Floats]:
    """Sources that the sampler never saw are judged one at a time, and rank below the typical candidate."""
    rest = np.s_[:, posterior.present.shape[1] - data.pulsed_runs.shape[1] :]
    sources = listed.sources[rest]
    alpha, beta = mixing(posterior.trust, data.reach)
    effect = alpha[sources] * listed.lagged[rest] + beta[sources] * listed.instant[rest]
    evidence = single_evidence(effect, power * data.count, *posterior.slab)
    log_odds = evidence + np.log(posterior.source_odds)[sources]
    return -np.logaddexp(-log_odds, -np.minimum(ceiling, 0.0)[:, None]), effect
