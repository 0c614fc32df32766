"""The tree of best ways to the goal, kept up as moves open and close.

A node's label is what a unit there brings to the goal, along its move and those above it. When a label rises, all below
it are taken off the tree (Tarjan 1981), so a generating cycle shows at once, as a node that would hang below itself.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import inlined, leaf, signed
from gainnet_gui.network.rounding import DUST, NEUTRAL
from gainnet_gui.solvers.kernels.labels import UNREACHED
from gainnet_gui.solvers.problems.flows.repairing.working import MOVE, OTHER, WorkingSet, widen
from gainnet_gui.solvers.recording.events import stopping

PARENT, UP, HOPS, _CHILD, _NEXT, _PREVIOUS, _LOOSE, _QUEUED = range(8)  # HOPS is -1 off the tree
_SERVED, _TICKETS, _LOOSE_COUNT, _FIRST_LENGTH, _FIRST_WORK = range(5)
GOAL, TERMINAL, CLOSING = range(5, 8)  # these outlast `clear`
CONVERGED, STOPPED = -1, -2  # any other outcome is a node whose move CLOSING makes a generating cycle


class Tree(NamedTuple):
    cells: Array  # node, cell
    label: Array
    closed: Array
    queue: Array  # a ring
    loose: Array  # nodes that were taken off the tree
    below: Array
    state: Array


def tree_at(goal: int, terminal: int, closed: Array) -> Tree:
    """No way leads on through `terminal`, which may be -1."""
    count, state = len(closed), np.zeros(8, np.int64)
    state[GOAL], state[TERMINAL] = goal, terminal
    queue, loose, below = np.empty((3, count), np.int32)
    tree = Tree(np.empty((count, 8), np.int32), np.empty(count), closed, queue, loose, below, state)
    clear(tree)
    return tree


@leaf()
def clear(tree: Tree) -> None:
    tree.cells[:], tree.label[:], tree.state[:GOAL] = -1, UNREACHED, 0
    goal = tree.state[GOAL]
    tree.cells[goal, HOPS], tree.label[goal] = 0, 1.0
    wake(tree, goal)


@leaf()
def clear_if_overgrown(tree: Tree, length: int) -> None:
    """After a cycle and path of this length. Ever longer ones carry ever less, where a new tree finds short ones."""
    state = tree.state
    if not state[_FIRST_LENGTH]:
        state[_FIRST_LENGTH], state[_FIRST_WORK] = length, state[_TICKETS] + len(tree.label) // 8
    elif length > 2 * state[_FIRST_LENGTH] and state[_TICKETS] > 2 * state[_FIRST_WORK]:
        clear(tree)


@leaf()
def converge(tree: Tree, working: WorkingSet, tape: Array) -> int:
    """On the working set."""
    state = tree.state
    while True:
        if state[_SERVED] < state[_TICKETS]:
            if stopping(tape):
                return STOPPED
            node = signed(tree.queue[state[_SERVED] % len(tree.queue)])
            state[_SERVED], tree.cells[node, _QUEUED] = state[_SERVED] + 1, -1
            closing = _scan(tree, working, node) if tree.cells[node, HOPS] >= 0 and node != state[TERMINAL] else -1
            if closing >= 0:
                wake(tree, node)
                return closing
        elif state[_LOOSE_COUNT]:
            _rehang(tree, working)
        else:
            return CONVERGED


@inlined
def _beats(offered: float, hops: int, label: float, old_hops: int) -> bool:
    """Among equals, the fewest arcs win."""
    return offered > label * (1 + NEUTRAL) or (offered >= label * (1 - DUST) and not 0 <= old_hops <= hops)


@inlined
def _scan(tree: Tree, working: WorkingSet, node: int) -> int:
    """Offer a node's label to those with a move to it. Return one that closes a cycle, or -1."""
    cells, label, hops = tree.cells, tree.label, tree.cells[node, HOPS] + 1
    for entry in range(working.first[node], working.end[node]):
        other, move = working.entries[entry, OTHER], working.entries[entry, MOVE] ^ 1
        offered = working.open_rate[move] * label[node]
        if offered < label[other] * (1 - DUST) or not working.open_rate[move] or tree.closed[other]:
            continue
        if _beats(offered, hops, label[other], signed(cells[other, HOPS])):
            above = node
            while cells[above, HOPS] > cells[other, HOPS] >= 0 and cells[other, _CHILD] >= 0:
                above = signed(cells[above, PARENT])
            if above == other:
                tree.state[CLOSING] = move
                return signed(other)
            _hang(tree, signed(other), node, signed(move), offered)
    return -1


@inlined
def _hang(tree: Tree, node: int, parent: int, move: int, label: float) -> None:
    cells = tree.cells
    if cells[node, HOPS] >= 0:
        take_off(tree, node)
    following = cells[parent, _CHILD]
    cells[node, PARENT], cells[node, UP], cells[node, HOPS] = parent, move, cells[parent, HOPS] + 1
    cells[node, _NEXT], cells[node, _PREVIOUS], cells[parent, _CHILD] = following, -1, node
    if following >= 0:
        cells[following, _PREVIOUS] = node
    tree.label[node] = label
    wake(tree, node)


@inlined
def wake(tree: Tree, node: int) -> None:
    if tree.cells[node, _QUEUED] < 0:
        tree.cells[node, _QUEUED], tree.queue[tree.state[_TICKETS] % len(tree.queue)] = 0, node
        tree.state[_TICKETS] += 1


@inlined
def take_off(tree: Tree, top: int) -> None:
    """With all below it. Each keeps its label, as what an offer must reach, until `_rehang`."""
    cells, below = tree.cells, tree.below
    before, after = cells[top, _PREVIOUS], cells[top, _NEXT]
    if before >= 0:
        cells[before, _NEXT] = after
    else:
        cells[cells[top, PARENT], _CHILD] = after
    if after >= 0:
        cells[after, _PREVIOUS] = before
    below[0], done, count = top, 0, 1
    while done < count:
        node, done = below[done], done + 1
        child = cells[node, _CHILD]
        while child >= 0:
            below[count], count, child = child, count + 1, cells[child, _NEXT]
        cells[node, HOPS] = cells[node, _CHILD] = -1
        if cells[node, _LOOSE] < 0:
            cells[node, _LOOSE], tree.loose[tree.state[_LOOSE_COUNT]] = 0, node
            tree.state[_LOOSE_COUNT] += 1


@leaf()
def _rehang(tree: Tree, working: WorkingSet) -> None:
    """Give each node that is still off the tree its best move to one that is on it."""
    cells, label, state, count = tree.cells, tree.label, tree.state, 0
    for at in range(state[_LOOSE_COUNT]):
        node = tree.loose[at]
        cells[node, _LOOSE] = -1
        if cells[node, HOPS] < 0:
            label[node], tree.loose[count], count = UNREACHED, node, count + 1
    state[_LOOSE_COUNT] = 0
    for at in range(count):
        node, best, hops = tree.loose[at], UNREACHED, -1
        for entry in range(working.first[node], working.end[node]):
            other, move = working.entries[entry, OTHER], working.entries[entry, MOVE]
            offered = working.open_rate[move] * label[other]
            if offered < best * (1 - DUST) or not working.open_rate[move] or other == state[TERMINAL]:
                continue
            if cells[other, HOPS] >= 0 and _beats(offered, signed(cells[other, HOPS]), best, hops):
                best, hops, cells[node, PARENT], cells[node, UP] = offered, signed(cells[other, HOPS]), other, move
        label[node] = best
    for at in range(count):
        loose = signed(tree.loose[at])
        if label[loose] >= 0:
            _hang(tree, loose, signed(cells[loose, PARENT]), signed(cells[loose, UP]), label[loose])


@leaf()
def widen_if_beaten(tree: Tree, working: WorkingSet, passed_on: Array, node: int) -> bool:
    threshold = working.threshold[node]
    if threshold < 0 or threshold < tree.label[node] * (1 - NEUTRAL) or tree.closed[node]:
        return False
    count = widen(working, passed_on, node, tree.label[node] * (1 - NEUTRAL))
    for entry in range(working.end[node] - count, working.end[node]):
        other = signed(working.entries[entry, OTHER])
        if working.open_rate[working.entries[entry, MOVE]] * tree.label[other] >= tree.label[node] * (1 - DUST):
            wake(tree, other)
    return count > 0
