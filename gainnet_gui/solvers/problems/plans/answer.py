"""The answer to `min-cost-flow`."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import arc_of
from gainnet_gui.network.rounding import ARC_SLACK
from gainnet_gui.solvers.problems.flows.answer import AmountsSolution
from gainnet_gui.solvers.solution import Status


def lowest_cost(network: Network) -> float:
    """A bound on any plan's cost: everything that earns money runs full."""
    earning, paid = network.cost < 0, network.price < 0
    directions = 1 + network.two_way[earning]
    with np.errstate(over="ignore"):
        arcs = (network.cost[earning] * network.admitted[earning] * directions).sum()
        return float(arcs + (network.price[paid] * network.supply[paid]).sum())


def unmet(required: Array, amounts: Array) -> Array:
    """What each demand or minimum lacks, beyond rounding. An outlet lacks nothing."""
    return np.where(required - amounts > ARC_SLACK * required, required - amounts, 0.0)


class Basis(NamedTuple):
    """Where a run ended, for another to start from. A variable's key is twice its channel, plus 1 if it is required."""

    arc_count: int
    links: Array  # per node, the key of its basic variable, or a negative number
    full: Array  # the keys of those at their capacity

    def fits(self, network: Network) -> bool:
        return (self.arc_count, len(self.links)) == (network.arc_count, network.node_count)


class ShortfallProof(NamedTuple):
    potentials: Array  # per node, what one more unit demanded there would add to the shortfall
    price: float  # at this charge for each unit short, the plan's own potentials prove it cheapest


@dataclass(eq=False)
class PlanSolution(AmountsSolution):
    """Its value is the cost. One that is `unbounded` has no plan, but a `ray`."""

    supplied: dict[str, float] | None = field(default=None, repr=False)  # by node id, where it is not 0
    delivered: dict[str, float] | None = field(default=None, repr=False)
    shortfall: float | None = None  # 0 when every demand and minimum is met
    shortfall_proof: ShortfallProof | None = field(default=None, repr=False)
    ray: Array | None = field(default=None, repr=False)  # per channel, a change that saves, and has no end
    basis: Basis | None = field(default=None, repr=False)

    def json_details(self) -> dict[str, Any]:
        details = super().json_details() | {"supplied": self.supplied, "delivered": self.delivered}
        if self.shortfall:
            details["shortfall"] = self.shortfall
        if self.status == Status.INFEASIBLE and self.potentials and self.shortfall_proof:
            details["shortfall_potentials"] = dict(
                zip(self.potentials, self.shortfall_proof.potentials.tolist(), strict=True)
            )
        return details


def per_node(network: Network, amounts: dict[str, float] | None) -> Array:
    """`supplied`, `delivered` or `potentials` as an array."""
    column, amounts = np.zeros(network.node_count), amounts or {}
    column[[network.index[node] for node in amounts]] = list(amounts.values())
    return column


class PlanTotals(NamedTuple):
    cost: float
    supplied: float
    lost: float
    generated: float
    delivered: float


def plan_totals(network: Network, solution: PlanSolution) -> PlanTotals:
    darts, entering = solution.used_darts()
    change = entering * (network.gain[arc_of(darts)] - 1)
    supplied, delivered = (float(sum((part or {}).values())) for part in (solution.supplied, solution.delivered))
    lost, generated = abs(float(change[change < 0].sum())), float(change[change > 0].sum())
    return PlanTotals(solution.value or 0.0, supplied, lost, generated, delivered)


def reduced_costs(network: Network, solution: PlanSolution, darts: Array) -> Array:
    """What forcing one more unit into each dart would add to the cost; NaN for a stopped plan, which has no prices."""
    if not solution.potentials:
        return np.full(len(darts), np.nan)
    price, arcs, (tail, head) = per_node(network, solution.potentials), arc_of(darts), network.dart_ends(darts)
    reduced = network.cost[arcs] + price[tail] - network.gain[arcs] * price[head]
    return np.where(np.abs(reduced) > ARC_SLACK * (np.abs(network.cost[arcs]) + np.abs(price[tail])), reduced, 0.0)
