"""Label correcting with a first-in, first-out queue, for any gains; O(nm).

A label rises only by more than rounding, so a cycle of predecessors is a generating cycle. One is looked for
after every n rises, which costs O(1) a rise.
"""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, unsigned
from gainnet_gui.network.graph import Graph
from gainnet_gui.network.rounding import NEUTRAL
from gainnet_gui.solvers.kernels.labels import KEEP, RAISE, SCANNED, TAKE, UNREACHED, slots_to
from gainnet_gui.solvers.recording.events import put, say, stopping
from gainnet_gui.solvers.recording.tape import (
    DETAIL,
    LABEL,
    LEVEL,
    NODE_MARK,
    PHASE,
    PRED,
    QUEUED,
    SCALAR,
    SETTLED,
    TICKET,
    VALUE,
)

CONVERGED, STOPPED = -1, -2


@kernel
def correct_labels(
    graph: Graph, closed: Array, label: Array, pred: Array, terminal: int, saturate: bool, tape: Array, level: int
) -> int:
    """Raise labels until none rises; nothing leaves `terminal`. Return CONVERGED, STOPPED or a node of a cycle.

    With `saturate`, a generating cycle is filled to its capacity instead, so the labels bound every walk.
    """
    start, tail, head, dart, capacity, gain = graph
    count = len(label)
    queue, waiting = np.empty(count, np.int32), np.zeros(count, np.bool_)
    first = last = rises = 0  # tickets; the queue is a ring
    for node in range(count):
        if label[node] != UNREACHED:
            queue[last], waiting[node] = node, True
            last += 1
    recording, detailed = tape[LEVEL] >= level, tape[LEVEL] >= max(level, DETAIL)
    while first < last:
        if stopping(tape):
            return STOPPED
        i = queue[first % count]
        first += 1
        waiting[i] = False
        amount = label[i]
        if recording:
            put(tape, LABEL, i, amount)
            put(tape, PRED, i, dart[pred[i]] if pred[i] >= 0 else -1)
            put(tape, NODE_MARK, i, SETTLED)
            put(tape, TICKET, i, np.nan)
            if level == PHASE:
                put(tape, SCALAR, VALUE, max(label[terminal], 0.0))
            if detailed:
                say(tape, TAKE, i, -1, amount, 0.0, 0.0)
        earlier_rises = rises
        for slot in range(unsigned(start[i]), unsigned(start[i] if i == terminal else start[i + 1])):
            j = unsigned(head[slot])
            arriving, old = gain[slot] * min(amount, capacity[slot]), label[j]
            if arriving > old * (1 + NEUTRAL):
                if closed[j] or capacity[slot] == 0:
                    continue
                label[j], pred[j] = arriving, slot
                rises += 1
                if recording and level == PHASE and j == terminal:
                    put(tape, SCALAR, VALUE, arriving)
                if not waiting[j]:
                    queue[last % count], waiting[j] = j, True
                    last += 1
                    if detailed:
                        put(tape, NODE_MARK, j, QUEUED)
                        put(tape, TICKET, j, last)
                if detailed:
                    put(tape, LABEL, j, arriving)
                    put(tape, PRED, j, dart[slot])
                    say(tape, RAISE, j, dart[slot], arriving, max(old, 0.0), 0.0)
            elif detailed and capacity[slot] > 0:
                say(tape, KEEP, j, dart[slot], arriving, old, 0.0)
        if recording and level == PHASE:
            say(tape, SCANNED, i, rises - earlier_rises, amount, 0.0, 0.0)
        if rises >= count or first == last:
            rises = 0
            for node in pred_cycles(tail, pred):
                if not saturate:
                    return node
                for filled in head[_fill_cycle(graph, label, pred, node)]:
                    if not waiting[filled]:
                        queue[last % count], waiting[filled] = filled, True
                        last += 1
    return CONVERGED


@kernel
def pred_cycles(tail: Array, pred: Array) -> Array:
    """One node of each cycle of predecessors."""
    walk_of = np.full(len(pred), -1, np.int32)
    nodes, count = np.empty(len(pred), np.int32), 0
    for walk in range(len(pred)):
        node = walk
        while walk_of[node] < 0 and pred[node] >= 0:
            walk_of[node] = walk
            node = tail[pred[node]]
        if walk_of[node] == walk:
            nodes[count] = node
            count += 1
    return nodes[:count]


@kernel
def _fill_cycle(graph: Graph, label: Array, pred: Array, node: int) -> Array:
    """Give a generating cycle the labels that endless laps would, and cut it at the arc that is then full."""
    slots = slots_to(graph.tail, pred, node)
    amount, full = np.inf, slots[0]
    for lap in range(2):
        for slot in slots:
            if graph.capacity[slot] <= amount:
                amount, full = graph.capacity[slot], slot
            amount *= graph.gain[slot]
            if lap:
                label[graph.head[slot]] = max(label[graph.head[slot]], amount)
    pred[graph.head[full]] = -1
    return slots
