"""A channel carries an amount in a plan. The darts come first, then the nodes' supplies, then their deliveries."""

from typing import Any, NamedTuple

import numpy as np

from gainnet_gui.network.model import Array, Network


class ByChannel(NamedTuple):
    darts: Array
    supplies: Array
    deliveries: Array


def channel_count(network: Network) -> int:
    return 2 * (network.arc_count + network.node_count)


def supply_channel(network: Network, nodes: Any) -> Any:
    return 2 * network.arc_count + nodes


def delivery_channel(network: Network, nodes: Any) -> Any:
    return 2 * network.arc_count + network.node_count + nodes


def by_channel(network: Network, values: Array) -> ByChannel:
    """Views of the three parts of an array with one value a channel."""
    supplies, deliveries = supply_channel(network, 0), delivery_channel(network, 0)
    return ByChannel(values[:supplies], values[supplies:deliveries], values[deliveries:])


def channel_node(network: Network, channel: int) -> int | None:
    """The node whose supply or delivery this is; None for a dart."""
    first = supply_channel(network, 0)
    return None if channel < first else int(channel - first) % network.node_count


def channel_name(network: Network, channel: int) -> str:
    if (node := channel_node(network, channel)) is None:
        return network.dart_name(channel)
    if channel < delivery_channel(network, 0):
        return f"the supply at {network.node_name(node)}"
    return f"the {'outlet' if network.demand[node] == float('inf') else 'demand'} at {network.node_name(node)}"


def closed_nodes(network: Network) -> Array:
    return ~network.transit & (network.supply == 0) & (network.demand == 0)


def is_costless(network: Network) -> bool:
    return not (network.cost.any() or network.price.any())


def unit_prices(network: Network) -> Array:
    """Where nothing has a cost, each supplied unit costs 1, so that the plan loses least."""
    return np.ones(network.node_count) if is_costless(network) else network.price
