"""The presenter of an answer whose kind the window does not know, and the base of all the others."""

import copy
from functools import cached_property
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

import numpy as np

from gainnet_gui.app.canvas.scene import Scene, Stroke
from gainnet_gui.app.charts.frame import Chart
from gainnet_gui.app.charts.progress import value_by_phase
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.presenters.comparison import Comparison
from gainnet_gui.app.presenters.findings import Finding, arcs_at, ends_of
from gainnet_gui.app.views.amounts import flow_by_dart
from gainnet_gui.app.views.close_up import CloseUp
from gainnet_gui.app.views.network import is_crowded, network_scene, recede
from gainnet_gui.app.views.step import add_named, add_node_state, add_routes, add_search, scalars_text
from gainnet_gui.app.views.told import add_telling, contracted, relabel_arcs
from gainnet_gui.app.views.tolerance import Intervals
from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import arc_of
from gainnet_gui.network.edits import mask
from gainnet_gui.network.fields import FIELDS
from gainnet_gui.solvers import Solution, Status
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import Trace
from gainnet_gui.solvers.report import result_table
from gainnet_gui.solvers.wording import Mention

Answer = TypeVar("Answer", bound=Solution)
NOTHING = np.empty(0, np.int64)
_MOST_CENTRES = 4


class Display(NamedTuple):
    """The user's choices of how an answer is drawn."""

    factors: bool = False  # tolerances as factors of the present value
    node_colour: str = ""  # these three name a column of the tables
    arc_colour: str = ""
    arc_width: str = ""
    comparison: Comparison | None = None  # for the Change view
    tolerances: "Presenter[Any] | None" = None  # for the Tolerance view of an answer that has none of its own
    studied: tuple[Attribute, ...] = ()  # columns of the arcs that were worked out from the answer
    close_up: CloseUp | None = None
    gains: bool = False  # the tolerances of gains, where the answer has them, in place of those of capacities
    beside: bool = False  # the residual network is on another canvas, so this one keeps to the solution


class Presenter(Generic[Answer]):
    """A `step` is one of the trace's, or None for the final answer."""

    own_view: ClassVar[str] = ""  # a view that only this kind of answer fills
    has_intervals: ClassVar[bool] = False  # whether its path is one that a problem of the Tolerance view takes
    best_legend: ClassVar[str] = "best path so far"
    price_column: ClassVar[str] = ""  # of the nodes, for Colour by Price

    def __init__(self, network: Network, solution: Answer) -> None:
        self.network, self.solution, self.problem = network, solution, PROBLEMS[solution.problem]

    @property
    def trace(self) -> Trace:
        assert self.solution.trace is not None
        return self.solution.trace

    def drawn_as(self, drawn: Network) -> Self:
        """The numbers stay those that were solved; positions and labels become today's."""
        cosmetic = {name: getattr(drawn, name) for name, field in FIELDS.items() if field.cosmetic}
        if all(getattr(self.network, name) is column for name, column in cosmetic.items()):
            return self
        moved = copy.copy(self)
        moved.network = self.network.replace_unchecked(**cosmetic)
        return moved

    def first_tab(self) -> str:
        """The tab under the canvas that a new answer opens, if any."""
        return ""

    def headline(self, sentence: str) -> list[Mention]:
        """The answer's sentence, in pieces that can be clicked."""
        return [Mention(sentence)]

    def leads(self) -> dict[str, str]:
        """What to ask next, each with the tab that answers it."""
        if self.solution.value is None or self.solution.status == Status.STOPPED or self.problem.takes_path:
            return {}
        return {"What if an arc fails?": "Outages"} | (
            {"Which upgrade pays?": "Capacity"} if self.problem.as_plan else {}
        )

    def intervals(self) -> Intervals | None:
        return None

    def amounts(self) -> Array:
        """Per dart, what the answer puts on it."""
        return flow_by_dart(self.network, self.solution, None)

    def carried(self) -> Array:
        """The same per arc."""
        return self.amounts().reshape(-1, 2).sum(axis=1)

    def figures(self) -> dict[str, float]:
        """What two answers are compared by."""
        return {} if self.solution.value is None else {self.value_name: self.solution.value}

    def node_figures(self) -> dict[str, Array]:
        """Likewise at each node."""
        network, amounts = self.network, self.amounts()
        darts = np.flatnonzero(amounts)
        arriving = amounts[darts] * (network.gain[arc_of(darts)] if self.problem.uses_gains else 1)
        return {"inflow": np.bincount(network.dart_ends(darts)[1], arriving, network.node_count)}

    @property
    def value_name(self) -> str:
        return "delivery" if self.problem.uses_gains and self.problem.maximises else "value"

    @cached_property
    def named(self) -> list[Mention]:
        """What the answer's sentence names one by one."""
        return [part for part in self.headline("") if len(part.nodes) + len(part.arcs) == 1]

    def surroundings(self, name: Mention) -> tuple[Array, Array]:
        """The nodes and arcs to show with a clicked name."""
        centres = ends_of(self.network, name.nodes[:_MOST_CENTRES], name.arcs[:_MOST_CENTRES])
        arcs = np.union1d(name.arcs[:200], arcs_at(self.network, centres, self.carried()))
        return centres, arcs.astype(int)

    @cached_property
    def findings(self) -> list[Finding]:
        return []

    def findings_remark(self) -> str:
        return "This question has no demands or minimums that could fall short."

    def scene(self, view: str, step: int | None, display: Display) -> Scene:
        if view == "residual":
            return self.residual_scene(step, display)
        if step is not None:
            return self.step_scene(step, display)
        scene = self.answer_scene(display)
        scene.named_nodes = [node for name in self.named for node in name.nodes]
        scene.named_arcs = [arc for name in self.named for arc in name.arcs]
        return scene

    def bare_scene(self) -> Scene:
        return network_scene(self.network, self.problem)

    def answer_scene(self, display: Display) -> Scene:
        scene, arcs = self.bare_scene(), self.answer_arcs()
        scene.add(Stroke(arcs, "answer", "in the answer", 4, label=lambda position: scene.label(arcs[position])))
        return recede(scene)

    def step_scene(self, step: int, display: Display) -> Scene:
        scene, telling = self.bare_scene(), self.trace.telling(step)
        relabel_arcs(scene, telling)
        self.add_background(scene, step)
        add_search(scene, self.trace, step)
        add_routes(scene, self.trace, step, self.best_legend)
        add_node_state(scene, self.trace, step, "label")
        add_named(scene, self.trace, step, arcs_too=all(mark.role == "plain" for mark in telling.marks))
        scene.caption = scalars_text(self.trace, step, "best so far", self.problem.maximises, telling.bound)
        add_telling(scene, telling)
        if telling.contraction and not is_crowded(self.network) and not display.close_up:
            return contracted(scene, telling.contraction)
        return recede(scene)

    def add_background(self, scene: Scene, step: int) -> None:
        """What a step shows beneath the algorithm's own state."""

    def residual_scene(self, step: int | None, display: Display) -> Scene:
        scene = self.scene("solution", step, display)
        scene.caption = "This kind of answer has no residual network."
        return scene

    def answer_arcs(self) -> Array:
        return np.unique(result_table(self.network, self.solution).get("arc", NOTHING))

    def answer_nodes(self) -> Array:
        """What Zoom to Answer shows."""
        arcs = self.answer_arcs()
        return np.flatnonzero(
            mask(self.network.node_count, np.append(self.network.tail[arcs], self.network.head[arcs]))
        )

    def arc_columns(self, step: int | None) -> list[Attribute]:
        table = dict(result_table(self.network, self.solution))
        if (arcs := table.pop("arc", None)) is None:
            return []
        return [
            self.arc_column(name.replace("_", " ").capitalize(), arcs, values)
            for name, values in table.items()
            if values.dtype.kind in "if" and not hasattr(self.network, name)
        ]

    def arc_column(self, name: str, arcs: Array, values: Array) -> Attribute:
        """A column that is empty but on these arcs."""
        column = np.full(self.network.arc_count, np.nan)
        column[arcs] = values
        return Attribute(name, column)

    def limiting_column(self, darts: Array) -> Attribute:
        limits = mask(self.network.arc_count, arc_of(darts))
        return Attribute("Limiting", limits, help="Whether it is full, and holds the answer back")

    def node_columns(self, step: int | None) -> list[Attribute]:
        return self.search_columns(step, "Search label", "Predecessor", towards_root=False)

    def search_columns(self, step: int | None, label: str, neighbour: str, towards_root: bool) -> list[Attribute]:
        """Each node's label, its neighbour in the tree, and its place in the queue."""
        if not ((trace := self.solution.trace) and trace.uses(t.LABEL)):
            return []
        step = len(trace) - 1 if step is None else step
        darts, queue = trace.state(t.PRED, step), trace.queue(step)
        neighbours, place = np.full(len(darts), -1), np.full(len(darts), np.nan)
        tails, heads = self.network.dart_ends(darts[darts >= 0])
        neighbours[darts >= 0] = heads if towards_root else tails
        place[queue] = np.arange(1, len(queue) + 1)
        return [
            Attribute(label, trace.state(t.LABEL, step)),
            Attribute(neighbour, neighbours, names=np.append(self.network.ids, "")),
            Attribute("In queue", place),
        ]

    def charts(self) -> dict[str, Chart]:
        trace = self.solution.trace
        return {"Value by iteration": value_by_phase} if trace and trace.uses(t.SCALAR) else {}
