"""A few nodes and arcs of a large network by themselves, laid out to be read."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.app.canvas.scene import Scene
from gainnet_gui.layout import SPACING, laid_out
from gainnet_gui.network import Array, Network

_SHAPE = (2.6, 1.0)  # a canvas is this much wider than high


class CloseUp(NamedTuple):
    nodes: Array
    arcs: Array
    x: Array  # of `nodes`
    y: Array
    left_out: int = 0  # of the arcs at its centre


def close_up_of(network: Network, nodes: Array, arcs: Array) -> CloseUp:
    """These nodes, and these arcs with their ends. On the whole, the arcs run from left to right."""
    nodes = np.unique(np.concatenate([nodes, network.tail[arcs], network.head[arcs]])).astype(np.int64)
    tail, head = np.searchsorted(nodes, network.tail[arcs]), np.searchsorted(nodes, network.head[arcs])
    placed = laid_out(Network.build(network.ids[nodes], tail, head), "stress")
    points = np.column_stack([placed.x, placed.y])
    points -= points.mean(axis=0)
    points = points @ np.linalg.svd(points)[2].T  # its longest extent lies across
    if (points[head, 0] - points[tail, 0]).sum() < 0:
        points[:, 0] *= -1
    extent = np.maximum(np.ptp(points, axis=0), SPACING)
    points *= np.multiply(_SHAPE, SPACING * np.sqrt(len(nodes))) / extent
    return CloseUp(nodes, arcs, *points.T)


def show_close_up(scene: Scene, close_up: CloseUp) -> None:
    x, y = np.zeros((2, scene.network.node_count))
    x[close_up.nodes], y[close_up.nodes] = close_up.x, close_up.y
    scene.network = scene.network.replace_unchecked(x=x, y=y)
    scene.links = scene.links._replace(bend=np.zeros(len(scene.links.tail)))
    scene.only_nodes, scene.only_links = close_up.nodes, scene.links.of_arcs(close_up.arcs)
    scene.tone = "arc"
    shown = set(close_up.nodes.tolist())  # the others have no place here, so nothing may point at them
    scene.ends = {node: role for node, role in scene.ends.items() if node in shown}
    scene.named_nodes = [node for node in scene.named_nodes if node in shown]
    scene.beacons = [beacon for beacon in scene.beacons if shown.issuperset(beacon.nodes)]
