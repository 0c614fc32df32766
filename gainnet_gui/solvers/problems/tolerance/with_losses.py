"""`gain-tolerance` (ours): the ranges of each capacity and gain over which a path with losses delivers most.

A rival through an arc beats the path when the arc brings more than its head needs, so a search from each end settles
all upper ends. An arc of the path may shrink until the path delivers no more than the best path without that arc, or
than the ceiling of one that shares the arc and loses less after it. A way's *ceiling* is the most that it can
deliver, and its *rate* the product of its gains.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array, InputError
from gainnet_gui.network.graph import Graph, path_graph
from gainnet_gui.network.numbers import short
from gainnet_gui.network.rounding import UNDERFLOW
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.labels import UNREACHED, slots_to, start_labels
from gainnet_gui.solvers.kernels.setting import set_labels
from gainnet_gui.solvers.problems.paths.outcomes import no_path, path_answer, stopped
from gainnet_gui.solvers.problems.tolerance import rivals
from gainnet_gui.solvers.problems.tolerance.answer import GainTolerances, ToleranceSolution
from gainnet_gui.solvers.problems.tolerance.losses_record import Findings, record
from gainnet_gui.solvers.problems.tolerance.named import named_slots
from gainnet_gui.solvers.problems.tolerance.rivals import TIE, Course, course_of
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.solution import Proof, Solution

_ROUTES_KEPT = 1_000_000  # arcs of detours, for the playback


class _Tree(NamedTuple):
    label: Array
    pred: Array


def run(job: Job) -> Solution:
    graph = path_graph(job.network, gains=True)
    named = None if job.named_path is None else named_slots(job, graph)
    tree = _Tree(*start_labels(job.network.node_count, job.source))
    bound = set_labels(graph, job.closed, *tree, -1, job.tape, t.NEVER)
    if bound >= 0:
        return stopped(job, bound=max(bound, tree.label[job.sink]))
    if tree.label[job.sink] == UNREACHED:
        return no_path(tree.label != UNREACHED)
    best = course_of(graph, slots_to(graph.tail, tree.pred, job.sink))
    course = best if named is None else course_of(graph, named)
    value, most = course.ceiling[0], tree.label[job.sink]
    if not min(most, best.rate[0]) > UNDERFLOW:
        raise InputError("the best path loses all but 1e-250 of what is sent, which is too little to compare with")
    if not value * TIE >= most:
        raise InputError(f"the named path delivers {short(value, 13)}, but the best path delivers {short(most, 13)}")
    darts = graph.dart[course.slots]
    solution = path_answer(job, darts, Proof(labels=tree.label))
    with np.errstate(all="ignore"):  # unlimited amounts meet, in branches that are not taken
        findings = _Intervals(job, graph, tree, course, best).findings()
    if job.stopping():
        return stopped(job, darts, most)
    if job.recording:
        record(job, findings)
    return ToleranceSolution(**vars(solution), tolerances=findings.intervals)


class _Intervals:
    def __init__(self, job: Job, graph: Graph, tree: _Tree, course: Course, best: Course) -> None:
        network, count = job.network, job.network.arc_count
        self.job, self.graph, self.tree, self.course, self.best = job, graph, tree, course, best
        self.backward = path_graph(network, gains=True, backward=True)
        self.value, self.darts = course.ceiling[0], graph.dart[course.slots]
        self.arcs, self.tails, self.heads = self.darts >> 1, graph.tail[course.slots], graph.head[course.slots]
        self.capacity, self.gain = graph.capacity[course.slots], graph.gain[course.slots]
        # What the path, as it is, brings to each of its arcs: the least that an earlier arc lets through.
        self.brought = (
            np.minimum.accumulate(np.append(np.inf, self.capacity * course.rate[:-1]))[:-1] / course.rate[:-1]
        )
        self.entering = np.minimum(self.brought, self.capacity)
        ends = np.zeros(count), np.full(count, np.inf), network.gain, np.zeros(count), np.ones(count)
        self.intervals = GainTolerances(network.capacity, *ends)

    def findings(self) -> Findings:
        need = self._need(self.value)
        self._upper_ends_against(need)
        self._upper_ends_on_the_path(need)
        without, detours = self._detours()
        sharing, endings = self._thriftier_endings(without)
        fed_better = np.minimum(self.tree.label[self.tails], self.capacity) > self.entering * TIE
        rival, rate = np.maximum(without, sharing), self.course.rate[1:]
        intervals, arcs = self.intervals, self.arcs
        intervals.low[arcs] = rival / (self.gain * rate)
        gain_low = np.where(fed_better, self.value, rival) / (self.entering * rate)
        intervals.gain_low[arcs] = np.where(self.entering < np.inf, gain_low, 0.0)
        for now, low, high in (
            (intervals.capacity, intervals.low, intervals.high),
            (intervals.gain, intervals.gain_low, intervals.gain_high),
        ):
            np.copyto(low, now, where=low * TIE > now)
            np.copyto(high, now, where=high < now * TIE)
        rivals_found = without, detours, sharing, endings, fed_better
        return Findings(intervals, self.darts, self.value, self.tree.label, need, *rivals_found)

    def _need(self, to_beat: float) -> Array:
        job = self.job
        return rivals.needs(self.backward, job.closed, job.sink, float(to_beat), job.tape)

    def _upper_ends_against(self, need: Array) -> None:
        """For each direction of an arc that the path does not take."""
        network = self.job.network
        for back, (tail, head) in enumerate(((network.tail, network.head), (network.head, network.tail))):
            label, needed = self.tree.label[tail], need[head]
            matters = (label > needed * TIE) & (network.two_way | (not back))
            matters[self.arcs[self.darts & 1 == back]] = False
            arcs = np.flatnonzero(matters)
            self._cap_capacities(arcs, label[arcs], needed[arcs])
            self._cap_gains(arcs, label[arcs], needed[arcs])

    def _upper_ends_on_the_path(self, need: Array) -> None:
        """The path gains as much as any rival through its arc, until another of its arcs is full."""
        label, rate, ceiling = self.tree.label[self.tails], self.course.rate, self.course.ceiling[1:]
        by_capacity = np.minimum(self.brought * rate[:-1], ceiling)
        by_gain = np.where(self.entering * rate[1:] > ceiling * TIE, ceiling, np.inf)
        for cap, most in ((self._cap_capacities, by_capacity), (self._cap_gains, by_gain)):
            most[most <= self.value * TIE] = self.value
            for to_beat in np.unique(most[most < np.inf]):
                at, needed = most == to_beat, need if to_beat == self.value else self._need(to_beat)
                cap(self.arcs[at], label[at], needed[self.heads[at]])

    def _cap_capacities(self, arcs: Array, label: Array, needed: Array) -> None:
        high, gain = self.intervals.high, self.intervals.gain[arcs]
        high[arcs] = np.minimum(high[arcs], np.where(gain * label > needed * TIE, needed / gain, np.inf))

    def _cap_gains(self, arcs: Array, label: Array, needed: Array) -> None:
        high, entering = self.intervals.gain_high, np.minimum(label, self.intervals.capacity[arcs])
        high[arcs] = np.minimum(high[arcs], np.where(entering > needed * TIE, needed / entering, 1.0))

    def _rates(self, graph: Graph, nodes: Array, amounts: Array) -> Array:
        """The most that these amounts bring to each node, if no capacity counts."""
        label, pred = start_labels(self.job.network.node_count, 0, UNREACHED)
        label[nodes] = amounts
        unlimited = graph._replace(capacity=np.full(len(graph.capacity), np.inf))
        set_labels(unlimited, self.job.closed, label, pred, -1, self.job.tape, t.NEVER)
        return label

    def _detours(self) -> tuple[Array, list[Array]]:
        """Per arc of the path: what the best path without it delivers, and that path's darts if they are shown."""
        job, graph, best = self.job, self.graph, self.best
        branch = rivals.branch_points(graph.tail, self.tree.pred, best.position)
        tree = (*self.tree, branch, np.argsort(branch, kind="stable"))
        best_rate = self._rates(self.backward, np.array([job.sink]), np.ones(1))
        room = _ROUTES_KEPT + 2 * len(branch) if job.recording else 0
        delivered, routes, ends = rivals.detours(graph, tree, best, best_rate, room, job.tape)
        # A named path's other arcs are all avoided by the tree's own path.
        step_of = np.full(job.network.arc_count, -1)
        step_of[graph.dart[best.slots] >> 1] = np.arange(len(best.slots))
        steps, shown = step_of[self.arcs], []
        if job.recording and not job.stopping():
            slots = [*(route[::-1] for route in np.split(routes, ends)[:-1]), best.slots]
            shown = [graph.dart[slots[step]] for step in steps]
        return self._tied(np.append(delivered, self.value)[steps]), shown

    def _thriftier_endings(self, without: Array) -> tuple[Array, list[Array]]:
        """Per arc of the path: the most that a path delivers which shares it and loses less after it; and its darts."""
        job, is_open = self.job, without < self.value
        hope = self._rates(self.graph, self.heads[is_open], 1 / self.course.rate[1:][is_open])
        floor = np.minimum.accumulate(without[::-1])[::-1].copy()
        question = (self.backward, job.closed, job.sink, self.course, hope, floor, job.tape)
        ceiling, ways, first_slot, goes_on = rivals.thriftier_endings(*question)
        routes = {-1: self.darts[:0]}
        for way in set(ways[ways >= 0].tolist()) if job.recording else ():
            slots, rest = [], way
            while rest:
                slots.append(first_slot[rest])
                rest = goes_on[rest]
            parting = self.course.position[self.backward.head[slots[0]]]
            routes[way] = np.append(self.darts[:parting], self.backward.dart[slots])
        return self._tied(ceiling), [routes[way] for way in ways.tolist()] if job.recording else []

    def _tied(self, delivered: Array) -> Array:
        return np.where(delivered * TIE >= self.value, self.value, delivered)
