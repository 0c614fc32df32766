"""`constrained` by label search (ours): bisect the capacities, asking at each whether a path meets the limits.

Every path found is an answer so far, and every failure lowers the bound, so it can stop at any time.
"""

from functools import partial

import numpy as np

from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.constrained import thresholds_story as story
from gainnet_gui.solvers.problems.constrained.labels_story import label_search_script
from gainnet_gui.solvers.problems.constrained.limits import NO_DARTS, Limits
from gainnet_gui.solvers.problems.paths.dijkstra import best_path
from gainnet_gui.solvers.problems.paths.outcomes import path_answer, stopped
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.solution import Proof, Solution

SCRIPT = partial(label_search_script, 2, 3)


def run(job: Job) -> Solution:
    limits = Limits(job)
    widest = best_path(job, limits.graph)
    if answer := widest.dead_end(job):
        return answer
    job.show(t.ROUTE, widest.darts)
    job.say(story.WIDEST, x=widest.value)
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
        job.say(story.TRY_ALL if met < 0 else story.TRY, x=widths[middle], y=widths[met], z=widths[missed - 1])
        attempt = limits.attempt(widths[middle], SCRIPT)
        if attempt.halted:
            return stopped(job, best, widths[missed - 1])
        job.wipe(t.ROUTE, t.NODE_MARK)
        if len(attempt.darts):
            best, met = attempt.darts, int(np.searchsorted(widths, limits.width(attempt.darts)))
            job.show(t.BEST, best)
            job.put(t.SCALAR, t.VALUE, widths[met])
            job.say(story.MET if missed - met > 1 else story.MET_LAST, x=widths[met])
        else:
            missed = middle
            job.put(t.SCALAR, t.BOUND, widths[missed - 1] if missed else np.nan)
            _say_why_none(job, limits, attempt.proof, widths[middle])
    if met < 0:
        return limits.infeasible()
    job.put(t.SCALAR, [t.THRESHOLD, t.BOUND], widths[met])
    return path_answer(job, best, limits.proof_above(widths[met]))


def _say_why_none(job: Job, limits: Limits, proof: Proof | None, width: float) -> None:
    if not job.recording or proof is None or proof.weights is None:
        job.say(story.MISSED, x=width)
        return
    distance, darts = limits.thriftiest(proof.weights @ limits.use, width)
    kind = int(proof.weights.argmax())
    job.show(t.ROUTE, darts)
    sentence = story.RULED_OUT if np.count_nonzero(proof.weights) == 1 else story.PRICED_OUT
    job.say(sentence, kind, x=distance[job.source] / proof.weights[kind], y=limits.limit[kind])
