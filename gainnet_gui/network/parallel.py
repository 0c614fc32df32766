"""Arcs that their ends do not tell apart, because another arc runs between them the same way."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from gainnet_gui.network.model import Array, Network

_MOST_SCANS = 150  # about as many as take the time of one sort


def is_parallel(network: Network, arc: int) -> bool:
    """An answer names a few arcs, which a scan each finds. Only for more are all the arcs sorted, once."""
    derived, tail, head = network.derived, int(network.tail[arc]), int(network.head[arc])
    known = derived.setdefault("parallel", {})
    if arc not in known:
        ways = [(tail, head), (head, tail)] if network.two_way[arc] else [(tail, head)]
        count = _scanned if len(known) < _MOST_SCANS else _looked_up
        known[arc] = any(count(network, *way) > 1 for way in ways)
    return bool(known[arc])


def _scanned(network: Network, start: int, end: int) -> int:
    """How many arcs run from `start` to `end`."""
    count = np.count_nonzero(network.head[network.tail == start] == end)
    if start != end and network.two_way.any():
        entering = np.flatnonzero(network.head == start)
        count += np.count_nonzero(network.two_way[entering] & (network.tail[entering] == end))
    return int(count)


def _looked_up(network: Network, start: int, end: int) -> int:
    if "ways" not in network.derived:
        network.derived["ways"] = _sorted_ways(network)
    way = start * network.node_count + end
    first, last = np.searchsorted(network.derived["ways"], [way, way + 1])
    return int(last - first)


def _sorted_ways(network: Network) -> Array:
    tail, head, size = network.tail.astype(np.int64), network.head.astype(np.int64), network.node_count
    both = network.two_way & (tail != head)
    ways = np.concatenate([tail * size + head, head[both] * size + tail[both]])
    ways.sort()
    return ways
