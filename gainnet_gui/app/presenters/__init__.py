"""A presenter per kind of answer gives its scenes, table columns and charts. `Problem.presenter` names the kind."""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from gainnet_gui.app.canvas.scene import Scene
from gainnet_gui.app.panels.attributes import Attribute, attributes_of
from gainnet_gui.app.presenters.flow import FlowPresenter
from gainnet_gui.app.presenters.paths import ConstrainedPresenter, PathPresenter, ReversalPresenter
from gainnet_gui.app.presenters.plain import Display, Presenter
from gainnet_gui.app.presenters.plan import PlanPresenter
from gainnet_gui.app.presenters.tolerance import GainTolerancePresenter, TolerancePresenter
from gainnet_gui.app.session import Result
from gainnet_gui.app.views.close_up import show_close_up
from gainnet_gui.app.views.columns import colour_arcs, colour_nodes, weigh_by_capacity, widen_arcs
from gainnet_gui.app.views.network import MOST_ARCS, is_crowded, network_scene, reduced
from gainnet_gui.network import Network
from gainnet_gui.solvers.description import Problem
from gainnet_gui.solvers.problems import PROBLEMS

__all__ = [
    "PRESENTERS",
    "VIEWS",
    "Display",
    "answer_columns",
    "drawable_columns",
    "prepare",
    "presenter_class",
    "presenter_of",
    "problems_with_view",
    "scene_for",
]

PRESENTERS: dict[str, type[Presenter[Any]]] = {
    "path": PathPresenter,
    "reversal": ReversalPresenter,
    "constrained": ConstrainedPresenter,
    "tolerance": TolerancePresenter,
    "gain-tolerance": GainTolerancePresenter,
    "flow": FlowPresenter,
    "plan": PlanPresenter,
}
VIEWS = {
    "network": "The network as drawn",
    "solution": "The answer, or the step that playback is at",
    "residual": "What room is left, at the step that playback is at",
    "tolerance": "How far each capacity or gain can change before the answer does",
    "change": "What differs from the pinned answer",
}
_MANY_ARCS, _MOST_WEIGHED = 100, 300_000  # between these, plain arcs show their capacity as width
_MAP = 1000  # arcs
_made: WeakKeyDictionary[Result, Presenter[Any]] = WeakKeyDictionary()  # each keeps what it has worked out


def presenter_class(problem: Problem) -> type[Presenter[Any]]:
    return PRESENTERS.get(problem.presenter, Presenter)


def presenter_of(result: Result) -> Presenter[Any]:
    if result not in _made:
        _made[result] = presenter_class(result.problem)(result.network, result.solution)
    return _made[result]


def prepare(result: Result) -> object:
    """Work out ahead what is slow to present of a large answer."""
    presenter = presenter_of(result)
    return (presenter.findings, presenter.named) if is_crowded(result.network) else None


def problems_with_view(view: str) -> list[Problem]:
    """The problems whose answers this view is for; none if it shows any answer."""
    return [problem for problem in PROBLEMS.values() if presenter_class(problem).own_view == view]


def scene_for(
    view: str, network: Network, result: Result | None, step: int | None = None, display: Display | None = None
) -> Scene:
    """`result` must fit the network's numbering. `step` is None for the final answer."""
    display = display or Display()
    if result is None or view == "network":
        scene = network_scene(network)
    elif network.arc_count > MOST_ARCS and (view != "solution" or step is not None):
        scene = presenter_of(result).drawn_as(network).answer_scene(display)
        scene.caption = f"Past {MOST_ARCS:,} arcs, only the final answer is drawn."
    elif view == "tolerance" and display.tolerances and step is None:
        scene = display.tolerances.drawn_as(network).scene(view, step, display)
    elif view == "change" and display.comparison and step is None:
        scene = display.comparison.scene(network)
    else:
        scene = presenter_of(result).drawn_as(network).scene(view, step, display)
    if result and view == "tolerance" and step is None and network.arc_count >= _MANY_ARCS and not scene.named_arcs:
        scene.named_arcs = _least_tolerant(display.tolerances or presenter_of(result), display)
    by_column = view not in ("tolerance", "change")  # whose colours and widths are their point
    for owner, name, show in (
        ("node", display.node_colour, colour_nodes),
        ("arc", display.arc_colour if by_column else "", colour_arcs),
        ("arc", display.arc_width if by_column else "", widen_arcs),
    ):
        columns = drawable_columns(owner, network, result, step, display) if name else []
        if name and view == "change" and display.comparison and step is None:  # of the answer that is drawn
            columns += display.comparison.after.node_columns(None)
        if column := {column.name: column for column in columns}.get(name):
            show(scene, column)
    if result and display.close_up:
        show_close_up(scene, display.close_up)
        return scene
    if _MANY_ARCS <= network.arc_count <= _MOST_WEIGHED and _shows_trunks(scene, view, step):
        weigh_by_capacity(scene)
    return reduced(scene)


def _least_tolerant(presenter: Presenter[Any], display: Display) -> list[int]:
    """The arcs that the answer names, and those nearest to an end of their intervals."""
    if not (intervals := presenter.intervals()):
        return []
    margins = intervals.ranges[-1 if display.gains else 0].margins()
    near = np.flatnonzero(margins < np.inf)
    named = [arc for name in presenter.named for arc in name.arcs]
    return named + near[np.argsort(margins[near], kind="stable")[:3]].tolist()


def _shows_trunks(scene: Scene, view: str, step: int | None) -> bool:
    """Beneath an answer too, if that is a small part of a map."""
    if scene.link_widths:
        return False
    if not scene.strokes:
        return True
    covered, count = sum(len(stroke.links) for stroke in scene.strokes), scene.network.arc_count
    return view == "solution" and step is None and not scene.link_colours and count >= max(_MAP, 5 * covered)


def answer_columns(owner: str, result: Result | None, step: int | None, display: Display) -> list[Attribute]:
    """What the tables have beyond the network's own columns."""
    if result is None:
        return []
    presenter = presenter_of(result)
    columns = presenter.arc_columns(step) if owner == "arc" else presenter.node_columns(step)
    if step is not None:
        return columns
    changes = display.comparison.columns(owner) if display.comparison else []
    return [*columns[:1], *changes, *columns[1:], *display.studied] if owner == "arc" else [*changes, *columns]


def drawable_columns(
    owner: str, network: Network, result: Result | None, step: int | None, display: Display
) -> list[Attribute]:
    columns = attributes_of(network, owner) + answer_columns(owner, result, step, display)
    return [column for column in columns if not (column.is_text or (column.field and column.field.cosmetic))]
