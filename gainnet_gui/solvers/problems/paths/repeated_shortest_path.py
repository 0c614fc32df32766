"""`gain-path` by repeated shortest paths, for gains of at most 1 (Tayyebi et al. 2024, Algorithm 1).

Each search ignores the capacities beyond the source's arcs. If a later arc of its path is full, that arc becomes an
artificial arc from the source; otherwise the path is the answer. At most m searches. Lengths of -ln(gain) are kept as
products of gains, which order paths the same way and need no shift for the source's negative lengths.
"""

from functools import partial

import numpy as np

from gainnet_gui.devices.sharing import shared_out
from gainnet_gui.network import Array
from gainnet_gui.network.graph import path_graph, subgraph
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.labels import UNREACHED, start_labels
from gainnet_gui.solvers.kernels.searcher import Searcher, searches_afresh
from gainnet_gui.solvers.problems.paths import lengths_story as story
from gainnet_gui.solvers.problems.paths import resuming
from gainnet_gui.solvers.problems.paths.load import without_cycles
from gainnet_gui.solvers.problems.paths.outcomes import no_path, path_answer, stopped
from gainnet_gui.solvers.problems.paths.shortcuts import (
    FITS,
    Shortcuts,
    Turn,
    best_walk,
    darts_of,
    no_shortcuts,
    take_turn,
    with_room,
)
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.solution import Proof, Solution

_FIRST_FALL = 0.005  # of the floor, as a share; each is twice the last
Tree = tuple[Array, Array, Array]  # per node: its label, its parent, and the dart from there


class _Afresh:
    """Each search from nothing, as the paper has it."""

    def __init__(self, job: Job) -> None:
        graph = path_graph(job.network, gains=True)
        self.job, self.graph = job, graph._replace(capacity=np.where(graph.tail == job.source, graph.capacity, np.inf))
        self.searcher = Searcher(job, self.graph)

    def search(self, shortcuts: Shortcuts) -> Tree | None:
        label = shortcuts.delivered.copy()
        if (pred := self.searcher.settle(label, self.job.sink, story.SEARCH)) is None:
            return None
        self.pred, (parent, via) = pred, np.full((2, len(pred)), -1, np.int32)
        parent[pred >= 0], via[pred >= 0] = self.graph.tail[pred[pred >= 0]], self.graph.dart[pred[pred >= 0]]
        return label, parent, via

    def remove_arc_into(self, node: int) -> None:
        self.searcher.set_capacity(self.pred[[node]], np.zeros(1))


class _Resumed:
    def __init__(self, job: Job) -> None:
        self.job, self.whole = job, path_graph(job.network, gains=True)
        # The first search loses no arc, so it needs none backwards.
        removed, delivered = np.zeros(2 * job.network.arc_count, bool), start_labels(len(job.closed), job.source)[0]
        self.state = resuming.new_search(self.whole, self.whole, job.closed, removed, delivered, 0.0)
        self.fall = _FIRST_FALL

    def _lower_floor(self, delivered: Array) -> None:
        job, whole, old = self.job, self.whole, self.state
        floor = old.floor * (1 - self.fall) if self.fall < 1 and old.floor < np.inf else 0.0
        self.fall *= 2
        above = partial(resuming.slots_above, old, whole, floor, job.source)
        slots = np.concatenate(shared_out(above, len(delivered), job.device))
        forward, backward = subgraph(whole, slots, False), subgraph(whole, slots, True)
        self.state = resuming.new_search(forward, backward, job.closed, old.removed, delivered, floor)

    def search(self, shortcuts: Shortcuts) -> Tree | None:
        job, ends = self.job, (self.job.source, self.job.sink)
        while True:
            state = self.state
            if not job.recording and state.backward is not self.whole:
                resuming.hurry(state, shortcuts, job.network.admitted, job.network.gain, ends, job.tape)
            if not resuming.settle_sink(state, shortcuts.delivered, ends, job.tape):
                return None
            if state.final[job.sink] != UNREACHED or not state.floor:
                break
            self._lower_floor(shortcuts.delivered)
        if job.detailed:
            job.wipe(t.LABEL)
            job.put(t.LABEL, np.flatnonzero(state.final >= 0), state.final[state.final >= 0])
        return state.final, state.parent, state.via

    def remove_arc_into(self, node: int) -> None:
        state = self.state
        if state.backward is self.whole:  # the next search begins by setting a floor below the sink's label
            state.removed[state.via[node]] = True
            self.state = state._replace(floor=float(state.final[self.job.sink]))
            self.state.final[self.job.sink] = UNREACHED
            self.state.counts[:] = 0
        else:
            resuming.remove_arc_into(state, node)


def run(job: Job) -> Solution:
    network, ends = job.network, (job.source, job.sink)
    searches = _Afresh(job) if searches_afresh(job) else _Resumed(job)
    shortcuts, bound, number = no_shortcuts(network.node_count, job.source), np.inf, 0
    job.say(story.START, job.source)
    while True:
        job.wipe(t.ROUTE)
        tree, shortcuts = searches.search(shortcuts), with_room(shortcuts)
        if tree is None:
            return stopped(job, _best_path(job, shortcuts), bound)
        label, parent, via = tree
        if label[job.sink] == UNREACHED:
            return no_path(label != UNREACHED)
        turn = take_turn(shortcuts, parent, via, network.admitted, network.gain, ends)
        bound, number = float(label[job.sink]), number + 1
        if job.recording:
            _record(job, shortcuts, via, turn, number, bound)
        if turn.full == FITS:
            solution = path_answer(job, _best_path(job, shortcuts), Proof(labels=np.maximum(label, bound)))
            job.say(story.FINISH)
            return solution
        searches.remove_arc_into(int(shortcuts.path[turn.full]))
        shortcuts = with_room(shortcuts)


def _best_path(job: Job, shortcuts: Shortcuts) -> list[int]:
    return without_cycles(job.network, darts_of(shortcuts, best_walk(shortcuts)))


def _record(job: Job, shortcuts: Shortcuts, via: Array, turn: Turn, number: int, bound: float) -> None:
    job.wipe(t.TICKET, t.NODE_MARK)
    job.show(t.ROUTE, via[shortcuts.path[: turn.length][::-1]])
    job.put(t.SCALAR, t.BOUND, bound)
    job.say(story.PATH if turn.first == job.source else story.SHORTCUT, number, turn.first, bound, story.length(bound))
    job.put(t.SCALAR, t.VALUE, shortcuts.best_value[0])
    job.wipe(t.LABEL, t.PRED)
    if turn.full == FITS:
        job.say(story.FITS, b=turn.first, x=turn.value)
        return
    node = int(shortcuts.path[turn.full])
    dart = int(via[node])
    capacity = float(job.network.admitted[dart >> 1])
    delivered = capacity * float(job.network.gain[dart >> 1])
    job.say(story.FULL, b=dart, x=capacity, y=turn.value)
    job.wipe(t.ROUTE)
    job.put(t.ARC_MARK, dart >> 1, t.REMOVED)
    job.put(t.ARTIFICIAL, node, shortcuts.delivered[node])
    job.say(story.REPLACE if turn.is_better else story.NO_BETTER, node, dart, delivered, story.length(delivered))
