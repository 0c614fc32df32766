"""Tolerance intervals in plain sentences, and as a table."""

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import dart_of
from gainnet_gui.network.numbers import counted
from gainnet_gui.solvers.problems.paths import sentences as paths
from gainnet_gui.solvers.problems.tolerance.answer import GainTolerances, ToleranceSolution
from gainnet_gui.solvers.wording import dart_columns


def summary(network: Network, solution: ToleranceSolution) -> str:
    def path_text() -> str:
        text = paths.width_text(network, solution)
        if not (intervals := solution.tolerances):
            return text
        sensitive = int(((intervals.low > 0) | (intervals.high < np.inf)).sum())
        arcs = f"{sensitive:,} of {counted(network.arc_count, 'arc')}"
        return f"{text} For {arcs}, a change of capacity could make another path wider."

    return paths.summary(network, solution, path_text)


def gain_summary(network: Network, solution: ToleranceSolution) -> str:
    def path_text() -> str:
        text = paths.delivery_text(network, solution)
        if not isinstance(intervals := solution.tolerances, GainTolerances):
            return text
        by_capacity = int(((intervals.low > 0) | (intervals.high < np.inf)).sum())
        by_gain = int(((intervals.gain_low > 0) | (intervals.gain_high < 1)).sum())
        return (
            f"{text} For {by_capacity:,} of {counted(network.arc_count, 'arc')}, a change of capacity could let "
            f"another path deliver more; for {by_gain:,}, a change of gain could."
        )

    return paths.summary(network, solution, path_text)


def table(network: Network, solution: ToleranceSolution) -> dict[str, Array]:
    if not solution.tolerances:
        return paths.widest_table(network, solution)
    ends = {name.replace("_", " "): column for name, column in solution.tolerances.columns().items()}
    gains = {"gain": network.gain} if isinstance(solution.tolerances, GainTolerances) else {}
    return dart_columns(network, dart_of(np.arange(network.arc_count))) | gains | ends
