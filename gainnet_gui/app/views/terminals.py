"""Supplies, demands and outlets: their shapes, and the words beside them."""

import numpy as np

from gainnet_gui.app.canvas.scene import Glyph, Terminals
from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import alike, balanced, exact, short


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


def _part_of(amount: float, limit: float) -> str:
    """From a million on with all whole digits, as the caption has them."""
    figures = (amount, limit) if limit < np.inf else (amount,)
    return " of ".join(alike(*figures) if max(figures) >= 1e6 else map(short, figures))


def lacking_lines(demand: float, lack: float) -> list[str]:
    """What a node gets and what it lacks, which add up to its demand."""
    whole, missing, part = balanced([demand], [lack, max(demand - lack, 0.0)])
    if lack < demand / 2 and whole == exact(demand) and demand < 1e4 * lack:  # as its ring and its sentence have it
        missing, part = short(lack), short(demand - float(short(lack)), 9)
    return [f"gets {part} of {whole}", f"{missing} short"]


def used_terminals(network: Network, supplied: Array, delivered: Array) -> Terminals:
    """How much of each is used or met. An unlimited one fills by half."""
    with np.errstate(divide="ignore", invalid="ignore"):
        used, met = (
            np.where(limit == np.inf, 0.5 * (amount > 0), amount / limit)
            for amount, limit in ((supplied, network.supply), (delivered, network.demand))
        )

    def lines(node: int) -> list[str]:
        supply, demand, texts = network.supply[node], network.demand[node], []
        if supply:
            texts.append(f"gives {_part_of(supplied[node], supply)}{price_text(network, node)}")
        if demand:
            texts.append(f"{'takes' if demand == np.inf else 'gets'} {_part_of(delivered[node], demand)}")
        return texts

    share = np.nan_to_num(np.where(network.supply > 0, used, met))
    return Terminals(_glyphs(network), lines, share, met=np.nan_to_num(met))
