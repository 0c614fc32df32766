"""The front door: from a question to a `Solution`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gainnet_gui import devices
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.memory import require_memory
from gainnet_gui.network.numbers import exact
from gainnet_gui.solvers.catalogue import algorithm_named, line_up
from gainnet_gui.solvers.control import Control
from gainnet_gui.solvers.description import Algorithm, Ends, Lazy, Problem
from gainnet_gui.solvers.ends import question_ends
from gainnet_gui.solvers.problems import PROBLEMS, problem_named
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import DETAILED_ARCS, Trace
from gainnet_gui.solvers.solution import Solution, Status
from gainnet_gui.solvers.wording import listed

NO_ENDS = (-1, -1)


def solve(
    network: Network,
    problem: str,
    source: str | None = None,
    sink: str | None = None,
    algorithm: str | None = None,
    device: str = "auto",
    *,
    time_limit: float | None = None,
    path: Sequence[str] | None = None,
    trace: bool = False,
    control: Control | None = None,
) -> Any:
    """Answer a problem of `PROBLEMS` with its kind of `Solution`, or raise `InputError`.

    `source` and `sink` are node ids, by default the network's own. `path` names the path for tolerances.
    With `trace`, the solution carries a recording of the run.
    """
    asked = problem_named(problem)
    if reason := asked.obstacle(network):
        raise InputError(reason)
    (chosen, running_on), *successors = line_up(network, problem, algorithm, device)
    path = None if path is None else _named_path(asked, path)
    if path:
        source = next((end for end in (source, network.source) if end is not None), path[0])
        sink = next((end for end in (sink, network.sink) if end is not None), path[-1])
    ends = NO_ENDS if asked.ends == Ends.NONE else question_ends(network, source, sink)
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit must be 0 or more seconds, not {exact(time_limit)}")
    devices.require(device)
    _require_room(network, chosen, running_on)
    control = control or Control()
    level = t.OFF if not trace else t.DETAIL if network.arc_count <= DETAILED_ARCS else t.PHASE

    from gainnet_gui.solvers.clock import timed  # loads numba

    if isinstance(chosen.run, Lazy):
        chosen.run.load()  # before the clock starts
    with timed(time_limit, control.cancel) as clock:
        try:
            solution = _run(network, chosen, ends, running_on, path, level, control)
        except devices.DeviceFailure as failure:
            solution = _run(network, chosen, ends, "cpu", path, level, control)
            solution.notes.insert(0, f"{failure}, so this ran on the CPU.")
        for successor, its_device in successors if solution.status == Status.GAIN_CYCLE else ():
            solution = _run(network, successor, ends, its_device, path, level, control)
            solution.notes.insert(0, f"{chosen.name} met a generating cycle, so {successor.name} took over.")
        solution.seconds = clock.seconds
    if device != "auto" and device not in algorithm_named(problem, solution.algorithm).devices:
        solution.notes.append(f"{solution.algorithm} has no form for {device}, so it ran on one core.")
    if solution.status == Status.STOPPED:
        solution.bound = _tightest_bound(network, asked, solution, ends[1])
    if solution.trace:
        solution.trace.closing = asked.summary(network, solution)
    return solution


def _named_path(problem: Problem, path: Sequence[str]) -> list[str]:
    if not problem.takes_path:
        takers = [other.name for other in PROBLEMS.values() if other.takes_path]
        raise InputError(f"a named path is only for {listed(takers, len(takers))}, not {problem.name}")
    return [str(node) for node in path]


def _require_room(network: Network, algorithm: Algorithm, device: str) -> None:
    if network.arc_count > 500_000:
        darts = network.arc_count + int(np.count_nonzero(network.two_way))
        limits = len(network.limits) if PROBLEMS[algorithm.problem].uses_limits else 0
        per_dart = algorithm.bytes_per_dart + 20 * limits + (0 if device == "cpu" else 30)
        # The adjacency that an earlier run built is in memory already.
        built = sum(column.nbytes for columns in list(network.derived.values()) for column in columns)
        require_memory(max(darts * per_dart - built, 0) + 200 * network.node_count, f"solving by {algorithm.name}")


def _run(
    network: Network,
    algorithm: Algorithm,
    ends: tuple[int, int],
    device: str,
    path: Sequence[str] | None,
    level: int,
    control: Control,
) -> Solution:
    from gainnet_gui.solvers.job import Job  # loads numba

    job = Job(network, PROBLEMS[algorithm.problem], *ends, t.new_tape(level), device, path)
    control.attach(job.tape)
    solution = algorithm.run(job)
    control.attach(job.tape[: t.HEADER].copy())  # lets the recording go
    if job.tape[t.FULL] == t.DETAIL and not control.cancelled:
        return _run(network, algorithm, ends, device, path, t.PHASE, control)
    solution.problem, solution.algorithm = algorithm.problem, solution.algorithm or algorithm.name
    if ends != NO_ENDS:
        solution.source, solution.sink = network.ids[list(ends)]
    solution.device, solution.notes, solution.steps = job.device, job.notes, int(job.tape[t.TURNS])
    if level:
        solution.trace = Trace(network, algorithm.pseudocode, job.tape, job.script, job.resources, level == t.DETAIL)
    return solution


def _tightest_bound(network: Network, problem: Problem, solution: Solution, sink: int) -> float:
    bounds = [problem.loosest_bound if solution.bound is None else solution.bound]
    if problem.quick_bound:
        bounds.append(problem.quick_bound(network, sink))
    tighter, looser = (min, max) if problem.maximises else (max, min)
    return tighter(bounds) if solution.value is None else looser(tighter(bounds), solution.value)
