"""Tolerance intervals in plain sentences, and as a table."""

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import dart_of
from gainnet_gui.network.numbers import counted
from gainnet_gui.solvers.problems.paths import sentences as paths
from gainnet_gui.solvers.problems.tolerance.answer import ToleranceSolution
from gainnet_gui.solvers.wording import dart_columns


def summary(network: Network, solution: ToleranceSolution) -> str:
    def path_text() -> str:
        text = paths.width_text(network, solution)
        if not (intervals := solution.tolerances):
            return text
        sensitive = int(((intervals.low > 0) | (intervals.high < np.inf)).sum())
        return f"{text} A change to {counted(sensitive, 'arc')} of {network.arc_count:,} could make another path wider."

    return paths.summary(network, solution, path_text)


def table(network: Network, solution: ToleranceSolution) -> dict[str, Array]:
    if not solution.tolerances:
        return paths.widest_table(network, solution)
    ends = {name.replace("_", " "): column for name, column in solution.tolerances.columns().items()}
    return dart_columns(network, dart_of(np.arange(network.arc_count))) | ends
