"""`tolerance` by WP-IST (Hosseini 2017): one widest-path search without each arc of the path. O(|P|·m log n)."""

import itertools

import numpy as np

from gainnet_gui.devices.sharing import shared_out
from gainnet_gui.network import Array
from gainnet_gui.network.graph import Graph
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.paths.dijkstra import Search, best_path
from gainnet_gui.solvers.problems.tolerance.detours_story import DETOUR, NO_DETOUR, REMOVE
from gainnet_gui.solvers.problems.tolerance.intervals import with_intervals
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.solution import Solution


def run(job: Job) -> Solution:
    return with_intervals(job, _lower_ends)


def _lower_ends(job: Job, graph: Graph, slots: Array, _width: float) -> Array:
    finished = itertools.count(1)

    def search(first: int, end: int) -> list[Search]:
        without, detours = graph._replace(capacity=graph.capacity.copy()), []
        for slot in slots[first:end]:
            without.capacity[slot] = 0
            detour = best_path(job, without)
            without.capacity[slot] = graph.capacity[slot]
            detours.append(detour._replace(label=np.empty(0)))
            job.report(next(finished) / len(slots))
            if detour.bound is not None:
                break
        return detours

    low = np.zeros(len(slots))
    detours = [detour for part in shared_out(search, len(slots), job.device) for detour in part]
    for position, (dart, detour) in enumerate(
        zip(graph.dart[slots], detours, strict=True) if not job.stopping() else ()
    ):
        low[position] = max(detour.value, 0.0)
        job.wipe(t.ARC_MARK, t.ROUTE)
        job.put(t.ARC_MARK, dart >> 1, t.REMOVED)
        job.say(REMOVE, b=dart)
        job.show(t.ROUTE, detour.darts)
        job.put(t.LOW, dart >> 1, low[position])
        job.say(DETOUR if low[position] else NO_DETOUR, b=dart, x=low[position])
    return low
