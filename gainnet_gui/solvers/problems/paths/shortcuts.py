"""The artificial arcs of `repeated-shortest-path`, the prefixes that they stand for, and what one search changes."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import leaf, signed
from gainnet_gui.solvers.kernels.labels import start_labels

_DART, _BEFORE = range(2)
_USED, _BEST = range(2)
FITS = -1


class Shortcuts(NamedTuple):
    """A walk from the source is the row of its last step, or -1."""

    delivered: Array  # per node, by its artificial arc
    prefix: Array  # per node, the walk that this stands for
    steps: Array  # row, cell
    marks: Array  # the rows in use, and the best walk to the sink
    best_value: Array  # one cell
    path: Array  # the nodes after the first of the last path, from the sink back


class Turn(NamedTuple):
    first: int  # the node at which the path begins
    length: int
    value: float
    full: int  # where in `path` the head of the last full arc is, or FITS if that arc is the first
    is_better: bool  # whether its artificial arc beats the one that the node had


def no_shortcuts(node_count: int, source: int) -> Shortcuts:
    delivered, prefix = start_labels(node_count, source)
    steps, path = np.empty((4 * node_count, 2), np.int32), np.empty(node_count, np.int32)
    return Shortcuts(delivered, prefix, steps, np.array([0, -1]), np.full(1, -1.0), path)


@leaf()
def has_room(shortcuts: Shortcuts) -> bool:
    return shortcuts.marks[_USED] + len(shortcuts.path) <= len(shortcuts.steps)


def with_room(shortcuts: Shortcuts) -> Shortcuts:
    steps = shortcuts.steps
    return shortcuts if has_room(shortcuts) else shortcuts._replace(steps=np.concatenate([steps, steps]))


def darts_of(shortcuts: Shortcuts, walk: int) -> list[int]:
    darts = []
    while walk >= 0:
        dart, walk = shortcuts.steps[walk].tolist()
        darts.append(dart)
    return darts[::-1]


def best_walk(shortcuts: Shortcuts) -> int:
    return int(shortcuts.marks[_BEST])


@leaf()
def take_turn(
    shortcuts: Shortcuts, parent: Array, via: Array, capacity: Array, gain: Array, ends: tuple[int, int]
) -> Turn:
    """Load the path that a search found, and put an artificial arc in the place of its last full one."""
    delivered, prefix, steps, marks, best_value, path = shortcuts
    source, first = ends
    length = 0
    while parent[first] >= 0:
        path[length], first, length = first, signed(parent[first]), length + 1
    amount, full = delivered[first], FITS
    for at in range(length - 1, -1, -1):
        arc = via[path[at]] >> 1
        if capacity[arc] <= amount and capacity[arc] < np.inf:
            amount, full = capacity[arc], FITS if first == source and at == length - 1 else at
        amount *= gain[arc]
    arc = via[path[full]] >> 1 if full != FITS else 0
    is_better = full != FITS and capacity[arc] * gain[arc] > delivered[path[full]]
    is_best, walk = full == FITS or amount > best_value[0], signed(prefix[first])
    for at in range(length - 1, -1 if is_best else full - 1 if is_better else length, -1):
        steps[marks[_USED], _DART], steps[marks[_USED], _BEFORE] = via[path[at]], walk
        walk = marks[_USED]
        marks[_USED] += 1
        if is_better and at == full:
            delivered[path[at]], prefix[path[at]] = capacity[arc] * gain[arc], walk
    if is_best:
        marks[_BEST], best_value[0] = walk, amount
    return Turn(first, length, amount, full, is_better)
