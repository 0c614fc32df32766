"""Bringing the basic flows into line with the others, after a change of bounds or after many pivots' rounding."""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, leaf
from gainnet_gui.network.rounding import ARC_SLACK
from gainnet_gui.solvers.problems.plans.forest import (
    DEPTH,
    LINK,
    PARENT,
    RATE,
    UNFED,
    Forest,
    lap_of,
    linked_flow,
    set_rooms,
    surplus_share,
)
from gainnet_gui.solvers.problems.plans.program import Variables


@leaf()
def read_flows(variables: Variables, forest: Forest) -> None:
    for node in range(len(forest.tree) - 1):
        variables.flow[forest.tree[node, LINK] >> 1] = linked_flow(forest.tree, forest.link, variables.capacity, node)


@leaf()
def write_rooms(variables: Variables, forest: Forest) -> None:
    for node in range(len(forest.tree) - 1):
        variable, down = forest.tree[node, LINK] >> 1, bool(forest.tree[node, LINK] & 1)
        flow = variables.flow[variable]
        set_rooms(forest.link, node, down, variables.gain[variable], flow, variables.capacity[variable] - flow)


@kernel
def balance(variables: Variables, forest: Forest) -> Array:
    """Set each link, leaves first, to what balances its node. Return each node's excess where a bound forbids that.

    A node that balances to within rounding keeps its link's flow, which may know of amounts too small to show there.
    """
    tail, head, gain, _, flow = variables[:5]
    tree, link, _, previous, on_cycle = forest
    root = len(tree) - 1
    # Per node: the excess and what passes, of all its variables but its own link.
    books, stray = np.zeros((root + 1, 2)), np.zeros(root)
    basic = np.zeros(len(flow), np.bool_)
    for node in range(root):
        basic[tree[node, LINK] >> 1] = True
    for variable in range(len(flow)):
        if flow[variable] > 0 and not basic[variable]:
            _book(books, tail[variable], -flow[variable])
            _book(books, head[variable], flow[variable] * gain[variable])
    node = previous[root]
    while node != root:
        if not on_cycle[node]:
            _book(books, tree[node, PARENT], _pass_on(variables, forest, books, stray, node) * link[node, RATE])
        elif tree[node, DEPTH] == 1:
            _balance_cycle(variables, forest, books, stray, node)
        node = previous[node]
    return stray


@leaf("void(f8[:, ::1], i8, f8)")
def _book(books: Array, node: int, amount: float) -> None:
    books[node, 0] += amount
    books[node, 1] += abs(amount)


@leaf()
def _sent(variables: Variables, forest: Forest, node: int) -> float:
    """What leaves a node for its parent."""
    variable = forest.tree[node, LINK] >> 1
    return (
        -variables.flow[variable] * variables.gain[variable]
        if forest.tree[node, LINK] & 1
        else variables.flow[variable]
    )


@leaf()
def _send(variables: Variables, forest: Forest, node: int, amount: float) -> float:
    """Send as near to this as the link's bounds allow, and return that."""
    variable = forest.tree[node, LINK] >> 1
    wanted = -amount / variables.gain[variable] if forest.tree[node, LINK] & 1 else amount
    if variable != UNFED:
        variables.flow[variable] = min(max(wanted, 0.0), variables.capacity[variable]) + 0.0
    return _sent(variables, forest, node)


@leaf()
def _pass_on(variables: Variables, forest: Forest, books: Array, stray: Array, node: int) -> float:
    excess, slack, sent = books[node, 0], ARC_SLACK * books[node, 1], _sent(variables, forest, node)
    if abs(excess - sent) > slack:
        sent = _send(variables, forest, node, excess if abs(excess) > slack else 0.0)
        if abs(excess - sent) > slack:
            stray[node] = excess - sent
    return sent


@leaf()
def _balance_cycle(variables: Variables, forest: Forest, books: Array, stray: Array, top: int) -> None:
    """Solving for a cycle's flow magnifies rounding by 1 / (1 - its gain), so it is done only if a node is off."""
    tree, link = forest.tree, forest.link
    node, returning, balanced = top, 0.0, True
    while True:
        arriving, parent = _sent(variables, forest, node) * link[node, RATE], tree[node, PARENT]
        off = books[parent, 0] + arriving - _sent(variables, forest, parent)
        balanced = balanced and abs(off) <= ARC_SLACK * (books[parent, 1] + abs(arriving))
        node, returning = parent, returning * link[node, RATE] + books[parent, 0]
        if node == top:
            break
    if balanced:
        return
    sent = first = _send(variables, forest, top, returning / surplus_share(lap_of(tree, link, top)[0]))
    while True:
        _book(books, tree[node, PARENT], sent * link[node, RATE])
        node = tree[node, PARENT]
        if node == top:
            break
        sent = _pass_on(variables, forest, books, stray, node)
    if abs(books[top, 0] - first) > ARC_SLACK * books[top, 1]:
        stray[top] = books[top, 0] - first
