"""One step of a plan's run, in the flow or in its residual network."""

import numpy as np

from gainnet_gui.app.canvas.scene import NodeStyle, Scene
from gainnet_gui.app.views.amounts import add_flow
from gainnet_gui.app.views.beats import add_changes, beat_at, light_residual, step_figures
from gainnet_gui.app.views.residual import residual_arcs, residual_scene
from gainnet_gui.app.views.step import add_node_state
from gainnet_gui.app.views.told import add_telling, on_residual
from gainnet_gui.app.views.tree import TREE, add_along_flow, add_residual_tree, label_with_terms, shows_tree, tree_darts
from gainnet_gui.network.channels import by_channel, channel_node, closed_nodes
from gainnet_gui.network.darts import opposite
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Mark, Role
from gainnet_gui.solvers.recording.trace import Trace

_SWAPPED: tuple[tuple[int, Role, str, str], ...] = (
    (t.BLOCKING, "leaves", "bottleneck", "leaves the tree"),
    (t.ENTERING, "joins", "gain", "joins the tree"),
)


def plan_step_scene(scene: Scene, trace: Trace, step: int) -> Scene:
    flow, beat, telling = trace.state(t.FLOW, step), beat_at(trace, step), trace.telling(step)
    quiet = beat is not None or trace.detailed
    add_flow(scene, np.flatnonzero(flow), flow[flow != 0], np.empty(0, np.int64), quiet=quiet)
    label_with_terms(scene, flow)
    _add_roots(scene, trace, step)
    for mark in (Mark(tree_darts(trace, step), "chosen", TREE), *_add_swap(scene, trace, step), *telling.marks):
        add_along_flow(scene, flow, mark)
    if beat:
        add_changes(scene, beat)
    _add_figures(scene, trace, step)
    telling.marks = []
    add_telling(scene, telling)
    return scene


def plan_residual_scene(bare: Scene, trace: Trace, step: int) -> Scene:
    network, beat, telling = bare.network, beat_at(trace, step), trace.telling(step)
    before = beat if beat and beat.name != "send" else None
    change, costs = before and by_channel(network, before.change).darts, bool(network.cost.any())
    residual = residual_arcs(network, closed_nodes(network), trace.state(t.FLOW, step), change=change)
    scene = residual_scene(bare, residual, costs)
    add_residual_tree(scene, residual, tree_darts(trace, step))
    _add_roots(scene, trace, step)
    if before:
        light_residual(scene, residual, before, costs)
    marks = [*_add_swap(scene, trace, step), *telling.marks]
    telling.marks = [mark._replace(darts=np.append(mark.darts, opposite(mark.darts))) for mark in marks]
    _add_figures(scene, trace, step, "Residual network  ·  ")
    add_telling(scene, telling, on_residual(residual))
    return scene


def _add_roots(scene: Scene, trace: Trace, step: int) -> None:
    """Beside the supply or the demand that is in the tree."""
    if not (terminals := scene.terminals) or not shows_tree(trace, step):
        return
    network, lines, marks = scene.network, terminals.lines, trace.state(t.NODE_MARK, step)
    roots = np.flatnonzero(marks)

    def words(node: int) -> list[str]:
        both = network.supply[node] and network.demand[node]
        by = f", by its {'supply' if marks[node] == t.ROOT_BY_SUPPLY else 'demand'}" if both else ""
        return lines(node) + [f"root{by}"] * bool(marks[node])

    terminals.lines = words
    terminals.tones |= dict.fromkeys(roots.tolist(), "answer")
    scene.mark(NodeStyle(roots, "answer", "root", "ring"))
    unfed = np.flatnonzero((marks == 0) & (trace.state(t.PRED, step) < 0))
    scene.mark(NodeStyle(unfed, "rim", "root that nothing feeds", "dashed"))


def _add_swap(scene: Scene, trace: Trace, step: int) -> list[Mark]:
    """Ring the supplies and demands that join and leave the tree, and return marks for the arcs that do."""
    marks, channels = [], np.nan_to_num(trace.state(t.PIVOT, step), nan=-1)
    for cell, role, tone, legend in _SWAPPED if trace.kind(step).tag == "swap" else ():
        if (node := channel_node(scene.network, channel := int(channels[cell]))) is None:
            marks += [Mark([channel], role, legend)] * (channel >= 0)
        elif scene.terminals:
            scene.terminals.tones[node] = tone
            scene.mark(NodeStyle(np.array([node]), tone, legend, "ring"))
    return marks


def _add_figures(scene: Scene, trace: Trace, step: int, opening: str = "") -> None:
    add_node_state(scene, trace, step, trace.kind(step).labels or "potential")
    figures = {
        "short": lambda at: trace.state(t.PIVOT, at)[t.SHORTFALL],
        "cost": lambda at: trace.state(t.SCALAR, at)[t.VALUE],
    }
    scene.caption = opening + step_figures(trace, step, figures)
