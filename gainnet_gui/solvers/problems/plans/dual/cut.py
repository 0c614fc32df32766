"""The ratio test: the cheapest ways to take an overdraft across the cut round the nodes below its link."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import inlined, leaf, signed, unsigned
from gainnet_gui.network.rounding import ACCURACY
from gainnet_gui.solvers.problems.plans.dual.offers import ARRIVES, CODE, COSTS, OTHER, RECEIVING, SENDING, Offers
from gainnet_gui.solvers.problems.plans.forest import NEXT, PARENT, RATE, Forest

_PRICE, _ROOM, _CODE = range(3)
_AT_ONCE = 4  # entries are gathered this many at a time, needed or not, which spares a branch that is hard to predict


class Cut(NamedTuple):
    share: Array  # per node, how much of a unit there reaches the overdrawn link; 0 outside the cut
    inside: Array
    gathered: Array  # entry, node
    ways: Array  # way, cell


def empty_cut(node_count: int, variable_count: int) -> Cut:
    return Cut(
        np.zeros(node_count + 1),
        np.empty(node_count + 1, np.uint32),
        np.empty((variable_count + _AT_ONCE, 2), np.uint32),
        np.empty((variable_count, 3)),
    )


@leaf()
def gather(forest: Forest, span: Array, cut: Cut, top: int, count: int, sending: bool) -> int:
    """List the `count` nodes from `top` on, with their shares and offers. Those of `top` and a cycle must be set."""
    tree, link, _, _, on_cycle = forest
    share, inside, gathered, _ = cut
    node, first_cell, total = unsigned(top), unsigned(SENDING if sending else RECEIVING), unsigned(0)
    for at in range(count):
        inside[at] = node
        if at and not on_cycle[node]:
            share[node] = link[node, RATE] * share[tree[node, PARENT]]
        first = span[node, first_cell]
        offered = unsigned(span[node, unsigned(first_cell + 1)] - first)
        for extra in range(_AT_ONCE):
            gathered[unsigned(total + extra), 0], gathered[unsigned(total + extra), 1] = first + extra, node
        if offered > _AT_ONCE:
            for extra in range(_AT_ONCE, offered):
                gathered[unsigned(total + extra), 0], gathered[unsigned(total + extra), 1] = first + extra, node
        node, total = tree[node, NEXT], unsigned(total + offered)
    return signed(total)


@leaf()
def find_ways(
    offers: Offers, potential: Array, capacity: Array, cut: Cut, count: int, sending: bool, overdraft: float
) -> int:
    """List the gathered offers that help, but none dearer than an earlier one that could do it all."""
    _, ends, terms, _ = offers
    share, _, gathered, ways = cut
    direction, enough, found = 1.0 if sending else -1.0, 1e300, 0
    for at in range(count):
        entry, node = gathered[at, 0], gathered[at, 1]
        other, arrives = ends[entry, OTHER], terms[entry, ARRIVES]
        helps = share[node] * (1 - ACCURACY) - arrives * share[other]
        reduced = direction * (terms[entry, COSTS] + potential[node] - arrives * potential[other])
        if reduced < enough * helps and helps > 0:
            code, helps = ends[entry, CODE], share[node] - arrives * share[other]
            price, room = max(reduced, 0.0) / helps, capacity[code >> 1] * helps / (arrives if code & 1 else 1.0)
            ways[found, _PRICE], ways[found, _ROOM], ways[found, _CODE] = price, room, code
            found += 1
            if room >= overdraft:
                enough = price
                if not price:
                    break
    return found


@leaf()
def cheapest_ways(ways: Array, count: int, overdraft: float) -> int:
    """Bring to the front the cheapest ways that have room enough together, the dearest last. Return how many."""
    low, high = 0, count
    while high - low > 1:
        _swap(ways, (low + high) // 2, high - 1)
        price, room, split, cheaper = ways[high - 1, _PRICE], ways[high - 1, _ROOM], low, 0.0
        for at in range(low, high - 1):
            if ways[at, _PRICE] < price or (ways[at, _PRICE] == price and ways[at, _ROOM] > room):
                cheaper += ways[at, _ROOM]
                _swap(ways, at, split)
                split += 1
        _swap(ways, split, high - 1)
        if cheaper >= overdraft:
            high = split
        elif cheaper + room >= overdraft or split == high - 1:
            return split + 1
        else:
            low, overdraft = split + 1, overdraft - cheaper - room
    return high


@inlined
def _swap(ways: Array, one: int, other: int) -> None:
    for cell in range(3):
        ways[one, cell], ways[other, cell] = ways[other, cell], ways[one, cell]


@inlined
def way_code(cut: Cut, way: int) -> int:
    return int(cut.ways[way, _CODE])
