"""Supplies, demands and outlets: their shapes, and the words beside them."""

import numpy as np

from gainnet_gui.app.canvas.scene import Glyph, Terminals
from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import short


def _glyphs(network: Network) -> Array:
    gives, takes, outlet = network.supply > 0, network.demand > 0, network.demand == np.inf
    return np.select([gives & takes, gives, outlet, takes], [Glyph.BOTH, Glyph.SUPPLY, Glyph.OUTLET, Glyph.DEMAND])


def price_text(network: Network, node: int) -> str:
    return f" @ {short(network.price[node])}" if network.price[node] else ""


def stated_terminals(network: Network) -> Terminals | None:
    """What each node offers and needs."""

    def lines(node: int) -> list[str]:
        supply, demand, texts = network.supply[node], network.demand[node], []
        if supply:
            texts.append(f"has {short(supply)}{price_text(network, node)}")
        if demand:
            texts.append("takes any" if demand == np.inf else f"needs {short(demand)}")
        return texts

    return Terminals(_glyphs(network), lines) if network.supply.any() or network.demand.any() else None


def used_terminals(network: Network, supplied: Array, delivered: Array) -> Terminals:
    """How much of each is used or met. A node that does both fills by its supply, and an unlimited one by half."""
    with np.errstate(divide="ignore", invalid="ignore"):
        used, met = (
            np.where(limit == np.inf, 0.5 * (amount > 0), amount / limit)
            for amount, limit in ((supplied, network.supply), (delivered, network.demand))
        )

    def lines(node: int) -> list[str]:
        supply, demand, texts = network.supply[node], network.demand[node], []
        if supply:
            limit = f" of {short(supply)}" if supply < np.inf else ""
            texts.append(f"gives {short(supplied[node])}{limit}{price_text(network, node)}")
        if demand == np.inf:
            texts.append(f"takes {short(delivered[node])}")
        elif demand:
            texts.append(f"gets {short(delivered[node])} of {short(demand)}")
        return texts

    return Terminals(_glyphs(network), lines, np.nan_to_num(np.where(network.supply > 0, used, met)))
