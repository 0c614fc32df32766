"""What one step from a node to a neighbour can carry when arcs may be reversed (Nath 2022)."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network.model import Array, Network


class Hops(NamedTuple):
    """One row per ordered pair of neighbours, sorted by tail and then head."""

    tail: Array
    head: Array
    dart: Array  # the widest dart that runs this way, or -1
    turned: Array  # the widest opposite arc that may be reversed, or -1
    direct: Array  # the width without reversing
    width: Array


def hops(network: Network) -> Hops:
    if "hops" not in network.derived:
        network.derived["hops"] = _hops(network)
    return network.derived["hops"]


def is_symmetric(steps: Hops) -> bool:
    """Whether every hop is as wide as its opposite."""
    opposite = np.lexsort((steps.tail, steps.head))
    return (
        np.array_equal(steps.tail, steps.head[opposite])
        and np.array_equal(steps.head, steps.tail[opposite])
        and np.array_equal(steps.width, steps.width[opposite])
    )


def _hops(network: Network) -> Hops:
    usable = (network.capacity > 0) & (network.tail != network.head)
    running = np.concatenate([2 * np.flatnonzero(usable), 2 * np.flatnonzero(usable & network.two_way) + 1])
    turning = 2 * np.flatnonzero(usable & ~network.two_way & network.reversible) + 1
    darts = np.concatenate([running, turning])
    tail, head = network.dart_ends(darts)
    pairs, row = np.unique(tail.astype(np.int64) * network.node_count + head, return_inverse=True)

    def widest(part: slice) -> tuple[Array, Array]:
        capacity = network.capacity[darts[part] >> 1]
        width, dart = np.zeros(len(pairs)), np.full(len(pairs), -1)
        np.maximum.at(width, row[part], capacity)
        best = np.flatnonzero(capacity == width[row[part]])[::-1]  # reversed, so that the first of equals is kept
        dart[row[part][best]] = darts[part][best]
        return width, dart

    direct, dart = widest(slice(len(running)))
    extra, turned = widest(slice(len(running), None))
    hop_tail, hop_head = np.divmod(pairs, max(network.node_count, 1))
    return Hops(hop_tail, hop_head, dart, turned >> 1, direct, direct + extra)
