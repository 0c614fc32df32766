"""What a search over partial paths knows of the way ahead of each, and so how it ranks them, in words."""

from dataclasses import dataclass

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.graph import Graph
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.kernels.branching import Budget
from gainnet_gui.solvers.problems.paths.load import path_load
from gainnet_gui.solvers.problems.paths.sums import Darts, added, gains_of, same, way_over, worked
from gainnet_gui.solvers.recording.trace import route_text


def totals(network: Network, route: Darts) -> list[float]:
    return [float(network.resources[name][np.array(route, int) >> 1].sum()) for name in network.limits]


def totals_text(network: Network, route: Darts) -> str:
    return f"({', '.join(map(short, totals(network, route)))})"


def summed_use(network: Network, route: Darts, name: str) -> str:
    """What a route uses of one resource, as a sum."""
    return f"{added(network.resources[name][np.array(route, int) >> 1])} of {name}"


def limits_text(network: Network) -> str:
    return "Limits: " + ", ".join(f"{name} {short(limit)}" for name, limit in network.limits.items())


def uses_text(network: Network, route: Darts) -> str:
    """The limits, and what a route uses of them."""
    uses = f"  ·  {route_text(network, route)} uses {totals_text(network, route)}" if len(route) else ""
    return limits_text(network) + uses if network.limits else ""


@dataclass(eq=False)
class Outlook:
    """With a `rate`, a partial path is ranked by its promise, the most that it could deliver. Without, it is ranked
    by its score, the least weighted sum of the resources with which it could finish."""

    network: Network
    graph: Graph
    usable: Array  # per slot
    sink: int
    names: list[str]  # of the budget's resources, but for the last, which is their weighted sum
    weights: Array
    budget: Budget
    rate: Array | None = None  # per node: the highest product of gains from there on
    ceiling: Array | None = None  # per node: the most that the capacities from there on let arrive

    @property
    def gains(self) -> bool:
        return self.rate is not None

    def end(self, route: Darts) -> int:
        return int(self.network.dart_ends(route[-1:])[1][0])

    def brings(self, route: Darts) -> float:
        return path_load(self.network, route, gains=True).value if len(route) else np.inf

    def label(self, route: Darts) -> str:
        return (f"{short(self.brings(route))} " if self.gains else "") + totals_text(self.network, route)

    def _weighted(self, terms: list[str]) -> list[str]:
        factors = map(short, self.weights / self.weights.min())
        return [term if factor == "1" else f"{factor} × {term}" for factor, term in zip(factors, terms, strict=True)]

    def resource(self, kind: int) -> str:
        return self.names[kind] if kind < len(self.names) else " + ".join(self._weighted(self.names))

    def keeps_limits(self, route: Darts) -> bool:
        return all(self.used(kind, route) <= self.limit(kind) for kind in range(len(self.names)))

    def _unit(self, kind: int) -> float:
        return 1.0 if kind < len(self.names) else float(self.weights.min())

    def used(self, kind: int, route: Darts) -> float:
        return float(self.budget.use[kind, np.array(route, int) >> 1].sum()) / self._unit(kind)

    def to_go(self, kind: int, node: int) -> float:
        return float(self.budget.floor[kind, node]) / self._unit(kind)

    def limit(self, kind: int) -> float:
        return float(self.budget.limit[kind]) / self._unit(kind)

    def rank(self, route: Darts) -> float:
        node, weighted = self.end(route), len(self.names)
        if self.rate is None or self.ceiling is None:
            return self.used(weighted, route) + self.to_go(weighted, node)
        return min(float(self.ceiling[node]), self.brings(route) * float(self.rate[node]))

    def ranked(self, route: Darts) -> str:
        return f"{self.label(route)} {'promises' if self.gains else 'scores'} {short(self.rank(route))}"

    @property
    def ranking(self) -> str:
        if self.gains:
            return "a promise: the most that it could still deliver"
        return f"a score: the least {self.resource(len(self.names))} with which it could finish"

    def way_on(self, node: int) -> list[int]:
        """The way to the sink on which a rank counts."""
        graph, floor = self.graph, self.budget.floor[-1]
        if self.rate is None:
            tight = same(floor[graph.tail], self.budget.use[-1, graph.dart >> 1] + floor[graph.head])
        else:
            tight = same(self.rate[graph.tail], graph.gain * self.rate[graph.head])
        return way_over(self.network, graph.dart[tight & self.usable], node, self.sink)

    def rank_sum(self, route: Darts) -> str:
        network, node, rank = self.network, self.end(route), self.rank(route)
        way = self.way_on(node)
        by = f" by {route_text(network, way)}" if way else ""
        if self.rate is None:
            whole = [*route, *way]
            terms = self._weighted([short(self.used(kind, whole)) for kind in range(len(self.names))])
            ending = f"{totals_text(network, route)} + {totals_text(network, way)} = {totals_text(network, whole)}{by}"
            score = f", which scores {worked(terms, '+', rank)}" if len(terms) > 1 else ""
            return (ending if way else totals_text(network, route)) + score
        if not same(rank, self.brings(route) * self.rate[node]):
            return f"{short(rank)}, all that the capacities ahead let through"
        return worked([short(self.brings(route)), *gains_of(network, way)] if way else [], "×", rank) + by
