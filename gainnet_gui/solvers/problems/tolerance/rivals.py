"""The searches for the paths that could overtake a best path with losses."""

import heapq
from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel
from gainnet_gui.network.graph import Graph
from gainnet_gui.network.rounding import NEUTRAL
from gainnet_gui.solvers.kernels.heap import DONE, NEW, offer, remove_top
from gainnet_gui.solvers.kernels.labels import UNREACHED
from gainnet_gui.solvers.recording.events import stopping
from gainnet_gui.solvers.recording.tape import PROGRESS

TIE = 1 + NEUTRAL  # amounts within this factor are equal, since products of the same gains differ by their order


class Course(NamedTuple):
    """A path. From its node `p`, counted from 0, it turns an amount `f` into `min(ceiling[p], f·rate[p])`."""

    slots: Array
    position: Array  # per node of the network: its `p`, or -1
    rate: Array
    ceiling: Array


def course_of(graph: Graph, slots: Array) -> Course:
    position = np.full(len(graph.start) - 1, -1, np.int32)
    position[np.append(graph.tail[slots], graph.head[slots[-1]])] = np.arange(len(slots) + 1)
    rate = np.append(graph.gain[slots][::-1].cumprod()[::-1], 1.0)
    with np.errstate(invalid="ignore"):
        ceiling = np.fmin.accumulate(np.append(graph.capacity[slots] * rate[:-1], np.inf)[::-1])[::-1].copy()
    return Course(slots, position, rate, ceiling)


@kernel
def needs(backward: Graph, closed: Array, sink: int, to_beat: float, tape: Array) -> Array:
    """Per node: the amount above which more than `to_beat` can arrive from there."""
    start, _, before, _, capacity, gain = backward
    count = len(closed)
    need = np.full(count, np.inf)
    keys, nodes, place = np.empty(count), np.empty(count, np.int32), np.full(count, NEW, np.int32)
    need[sink] = to_beat
    size = offer(keys, nodes, place, 0, sink, -to_beat)
    while size and not stopping(tape):
        j = nodes[0]
        size = remove_top(keys, nodes, place, size)
        for slot in range(start[j], start[j + 1]):
            i, entering = before[slot], need[j] / gain[slot]
            if entering < need[i] and capacity[slot] > entering * TIE and not closed[i]:
                need[i] = entering
                size = offer(keys, nodes, place, size, i, -entering)
    return need


@kernel
def branch_points(tail: Array, pred: Array, position: Array) -> Array:
    """Per node of a tree of predecessors: the position at which it leaves the path; -1 outside the tree."""
    branch = position.copy()
    for node in range(len(pred)):
        top = node
        while branch[top] < 0 and pred[top] >= 0:
            top = tail[pred[top]]
        below = node
        while below != top:
            branch[below], below = branch[top], tail[pred[below]]
    return branch


@kernel
def detours(
    graph: Graph,
    tree: tuple[Array, Array, Array, Array],
    course: Course,
    best_rate: Array,
    routes_kept: int,
    tape: Array,
) -> tuple[Array, Array, Array]:
    """What the best path without each arc of the tree's path delivers; and their slots, end to end, with where each
    one ends. `tree` is the labels, their predecessors, the branch points, and the nodes in the order of those.

    Only the nodes that hang below the missing arc can lose anything, so each search starts at their border. It takes
    them by what they would deliver at their `best_rate`, which heads for the sink.
    """
    start, tail, head, _, capacity, gain = graph
    label, pred, branch, by_branch = tree
    count, length, value = len(label), len(course.slots), course.ceiling[0]
    offered, offered_by, border = np.full(count, UNREACHED), np.full(count, -1, np.int32), np.empty(count, np.int32)
    amount, via, touched = np.full(count, UNREACHED), np.full(count, -1, np.int32), np.empty(count, np.int32)
    keys, nodes, place = np.empty(count), np.empty(count, np.int32), np.full(count, NEW, np.int32)
    delivered, routes, route_ends = np.zeros(length), np.empty(routes_kept, np.int32), np.zeros(length, np.int64)
    border_size = passed = kept = 0
    for step in range(length):
        tape[PROGRESS] = step / length
        while passed < count and branch[by_branch[passed]] <= step:
            i = by_branch[passed]
            passed += 1
            for slot in range(start[i], start[i + 1] if branch[i] >= 0 else start[i]):
                j, arriving = head[slot], gain[slot] * min(label[i], capacity[slot])
                if branch[j] > step and best_rate[j] > 0 and slot != course.slots[step] and arriving > offered[j]:
                    if offered[j] == UNREACHED:
                        border[border_size] = j
                        border_size += 1
                    offered[j], offered_by[j] = arriving, slot
        size = reached = 0
        for j in border[:border_size]:
            if branch[j] > step:
                border[reached], touched[reached], amount[j], via[j] = j, j, offered[j], offered_by[j]
                size = offer(keys, nodes, place, size, j, amount[j] * best_rate[j])
                reached += 1
        border_size, best, rejoined = reached, 0.0, -1
        while size and keys[0] > best and best * TIE < value:
            if stopping(tape):
                return delivered, routes, route_ends
            i = nodes[0]
            size = remove_top(keys, nodes, place, size)
            at = course.position[i]
            if at >= 0 and min(course.ceiling[at], amount[i] * course.rate[at]) > best:
                best, rejoined = min(course.ceiling[at], amount[i] * course.rate[at]), i
            for slot in range(start[i], start[i + 1]):
                j, arriving = head[slot], gain[slot] * min(amount[i], capacity[slot])
                if arriving > amount[j] and branch[j] > step and place[j] != DONE and best_rate[j] > 0:
                    if amount[j] == UNREACHED:
                        touched[reached] = j
                        reached += 1
                    amount[j], via[j] = arriving, slot
                    size = offer(keys, nodes, place, size, j, arriving * best_rate[j])
        delivered[step] = best
        if rejoined >= 0 and kept + count + length <= routes_kept:
            for at in range(length - 1, course.position[rejoined] - 1, -1):
                routes[kept] = course.slots[at]
                kept += 1
            while pred[rejoined] >= 0:
                routes[kept] = via[rejoined] if branch[rejoined] > step else pred[rejoined]
                rejoined = tail[routes[kept]]
                kept += 1
        route_ends[step] = kept
        for j in touched[:reached]:
            amount[j], place[j] = UNREACHED, NEW
    return delivered, routes, route_ends


@kernel
def thriftier_endings(
    backward: Graph, closed: Array, sink: int, course: Course, hope: Array, floor: Array, tape: Array
) -> tuple[Array, Array, Array, Array]:
    """After each arc of the path, the highest ceiling of the ways on that lose less than the path does, or 0; and the
    number of that way. Then, for each way, its first slot and the way by which it goes on.

    Ways grow back from the sink, the highest ceiling first, so one is kept only if it loses less than all before it.
    It must have a rate above 1 / `hope` of its node, and a ceiling above the `floor` of the first arc that has none.
    """
    start, _, before, _, capacity, gain = backward
    length = len(course.slots)
    found, found_way, best_rate = np.zeros(length), np.full(length, -1), np.zeros(len(closed))
    first_slot, goes_on = [-1], [-1]
    waiting = [(-course.ceiling[0], -1.0, 0)]
    served = 0
    while waiting and served < length and -waiting[0][0] > floor[served] and not stopping(tape):
        low_ceiling, low_rate, way = heapq.heappop(waiting)
        j, ceiling, rate = before[first_slot[way]] if way else sink, -low_ceiling, -low_rate
        if rate <= best_rate[j]:
            continue
        best_rate[j], at = rate, course.position[j]
        while served < at and rate > course.rate[at] * TIE:  # it serves the earlier arcs too, by the path up to here
            found[served], found_way[served] = ceiling, way
            served += 1
        for slot in range(start[j], start[j + 1]):
            i, onward = before[slot], gain[slot] * rate
            if onward > best_rate[i] and onward * hope[i] > 1 + NEUTRAL / 2 and not closed[i]:
                heapq.heappush(waiting, (-min(ceiling, capacity[slot] * onward), -onward, len(goes_on)))
                first_slot.append(slot)
                goes_on.append(way)
    return found, found_way, np.array(first_slot), np.array(goes_on)
