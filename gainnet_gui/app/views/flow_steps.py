"""One step of a maximum flow's run, in the flow or in its residual network. An arc's own flow keeps its direction."""

from functools import partial

import numpy as np

from gainnet_gui.app.canvas.scene import NodeStyle, Scene, Stroke
from gainnet_gui.app.views.amounts import add_flow, signed
from gainnet_gui.app.views.beats import Beat, add_changes, beat_at, light_residual, step_figures
from gainnet_gui.app.views.residual import ResidualArcs, residual_arcs, residual_scene
from gainnet_gui.app.views.step import add_node_state
from gainnet_gui.app.views.told import add_mark, add_telling, on_residual
from gainnet_gui.app.views.tree import TREE, add_along_flow, add_residual_tree, label_with_terms, tree_darts
from gainnet_gui.network import Array
from gainnet_gui.network.channels import by_channel
from gainnet_gui.network.darts import arc_of, opposite
from gainnet_gui.network.edits import mask
from gainnet_gui.solvers.problems.flows.pivots_story import ARRIVAL, SAVING
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Mark
from gainnet_gui.solvers.recording.trace import Trace

_NONE = np.empty(0, np.int64)


def is_residual(trace: Trace, step: int) -> bool:
    """Whether the step's sentence is about the residual network."""
    return trace.kind(step).beat in ("search", "choose", "limit")


def _is_simplex(trace: Trace, step: int) -> bool:
    return trace.kind(step).labels in (ARRIVAL, SAVING)


def _tree(trace: Trace, step: int) -> Array:
    return tree_darts(trace, step) if _is_simplex(trace, step) else _NONE


def closed_in(scene: Scene) -> Array:
    return ~scene.network.transit & ~mask(scene.network.node_count, list(scene.ends))


def _add_figures(scene: Scene, trace: Trace, step: int, opening: str = "") -> None:
    add_node_state(scene, trace, step, trace.kind(step).labels or "label")
    figures = {"delivered": lambda at: trace.state(t.SCALAR, at)[t.VALUE]}
    if trace.kind(step).labels == SAVING:
        figures["drawn from the source"] = lambda at: _draw(scene, trace.state(t.FLOW, at))
    scene.caption = "  ·  ".join(filter(None, [opening, step_figures(trace, step, figures)]))


def _draw(scene: Scene, flow: Array) -> float:
    network, darts = scene.network, np.flatnonzero(flow)
    sources = [node for node, role in scene.ends.items() if role == "source"]
    leaves, returns = (np.isin(end, sources) for end in network.dart_ends(darts))
    return float(flow[darts] @ (leaves - returns * network.gain[arc_of(darts)]))


def flow_step_scene(scene: Scene, trace: Trace, step: int) -> Scene:
    flow, beat, telling = trace.state(t.FLOW, step), beat_at(trace, step), trace.telling(step)
    tree = _tree(trace, step)
    add_flow(scene, np.flatnonzero(flow), flow[flow != 0], _NONE, quiet=beat is not None or len(tree) > 0)
    if _is_simplex(trace, step):
        label_with_terms(scene, flow)
    add_along_flow(scene, flow, Mark(tree, "chosen", TREE))
    marks = []
    if beat and beat.name == "send":
        add_changes(scene, beat)
    elif beat:
        change = by_channel(scene.network, beat.change).darts
        marks += [
            Mark(np.flatnonzero(change > 0), "tried", "gets more"),
            Mark(np.flatnonzero(change < 0), "dropped", "gives back"),
        ]
        marks += [Mark([beat.blocking], "limits", "limits the amount")] * (beat.name == "limit")
    elif not is_residual(trace, step):
        marks += telling.marks or _named(trace, step)
    for mark in marks:
        add_along_flow(scene, flow, mark)
    _add_figures(scene, trace, step)
    telling.marks = []
    add_telling(scene, telling)
    return scene


def _named(trace: Trace, step: int) -> list[Mark]:
    roles = (("joins", "joins the tree"), ("leaves", "leaves the tree"))
    return [Mark([2 * arc], *role) for arc, role in zip(trace.focus(step)[1], roles, strict=False)]  # type: ignore[arg-type]


def residual_step_scene(bare: Scene, trace: Trace, step: int) -> Scene:
    network, beat, telling = bare.network, beat_at(trace, step), trace.telling(step)
    before = beat if beat and beat.name != "send" else None
    change = before and by_channel(network, before.change).darts
    residual = residual_arcs(network, closed_in(bare), trace.state(t.FLOW, step), change=change)
    scene, place = residual_scene(bare, residual), on_residual(residual)
    add_residual_tree(scene, residual, _tree(trace, step))
    if before:
        light_residual(scene, residual, before, costs=False, legend=_route_legend(trace, step, before))
    elif beat:
        _add_changed_rooms(scene, residual, by_channel(network, beat.change).darts * beat.amount)
    elif is_residual(trace, step):
        tree, (nodes, arcs) = trace.state(t.PRED, step), trace.focus(step)
        add_mark(scene, Mark(tree[tree >= 0], "plain", "best way on so far"), place)
        add_mark(scene, Mark([trace.moment(step).b] * len(arcs), "tried", "named in this step"), place)
        scene.mark(NodeStyle(np.array(nodes, int), "bottleneck", "" if arcs else "named in this step", "ring"))
    else:  # these name arcs, whose residual ones may run either way
        marks = telling.marks or _named(trace, step)
        telling.marks = [mark._replace(darts=np.append(mark.darts, opposite(mark.darts))) for mark in marks]
    _add_figures(scene, trace, step, "Residual network")
    add_telling(scene, telling, place)
    return scene


def _add_changed_rooms(scene: Scene, residual: ResidualArcs, change: Array) -> None:
    """By how much a move, given per dart, has changed each residual arc's room."""
    along, against = change[residual.dart], change[opposite(residual.dart)]
    changed = np.where(residual.backward, against / residual.gain, -along - against * residual.two_way)
    for backward in (True, False):
        links = np.flatnonzero((changed != 0) & (residual.backward == backward))
        stroke = Stroke(links, "trial", "changed by this move", 4, pattern="dashed" if backward else "solid")
        stroke.label = partial(_changed_room, scene, links, changed)
        scene.add(stroke)


def _changed_room(scene: Scene, links: Array, changed: Array, position: int) -> str:
    return f"{scene.label(links[position])}\n({signed(changed[links[position]])})"


def _route_legend(trace: Trace, step: int, beat: Beat) -> str:
    if beat.entering >= 0:
        return "part of the tree that balances it"
    return "the cycle, and its way on" if len(trace.state(t.CYCLE, step)) else "the path"
