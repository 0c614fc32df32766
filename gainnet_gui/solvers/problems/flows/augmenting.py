"""`flow` by minimum-loss paths and generalized augmenting paths (Spridon et al. 2025, Algorithms 1 to 3, corrected).

A flow is maximum when its residual network has neither. With no gain above 1, always taking the path that loses
least also draws least from the source. The paper does not show that this ends, so it hands over if it runs too long.
"""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.searcher import searches_afresh
from gainnet_gui.solvers.problems.flows import moves_story as story
from gainnet_gui.solvers.problems.flows import simplex
from gainnet_gui.solvers.problems.flows.outcomes import flow_answer, stopped_at_maximum, unlimited_flow
from gainnet_gui.solvers.problems.flows.repairing.residual import RepairedResidual
from gainnet_gui.solvers.problems.flows.residual import Augmentation, Push, Residual, usable_darts
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import Sentence
from gainnet_gui.solvers.solution import Solution

HAND_OVER = Sentence(5, "After {a} augmentations this has not ended: start again with the simplex.", True)
_BEATS = {line: (story.limit(line, story.WORTH), story.send(line, story.WORTH)) for line in (2, 3)}


def most_augmentations(dart_count: int) -> int:
    return 1000 + 2 * dart_count


def run(job: Job) -> Solution:
    if unbounded := unlimited_flow(job):
        return unbounded
    residual: Residual | RepairedResidual
    if searches_afresh(job):
        residual = Residual(job, usable_darts(job, np.ones(job.network.arc_count, bool)))
    else:
        residual = RepairedResidual(job)
    value, done = 0.0, 0
    job.put(t.SCALAR, t.VALUE, value)
    job.say(story.START)
    while done < (most := most_augmentations(residual.darts_in_play)):
        if isinstance(residual, RepairedResidual) and not job.recording:
            done += residual.hurry(most - done - 1)
        job.wipe(t.ROUTE, t.CYCLE, t.CHANGE)
        route = residual.search(story.SEARCH)
        if route is None:
            return flow_answer(job, residual.darts, residual.flow, None)
        if not len(route.cycle) + len(route.path):
            job.wipe(t.TICKET, t.NODE_MARK, t.PRED)
            job.say(story.DONE, x=value)
            return _finished(job, residual, np.maximum(route.label, 0.0))
        push = residual.push(route)
        if not push.sent:
            break  # rounding has swallowed the cycle's surplus
        value, done = value + push.arrived, done + 1
        if job.recording:
            _record(job, residual, route, push, value)
    job.notes.append(f"augmenting had not ended after {done:,} augmentations, and handed over to simplex.")
    job.wipe(t.FLOW, t.ROUTE, t.CYCLE, t.LABEL, t.PRED, t.TICKET, t.NODE_MARK)
    job.say(HAND_OVER, done)
    job.only_line = HAND_OVER.line
    solution = simplex.run(job)
    solution.algorithm, job.device = "simplex", "cpu"
    return solution


def _record(job: Job, residual: Residual | RepairedResidual, route: Augmentation, push: Push, value: float) -> None:
    chosen, slots = (story.GAP, route.cycle) if len(route.cycle) else (story.PATH, route.path)
    job.wipe(t.TICKET, t.NODE_MARK, t.PRED)
    if len(route.cycle):
        job.wipe(t.LABEL)  # the search broke off at the cycle
    else:
        job.say(story.WORTHS)
    job.show(t.CYCLE, residual.slot_darts(route.cycle))
    job.show(t.ROUTE, residual.slot_darts(route.path))
    job.put(t.CHANGE, push.darts, push.change)
    job.put(t.PIVOT, [t.BLOCKING, t.AMOUNT], [push.blocking, push.sent])
    if job.detailed:
        job.say(chosen, z=residual.slot_gains(slots).prod())
        job.say(_BEATS[chosen.line][0], b=push.blocking)
    job.put(t.FLOW, push.darts, push.flow)
    job.put(t.SCALAR, t.VALUE, value)
    job.say(_BEATS[chosen.line][1], b=push.blocking, y=push.arrived)


def _finished(job: Job, residual: Residual | RepairedResidual, potential: Array) -> Solution:
    draw = None
    if job.network.max_gain <= 1:
        if (label := residual.savings(potential > 0)) is None:
            return stopped_at_maximum(flow_answer(job, residual.darts, residual.flow, None), potential)
        draw = np.maximum(label, 0.0)
    solution = flow_answer(job, residual.darts, residual.flow, potential)
    solution.proof.draw = draw
    return solution
