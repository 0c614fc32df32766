"""Rounds on the CPU's cores. Each thread scans its share of a batch of nodes into lists of its own."""

import threading
from typing import NamedTuple

import numba
import numpy as np

from gainnet_gui.devices import core_count
from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, leaf, parallel_kernel, unsigned
from gainnet_gui.network.graph import Graph
from gainnet_gui.network.rounding import NEUTRAL

# Enough to pay for waking the threads. More would pass on more outdated labels, which hurts most when settling.
_ARCS_A_ROUND, _ARCS_A_SETTLING_ROUND = 300_000, 30_000
_CHAINED_FROM_ARCS = 100_000  # larger networks run many rounds in one call, since no one watches them singly
_MOST_THREADS = 16
_one_at_a_time = threading.Lock()  # numba's own thread pool aborts the process if two threads enter it


class _Offers(NamedTuple):
    """A row for each thread: the best that it found for each node, by which slot, and the nodes that have one."""

    amount: Array
    slot: Array
    nodes: Array


class ThreadRounds:
    def __init__(self, graph: Graph, closed: Array) -> None:
        count, shape = len(closed), (min(core_count(), _MOST_THREADS), len(closed))
        self._graph, self._closed = graph, closed
        self._queue, self._ends = np.empty(count, np.int32), np.zeros(2, np.int64)
        self._offers = _Offers(np.full(shape, -1.0), np.empty(shape, np.int32), np.empty(shape, np.int32))

    def set_capacity(self, slots: Array, capacity: Array) -> None:
        self._graph.capacity[slots] = capacity

    def begin(self, label: Array, terminal: int, settling: bool) -> None:
        self._label, self._pred, self._waiting = label, np.full(len(label), -1, np.int32), label >= 0
        self._terminal, self._settling = terminal, settling
        count, arcs = len(label), max(len(self._graph.head), 1)
        wanted = _ARCS_A_SETTLING_ROUND if settling else _ARCS_A_ROUND
        self._batch = max(min(wanted * count // arcs, count // 12), 8)
        self._most = 32 if arcs >= _CHAINED_FROM_ARCS else 1
        seeds = np.flatnonzero(self._waiting)
        self._queue[: len(seeds)], self._ends[:] = seeds, (0, len(seeds))

    def advance(self) -> int:
        state = (self._label, self._pred, self._waiting, self._queue, self._ends)
        graph = self._graph
        columns = (graph.start, graph.head, graph.capacity, graph.gain, self._closed)
        with _one_at_a_time:
            return _run_rounds(*columns, *state, *self._offers, self._batch, self._terminal, self._settling, self._most)

    def state(self) -> tuple[Array, Array]:
        return self._label, self._pred


@kernel
def _take_first(waiting: Array, queue: Array, ends: Array, batch: int) -> Array:
    """The queue is a ring, from `ends[0]` to `ends[1]`."""
    nodes = np.empty(min(batch, ends[1] - ends[0]), np.int32)
    for at in range(len(nodes)):
        nodes[at] = queue[(ends[0] + at) % len(queue)]
        waiting[nodes[at]] = False
    ends[0] += len(nodes)
    return nodes


@kernel
def _take_highest(label: Array, waiting: Array, queue: Array, ends: Array, batch: int, terminal: int) -> Array:
    """About `batch` of the waiting nodes, those with the highest labels. Here the queue starts at 0."""
    stride = ends[1] // 64 + 1
    sample = np.empty(-(-ends[1] // stride))
    for at in range(len(sample)):
        value, place = label[queue[at * stride]], at
        while place and sample[place - 1] < value:
            sample[place] = sample[place - 1]
            place -= 1
        sample[place] = value
    least = sample[batch // stride] if batch // stride < len(sample) else 0.0
    nodes, taken, kept = np.empty(ends[1], np.int32), 0, 0
    for node in queue[: ends[1]]:
        if label[terminal] < label[node] < least:
            queue[kept] = node
            kept += 1
            continue
        waiting[node] = False
        if label[node] > label[terminal]:
            nodes[taken] = node
            taken += 1
    ends[1] = kept
    return nodes[:taken]


@leaf()
def _scan(
    start: Array,
    head: Array,
    capacity: Array,
    gain: Array,
    closed: Array,
    label: Array,
    nodes: Array,
    terminal: int,
    margin: float,
    amounts: Array,
    slots: Array,
    offered: Array,
) -> int:
    """One thread's work. Labels do not change meanwhile, so the result does not depend on timing."""
    count = 0
    for node in nodes:
        amount = label[node]
        for slot in range(unsigned(start[node]), unsigned(start[node] if node == terminal else start[node + 1])):
            j, arriving = unsigned(head[slot]), gain[slot] * min(amount, capacity[slot])
            if arriving > label[j] * margin and arriving > amounts[j] and capacity[slot] > 0 and not closed[j]:
                if amounts[j] < 0:
                    offered[count] = j
                    count += 1
                amounts[j], slots[j] = arriving, slot
    return count


@parallel_kernel
def _run_rounds(
    start: Array,
    head: Array,
    capacity: Array,
    gain: Array,
    closed: Array,
    label: Array,
    pred: Array,
    waiting: Array,
    queue: Array,
    ends: Array,
    amounts: Array,
    slots: Array,
    offered: Array,
    batch: int,
    terminal: int,
    settling: bool,
    most: int,
) -> int:
    """Up to `most` rounds. Returns how many nodes they took."""
    parts, margin, taken = len(amounts), 1.0 if settling else 1 + NEUTRAL, 0
    counts = np.empty(parts, np.int64)
    for _ in range(most):
        nodes = (
            _take_highest(label, waiting, queue, ends, batch, terminal)
            if settling
            else _take_first(waiting, queue, ends, batch)
        )
        if not len(nodes):
            break
        taken += len(nodes)
        for part in numba.prange(parts):
            mine = nodes[len(nodes) * np.int64(part) // parts : len(nodes) * (np.int64(part) + 1) // parts]
            counts[part] = _scan(
                start,
                head,
                capacity,
                gain,
                closed,
                label,
                mine,
                terminal,
                margin,
                amounts[part],
                slots[part],
                offered[part],
            )
        for part in range(parts):
            for node in offered[part, : counts[part]]:
                if amounts[part, node] > label[node] * margin:
                    label[node], pred[node] = amounts[part, node], slots[part, node]
                    if not waiting[node]:
                        waiting[node], queue[ends[1] % len(queue)] = True, node
                        ends[1] += 1
                amounts[part, node] = -1.0
    return taken
