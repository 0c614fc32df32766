"""The answer check. It sees only the network and the answer, never a solver."""

from gainnet_gui.network import Network
from gainnet_gui.solvers.checks.base import CheckFailed, Question, Verdict, require
from gainnet_gui.solvers.checks.flows import check_flow
from gainnet_gui.solvers.checks.paths import check_path_problem
from gainnet_gui.solvers.solution import Solution

__all__ = ["CheckFailed", "Verdict", "verify"]


def verify(network: Network, solution: Solution) -> Verdict:
    """Raise `CheckFailed` if the answer is wrong for this network; otherwise say how much was proved."""
    named = [solution.source, solution.sink, *(solution.path or ()), *(solution.cycle or ())]
    require(all(node in network.index for node in named), "the answer names a node that is not in the network")
    question = Question(network, solution)
    return check_flow(question) if solution.problem == "flow" else check_path_problem(question)
