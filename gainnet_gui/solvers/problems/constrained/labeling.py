"""`constrained` by label search (ours): bisect the capacities, asking at each whether a path meets the limits.

Every path found is an answer so far, and every failure lowers the bound, so it can stop at any time.
"""

import numpy as np

from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.constrained.limits import NO_DARTS, Limits, label_search_script
from gainnet_gui.solvers.problems.paths.dijkstra import best_path
from gainnet_gui.solvers.problems.paths.outcomes import path_answer, stopped
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import Sentence
from gainnet_gui.solvers.solution import Proof, Solution

WIDEST = Sentence(0, "Without limits the widest path is {route}, of width {x}: no answer is wider.", True)
TRY = Sentence(1, "Keep the arcs of capacity {x} or more, and look for a path within the limits.", True)
MET = Sentence(4, "{best} meets every limit and has width {x}. Only wider paths matter now.", True)
MISSED = Sentence(5, "No path of width {x} or more meets the limits.", True)
SCRIPT = label_search_script(Sentence(2, "Extend {route}, which has used {x} of {b:resource}."), 3, MET)


def run(job: Job) -> Solution:
    limits = Limits(job)
    widest = best_path(job, limits.graph)
    if answer := widest.dead_end(job):
        return answer
    job.show(t.ROUTE, widest.darts)
    job.say(WIDEST, x=widest.value)
    if (limits.totals(widest.darts) <= limits.limit).all():
        return path_answer(job, widest.darts, Proof(side=widest.side))
    capacity = limits.graph.capacity
    widths = np.unique(capacity[capacity <= widest.value])
    best, met, missed = NO_DARTS, -1, len(widths)  # positions in `widths`
    while missed - met > 1:
        # The narrowest comes first, for an early answer.
        middle = 0 if met < 0 else (met + missed) // 2
        job.report(1 - np.log2(missed - met) / np.log2(len(widths) + 1))
        job.wipe(t.ROUTE, t.NODE_MARK)
        job.put(t.SCALAR, [t.THRESHOLD, t.BOUND], [widths[middle], widths[missed - 1]])
        job.say(TRY, x=widths[middle])
        attempt = limits.attempt(widths[middle], SCRIPT)
        if attempt.halted:
            return stopped(job, best, widths[missed - 1])
        job.wipe(t.ROUTE, t.NODE_MARK)
        if len(attempt.darts):
            best, met = attempt.darts, int(np.searchsorted(widths, limits.width(attempt.darts)))
            job.show(t.BEST, best)
            job.put(t.SCALAR, t.VALUE, widths[met])
            job.say(MET, x=widths[met])
        else:
            missed = middle
            job.say(MISSED, x=widths[middle])
    if met < 0:
        return limits.infeasible()
    job.put(t.SCALAR, [t.THRESHOLD, t.BOUND], widths[met])
    return path_answer(job, best, limits.proof_above(widths[met]))
