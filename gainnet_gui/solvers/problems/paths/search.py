"""Exact search (ours) for `gain-path` and `constrained-gain-path`; it can stop at any time with a path and a bound.

With generating cycles the problem is NP-hard, and this is branch and bound over the ends of paths. With limits
but no such cycle, partial paths can dominate each other, and a label search is much quicker.
"""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.graph import Graph, path_graph
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.branching import MARGIN, Budget, branch
from gainnet_gui.solvers.kernels.correcting import CONVERGED, correct_labels
from gainnet_gui.solvers.kernels.dominance import MOST_CELLS, search_labels
from gainnet_gui.solvers.kernels.labels import start_labels
from gainnet_gui.solvers.kernels.setting import set_labels
from gainnet_gui.solvers.kernels.shortest import ANY_WIDTH, shortest
from gainnet_gui.solvers.problems.constrained.labels_story import label_search_script
from gainnet_gui.solvers.problems.constrained.limits import OUT_OF_ROOM, Limits
from gainnet_gui.solvers.problems.paths.branches_story import BRANCH_SCRIPT, DONE, FIRST, FIRST_WITHIN, IMPROVE, RESCALE
from gainnet_gui.solvers.problems.paths.dijkstra import best_path
from gainnet_gui.solvers.problems.paths.load import path_load
from gainnet_gui.solvers.problems.paths.outcomes import no_path, path_answer, stopped
from gainnet_gui.solvers.problems.paths.plan import first_plan, second_plan
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.solution import Proof, Solution


def run(job: Job) -> Solution:
    network = job.network
    graph = path_graph(network, gains=True)
    greedy = best_path(job, graph)
    if greedy.bound is not None:
        return stopped(job)
    if not len(greedy.darts):
        return no_path(greedy.label >= 0)
    darts = greedy.darts
    limits = Limits(job) if job.problem.uses_limits else None
    if limits and not (limits.totals(darts) <= limits.limit).all():
        darts, halted, _ = limits.attempt(ANY_WIDTH)
        if halted:
            return stopped(job)
        if not len(darts):
            return limits.infeasible()
    value = path_load(network, darts, gains=True).value
    job.show(t.BEST, darts)
    job.put(t.SCALAR, t.VALUE, value)
    job.say(FIRST_WITHIN if limits and limits.names else FIRST, x=value)
    backward = path_graph(network, gains=True, backward=True)
    if limits and limits.names and (rate := _best_rates(job, backward)) is not None:
        darts, bound = _by_labels(job, graph, backward, limits, rate, darts, value)
        labels = np.maximum(greedy.label, greedy.value) if network.max_gain <= 1 else None
    else:
        darts, bound, labels = _by_branching(job, graph, backward, _from_source(job, limits), darts, value)
    if bound >= 0:
        return stopped(job, darts, bound if bound < np.inf else _crude_bound(job, graph))
    value = path_load(network, darts, gains=True).value
    job.wipe(t.ROUTE)
    job.put(t.SCALAR, t.BOUND, value)
    job.say(DONE, x=value)
    proves = labels is not None and labels[job.sink] <= value * MARGIN
    return path_answer(job, darts, Proof(labels=labels if proves else None))


def _by_branching(
    job: Job, graph: Graph, backward: Graph, budget: Budget, darts: Array, value: float
) -> tuple[Array, float, Array]:
    """The best darts, a bound if stopped (else -1), and the most that a walk brings to each node."""
    question = (job.source, job.sink, budget)
    job.tell(BRANCH_SCRIPT)
    plan = first_plan(job, graph, budget)
    darts, bound, labels = branch(graph, backward, plan, *question, value, darts, job.tape, t.NEVER)
    if bound < 0 or job.stopping():
        return darts, bound, labels
    earlier = path_load(job.network, darts, gains=True).value
    plan, darts = second_plan(job, graph, backward, budget, darts, bound)
    value = path_load(job.network, darts, gains=True).value
    job.wipe(t.ROUTE)
    if value > earlier:
        job.show(t.BEST, darts)
        job.put(t.SCALAR, t.VALUE, value)
        job.say(IMPROVE, x=value)
    if len(plan.rescaling.gain):
        job.put(t.SCALAR, t.BOUND, plan.bound)
        job.say(RESCALE, x=plan.bound)
    job.tell(BRANCH_SCRIPT)
    darts, bound, _ = branch(graph, backward, plan, *question, value, darts, job.tape, t.NEVER)
    return darts, bound, labels


def _best_rates(job: Job, backward: Graph) -> Array | None:
    """Each node's highest product of gains on the way to the sink; None if a generating cycle feeds the sink."""
    rate, pred = start_labels(job.network.node_count, job.sink, 1.0)
    unlimited = backward._replace(capacity=np.where(backward.head == job.sink, 0.0, np.inf))
    outcome = correct_labels(unlimited, job.closed, rate, pred, job.source, False, job.tape, t.NEVER)
    return np.maximum(rate, 0.0) if outcome == CONVERGED else None


def _by_labels(
    job: Job, graph: Graph, backward: Graph, limits: Limits, rate: Array, darts: Array, value: float
) -> tuple[Array, float]:
    # No path delivers more than any of its arcs does when full, at the best rate from there on.
    onward = backward.gain * rate[backward.tail]
    passing = np.multiply(backward.capacity, onward, out=np.zeros(len(onward)), where=onward > 0)
    ceiling, pred = start_labels(job.network.node_count, job.sink)
    set_labels(
        backward._replace(capacity=passing, gain=np.ones(len(passing))),
        job.closed,
        ceiling,
        pred,
        -1,
        job.tape,
        t.NEVER,
    )
    budget = limits.budget(ANY_WIDTH)
    if job.stopping() or not isinstance(budget, Budget):
        return darts, np.inf
    job.put(t.SCALAR, t.BOUND, ceiling[job.source])
    if job.recording:
        job.tell(label_search_script(2, 4, limits.outlook(graph, ANY_WIDTH, budget, rate, ceiling)))
    question = (graph, job.closed, job.source, job.sink, ANY_WIDTH)
    slots, bound = search_labels(*question, budget, rate, ceiling, value, MOST_CELLS, job.tape, t.PHASE)
    if bound >= 0 and not job.stopping():
        job.notes.append(OUT_OF_ROOM)
    return graph.dart[slots] if len(slots) else darts, bound


def _from_source(job: Job, limits: Limits | None) -> Budget:
    if not limits or not limits.names:
        return Budget(np.empty((0, 0)), np.empty(0), np.empty((0, 0)))
    floors = [shortest(limits.graph, job.closed, use, ANY_WIDTH, job.source, -1, job.tape)[0] for use in limits.use]
    return Budget(limits.use, limits.limit, np.array(floors))


def _crude_bound(job: Job, graph: Graph) -> float:
    """The largest finite capacity, raised by every node's best gain. It holds unless a path is unlimited."""
    unlimited = graph.capacity == np.inf
    if job.network.max_gain <= 1 or unlimited.all() or job.problem.uses_limits:
        return np.inf
    best_gain = np.ones(job.network.node_count)
    np.maximum.at(best_gain, graph.head, graph.gain)
    with np.errstate(over="ignore"):
        return float(graph.capacity[~unlimited].max() * best_gain.prod())
