"""What-if questions that are answered by solving again."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Cancelled, Network, edits
from gainnet_gui.network.numbers import LIMIT_SLACK
from gainnet_gui.solvers.checks import verify
from gainnet_gui.solvers.control import Control
from gainnet_gui.solvers.explain import limiting_darts
from gainnet_gui.solvers.routes import resource_totals
from gainnet_gui.solvers.solution import Solution, Status
from gainnet_gui.solvers.solving import solve

UPGRADE = 0.1  # of an arc's capacity
MOST_TRIED, MOST_STEPS = 16, 60
Progress = Callable[[float], None]


class Upgrade(NamedTuple):
    arc: int
    extra: float  # the capacity added
    promised: float  # the most that the potentials allow, per unit added
    confirmed: float  # what solving again delivers, per unit added


def _solved(network: Network, like: Solution, control: Control) -> Solution:
    solution = solve(network, like.problem, like.source, like.sink, control=control)
    if solution.status == Status.STOPPED:
        raise Cancelled
    verify(network, solution)
    return solution


def best_upgrades(network: Network, flow: Solution, control: Control, progress: Progress) -> list[Upgrade]:
    """The most promising limiting arcs of a maximum flow, each widened by itself, the best first."""
    darts = limiting_darts(network, flow)[:MOST_TRIED]
    potentials, upgrades = flow.potentials or {}, []
    for done, (dart, tail, head) in enumerate(zip(darts.tolist(), *network.dart_ends(darts), strict=True)):
        progress(done / len(darts))
        arc = dart >> 1
        capacity = float(network.capacity[arc])
        worth = network.gain[arc] * potentials[network.ids[head]] - potentials[network.ids[tail]]
        widened = _solved(edits.assign(network, [arc], capacity=capacity * (1 + UPGRADE)), flow, control)
        more = (widened.value or 0.0) - (flow.value or 0.0)
        confirmed = more / (UPGRADE * capacity) if more > 1e-11 * (flow.value or 0.0) else 0.0
        upgrades.append(Upgrade(arc, UPGRADE * capacity, float(worth * network.admitted[arc] / capacity), confirmed))
    return sorted(upgrades, key=lambda upgrade: (-upgrade.confirmed, -upgrade.promised))


def value_by_limit(
    network: Network, like: Solution, resource: str, control: Control, progress: Progress
) -> list[tuple[float, float]]:
    """(least limit, best value) for each step of the best value as one limit grows; the top `MOST_STEPS` at most."""
    steps: list[tuple[float, float]] = []
    limit = np.inf
    for done in range(MOST_STEPS):
        progress(done / MOST_STEPS)
        solution = _solved(edits.with_limit(network, resource, limit), like, control)
        if not solution.path:
            break
        used, value = (
            resource_totals(network, solution.darts)[resource],
            np.inf if solution.value is None else solution.value,
        )
        if steps and value >= steps[-1][1]:
            steps.pop()
        steps.append((used, value))
        if used == 0:
            break
        limit = used * (1 - 3 * LIMIT_SLACK)
    return steps[::-1]
