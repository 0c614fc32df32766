"""The residual network of a large flow, with the calls of `flows.residual.Residual`. Its slots are its moves."""

import numpy as np

from gainnet_gui.devices.sharing import shared_out
from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, leaf, signed
from gainnet_gui.network.graph import path_graph
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.labels import UNREACHED
from gainnet_gui.solvers.problems.flows.repairing.tree import (
    CLOSING,
    CONVERGED,
    FALLING,
    HOPS,
    PARENT,
    STOPPED,
    TERMINAL,
    UNCHECKED,
    UP,
    Tree,
    clear_if_overgrown,
    converge,
    take_off,
    tree_at,
    widen_if_beaten,
)
from gainnet_gui.solvers.problems.flows.repairing.working import (
    LOOP,
    MOVE,
    OTHER,
    PLACES,
    WorkingSet,
    empty_set,
    join,
    join_first,
    set_rates,
    set_thresholds,
    thin_out,
)
from gainnet_gui.solvers.problems.flows.residual import Augmentation, Push, send
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.events import stopping
from gainnet_gui.solvers.recording.trace import Script


class RepairedResidual:
    def __init__(self, job: Job) -> None:
        network, graph = job.network, path_graph(job.network, gains=True)
        loops = np.flatnonzero((network.gain > 1) & (network.tail == network.head) & (network.capacity > 0))
        degree = np.diff(graph.start) + _entering(graph.head, network.node_count)
        self.working = empty_set(graph, degree + 2 * np.bincount(network.tail[loops], minlength=len(degree)))
        for arc, node in zip(loops.tolist(), network.tail[loops].tolist(), strict=True):
            join(self.working, 2 * arc, node, node, float(network.admitted[arc]), float(network.gain[arc]), LOOP)
        join_first(self.working, np.ones(network.node_count))
        self.job, self.tree = job, tree_at(job.sink, job.source, job.closed)

    @property
    def darts_in_play(self) -> int:
        """Cycles are sought in the working set, and paths in the whole network."""
        return len(self.working.dart) if self.tree.state[FALLING] else int(self.working.counts[PLACES])

    @property
    def darts(self) -> Array:
        return self.working.dart[: self.working.counts[PLACES]].astype(np.int64)

    @property
    def flow(self) -> Array:
        return self.working.flow[: self.working.counts[PLACES]]

    def slot_darts(self, moves: Array) -> Array:
        return self.working.dart[moves >> 1] ^ (moves & 1)

    def slot_gains(self, moves: Array) -> Array:
        return self.working.gain[moves >> 1] ** (1 - 2 * (moves & 1))

    def hurry(self, most: int) -> int:
        """Augment with no one watching, as long as that is all there is to do. Return how often."""
        return _hurry(self.tree, self.working, most, self.job.tape)

    def search(self, _script: Script = ()) -> Augmentation | None:
        job, label = self.job, self.tree.label
        if (outcome := self._converge(self.tree)) == STOPPED:
            return None
        moves, _, cycle_length = _route(self.tree, self.working, outcome)
        if job.detailed:
            job.wipe(t.LABEL)
            job.put(t.LABEL, np.flatnonzero(label >= 0), label[label >= 0])
        self._outcome = outcome
        return Augmentation(moves[:cycle_length], moves[cycle_length:], label)

    def push(self, route: Augmentation) -> Push:
        sent, arrived, change, blocking = _augment(self.tree, self.working, self._outcome)
        places = np.concatenate([route.cycle, route.path]) >> 1
        darts = self.working.dart[places]
        return Push(darts, change, self.working.flow[places], int(darts[blocking]), sent, arrived)

    def savings(self, feeding: Array) -> Array | None:
        tree = tree_at(self.job.source, -1, feeding | self.job.closed)
        return None if self._converge(tree) == STOPPED else tree.label

    def _converge(self, tree: Tree) -> int:
        job, working = self.job, self.working
        while (outcome := converge(tree, working, job.tape)) == UNCHECKED:
            tree.passed_on[:] = np.where(np.arange(len(tree.label)) == tree.state[TERMINAL], UNREACHED, tree.label)
            shared_out(lambda *nodes: set_thresholds(working, tree.passed_on, *nodes), len(tree.label), job.device)
            widened = _widen_all(tree, working, job.tape)
            if job.stopping():
                return STOPPED
            tree.state[FALLING] = not widened
        return outcome


@kernel
def _entering(head: Array, node_count: int) -> Array:
    counts = np.zeros(node_count, np.int64)
    for node in head:
        counts[node] += 1
    return counts


@leaf()
def _widen_all(tree: Tree, working: WorkingSet, tape: Array) -> bool:
    widened = False
    for node in range(len(tree.label)):
        if node % 256 == 0 and stopping(tape):
            break
        widened = widen_if_beaten(tree, working, node) or widened
    return widened


@kernel
def _route(tree: Tree, working: WorkingSet, outcome: int) -> tuple[Array, Array, int]:
    """The moves of any cycle and then of the path; the node that each leaves; and the cycle's length."""
    cells, begin = tree.cells, tree.state[TERMINAL] if outcome == CONVERGED else outcome
    node, cycle_length = begin, 0
    if outcome != CONVERGED:
        for entry in range(working.first[begin], working.end[begin]):
            if working.entries[entry, MOVE] == tree.state[CLOSING]:
                node = signed(working.entries[entry, OTHER])
        cycle_length = 1 + cells[node, HOPS] - cells[begin, HOPS]
    count = cycle_length + max(cells[begin, HOPS], 0)
    moves, nodes = np.empty(count, np.int32), np.empty(count, np.int32)
    for at in range(count):
        if at == 0 and cycle_length:
            moves[0], nodes[0] = tree.state[CLOSING], begin
        else:
            moves[at], nodes[at], node = cells[node, UP], node, signed(cells[node, PARENT])
    return moves, nodes, cycle_length


@kernel
def _augment(tree: Tree, working: WorkingSet, outcome: int) -> tuple[float, float, Array, int]:
    if outcome == CONVERGED:
        thin_out(working, tree.label, tree.passed_on)
    moves, nodes, cycle_length = _route(tree, working, outcome)
    rates = np.empty(len(moves))
    for at in range(len(moves)):
        rates[at] = working.open_rate[moves[at]]
    sent = send(moves, rates, cycle_length, working.flow, working.capacity, working.gain)
    for at in range(len(moves)):
        set_rates(working, moves[at] >> 1)
        if not working.open_rate[moves[at]] and tree.cells[nodes[at], HOPS] > 0 and (at or not cycle_length):
            take_off(tree, signed(nodes[at]))
    if cycle_length:
        clear_if_overgrown(tree, len(moves))
    return sent


@kernel
def _hurry(tree: Tree, working: WorkingSet, most: int, tape: Array) -> int:
    for done in range(most):
        outcome = converge(tree, working, tape)
        finished = outcome == CONVERGED and tree.label[tree.state[TERMINAL]] < 0
        if outcome < CONVERGED or finished or not _augment(tree, working, outcome)[0]:
            return done
    return most
