"""Solvers, their catalogue, traces and answer checks. numba loads with the first compiled solve."""

from gainnet_gui.solvers.checks import CheckFailed, Verdict, verify
from gainnet_gui.solvers.control import Control
from gainnet_gui.solvers.solution import Solution, Status
from gainnet_gui.solvers.solving import solve

__all__ = ["CheckFailed", "Control", "Solution", "Status", "Verdict", "solve", "verify"]
