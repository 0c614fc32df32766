"""The residual network of a widest path: the arcs wider than a threshold, its two sides and the cut between them."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.graph import graph_of, path_graph
from gainnet_gui.network.hops import hops
from gainnet_gui.solvers.kernels.shortest import above, reach


class Cut(NamedTuple):
    near: Array  # per node: reached from the source
    far: Array  # per node: reaches the sink
    between: Array  # per arc: runs from near to far
    wider: Array  # per arc
    leaving: Array  # per arc: leaves near


def threshold_cut(network: Network, source: int, sink: int, threshold: float, reversing: bool = False) -> Cut:
    """With `reversing`, an arc is as wide as the hop that it is part of."""
    closed, tail, head = network.closed(source, sink), network.tail, network.head
    if reversing:
        all_hops = hops(network)
        forward, backward = (
            graph_of(network.node_count, *ends, all_hops.dart, all_hops.width, np.ones(len(all_hops.width)))
            for ends in ((all_hops.tail, all_hops.head), (all_hops.head, all_hops.tail))
        )
        parts = np.concatenate(
            [all_hops.dart[all_hops.width > threshold] >> 1, all_hops.turned[all_hops.width > threshold]]
        )
        wider = np.bincount(parts[parts >= 0], minlength=network.arc_count) > 0
        both_ways = network.two_way | network.reversible
    else:
        forward, backward = path_graph(network), path_graph(network, backward=True)
        wider, both_ways = network.capacity > threshold, network.two_way
    near = reach(forward, closed, source, sink, above(threshold))[0]
    far = reach(backward, closed, sink, source, above(threshold))[0]

    def crossing(into: Array) -> Array:
        return (near[tail] & into[head]) | (both_ways & near[head] & into[tail])

    return Cut(near, far, crossing(far), wider, crossing(~near & ~closed))
