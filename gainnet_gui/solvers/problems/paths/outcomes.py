"""Turning what a path algorithm found into a `PathSolution`."""

import math
from collections.abc import Sequence

import numpy as np

from gainnet_gui.network import Array, InputError
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.paths.answer import PathSolution
from gainnet_gui.solvers.problems.paths.load import solution_load
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.solution import Proof, Status


def path_answer(
    job: Job, darts: Sequence[int] | Array, proof: Proof | None = None, turned: list[int] | None = None
) -> PathSolution:
    """The best path: optimal, or unbounded if nothing on it is limited."""
    network = job.network
    route = np.asarray(darts, np.int64)
    solution = PathSolution(Status.OPTIMAL, darts=route.tolist(), proof=proof or Proof())
    solution.path = [network.ids[job.source], *network.ids[network.dart_ends(route)[1]]]
    if turned is None:
        solution.arcs = (route >> 1).tolist()
    solution.reversed = turned
    load = solution_load(network, solution, job.problem.uses_gains)
    if load.bottleneck < 0:
        solution.status = Status.UNBOUNDED
    elif load.value == math.inf:
        raise InputError("the gains along the best path multiply to more than 1e308, the largest number that fits")
    else:
        solution.value = load.value
    job.wipe(t.ROUTE, t.CYCLE)
    job.show(t.BEST, route)
    job.put(t.SCALAR, t.VALUE, load.value)
    return solution


def stopped(job: Job, darts: Sequence[int] | Array = (), bound: float = math.inf) -> PathSolution:
    """The best path so far, if any, and an upper bound."""
    solution = path_answer(job, darts) if len(darts) else PathSolution(Status.STOPPED)
    if solution.status != Status.UNBOUNDED:
        solution.status, solution.bound = Status.STOPPED, float(bound)
    return solution


def no_path(reached: Array) -> PathSolution:
    return PathSolution(Status.NO_PATH, proof=Proof(side=reached))


def cycle_ids(job: Job, darts: Sequence[int] | Array) -> list[str]:
    return job.network.ids[job.network.dart_ends(darts)[0]].tolist()
