"""A bound on what paths bring where cycles generate little, as in a table of exchange rates.

Measure each node's amounts in a unit of its own, and call the best gain into a node, if above 1, its prize. With each
gain divided by its head's prize none is above 1, so label setting is exact; and a path collects no prize twice. That
holds for any units. The tightest are the duals of an assignment in which each node picks a successor or itself.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel
from gainnet_gui.network.graph import Graph
from gainnet_gui.solvers.kernels.heap import DONE, NEW, offer, remove_top
from gainnet_gui.solvers.kernels.labels import UNREACHED, any_int
from gainnet_gui.solvers.kernels.setting import set_labels

LARGEST_FACTOR = 1e50  # products of a few units, gains and capacities within this of 1 still fit a double


class Rescaling(NamedTuple):
    """A path pays for its use of resources in gain, and gets the price of the limits back."""

    price: Array  # resource: in logarithms of gain
    gain: Array  # slot: less the price of its use
    weight: Array  # slot: its worth in the assignment
    most: Array  # slot: no path through it delivers more


class Assignments(NamedTuple):
    """A row for each depth of a search, so that a branch only repairs its parent's; a column for each node."""

    leaving: Array  # the dual of picking a successor
    entering: Array  # the dual of being picked
    picker: Array  # the node that picked this one, or -1
    slot: Array  # by which slot; -1 for itself


def new_assignments(depths: int, count: int) -> Assignments:
    shape = (depths, count)
    return Assignments(np.empty(shape), np.empty(shape), np.empty(shape, np.int32), np.empty(shape, np.int32))


@kernel
def rescaled_labels(
    graph: Graph,
    blocked: Array,
    source: int,
    target: int,
    rescaling: Rescaling,
    assignments: Assignments,
    depth: int,
    to_beat: float,
    tape: Array,
    silent: int,
) -> tuple[Array, Array, Array]:
    """Per node: the most that a path brings, a good path's slot, and the highest rate on to `target`.

    Slots that cannot deliver more than `to_beat` are left out. The result means nothing once the run is stopped.
    """
    start, tail, head, dart, capacity, _ = graph
    count, gain = len(blocked), rescaling.gain
    label, pred, unit = np.full(count, UNREACHED), np.full(count, -1, np.int32), np.ones(count)
    usable = np.zeros(len(head), np.bool_)
    for node in range(count):
        if not blocked[node] and node != target:
            for slot in range(start[node], start[node + 1]):
                usable[slot] = rescaling.most[slot] > to_beat and not blocked[head[slot]] and head[slot] != source
    if not _assign(graph, usable, rescaling.weight, blocked, source, target, assignments, depth):
        return label, pred, unit
    for node in range(count):
        if not blocked[node] and node != target and node != source:
            unit[node] = min(max(np.exp(-assignments.leaving[depth, node]), 1 / LARGEST_FACTOR), LARGEST_FACTOR)
    prized_unit = unit.copy()
    prized_unit[target] = 1 / LARGEST_FACTOR
    for slot in range(len(head)):
        if usable[slot] and tail[slot] != source:
            prized_unit[head[slot]] = max(prized_unit[head[slot]], gain[slot] * unit[tail[slot]])
    unit[target], prizes = prized_unit[target], 1.0
    for node in range(count):
        prizes *= prized_unit[node] / unit[node]
    scaled_capacity, scaled_gain = np.zeros(len(head)), np.zeros(len(head))
    for slot in range(len(head)):
        if usable[slot]:
            scaled_capacity[slot] = capacity[slot] / unit[tail[slot]]
            scaled_gain[slot] = gain[slot] * unit[tail[slot]] / prized_unit[head[slot]]
    label[source] = np.inf
    scaled = Graph(start, tail, head, dart, scaled_capacity, scaled_gain)
    set_labels(scaled, blocked, label, pred, any_int(-1), tape, silent)
    onward = np.full(count, np.inf)
    for node in range(count):
        if label[node] != UNREACHED:
            label[node] = label[node] * unit[node] * prizes if prizes < LARGEST_FACTOR else np.inf
        if prizes < LARGEST_FACTOR:
            onward[node] = prizes * unit[target] / unit[node]
    return label, pred, onward


@kernel
def _assign(
    graph: Graph,
    usable: Array,
    weight: Array,
    blocked: Array,
    source: int,
    target: int,
    assignments: Assignments,
    depth: int,
) -> bool:
    """Fill row `depth` with the heaviest assignment, by the Hungarian method. False if no path leads to `target`."""
    leaving, entering = assignments.leaving[depth], assignments.entering[depth]
    picker, picked_by = assignments.picker[depth], assignments.slot[depth]
    count = len(blocked)
    pick = np.full(count, -1, np.int32)
    for node in range(count):
        leaving[node], entering[node], picker[node], picked_by[node] = 0.0, 0.0, -1, -1
        if depth and not blocked[node]:
            leaving[node], entering[node] = assignments.leaving[depth - 1, node], assignments.entering[depth - 1, node]
            before, slot = assignments.picker[depth - 1, node], assignments.slot[depth - 1, node]
            if before >= 0 and (usable[slot] if slot >= 0 else node != target):
                picker[node], picked_by[node], pick[before] = before, slot, node
    keys, nodes, place = np.empty(count), np.empty(count, np.int32), np.empty(count, np.int32)
    distance, via = np.empty(count), np.empty(count, np.int32)
    for first in range(count):
        if blocked[first] or first == target or pick[first] >= 0:
            continue
        for node in range(count):
            distance[node], place[node] = np.inf, NEW
        size, i, nearest, reached = 0, first, -1, 0.0
        while i >= 0:
            # The slot before a node's first stands for picking itself, which the source may not.
            for slot in range(graph.start[i] - (i != source), graph.start[i + 1]):
                itself = slot < graph.start[i]
                if itself or usable[slot]:
                    j = i if itself else int(graph.head[slot])
                    total = reached + leaving[i] + entering[j] - (0.0 if itself else weight[slot])
                    if total < distance[j] and place[j] != DONE:
                        distance[j], via[j] = total, -1 if itself else slot
                        size = offer(keys, nodes, place, size, j, -total)
            if not size:
                return False
            nearest = nodes[0]
            size = remove_top(keys, nodes, place, size)
            i, reached = picker[nearest], distance[nearest]
        leaving[first] -= reached
        for node in range(count):
            if place[node] == DONE and picker[node] >= 0:
                entering[node] += reached - distance[node]
                leaving[picker[node]] -= reached - distance[node]
        while nearest >= 0:
            i = graph.tail[via[nearest]] if via[nearest] >= 0 else nearest
            picker[nearest], picked_by[nearest] = i, via[nearest]
            pick[i], nearest = nearest, pick[i]
    return True
