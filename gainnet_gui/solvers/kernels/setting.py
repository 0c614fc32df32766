"""Label setting, where an arc turns `f` into `g·min(f, u)`. Exact while no gain is above 1; O(m log n)."""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, unsigned
from gainnet_gui.network.graph import Graph
from gainnet_gui.solvers.kernels.heap import DONE, NEW, offer, remove_top
from gainnet_gui.solvers.kernels.labels import ARRIVED, KEEP, RAISE, SCANNED, TAKE, UNREACHED
from gainnet_gui.solvers.recording.events import put, say, stopping
from gainnet_gui.solvers.recording.tape import (
    BOUND,
    DETAIL,
    LABEL,
    LEVEL,
    NODE_MARK,
    PHASE,
    PRED,
    PROGRESS,
    QUEUED,
    SCALAR,
    SETTLED,
    TICKET,
    VALUE,
)


@kernel
def set_labels(graph: Graph, closed: Array, label: Array, pred: Array, target: int, tape: Array, level: int) -> float:
    """Settle nodes from the labelled ones until `target` is. If stopped, return a bound on its label, else -1."""
    start, _, head, dart, capacity, gain = graph
    count = len(label)
    keys, nodes, place = np.empty(count), np.empty(count, np.int32), np.full(count, NEW, np.int32)
    size = settled = 0
    for node in range(count):
        if label[node] != UNREACHED:
            size = offer(keys, nodes, place, size, node, label[node])
    recording, detailed = tape[LEVEL] >= level, tape[LEVEL] >= max(level, DETAIL)
    while size:
        i, amount = nodes[0], keys[0]
        if stopping(tape):
            return amount
        size = remove_top(keys, nodes, place, size)
        settled += 1
        if level == PHASE:
            tape[PROGRESS] = settled / count
        if recording:
            put(tape, LABEL, i, amount)
            put(tape, PRED, i, dart[pred[i]] if pred[i] >= 0 else -1)
            put(tape, NODE_MARK, i, SETTLED)
            put(tape, TICKET, i, np.nan)
            if level == PHASE:
                put(tape, SCALAR, BOUND, amount)
                put(tape, SCALAR, VALUE, max(label[target], 0.0))
            if i == target and level == PHASE:
                say(tape, ARRIVED, i, -1, amount, 0.0, 0.0)
            elif detailed:
                say(tape, TAKE, i, -1, amount, 0.0, 0.0)
        if i == target:
            break
        rises = 0
        for slot in range(unsigned(start[i]), unsigned(start[i + 1])):
            j = unsigned(head[slot])
            arriving, old = gain[slot] * min(amount, capacity[slot]), label[j]
            if arriving > old:
                if closed[j] or place[j] == DONE or capacity[slot] == 0:
                    continue
                label[j], pred[j] = arriving, slot
                rises += 1
                if recording and level == PHASE and j == target:
                    put(tape, SCALAR, VALUE, arriving)
                size = offer(keys, nodes, place, size, j, arriving)
                if detailed:
                    put(tape, LABEL, j, arriving)
                    put(tape, PRED, j, dart[slot])
                    put(tape, NODE_MARK, j, QUEUED)
                    put(tape, TICKET, j, -arriving)
                    say(tape, RAISE, j, dart[slot], arriving, max(old, 0.0), 0.0)
            elif detailed and capacity[slot] > 0:
                say(tape, KEEP, j, dart[slot], arriving, old, 0.0)
        if recording and level == PHASE:
            say(tape, SCANNED, i, rises, amount, 0.0, 0.0)
    return -1.0
