"""Links whose flow lies between two bounds of any sign, as arcs whose flow is never negative."""

from typing import Any

import numpy as np

from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.network import Array
from gainnet_gui.network.fields import COST
from gainnet_gui.network.numbers import counted


def arcs_within(
    source: Source, ends: tuple[Array, Array], lower: Array, upper: Array, cost: Array, gain: Array
) -> dict[str, Any]:
    """The columns for `Network.build`, where a link's bounds and cost apply to what arrives at its head.

    A negative flow runs from head to tail, so there it is what enters. Each link keeps its place; one whose bounds
    lie on both sides of 0 gets a second arc, after all the others.
    """
    turned = (upper < 0) | ((upper == 0) & (lower < 0))
    split = np.flatnonzero((lower < 0) & ~turned)
    if turned.any():
        links = counted(int(turned.sum()), "link with negative bounds runs", "links with negative bounds run")
        source.notes.append(f"{links} the other way.")
    if len(split):
        links = counted(len(split), "link", "links")
        source.notes.append(f"{links} may flow either way, and got a second arc for the way back, after the others.")
    link = np.concatenate([np.arange(len(lower)), split])
    back = np.concatenate([turned, np.ones(len(split), bool)])
    tail, head, lower, upper, cost, gain = (column[link] for column in (*ends, lower, upper, cost, gain))
    with np.errstate(over="ignore"):  # validation refuses what matters
        return {
            "tail": np.where(back, head, tail),
            "head": np.where(back, tail, head),
            "capacity": np.maximum(np.where(back, -lower, upper / gain), 0.0) + 0.0,
            "minimum": np.maximum(np.where(back, -upper, lower / gain), 0.0) + 0.0,
            "gain": np.where(back, 1 / gain, gain),
            "resources": {COST: np.where(back, -cost, cost * gain) + 0.0},
        }
