"""The presenter of a maximum flow."""

from functools import partial

import numpy as np

from gainnet_gui.app.canvas.scene import Scene, Stroke
from gainnet_gui.app.charts.flows import upgrades
from gainnet_gui.app.charts.frame import Chart
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.presenters.plain import NOTHING, Display, Presenter
from gainnet_gui.app.views.amounts import (
    add_flow,
    add_given_back,
    add_unlimited,
    figures_text,
    flow_by_dart,
    flow_columns,
)
from gainnet_gui.app.views.network import along_darts, recede
from gainnet_gui.app.views.residual import residual_arcs, residual_scene
from gainnet_gui.app.views.step import add_arc_marks, add_named, add_node_state, scalars_text
from gainnet_gui.network import Array
from gainnet_gui.network.darts import arc_of, dart_of, opposite, runs_back
from gainnet_gui.network.edits import mask
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.flows.answer import FlowSolution, dart_worths, flow_totals, limiting_darts
from gainnet_gui.solvers.problems.flows.sentences import amounts_told
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.wording import Mention


class FlowPresenter(Presenter[FlowSolution]):
    def headline(self, sentence: str) -> list[Mention]:
        return amounts_told(self.network, self.solution) if self.solution.potentials else [Mention(sentence)]

    def answer_scene(self, display: Display) -> Scene:
        scene, solution = self.bare_scene(), self.solution
        if solution.flow is None:
            add_unlimited(scene, solution)
        else:
            add_flow(scene, *solution.used_darts(), limiting_darts(self.network, solution))
            scene.caption = figures_text(flow_totals(self.network, solution)._asdict())
        return recede(scene)

    def step_scene(self, step: int, display: Display) -> Scene:
        scene, trace, flow = self.bare_scene(), self.trace, flow_by_dart(self.network, self.solution, step)
        add_flow(scene, np.flatnonzero(flow), flow[flow != 0], NOTHING)
        tree = trace.state(t.PRED, step)
        scene.add(_as_used(arc_of(tree[tree >= 0]), flow, "rim", "in the tree", 2.8))
        add_arc_marks(scene, trace, step)
        change = flow - trace.state(t.FLOW, max(step - 1, 0))
        _add_route(scene, trace.state(t.ROUTE, step), change, "trial", "this step's path")
        _add_route(scene, trace.state(t.CYCLE, step), change, "gain", "generating cycle")
        add_node_state(scene, trace, step, "potential")
        add_named(scene, trace, step)
        scene.caption = scalars_text(trace, step, "delivered", self.problem.maximises)
        return recede(scene)

    def residual_scene(self, step: int | None, display: Display) -> Scene:
        network, solution = self.network, self.solution
        bare = self.bare_scene()
        closed = ~network.transit & ~mask(network.node_count, list(bare.ends))
        scene = residual_scene(bare, residual_arcs(network, closed, flow_by_dart(network, solution, step)))
        if step is not None:
            add_node_state(scene, self.trace, step, "potential")
        elif potentials := solution.potentials:
            scene.badge = lambda node: short(potentials[network.ids[node]])
            scene.badge_legend = "a unit's worth at the sink"
        return scene

    def answer_arcs(self) -> Array:
        return arc_of(np.concatenate([self.solution.used_darts()[0], self.solution.darts, self.solution.cycle_darts]))

    def arc_columns(self, step: int | None) -> list[Attribute]:
        if self.solution.flow is None:
            return []
        network = self.network
        columns = flow_columns(network, flow_by_dart(network, self.solution, step))
        if step is None and self.solution.potentials:
            forward, back = dart_worths(network, self.solution, np.arange(2 * network.arc_count)).reshape(-1, 2).T
            about = "The most that one more unit of room could deliver; the Capacity tab shows what it really does"
            columns.append(Attribute("Worth", forward + back * network.two_way, help=about))
            columns.append(self.limiting_column(limiting_darts(network, self.solution)))
        return columns

    def node_columns(self, step: int | None) -> list[Attribute]:
        if step is None and (potentials := self.solution.potentials):
            return [Attribute("Potential", np.array(list(potentials.values())))]
        return self.search_columns(step, "Potential", "Next", towards_root=True)

    def charts(self) -> dict[str, Chart]:
        if self.solution.potentials and self.solution.value:
            return {"Extra capacity worth most": partial(upgrades, self.solution), **super().charts()}
        return super().charts()


def _as_used(arcs: Array, flow: Array, tone: str, legend: str, width: float) -> Stroke:
    """Each arc points the way that its flow runs."""
    return Stroke(arcs, tone, legend, width, back=flow[dart_of(arcs, True)] > flow[dart_of(arcs)])


def _add_route(scene: Scene, darts: Array, change: Array, tone: str, legend: str) -> None:
    """Where the route runs against an arc, it takes flow back. `change` is what this step did to each dart."""
    against = (change[opposite(darts)] < 0) | (runs_back(darts) & ~scene.network.two_way[arc_of(darts)])
    whole = tone == "trial" and not against.any()
    scene.add(along_darts(darts[~against], tone, legend, width=4.5, motion="journey" if whole else "flow"))
    reduced = opposite(darts[against])
    add_given_back(scene, reduced, tone, lambda at: f"gives back {short(abs(change[reduced[at]]))}")
