"""`tolerance` by one sweep along the path (ours).

An arc's lower end is the width of the best detour from the path before it to the path after it. One widest-path
search serves all arcs: each node of the path joins its sources in turn, and it runs only until nothing that waits
could widen the present arc's detour.
"""

import numpy as np

from gainnet_gui.devices.sharing import shared_out
from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel
from gainnet_gui.network.graph import Graph
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.heap import NEW, offer, remove_top
from gainnet_gui.solvers.kernels.labels import slots_to
from gainnet_gui.solvers.problems.tolerance.detours_story import DETOUR, NO_DETOUR, SWEEP
from gainnet_gui.solvers.problems.tolerance.intervals import with_intervals
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.events import put, put_route, say, stopping, wipe
from gainnet_gui.solvers.solution import Solution

SCAN, REJOIN, FINISH, UNAVOIDABLE = range(4)


def run(job: Job) -> Solution:
    return with_intervals(job, _lower_ends)


def _lower_ends(job: Job, graph: Graph, slots: Array, width: float) -> Array:
    job.tell(SWEEP)
    level = t.PHASE if job.device == "cpu" else t.NEVER  # threads cannot share one recording

    def sweep(first: int, end: int) -> Array:
        return _sweep(graph, job.closed, slots, first, end, width, job.tape, level)[first:end]

    low = np.concatenate(shared_out(sweep, len(slots), job.device))
    for dart, end in zip(graph.dart[slots], low, strict=True) if job.recording and level == t.NEVER else ():
        job.put(t.LOW, dart >> 1, end)
        job.say(DETOUR if end else NO_DETOUR, b=dart, x=end)
    return low


@kernel
def _sweep(
    graph: Graph, closed: Array, slots: Array, first: int, end: int, width: float, tape: Array, level: int
) -> Array:
    """The lower ends of the path's arcs from `first` to `end`."""
    start, tail, head, dart, capacity, _ = graph
    count = len(closed)
    position = np.full(count, -1, np.int32)
    position[tail[slots[0]]] = 0
    for step, slot in enumerate(slots):
        position[head[slot]] = step + 1
    low, label = np.zeros(len(slots)), np.zeros(count)
    keys, nodes, place = np.empty(count), np.empty(count, np.int32), np.full(count, NEW, np.int32)
    size, pred, rejoining = 0, np.full(count, -1, np.int32), np.full(len(slots), -1, np.int32)
    recording, detailed = tape[t.LEVEL] >= level, tape[t.LEVEL] >= max(level, t.DETAIL)
    shown = np.zeros(len(slots) * detailed), np.zeros(count * detailed)  # `low` and `label`, as far as recorded
    for slot in slots[:first]:
        size = offer(keys, nodes, place, size, tail[slot], width)
    for step in range(first, end):
        banned = slots[step]
        tape[t.PROGRESS] = (step - first) / (end - first)
        if recording:
            wipe(tape, t.ARC_MARK)
            wipe(tape, t.ROUTE)
            put(tape, t.ARC_MARK, dart[banned] >> 1, t.REMOVED)
        if detailed:
            _show_waiting(tape, tail[banned], width, -1)
        size = offer(keys, nodes, place, size, tail[banned], width)
        while size and keys[0] > low[step]:
            if stopping(tape):
                return low
            i, reach = nodes[0], keys[0]
            size = remove_top(keys, nodes, place, size)
            for slot in range(start[i], start[i + 1]):
                j, detour = head[slot], min(reach, capacity[slot])
                if position[j] < 0:
                    if detour > label[j] and not closed[j]:
                        label[j], pred[j] = detour, slot
                        size = offer(keys, nodes, place, size, j, detour)
                elif position[j] > step and slot != banned and detour > low[position[j] - 1]:
                    bypassed = position[j] - 1
                    while bypassed >= step and low[bypassed] < detour:
                        low[bypassed], rejoining[bypassed] = detour, slot
                        bypassed -= 1
            if detailed:
                _show_scan(graph, slots, step, i, reach, (position, label, pred, low, rejoining, *shown), tape)
        if recording:
            put(tape, t.LOW, dart[banned] >> 1, low[step])
            if detailed and rejoining[step] >= 0:
                _show_detour(graph, pred, rejoining[step : step + 1], tape)
            say(tape, FINISH if low[step] else UNAVOIDABLE, -1, dart[banned], low[step], 0.0, 0.0)
    return low


@kernel
def _show_waiting(tape: Array, node: int, width: float, dart: int) -> None:
    put(tape, t.LABEL, node, width)
    put(tape, t.PRED, node, dart)
    put(tape, t.NODE_MARK, node, t.QUEUED)


@kernel
def _show_detour(graph: Graph, pred: Array, last: Array, tape: Array) -> None:
    put_route(tape, t.ROUTE, graph.dart, np.append(slots_to(graph.tail, pred, graph.tail[last[0]]), last))


@kernel
def _show_scan(
    graph: Graph, slots: Array, step: int, i: int, reach: float, state: tuple[Array, ...], tape: Array
) -> None:
    """Record what the arcs from `i` have changed: first the labels, then each detour that got wider."""
    start, _, head, dart, _, _ = graph
    position, label, pred, low, rejoining, shown, shown_label = state
    wipe(tape, t.ROUTE)
    put(tape, t.NODE_MARK, i, t.SETTLED)
    for slot in range(start[i], start[i + 1]):
        if pred[head[slot]] == slot and label[head[slot]] > shown_label[head[slot]]:
            shown_label[head[slot]] = label[head[slot]]
            _show_waiting(tape, head[slot], label[head[slot]], dart[slot])
    say(tape, SCAN, i, dart[slots[step]], reach, 0.0, 0.0)
    for slot in range(start[i], start[i + 1]):
        bypassed = last = position[head[slot]] - 1
        while bypassed >= step and rejoining[bypassed] == slot and low[bypassed] > shown[bypassed]:
            shown[bypassed] = low[bypassed]
            put(tape, t.ROOM, dart[slots[bypassed]], low[bypassed])
            bypassed -= 1
        if bypassed < last:
            _show_detour(graph, pred, rejoining[last : last + 1], tape)
            say(tape, REJOIN, head[slot], dart[slot], low[last], 0.0, 0.0)
