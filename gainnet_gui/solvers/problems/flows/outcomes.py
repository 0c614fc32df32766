"""What the flow algorithms share: spotting an unlimited flow, and turning a flow into a `FlowSolution`."""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel
from gainnet_gui.network.rounding import LEAST_IMPROVEMENT
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.flows.answer import FlowSolution
from gainnet_gui.solvers.problems.flows.residual import Residual, usable_darts
from gainnet_gui.solvers.problems.paths.outcomes import cycle_ids
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.solution import Status

_POLISH_ROUNDS = 200


def unlimited_flow(job: Job) -> FlowSolution | None:
    """The answer if unlimited arcs alone join the sink to the source or to a generating cycle."""
    network = job.network
    if network.capacity.max(initial=0.0) < np.inf:
        return None
    residual = Residual(job, usable_darts(job, network.capacity == np.inf), t.NEVER)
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
    darts, amounts = darts[amounts > 0], amounts[amounts > 0]
    flow, back = np.zeros(network.arc_count), np.zeros(network.arc_count)
    arcs, backwards = darts >> 1, (darts & 1).astype(bool)
    flow[arcs[~backwards]], back[arcs[backwards]] = amounts[~backwards], amounts[backwards]
    # Flow both ways on a link without gain is the same as less flow one way.
    even = arcs[backwards & (network.gain[arcs] == 1)]
    both = np.minimum(flow[even], back[even])
    flow[even] -= both
    back[even] -= both
    if job.recording:
        job.wipe(t.ROUTE, t.CYCLE, t.TICKET, t.NODE_MARK)
        job.put(t.FLOW, np.concatenate([2 * even, 2 * even + 1]), np.concatenate([flow[even], back[even]]))
    amounts = np.where(backwards, back[arcs], flow[arcs])
    tail, head = network.dart_ends(darts)
    arriving = amounts * network.gain[arcs]
    value = max(float(arriving[head == job.sink].sum() - amounts[tail == job.sink].sum()), 0.0)
    sent = float(amounts[tail == job.source].sum() - arriving[head == job.source].sum())
    job.put(t.SCALAR, t.VALUE, value)
    solution = FlowSolution(Status.STOPPED, value, flow=flow, flow_back=back, sent=sent)
    if potential is not None:
        if network.has_gains:
            fixed = job.closed.copy()
            fixed[[job.source, job.sink]] = True
            columns = (network.tail, network.head, network.two_way, network.admitted, network.gain)
            _polish(*columns, fixed, potential, 1000 * value)
        solution.status, solution.potentials = Status.OPTIMAL, dict(zip(network.index, potential.tolist(), strict=True))
    return solution


@kernel
def _polish(
    tail: Array, head: Array, two_way: Array, capacity: Array, gain: Array, fixed: Array, potential: Array, large: float
) -> None:
    """Raise potentials by their rounding error where a huge capacity would multiply it into the certificate."""
    tight = []
    for arc in range(len(tail)):
        if capacity[arc] * gain[arc] * max(potential[head[arc]], potential[tail[arc]]) > large:
            i, j = tail[arc], head[arc]
            for _ in range(1 + two_way[arc]):
                if not fixed[i] and abs(gain[arc] * potential[j] - potential[i]) < LEAST_IMPROVEMENT * potential[i]:
                    tight.append((i, j, gain[arc]))
                i, j = j, i
    for _ in range(_POLISH_ROUNDS):
        raised = False
        for i, j, factor in tight:
            if factor * potential[j] > potential[i]:
                potential[i], raised = factor * potential[j], True
        if not raised:
            break
