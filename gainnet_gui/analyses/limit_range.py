"""The best value within limits, as one limit varies."""

import numpy as np

from gainnet_gui.analyses.again import Progress, solved_like
from gainnet_gui.network import Network, edits
from gainnet_gui.network.rounding import LIMIT_SLACK
from gainnet_gui.solvers import Control, Solution
from gainnet_gui.solvers.problems.paths.load import resource_totals

MOST_STEPS = 60


def value_by_limit(
    network: Network, like: Solution, resource: str, control: Control, progress: Progress
) -> list[tuple[float, float]]:
    """(least limit, best value) for each step of the best value as one limit grows; the top `MOST_STEPS` at most."""
    steps: list[tuple[float, float]] = []
    limit = np.inf
    for done in range(MOST_STEPS):
        progress(done / MOST_STEPS)
        solution = solved_like(edits.with_limit(network, resource, limit), like, control)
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
