"""The ends of paths that a search has been through, to drop one that has less to give than an earlier one.

Two ends compare if they start at the same node and visit the same nodes. The table forgets when it is full, which only
costs time.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel
from gainnet_gui.network.rounding import DUST

MOST_NODES = 56  # a key holds a bit for each node, and a node's number
CEILING, RATE, USED = range(3)  # an end's cells; USED is the first of any number
_FIRST_SIZE, LARGEST_SIZE = 1 << 8, 1 << 22
_BUCKET = 8
_SCATTER = 0x2545F4914F6CDD1D


class EndsSeen(NamedTuple):
    key: Array  # 0 where empty
    cells: Array


def new_ends_seen(limit_count: int) -> EndsSeen:
    return EndsSeen(np.zeros(_FIRST_SIZE, np.int64), np.zeros((_FIRST_SIZE, USED + limit_count)))


@kernel
def doubled(seen: EndsSeen) -> EndsSeen:
    """Each end's bucket is where it was, or there in the new half; the other copy is forgotten in time."""
    size, width = seen.cells.shape
    keys, cells = np.empty(2 * size, np.int64), np.empty((2 * size, width))
    for row in range(2 * size):
        keys[row] = seen.key[row % size]
        for cell in range(width):
            cells[row, cell] = seen.cells[row % size, cell]
    return EndsSeen(keys, cells)


@kernel
def outdone(seen: EndsSeen, visited: int, node: int, ceiling: float, rate: float, promise: float, used: Array) -> bool:
    """Whether an earlier end gives as much for no more use; if not, note this one. It gives `promise` at most."""
    keys, cells = seen
    key = visited << 6 | node
    first = (key * _SCATTER >> 36) * _BUCKET & len(keys) - 1
    spare = _BUCKET - 1
    for place in range(_BUCKET):
        row = first + place
        if keys[row] == key:
            better = cells[row, RATE] * (1 + DUST) >= rate and cells[row, CEILING] * (1 + DUST) >= min(ceiling, promise)
            worse = cells[row, RATE] <= rate and min(cells[row, CEILING], promise) <= ceiling
            for kind in range(len(used)):
                better = better and cells[row, USED + kind] <= used[kind]
                worse = worse and cells[row, USED + kind] >= used[kind]
            if better:
                return True
            if worse:
                spare = place
        elif keys[row] == 0:
            spare = min(spare, place)
            break
    for row in range(first + spare, first, -1):  # the newest comes first, and the oldest is forgotten
        keys[row] = keys[row - 1]
        for cell in range(cells.shape[1]):
            cells[row, cell] = cells[row - 1, cell]
    keys[first], cells[first, CEILING], cells[first, RATE] = key, ceiling, rate
    for kind in range(len(used)):
        cells[first, USED + kind] = used[kind]
    return False
