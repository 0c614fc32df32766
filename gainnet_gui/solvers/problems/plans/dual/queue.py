"""Which overdrawn link to mend next: one with much to mend and few nodes below it, as a steepest edge would be."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import inlined, kernel, signed
from gainnet_gui.network.rounding import DUST
from gainnet_gui.solvers.problems.plans.forest import AHEAD, BEHIND, DEPTH, PARENT, Forest, cycle_top

_AFTER, _BEFORE, _RANK = range(3)
_RANKS = 256
_SMALL = 6.0  # in a large network, a cut of more than 2 to this power of nodes is dear and often undone, so it waits
_LARGE = 60_000  # nodes


class Queue(NamedTuple):
    rings: Array  # the nodes, then a head for each rank; a node of rank 0 is in no ring
    size: Array  # per node, of its subtree
    highest: Array  # one cell: no ring above it has a node
    typical: float  # an amount


@kernel
def queue_of(forest: Forest, typical: float) -> Queue:
    tree, root = forest.tree, len(forest.tree) - 1
    queue = Queue(np.zeros((root + _RANKS, 3), np.uint32), np.ones(root + 1, np.int32), np.zeros(1, np.int64), typical)
    for head in range(root, root + _RANKS):
        queue.rings[head, _AFTER] = queue.rings[head, _BEFORE] = head
    node = forest.previous[root]
    while node != root:
        if tree[node, DEPTH] > 1:
            queue.size[tree[node, PARENT]] += queue.size[node]
        node = forest.previous[node]
    for other in range(root):
        notice(queue, forest, other)
    return queue


@inlined
def _rough_log(number: float) -> float:
    return np.float64(number).view(np.int64) / 2.0**52 - 1023  # type: ignore[return-value]


@inlined
def _rank(queue: Queue, forest: Forest, node: int) -> int:
    overdraft = -min(forest.link[node, AHEAD], forest.link[node, BEHIND])
    if not overdraft > DUST * queue.typical:
        return 0
    size = _rough_log(queue.size[cycle_top(forest.tree, node) if forest.on_cycle[node] else node])
    delay = max(size - _SMALL, 0.0) * min(len(queue.size) / _LARGE, 2.0)
    # Coarse ranks keep the work in one place for longer.
    rank = _RANKS // 2 + _rough_log(overdraft / queue.typical) / 2 - size / 4 - delay
    return int(min(max(rank, 1.0), _RANKS - 1.0))


@inlined
def _place(queue: Queue, node: int, rank: int) -> None:
    rings = queue.rings
    if rings[node, _RANK]:
        after, before = rings[node, _AFTER], rings[node, _BEFORE]
        rings[before, _AFTER], rings[after, _BEFORE] = after, before
    rings[node, _RANK] = rank
    if rank:
        head = len(rings) - _RANKS + rank
        after = rings[head, _AFTER]
        rings[node, _AFTER], rings[node, _BEFORE], rings[after, _BEFORE], rings[head, _AFTER] = after, head, node, node


@inlined
def notice(queue: Queue, forest: Forest, node: int) -> None:
    """After a node's link has changed. A rank that has fallen is only corrected when its turn comes."""
    rank = _rank(queue, forest, node)
    if rank > queue.rings[node, _RANK]:
        _place(queue, node, rank)
        queue.highest[0] = max(queue.highest[0], rank)


@inlined
def take(queue: Queue, forest: Forest) -> int:
    """The next node, or -1."""
    while queue.highest[0]:
        head = len(queue.rings) - _RANKS + queue.highest[0]
        node = signed(queue.rings[head, _AFTER])
        if node == head:
            queue.highest[0] -= 1
            continue
        rank = _rank(queue, forest, node)
        due = rank >= queue.highest[0]
        _place(queue, node, 0 if due else rank)
        if due:
            return node
    return -1
