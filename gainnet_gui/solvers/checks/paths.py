"""Checks of paths: that one is real and has its value, and that a cut, labels or a search allow no better."""

import math
from abc import ABC, abstractmethod

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.rounding import ACCURACY, ARC_SLACK, UNDERFLOW
from gainnet_gui.solvers.checks.claim import Claim
from gainnet_gui.solvers.checks.rivals import rules_out
from gainnet_gui.solvers.checks.routes import Routes, delivery
from gainnet_gui.solvers.checks.verdict import CheckFailed, Verdict, close, present, require
from gainnet_gui.solvers.problems.paths.answer import PathSolution
from gainnet_gui.solvers.solution import Status

BY_CUT = Verdict(True, "Proved optimal by a cut that no wider arc crosses.")
BY_SEARCH = Verdict(True, "Proved optimal by the check's own search for a better path.")
ONLY_FEASIBLE = Verdict(
    False,
    "Not proved best: the check confirmed only that the path is feasible and has this value, and its own short search "
    "found none better.",
)


def check_widest(network: Network, solution: PathSolution) -> Verdict:
    return WidthCheck(network, solution).verdict()


def check_gain_path(network: Network, solution: PathSolution) -> Verdict:
    return DeliveryCheck(network, solution).verdict()


class PathCheck(ABC):
    """What each status needs. A problem says what its path is worth, and what proves it best."""

    gains = limited = False

    def __init__(self, network: Network, solution: PathSolution) -> None:
        self.network, self.solution, self.claim = network, solution, Claim(network, solution)

    @abstractmethod
    def value(self) -> float: ...

    @abstractmethod
    def prove(self, value: float) -> Verdict: ...

    def width(self) -> float:
        return float(self.network.capacity[self.arcs()].min())

    def infeasible(self) -> Verdict:
        raise CheckFailed("there is no limit to break")

    def verdict(self) -> Verdict:
        solution = self.solution
        if solution.status in (Status.NO_PATH, Status.GAIN_CYCLE, Status.INFEASIBLE):
            require(solution.value is None and not solution.path, f"a {solution.status} answer has a path or a value")
            return self._without_path()
        if solution.status == Status.STOPPED:
            return self._stopped()
        if solution.status == Status.UNBOUNDED:
            self._require_ends()
            require(self.width() == math.inf, "the path is not unlimited")
            require(solution.value in (None, math.inf), "an unlimited path has a value")
            return Verdict(True, "Proved: the path is unlimited.")
        require(solution.status == Status.OPTIMAL, f"a path cannot be {solution.status}")
        if solution.bound is not None:
            self.claim.check_bound()
        return self.prove(self._confirmed_value())

    def _without_path(self) -> Verdict:
        if self.solution.status == Status.INFEASIBLE:
            return self.infeasible()
        if self.solution.status == Status.GAIN_CYCLE:
            require(self.gains and not self.limited, "no cycle stops this problem")
            self.claim.generating_cycle()
            return Verdict(False, "The cycle is confirmed to generate flow. Nothing is proved about paths.")
        self.check_cut(0.0)
        return Verdict(True, "Proved by a cut that no arc crosses.")

    def _stopped(self) -> Verdict:
        solution = self.solution
        self.claim.check_bound()
        if solution.path:
            self._confirmed_value()
            text = "Not proved best: the path is feasible and has this value."
        else:
            require(solution.value is None, "there is a value without a path")
            text = "There is no path to check yet."
        bound = present(solution.bound)
        above = max(bound * (1 + ACCURACY), UNDERFLOW) if self.gains else bound * (1 + ARC_SLACK)
        claimed = f"no path should pass the bound {bound}"
        if bound == math.inf or rules_out(self.routes(above), above, claimed, quickly=True):
            return Verdict(False, f"{text} The bound is confirmed.")
        return Verdict(False, f"{text} The bound is not proved, though the check found no path above it.")

    def _require_ends(self) -> None:
        solution, nodes = self.solution, self.solution.path or []
        require(nodes[:1] == [solution.source] and nodes[-1] == solution.sink, "the path does not join source and sink")
        require(len(set(nodes)) == len(nodes), "the path visits a node twice")

    def _confirmed_value(self) -> float:
        self._require_ends()
        value, claimed = self.value(), self.solution.value
        require(close(claimed, value) and value < math.inf, f"the path gives {value}, not {claimed}")
        return value

    def arcs(self) -> Array:
        arcs = self.claim.walk(self.solution.darts, self.solution.path or [])
        require(list(self.solution.arcs or ()) == arcs.tolist(), "the arc numbers are not the path's")
        return arcs

    def routes(self, above: float) -> Routes:
        return Routes.of(self.claim, above, self.gains, self.limited)

    def prove_by_search(self, value: float) -> Verdict:
        above = max(value * (1 + ACCURACY), UNDERFLOW) if self.gains else value
        return BY_SEARCH if rules_out(self.routes(above), above, f"no path should beat {value}") else ONLY_FEASIBLE

    def source_side(self) -> Array:
        side = self.claim.per_node(present(self.solution.proof.side)).astype(bool)
        require(side[self.claim.source] and not side[self.claim.sink], "the cut does not part source and sink")
        return side

    def check_cut(self, width: float) -> Verdict:
        side = self.source_side()
        for darts in self.claim.usable():
            crossing = darts.arc[side[darts.tail] & ~side[darts.head]]
            require((self.network.capacity[crossing] <= width).all(), "a wider arc crosses the cut")
        return BY_CUT


class WidthCheck(PathCheck):
    def value(self) -> float:
        return self.width()

    def prove(self, value: float) -> Verdict:
        return self.check_cut(value)


class DeliveryCheck(PathCheck):
    gains = True

    def value(self) -> float:
        arcs = self.arcs()
        return delivery(self.network.admitted[arcs], self.network.gain[arcs])

    def prove(self, value: float) -> Verdict:
        if self.solution.proof.labels is None and (self.limited or self.network.max_gain > 1):
            return self.prove_by_search(value)
        network, claim, label = self.network, self.claim, present(self.solution.proof.labels)
        require(claim.per_node(label)[claim.source] == math.inf, "the source's label is not unlimited")
        require(label[claim.sink] <= value * (1 + ACCURACY), "the labels allow a better path")
        for arc, tail, head, _ in claim.usable():
            arriving = network.gain[arc] * np.minimum(label[tail], network.admitted[arc])
            unused = (label[tail] < 0) | (tail == claim.sink) | (tail == head)
            holds = (label[head] * (1 + ARC_SLACK) >= arriving) | unused
            require(holds.all(), "an arc delivers more than its head's label")
        return Verdict(True, "Proved optimal by labels that no arc can raise.")
