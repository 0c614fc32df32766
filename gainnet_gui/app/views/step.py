"""One step of a recorded run: whatever state the algorithm has at that moment."""

from functools import partial

import numpy as np

from gainnet_gui.app.canvas.scene import Links, NodeStyle, Scene, Stroke
from gainnet_gui.app.views.network import along_darts
from gainnet_gui.app.views.solution import add_flow, problem_scene
from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers import Solution
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import Trace

_GROUP_TONES = ("answer", "gain", "other", "trial", "bottleneck")


def step_scene(network: Network, solution: Solution, step: int) -> Scene:
    trace = solution.trace
    assert trace is not None
    scene = problem_scene(network, solution)
    is_flow = solution.problem == "flow"
    value, bound, threshold = trace.state(t.SCALAR, step)
    if not np.isnan(threshold) and solution.problem == "constrained":
        narrow = np.flatnonzero(network.capacity < threshold)
        scene.add(Stroke(narrow, "faint", "below the threshold", 1.2, label=lambda row: scene.label(narrow[row])))
    if is_flow:
        flow = trace.state(t.FLOW, step)
        add_flow(scene, np.flatnonzero(flow), flow[flow > 0], np.empty(0, int))
    pred = trace.state(t.PRED, step)
    tree = along_darts(
        pred[pred >= 0], "rim", "tree, towards its root" if is_flow else "from the predecessor", width=2.8
    )
    add_directed = partial(_add_over_flow, scene) if is_flow else scene.add
    add_directed(tree)
    if trace.uses(t.ARC_MARK):
        _add_arc_marks(scene, trace.state(t.ARC_MARK, step))
    scene.add(along_darts(trace.state(t.BEST, step), "answer", "best path so far", width=4.5))
    route, cycle = trace.state(t.ROUTE, step), trace.state(t.CYCLE, step)
    if trace.uses(t.ARTIFICIAL):
        _add_artificial(scene, trace.state(t.ARTIFICIAL, step), route)
    add_directed(along_darts(route, "trial", "this step's path", width=4.5, motion="journey"))
    add_directed(along_darts(cycle, "gain", "generating cycle", width=4.5, motion="flow"))
    nodes, arcs = trace.focus(step)
    legends = ["named in this step"] if len(arcs) == 1 else ["enters the tree", "leaves it"]
    for arc, legend, pattern in zip(arcs, legends, ("solid", "dotted"), strict=False):
        scene.add(_restyled(scene, Stroke(np.array([arc]), "bottleneck", legend, 3.5, pattern=pattern)))  # type: ignore[arg-type]
    add_node_state(scene, trace, step, "potential" if is_flow else "label")
    scene.mark(NodeStyle(np.array(nodes, int), "bottleneck", "" if arcs else "named in this step", "ring"))
    if solution.problem == "tolerance":
        _add_intervals(scene, trace.state(t.LOW, step), trace.state(t.HIGH, step))
    named = (("delivered" if is_flow else "best so far", value), ("at most", bound), ("threshold", threshold))
    scene.caption = "  ·  ".join(f"{name} {short(x)}" for name, x in named if not np.isnan(x)).capitalize()
    if network.arc_count >= 200:
        scene.tone = "faint"
    return scene


def _add_over_flow(scene: Scene, stroke: Stroke) -> None:
    """A stroke that runs against a one-way arc takes flow back, and is dashed."""
    assert stroke.back is not None
    against = stroke.back & ~scene.links.two_way[stroke.links]
    scene.add(stroke)
    scene.add(
        Stroke(stroke.links[against], stroke.tone, "against the arc", 3, back=stroke.back[against], pattern="dashed")
    )


def _restyled(scene: Scene, named: Stroke) -> Stroke:
    """An arc that the step names keeps the direction that it has, and stays dotted if it is removed."""
    for stroke in scene.strokes:
        if len(rows := np.flatnonzero(stroke.links == named.links[0])):
            named.pattern = "dotted" if stroke.pattern == "dotted" else named.pattern
            named.back = named.back if stroke.back is None else stroke.back[rows[:1]]
    return named


def _add_arc_marks(scene: Scene, marks: Array) -> None:
    scene.add(Stroke(np.flatnonzero(marks == t.REMOVED), "arc", "removed", 1.6, pattern="dotted"))
    scene.add(Stroke(np.flatnonzero(marks == t.MERGED), "rim", "inside a merged node", 3, pattern="dashed"))
    scene.add(Stroke(np.flatnonzero(marks == t.KEPT), "trial", "wider half", 4.5))
    scene.add(Stroke(np.flatnonzero(marks == t.CUT), "bottleneck", "cut", 3.5, pattern="barred"))


def _add_artificial(scene: Scene, delivered: Array, route: Array) -> None:
    """Append a link from the source to each node that has an artificial arc."""
    network, links, plain = scene.network, scene.links, scene.label
    heads = np.flatnonzero(~np.isnan(delivered))
    count, added = len(links.tail), len(heads)
    scene.links = Links(
        np.append(links.tail, np.full(added, network.node(network.source or ""))),
        np.append(links.head, heads),
        np.append(links.two_way, np.zeros(added, bool)),
        np.append(links.bend, np.zeros(added)),
        np.append(np.arange(count), np.full(added, -1)),
    )
    scene.label = lambda link: plain(link) if link < count else f"delivers {short(delivered[heads[link - count]])}"
    artificial = Stroke(count + np.arange(added), "other", "artificial", 2.2, pattern="dashed")
    artificial.label = lambda row: scene.label(count + row)
    scene.add(artificial)
    if len(route):
        first = np.flatnonzero(heads == network.dart_ends(route[:1])[0][0])
        scene.add(Stroke(count + first, "trial", "", 3.5, pattern="dashed"))


def add_node_state(scene: Scene, trace: Trace, step: int, label_name: str) -> None:
    marks, label = trace.state(t.NODE_MARK, step), trace.state(t.LABEL, step)
    scene.mark(NodeStyle(np.flatnonzero(marks == t.SETTLED), "rim", "taken"))
    scene.mark(NodeStyle(np.flatnonzero(marks == t.QUEUED), "trial", "waiting", "dashed"))
    add_sides(scene, marks == t.SOURCE_SIDE, marks == t.SINK_SIDE)
    if not np.isnan(label).all():
        scene.badge, scene.badge_legend = lambda node: "" if np.isnan(label[node]) else short(label[node]), label_name
    group = trace.state(t.GROUP, step)
    if (group >= 0).any():
        for number, tone in enumerate(_GROUP_TONES):
            scene.mark(NodeStyle(np.flatnonzero((group >= 0) & (group % len(_GROUP_TONES) == number)), tone))
        scene.badge = lambda node: f"in {scene.network.node_name(group[node])}" if group[node] >= 0 else ""
        scene.badge_legend = "merged node"


def add_sides(scene: Scene, near: Array, far: Array) -> None:
    scene.mark(NodeStyle(np.flatnonzero(near), "answer", "source side"))
    scene.mark(NodeStyle(np.flatnonzero(far), "other", "sink side"))
    scene.mark(NodeStyle(np.flatnonzero(far), "other", shape="dashed"))


def interval_text(low: float, high: float) -> str:
    """An end that is not known yet shows as a question mark."""
    ends = ["?" if np.isnan(end) else short(end) for end in (low, high)]
    return f"[{ends[0]}, {ends[1]}{')' if high == np.inf else ']'}"


def _add_intervals(scene: Scene, low: Array, high: Array) -> None:
    plain = scene.label
    scene.label = lambda arc: (
        plain(arc) if np.isnan(high[arc]) else f"{plain(arc)} in {interval_text(low[arc], high[arc])}"
    )
