"""The searches of `repeated-shortest-path` as one label setting that is never finished, and goes back when it must.

It pauses once the sink is settled, so the arcs of nodes with lower labels are never looked at. Losing an arc unsettles
the nodes below it. Their old labels are then only upper bounds, and each is worked out anew if its turn ever comes.
Arcs that cannot bring as much as a *floor* are left out, until the sink's label falls below that.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, leaf, signed, unsigned
from gainnet_gui.network.graph import Graph
from gainnet_gui.solvers.kernels.heap import NEW, offer, remove_top
from gainnet_gui.solvers.kernels.labels import UNREACHED
from gainnet_gui.solvers.problems.paths.shortcuts import FITS, Shortcuts, has_room, take_turn
from gainnet_gui.solvers.recording.events import stopping

_WAITING, _SETTLED, _CLOCK = range(3)
_OUTDATED = -1  # as the time of an offer


class Search(NamedTuple):
    forward: Graph
    backward: Graph
    closed: Array
    removed: Array  # per dart
    label: Array  # of a node that is not settled, an upper bound
    final: Array  # the label of a settled node, else UNREACHED
    parent: Array
    via: Array  # the dart
    time: Array  # when a node was settled, or got its offer
    order: Array  # the settled nodes
    heap: tuple[Array, Array, Array]
    counts: Array
    floor: float


def new_search(
    forward: Graph, backward: Graph, closed: Array, removed: Array, delivered: Array, floor: float
) -> Search:
    count = len(closed)
    parent, via, order = np.full((3, count), -1, np.int32)
    heap = np.empty(count), np.empty(count, np.int32), np.full(count, NEW, np.int32)
    label, final = np.full((2, count), UNREACHED)
    times, counts = np.zeros(count, np.int64), np.zeros(3, np.int64)
    search = Search(forward, backward, closed, removed, label, final, parent, via, times, order, heap, counts, floor)
    _offer_all(search, delivered)
    return search


@leaf()
def _offer_all(search: Search, delivered: Array) -> None:
    for node in range(len(delivered)):
        if delivered[node] >= 0:
            _offer(search, node, delivered[node], signed(-1), signed(-1))


@kernel
def slots_above(search: Search, whole: Graph, floor: float, source: int, first: int, end: int) -> Array:
    """Of these nodes, the slots that could bring `floor`. No label that is not settled is above the search's own."""
    start, _, _, _, capacity, gain = whole
    slots, count = np.empty(start[end] - start[first], np.int32), 0
    for node in range(first, end):
        amount = max(search.final[node], search.floor)
        for slot in range(unsigned(start[node]), unsigned(start[node + 1])):
            slots[count] = slot
            count += gain[slot] * (capacity[slot] if node == source else amount) >= floor
    return slots[:count].copy()


@leaf()
def settle_sink(search: Search, delivered: Array, ends: tuple[int, int], tape: Array) -> bool:
    """False if stopped. `delivered` is by each node's artificial arc."""
    (keys, nodes, place), counts, time = search.heap, search.counts, search.time
    source, sink = ends
    while counts[_WAITING] and search.final[sink] == UNREACHED and keys[0] >= search.floor:
        if stopping(tape):
            return False
        node = signed(nodes[0])
        counts[_WAITING] = remove_top(keys, nodes, place, counts[_WAITING])
        above = search.parent[node]
        if time[node] == _OUTDATED or (above >= 0 and (search.final[above] == UNREACHED or time[above] > time[node])):
            _pull(search, node, delivered[node], source)
            continue
        counts[_CLOCK] += 1
        search.final[node], time[node], search.order[counts[_SETTLED]] = search.label[node], counts[_CLOCK], node
        counts[_SETTLED] += 1
        if node != sink:
            _push(search, node, source)
    return True


@leaf()
def _push(search: Search, node: int, source: int) -> None:
    start, _, head, dart, capacity, gain = search.forward
    label, amount = search.label, search.label[node]
    for slot in range(unsigned(start[node]), unsigned(start[node + 1])):
        other, arriving = unsigned(head[slot]), gain[slot] * (capacity[slot] if node == source else amount)
        if arriving > label[other] and not (search.closed[other] or search.removed[dart[slot]]):
            _offer(search, signed(other), arriving, node, signed(dart[slot]))


@leaf()
def _pull(search: Search, node: int, best: float, source: int) -> None:
    """The best offer of the settled nodes, or else `best`, that of the node's artificial arc."""
    start, _, tail, dart, capacity, gain = search.backward
    above = by = -1
    for slot in range(unsigned(start[node]), unsigned(start[node + 1])):
        other = unsigned(tail[slot])
        amount = capacity[slot] if other == source else search.final[other]
        if gain[slot] * amount > best and amount >= 0 and not search.removed[dart[slot]]:
            best, above, by = gain[slot] * amount, signed(other), signed(dart[slot])
    search.label[node], search.parent[node] = UNREACHED, -1
    if best >= 0:
        _offer(search, node, best, above, by)


@leaf()
def _offer(search: Search, node: int, amount: float, above: int, dart: int) -> None:
    keys, nodes, place = search.heap
    search.label[node], search.parent[node], search.via[node] = amount, above, dart
    search.time[node] = search.counts[_CLOCK]
    search.counts[_WAITING] = offer(keys, nodes, place, search.counts[_WAITING], node, amount)


@leaf()
def remove_arc_into(search: Search, top: int) -> None:
    """Of a settled node, its arc from its parent. A parent comes before its children in the order of settling."""
    (keys, nodes, place), counts, order, final = search.heap, search.counts, search.order, search.final
    search.removed[search.via[top]] = True
    kept = counts[_SETTLED] - 1
    while order[kept] != top:
        kept -= 1
    for at in range(kept, counts[_SETTLED]):
        node, above = signed(order[at]), search.parent[order[at]]
        if node == top or (above >= 0 and final[above] == UNREACHED):
            final[node], search.time[node] = UNREACHED, _OUTDATED
            counts[_WAITING] = offer(keys, nodes, place, counts[_WAITING], node, search.label[node])
        else:
            order[kept] = node
            kept += 1
    counts[_SETTLED] = kept


@leaf()
def hurry(
    search: Search, shortcuts: Shortcuts, capacity: Array, gain: Array, ends: tuple[int, int], tape: Array
) -> None:
    """Take turns with no one watching, up to but not including the one that ends the run."""
    while has_room(shortcuts) and settle_sink(search, shortcuts.delivered, ends, tape) and search.final[ends[1]] >= 0:
        turn = take_turn(shortcuts, search.parent, search.via, capacity, gain, ends)
        if turn.full == FITS:
            return
        remove_arc_into(search, signed(shortcuts.path[turn.full]))
