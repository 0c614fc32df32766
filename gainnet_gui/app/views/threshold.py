"""The residual view of the problems without gains: the arcs above a threshold, with their cut."""

import numpy as np

from gainnet_gui.app.canvas.scene import Scene, Stroke
from gainnet_gui.app.views.network import is_crowded
from gainnet_gui.app.views.step import add_sides
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.first_answer import Allowance, suits
from gainnet_gui.solvers.problems.paths.threshold import threshold_cut


def add_threshold_cut(scene: Scene, ends: tuple[int, int], threshold: float, by_hops: bool, despite: str) -> None:
    """`despite` ends the caption where the source still reaches the sink."""
    network, width = scene.network, short(threshold)
    cut = Allowance().run(lambda: threshold_cut(network, *ends, threshold, by_hops), suits(network))
    wider = Stroke(np.flatnonzero(cut.wider), "rim", f"wider than {width}", 1 if is_crowded(network) else 2.6)
    scene.add(wider)
    scene.tone, scene.legend = "faint", f"{width} or less"
    scene.caption = f"Using only {'hops' if by_hops else 'arcs'} wider than {width}"
    if cut.near[ends[1]]:
        scene.caption += f", the source still reaches the sink{despite}"
        add_sides(scene, cut.near, np.zeros_like(cut.far))
        return
    if is_crowded(network):  # the nodes are too small to show their side
        wider.tone = "arc"
        for side, tone in ((cut.near, "answer"), (cut.far, "other")):
            scene.add(Stroke(np.flatnonzero(cut.wider & side[network.tail] & side[network.head]), tone, width=1))
    aside, between = np.flatnonzero(cut.leaving & ~cut.between), np.flatnonzero(cut.between)
    scene.add(Stroke(aside, "trial", "also leaves the source side", 2, pattern="dashed"))
    legend = "cut: widening one would join the sides"
    scene.add(Stroke(between, "bottleneck", legend, 3, pattern="barred", label=lambda at: scene.label(between[at])))
    scene.caption += ", the source cannot reach the sink"
    add_sides(scene, cut.near, cut.far)
