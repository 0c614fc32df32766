"""What a pivot moves: flow is *pulled* down the links to the entering variable, and *pushed* up from its end.

Every node can get a little more from its parent. Of the links that block first, taking the highest on the pulling
side, else the entering variable, else the lowest on the pushing side keeps that so (Elam, Glover and Klingman 1979).
Pivots that move nothing then cannot cycle, and each potential is the cost of one unit more, not of one less.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import inlined, leaf, signed, unsigned
from gainnet_gui.network.rounding import DUST, NEUTRAL
from gainnet_gui.solvers.problems.plans.forest import (
    AHEAD,
    BEHIND,
    DEPTH,
    OFFSET,
    PARENT,
    RATE,
    Forest,
    lap_of,
    surplus_share,
)

PULLED, PUSHED = range(2)


class Sides(NamedTuple):
    """Per side, the nodes whose links change, lowest first, and how much passes each per unit entering."""

    nodes: Array  # side, position
    share: Array
    length: Array  # side
    own: Array  # side: how many come before the two sides meet


def empty_sides(node_count: int) -> Sides:
    shape = (2, node_count + 1)
    return Sides(np.empty(shape, np.uint32), np.empty(shape), np.zeros(2, np.int64), np.zeros(2, np.int64))


@leaf()
def walk(forest: Forest, start: int, end: int, through: float, hasty: bool, sides: Sides) -> bool:
    """Fill the sides for a unit that leaves `start` and reaches `end` as `through`.

    If `hasty`, stop at a pushed link with no room, since then nothing moves, and return True.
    """
    tree, link, _, _, on_cycle = forest
    nodes, share, length, own = sides
    a, b, pull, push, pulled, pushed = unsigned(start), unsigned(end), 1.0, through, 0, 0
    while a != b:
        depth_a, depth_b = tree[a, DEPTH] * (not on_cycle[a]), tree[b, DEPTH] * (not on_cycle[b])
        if depth_a > depth_b:
            nodes[PULLED, pulled], share[PULLED, pulled] = a, pull
            a, pull, pulled = tree[a, PARENT], pull * link[a, RATE], pulled + 1
        elif depth_b:
            nodes[PUSHED, pushed], share[PUSHED, pushed] = b, push
            if hasty and link[b, AHEAD] == 0:
                length[PUSHED] = own[PUSHED] = pushed + 1
                return True
            b, push, pushed = tree[b, PARENT], push * link[b, RATE], pushed + 1
        else:
            break
    length[PULLED] = own[PULLED] = pulled
    length[PUSHED] = own[PUSHED] = pushed
    if a == b:
        if abs(push - pull) > NEUTRAL * min(push, pull):
            _to_the_top(forest, signed(a), push - pull, sides)
    elif not (on_cycle[a] and on_cycle[b] and _round_one_cycle(forest, signed(a), signed(b), pull, push, sides)):
        _to_the_top(forest, signed(a), -pull, sides)
        _to_the_top(forest, signed(b), push, sides)
    return False


@leaf()
def _list(forest: Forest, node: int, stop: int, sent: float, sides: Sides) -> None:
    """List the links from `node` up to `stop`, or once round if those are the same. `sent` is towards the parent."""
    side, size = signed(sent > 0), abs(sent)
    at = sides.length[side]
    while size > 0:
        sides.nodes[side, at], sides.share[side, at] = node, size
        node, size, at = signed(forest.tree[node, PARENT]), size * forest.link[node, RATE], at + 1
        if node == stop:
            break
    sides.length[side] = at


@leaf()
def _to_the_top(forest: Forest, start: int, sent: float, sides: Sides) -> None:
    tree, link, _, _, on_cycle = forest
    side, size, node, root = signed(sent > 0), abs(sent), unsigned(start), len(tree) - 1
    at = sides.length[side]
    while node != root and not on_cycle[node]:
        sides.nodes[side, at], sides.share[side, at] = node, size
        node, size, at = tree[node, PARENT], size * link[node, RATE], at + 1
    sides.length[side] = at
    if node != root:
        turning = size / surplus_share(lap_of(tree, link, signed(node))[0])
        _list(forest, signed(node), signed(node), turning if side == PUSHED else -turning, sides)


@leaf()
def _round_one_cycle(forest: Forest, a: int, b: int, pull: float, push: float, sides: Sides) -> bool:
    """List a cycle that both sides reach, at `a` and at `b`. Return False if those are on different cycles."""
    tree, link = forest.tree, forest.link
    node, a_to_b, b_to_a = signed(tree[a, PARENT]), link[a, RATE], 1.0
    while node != b:
        if node == a:
            return False
        node, a_to_b = signed(tree[node, PARENT]), a_to_b * link[node, RATE]
    while node != a:
        node, b_to_a = signed(tree[node, PARENT]), b_to_a * link[node, RATE]
    # The stretch that nearly cancels is solved for, and the other follows from it, so that both nodes balance.
    absorbed = surplus_share(a_to_b * b_to_a)
    net_a, net_b = push * b_to_a / pull - 1, 1 - pull * a_to_b / push
    if abs(net_a) < abs(net_b):
        from_a = pull * net_a / absorbed if abs(net_a) > NEUTRAL else 0.0
        from_b = from_a * a_to_b + push
    else:
        from_b = push * net_b / absorbed if abs(net_b) > NEUTRAL else 0.0
        from_a = from_b * b_to_a - pull
    if from_a < 0:  # each side lists first the stretch that it reaches first
        _list(forest, a, b, from_a, sides)
    _list(forest, b, a, from_b, sides)
    if from_a > 0:
        _list(forest, a, b, from_a, sides)
    return True


@leaf()
def limit(link: Array, sides: Sides, own_room: float) -> tuple[float, int, int]:
    """The most that can enter, and the side and position of the link that then blocks; -1 for the variable itself."""
    nodes, share, length, _ = sides
    amount, side, position = np.inf, PUSHED, -1
    for at in range(length[PUSHED]):
        room = link[nodes[PUSHED, at], AHEAD]
        if room < amount * share[PUSHED, at] * (1 - DUST):
            amount, position = room / share[PUSHED, at], at
    if own_room <= amount * (1 + DUST):
        amount, position = own_room, -1
    for at in range(length[PULLED]):
        room = link[nodes[PULLED, at], BEHIND]
        if room <= amount * share[PULLED, at] * (1 + DUST) and room < np.inf and share[PULLED, at] > 0:
            amount, side, position = room / share[PULLED, at], PULLED, at
    return amount, side, position


@leaf()
def move(link: Array, sides: Sides, amount: float) -> None:
    nodes, share, length, _ = sides
    for side, used, freed in ((PULLED, BEHIND, AHEAD), (PUSHED, AHEAD, BEHIND)):
        for at in range(length[side]):
            node, step = nodes[side, at], amount * share[side, at]
            left = link[node, used] - step
            link[node, used] = left if left > DUST * step else 0.0
            link[node, freed] += step


@inlined
def overdraw(link: Array, sides: Sides, amount: float) -> bool:
    """Like `move`, but past the links' bounds. Return whether any is overdrawn."""
    least = 0.0
    for side, used, freed in ((PULLED, BEHIND, AHEAD), (PUSHED, AHEAD, BEHIND)):
        for at in range(sides.length[side]):
            node, step = sides.nodes[side, at], amount * sides.share[side, at]
            left = link[node, used] - step
            link[node, used] = left if abs(left) > DUST * step else 0.0
            link[node, freed] += step
            least = min(least, left)
    return least < 0


@leaf()
def saves(link: Array, sides: Sides, own_cost: float) -> bool:
    """Whether the walk lowers the cost by more than rounding. It owes nothing to the links further up."""
    nodes, share, length, _ = sides
    total, size = own_cost, abs(own_cost)
    for side, sign in ((PULLED, 1.0), (PUSHED, -1.0)):
        for at in range(length[side]):
            term = sign * share[side, at] * link[nodes[side, at], OFFSET]
            total, size = total + term, size + abs(term)
    return total < -NEUTRAL * size
