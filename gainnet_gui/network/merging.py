"""Several nodes acting as one."""

from collections.abc import Sequence

import numpy as np

from gainnet_gui.network.model import Array, Network


def stand_ins(network: Network, *groups: Sequence[str]) -> Array:
    """Per node, the node that acts for it: the first of its group, or else itself."""
    acting = np.arange(network.node_count, dtype=np.int32)
    for group in groups:
        acting[[network.index[node] for node in group]] = network.index[group[0]]
    return acting


def merged(network: Network, acting: Array) -> Network:
    """Nodes and arcs keep their numbers; a node that another acts for is left without arcs."""
    return network.replace_unchecked(tail=acting[network.tail], head=acting[network.head])


def inner_links(network: Network, acting: Array) -> Array:
    """The two-way arcs within a group. Merged, each is a loop, which has lost one of its directions."""
    return np.flatnonzero(
        network.two_way & (network.tail != network.head) & (acting[network.tail] == acting[network.head])
    )
