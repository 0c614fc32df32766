"""The answer check, a module per family. It sees only the network and the answer, never a solver."""

from gainnet_gui.network import Network
from gainnet_gui.solvers.checks.verdict import CheckFailed, Verdict, require
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.solution import Solution

__all__ = ["CheckFailed", "Verdict", "verify"]


def verify(network: Network, solution: Solution) -> Verdict:
    """Raise `CheckFailed` if the answer is wrong for this network; otherwise say how much was proved."""
    require(solution.problem in PROBLEMS, f"there is no check for a problem {solution.problem!r}")
    return PROBLEMS[solution.problem].check(network, solution)
