"""Reachability and shortest paths over the arcs that are at least as wide as a threshold."""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel
from gainnet_gui.network.graph import Graph
from gainnet_gui.solvers.kernels.heap import NEW, offer, remove_top
from gainnet_gui.solvers.recording.events import stopping

ANY_WIDTH = float(np.finfo(float).smallest_subnormal)


def above(width: float) -> float:
    """The threshold that keeps only arcs wider than `width`; NaN, which no arc meets, above unlimited."""
    return float(np.nextafter(width, np.inf)) if width < np.inf else np.nan


@kernel
def reach(graph: Graph, closed: Array, origin: int, terminal: int, threshold: float) -> tuple[Array, Array]:
    """Breadth-first search in which nothing leaves `terminal`: whether each node is reached, and by which slot."""
    start, _, head, _, capacity, _ = graph
    reached, pred = np.zeros(len(closed), np.bool_), np.full(len(closed), -1, np.int32)
    queue = np.empty(len(closed), np.int32)
    queue[0], reached[origin] = origin, True
    first, last = 0, 1
    while first < last:
        i = queue[first]
        first += 1
        for slot in range(start[i], start[i] if i == terminal else start[i + 1]):
            j = head[slot]
            if capacity[slot] >= threshold and not reached[j] and not closed[j]:
                reached[j], pred[j], queue[last] = True, slot, j
                last += 1
    return reached, pred


@kernel
def shortest(
    graph: Graph, closed: Array, length: Array, threshold: float, origin: int, target: int, tape: Array
) -> tuple[Array, Array]:
    """Dijkstra's search, by a length per arc, until `target` (or, for -1, every node) is settled or the run stops."""
    start, _, head, dart, capacity, _ = graph
    count = len(closed)
    distance, pred = np.full(count, np.inf), np.full(count, -1, np.int32)
    keys, nodes, place = np.empty(count), np.empty(count, np.int32), np.full(count, NEW, np.int32)
    distance[origin] = 0.0
    size = offer(keys, nodes, place, 0, origin, 0.0)
    while size and nodes[0] != target and not stopping(tape):
        i = nodes[0]
        size = remove_top(keys, nodes, place, size)
        for slot in range(start[i], start[i + 1]):
            if capacity[slot] >= threshold:
                j, total = head[slot], distance[i] + length[dart[slot] >> 1]
                if total < distance[j] and not closed[j]:
                    distance[j], pred[j] = total, slot
                    size = offer(keys, nodes, place, size, j, -total)
    return distance, pred
