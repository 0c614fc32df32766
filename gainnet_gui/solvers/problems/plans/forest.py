"""The basis of the simplex with costs: a forest whose trees hang from outside or from one cycle.

Each node has one basic variable, its *link* to its parent. Outside is the node after the last, and is the root. On a
cycle the parents run the way that loses flow, and the cycle's *top* counts as a child of the root. A thread lists the
nodes in preorder, so that a subtree is the run of deeper nodes that follows its top.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import inlined, kernel, leaf, signed, unsigned
from gainnet_gui.network.rounding import NEUTRAL

# LINK is twice the variable, plus 1 if that points down from the parent.
PARENT, LINK, DEPTH, NEXT = range(4)
# A unit that leaves for the parent arrives as RATE, and costs -OFFSET: potential = RATE × the parent's + OFFSET.
# AHEAD is how much more can leave for the parent, and BEHIND how much more can come from it.
RATE, OFFSET, AHEAD, BEHIND = range(4)
UNFED = 0  # the variable, of capacity 0, by which a node hangs from the root for want of any other


class Forest(NamedTuple):
    tree: Array  # node, cell
    link: Array  # node, cell
    potential: Array
    previous: Array  # in the thread
    on_cycle: Array


def bare_forest(node_count: int) -> Forest:
    size = node_count + 1
    tree = np.zeros((size, 4), np.uint32)
    tree[:, PARENT] = node_count
    return Forest(tree, np.zeros((size, 4)), np.zeros(size), np.zeros(size, np.uint32), np.zeros(size, np.bool_))


@leaf("void(f8[:, ::1], i8, b1, f8, f8, f8)")
def set_rooms(link: Array, node: int, down: bool, gain: float, flow: float, room: float) -> None:
    link[node, AHEAD], link[node, BEHIND] = (flow * gain, room * gain) if down else (room, flow)


@leaf("f8(u4[:, ::1], f8[:, ::1], f8[::1], i8)")
def linked_flow(tree: Array, link: Array, capacity: Array, node: int) -> float:
    """The flow of a node's basic variable."""
    most = capacity[tree[node, LINK] >> 1]
    if tree[node, LINK] & 1:
        return most if link[node, BEHIND] == 0 else min(link[node, AHEAD] * link[node, RATE], most)
    return most if link[node, AHEAD] == 0 else min(link[node, BEHIND], most)


@kernel
def thread(forest: Forest, gain: Array) -> None:
    """Derive the rates, the cycles and the thread from the links. A cycle that does not lose is cut."""
    tree, link, _, previous, on_cycle = forest
    root = len(tree) - 1
    for node in range(root):
        factor = gain[tree[node, LINK] >> 1]
        link[node, RATE], on_cycle[node], tree[node, DEPTH] = 1 / factor if tree[node, LINK] & 1 else factor, False, 0
    walk_of, above = np.full(root + 1, -1, np.int32), np.empty(root + 1, np.int32)
    walk_of[root] = root
    for start in range(root):
        node = start
        while walk_of[node] < 0:
            walk_of[node], above[node] = start, tree[node, PARENT]
            node = signed(tree[node, PARENT])
        if walk_of[node] == start:
            above[node] = root
            if lap_of(tree, link, node)[0] < 1 - NEUTRAL / 2:
                mark_cycle(tree, on_cycle, node, True)
            else:
                tree[node, PARENT], tree[node, LINK], link[node, RATE] = root, 2 * UNFED, 1.0
    child, sibling = np.full(root + 1, -1, np.int32), walk_of
    for node in range(root - 1, -1, -1):
        sibling[node], child[above[node]] = child[above[node]], node
    last, node = root, signed(child[root])
    while node >= 0 and node != root:
        tree[last, NEXT], previous[node], tree[node, DEPTH] = node, last, tree[above[node], DEPTH] + 1
        last = node
        if child[node] >= 0:
            node = signed(child[node])
            continue
        while node != root and sibling[node] < 0:
            node = signed(above[node])
        if node != root:
            node = signed(sibling[node])
    tree[last, NEXT], previous[root] = root, last


@leaf()
def set_potentials(forest: Forest, cost: Array) -> None:
    tree, link, potential, _, on_cycle = forest
    root = len(tree) - 1
    for node in range(root):
        price = cost[tree[node, LINK] >> 1]
        link[node, OFFSET] = price * link[node, RATE] if tree[node, LINK] & 1 else -price
    node = tree[root, NEXT]
    while node != root:
        if on_cycle[node] and tree[node, DEPTH] == 1:
            potential[node] = _cycle_potential(tree, link, node)
        else:
            potential[node] = link[node, RATE] * potential[tree[node, PARENT]] + link[node, OFFSET]
        node = tree[node, NEXT]


@leaf()
def set_bulk(forest: Forest, bulk: Array) -> None:
    """Per node, the sum of the sizes of its potential's terms, on which its rounding error depends."""
    tree, link, _, _, on_cycle = forest
    root = len(tree) - 1
    node, bulk[root] = tree[root, NEXT], 0.0
    while node != root:
        if on_cycle[node] and tree[node, DEPTH] == 1:
            lap, _offset, size = lap_of(tree, link, node)
            bulk[node] = size / surplus_share(lap)
        else:
            bulk[node] = link[node, RATE] * bulk[tree[node, PARENT]] + abs(link[node, OFFSET])
        node = tree[node, NEXT]


@leaf("UniTuple(f8, 3)(u4[:, ::1], f8[:, ::1], i8)")
def lap_of(tree: Array, link: Array, start: int) -> tuple[float, float, float]:
    """Once round a cycle: the gain, the offset, and the sum of the sizes of the offset's terms."""
    node, lap, offset, size = start, 1.0, 0.0, 0.0
    while True:
        offset, size = offset + lap * link[node, OFFSET], size + lap * abs(link[node, OFFSET])
        node, lap = signed(tree[node, PARENT]), lap * link[node, RATE]
        if node == start:
            return lap, offset, size


@leaf("f8(f8)")
def surplus_share(lap: float) -> float:
    """What a basic cycle absorbs of each unit sent round it. Rounding must not make that 0."""
    return max(1 - lap, NEUTRAL / 2)


@leaf("f8(u4[:, ::1], f8[:, ::1], i8)")
def _cycle_potential(tree: Array, link: Array, top: int) -> float:
    lap, offset, _ = lap_of(tree, link, top)
    return offset / surplus_share(lap)


@leaf("i8(u4[:, ::1], b1[::1], i8, b1)")
def mark_cycle(tree: Array, on_cycle: Array, start: int, flag: bool) -> int:
    """Return the cycle's top."""
    node = top = start
    while True:
        on_cycle[node] = flag
        top = node if tree[node, DEPTH] == 1 else top
        node = signed(tree[node, PARENT])
        if node == start:
            return top


@leaf("i8(u4[:, ::1], i8)")
def cycle_top(tree: Array, node: int) -> int:
    """The node of depth 1 that this one is below."""
    while tree[node, DEPTH] > 1:
        node = signed(tree[node, PARENT])
    return node


@inlined
def closes_cycle(forest: Forest, last: int, parent: int, shared: bool, stem: Array) -> bool:
    """Whether `parent` is below the leaving link of `last`, once any cycle that the link is on has been opened."""
    if not forest.on_cycle[last]:
        return shared
    _open_cycle(forest, last, stem)
    return cycle_top(forest.tree, parent) == last


@leaf()
def _open_cycle(forest: Forest, node: int, stem: Array) -> None:
    """Make the node, whose link is about to leave, the top of all that hangs from its cycle."""
    tree = forest.tree
    top = mark_cycle(tree, forest.on_cycle, node, False)
    if top != node:
        for moved, above in ((node, len(tree) - 1), (top, signed(tree[top, PARENT]))):
            stem[0] = moved
            _rethread(forest, stem, 1, above, 0.0)


@leaf()
def hang(
    forest: Forest, node: int, parent: int, last: int, code: int, numbers: tuple[float, ...], closes: bool, stem: Array
) -> int:
    """Give `node` a new link to `parent`, turning round the way from it up to `last`, whose link is dropped.

    If `closes`, the parent is itself below `last`, and a cycle forms. Return how many potentials changed.
    """
    tree, link, potential, _, on_cycle = forest
    rate, offset, ahead, behind = numbers
    top, above, length = node, parent, 0
    while True:
        old_parent, old_code, old_rate = signed(tree[node, PARENT]), signed(tree[node, LINK]), link[node, RATE]
        turned = (
            1 / old_rate,
            -link[node, OFFSET] / old_rate,
            link[node, BEHIND] * old_rate,
            link[node, AHEAD] * old_rate,
        )
        tree[node, PARENT], tree[node, LINK], stem[length] = parent, code, node
        link[node, RATE], link[node, OFFSET], link[node, AHEAD], link[node, BEHIND] = rate, offset, ahead, behind
        length += 1
        if node == last:
            break
        node, parent, code, (rate, offset, ahead, behind) = old_parent, node, old_code ^ 1, turned
    if closes:
        mark_cycle(tree, on_cycle, top, True)
        return _rethread(forest, stem, length, len(tree) - 1, _cycle_potential(tree, link, top))
    return _rethread(forest, stem, length, above, link[top, RATE] * potential[above] + link[top, OFFSET])


@leaf()
def _rethread(forest: Forest, stem: Array, length: int, above: int, top_potential: float) -> int:
    """Thread the subtree of the stem's last node from its first, below `above`, with new depths and potentials.

    Each node of the stem is followed by what came before its child on the stem, and then by what came after.
    """
    tree, link, potential, previous, _ = forest
    before, right, last = previous[stem[length - 1]], tree[stem[0], NEXT], stem[0]
    depth, count = signed(tree[above, DEPTH]), length
    potential[last] = top_potential
    for level in range(length):
        joint = stem[level]
        old_depth = signed(tree[joint, DEPTH])
        shift = depth + 1 + level - old_depth
        tree[joint, DEPTH] += shift
        if level:
            child, node = stem[level - 1], tree[joint, NEXT]
            tree[last, NEXT], previous[joint], last = joint, last, joint
            potential[joint] = link[joint, RATE] * potential[child] + link[joint, OFFSET]
            while node != child:
                potential[node] = link[node, RATE] * potential[tree[node, PARENT]] + link[node, OFFSET]
                tree[node, DEPTH] += shift
                last, node, count = node, tree[node, NEXT], count + 1
            tree[last, NEXT], previous[right] = right, last
        while tree[right, DEPTH] > old_depth:
            potential[right] = link[right, RATE] * potential[tree[right, PARENT]] + link[right, OFFSET]
            tree[right, DEPTH] += shift
            last, right, count = right, tree[right, NEXT], count + 1
    tree[before, NEXT], previous[right] = right, before
    following = tree[above, NEXT]
    tree[above, NEXT], previous[stem[0]] = stem[0], unsigned(above)
    tree[last, NEXT], previous[following] = following, last
    return count
