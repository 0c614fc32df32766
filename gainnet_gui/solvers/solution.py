"""What every solver returns. Each family of problems adds its own kind of answer in a subclass."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, Any

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.solvers.recording.trace import Trace

if TYPE_CHECKING:
    from gainnet_gui.solvers.checks.verdict import Verdict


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


class _OfAnyKind(type):
    """Programs may build a `Solution` itself, or give one kind another's attributes; see `released.py`."""

    def __call__(cls, *values: Any, **named: Any) -> Any:
        from gainnet_gui.solvers.released import ARGUMENTS, AnySolution

        if cls is Solution or not named.keys() <= cls.__dataclass_fields__.keys():  # type: ignore[attr-defined]
            return type.__call__(AnySolution, **dict(zip(ARGUMENTS, values, strict=False)), **named)
        return super().__call__(*values, **named)


@dataclass(eq=False)
class Solution(metaclass=_OfAnyKind):
    status: Status
    value: float | None = None
    bound: float | None = None  # when stopped: no answer is better than this
    problem: str = ""
    algorithm: str = ""
    device: str = "cpu"
    source: str = ""  # empty for a problem without ends
    sink: str = ""
    seconds: float = 0.0  # without compiling
    steps: int = 0  # turns of the main loops: nodes scanned, pivots, labels expanded
    notes: list[str] = field(default_factory=list)
    proof: Proof = field(default_factory=Proof, repr=False)
    trace: Trace | None = field(default=None, repr=False)
    verdict: Verdict | None = field(default=None, repr=False)  # if `solve` was asked to check it

    if not TYPE_CHECKING:  # so that our own code must say which kind it expects

        def __getattr__(self, name: str) -> Any:
            from gainnet_gui.solvers.released import absent

            return absent(name)

    def ends(self, role: str) -> tuple[str, ...]:
        """The ids of every "source", or of every "sink"."""
        return (getattr(self, role),) if self.source or self.sink else ()

    def used_darts(self) -> tuple[Array, Array]:
        """The darts that carry a flow, in order, and what enters each."""
        return np.empty(0, int), np.empty(0)

    def relied_on(self, network: Network) -> Array:
        """The arcs whose loss could change this answer, in order."""
        return np.arange(0 if self.status == Status.NO_PATH else network.arc_count)

    def json_details(self) -> dict[str, Any]:
        """The keys that this kind of answer adds."""
        return {}

    def as_json(self) -> dict[str, Any]:
        """The keys of `gainnet solve --json` that describe the answer."""
        answer: dict[str, Any] = {"status": str(self.status)}
        answer |= {key: getattr(self, key) for key in ("problem", "algorithm", "device", "seconds")}
        answer |= {"source": self.source, "sink": self.sink} if self.source or self.sink else {}
        answer |= {"value": json_number(self.value), "bound": json_number(self.bound)}
        answer |= self.json_details() | {"notes": self.notes or None}
        return {key: value for key, value in answer.items() if value is not None}


def json_number(value: float | None) -> float | str | None:
    if value is None or math.isnan(value):
        return None
    return str(value) if math.isinf(value) else value
