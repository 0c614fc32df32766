"""The working set: the darts that a search looks at. A node's others offer it no more than its threshold."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import inlined, leaf, signed, unsigned
from gainnet_gui.network.graph import Graph
from gainnet_gui.solvers.kernels.labels import UNREACHED

OTHER, MOVE = range(2)
LOOP = -1
_RIVALS = 3  # a node's best darts join even if they do not beat its label, so that the threshold is not reached at once
_MOST = 64  # that join at once


class WorkingSet(NamedTuple):
    """A move is twice a dart's place here, plus 1 for less flow on it. Each node lists the moves that leave it."""

    graph: Graph  # all darts but loops
    joined: Array  # per slot of the graph
    threshold: Array
    first: Array  # per node, its entries
    end: Array
    entries: Array  # entry, cell
    open_rate: Array  # per move, its gain while it has room, else 0
    dart: Array
    flow: Array
    capacity: Array
    gain: Array
    slot: Array  # in the graph, or LOOP
    places: Array  # one cell: how many are in use
    best: tuple[Array, Array]  # the offers and slots that are about to join


def empty_set(graph: Graph, degree: Array) -> WorkingSet:
    """`degree` counts a node's darts, in and out. Memory is reserved for all, and touched only as they join."""
    end = degree.cumsum() - degree
    most = int(degree.sum()) // 2
    flow, capacity, gain = (np.empty(most) for _ in range(3))
    return WorkingSet(
        graph,
        np.zeros(len(graph.dart), bool),
        np.full(len(degree), np.inf),
        end.copy(),
        end,
        np.empty((2 * most, 2), np.uint32),
        np.empty(2 * most),
        np.empty(most, np.int32),
        flow,
        capacity,
        gain,
        np.empty(most, np.int32),
        np.zeros(1, np.int64),
        (np.empty(_MOST + 1), np.empty(_MOST + 1, np.int64)),
    )


@leaf()
def join(working: WorkingSet, dart: int, tail: int, head: int, capacity: float, gain: float, slot: int) -> None:
    place = working.places[0]
    working.places[0] += 1
    working.slot[place] = slot
    working.dart[place], working.flow[place], working.capacity[place], working.gain[place] = dart, 0.0, capacity, gain
    set_rates(working, place)
    for node, other, move in ((tail, head, 2 * place), (head, tail, 2 * place + 1)):
        working.entries[working.end[node], OTHER], working.entries[working.end[node], MOVE] = other, move
        working.end[node] += 1


@inlined
def set_rates(working: WorkingSet, place: int) -> None:
    flow, gain = working.flow[place], working.gain[place]
    working.open_rate[2 * place] = gain if flow < working.capacity[place] else 0.0
    working.open_rate[2 * place + 1] = 1 / gain if flow > 0 else 0.0


@leaf()
def set_thresholds(working: WorkingSet, passed_on: Array, first: int, end: int) -> None:
    """For these nodes, from what each node would pass on."""
    start, _, head, _, _, gain = working.graph
    for node in range(first, end):
        most = UNREACHED
        for slot in range(unsigned(start[node]), unsigned(start[node + 1])):
            offered = gain[slot] * passed_on[unsigned(head[slot])]
            if offered > most and offered >= 0 and not working.joined[slot]:
                most = offered
        working.threshold[node] = most


@leaf()
def widen(working: WorkingSet, passed_on: Array, node: int, enough: float) -> int:
    """Let the best of a node's other darts join, if they offer `enough`. Return how many; they are its last entries."""
    start, _, head, dart, capacity, gain = working.graph
    offers, slots = working.best
    wanted, count, least = min(max((working.end[node] - working.first[node]) // 8, _RIVALS), _MOST), 0, -np.inf
    for slot in range(unsigned(start[node]), unsigned(start[node + 1])):
        offered = gain[slot] * passed_on[unsigned(head[slot])]
        if offered > least and offered >= 0 and not working.joined[slot]:
            at = min(count, wanted)
            while at and offers[at - 1] < offered:
                offers[at], slots[at], at = offers[at - 1], slots[at - 1], at - 1
            offers[at], slots[at], count = offered, slot, min(count + 1, wanted + 1)
            least = offers[wanted] if count > wanted else -np.inf
    joining = 0
    while joining < min(count, wanted):
        if offers[joining] < enough and _better_moves(working, passed_on, node, offers[joining]) >= _RIVALS:
            break
        chosen, joining = slots[joining], joining + 1
        working.joined[chosen] = True
        join(working, signed(dart[chosen]), node, signed(head[chosen]), capacity[chosen], gain[chosen], chosen)
    working.threshold[node] = offers[joining] if joining < count else UNREACHED
    return joining


@inlined
def _better_moves(working: WorkingSet, passed_on: Array, node: int, offered: float) -> int:
    count = 0
    for entry in range(working.first[node], working.end[node]):
        other, move = working.entries[entry, OTHER], working.entries[entry, MOVE]
        count += working.open_rate[move] * passed_on[other] >= offered
    return count


@leaf()
def join_first(working: WorkingSet, ones: Array) -> None:
    """Before any label is known: the darts with the highest gains, which in a sparse network are all."""
    for node in range(len(ones)):
        few = working.graph.start[node + 1] - working.graph.start[node] <= 2 * _RIVALS
        for _ in range(1 + few):
            widen(working, ones, node, 0.0)


@leaf()
def copy_flows_out(working: WorkingSet, flow: Array) -> None:
    """Into `flow`, which has a cell for each slot of the graph."""
    for place in range(working.places[0]):
        if working.slot[place] != LOOP:
            flow[working.slot[place]] = working.flow[place]


@leaf()
def copy_flows_in(working: WorkingSet, flow: Array) -> None:
    _, tail, head, dart, capacity, gain = working.graph
    for slot in range(len(flow)):
        if flow[slot] and not working.joined[slot]:
            working.joined[slot] = True
            join(working, signed(dart[slot]), signed(tail[slot]), signed(head[slot]), capacity[slot], gain[slot], slot)
    for place in range(working.places[0]):
        if working.slot[place] != LOOP:
            working.flow[place] = flow[working.slot[place]]
            set_rates(working, place)
