"""What a plan falls short of, and what is to blame."""

from collections.abc import Sequence

import numpy as np

from gainnet_gui.app.canvas.scene import Beacon, NodeStyle, Scene, Stroke
from gainnet_gui.app.views.terminals import lacking_lines
from gainnet_gui.network.numbers import counted, short
from gainnet_gui.solvers.problems.plans.shortfall import Shortage

_MOST_BEACONS = 40


def add_shortages(scene: Scene, shortages: Sequence[Shortage]) -> None:
    network = scene.network
    demands = {node: lack for shortage in shortages for node, lack in shortage.demands.items()}
    minimums = {arc: lack for shortage in shortages for arc, lack in shortage.minimums.items()}
    exhausted = [node for shortage in shortages for node in shortage.exhausted]
    rivals = np.array([arc for shortage in shortages for arc in shortage.rival_minimums], int)
    competing = Stroke(rivals, "other", "minimum that competes", 3, pattern="dotted")
    competing.label = lambda at: f"min {short(network.minimum[rivals[at]])}"
    scene.add(competing)
    arcs = np.array(list(minimums), int)
    lacking = Stroke(arcs, "error", "short of its minimum", 4, pattern="dashed")
    lacking.label = lambda at: f"{short(minimums[arcs[at]])} short of {short(network.minimum[arcs[at]])}"
    scene.add(lacking)
    scene.mark(NodeStyle(np.array(exhausted, int), "bottleneck", "used up", "ring"))
    scene.mark(NodeStyle(np.array(list(demands), int), "error", "short of its demand", "dashed"))
    if terminals := scene.terminals:
        lines = terminals.lines
        terminals.lines = lambda node: (
            lines(node)[:-1] + lacking_lines(network.demand[node], demands[node]) if node in demands else lines(node)
        )
        terminals.tones |= dict.fromkeys(exhausted, "bottleneck") | dict.fromkeys(demands, "error")
    places: list[tuple[float, tuple[int, ...]]] = [(lack, (node,)) for node, lack in demands.items()]
    places += [(lack, (int(network.tail[arc]), int(network.head[arc]))) for arc, lack in minimums.items()]
    for lack, nodes in sorted(places, reverse=True)[:_MOST_BEACONS]:
        scene.beacons.append(Beacon(nodes, "error", f"{short(lack)} short"))
    if len(places) > _MOST_BEACONS:
        scene.note = f"Rings mark the {_MOST_BEACONS} largest of {counted(len(places), 'short place')}."
