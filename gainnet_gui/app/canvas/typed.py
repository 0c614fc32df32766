"""An arc's and a supply's numbers as one line, as they are typed on the canvas."""

import re

import numpy as np

from gainnet_gui.app.panels.attributes import set_resource
from gainnet_gui.network import InputError, Network, edits
from gainnet_gui.network.fields import COST
from gainnet_gui.network.numbers import exact, parse_arc_text

_KEYWORD = re.compile(r"(?:,\s+)?(@|min(?:imum)?)", re.I)


def shows_cost(network: Network) -> bool:
    """A limited cost stands among the other limited resources."""
    return network.cost_name is not None and network.cost_name not in network.limits


def arc_line(network: Network, arc: int) -> str:
    text = exact(network.capacity[arc])
    if network.gain[arc] != 1:
        text += f" x {exact(network.gain[arc])}"
    if shows_cost(network) and network.cost[arc]:
        text += f" @ {exact(network.cost[arc])}"
    if network.minimum[arc]:
        text += f" min {exact(network.minimum[arc])}"
    return text


def with_arc_line(network: Network, arc: int, text: str) -> Network:
    """From `40 x 0.9 @ 2 min 5`. What `arc_line` would show and the text leaves out returns to its default."""
    first, *rest = _KEYWORD.split(text)
    given = {word[:3].lower(): number for word, number in zip(rest[::2], rest[1::2], strict=True)}
    if len(given) < len(rest) // 2:
        raise InputError("give the cost and the minimum once each")
    capacity, gain = parse_arc_text(first)
    network = edits.assign(network, [arc], capacity=capacity, gain=gain)
    network = edits.assign_texts(network, "minimum", [arc], [given.get("min", "0")])
    if "@" in given or shows_cost(network):
        network = set_resource(network.cost_name or COST, network, np.array([arc]), [given.get("@", "0")])
    return network


def supply_line(network: Network, node: int) -> str:
    return exact(network.supply[node]) + (f" @ {exact(network.price[node])}" if network.price[node] else "")


def with_supply_line(network: Network, nodes: list[int], text: str) -> Network:
    """From `100 @ 3`."""
    amount, _, price = text.partition("@")
    return edits.assign_texts(edits.assign_texts(network, "supply", nodes, [amount]), "price", nodes, [price])
