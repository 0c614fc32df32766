"""The check of a path within limits."""

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.rounding import ARC_SLACK, LIMIT_SLACK
from gainnet_gui.solvers.checks.paths import DeliveryCheck, PathCheck, WidthCheck
from gainnet_gui.solvers.checks.rivals import rules_out
from gainnet_gui.solvers.checks.routes import Routes, finite_limits
from gainnet_gui.solvers.checks.verdict import Verdict, present, require
from gainnet_gui.solvers.problems.paths.answer import PathSolution


def check_widest(network: Network, solution: PathSolution) -> Verdict:
    return _LimitedWidthCheck(network, solution).verdict()


def check_gain_path(network: Network, solution: PathSolution) -> Verdict:
    return _LimitedDeliveryCheck(network, solution).verdict()


class _LimitedCheck(PathCheck):
    limited = True

    def arcs(self) -> Array:
        arcs = super().arcs()
        for name, limit in self.network.limits.items():
            used = self.network.resources[name][arcs].sum()
            require(used <= limit * (1 + LIMIT_SLACK + ARC_SLACK), f"the limit on {name} is broken")
        return arcs

    def infeasible(self) -> Verdict:
        require(finite_limits(self.claim), "there is no limit to break")
        routes = Routes.of(self.claim, 0.0, gains=False, limited=True)
        require(routes.leads_to_sink()[routes.source], "there is no path at all, whatever the limits")
        if self.solution.proof.distances is not None:
            self.check_distances(0.0)
            return Verdict(True, "Proved: shortest distances show that every path breaks a limit.")
        if rules_out(routes, 0.0, "no path should keep within the limits"):
            return Verdict(True, "Proved by the check's own search: every path breaks a limit.")
        return Verdict(
            False,
            "Not proved infeasible: the check's own short search found no path within the limits, but was cut off.",
        )

    def check_distances(self, width: float) -> None:
        """Every path wider than `width` costs more, at the proof's prices, than the limits allow."""
        network, claim, limits = self.network, self.claim, finite_limits(self.claim)
        weights = present(self.solution.proof.weights, "the list of prices")
        distance = claim.per_node(present(self.solution.proof.distances))
        require(len(weights) == len(limits) and (weights >= 0).all(), "the prices do not fit the limits")
        allowed = float(weights @ np.array(list(limits.values()))) * (1 + LIMIT_SLACK - ARC_SLACK)
        require(distance[claim.sink] == 0, "the sink's distance is not 0")
        require(distance[claim.source] > allowed, "the distances allow a wider path")
        for arc, tail, head, _ in claim.usable():
            price = sum(weight * network.resources[name][arc] for weight, name in zip(weights, limits, strict=True))
            holds = (distance[tail] <= (price + distance[head]) * (1 + ARC_SLACK)) | (network.capacity[arc] <= width)
            require(holds.all(), "an arc is shorter than the distances say")


class _LimitedWidthCheck(_LimitedCheck, WidthCheck):
    def prove(self, value: float) -> Verdict:
        proof = self.solution.proof
        if proof.distances is None:
            return self.prove_by_search(value) if proof.side is None else self.check_cut(value)
        self.check_distances(value)
        return Verdict(True, "Proved optimal: shortest distances show that every wider path breaks a limit.")


class _LimitedDeliveryCheck(_LimitedCheck, DeliveryCheck):
    pass
