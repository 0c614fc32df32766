"""Trees whose nodes are threaded in preorder, each tree in a ring of its own, so that a subtree is one run of it.

Each kind of cell is a row, since a walk reads one kind only and then stays in the nearest cache.
"""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import inlined, leaf, signed, unsigned

PARENT, NEXT, PREVIOUS, LAST, SIZE = range(5)  # LAST and SIZE are of the node's subtree
ROWS = 5


def lone_nodes(count: int, rows: int) -> Array:
    """Any rows past `ROWS` are the caller's, and start at -1."""
    tree = np.full((rows, count), -1, np.int32)
    tree[[NEXT, PREVIOUS, LAST]], tree[SIZE] = np.arange(count), 1
    return tree


@inlined
def _follow(tree: Array, node: int, following: int) -> None:
    tree[NEXT, unsigned(node)], tree[PREVIOUS, unsigned(following)] = following, node


@inlined
def _tell_above(tree: Array, node: int, old_last: int, new_last: int, growth: int, meeting: int) -> int:
    """From `node` up. Sizes change only below `meeting`, which may be -1; return the highest node whose size did."""
    above = node
    while above >= 0 and tree[LAST, unsigned(above)] == old_last:
        tree[LAST, unsigned(above)], above = new_last, signed(tree[PARENT, unsigned(above)])
    top = node
    while node != meeting:
        tree[SIZE, unsigned(node)] += growth
        top, node = node, signed(tree[PARENT, unsigned(node)])
    return top


@leaf("i8(i4[:, ::1], i8, i8)")
def cut(tree: Array, node: int, meeting: int) -> int:
    """Make a subtree a tree. If it will be grafted below `meeting` again, give that; else -1, and get the old root."""
    parent, before, last = signed(tree[PARENT, node]), signed(tree[PREVIOUS, node]), signed(tree[LAST, node])
    _follow(tree, before, signed(tree[NEXT, last]))
    _follow(tree, last, node)
    tree[PARENT, node] = -1
    return _tell_above(tree, parent, last, before, -signed(tree[SIZE, node]), meeting)


@leaf("void(i4[:, ::1], i8, i8)")
def splice(tree: Array, root: int, parent: int) -> None:
    """Only parent and thread; `recount` must follow."""
    _follow(tree, signed(tree[LAST, root]), signed(tree[NEXT, parent]))
    _follow(tree, parent, root)
    tree[PARENT, root] = parent


@leaf("void(i4[:, ::1], i8, i8, i8)")
def graft(tree: Array, root: int, parent: int, meeting: int) -> None:
    splice(tree, root, parent)
    _tell_above(tree, parent, parent, signed(tree[LAST, root]), signed(tree[SIZE, root]), meeting)


@leaf("void(i4[:, ::1], i8, i8)")
def make_root(tree: Array, node: int, root: int) -> None:
    """Each node on the way up is followed by what came before its child on the way, and then by what came after."""
    parent, following, preceding, last_of, size_of = tree[PARENT], tree[NEXT], tree[PREVIOUS], tree[LAST], tree[SIZE]
    child, total = unsigned(node), size_of[root]
    before, last, size = preceding[child], last_of[child], size_of[child]
    end, after, above = last, following[unsigned(last)], parent[child]
    while above >= 0:
        joint = unsigned(above)
        above, its_before, its_last, its_size = parent[joint], preceding[joint], last_of[joint], size_of[joint]
        has_more = its_last != last
        its_after = following[unsigned(its_last)] if has_more else after
        _follow(tree, signed(end), signed(joint))
        if has_more:
            _follow(tree, signed(before), signed(after))
        end = its_last if has_more else before
        parent[joint], size_of[joint] = child, total - size
        child, before, last, size, after = joint, its_before, its_last, its_size, its_after
    _follow(tree, signed(end), node)
    parent[node], size_of[node], last_of[node] = -1, total, end
    while child != node:
        last_of[child], child = end, unsigned(parent[child])


@leaf("void(i4[:, ::1], i8)")
def recount(tree: Array, root: int) -> None:
    """LAST and SIZE in a whole tree."""
    node = root
    while True:
        tree[LAST, node], tree[SIZE, node], node = node, 1, signed(tree[NEXT, node])
        if node == root:
            break
    node = signed(tree[PREVIOUS, root])
    while node != root:
        parent = tree[PARENT, node]
        if tree[SIZE, parent] == 1:
            tree[LAST, parent] = tree[LAST, node]
        tree[SIZE, parent] += tree[SIZE, node]
        node = signed(tree[PREVIOUS, node])


@inlined
def meeting_of(tree: Array, a: int, b: int) -> int:
    """The lowest node above both."""
    while a != b:
        if tree[SIZE, unsigned(a)] <= tree[SIZE, unsigned(b)]:
            a = signed(tree[PARENT, unsigned(a)])
        else:
            b = signed(tree[PARENT, unsigned(b)])
    return a
