"""From the shortlists to a confidence and an effect for every listed pair."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.links import Links
from sigmoidnet.solvers.jit import kernel
from sigmoidnet.solvers.sigmoidnet.averaging import Posterior, average, mixing
from sigmoidnet.solvers.sigmoidnet.candidates import Shortlist
from sigmoidnet.solvers.sigmoidnet.disturbances import determined
from sigmoidnet.solvers.sigmoidnet.innovations import Innovations
from sigmoidnet.solvers.sigmoidnet.moves import Problem
from sigmoidnet.solvers.sigmoidnet.regression import slab_evidence

MOST_DOUBT = 0.35


@dataclass(frozen=True, eq=False)
class Evidence:
    """One entry for each allowed pair on the shortlists."""

    targets: Indices
    sources: Indices
    log_odds: Floats
    effect: Floats
    required: Flags
    trust: float
    doubt: float  # the share of each edge's confidence that went to its reverse
    determined: Flags  # per node: whether others leave it almost no noise


def weigh(data: Innovations, links: Links, listed: Shortlist, rng: np.random.Generator) -> Evidence:
    size = listed.n_candidates
    sources = np.ascontiguousarray(listed.sources[:, :size])
    allowed, required = (np.ascontiguousarray(mask[:, :size]) for mask in (listed.allowed, listed.required))
    live = data.live[sources] & (data.count > 0)[:, None]
    allowed = required | (allowed & live)
    n_targets = links.n_targets * data.live * np.mean(data.count > 0)
    problem = Problem(listed.gram, data.count, allowed, required, _mirror(sources, allowed))
    exact, copies = determined(listed.gram, allowed, data.count)
    typical = (data.count > 0) & ~(copies & (2 * copies.sum() < data.live.sum()))
    posterior = average(problem, sources, n_targets, data.reach, data.most_trust, typical, rng)
    # Fast links seen through smoothing filters: which node seems to move first depends on the filters.
    doubt = (
        float(np.interp(posterior.trust, [0.6, 0.8], [0.0, MOST_DOUBT])) if data.excess_memory < 0 else 0.0
    )
    present, absent = _shared_with_reverse(posterior, problem, sources, doubt)
    log_odds = np.log(present + 1e-300) - np.log(np.where(allowed, absent, 1.0) + 1e-300)
    rest_odds, rest_effect = _beyond_candidates(data, listed, posterior, np.median(log_odds, axis=1))
    return Evidence(
        np.nonzero(listed.allowed)[0],
        listed.sources[listed.allowed],
        np.hstack([log_odds, rest_odds])[listed.allowed],
        np.hstack([posterior.effect, rest_effect])[listed.allowed],
        listed.required[listed.allowed],
        posterior.trust,
        doubt,
        exact,
    )


def _mirror(sources: Indices, allowed: Flags) -> Indices:
    targets, positions = np.nonzero(allowed)
    lookup = sparse.csr_array((positions + 1, (targets, sources[allowed])), shape=(len(sources),) * 2)
    mirror = np.full(sources.shape, -1)
    if allowed.any():
        mirror[allowed] = lookup[sources[allowed], targets] - 1
    return mirror


def _shared_with_reverse(
    posterior: Posterior, problem: Problem, sources: Indices, doubt: float
) -> tuple[Floats, Floats]:
    reversible = (problem.mirror >= 0) & ~problem.required & ~problem.required[sources, problem.mirror]
    present, absent = (
        values + doubt * reversible * (values[sources, problem.mirror] - values)
        for values in (posterior.present, posterior.absent)
    )
    return present, absent


def _beyond_candidates(
    data: Innovations, listed: Shortlist, posterior: Posterior, ceiling: Floats
) -> tuple[Floats, Floats]:
    """Sources that the sampler never saw are judged one at a time, and rank below the typical candidate."""
    rest = np.s_[:, listed.n_candidates :]
    sources = listed.sources[rest]
    alpha, beta = mixing(posterior.trust, data.reach)
    effect = alpha[sources] * listed.lagged[rest] + beta[sources] * listed.instant[rest]
    log_odds = _single_evidence(effect, data.count, *posterior.slab) + np.log(posterior.source_odds)[sources]
    return -np.logaddexp(-log_odds, -np.minimum(ceiling, 0.0)[:, None]), effect


@kernel
def _single_evidence(effect: Floats, count: Floats, centre: float, spread: float) -> Floats:
    evidence = np.empty(effect.shape)
    for i in range(effect.shape[0]):
        for k in range(effect.shape[1]):
            evidence[i, k] = slab_evidence(effect[i, k] * count[i], count[i], centre, spread)
    return evidence
