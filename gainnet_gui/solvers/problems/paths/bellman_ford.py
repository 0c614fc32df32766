"""Label correcting for `gain-path` with any gains (Tayyebi et al. 2024, Algorithm 3). O(nm).

Labels are the best that a walk brings. While the predecessors form a tree, those walks are paths and the answer is
exact. The paper overlooks the other case, a generating cycle, at which this stops.
"""

from gainnet_gui.network.graph import path_graph
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.correcting import CONVERGED, STOPPED, pred_cycles
from gainnet_gui.solvers.kernels.labels import slots_to, start_labels
from gainnet_gui.solvers.kernels.searcher import Searcher
from gainnet_gui.solvers.kernels.shortest import ANY_WIDTH, reach
from gainnet_gui.solvers.problems.paths.answer import PathSolution
from gainnet_gui.solvers.problems.paths.dijkstra import show_start
from gainnet_gui.solvers.problems.paths.label_story import IN_TURNS, correcting_script
from gainnet_gui.solvers.problems.paths.outcomes import cycle_ids, no_path, path_answer, stopped
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import Sentence
from gainnet_gui.solvers.solution import Proof, Solution, Status

SCRIPT = correcting_script(1)
CYCLE = Sentence(
    3,
    "The predecessors close the cycle {cycle}, which multiplies an amount by {x:gain}. "
    "The labels now count laps of it, which no path may make.",
    True,
)


def run(job: Job) -> Solution:
    network = job.network
    graph = path_graph(network, gains=True)
    closed = job.closed
    if network.max_gain > 1:
        # A cycle from which the sink cannot be reached must not stop the search.
        closed = ~reach(path_graph(network, True, backward=True), closed, job.sink, job.source, ANY_WIDTH)[0]
    label = start_labels(network.node_count, job.source)[0]
    show_start(job, IN_TURNS)
    outcome, pred = Searcher(job, graph, closed, t.PHASE).correct(label, job.sink, SCRIPT)
    if outcome == STOPPED:
        acyclic = not len(pred_cycles(graph.tail, pred))
        return stopped(job, graph.dart[slots_to(graph.tail, pred, job.sink)] if acyclic else ())
    if outcome != CONVERGED:
        slots = slots_to(graph.tail, pred, outcome)
        darts = graph.dart[slots].tolist()
        job.show(t.CYCLE, darts)
        job.put(t.SCALAR, t.VALUE, float("nan"))
        job.say(CYCLE, x=graph.gain[slots].prod())
        return PathSolution(Status.GAIN_CYCLE, cycle=cycle_ids(job, darts), cycle_darts=darts)
    if pred[job.sink] < 0:
        return no_path(reach(graph, job.closed, job.source, job.sink, ANY_WIDTH)[0])
    label[closed] = float("inf")
    return path_answer(job, graph.dart[slots_to(graph.tail, pred, job.sink)], Proof(labels=label))
