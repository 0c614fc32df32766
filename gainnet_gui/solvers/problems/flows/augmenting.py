"""`flow` by minimum-loss paths and generalized augmenting paths (Spridon et al. 2025, Algorithms 1 to 3, corrected).

A flow is maximum when its residual network has neither. With no gain above 1, always taking the path that loses
least also draws least from the source. The paper does not show that this ends, so it hands over if it runs too long.
"""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.correcting import STOPPED, correct_labels
from gainnet_gui.solvers.kernels.labels import start_labels
from gainnet_gui.solvers.problems.flows import simplex
from gainnet_gui.solvers.problems.flows.outcomes import flow_answer, stopped_at_maximum, unlimited_flow
from gainnet_gui.solvers.problems.flows.residual import Residual, usable_darts
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import Sentence
from gainnet_gui.solvers.solution import Solution

START = Sentence(0, "Start with no flow: the residual network is the network itself.", True)
SCRIPT = (
    Sentence(1, "Look back from {a:node}, where a unit is worth {x} at the sink."),
    Sentence(1, "By the residual arc {b:dart}, a unit at {a:node} is worth {x}, more than {y}."),
    Sentence(1, "By the residual arc {b:dart}, a unit at {a:node} is worth {x}, no more than {y}."),
)
GAP = Sentence(
    2, "The cycle {cycle} multiplies by {z:gain}. Send {x} round it and its surplus along {route}: {y} arrives.", True
)
SINK_GAP = Sentence(2, "The cycle {cycle} multiplies by {z:gain}. Send {x} round it: the sink gains {y}.", True)
PATH = Sentence(
    3, "{route} has the highest gain of the paths with room, {z:gain}. Send {x} along it: {y} arrives.", True
)
DONE = Sentence(4, "No residual path or generating cycle leads to the sink: the flow of {x} is maximum.", True)
HAND_OVER = Sentence(5, "After {a} augmentations this has not ended: start again with the simplex.", True)


def most_augmentations(dart_count: int) -> int:
    return 1000 + 2 * dart_count


def run(job: Job) -> Solution:
    if unbounded := unlimited_flow(job):
        return unbounded
    residual = Residual(job, usable_darts(job, np.ones(job.network.arc_count, bool)))
    graph, value, done = residual.graph, 0.0, 0
    job.put(t.SCALAR, t.VALUE, value)
    job.say(START)
    while done < most_augmentations(len(residual.darts)):
        job.wipe(t.ROUTE, t.CYCLE)
        route = residual.search(SCRIPT)
        if route is None:
            return flow_answer(job, residual.darts, residual.flow, None)
        if not len(route.cycle) + len(route.path):
            job.say(DONE, x=value)
            return _finished(job, residual, np.maximum(route.label, 0.0))
        sent, arrived = residual.push(route)
        if not sent:
            break  # rounding has swallowed the cycle's surplus
        value, done = value + arrived, done + 1
        if job.recording:
            job.wipe(t.TICKET, t.NODE_MARK, t.PRED)
            job.show(t.CYCLE, graph.dart[route.cycle])
            job.show(t.ROUTE, graph.dart[route.path])
            job.put(t.SCALAR, t.VALUE, value)
            sentence = PATH if not len(route.cycle) else GAP if len(route.path) else SINK_GAP
            job.say(sentence, x=sent, y=arrived, z=graph.gain[route.cycle if len(route.cycle) else route.path].prod())
    job.notes.append(f"augmenting had not ended after {done:,} augmentations, and handed over to simplex.")
    job.wipe(t.FLOW, t.ROUTE, t.CYCLE, t.LABEL, t.PRED, t.TICKET, t.NODE_MARK)
    job.say(HAND_OVER, done)
    job.only_line = HAND_OVER.line
    solution = simplex.run(job)
    solution.algorithm, job.device = "simplex", "cpu"
    return solution


def _finished(job: Job, residual: Residual, potential: Array) -> Solution:
    draw = None
    if job.network.max_gain <= 1:
        # Among the nodes from which the sink cannot be reached, what a unit would save at the source.
        label, pred = start_labels(len(potential), job.source, 1.0)
        if correct_labels(residual.graph, potential > 0, label, pred, -1, False, job.tape, t.NEVER) == STOPPED:
            return stopped_at_maximum(flow_answer(job, residual.darts, residual.flow, None), potential)
        draw = np.maximum(label, 0.0)
    solution = flow_answer(job, residual.darts, residual.flow, potential)
    solution.proof.draw = draw
    return solution
