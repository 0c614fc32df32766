"""The presenter of the cheapest plan, and of what it falls short of."""

from functools import cached_property, partial

import numpy as np

from gainnet_gui.app.canvas.scene import Scene
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.presenters.findings import Finding, arcs_at, ends_of, ties
from gainnet_gui.app.presenters.plain import Display, Presenter
from gainnet_gui.app.views.amounts import add_flow, balance_text, flow_by_dart, flow_columns
from gainnet_gui.app.views.beats import beat_at
from gainnet_gui.app.views.network import along_darts, is_crowded, recede
from gainnet_gui.app.views.plan_steps import plan_residual_scene, plan_step_scene
from gainnet_gui.app.views.residual import residual_arcs, residual_scene
from gainnet_gui.app.views.shortfall import add_shortages
from gainnet_gui.app.views.terminals import used_terminals
from gainnet_gui.network import Array
from gainnet_gui.network.channels import closed_nodes
from gainnet_gui.network.darts import arc_of, dart_of
from gainnet_gui.network.edits import mask
from gainnet_gui.network.numbers import counted, short
from gainnet_gui.solvers.problems.paths.load import Totals
from gainnet_gui.solvers.problems.plans.answer import PlanSolution, per_node, plan_totals, reduced_costs, unmet
from gainnet_gui.solvers.problems.plans.sentences import (
    explanation,
    headline,
    least_reduced_costs,
    limiting_darts,
    worth_of_room,
)
from gainnet_gui.solvers.problems.plans.shortfall import Shortage, shortages
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.wording import Mention

PRICE = "Marginal price"
_MOST_FINDINGS = 200
_MAIN_CAUSES, _MOST_IN_CLOSE_UP = 3, 30


class PlanPresenter(Presenter[PlanSolution]):
    price_column = PRICE

    @cached_property
    def shortages(self) -> list[Shortage]:
        return shortages(self.network, self.solution)

    def first_tab(self) -> str:
        return "Shortfall" if self.shortages else ""

    @cached_property
    def named(self) -> list[Mention]:
        terminals = np.flatnonzero((self.network.supply > 0) | (self.network.demand > 0)).tolist()
        ends = terminals if len(terminals) <= 4 else []
        if not (told := self.shortages[:3]):
            darts = self._limiting_darts()
            dearest = darts[np.argsort(reduced_costs(self.network, self.solution, darts), kind="stable")[:4]]
            return [Mention("", ends, arc_of(dearest).tolist())]
        nodes = [node for shortage in told for node in (*list(shortage.demands)[:3], *shortage.exhausted[:3])]
        arcs = [arc for one in told for arc in (*list(one.minimums)[:3], *arc_of(one.full_darts[:3]).tolist())]
        nodes += [node for one in told for node in one.rival_demands[:3]]
        arcs += [arc for one in told for arc in one.rival_minimums[:3]]
        return [Mention("", nodes + ends, arcs)]

    @property
    def value_name(self) -> str:
        return "cost"

    def figures(self) -> dict[str, float]:
        plan = self.solution
        return {} if plan.value is None else {"shortfall": plan.shortfall or 0.0, "cost": plan.value}

    def node_figures(self) -> dict[str, Array]:
        supplied, delivered = self._amounts_at_nodes(None)
        prices = {"price": per_node(self.network, self.solution.potentials)} if self.solution.potentials else {}
        return {"supplied": supplied, "delivered": delivered} | prices

    def leads(self) -> dict[str, str]:
        return ({"What is short, and why?": "Shortfall"} if self.shortages else {}) | super().leads()

    def headline(self, sentence: str) -> list[Mention]:
        if not self.shortages:
            return [Mention(sentence)]
        return [Mention(headline(self.network, self.solution))]

    @cached_property
    def findings(self) -> list[Finding]:
        return [
            Finding(explanation(self.network, shortage, 6), partial(self._surroundings, shortage))
            for shortage in self.shortages[:_MOST_FINDINGS]
        ]

    def findings_remark(self) -> str:
        if self.solution.ray is not None:
            return "The cost has no floor, so there is no plan."
        if not self.shortages:
            return (
                "The run was stopped while something was still short."
                if self.solution.shortfall
                else "Nothing falls short."
            )
        places = sum(len(shortage.demands) + len(shortage.minimums) for shortage in self.shortages)
        listed = f" The {_MOST_FINDINGS} largest causes are listed." if len(self.shortages) > _MOST_FINDINGS else ""
        total = short(self.solution.shortfall or 0.0)
        return f"{total} is short, in {counted(places, 'place')}.{listed} Click a name to see it on the canvas."

    def _surroundings(self, shortage: Shortage, name: Mention) -> tuple[Array, Array]:
        """The clicked name, the worst short places and their main causes, with what ties these together."""
        network, few, many = self.network, _MAIN_CAUSES, _MOST_IN_CLOSE_UP
        short_nodes, short_arcs = list(shortage.demands)[:few], list(shortage.minimums)[:few]
        nodes = [*name.nodes[:many], *short_nodes, *shortage.exhausted[:few]]
        arcs = [*name.arcs[:many], *short_arcs, *arc_of(shortage.full_darts[:few])]
        lacking = ends_of(network, short_nodes[:1], short_arcs[:1])
        tied = ties(network, lacking, ends_of(network, nodes, arcs), shortage.dry + shortage.flooded)
        centres = np.union1d(lacking, ends_of(network, name.nodes[:1], name.arcs[:1]))
        return np.array(nodes, int), np.unique([*arcs, *tied, *arcs_at(network, centres, self.carried())]).astype(int)

    def _amounts_at_nodes(self, step: int | None) -> tuple[Array, Array]:
        if step is None:
            return per_node(self.network, self.solution.supplied), per_node(self.network, self.solution.delivered)
        return self.trace.state(t.SUPPLIED, step), self.trace.state(t.DELIVERED, step)

    def _gauged_scene(self, step: int | None) -> Scene:
        scene = self.bare_scene()
        scene.terminals = used_terminals(self.network, *self._amounts_at_nodes(step))
        return scene

    def _limiting_darts(self) -> Array:
        return limiting_darts(self.network, self.solution, self.shortages)

    def answer_scene(self, display: Display) -> Scene:
        network, solution = self.network, self.solution
        if solution.flow is None:
            scene = self.bare_scene()
            scene.add(along_darts(solution.darts, "gain", "more here saves without end", width=5, motion="flow"))
            return recede(scene)
        scene = self._gauged_scene(None)
        legend = "full, causing the shortfall" if self.shortages else "full: more room could save"
        quiet = bool(self.shortages) and is_crowded(network) and not display.close_up
        add_flow(scene, *solution.used_darts(), self._limiting_darts(), legend, quiet)
        add_shortages(scene, self.shortages)
        cost, *amounts = plan_totals(network, solution)
        scene.caption = balance_text(Totals(*amounts), cost, solution.shortfall)
        return recede(scene)

    def step_scene(self, step: int, display: Display) -> Scene:
        beat = beat_at(self.trace, step)
        if beat and beat.name != "send":
            return self.residual_scene(step, display)
        return recede(plan_step_scene(self._gauged_scene(step), self.trace, step))

    def residual_scene(self, step: int | None, display: Display) -> Scene:
        network, bare = self.network, self._gauged_scene(step)
        if step is not None:
            return plan_residual_scene(bare, self.trace, step)
        residual = residual_arcs(network, closed_nodes(network), self.amounts(), minimums=True)
        scene = residual_scene(bare, residual, bool(network.cost.any()))
        if self.solution.potentials:
            prices = per_node(network, self.solution.potentials)
            scene.badge, scene.badge_legend = lambda node: short(prices[node]), PRICE.lower()
        return scene

    def answer_arcs(self) -> Array:
        return arc_of(np.append(self.solution.used_darts()[0], self.solution.darts))

    def answer_nodes(self) -> Array:
        network = self.network
        used = mask(network.node_count, super().answer_nodes())
        return np.flatnonzero(used | (network.demand > 0) | (network.supply > 0))

    def arc_columns(self, step: int | None) -> list[Attribute]:
        network = self.network
        if self.solution.flow is None and step is None:
            return []
        flow = flow_by_dart(network, self.solution, step)
        columns = flow_columns(network, flow)
        use = columns[-1].values
        if network.minimum.any():
            lack = unmet(network.minimum, flow[dart_of(np.arange(network.arc_count))])
            columns.append(Attribute("Short", lack, help="What its minimum lacks"))
        cost = Attribute("Total cost", columns[0].values * network.cost + 0.0, help="Its flow times its cost")
        if step is not None or not self.solution.potentials:
            return [*columns, cost]
        reduced = least_reduced_costs(network, self.solution)
        saves = "The most that one more unit of room could save; the Capacity tab shows what it really does"
        adds = "What one more unit forced into it would add to the cost. Below 0, its capacity holds the plan back"
        return [
            *columns,
            Attribute("Worth", worth_of_room(reduced, use), help=saves),
            self.limiting_column(self._limiting_darts()),
            cost,
            Attribute("Reduced cost", reduced, help=adds),
        ]

    def node_columns(self, step: int | None) -> list[Attribute]:
        if self.solution.flow is None and step is None:
            return []
        supplied, delivered = self._amounts_at_nodes(step)
        columns = [
            Attribute("Supplied", supplied, help="What it gives"),
            Attribute("Delivered", delivered, help="What it receives"),
            Attribute("Short", unmet(self.network.demand, delivered), help="What its demand lacks"),
        ]
        if step is not None:
            columns.append(Attribute("Potential", self.trace.state(t.LABEL, step), help=self.trace.kind(step).labels))
        elif self.solution.potentials:
            prices = per_node(self.network, self.solution.potentials)
            columns.append(Attribute(PRICE, prices, help="What one more unit demanded here would cost"))
        return columns
