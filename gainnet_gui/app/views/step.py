"""One step of a recorded run: whatever state the algorithm has at that moment."""

from typing import Any

import numpy as np

from gainnet_gui.app.canvas.scene import NodeStyle, Scene, Stroke
from gainnet_gui.app.views.amounts import figures_text
from gainnet_gui.app.views.network import add_links, along_darts
from gainnet_gui.network import Array
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.paths.lengths_story import length
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import Trace

_GROUP_TONES = ("answer", "gain", "other", "trial", "bottleneck")


def add_search(scene: Scene, trace: Trace, step: int) -> None:
    """The tree of predecessors, and the arcs that the algorithm has marked."""
    tree = trace.state(t.PRED, step)
    scene.add(along_darts(tree[tree >= 0], "rim", "from the predecessor", width=2.8))
    add_arc_marks(scene, trace, step)


def add_routes(scene: Scene, trace: Trace, step: int, best: str) -> None:
    scene.add(along_darts(trace.state(t.BEST, step), "answer", best, width=4.5))
    route = trace.state(t.ROUTE, step)
    if trace.uses(t.ARTIFICIAL):
        moment = trace.moment(step)
        start = moment.ends(route[0])[0] if len(route) else moment.b if moment.tag == "from" else -1
        _add_artificial(scene, trace.state(t.ARTIFICIAL, step), start)
    scene.add(along_darts(route, "trial", "this step's path", width=4.5, motion="journey"))
    scene.add(along_darts(trace.state(t.CYCLE, step), "gain", "generating cycle", width=4.5, motion="flow"))


def add_named(scene: Scene, trace: Trace, step: int, arcs_too: bool = True) -> None:
    """The arcs and nodes that the step's sentence names. Two arcs are a pivot's."""
    nodes, arcs = trace.focus(step)
    looks: tuple[tuple[str, str, Any], ...] = (
        ("gain", "joins the tree", "solid"),
        ("bottleneck", "leaves the tree", "dotted"),
    )
    if len(named := list(dict.fromkeys(arcs))) == 1:
        looks = (("bottleneck", "named in this step", "solid"),)
    for arc, (tone, legend, pattern) in zip(named if arcs_too else (), looks, strict=False):
        scene.add(_restyled(scene, Stroke(np.array([arc]), tone, legend, 3.5, pattern=pattern)))
    scene.mark(NodeStyle(np.array(nodes, int), "bottleneck", "" if arcs else "named in this step", "ring"))


def scalars_text(trace: Trace, step: int, value_name: str, maximises: bool, at_most: float = np.inf) -> str:
    value, bound, threshold = trace.state(t.SCALAR, step)[[t.VALUE, t.BOUND, t.THRESHOLD]]
    value = value or np.nan  # which says that there is no path yet
    bound = np.fmin(bound, at_most)
    bound = np.nan if bound == np.inf else bound
    bound_name = f"the answer is at {'most' if maximises else 'least'}"
    return figures_text({value_name: value, bound_name: bound, "threshold": threshold})


def _restyled(scene: Scene, named: Stroke) -> Stroke:
    """An arc that the step names keeps the direction that it has, and stays dotted if it is removed."""
    for stroke in scene.strokes:
        if len(positions := np.flatnonzero(stroke.links == named.links[0])):
            named.pattern = "dotted" if stroke.pattern == "dotted" else named.pattern
            named.back = named.back if stroke.back is None else stroke.back[positions[:1]]
    return named


def add_arc_marks(scene: Scene, trace: Trace, step: int) -> None:
    if not trace.uses(t.ARC_MARK):
        return
    marks = trace.state(t.ARC_MARK, step)
    scene.add(Stroke(np.flatnonzero(marks == t.REMOVED), "arc", "removed", 1.6, pattern="dotted"))
    scene.add(Stroke(np.flatnonzero(marks == t.MERGED), "rim", "inside a merged node", 3, pattern="dashed"))
    scene.add(Stroke(np.flatnonzero(marks == t.KEPT), "trial", "wider half", 4.5))
    scene.add(Stroke(np.flatnonzero(marks == t.CUT), "bottleneck", "cut", 3.5, pattern="barred"))


def _add_artificial(scene: Scene, delivered: Array, start: int) -> None:
    """Append a link from the source to each node that has an artificial arc, and light the one to `start`."""
    network, heads = scene.network, np.flatnonzero(~np.isnan(delivered))

    def label(position: int) -> str:
        amount = delivered[heads[position]]
        return f"delivers {short(amount)} ({short(length(amount))})"

    links = add_links(scene, np.full(len(heads), network.node(network.source or "")), heads, label)
    scene.add(Stroke(links, "other", "artificial", 2.2, pattern="dashed", label=label))
    scene.add(Stroke(links[heads == start], "trial", "artificial, on this step's path", 4, pattern="dashed"))


def add_node_state(scene: Scene, trace: Trace, step: int, label_name: str) -> None:
    marks, label = trace.state(t.NODE_MARK, step), trace.state(t.LABEL, step)
    scene.mark(NodeStyle(np.flatnonzero(marks == t.SETTLED), "rim", "taken"))
    scene.mark(NodeStyle(np.flatnonzero(marks == t.QUEUED), "trial", "waiting", "dashed"))
    add_sides(scene, marks == t.SOURCE_SIDE, marks == t.SINK_SIDE)
    if not np.isnan(label).all():
        scene.badge, scene.badge_legend = lambda node: "" if np.isnan(label[node]) else short(label[node]), label_name
    group = trace.state(t.GROUP, step)
    if (group >= 0).any():
        rank = np.searchsorted(np.unique(group[group >= 0]), group)  # so that a few groups never share a tone
        for number, tone in enumerate(_GROUP_TONES):
            scene.mark(NodeStyle(np.flatnonzero((group >= 0) & (rank % len(_GROUP_TONES) == number)), tone))
        scene.badge = lambda node: f"in {scene.network.node_name(group[node])}" if group[node] >= 0 else ""
        scene.badge_legend = "merged node"


def add_sides(scene: Scene, near: Array, far: Array) -> None:
    scene.mark(NodeStyle(np.flatnonzero(near), "answer", "source side"))
    scene.mark(NodeStyle(np.flatnonzero(far), "other", "sink side"))
    scene.mark(NodeStyle(np.flatnonzero(far), "other", shape="dashed"))
