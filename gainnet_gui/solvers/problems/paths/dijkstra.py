"""Label setting for `widest` (MCP; Charnsethikul and Virojsailee) and `gain-path` (Tayyebi et al. 2024, Algorithm 2).

No arc delivers more than enters it, so the waiting node with the highest label can never be improved. O(m log n).
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.graph import Graph, path_graph
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.labels import UNREACHED, slots_to, start_labels
from gainnet_gui.solvers.kernels.setting import set_labels
from gainnet_gui.solvers.kernels.shortest import reach
from gainnet_gui.solvers.problems.paths.label_story import BY_WIDTH, WITH_LOSSES, by_width, setting_script, with_gains
from gainnet_gui.solvers.problems.paths.outcomes import no_path, path_answer, stopped
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import Sentence
from gainnet_gui.solvers.solution import Proof, Solution

DIRECT = Sentence(2, "Of the paths of width {x}, {best} has the fewest arcs.", True)
SCRIPTS = {False: setting_script(1, by_width), True: setting_script(1, with_gains)}  # by whether gains count


class Search(NamedTuple):
    darts: Array  # the best path known; empty if none is
    label: Array
    value: float
    bound: float | None  # set if the search was stopped

    @property
    def side(self) -> Array:
        """For a finished widest-path search, the nodes that a wider path reaches."""
        return self.label > self.value

    def dead_end(self, job: Job) -> Solution | None:
        """For a widest-path search that only begins an algorithm: the answer, if it was stopped or found no path."""
        if self.bound is not None:
            return stopped(job, bound=self.bound)
        return None if len(self.darts) else no_path(self.label != UNREACHED)


def best_path(job: Job, graph: Graph, level: int = t.NEVER) -> Search:
    label, pred = start_labels(job.network.node_count, job.source)
    bound = set_labels(graph, job.closed, label, pred, job.sink, job.tape, level)
    darts = graph.dart[slots_to(graph.tail, pred, job.sink)]
    return Search(darts, label, float(label[job.sink]), bound if bound >= 0 else None)


def fewest_arcs(job: Job, graph: Graph, width: float) -> Array:
    """The slots of the path with the fewest arcs among those this wide."""
    return slots_to(graph.tail, reach(graph, job.closed, job.source, job.sink, width)[1], job.sink)


def show_start(job: Job, sentence: Sentence) -> None:
    for field, value in ((t.LABEL, np.inf), (t.NODE_MARK, t.QUEUED), (t.TICKET, 0)):
        job.put(field, job.source, value)
    job.say(sentence, job.source)


def run(job: Job) -> Solution:
    gains = job.problem.uses_gains
    show_start(job, WITH_LOSSES if gains else BY_WIDTH)
    job.tell(SCRIPTS[gains])
    graph = path_graph(job.network, gains)
    search = best_path(job, graph, t.PHASE)
    if search.bound is not None:
        return stopped(job, search.darts, search.bound)
    if search.value == UNREACHED:
        return no_path(search.label != UNREACHED)
    if gains:  # no unsettled node can get more than the sink did
        return path_answer(job, search.darts, Proof(labels=np.maximum(search.label, search.value)))
    # Past the bottleneck all labels tie, and the predecessors may wander.
    direct = graph.dart[fewest_arcs(job, graph, search.value)]
    shorter = len(direct) < len(search.darts)
    solution = path_answer(job, direct if shorter else search.darts, Proof(side=search.side))
    if shorter:
        job.say(DIRECT, x=search.value)
    return solution
