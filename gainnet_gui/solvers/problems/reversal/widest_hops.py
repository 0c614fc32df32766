"""`reversal`: the widest path when arcs may be turned round (Nath 2022, Algorithm 2).

Opposite arcs are added up into hops, the hops' bottleneck width is found by Punnen's algorithm or by label setting,
and a last search takes, of the paths that wide, one with the fewest reversals.
"""

import numpy as np

from gainnet_gui.network.graph import Graph, graph_of
from gainnet_gui.network.hops import Hops, hops
from gainnet_gui.network.rounding import NEUTRAL
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.labels import slots_to
from gainnet_gui.solvers.kernels.shortest import ANY_WIDTH, above, reach, shortest
from gainnet_gui.solvers.problems.paths.dijkstra import best_path, show_start
from gainnet_gui.solvers.problems.paths.outcomes import no_path, path_answer, stopped
from gainnet_gui.solvers.problems.paths.punnen import Links, bottleneck_width
from gainnet_gui.solvers.problems.reversal import hops_story as story
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.solution import Proof, Solution


def run_dijkstra(job: Job) -> Solution:
    all_hops, graph = _hop_graph(job)
    show_start(job, story.START)
    job.tell(story.SCRIPT)
    search = best_path(job, graph, t.PHASE)
    return search.dead_end(job) or _fewest_reversals(job, all_hops, graph, search.value, labelled=True)


def run_punnen(job: Job) -> Solution:
    all_hops, graph = _hop_graph(job)
    reached = reach(graph, job.closed, job.source, job.sink, ANY_WIDTH)[0]
    if not reached[job.sink]:
        return no_path(reached)
    once = all_hops.tail < all_hops.head
    arcs = np.array([graph.dart >> 1, np.where(all_hops.turned >= 0, all_hops.turned, graph.dart >> 1)])
    width = bottleneck_width(job, Links(all_hops.tail[once], all_hops.head[once], all_hops.width[once], arcs[:, once]))
    return stopped(job) if width is None else _fewest_reversals(job, all_hops, graph, width)


def _hop_graph(job: Job) -> tuple[Hops, Graph]:
    """Slots are hops. One with no arc of its own is shown as its reversed arc, backwards."""
    all_hops = hops(job.network)
    dart = np.where(all_hops.dart >= 0, all_hops.dart, 2 * all_hops.turned + 1)
    job.say(story.ADD, len(dart))
    return all_hops, graph_of(
        job.network.node_count, all_hops.tail, all_hops.head, dart, all_hops.width, np.ones(len(dart))
    )


def _fewest_reversals(job: Job, all_hops: Hops, graph: Graph, width: float, labelled: bool = False) -> Solution:
    """After a `labelled` search, the recording goes on with the labels and predecessors of this one."""
    enough = width * (1 - NEUTRAL)  # 0.1 + 0.2 is no wider than 0.3
    turns = (all_hops.direct < enough).astype(float)
    by_hop = graph._replace(dart=2 * np.arange(len(turns), dtype=np.int32))
    # Of equally few reversals, take the fewest hops.
    length = turns * job.network.node_count + 1
    distance, pred = shortest(by_hop, job.closed, length, enough, job.source, -1, job.tape)
    if job.stopping():
        return stopped(job, bound=width)
    slots = slots_to(graph.tail, pred, job.sink)
    turned = all_hops.turned[slots[turns[slots] > 0]].tolist()
    side = reach(graph, job.closed, job.source, job.sink, above(width))[0]
    job.put(t.SCALAR, t.THRESHOLD, width)
    job.wipe(t.TICKET, t.NODE_MARK, t.PRED, t.LABEL)
    job.say(story.WIDE_ENOUGH, x=width)
    reversals = np.floor(distance / job.network.node_count)
    if labelled and job.recording:
        job.put(t.LABEL, reached := np.flatnonzero(np.isfinite(distance)), reversals[reached])
        job.put(t.PRED, reached := np.flatnonzero(pred >= 0), graph.dart[pred[reached]])
    proof = Proof(side=side, reversals=reversals)
    solution = path_answer(job, graph.dart[slots], proof, turned)
    job.say(story.path(reversals, turned), len(turned), x=width)
    return solution
