"""What room a flow leaves: its residual network."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gainnet_gui.app.canvas.scene import Links, Scene, Stroke
from gainnet_gui.app.views.amounts import is_full
from gainnet_gui.app.views.network import is_crowded
from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import arc_of, opposite, runs_back
from gainnet_gui.network.numbers import arc_text, short


class ResidualArcs(NamedTuple):
    dart: Array  # the direction in which each runs
    capacity: Array
    gain: Array
    backward: Array  # whether it takes flow back
    two_way: Array  # an unused two-way arc stays one link
    lacking: Array  # of its minimum


def residual_arcs(
    network: Network, closed: Array, flow: Array, minimums: bool = False, change: Array | None = None
) -> ResidualArcs:
    """For an amount per dart: `u - x` forward with gain `g`, and `g·x` backward with gain `1/g`.

    With `minimums`, only what is above one can be taken back. A dart that `change` moves is there even without room.
    """
    change = np.zeros(len(flow)) if change is None else change
    unused = ~((flow != 0) | (change != 0)).reshape(-1, 2).any(axis=1)
    is_open = ~closed[network.tail] & ~closed[network.head]
    both = network.two_way & (network.tail != network.head)
    darts = np.flatnonzero(np.column_stack([is_open, is_open & both & ~unused]))
    darts = darts[~is_full(flow[darts], network.admitted[arc_of(darts)]) | (change[darts] > 0)]
    used = np.flatnonzero((flow != 0) | (change < 0))
    least = network.minimum[arc_of(used)] if minimums else np.zeros(len(used))
    spare = ~is_full(least, flow[used]) | (change[used] < 0)
    used, least = used[spare], least[spare]
    arcs, gain = arc_of(darts), network.gain[arc_of(used)]
    is_short = (network.minimum[arcs] > 0) & ~runs_back(darts) & ~is_full(flow[darts], network.minimum[arcs])
    return ResidualArcs(
        np.concatenate([darts, opposite(used)]),
        np.maximum(np.concatenate([network.admitted[arcs] - flow[darts], gain * (flow[used] - least)]), 0),
        np.concatenate([network.gain[arcs], 1 / gain]),
        np.arange(len(darts) + len(used)) >= len(darts),
        np.concatenate([(both & unused)[arcs], np.zeros(len(used), bool)]),
        np.concatenate([np.where(is_short, network.minimum[arcs] - flow[darts], 0), np.zeros(len(used))]),
    )


def lack_text(residual: ResidualArcs, link: int) -> str:
    return f", lacks {short(residual.lacking[link])}" if residual.lacking[link] else ""


def residual_scene(bare: Scene, residual: ResidualArcs, costs: bool = False) -> Scene:
    """On the nodes of the `bare` scene."""
    network, arcs, backward = bare.network, arc_of(residual.dart), np.flatnonzero(residual.backward)

    def label(link: int) -> str:
        text, cost = arc_text(residual.capacity[link], residual.gain[link]), network.cost[arcs[link]]
        if costs and cost:
            text += f" @ {short(-cost * residual.gain[link] if residual.backward[link] else cost)}"
        return text + lack_text(residual, link)

    bend = network.bend[arcs] * np.where(runs_back(residual.dart), -1, 1) * np.where(residual.backward, 0.4, 1.0)
    scene = replace(bare, links=Links(*network.dart_ends(residual.dart), residual.two_way, bend, arcs), label=label)
    scene.tone = "faint" if is_crowded(network) else "arc"
    gain, undone, refund = (" × gain", " × 1/gain", " @ −cost/gain") if network.has_gains else ("", "", " @ −cost")
    scene.legend = f"forward: room left{gain}{' @ cost' if costs else ''}"
    legend = f"backward: can be taken back{undone}{refund if costs else ''}"
    scene.add(Stroke(backward, "other", legend, 2, pattern="dashed", label=lambda at: label(backward[at])))
    scene.tip = lambda link: f"{'Backward' if residual.backward[link] else 'Forward'} residual arc: {label(link)}"
    scene.caption = (
        "Residual network" if len(backward) else "Residual network: nothing is sent that could be taken back"
    )
    return scene
