"""Whether the arcs' directions are what keeps a sink from being reached, as when two-way links were read one-way."""

from collections.abc import Iterable

import numpy as np

from gainnet_gui.network.model import Array, Network

_MOST_ARCS = 5_000_000  # the search is not compiled, so that a hint never waits for a compiler


def _reached(network: Network, starts: list[int], both_ways: Array) -> Array:
    usable = network.capacity > 0
    tail = np.concatenate([network.tail[usable], network.head[usable & both_ways]])
    head = np.concatenate([network.head[usable], network.tail[usable & both_ways]])[tail.argsort(kind="stable")]
    first = np.concatenate([[0], np.bincount(tail, minlength=network.node_count).cumsum()]).tolist()
    transit, seen, waiting = network.transit.tolist(), set(starts), list(starts)
    while waiting:
        node = waiting.pop()
        new = set(head[first[node] : first[node + 1]].tolist()) - seen
        seen |= new
        waiting += [other for other in new if transit[other]]
    return np.isin(np.arange(network.node_count), list(seen))


def only_against_arrows(network: Network, starts: Iterable[int], goals: Iterable[int]) -> Array:
    """The goals that cannot be reached from any start, but could be if every arc were two-way."""
    starts, wanted = list(starts), np.fromiter(goals, np.int64)
    if network.arc_count > _MOST_ARCS or network.two_way.all():
        return wanted[:0]
    cut_off = wanted[~_reached(network, starts, network.two_way)[wanted]]
    return cut_off[_reached(network, starts, network.minimum == 0)[cut_off]] if len(cut_off) else cut_off
