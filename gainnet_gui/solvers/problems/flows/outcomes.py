"""What the flow algorithms share: spotting an unlimited flow, and turning a flow into a `FlowSolution`."""

import math

import numpy as np

from gainnet_gui.network import Array, InputError
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.flows.answer import FlowSolution
from gainnet_gui.solvers.problems.flows.certificate import fitted_potentials
from gainnet_gui.solvers.problems.flows.conserving import Flow, conserve
from gainnet_gui.solvers.problems.flows.residual import Residual, usable_darts
from gainnet_gui.solvers.problems.paths.outcomes import cycle_ids
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.solution import Status

BEYOND_DOUBLES = "more than 1e308, the largest number that fits"


def unlimited_flow(job: Job) -> FlowSolution | None:
    """The answer if unlimited arcs alone join the sink to the source or to a generating cycle."""
    network = job.network
    if network.capacity.max(initial=0.0) < np.inf:
        return None
    return unlimited_along(job, usable_darts(job, network.capacity == np.inf))


def unlimited_along(job: Job, darts: Array) -> FlowSolution | None:
    """The answer if these unlimited darts hold such a route."""
    network, residual = job.network, Residual(job, darts, t.NEVER)
    route = residual.search()
    if route is None or not len(route.cycle) + len(route.path):
        return None
    cycle, path = residual.graph.dart[route.cycle].tolist(), residual.graph.dart[route.path].tolist()
    job.show(t.CYCLE, cycle)
    job.show(t.BEST, path)
    nodes = [*cycle_ids(job, path), network.ids[job.sink]]
    return FlowSolution(
        Status.UNBOUNDED, path=nodes, darts=path, cycle=cycle_ids(job, cycle) or None, cycle_darts=cycle
    )


def flow_answer(job: Job, darts: Array, amounts: Array, potential: Array | None) -> FlowSolution:
    """The solution with these amounts on these darts; without potentials it counts as stopped."""
    network = job.network
    if potential is not None and not np.isfinite(potential).all():
        raise InputError(f"the gains along a route to the sink multiply to {BEYOND_DOUBLES}")
    darts, amounts = darts[amounts != 0], amounts[amounts != 0]
    flow, back = np.zeros(network.arc_count), np.zeros(network.arc_count)
    arcs, backwards = darts >> 1, (darts & 1).astype(bool)
    flow[arcs[~backwards]], back[arcs[backwards]] = amounts[~backwards], amounts[backwards]
    # Flow both ways on a link without gain is the same as less flow one way.
    even = arcs[backwards & (network.gain[arcs] == 1)]
    both = np.minimum(flow[even], back[even])
    flow[even] -= both
    back[even] -= both
    carried = np.where(backwards, back[arcs], flow[arcs])
    value, sent = _balance(job, darts, carried)
    flow[arcs[~backwards]], back[arcs[backwards]] = carried[~backwards], carried[backwards]
    if job.recording:
        job.wipe(t.ROUTE, t.CYCLE, t.TICKET, t.NODE_MARK)
        job.put(t.FLOW, darts[carried != amounts], carried[carried != amounts])
    job.put(t.SCALAR, t.VALUE, value)
    solution = FlowSolution(Status.STOPPED, value, flow=flow, flow_back=back, sent=sent)
    if potential is not None:
        if network.has_gains:
            potential = fitted_potentials(network, flow, back, potential, job.sink, value)
        solution.status, solution.potentials = Status.OPTIMAL, dict(zip(network.index, potential.tolist(), strict=True))
    return solution


def stopped_at_maximum(solution: FlowSolution, potential: Array) -> FlowSolution:
    """A run that was stopped before it had proved the least draw knows that no more can arrive."""
    solution.bound, solution.proof.labels = solution.value, potential
    return solution


def _balance(job: Job, darts: Array, amounts: Array) -> tuple[float, float]:
    """Clear the amounts of rounding, in place. Return what then arrives at the sink, and what the source gives."""
    network, arcs = job.network, darts >> 1
    (tail, head), gain = network.dart_ends(darts), network.gain[arcs]
    with np.errstate(over="ignore"):
        through = np.bincount(np.append(tail, head), np.append(amounts, amounts * gain))
    if not np.isfinite(through).all():
        busiest = network.node_name(int(np.isfinite(through).argmin()))
        raise InputError(f"the flow in and out of node {busiest} comes to {BEYOND_DOUBLES}")
    flow = Flow(np.column_stack([tail, head]).ravel(), network.admitted[arcs], gain, amounts)
    conserve(flow, network.node_count, job.source, job.sink)

    def net_arrival(node: int) -> float:
        # Added exactly, since the surplus of a nearly neutral cycle is a small difference of large amounts.
        return math.fsum(np.append(amounts[head == node] * gain[head == node], -amounts[tail == node]).tolist())

    return max(net_arrival(job.sink), 0.0), 0.0 - net_arrival(job.source)
