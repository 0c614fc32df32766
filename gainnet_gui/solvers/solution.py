"""What a solver returns."""

import math
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.solvers.trace import Trace


class Status(StrEnum):
    OPTIMAL = "optimal"
    NO_PATH = "no-path"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    GAIN_CYCLE = "gain-cycle"
    STOPPED = "stopped"


@dataclass
class Proof:
    """Evidence that nothing better exists. Every array but `weights` has one value a node."""

    side: Array | None = None  # the source's side of a cut that no wider arc leaves
    labels: Array | None = None  # upper bounds on what one path can bring; -1 where none arrives
    reversals: Array | None = None  # lower bounds on the reversals needed to get there
    weights: Array | None = None  # a price for each finite limit
    distances: Array | None = None  # lower bounds on the price from there to the sink, along wider arcs
    draw: Array | None = None  # potentials which show that no maximum flow draws less


@dataclass
class Tolerances:
    """Per arc, the capacities between which the path stays a widest path."""

    capacity: Array
    low: Array
    high: Array

    def factors(self) -> tuple[Array, Array]:
        """The ends as factors of the present capacity; NaN where that is 0 or unlimited."""
        scale = np.where((self.capacity > 0) & (self.capacity < np.inf), self.capacity, np.nan)
        return self.low / scale, self.high / scale


@dataclass(eq=False)
class Solution:
    status: Status
    value: float | None = None
    bound: float | None = None
    problem: str = ""
    algorithm: str = ""
    device: str = "cpu"
    source: str = ""
    sink: str = ""
    seconds: float = 0.0  # without compiling
    steps: int = 0  # turns of the main loops: nodes scanned, pivots, labels expanded
    path: list[str] | None = None
    arcs: list[int] | None = None
    darts: list[int] = field(default_factory=list, repr=False)  # the path's arcs with their directions
    reversed: list[int] | None = None
    cycle: list[str] | None = None
    cycle_darts: list[int] = field(default_factory=list, repr=False)
    tolerances: Tolerances | None = field(default=None, repr=False)
    flow: Array | None = field(default=None, repr=False)
    flow_back: Array | None = field(default=None, repr=False)
    sent: float | None = None
    potentials: dict[str, float] | None = field(default=None, repr=False)
    least_limits: dict[str, float] = field(default_factory=dict)  # when infeasible: a limit that would do by itself
    least_totals: dict[str, float] = field(default_factory=dict)  # when infeasible: what the thriftiest path uses
    notes: list[str] = field(default_factory=list)
    proof: Proof = field(default_factory=Proof, repr=False)
    trace: Trace | None = field(default=None, repr=False)

    def used_darts(self) -> tuple[Array, Array]:
        """The darts that carry flow, in order, and what enters each."""
        if self.flow is None or self.flow_back is None:
            return np.empty(0, int), np.empty(0)
        darts = np.sort(np.concatenate([2 * np.flatnonzero(self.flow), 2 * np.flatnonzero(self.flow_back) + 1]))
        return darts, np.where(darts & 1, self.flow_back[darts >> 1], self.flow[darts >> 1])

    def as_json(self) -> dict[str, Any]:
        """The keys of `gainnet solve --json` that describe the answer."""
        answer: dict[str, Any] = {"status": str(self.status)}
        for key in ("problem", "algorithm", "device", "seconds", "source", "sink", "path", "arcs", "reversed", "cycle"):
            answer[key] = getattr(self, key)
        for key in ("value", "bound", "sent"):
            answer[key] = json_number(getattr(self, key))
        if self.flow is not None and self.flow_back is not None:
            answer |= {"flow": self.flow.tolist(), "flow_back": self.flow_back.tolist(), "potentials": self.potentials}
        if self.tolerances:
            columns = (self.tolerances.low, self.tolerances.high, *self.tolerances.factors())
            answer["tolerances"] = [
                dict(zip(("low", "high", "low_factor", "high_factor"), map(json_number, row), strict=True))
                for row in zip(*(column.tolist() for column in columns), strict=True)
            ]
        answer["notes"] = self.notes or None
        return {key: value for key, value in answer.items() if value is not None}


def json_number(value: float | None) -> float | str | None:
    if value is None or math.isnan(value):
        return None
    return "inf" if value == math.inf else value
