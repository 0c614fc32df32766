"""Best-first search over partial paths, each a label with its amount and its use of every resource.

A label is dropped when it cannot reach the sink within a limit, or when one already expanded at its node is at
least as good in every way. Without generating cycles that also keeps paths from visiting a node twice.
"""

import heapq

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, leaf
from gainnet_gui.network.graph import Graph
from gainnet_gui.network.rounding import NEUTRAL
from gainnet_gui.solvers.kernels.branching import MARGIN, Budget
from gainnet_gui.solvers.recording.events import put, put_route, say, stopping
from gainnet_gui.solvers.recording.tape import (
    BEST,
    DETAIL,
    LEVEL,
    PHASE,
    ROUTE,
    SCALAR,
    VALUE,
)

EXPAND, DOMINATED, OVER_LIMIT, IMPROVE, KEPT, BEATEN, HOPELESS, EXTENDED, START = range(9)
NODE, PARENT, SLOT, EARLIER, AMOUNT, USED = range(6)  # a label's cells; USED is the first of several
MOST_CELLS = 250_000_000  # 2 GB


@kernel
def search_labels(
    graph: Graph,
    closed: Array,
    source: int,
    sink: int,
    threshold: float,
    budget: Budget,
    rate: Array,
    ceiling: Array,
    best: float,
    most_cells: int,
    tape: Array,
    level: int,
) -> tuple[Array, float]:
    """Return the slots of a path (or none) and, if stopped or out of room, a bound (else -1).

    With `rate` and `ceiling`, which bound what a node can pass on to the sink, the path delivers most and beats
    `best`. With those empty, it uses least of the budget's last resource.
    """
    start, _, head, dart, capacity, gain = graph
    use, limit, floor = budget
    kinds, by_amount = len(limit), len(rate) > 0
    labels = np.zeros((256, USED + kinds))
    labels[0, NODE], labels[0, PARENT], labels[0, AMOUNT] = source, -1, np.inf
    count, best_label = 1, 0
    newest = np.full(len(closed), -1, np.int64)  # per node, the head of its list of expanded labels
    waiting = [(-np.inf, 0.0, 0)]
    detailed = tape[LEVEL] >= max(level, DETAIL)
    while waiting:
        promise, _estimate, key = heapq.heappop(waiting)
        promise, at = -promise, -key  # of equals, the newest goes first
        i = int(labels[at, NODE])
        if promise <= best * MARGIN:
            break
        if i == sink:
            best_label = at
            break
        if stopping(tape) or count * (USED + kinds) > most_cells:
            return _slots(labels, best_label), promise
        dominated = _dominated(labels, newest[i], at)
        if detailed:
            put_route(tape, ROUTE, dart, _slots(labels, at))
            say(tape, DOMINATED if dominated else EXPAND if at else START, i, -1, 0.0, promise, 0.0)
        if dominated:
            continue
        labels[at, EARLIER], newest[i] = newest[i], at
        while count + start[i + 1] - start[i] >= len(labels):
            labels = np.concatenate((labels, np.empty_like(labels)))
        for slot in range(start[i], start[i + 1]):
            j = head[slot]
            if closed[j] or not capacity[slot] >= threshold or floor[0, j] == np.inf:
                continue
            broken, shown = -1, detailed and (at == 0 or j != labels[int(labels[at, PARENT]), NODE])
            for kind in range(kinds):
                labels[count, USED + kind] = labels[at, USED + kind] + use[kind, dart[slot] >> 1]
                if labels[count, USED + kind] + floor[kind, j] > limit[kind]:
                    broken = kind
                    break
            if broken >= 0:
                if shown:
                    total = labels[count, USED + broken] + floor[broken, j]
                    say(tape, OVER_LIMIT, broken, dart[slot], total, limit[broken], 0.0)
                continue
            amount = bound = np.inf
            if by_amount:
                amount = gain[slot] * min(labels[at, AMOUNT], capacity[slot])
                bound = min(ceiling[j], amount * rate[j])
            labels[count, NODE], labels[count, PARENT], labels[count, SLOT], labels[count, AMOUNT] = j, at, slot, amount
            if bound <= best * MARGIN or _dominated(labels, newest[j], count):
                if shown:
                    say(tape, HOPELESS if bound <= best * MARGIN else BEATEN, j, dart[slot], bound, 0.0, 0.0)
                continue
            if by_amount and j == sink:
                best, best_label = amount, count
                if tape[LEVEL] >= max(level, PHASE):
                    put_route(tape, BEST, dart, _slots(labels, count))
                    put(tape, SCALAR, VALUE, best)
                    say(tape, IMPROVE, -1, dart[slot], best, 0.0, 0.0)
            else:
                heapq.heappush(waiting, (-bound, labels[count, -1] + floor[-1, j], -count))
                if detailed:
                    say(tape, KEPT, j, dart[slot], 0.0, 0.0, 0.0)
            count += 1
        if detailed:
            say(tape, EXTENDED, i, -1, 0.0, promise, 0.0)
    return _slots(labels, best_label), -1.0


@leaf("b1(f8[:, ::1], i8, i8)")
def _dominated(labels: Array, other: int, label: int) -> bool:
    amount = labels[label, AMOUNT]
    lap = MARGIN + NEUTRAL * len(labels)  # the most that a cycle gains unnoticed, by rounding's worth at each arc
    while other >= 0:
        if labels[other, AMOUNT] * lap >= amount:
            for cell in range(USED, labels.shape[1]):
                if labels[other, cell] > labels[label, cell]:
                    break
            else:
                if labels[other, AMOUNT] * MARGIN >= amount:
                    return True
                ancestor = label
                while ancestor > other:
                    ancestor = int(labels[ancestor, PARENT])
                if ancestor == other:
                    return True
        other = int(labels[other, EARLIER])
    return False


@kernel
def _slots(labels: Array, label: int) -> Array:
    length, at = 0, label
    while at > 0:
        at = int(labels[at, PARENT])
        length += 1
    slots = np.empty(length, np.int32)
    for position in range(length - 1, -1, -1):
        slots[position] = labels[label, SLOT]
        label = int(labels[label, PARENT])
    return slots
