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
        return f"{text} A change to {counted(sensitive, 'arc')} of {network.arc_count:,} could make another path wider."

    return paths.summary(network, solution, path_text)


def gain_summary(network: Network, solution: ToleranceSolution) -> str:
    def path_text() -> str:
        text = paths.delivery_text(network, solution)
        if not isinstance(intervals := solution.tolerances, GainTolerances):
            return text
        by_capacity = int(((intervals.low > 0) | (intervals.high < np.inf)).sum())
        by_gain = int(((intervals.gain_low > 0) | (intervals.gain_high < 1)).sum())
        return (
            f"{text} Another path could deliver more after a change to the capacity of "
            f"{counted(by_capacity, 'arc')} of {network.arc_count:,}, or to the gain of {by_gain:,}."
        )

    return paths.summary(network, solution, path_text)


def table(network: Network, solution: ToleranceSolution) -> dict[str, Array]:
    if not solution.tolerances:
        return paths.widest_table(network, solution)
    ends = {name.replace("_", " "): column for name, column in solution.tolerances.columns().items()}
    gains = {"gain": network.gain} if isinstance(solution.tolerances, GainTolerances) else {}
    return dart_columns(network, dart_of(np.arange(network.arc_count))) | gains | ends
