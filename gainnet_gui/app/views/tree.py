"""The tree of a simplex, in the flow or in its residual network."""

import numpy as np

from gainnet_gui.app.canvas.scene import Scene, Stroke
from gainnet_gui.app.views.network import is_crowded
from gainnet_gui.app.views.residual import ResidualArcs
from gainnet_gui.app.views.told import add_mark
from gainnet_gui.network import Array
from gainnet_gui.network.darts import arc_of, dart_of, opposite
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Mark
from gainnet_gui.solvers.recording.trace import SMALL_ARCS, Trace

TREE = "the tree"


def shows_tree(trace: Trace, step: int) -> bool:
    """In a larger network, a move would be lost in it."""
    return trace.detailed and (trace.network.arc_count <= SMALL_ARCS or not trace.kind(step).beat)


def tree_darts(trace: Trace, step: int) -> Array:
    links = trace.state(t.PRED, step) if shows_tree(trace, step) else np.empty(0, np.int64)
    return links[links >= 0]


def label_with_terms(scene: Scene, flow: Array) -> None:
    """Potentials are checked by gains and costs, so an arc in use keeps showing them. After `add_flow`."""
    if is_crowded(scene.network):
        return
    terms, both = scene.label, flow.reshape(-1, 2)
    scene.label = lambda arc: f"{' and back '.join(short(way) for way in both[arc] if way) or 0}/{terms(arc)}"
    scene.legend = f"flow / {scene.legend}"
    for stroke in scene.strokes:
        stroke.label, stroke.legend = None, "full" if stroke.pattern == "barred" else ""


def add_along_flow(scene: Scene, flow: Array, mark: Mark) -> None:
    """Each arc is drawn the way that its flow runs, or else as it is in the network."""
    arcs = np.unique(arc_of(mark.darts))
    forward, back = flow.reshape(-1, 2)[arcs].T
    runs = forward + back > 0
    add_mark(scene, mark._replace(darts=dart_of(arcs[runs], (back > forward)[runs])))
    add_mark(scene, mark._replace(darts=dart_of(arcs[~runs]), directed=False))


def add_residual_tree(scene: Scene, residual: ResidualArcs, darts: Array) -> None:
    """Each arc by the link that runs with its flow, or, if it is full, by its backward one."""
    links = np.flatnonzero(np.isin(arc_of(residual.dart), arc_of(darts)))
    dart, is_back = residual.dart[links], residual.backward[links]
    with_flow = ~is_back & np.isin(opposite(dart), dart[is_back])
    links = links[np.lexsort((~is_back, ~with_flow))]
    links = links[np.unique(arc_of(residual.dart[links]), return_index=True)[1]]
    for backward in (True, False):
        pattern = "dashed" if backward else "solid"
        scene.add(Stroke(links[residual.backward[links] == backward], "answer", TREE, 3, pattern=pattern))  # type: ignore[arg-type]
