"""The check's own graph searches. They run as plain Python on a small network, which then waits for no compiler."""

import heapq
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel
from gainnet_gui.network.rounding import NEUTRAL

COMPILED_FROM = 1000  # darts
Loop = TypeVar("Loop", bound=Callable[..., Any])


def sized(loop: Loop, dart_count: int) -> Loop:
    return loop if dart_count >= COMPILED_FROM else cast(Loop, getattr(loop, "__wrapped__", loop))


@kernel
def grouped(node: Array, node_count: int) -> tuple[Array, Array]:
    """Node `i` has the darts `order[start[i] : start[i + 1]]`; returns `start` and `order`."""
    start, order = np.zeros(node_count + 2, np.int64), np.empty(len(node), np.int64)
    for owner in node:
        start[owner + 2] += 1
    for owner in range(node_count):
        start[owner + 2] += start[owner + 1]
    for dart in range(len(node)):
        order[start[node[dart] + 1]] = dart
        start[node[dart] + 1] += 1
    return start[:-1], order


@kernel
def first_origins(start: Array, order: Array, far_end: Array, usable: Array, origins: Array) -> Array:
    """Per node, the position of the first origin from which usable darts lead to it; `len(origins)` if none does."""
    first = np.full(len(start) - 1, len(origins))
    stack = np.empty(len(start), np.int64)
    for position, origin in enumerate(origins):
        size = 0
        if first[origin] > position:
            first[origin], stack[0], size = position, origin, 1
        while size:
            size -= 1
            node = stack[size]
            for dart in order[start[node] : start[node + 1]]:
                if usable[dart] and first[far_end[dart]] > position:
                    first[far_end[dart]], stack[size] = position, far_end[dart]
                    size += 1
    return first


@kernel
def distances_to(
    start: Array, order: Array, tail: Array, length: Array, capacity: Array, gain: Array, sink: int, wanted: float
) -> tuple[Array, Array]:
    """Over darts grouped by head: each node's distance to the sink, and the dart by which it leaves, or -1.

    With an amount `wanted` above 0, only ways that can deliver it are taken, and they need not be the shortest such.
    """
    distance, onward = np.full(len(start) - 1, np.inf), np.full(len(start) - 1, -1)
    needed = np.full(len(start) - 1, wanted)
    distance[sink] = 0.0
    waiting = [(0.0, np.int64(sink))]
    while waiting:
        known, node = heapq.heappop(waiting)
        if known == distance[node]:
            for dart in order[start[node] : start[node + 1]]:
                if known + length[dart] < distance[tail[dart]] and needed[node] <= gain[dart] * capacity[dart]:
                    needed[tail[dart]] = needed[node] / gain[dart]
                    distance[tail[dart]], onward[tail[dart]] = known + length[dart], dart
                    heapq.heappush(waiting, (known + length[dart], np.int64(tail[dart])))
    return distance, onward


@kernel
def greedy_amount(
    start: Array, order: Array, head: Array, capacity: Array, gain: Array, use: Array, room: Array, ends: Array
) -> float:
    """What some path delivers, or -1: the fullest node goes first, and once. `room` is what it may have used."""
    count = len(start) - 1
    amount, done, used = np.full(count, -1.0), np.zeros(count, np.bool_), np.zeros((len(use), count))
    amount[ends[0]] = np.inf
    waiting = [(-np.inf, np.int64(ends[0]))]
    while waiting:
        node = heapq.heappop(waiting)[1]
        if done[node] or node == ends[1]:
            continue
        done[node] = True
        for dart in order[start[node] : start[node + 1]]:
            onto, arriving = head[dart], gain[dart] * min(amount[node], capacity[dart])
            better = arriving > amount[onto] and not done[onto]
            for kind in range(len(use)):
                better = better and used[kind, node] + use[kind, dart] <= room[kind, onto]
            if better:
                amount[onto] = arriving
                for kind in range(len(use)):
                    used[kind, onto] = used[kind, node] + use[kind, dart]
                heapq.heappush(waiting, (-arriving, np.int64(onto)))
    return amount[ends[1]]


@kernel
def best_walks(
    start: Array, order: Array, tail: Array, head: Array, capacity: Array, gain: Array, source: int, most_turns: int
) -> tuple[bool, Array]:
    """Whether the walks that bring most are paths, and each node's last dart. It gives up at a generating cycle."""
    count = len(start) - 1
    amount, last = np.full(count, -1.0), np.full(count, -1)
    queue, queued = np.empty(count, np.int64), np.zeros(count, np.bool_)
    amount[source], queue[0] = np.inf, source
    turn, end = 0, 1
    while turn < min(end, most_turns):
        node = queue[turn % count]
        queued[node] = False
        turn += 1
        for dart in order[start[node] : start[node + 1]]:
            onto, arriving = head[dart], gain[dart] * min(amount[node], capacity[dart])
            if arriving > amount[onto] * (1 + NEUTRAL):
                amount[onto], last[onto] = arriving, dart
                if not queued[onto]:
                    queue[end % count], queued[onto] = onto, True
                    end += 1
        if turn % count == 0 or turn == end:
            traced_from = np.full(count, -1)
            for first in range(count):
                at = first
                while traced_from[at] < 0 and last[at] >= 0:
                    traced_from[at] = first
                    at = tail[last[at]]
                if traced_from[at] == first:
                    return False, last
    return turn == end, last


@kernel
def amounts_from(
    start: Array,
    order: Array,
    head: Array,
    capacity: Array,
    gain: Array,
    origin: int,
    sent: float,
    floor: Array,
    factor: float,
    sink: int,
    enough: float,
) -> tuple[Array, int]:
    """With losses only: the most that reaches each node, or 0, and the turns taken.

    An amount must be above `factor` times its node's `floor`. It ends once the sink has more than `enough`.
    """
    amount, turns = np.zeros(len(floor)), 0
    amount[origin] = sent
    waiting = [(-sent, np.int64(origin))]
    while waiting and not amount[sink] > enough:
        known, node = heapq.heappop(waiting)
        turns += 1
        if -known == amount[node]:
            for dart in order[start[node] : start[node + 1]]:
                onto, arriving = head[dart], gain[dart] * min(amount[node], capacity[dart])
                if arriving > amount[onto] and arriving > factor * floor[onto]:
                    amount[onto] = arriving
                    heapq.heappush(waiting, (-arriving, np.int64(onto)))
    return amount, turns


@kernel
def needs_to(
    start: Array,
    order: Array,
    tail: Array,
    capacity: Array,
    gain: Array,
    sink: int,
    to_beat: float,
    most: Array,
    goal: int,
) -> tuple[Array, int]:
    """With losses only: the amount at each node above which more than `to_beat` can arrive, and the turns taken.

    A need must be below its node's `most`. It ends once the node `goal` has any.
    """
    need, turns = np.full(len(most), np.inf), 0
    need[sink] = to_beat
    waiting = [(to_beat, np.int64(sink))]
    while waiting and (goal < 0 or need[goal] == np.inf):
        known, node = heapq.heappop(waiting)
        turns += 1
        if known == need[node]:
            for dart in order[start[node] : start[node + 1]]:
                before, entering = tail[dart], known / gain[dart]
                if entering < min(need[before], capacity[dart], most[before]):
                    need[before] = entering
                    heapq.heappush(waiting, (entering, np.int64(before)))
    return need, turns
