"""Asking an answer's question again, of a changed network."""

from collections.abc import Callable
from typing import Any

from gainnet_gui.network import Cancelled, Network
from gainnet_gui.solvers import Control, Solution, Status, solve, verify

Progress = Callable[[float], None]


def solved_like(network: Network, like: Solution, control: Control) -> Any:
    solution = solve(network, like.problem, like.ends("source"), like.ends("sink"), start=like, control=control)
    if solution.status == Status.STOPPED:
        raise Cancelled
    verify(network, solution)
    return solution
