"""Why a plan falls short: what is short, and the full arcs and exhausted supplies behind it.

The proof's potentials are above 0 where flow is lacking, and below where it is in the way. Only the part of such a
region that could pass flow to a short place, or take flow from one, is blamed for it.
"""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.channels import closed_nodes
from gainnet_gui.network.darts import arc_of, dart_of, runs_back
from gainnet_gui.network.rounding import ACCURACY, TINY
from gainnet_gui.solvers.problems.plans.answer import PlanSolution, per_node, unmet


@dataclass
class Shortage:
    """Short places with a common cause. Each list has the weightiest first."""

    demands: dict[int, float] = field(default_factory=dict)  # node: how much it lacks
    minimums: dict[int, float] = field(default_factory=dict)  # arc: how much it lacks
    too_narrow: list[int] = field(default_factory=list)  # arcs that admit less than their own minimum
    full_darts: list[int] = field(default_factory=list)
    exhausted: list[int] = field(default_factory=list)  # nodes whose whole supply is drawn
    rival_minimums: list[int] = field(default_factory=list)  # arcs whose minimums take the flow, or the room
    rival_demands: list[int] = field(default_factory=list)
    dry: list[int] = field(default_factory=list)  # nodes that too little reaches
    flooded: list[int] = field(default_factory=list)  # nodes from which too little can leave

    @property
    def amount(self) -> float:
        return sum(self.demands.values()) + sum(self.minimums.values())


def shortages(network: Network, solution: PlanSolution) -> list[Shortage]:
    """The largest first; none unless the plan is `infeasible`."""
    if solution.shortfall_proof is None or solution.flow is None or solution.flow_back is None:
        return []
    worth, delivered, closed = (
        solution.shortfall_proof.potentials,
        per_node(network, solution.delivered),
        closed_nodes(network),
    )
    capacity = np.where(closed[network.tail] | closed[network.head], 0.0, network.admitted)
    darts = np.append(dart_of(np.arange(network.arc_count)), dart_of(np.flatnonzero(network.two_way), True))
    arcs, (tail, head) = arc_of(darts), network.dart_ends(darts)
    flow = np.where(runs_back(darts), solution.flow_back[arcs], solution.flow[arcs])
    has_room, can_give_back = flow < capacity[arcs] * (1 - ACCURACY), flow > network.minimum[arcs] * (1 + ACCURACY)
    regions = _Regions(
        worth, np.append(tail[has_room], head[can_give_back]), np.append(head[has_room], tail[can_give_back])
    )

    lacking_nodes, lacking_arcs = unmet(network.demand, delivered), unmet(network.minimum, solution.flow)
    short_nodes, short_arcs = _largest_first(lacking_nodes), _largest_first(lacking_arcs)
    blamed = {
        arc: [node for node, sign in ((network.tail[arc], 1), (network.head[arc], -1)) if sign * worth[node] > 0]
        if has_room[arc]
        else []
        for arc in short_arcs
    }
    for origins in (*([node] for node in short_nodes), *blamed.values()):
        regions.grow(origins)
    region = regions.numbers()
    by_region: dict[int, Shortage] = defaultdict(Shortage)
    for node in short_nodes:
        by_region[region[node]].demands[node] = float(lacking_nodes[node])
    for arc, origins in blamed.items():
        shortage = by_region[region[origins[0]] if origins else -2 - arc]
        shortage.minimums[arc] = float(lacking_arcs[arc])
        if capacity[arc] < network.minimum[arc]:
            shortage.too_narrow.append(arc)

    cure = network.gain[arcs] * worth[head] - worth[tail]
    cure[np.abs(cure) <= ACCURACY * np.abs(worth[tail])] = 0.0
    helps = np.where((region[head] >= 0) & (worth[head] > 0), region[head], np.where(worth[tail] < 0, region[tail], -1))
    harms = np.where((region[tail] >= 0) & (worth[tail] > 0), region[tail], np.where(worth[head] < 0, region[head], -1))
    # A full arc into a region holds it back even if something behind that arc gives out at the same time.
    holding = np.maximum(cure, TINY * (region[tail] != region[head])) * (~has_room & (capacity[arcs] > 0))
    is_met = (network.minimum[arcs] > 0) & (lacking_arcs[arcs] == 0)
    nodes, dry = np.arange(network.node_count), worth > 0
    for name, items, owner, weight in (
        ("full_darts", darts, helps, holding),
        ("rival_minimums", arcs, harms, -cure * network.minimum[arcs] * is_met),
        ("exhausted", nodes, region, np.where(dry, network.supply, 0.0)),
        ("rival_demands", nodes, region, delivered * (dry & (lacking_nodes == 0))),
        ("dry", nodes, region, worth),
        ("flooded", nodes, region, -worth),
    ):
        for row in _largest_first(np.where(owner >= 0, weight, 0.0)):
            getattr(by_region[owner[row]], name).append(int(items[row]))
    return sorted(by_region.values(), key=lambda shortage: -shortage.amount)


def _largest_first(weights: Array) -> list[int]:
    rows = np.flatnonzero(weights > 0)
    return rows[np.argsort(-weights[rows], kind="stable")].tolist()


class _Regions:
    """Grows backwards along residual arcs among the nodes that lack flow, and forwards among those with too much."""

    def __init__(self, worth: Array, tail: Array, head: Array) -> None:
        lacking, flooded = (worth[tail] > 0) & (worth[head] > 0), (worth[tail] < 0) & (worth[head] < 0)
        start, end = np.append(head[lacking], tail[flooded]), np.append(tail[lacking], head[flooded])
        order = np.argsort(start, kind="stable")
        self._first, self._next = np.searchsorted(start[order], np.arange(len(worth) + 1)).tolist(), end[order].tolist()
        self._region = [-1] * len(worth)
        self._merged_into: list[int] = []

    def grow(self, origins: list[int]) -> None:
        """A region that this one touches becomes part of it."""
        number, waiting = len(self._merged_into), list(origins)
        self._merged_into.append(number)
        while waiting:
            node = waiting.pop()
            if self._region[node] < 0:
                self._region[node] = number
                waiting += self._next[self._first[node] : self._first[node + 1]]
            else:
                other = self._region[node]
                while other != number:  # everything on the way points here, which keeps later ways short
                    following, self._merged_into[other] = self._merged_into[other], number
                    other = number if following == other else following

    def numbers(self) -> Array:
        """Each node's region, or -1."""
        final = [*self._merged_into, -1]
        for number in reversed(range(len(self._merged_into))):
            final[number] = final[final[number]]
        return np.array(final)[self._region]
