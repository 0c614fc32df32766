"""A shortest path by slack, sought from both ends at once.

Nearly all of it runs over darts without slack, which need no heap. Afterwards the heights of the nodes that were
reached are shifted, so that the whole path has no slack and no move with room has less than none.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import inlined, kernel, leaf, signed, unsigned
from gainnet_gui.solvers.kernels.heap import NEW, offer, remove_top
from gainnet_gui.solvers.problems.flows.repairing.bands import BARRED, Band

MORE, LESS = 1, 2  # the ways in which the flow on a dart can change
_HOP = 16  # units added for each arc, so that among paths that are equal but for rounding the fewest arcs win
_NEVER = 2**62
_OTHER, _MOVE = range(2)
_FIRST, _LAST, _WAITING, _TOUCHED = range(4)


class Moves(NamedTuple):
    """A move is twice a dart's row in the band, plus 1 for less flow on it. Each node lists the moves that leave it."""

    band: Band
    start: Array
    entries: Array  # entry, cell
    loss: Array  # per move; BARRED without room


class Side(NamedTuple):
    """The search from the source along the moves, or from the sink against them."""

    key: Array  # per node, the slack of its way, with `_HOP` for each arc
    slack: Array
    entry: Array  # by which it was reached
    queue: Array  # of the nodes reached without slack
    heap: tuple[Array, Array, Array]
    touched: Array
    counts: Array


def new_side(count: int) -> Side:
    heap = np.empty(count), np.empty(count, np.int32), np.full(count, NEW, np.int32)
    entry, queue, touched = np.empty((3, count + 1), np.uint32)
    return Side(np.full(count, _NEVER), np.empty(count, np.int64), entry, queue, heap, touched, np.zeros(4, np.int64))


@kernel
def moves_in(band: Band, node_count: int, ways: Array) -> Moves:
    slot, tail, head, _ = band
    start = np.zeros(node_count + 2, np.uint32)
    for row in range(len(slot)):
        start[unsigned(tail[row] + 2)] += 1
        start[unsigned(head[row] + 2)] += 1
    for node in range(node_count):
        start[node + 2] += start[node + 1]
    moves = Moves(band, start, np.empty((2 * len(slot), 2), np.uint32), np.empty(2 * len(slot), np.int64))
    for row in range(len(slot)):
        for node, other, move in ((tail[row], head[row], 2 * row), (head[row], tail[row], 2 * row + 1)):
            entry = start[unsigned(node + 1)]
            moves.entries[entry, _OTHER], moves.entries[entry, _MOVE] = other, move
            start[unsigned(node + 1)] += 1
        open_ways(moves, row, signed(ways[unsigned(slot[row])]))
    return moves


@inlined
def open_ways(moves: Moves, row: int, ways: int) -> None:
    loss = moves.band.loss[row]
    moves.loss[2 * row], moves.loss[2 * row + 1] = loss if ways & MORE else BARRED, -loss if ways & LESS else BARRED


@leaf()
def shortest(
    moves: Moves, height: Array, ahead: Side, behind: Side, ends: tuple[int, int], most: int, path: Array
) -> tuple[int, int, int]:
    """Return the path's slack, the number of its moves, which are listed in `path`, and how many were looked at.

    Where no path has less slack than `most`, the heights are shifted by that, and there are no moves.
    """
    _begin(ahead, ends[0])
    _begin(behind, ends[1])
    best, middle, lead, work = most, -1, 0, 0
    reach, last = 0, ends[1]  # the last key taken ahead, and the last node behind
    (i, key_i), (j, key_j) = _next(ahead), _next(behind)
    while i >= 0 and j >= 0 and key_i + key_j < best:
        if lead <= 0:
            best, middle = _scan(moves, height, ahead, behind, i, 0, best, middle, behind.key[last])
            cost, reach = _degree(moves, i), key_i
            lead, (i, key_i) = lead + cost, _next(ahead)
        else:
            best, middle = _scan(moves, height, behind, ahead, j, 1, best, middle, reach)
            cost, last = _degree(moves, j), j
            lead, (j, key_j) = lead - cost, _next(behind)
        work += cost
    slack = ahead.slack[middle] + behind.slack[middle] if middle >= 0 else most
    count = _list_path(moves, ahead, behind, ends, middle, path) if middle >= 0 else 0
    # Neither side may shift past a node that it has left waiting, or passed over on account of the other's reach.
    share = max(min(ahead.slack[i] if i >= 0 else slack, slack - behind.slack[last]), 0)
    _shift(ahead, height, share, 1)
    _shift(behind, height, slack - share, -1)
    return slack, count, work


@inlined
def _begin(side: Side, node: int) -> None:
    side.key[node] = side.slack[node] = 0
    side.queue[0] = side.touched[0] = node
    side.counts[_FIRST], side.counts[_LAST], side.counts[_WAITING], side.counts[_TOUCHED] = 0, 1, 0, 1


@inlined
def _next(side: Side) -> tuple[int, int]:
    """Take the node with the least key, or -1."""
    (keys, nodes, place), counts = side.heap, side.counts
    while counts[_FIRST] < counts[_LAST] or counts[_WAITING]:
        if counts[_FIRST] < counts[_LAST]:
            node = side.queue[unsigned(counts[_FIRST])]
            if not counts[_WAITING] or side.key[node] <= -keys[0]:
                counts[_FIRST] += 1
                return signed(node), side.key[node]
        top, key = signed(nodes[0]), keys[0]
        counts[_WAITING] = remove_top(keys, nodes, place, counts[_WAITING])
        if key == -float(side.key[top]):  # else it has since been through the queue
            return top, side.key[top]
    return signed(-1), signed(0)


@inlined
def _degree(moves: Moves, node: int) -> int:
    return signed(moves.start[unsigned(node + 1)]) - signed(moves.start[unsigned(node)])


@inlined
def _scan(
    moves: Moves, height: Array, side: Side, opposite: Side, node: int, against: int, best: int, middle: int, rest: int
) -> tuple[int, int]:
    """Return the key of the best path so far, and where its halves meet. Any new one has `rest` on the other side."""
    (keys, nodes, place), counts = side.heap, side.counts
    base, own = side.key[unsigned(node)] + _HOP, height[unsigned(node)]
    for entry in range(moves.start[unsigned(node)], moves.start[unsigned(node + 1)]):
        other = moves.entries[entry, _OTHER]
        rise = own - height[other] if against else height[other] - own
        slack = max(moves.loss[unsigned(moves.entries[entry, _MOVE] ^ against)] + rise, 0)
        key = base + slack
        if key >= min(side.key[other], best - min(rest, opposite.key[other])):
            continue
        side.touched[unsigned(counts[_TOUCHED])] = other
        counts[_TOUCHED] += side.key[other] == _NEVER
        side.key[other], side.slack[other], side.entry[other] = key, side.slack[unsigned(node)] + slack, entry
        if key + opposite.key[other] < best:
            best, middle = key + opposite.key[other], signed(other)
        if slack:
            counts[_WAITING] = offer(keys, nodes, place, counts[_WAITING], signed(other), -float(key))
        else:
            side.queue[unsigned(counts[_LAST])] = other
            counts[_LAST] += 1
    return best, middle


@inlined
def _list_path(moves: Moves, ahead: Side, behind: Side, ends: tuple[int, int], middle: int, path: Array) -> int:
    count, node = 0, middle
    while node != ends[0]:
        path[count] = moves.entries[ahead.entry[node], _MOVE]
        node, count = _leaves(moves.band, signed(path[count])), count + 1
    for at in range(count // 2):
        path[at], path[count - 1 - at] = path[count - 1 - at], path[at]
    node = middle
    while node != ends[1]:
        path[count] = moves.entries[behind.entry[node], _MOVE] ^ 1
        node, count = _leaves(moves.band, signed(path[count]) ^ 1), count + 1
    return count


@inlined
def _leaves(band: Band, move: int) -> int:
    return signed(band.head[move >> 1] if move & 1 else band.tail[move >> 1])


@inlined
def _shift(side: Side, height: Array, reach: int, sign: int) -> None:
    """Also make the side ready for the next search."""
    for at in range(side.counts[_TOUCHED]):
        node = side.touched[at]
        height[node] += sign * max(reach - side.slack[node], 0)
        side.key[node], side.heap[2][node] = _NEVER, NEW
