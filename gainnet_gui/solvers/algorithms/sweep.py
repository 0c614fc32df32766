"""`tolerance` by one sweep along the path (ours).

An arc's lower end is the width of the best detour from the path before it to the path after it. One widest-path
search serves all arcs: each node of the path joins its sources in turn, and it runs only until nothing that waits
could widen the present arc's detour.
"""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel
from gainnet_gui.network.graph import Graph
from gainnet_gui.solvers import tape as t
from gainnet_gui.solvers.intervals import DETOUR, with_intervals
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.heap import NEW, offer, remove_top
from gainnet_gui.solvers.kernels.recording import put, say, stopping, wipe
from gainnet_gui.solvers.solution import Solution
from gainnet_gui.solvers.trace import Sentence

SCAN, REJOIN, FINISH = range(3)
SCRIPT = (
    Sentence(3, "Go on from {a:node}, which the path so far reaches with width {x}."),
    Sentence(3, "A detour of width {x} rejoins the path at {a:node} by {b:dart}; it serves every arc up to there."),
    DETOUR,
)


def run(job: Job) -> Solution:
    return with_intervals(job, _lower_ends)


def _lower_ends(job: Job, graph: Graph, slots: Array, width: float) -> Array:
    job.tell(SCRIPT)
    return _sweep(graph, job.closed, slots, width, job.tape)


@kernel
def _sweep(graph: Graph, closed: Array, slots: Array, width: float, tape: Array) -> Array:
    start, tail, head, dart, capacity, _ = graph
    count = len(closed)
    position = np.full(count, -1, np.int32)
    position[tail[slots[0]]] = 0
    for step, slot in enumerate(slots):
        position[head[slot]] = step + 1
    low, label = np.zeros(len(slots)), np.zeros(count)
    keys, nodes, place = np.empty(count), np.empty(count, np.int32), np.full(count, NEW, np.int32)
    size = 0
    recording, detailed = tape[t.LEVEL] >= t.PHASE, tape[t.LEVEL] >= t.DETAIL
    for step, banned in enumerate(slots):
        tape[t.PROGRESS] = step / len(slots)
        if recording:
            wipe(tape, t.ARC_MARK)
            put(tape, t.ARC_MARK, dart[banned] >> 1, t.REMOVED)
        size = offer(keys, nodes, place, size, tail[banned], width)
        while size and keys[0] > low[step]:
            if stopping(tape):
                return low
            i, reach = nodes[0], keys[0]
            size = remove_top(keys, nodes, place, size)
            if detailed:
                put(tape, t.LABEL, i, reach)
                put(tape, t.NODE_MARK, i, t.SETTLED)
                say(tape, SCAN, i, -1, reach, 0.0, 0.0)
            for slot in range(start[i], start[i + 1]):
                j, detour = head[slot], min(reach, capacity[slot])
                if position[j] < 0:
                    if detour > label[j] and not closed[j]:
                        label[j] = detour
                        size = offer(keys, nodes, place, size, j, detour)
                elif position[j] > step and slot != banned and detour > low[position[j] - 1]:
                    bypassed = position[j] - 1
                    while bypassed >= step and low[bypassed] < detour:
                        low[bypassed] = detour
                        bypassed -= 1
                    if detailed:
                        say(tape, REJOIN, j, dart[slot], detour, 0.0, 0.0)
        if recording:
            put(tape, t.LOW, dart[banned] >> 1, low[step])
            say(tape, FINISH, -1, dart[banned], low[step], 0.0, 0.0)
    return low
