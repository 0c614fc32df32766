"""What both tolerance algorithms share: the path, and the upper ends from two cuts (Hosseini 2017, corrected).

An arc off the path matters only if it alone separates the two sides of the cut at the path's own width. The
bottleneck matters only if it alone separates those of the cut at the rest of the path's width.
"""

from collections.abc import Callable

import numpy as np

from gainnet_gui.network import Array, InputError
from gainnet_gui.network.graph import Graph, path_graph
from gainnet_gui.network.numbers import exact
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.paths.dijkstra import best_path, fewest_arcs
from gainnet_gui.solvers.problems.paths.outcomes import path_answer, stopped
from gainnet_gui.solvers.problems.paths.threshold import threshold_cut
from gainnet_gui.solvers.problems.tolerance import cuts_story as story
from gainnet_gui.solvers.problems.tolerance.answer import Tolerances, ToleranceSolution
from gainnet_gui.solvers.problems.tolerance.named import named_slots
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.solution import Proof, Solution

# Given the job, its graph, the path's slots and its width: the lower end of each of the path's arcs.
LowerEnds = Callable[[Job, Graph, Array, float], Array]


def with_intervals(job: Job, lower_ends: LowerEnds) -> Solution:
    network = job.network
    graph = path_graph(network)
    named = None if job.named_path is None else named_slots(job, graph)
    widest = best_path(job, graph)
    if answer := widest.dead_end(job):
        return answer
    width = widest.value
    if named is None:
        slots = fewest_arcs(job, graph, width)
    elif (named_width := graph.capacity[named].min()) < width:
        raise InputError(f"the named path has width {exact(named_width)}, but a widest path has {exact(width)}")
    else:
        slots = named
    darts = graph.dart[slots]
    solution = path_answer(job, darts, Proof(side=widest.side))
    job.say(story.PATH, x=width)
    high = _upper_ends(job, darts, width)
    job.wipe(t.NODE_MARK, t.ARC_MARK)
    job.put(t.SCALAR, t.THRESHOLD, np.nan)
    low = np.zeros(network.arc_count)
    low[darts >> 1] = lower_ends(job, graph, slots, width)
    if job.stopping():
        return stopped(job, darts, width)
    job.wipe(t.ROUTE, t.ARC_MARK, t.LABEL, t.NODE_MARK, t.PRED, t.ROOM)
    return ToleranceSolution(**vars(solution), tolerances=Tolerances(network.capacity, low, high))


def _shown_sides(job: Job, threshold: float) -> Array:
    near, far, between, *_ = threshold_cut(job.network, job.source, job.sink, threshold)
    if job.recording:
        job.wipe(t.NODE_MARK, t.ARC_MARK)
        job.put(t.NODE_MARK, np.flatnonzero(near), t.SOURCE_SIDE)
        job.put(t.NODE_MARK, np.flatnonzero(far), t.SINK_SIDE)
        job.put(t.SCALAR, t.THRESHOLD, threshold)
    return between


def _upper_ends(job: Job, darts: Array, width: float) -> Array:
    arcs = darts >> 1
    between = _shown_sides(job, width)
    job.say(story.SIDES, x=width)
    between[arcs] = False
    high = np.where(between, width, np.inf)
    if job.recording:
        off_path = np.setdiff1d(np.arange(len(high)), arcs)
        job.put(t.ARC_MARK, np.flatnonzero(between), t.CUT)
        job.put(t.LOW, off_path, 0.0)
        job.put(t.HIGH, off_path, high[off_path])
    job.say(story.CUT, x=width, y=between.sum())
    capacity = job.network.capacity[arcs]
    narrowest = int(capacity.argmin())
    rest = float(np.delete(capacity, narrowest).min(initial=np.inf))
    if width < rest < np.inf:
        job.wipe(t.NODE_MARK, t.ARC_MARK)
        job.say(story.GROWS, b=darts[narrowest], x=rest)
    held = _shown_sides(job, rest)[arcs] & (capacity == width)
    high[arcs[held]] = rest
    job.put(t.HIGH, arcs, high[arcs])
    free, limited = (story.TIED, story.TIED_HELD) if rest == width else (story.FREE, story.HELD)
    sentence = story.ALONE if rest == np.inf else limited if held.any() else free
    job.say(sentence, b=darts[held.argmax() if held.any() else narrowest], x=rest)
    return high
