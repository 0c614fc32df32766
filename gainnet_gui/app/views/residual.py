"""What room a flow leaves: its residual network."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gainnet_gui.app.canvas.scene import Links, Scene, Stroke
from gainnet_gui.app.views.amounts import is_full
from gainnet_gui.app.views.network import is_crowded
from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import arc_of, opposite, runs_back
from gainnet_gui.network.numbers import arc_text


class ResidualArcs(NamedTuple):
    dart: Array  # the direction in which each runs
    capacity: Array
    gain: Array
    backward: Array  # whether it takes flow back
    two_way: Array  # an unused two-way arc stays one link


def residual_arcs(network: Network, closed: Array, flow: Array) -> ResidualArcs:
    """For an amount per dart: `u - x` forward with gain `g`, and `g·x` backward with gain `1/g`."""
    unused = ~flow.reshape(-1, 2).any(axis=1)
    is_open = ~closed[network.tail] & ~closed[network.head]
    both = network.two_way & (network.tail != network.head)
    darts = np.flatnonzero(np.column_stack([is_open, is_open & both & ~unused]))
    darts, used = darts[~is_full(flow[darts], network.admitted[arc_of(darts)])], np.flatnonzero(flow)
    arcs, gain = arc_of(darts), network.gain[arc_of(used)]
    return ResidualArcs(
        np.concatenate([darts, opposite(used)]),
        np.concatenate([network.admitted[arcs] - flow[darts], gain * flow[used]]),
        np.concatenate([network.gain[arcs], 1 / gain]),
        np.arange(len(darts) + len(used)) >= len(darts),
        np.concatenate([(both & unused)[arcs], np.zeros(len(used), bool)]),
    )


def residual_scene(bare: Scene, closed: Array, flow: Array) -> Scene:
    """On the nodes of the `bare` scene."""
    network = bare.network
    residual = residual_arcs(network, closed, flow)
    arcs, backward = arc_of(residual.dart), np.flatnonzero(residual.backward)
    bend = network.bend[arcs] * np.where(runs_back(residual.dart), -1, 1) * np.where(residual.backward, 0.4, 1.0)
    links = Links(*network.dart_ends(residual.dart), residual.two_way, bend, arcs)
    scene = replace(bare, links=links, label=lambda link: arc_text(residual.capacity[link], residual.gain[link]))
    scene.tone, scene.legend = "faint" if is_crowded(network) else "arc", "forward: room left × gain"
    legend = "backward: can be taken back × 1/gain"
    scene.add(Stroke(backward, "other", legend, 2, pattern="dashed", label=lambda at: scene.label(backward[at])))
    scene.tip = lambda link: f"{'Backward' if residual.backward[link] else 'Forward'} residual arc: {scene.label(link)}"
    scene.caption = (
        "Residual network" if flow.any() else "Nothing is sent, so the residual network is the network itself"
    )
    return scene
