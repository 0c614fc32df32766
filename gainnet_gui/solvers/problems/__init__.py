"""The questions that can be asked of a network: a package per family, each of which describes its problems."""

from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import quoted
from gainnet_gui.solvers.description import Problem
from gainnet_gui.solvers.problems.constrained.description import CONSTRAINED, CONSTRAINED_GAIN_PATH
from gainnet_gui.solvers.problems.flows.description import FLOW
from gainnet_gui.solvers.problems.paths.description import GAIN_PATH, WIDEST
from gainnet_gui.solvers.problems.plans.description import MIN_COST_FLOW
from gainnet_gui.solvers.problems.reversal.description import REVERSAL
from gainnet_gui.solvers.problems.tolerance.description import GAIN_TOLERANCE, TOLERANCE

PROBLEMS = {
    problem.name: problem
    for problem in (
        *(GAIN_PATH, FLOW, MIN_COST_FLOW, WIDEST, REVERSAL),
        *(TOLERANCE, GAIN_TOLERANCE, CONSTRAINED, CONSTRAINED_GAIN_PATH),
    )
}


def register(problem: Problem) -> None:
    """Offer another problem in Python, on the command line and in windows opened from now on."""
    if problem.name in PROBLEMS:
        raise InputError(f"there is already a problem {quoted(problem.name)}")
    PROBLEMS[problem.name] = problem


def problem_named(name: str) -> Problem:
    if not isinstance(name, str) or name not in PROBLEMS:
        raise InputError(f"there is no problem {quoted(str(name))}; choose from {', '.join(PROBLEMS)}")
    return PROBLEMS[name]


def opening_problem(network: Network) -> Problem:
    """The one that the network names, or else the one that suits it best."""
    return PROBLEMS.get(network.problem or "") or max(PROBLEMS.values(), key=lambda problem: problem.suits(network))
