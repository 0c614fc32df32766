"""A 4-ary max-heap of nodes whose keys can be raised. `place[node]` is its position, NEW or DONE."""

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import leaf

NEW, DONE = -1, -2


@leaf("i8(f8[::1], i4[::1], i4[::1], i8, i8, f8)")
def offer(keys: Array, nodes: Array, place: Array, size: int, node: int, key: float) -> int:
    """Insert a node or raise its key; return the new size."""
    at = place[node]
    if at < 0:
        at = size
        size += 1
    while at > 0:
        parent = (at - 1) >> 2
        if keys[parent] >= key:
            break
        keys[at], nodes[at] = keys[parent], nodes[parent]
        place[nodes[at]] = at
        at = parent
    keys[at], nodes[at], place[node] = key, node, at
    return size


@leaf("i8(f8[::1], i4[::1], i4[::1], i8)")
def remove_top(keys: Array, nodes: Array, place: Array, size: int) -> int:
    """Mark `nodes[0]` as DONE and take it out; return the new size."""
    top = nodes[0]
    size -= 1
    key, node, at = keys[size], nodes[size], 0
    while 4 * at + 1 < size:
        best = 4 * at + 1
        best_key = keys[best]
        for child in range(best + 1, min(best + 4, size)):
            if keys[child] > best_key:
                best, best_key = child, keys[child]
        if best_key <= key:
            break
        keys[at], nodes[at] = best_key, nodes[best]
        place[nodes[at]] = at
        at = best
    keys[at], nodes[at], place[node] = key, node, at
    place[top] = DONE
    return size
