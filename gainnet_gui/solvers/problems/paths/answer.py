"""The answer to a path problem."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import arc_of
from gainnet_gui.solvers.solution import Solution, Status


@dataclass(eq=False)
class RouteSolution(Solution):
    """An answer that may name a path, and a generating cycle."""

    path: list[str] | None = None
    darts: list[int] = field(default_factory=list, repr=False)  # the path's arcs with their directions
    cycle: list[str] | None = None
    cycle_darts: list[int] = field(default_factory=list, repr=False)

    def relied_on(self, network: Network) -> Array:
        if self.status not in (Status.OPTIMAL, Status.UNBOUNDED):
            return super().relied_on(network)
        return np.unique(arc_of(self.darts + self.cycle_darts))

    def json_details(self) -> dict[str, Any]:
        return super().json_details() | {"path": self.path, "cycle": self.cycle}


@dataclass(eq=False)
class PathSolution(RouteSolution):
    arcs: list[int] | None = None
    reversed: list[int] | None = None  # in place of `arcs`, where a hop may use two
    least_limits: dict[str, float] = field(default_factory=dict)  # when infeasible: a limit that would do by itself
    least_totals: dict[str, float] = field(default_factory=dict)  # when infeasible: what the thriftiest path uses

    def relied_on(self, network: Network) -> Array:
        if self.reversed is None or not self.path:
            return super().relied_on(network)
        place = np.full(network.node_count, np.nan)
        place[[network.index[node] for node in self.path]] = np.arange(len(self.path))
        return np.flatnonzero(np.abs(place[network.tail] - place[network.head]) == 1)

    def json_details(self) -> dict[str, Any]:
        return super().json_details() | {"arcs": self.arcs, "reversed": self.reversed}
