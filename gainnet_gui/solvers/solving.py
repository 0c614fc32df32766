"""The front door: from a question to a `Solution`."""

import importlib
import math
from collections.abc import Sequence

import numpy as np

from gainnet_gui import devices
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.memory import require_memory
from gainnet_gui.network.numbers import exact, quoted
from gainnet_gui.solvers import tape as t
from gainnet_gui.solvers.catalogue import Algorithm, algorithm_named, choose_algorithm
from gainnet_gui.solvers.control import Control
from gainnet_gui.solvers.explain import summary
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.solution import Solution, Status
from gainnet_gui.solvers.trace import DETAILED_ARCS, Trace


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
) -> Solution:
    """Answer a problem of `PROBLEMS`, or raise `InputError`.

    `source` and `sink` are node ids, by default the network's own. `path` names the path for `tolerance`.
    With `trace`, the solution carries a recording of the run.
    """
    chosen = choose_algorithm(network, problem, algorithm, device)
    if path is not None:
        if problem != "tolerance":
            raise InputError(f"only tolerance takes a named path, not {problem}")
        path = [str(node) for node in path]
        if path:
            source = next((end for end in (source, network.source) if end is not None), path[0])
            sink = next((end for end in (sink, network.sink) if end is not None), path[-1])
    ends = question_ends(network, source, sink)
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit must be 0 or more seconds, not {exact(time_limit)}")
    devices.require(device)
    running_on = device_for(network, chosen, device)
    _require_room(network, chosen, running_on)
    control = control or Control()
    level = t.OFF if not trace else t.DETAIL if network.arc_count <= DETAILED_ARCS else t.PHASE

    from gainnet_gui.solvers.clock import timed  # loads numba

    importlib.import_module(_entry(chosen)[0])
    with timed(time_limit, control.cancel) as clock:
        try:
            solution = _run(network, chosen, ends, running_on, path, level, control)
        except devices.DeviceFailure as failure:
            solution = _run(network, chosen, ends, "cpu", path, level, control)
            solution.notes.insert(0, f"{failure}, so this ran on the CPU.")
        if solution.status == Status.GAIN_CYCLE and algorithm is None:
            solution = _run(network, algorithm_named(problem, "search"), ends, "cpu", path, level, control)
            solution.notes.insert(0, "bellman-ford met a generating cycle, so search took over.")
        solution.seconds = clock.seconds
    if device != "auto" and device not in algorithm_named(problem, solution.algorithm).devices:
        solution.notes.append(f"{solution.algorithm} has no form for {device}, so it ran on one core.")
    if solution.status == Status.STOPPED:
        bound = min(math.inf if solution.bound is None else solution.bound, _bound_at_sink(network, problem, ends[1]))
        solution.bound = max(bound, solution.value or 0.0)
    if solution.trace:
        solution.trace.closing = summary(network, solution)
    return solution


def device_for(network: Network, algorithm: Algorithm, device: str) -> str:
    if device == "auto" and "threads" in algorithm.devices:
        return devices.automatic(network, algorithm.problem, algorithm.name)
    return device if device in algorithm.devices else "cpu"


def _require_room(network: Network, algorithm: Algorithm, device: str) -> None:
    if network.arc_count > 500_000:
        darts = network.arc_count + int(np.count_nonzero(network.two_way))
        per_dart = (
            algorithm.bytes_per_dart
            + 30 * (device != "cpu")
            + 20 * len(network.limits) * PROBLEMS[algorithm.problem].uses_limits
        )
        # The adjacency that an earlier run built is in memory already.
        built = sum(column.nbytes for columns in list(network.derived.values()) for column in columns)
        require_memory(max(darts * per_dart - built, 0) + 200 * network.node_count, f"solving by {algorithm.name}")


def question_ends(network: Network, source: str | None = None, sink: str | None = None) -> tuple[int, int]:
    ends = []
    for role, given, own in (("source", source, network.source), ("sink", sink, network.sink)):
        if given is None and own is None:
            raise InputError(f"no {role} is set")
        ends.append(network.node(str(own if given is None else given), role))
    if ends[0] == ends[1]:
        raise InputError(f"source and sink must differ, and both are {quoted(network.ids[ends[0]])}")
    return ends[0], ends[1]


def _entry(algorithm: Algorithm) -> tuple[str, str]:
    module, function = algorithm.entry.split(":")
    return f"gainnet_gui.solvers.algorithms.{module}", function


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

    job = Job(network, algorithm.problem, *ends, t.new_tape(level), device, path)
    control.attach(job.tape)
    module, function = _entry(algorithm)
    solution: Solution = getattr(importlib.import_module(module), function)(job)
    control.attach(job.tape[: t.HEADER].copy())  # lets the recording go
    if job.tape[t.FULL] == t.DETAIL and not control.cancelled:
        return _run(network, algorithm, ends, device, path, t.PHASE, control)
    solution.problem, solution.algorithm = algorithm.problem, solution.algorithm or algorithm.name
    solution.source, solution.sink = network.ids[list(ends)]
    solution.device, solution.notes, solution.steps = job.device, job.notes, int(job.tape[t.TURNS])
    if level:
        solution.trace = Trace(network, algorithm.pseudocode, job.tape, job.script, job.resources, level == t.DETAIL)
    return solution


def _bound_at_sink(network: Network, problem: str, sink: int) -> float:
    """No answer exceeds what the sink's own arcs can bring."""
    either_way = network.two_way | (problem == "reversal")
    arcs = np.flatnonzero((network.head == sink) | ((network.tail == sink) & either_way))
    most = network.admitted[arcs] * network.gain[arcs] if PROBLEMS[problem].uses_gains else network.capacity[arcs]
    return float(most.sum() if problem in ("flow", "reversal") else most.max(initial=0.0))
