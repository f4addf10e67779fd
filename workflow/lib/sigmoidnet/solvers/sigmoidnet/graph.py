"""The sampler's current network, and the feedback that runs through it within one interval."""

from typing import NamedTuple

import numpy as np

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.solvers.jit import bare_kernel

FAINTEST_FEEDBACK = 0.005
STRONGEST_FEEDBACK = 2.0  # innovations have variance 1, so more than this is a loop that diverges
MOST_RELAYS = 300  # nodes that pass an effect on, with repeats, beyond the target's children


class Graph(NamedTuple):
    """A parent is a position in its target's list of candidates, and sits in one of the target's slots.

    The list holds `size` sources, and then the pulses.
    """

    size: int
    sources: Indices  # target × candidate; for a pulse, the target itself
    slots: Indices  # target × slot; −1 is empty
    coefficients: Floats  # target × candidate, valid for parents: b·β
    n_children: Indices
    first_child: Indices  # each source's children are a linked list of flat slot numbers
    next_child: Indices
    # Scratch space for `trace_feedback`.
    effect: Floats
    pending: Floats
    queue: Indices

    @classmethod
    def empty(cls, sources: Indices, n_pulses: int, n_slots: int) -> "Graph":
        n, size = sources.shape
        sources = np.hstack([sources, np.repeat(np.arange(n)[:, None], n_pulses, axis=1)])
        return cls(
            size,
            sources,
            np.full((n, n_slots), -1),
            np.zeros(sources.shape),
            np.zeros(n, np.intp),
            np.full(n, -1),
            np.full(n * n_slots, -1),
            np.zeros(n),
            np.zeros(n),
            np.zeros(2 * n + MOST_RELAYS, np.intp),
        )


@bare_kernel
def set_parent(graph: Graph, target: int, slot: int, parent: int) -> None:
    """Put a candidate in a slot, or empty it with −1."""
    flat, old = target * graph.slots.shape[1] + slot, graph.slots[target, slot]
    if 0 <= old < graph.size:
        source = graph.sources[target, old]
        graph.n_children[source] -= 1
        if graph.first_child[source] == flat:
            graph.first_child[source] = graph.next_child[flat]
        else:
            before = graph.first_child[source]
            while graph.next_child[before] != flat:
                before = graph.next_child[before]
            graph.next_child[before] = graph.next_child[flat]
    graph.slots[target, slot] = parent
    if 0 <= parent < graph.size:
        source = graph.sources[target, parent]
        graph.n_children[source] += 1
        graph.next_child[flat], graph.first_child[source] = graph.first_child[source], flat


@bare_kernel
def slot_of(graph: Graph, target: int, parent: int) -> int:
    """The first slot that holds `parent`, or −1."""
    for slot in range(graph.slots.shape[1]):
        if graph.slots[target, slot] == parent:
            return slot
    return -1


@bare_kernel
def trace_feedback(graph: Graph, beta: Floats, target: int, feedback: Floats) -> None:
    """How far a unit innovation of the target moves each candidate's z, by relaying it until it fades."""
    queue, pending, effect, n_slots = graph.queue, graph.pending, graph.effect, graph.slots.shape[1]
    queue[0], pending[target] = target, 1.0
    done, found = 0, 1
    while done < found <= graph.n_children[target] + MOST_RELAYS:
        node = queue[done]
        amount, pending[node] = min(max(pending[node], -STRONGEST_FEEDBACK), STRONGEST_FEEDBACK), 0.0
        flat = graph.first_child[node] if abs(amount) > FAINTEST_FEEDBACK else -1
        while flat >= 0:
            child = flat // n_slots
            gain = amount * graph.coefficients[child, graph.slots[child, flat - child * n_slots]]
            if child != target and gain != 0:
                if pending[child] == 0:
                    queue[found] = child
                    found += 1
                pending[child] += gain
                effect[child] += gain
            flat = graph.next_child[flat]
        done += 1
    for k in range(len(feedback)):
        total = effect[graph.sources[target, k]]
        feedback[k] = beta[k] * min(max(total, -STRONGEST_FEEDBACK), STRONGEST_FEEDBACK)
    for position in range(found):
        effect[queue[position]] = pending[queue[position]] = 0.0
