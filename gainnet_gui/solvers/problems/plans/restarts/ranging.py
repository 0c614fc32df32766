"""How far an arc's capacity can go with the same basis, and what each unit of that changes."""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, signed
from gainnet_gui.network.rounding import NEUTRAL
from gainnet_gui.solvers.problems.plans.forest import AHEAD, BEHIND, LINK, RATE
from gainnet_gui.solvers.problems.plans.program import AT_CAPACITY
from gainnet_gui.solvers.problems.plans.restarts.resizing import Bench, State, node_of_link
from gainnet_gui.solvers.problems.plans.walks import PULLED, PUSHED, walk

_SENT, _SIZE, _WIDENED = range(3)


@kernel
def basis_range(state: State, bench: Bench, parts: Array) -> tuple[float, float, float, float]:
    """As the parts' capacities rise together: how far they can fall and rise, and the slopes of cost and shortfall."""
    (variables, forest), sides = state, bench.space.sides
    drift = np.zeros((len(forest.tree) - 1, 3))
    slopes, sizes = np.zeros(2), np.zeros(2)
    for variable in parts:
        node = node_of_link(variables, forest, variable) if variable else -1
        if node >= 0:
            drift[node, _WIDENED] = 1.0
        elif variable and variables.sign[variable] == AT_CAPACITY:
            _charge(slopes, sizes, variables.cost[variable], bench.shortfall[variable], 1.0)
            i, j = signed(variables.tail[variable]), signed(variables.head[variable])
            walk(forest, i, j, variables.gain[variable], False, sides)
            for side, sign in ((PULLED, -1.0), (PUSHED, 1.0)):
                for at in range(sides.length[side]):
                    drift[sides.nodes[side, at], _SENT] += sign * sides.share[side, at]
                    drift[sides.nodes[side, at], _SIZE] += sides.share[side, at]
    fall = rise = np.inf
    for node in range(len(drift)):
        sent, size, widened = drift[node, _SENT], drift[node, _SIZE], drift[node, _WIDENED]
        if not (size or widened):
            continue
        variable, down, rate = forest.tree[node, LINK] >> 1, forest.tree[node, LINK] & 1, forest.link[node, RATE]
        _charge(slopes, sizes, variables.cost[variable], bench.shortfall[variable], -sent * rate if down else sent)
        ahead, behind = (-sent, sent + widened / rate) if down else (widened - sent, sent)
        for room, growth in ((forest.link[node, AHEAD], ahead), (forest.link[node, BEHIND], behind)):
            if growth > NEUTRAL * size:
                fall = min(fall, room / growth)
            elif growth < -NEUTRAL * size:
                rise = min(rise, room / -growth)
    cost = slopes[0] if abs(slopes[0]) > NEUTRAL * sizes[0] else 0.0
    return fall, rise, cost, slopes[1] if abs(slopes[1]) > NEUTRAL * sizes[1] else 0.0


@kernel
def _charge(slopes: Array, sizes: Array, cost: float, shortfall: float, change: float) -> None:
    for at, term in enumerate((cost * change, shortfall * change)):
        slopes[at] += term
        sizes[at] += abs(term)
