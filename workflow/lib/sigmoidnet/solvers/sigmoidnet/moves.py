"""Gibbs moves over networks: redraw each parent slot, and redraw each edge's direction."""

from typing import Any, NamedTuple

import numpy as np

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.solvers.jit import bare_kernel, inlined, inner_kernel, kernel
from sigmoidnet.solvers.sigmoidnet.graph import Graph, set_parent, slot_of, trace_feedback
from sigmoidnet.solvers.sigmoidnet.regression import (
    Workspace,
    condition,
    log_bayes_factor,
    solve,
)

NONE: Any = np.intp(-1)  # with a literal, Numba would compile each kernel a second time
# Rows of a tally, each target × candidate.
PRESENT, ABSENT, EFFECT, TALLY_SIZE = range(4)
EDGE, PULSE = range(2)  # the kinds of candidate


class Problem(NamedTuple):
    """The data, as target × candidate arrays."""

    gram: Floats
    n_steps: Floats  # each target's effective number of transitions
    allowed: Flags
    required: Flags
    mirror: Indices  # where the reverse edge is among its own target's candidates, or −1
    given_odds: Floats  # the user's prior odds, or 0


class Prior(NamedTuple):
    """A source's odds of one more child are (evenness + its children)·rate."""

    alpha: Floats
    beta: Floats
    slabs: Floats  # kind × (centre, spread) of an effect, in units of its target's noise
    pulse_odds: float
    evenness: float
    rate: Floats


@inner_kernel
def _kind(graph: Graph, k: int) -> int:
    return EDGE if k < graph.size else PULSE


@inner_kernel
def _prior_odds(problem: Problem, graph: Graph, prior: Prior, target: int, k: int, held: int) -> float:
    if k >= graph.size:
        return prior.pulse_odds
    if problem.given_odds[target, k] > 0:
        return problem.given_odds[target, k]
    source = graph.sources[target, k]
    return (prior.evenness + graph.n_children[source] - (k == held)) * prior.rate[source]


@inner_kernel
def _load(graph: Graph, prior: Prior, target: int, work: Workspace) -> None:
    for k in range(len(work.alpha)):
        source = graph.sources[target, k]
        work.alpha[k], work.beta[k] = prior.alpha[source], prior.beta[source]
    for k in range(len(work.beta)):
        kind = _kind(graph, k)
        work.ridge[k] = 1 / (prior.slabs[kind, 0] ** 2 + prior.slabs[kind, 1] ** 2)
    trace_feedback(graph, work.beta, target, work.feedback)


@inner_kernel
def _refit(problem: Problem, graph: Graph, prior: Prior, target: int, work: Workspace) -> None:
    m, _ = condition(problem.gram[target], graph.slots[target], NONE, work)
    solve(m, work, graph.coefficients[target])


@inner_kernel
def _weigh_candidates(
    problem: Problem, graph: Graph, prior: Prior, target: int, skip: int, work: Workspace, odds: Floats
) -> tuple[int, float, float]:
    """Each candidate's odds given the other slots, over e^shift. Return the number of others, shift and sum."""
    m, residual = condition(problem.gram[target], graph.slots[target], skip, work)
    held = graph.slots[target, skip] if skip >= 0 else -1
    for k in range(len(odds)):
        odds[k] = 0.0 if problem.allowed[target, k] else -np.inf
    for row in range(m):
        odds[work.pivots[row]] = -np.inf
    shift = total = 0.0
    for k in range(len(odds)):
        if odds[k] == 0:
            odds[k] = log_bayes_factor(
                work.score[k],
                work.precision[k],
                residual,
                problem.n_steps[target],
                prior.slabs[_kind(graph, k)],
            )
            shift = max(shift, odds[k])
    for k in range(len(odds)):
        allowed = odds[k] > -np.inf
        odds[k] = (
            np.exp(odds[k] - shift) * _prior_odds(problem, graph, prior, target, k, held) if allowed else 0.0
        )
        total += odds[k]
    return m, shift, total


@inner_kernel
def _record(tally: Floats, target: int, k: int, odds: float, against: float, work: Workspace) -> None:
    """Tallying each edge's conditional probability, not the draw, ranks even edges that are never drawn."""
    present = odds / (odds + against)
    tally[PRESENT, target, k] += present
    tally[ABSENT, target, k] += against / (odds + against)
    tally[EFFECT, target, k] += (present + 1e-200) * work.score[k] / max(work.precision[k], 1e-9)


@inlined
def _redraw_parents(
    problem: Problem,
    graph: Graph,
    prior: Prior,
    target: int,
    work: Workspace,
    odds: Floats,
    dice: Floats,
    tally: Floats,
) -> None:
    slots = graph.slots[target]
    _load(graph, prior, target, work)
    m, shift, total = _weigh_candidates(problem, graph, prior, target, NONE, work, odds)
    against = np.exp(-min(shift, 600.0))
    for k in range(len(odds)):
        if problem.allowed[target, k] and (odds[k] > 0 or slot_of(graph, target, k) < 0):
            _record(tally, target, k, odds[k], against, work)
    current = True  # whether `odds` are those of an empty slot
    for slot in range(len(slots)):
        held = slots[slot]
        if held >= 0 or not current:
            m, shift, total = _weigh_candidates(problem, graph, prior, target, slot, work, odds)
            against = np.exp(-min(shift, 600.0))
        if held >= 0 and problem.required[target, held]:
            _record(tally, target, held, 1.0, 0.0, work)
            current = False
            continue
        if held >= 0:
            _record(tally, target, held, odds[held], against, work)
        # A set of m + 1 parents fills the slots in more ways than one of m, hence the weight of "none".
        drawn, left = NONE, dice[slot] * (total + (len(slots) - m) * against)
        if left < total:
            for k in range(len(odds)):
                left -= odds[k]
                if left < 0:
                    drawn = k
                    break
        if drawn != held:
            set_parent(graph, target, slot, drawn)
        current = drawn < 0
    if current:
        solve(m, work, graph.coefficients[target])
    else:
        _refit(problem, graph, prior, target, work)


@inner_kernel
def _log_odds(problem: Problem, graph: Graph, prior: Prior, target: int, k: int, work: Workspace) -> float:
    """Of an edge that is absent. The target's coefficients are refitted without it."""
    _load(graph, prior, target, work)
    m, residual = condition(problem.gram[target], graph.slots[target], NONE, work)
    evidence = log_bayes_factor(
        work.score[k], work.precision[k], residual, problem.n_steps[target], prior.slabs[_kind(graph, k)]
    )
    solve(m, work, graph.coefficients[target])
    return evidence + np.log(_prior_odds(problem, graph, prior, target, k, NONE))


@inlined
def _redraw_half_of_loop(
    problem: Problem, graph: Graph, prior: Prior, target: int, slot: int, work: Workspace, die: float
) -> None:
    """Judge an edge with its reverse refitted. Each of two that share one correlation would else seem needed."""
    k = graph.slots[target, slot]
    source = graph.sources[target, k]
    set_parent(graph, target, slot, NONE)
    _load(graph, prior, source, work)
    _refit(problem, graph, prior, source, work)
    if die * (1 + np.exp(min(-_log_odds(problem, graph, prior, target, k, work), 600.0))) < 1:
        set_parent(graph, target, slot, k)
        _refit(problem, graph, prior, target, work)
        _load(graph, prior, source, work)
        _refit(problem, graph, prior, source, work)


@inlined
def _redraw_direction(
    problem: Problem, graph: Graph, prior: Prior, target: int, slot: int, work: Workspace, die: float
) -> int:
    """Return the slot of the source that the edge moves to, or −1 if it stays."""
    k = graph.slots[target, slot]
    source, back = graph.sources[target, k], problem.mirror[target, k]
    if back < 0 or problem.required[target, k]:
        return -1
    if slot_of(graph, source, back) >= 0:
        _redraw_half_of_loop(problem, graph, prior, target, slot, work, die)
        return -1
    free = slot_of(graph, source, NONE)
    if free < 0:
        return -1
    set_parent(graph, target, slot, NONE)
    backward = _log_odds(problem, graph, prior, source, back, work)
    forward = _log_odds(problem, graph, prior, target, k, work)
    if die * (1 + np.exp(min(forward - backward, 600.0))) >= 1:
        set_parent(graph, target, slot, k)
        _refit(problem, graph, prior, target, work)
        return -1
    set_parent(graph, source, free, back)
    _load(graph, prior, source, work)
    _refit(problem, graph, prior, source, work)
    return free


def sweep(problem: Problem, graph: Graph, prior: Prior, work: Workspace, dice: Floats, tally: Floats) -> None:
    """One pass of both moves. `dice` is uniform, 2 × target × slot: a fixed use of it keeps runs comparable."""
    _sweep(
        problem, graph, prior, work, dice, tally, np.empty(len(work.beta)), np.zeros(graph.slots.shape, bool)
    )


@bare_kernel
def _sweep(
    problem: Problem,
    graph: Graph,
    prior: Prior,
    work: Workspace,
    dice: Floats,
    tally: Floats,
    odds: Floats,
    turned: Flags,
) -> None:
    for target in range(len(graph.slots)):
        _redraw_parents(problem, graph, prior, target, work, odds, dice[0, target], tally)
    for target in range(len(graph.slots)):
        for slot in range(graph.slots.shape[1]):
            k = graph.slots[target, slot]
            if k >= 0 and not turned[target, slot]:
                moved = _redraw_direction(problem, graph, prior, target, slot, work, dice[1, target, slot])
                if moved >= 0:
                    turned[graph.sources[target, k], moved] = True


@kernel
def survey(
    problem: Problem,
    graph: Graph,
    prior: Prior,
    work: Workspace,
    targets: Indices,
    alphas: Floats,
    betas: Floats,
) -> tuple[Floats, Floats]:
    """What these targets' edges say about the prior.

    Return each target's log-likelihood under each row of (alphas, betas), and each parent's score, information
    and kind.
    """
    fits = np.zeros((len(targets), len(alphas)))
    edges, found = np.empty((len(targets) * graph.slots.shape[1], 3)), 0
    unit_feedback = np.empty(len(work.alpha))
    for position in range(len(targets)):
        target = targets[position]
        gram, slots, count = problem.gram[target], graph.slots[target], problem.n_steps[target]
        _load(graph, prior, target, work)
        for slot in range(len(slots)):
            k = slots[slot]
            if k >= 0 and not problem.required[target, k]:
                _, residual = condition(gram, slots, slot, work)
                edges[found, 0] = work.score[k] * np.sqrt(count / residual)
                edges[found, 1] = max(work.precision[k] - work.ridge[k], 0.0)
                edges[found, 2] = _kind(graph, k)
                found += 1
        for k in range(len(unit_feedback)):
            unit_feedback[k] = work.feedback[k] / max(work.beta[k], 1e-12)
        for option in range(len(alphas)):
            for k in range(len(unit_feedback)):
                source = graph.sources[target, k]
                work.alpha[k], work.beta[k] = alphas[option, source], betas[option, source]
                work.feedback[k] = unit_feedback[k] * work.beta[k]
            m, residual = condition(gram, slots, NONE, work)
            fits[position, option] -= count / 2 * np.log(residual)
            for row in range(m):
                fits[position, option] -= np.log(work.factor[row, work.pivots[row]])
    return fits, edges[:found]
