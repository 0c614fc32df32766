"""The front door: from a question to a `Solution`."""

from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from gainnet_gui import devices
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.memory import require_memory
from gainnet_gui.network.numbers import exact
from gainnet_gui.solvers.catalogue import algorithm_named, line_up
from gainnet_gui.solvers.control import Control
from gainnet_gui.solvers.description import Algorithm, Ends, Lazy, Problem
from gainnet_gui.solvers.ends import End, EndNodes, question_ends
from gainnet_gui.solvers.problems import PROBLEMS, problem_named
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import DETAILED_ARCS, Trace
from gainnet_gui.solvers.solution import Solution, Status
from gainnet_gui.solvers.wording import listed


class _Request(NamedTuple):
    network: Network
    ends: EndNodes
    path: Sequence[str] | None
    start: Solution | None
    control: Control


def solve(
    network: Network,
    problem: str,
    source: End = None,
    sink: End = None,
    algorithm: str | None = None,
    device: str = "auto",
    *,
    time_limit: float | None = None,
    path: Sequence[str] | None = None,
    trace: bool = False,
    control: Control | None = None,
    sources: End = None,
    sinks: End = None,
    start: Solution | None = None,
    check: bool = False,
) -> Any:
    """Answer a problem of `PROBLEMS` with its kind of `Solution`, or raise `InputError`.

    `source` and `sink` are node ids, by default the network's own; a list, or `sources` and `sinks`, names several.
    `path` names the path for tolerances. With `trace`, the solution carries a recording of the run, and with `check`
    its `verdict`. An algorithm that can do so goes on from the earlier answer `start`.
    """
    asked = problem_named(problem)
    _require_types(time_limit=time_limit, control=control, start=start, algorithm=algorithm, device=device)
    if reason := asked.obstacle(network):
        raise InputError(reason)
    (chosen, running_on), *successors = line_up(network, problem, algorithm, device)
    source, sink = _either("source", source, sources), _either("sink", sink, sinks)
    path = None if path is None else _named_path(asked, path)
    if path:
        source = next((end for end in (source, network.source) if end is not None), path[0])
        sink = next((end for end in (sink, network.sink) if end is not None), path[-1])
    request = _Request(network, question_ends(network, asked, source, sink), path, start, control or Control())
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit must be 0 or more seconds, not {exact(time_limit)}")
    devices.require(device)
    _require_room(network, chosen, running_on)
    level = t.OFF if not trace else t.DETAIL if network.arc_count <= DETAILED_ARCS else t.PHASE

    from gainnet_gui.solvers.clock import timed

    if isinstance(chosen.run, Lazy):
        chosen.run.load()  # before the clock starts
    request.control.begin()
    with devices.using(device), timed(time_limit, request.control.time_out) as clock:
        try:
            solution = _run(request, chosen, running_on, level)
        except devices.DeviceFailure as failure:
            solution = _run(request, chosen, "cpu", level)
            solution.notes.insert(0, f"{failure}, so this ran on the CPU.")
        for successor, its_device in successors if solution.status == Status.GAIN_CYCLE else ():
            solution = _run(request, successor, its_device, level)
            solution.notes.insert(0, f"{chosen.name} met a generating cycle, so {successor.name} took over.")
        solution.seconds = clock.seconds
    if device != "auto" and device not in algorithm_named(problem, solution.algorithm).devices:
        solution.notes.append(f"{solution.algorithm} has no form for {device}, so it ran on one core.")
    for role, given in (("source", source), ("sink", sink)):
        if asked.ends == Ends.ONE and given is None and len(network.ends(role)) > 1:
            solution.notes.append(f"{problem} takes one {role}, so only {network.ends(role)[0]} was used.")
    if solution.status == Status.STOPPED:
        solution.bound = _tightest_bound(network, asked, solution, request.ends)
    if solution.trace:
        solution.trace.closing = asked.summary(network, solution)
    if check:
        solution.verdict = asked.check(network, solution)
    return solution


def _require_types(**arguments: object) -> None:
    for name, kind, words in (
        ("time_limit", Real, "a number of seconds"),
        ("control", Control, "a Control"),
        ("start", Solution, "an earlier Solution"),
        ("algorithm", str, "an algorithm's name"),
        ("device", str, "a device's name"),
    ):
        if not isinstance(value := arguments[name], kind | None):  # type: ignore[operator]
            raise InputError(f"{name} must be {words}, not a {type(value).__name__}")


def _either(role: str, one: End, several: End) -> End:
    if one is not None and several is not None:
        raise InputError(f"give either {role} or {role}s, not both")
    return several if one is None else one


def _named_path(problem: Problem, path: Sequence[str]) -> list[str]:
    if not problem.takes_path:
        takers = [other.name for other in PROBLEMS.values() if other.takes_path]
        raise InputError(f"a named path is only for {listed(takers, len(takers))}, not {problem.name}")
    if not isinstance(path, Iterable) or (isinstance(path, str) and "," in path):
        raise InputError(f"path must be a list of node ids, not a {type(path).__name__}")
    return [str(node) for node in path]


def _require_room(network: Network, algorithm: Algorithm, device: str) -> None:
    if network.arc_count > 500_000:
        darts = network.arc_count + int(np.count_nonzero(network.two_way))
        limits = len(network.limits) if PROBLEMS[algorithm.problem].uses_limits else 0
        per_dart = algorithm.bytes_per_dart + 20 * limits + (0 if device == "cpu" else 30)
        # The adjacency that an earlier run built is in memory already.
        graphs = [columns for columns in list(network.derived.values()) if isinstance(columns, tuple)]
        built = sum(column.nbytes for columns in graphs for column in columns)
        require_memory(max(darts * per_dart - built, 0) + 200 * network.node_count, f"solving by {algorithm.name}")


def _run(request: _Request, algorithm: Algorithm, device: str, level: int) -> Solution:
    from gainnet_gui.solvers.job import Job

    network, ends, path, start, control = request
    problem, (source, sink) = PROBLEMS[algorithm.problem], (nodes[0] if nodes else -1 for nodes in ends)
    job = Job(network, problem, source, sink, t.new_tape(level), device, path, start)
    control.attach(job.tape)
    if problem.with_several and max(map(len, ends)) > 1:
        solution = problem.with_several(job, ends, algorithm.run)
    else:
        solution = algorithm.run(job)
    control.attach(job.tape[: t.HEADER].copy())  # lets the recording go
    if job.tape[t.FULL] == t.DETAIL and not control.stopping:
        return _run(request, algorithm, device, t.PHASE)
    solution.problem, solution.algorithm = problem.name, solution.algorithm or algorithm.name
    if problem.ends != Ends.NONE:
        solution.source, solution.sink = network.ids[[source, sink]]
    solution.device, solution.notes, solution.steps = job.device, job.notes, int(job.tape[t.TURNS])
    if level:
        solution.trace = Trace(network, algorithm.pseudocode, job.tape, job.script, job.resources, level == t.DETAIL)
        solution.trace.source, solution.trace.sink, solution.trace.stand_ins = source, sink, job.stand_ins
    return solution


def _tightest_bound(network: Network, problem: Problem, solution: Solution, ends: EndNodes) -> float:
    bounds = [problem.loosest_bound if solution.bound is None else solution.bound]
    if problem.quick_bound:
        bounds.append(sum(problem.quick_bound(network, sink) for sink in ends.sinks or [-1]))
    tighter, looser = (min, max) if problem.maximises else (max, min)
    return tighter(bounds) if solution.value is None else looser(tighter(bounds), solution.value)
