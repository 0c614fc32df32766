"""The answer to a flow problem."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import arc_of, dart_of, runs_back
from gainnet_gui.network.rounding import ACCURACY
from gainnet_gui.solvers.problems.paths.answer import RouteSolution
from gainnet_gui.solvers.problems.paths.load import Totals
from gainnet_gui.solvers.solution import json_number


@dataclass(eq=False)
class AmountsSolution(RouteSolution):
    """An amount on each arc and a potential at each node; or, where there is no limit, the route that shows it."""

    flow: Array | None = field(default=None, repr=False)  # per arc, what enters at its tail
    flow_back: Array | None = field(default=None, repr=False)  # and at its head
    potentials: dict[str, float] | None = field(default=None, repr=False)

    def used_darts(self) -> tuple[Array, Array]:
        if self.flow is None or self.flow_back is None:
            return super().used_darts()
        darts = np.sort(np.append(dart_of(np.flatnonzero(self.flow)), dart_of(np.flatnonzero(self.flow_back), True)))
        return darts, np.where(runs_back(darts), self.flow_back[arc_of(darts)], self.flow[arc_of(darts)])

    def relied_on(self, network: Network) -> Array:
        if self.flow is None or self.flow_back is None:
            return super().relied_on(network)
        return np.flatnonzero((self.flow > 0) | (self.flow_back > 0) | (network.minimum > 0))

    def json_details(self) -> dict[str, Any]:
        if self.flow is None or self.flow_back is None:
            return super().json_details()
        amounts = {"flow": self.flow.tolist(), "flow_back": self.flow_back.tolist(), "potentials": self.potentials}
        return super().json_details() | amounts


@dataclass(eq=False)
class FlowSolution(AmountsSolution):
    sent: float | None = None
    other_sources: tuple[str, ...] = ()
    other_sinks: tuple[str, ...] = ()

    def ends(self, role: str) -> tuple[str, ...]:
        return (*super().ends(role), *(self.other_sources if role == "source" else self.other_sinks))

    def json_details(self) -> dict[str, Any]:
        several = self.other_sources or self.other_sinks
        ends = {"sources": list(self.ends("source")), "sinks": list(self.ends("sink"))} if several else {}
        return ends | {"sent": json_number(self.sent)} | super().json_details()


def flow_totals(network: Network, solution: FlowSolution) -> Totals:
    darts, entering = solution.used_darts()
    return Totals.of(solution.sent or 0.0, entering * (network.gain[arc_of(darts)] - 1), solution.value or 0.0)


def share_used(entering: Array, admitted: Array) -> Array:
    """NaN where nothing can enter."""
    return np.divide(entering, admitted, out=np.full(len(entering), np.nan), where=admitted > 0)


def dart_worths(network: Network, solution: FlowSolution, darts: Array) -> Array:
    """The most that one more unit in each dart could deliver; NaN for a stopped flow, which has no potentials."""
    if not solution.potentials:
        return np.full(len(darts), np.nan)
    potential, (tail, head) = np.array(list(solution.potentials.values())), network.dart_ends(darts)
    worth = network.gain[arc_of(darts)] * potential[head] - potential[tail]
    return np.where(worth > ACCURACY * potential[tail], worth, 0.0)


def limiting_darts(network: Network, solution: FlowSolution) -> Array:
    """The full darts that hold a maximum flow back: those worth more at the head than at the tail."""
    darts = solution.used_darts()[0]
    worth = dart_worths(network, solution, darts)
    return darts[worth > 0][np.argsort(-worth[worth > 0], kind="stable")]
