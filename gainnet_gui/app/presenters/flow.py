"""The presenter of a maximum flow."""

import numpy as np

from gainnet_gui.app.canvas.scene import Scene
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.presenters.plain import Display, Presenter
from gainnet_gui.app.views.amounts import add_flow, add_unlimited, balance_text, flow_by_dart, flow_columns, is_full
from gainnet_gui.app.views.flow_steps import closed_in, flow_step_scene, is_residual, residual_step_scene
from gainnet_gui.app.views.network import recede
from gainnet_gui.app.views.residual import residual_arcs, residual_scene
from gainnet_gui.network import Array
from gainnet_gui.network.darts import arc_of
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.flows.answer import FlowSolution, dart_worths, flow_totals, limiting_darts
from gainnet_gui.solvers.problems.flows.sentences import amounts_told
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
            scene.caption = balance_text(flow_totals(self.network, solution))
        return recede(scene)

    def step_scene(self, step: int, display: Display) -> Scene:
        if is_residual(self.trace, step) and not display.beside:
            return self.residual_scene(step, display)
        return recede(flow_step_scene(self.bare_scene(), self.trace, step))

    def residual_scene(self, step: int | None, display: Display) -> Scene:
        network, solution, bare = self.network, self.solution, self.bare_scene()
        if step is not None:
            return residual_step_scene(bare, self.trace, step)
        scene = residual_scene(bare, residual_arcs(network, closed_in(bare), flow_by_dart(network, solution, None)))
        if potentials := solution.potentials:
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
            darts, closed = np.arange(2 * network.arc_count), closed_in(self.bare_scene())
            # An arc at a closed zone, or one that is not full, gains nothing from room, whatever its ends are worth.
            tail, head = network.dart_ends(darts)
            counts = is_full(self.amounts(), network.admitted.repeat(2)) & ~closed[tail] & ~closed[head]
            forward, back = (dart_worths(network, self.solution, darts) * counts).reshape(-1, 2).T
            about = "The most that one more unit of room could deliver; the Capacity tab shows what it really does"
            columns.append(Attribute("Worth", forward + back * network.two_way, help=about))
            columns.append(self.limiting_column(limiting_darts(network, self.solution)))
        return columns

    def node_columns(self, step: int | None) -> list[Attribute]:
        if step is None and (potentials := self.solution.potentials):
            return [Attribute("Potential", np.array(list(potentials.values())))]
        return self.search_columns(step, "Potential", "Next", towards_root=True)
