"""`constrained` by MLCMCP (Charnsethikul and Virojsailee): lower a threshold, and list paths by one resource.

The listing (Yen's, with Lawler's partition) runs until that resource's limit is passed, not to a fixed K, which
is what makes it exact. With one limit the first path decides, and this is the polynomial CMCP.
"""

import heapq

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel
from gainnet_gui.network.graph import Graph
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.branching import Budget
from gainnet_gui.solvers.kernels.labels import slots_to
from gainnet_gui.solvers.kernels.shortest import ANY_WIDTH, shortest
from gainnet_gui.solvers.problems.constrained import lists_story as story
from gainnet_gui.solvers.problems.constrained.limits import NO_DARTS, OUT_OF_ROOM, Limits
from gainnet_gui.solvers.problems.paths.dijkstra import best_path
from gainnet_gui.solvers.problems.paths.outcomes import path_answer, stopped
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.events import put_route, say, stopping
from gainnet_gui.solvers.solution import Proof, Solution

_MOST_BYTES = 2_000_000_000


def run(job: Job) -> Solution:
    limits = Limits(job)
    widest = best_path(job, limits.graph)
    if answer := widest.dead_end(job):
        return answer
    best = NO_DARTS
    for kind, use in enumerate(limits.use):
        distance, darts = limits.thriftiest(use, ANY_WIDTH)
        if job.stopping():
            return stopped(job, best, widest.value)
        job.show(t.ROUTE, darts)
        job.say(story.THRIFTIEST, kind, x=distance[job.source], y=limits.limit[kind])
        if distance[job.source] > limits.limit[kind]:
            return limits.infeasible()
        if (limits.totals(darts) <= limits.limit).all():
            best = darts
    job.show(t.ROUTE, widest.darts)
    job.put(t.SCALAR, [t.THRESHOLD, t.BOUND], widest.value)
    job.say(story.START_HIGH, x=widest.value)
    if not limits.names:
        return path_answer(job, widest.darts, Proof(side=widest.side))
    capacity = limits.graph.capacity
    widths = np.unique(capacity[capacity <= widest.value])[::-1]
    for tried, width in enumerate(widths.tolist()):
        job.report(tried / len(widths))
        if tried:
            job.wipe(t.ROUTE)
            job.put(t.SCALAR, [t.THRESHOLD, t.BOUND], width)
            job.say(story.LOWER, x=width)
        darts, halted = _first_within_limits(job, limits, width)
        if halted:
            if not job.stopping():
                job.notes.append(OUT_OF_ROOM)
            return stopped(job, best, width)
        if len(darts):
            solution = path_answer(job, darts, limits.proof_above(width))
            job.say(story.LISTED_MET, x=width)
            return solution
    return limits.infeasible()


def _first_within_limits(job: Job, limits: Limits, width: float) -> tuple[Array, bool]:
    floors = limits.floors(width)
    if job.stopping():
        return NO_DARTS, True
    least = floors[:, job.source]
    if (over := least > limits.limit).any():
        if job.detailed:
            kind = int(over.argmax())
            job.show(t.ROUTE, limits.thriftiest(limits.use[kind], width)[1])
            job.say(story.TOO_MUCH, kind, x=least[kind], y=limits.limit[kind])
        return NO_DARTS, False
    # The tightest limit should have the fewest paths under it.
    lead = int(np.divide(least, limits.limit, out=np.ones(len(least)), where=limits.limit > 0).argmax())
    job.wipe(t.ROUTE)
    job.say(story.LIST, lead, x=width)
    job.tell(story.LISTING)
    budget = Budget(limits.use, limits.limit, floors)
    slots, halted = _list_paths(limits.graph, job.closed, job.source, job.sink, width, budget, lead, job.tape)
    if not len(slots) and not halted:
        job.wipe(t.ROUTE)
        job.say(story.LIST_ENDS, lead, y=limits.limit[lead])
    return limits.graph.dart[slots], halted


@kernel
def _list_paths(
    graph: Graph, closed: Array, source: int, sink: int, width: float, budget: Budget, lead: int, tape: Array
) -> tuple[Array, bool]:
    """The slots of the first path, in order of resource `lead`, that meets every limit; and whether it stopped."""
    use, limit, floor = budget
    nothing = np.empty(0, np.int32)
    length, blocked = use[lead].copy(), closed.copy()
    distance, pred = shortest(graph, blocked, length, width, source, sink, tape)
    # A candidate stands for all paths that share its first `fork` arcs and then take none of its banned slots.
    paths, banned = [slots_to(graph.tail, pred, sink)], [nothing]
    waiting = [(distance[sink], 0, 0)]
    listed = stored = 0
    while waiting:
        if stopping(tape) or stored > _MOST_BYTES:
            return nothing, True
        _, number, fork = heapq.heappop(waiting)
        path = paths[number]
        listed += 1
        used = np.zeros(len(limit))
        for slot in path:
            used += use[:, graph.dart[slot] >> 1]
        broken = int(np.argmax(used > limit))
        if used[broken] <= limit[broken]:
            return path, False
        if tape[t.LEVEL] >= t.DETAIL:
            put_route(tape, t.ROUTE, graph.dart, path)
            say(tape, 0, broken, listed, used[broken], limit[broken], 0.0)
        used.fill(0.0)
        for position, slot in enumerate(path):
            node = graph.tail[slot]
            if position >= fork and (used + floor[:, node] <= limit).all():
                ban = np.concatenate((banned[number] if position == fork else nothing, path[position : position + 1]))
                for other in ban:
                    length[graph.dart[other] >> 1] = np.inf
                distance, pred = shortest(graph, blocked, length, width, node, sink, tape)
                for other in ban:
                    length[graph.dart[other] >> 1] = use[lead, graph.dart[other] >> 1]
                if used[lead] + distance[sink] <= limit[lead]:
                    heapq.heappush(waiting, (used[lead] + distance[sink], len(paths), position))
                    paths.append(np.concatenate((path[:position], slots_to(graph.tail, pred, sink))))
                    banned.append(ban)
                    stored += 400 + 4 * len(paths[-1])
            blocked[node] = True
            used += use[:, graph.dart[slot] >> 1]
        for slot in path:
            blocked[graph.tail[slot]] = False
    return nothing, stopping(tape)
