"""What widening each arc that limits a maximum flow would deliver."""

from typing import NamedTuple

from gainnet_gui.analyses.again import Progress, solved_like
from gainnet_gui.network import Network, edits
from gainnet_gui.network.rounding import LEAST_IMPROVEMENT
from gainnet_gui.solvers import Control
from gainnet_gui.solvers.problems.flows.answer import FlowSolution, limiting_darts

UPGRADE = 0.1  # of an arc's capacity
MOST_TRIED = 16


class Upgrade(NamedTuple):
    arc: int
    extra: float  # the capacity added
    promised: float  # the most that the potentials allow, per unit added
    confirmed: float  # what solving again delivers, per unit added


def best_upgrades(network: Network, flow: FlowSolution, control: Control, progress: Progress) -> list[Upgrade]:
    """The most promising limiting arcs of a maximum flow, each widened by itself, the best first."""
    darts = limiting_darts(network, flow)[:MOST_TRIED]
    potentials, upgrades = flow.potentials or {}, []
    for done, (dart, tail, head) in enumerate(zip(darts.tolist(), *network.dart_ends(darts), strict=True)):
        progress(done / len(darts))
        arc = dart >> 1
        capacity = float(network.capacity[arc])
        worth = network.gain[arc] * potentials[network.ids[head]] - potentials[network.ids[tail]]
        widened = solved_like(edits.assign(network, [arc], capacity=capacity * (1 + UPGRADE)), flow, control)
        more = (widened.value or 0.0) - (flow.value or 0.0)
        confirmed = more / (UPGRADE * capacity) if more > LEAST_IMPROVEMENT * (flow.value or 0.0) else 0.0
        upgrades.append(Upgrade(arc, UPGRADE * capacity, float(worth * network.admitted[arc] / capacity), confirmed))
    return sorted(upgrades, key=lambda upgrade: (-upgrade.confirmed, -upgrade.promised))
