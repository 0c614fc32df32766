"""`Solution` as programs may rely on it: one class, with the attributes of paths, tolerances and flows together."""

from dataclasses import dataclass
from typing import Any

from gainnet_gui.solvers.problems.flows.answer import FlowSolution
from gainnet_gui.solvers.problems.tolerance.answer import ToleranceSolution
from gainnet_gui.solvers.solution import Status

ARGUMENTS = (
    *("status", "value", "bound", "problem", "algorithm", "device", "source", "sink", "seconds", "steps"),
    *("path", "arcs", "darts", "reversed", "cycle", "cycle_darts", "tolerances", "flow", "flow_back", "sent"),
    *("potentials", "least_limits", "least_totals", "notes", "proof", "trace"),
)


@dataclass(eq=False)
class AnySolution(ToleranceSolution, FlowSolution):
    pass


def absent(name: str) -> Any:
    """What an answer gives for an attribute of another kind: None, or an empty list or dict."""
    if name not in ARGUMENTS:
        raise AttributeError(f"this kind of solution has no attribute {name!r}")
    return getattr(AnySolution(Status.OPTIMAL), name)
