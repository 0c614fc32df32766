"""Searches that give every node its label: they find generating cycles, and prove at the end that nothing is left."""

from functools import partial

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
    HOPS,
    PARENT,
    STOPPED,
    TERMINAL,
    UP,
    Tree,
    clear,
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
    WorkingSet,
    copy_flows_in,
    copy_flows_out,
    empty_set,
    join,
    join_first,
    set_rates,
    set_thresholds,
)
from gainnet_gui.solvers.problems.flows.residual import Augmentation, Push, send
from gainnet_gui.solvers.recording.events import stopping


class WholeSearch:
    """It holds the flow. Its slots are the moves of the working set."""

    def __init__(self, job: Job) -> None:
        network, graph = job.network, path_graph(job.network, gains=True)
        loops = np.flatnonzero((network.gain > 1) & (network.tail == network.head) & (network.capacity > 0))
        degree = np.diff(graph.start) + _entering(graph.head, network.node_count)
        self.working = empty_set(graph, degree + 2 * np.bincount(network.tail[loops], minlength=len(degree)))
        for arc, node in zip(loops.tolist(), network.tail[loops].tolist(), strict=True):
            join(self.working, 2 * arc, node, node, float(network.admitted[arc]), float(network.gain[arc]), LOOP)
        join_first(self.working, np.ones(network.node_count))
        self.job, self.tree = job, tree_at(job.sink, job.source, job.closed)

    def slot_darts(self, moves: Array) -> Array:
        return self.working.dart[moves >> 1] ^ (moves & 1)

    def slot_gains(self, moves: Array) -> Array:
        return self.working.gain[moves >> 1] ** (1 - 2 * (moves & 1))

    def hurry(self, most: int) -> int:
        """Augment round cycles with no one watching, as long as the working set shows any. Return how often."""
        return _hurry(self.tree, self.working, most, self.job.tape)

    def search(self) -> Augmentation | None:
        if (outcome := self._converge(self.tree)) == STOPPED:
            return None
        moves, _, cycle_length = _route(self.tree, self.working, outcome)
        self._outcome = outcome
        return Augmentation(moves[:cycle_length], moves[cycle_length:], self.tree.label)

    def push(self, route: Augmentation) -> Push:
        sent, arrived, change, blocking = _augment(self.tree, self.working, self._outcome)
        places = np.concatenate([route.cycle, route.path]) >> 1
        darts = self.working.dart[places]
        return Push(darts, change, self.working.flow[places], int(darts[blocking]), sent, arrived)

    def flow_by_slot(self) -> Array:
        flow = np.zeros(len(self.working.graph.dart))
        copy_flows_out(self.working, flow)
        return flow

    def resume(self, flow_by_slot: Array) -> None:
        copy_flows_in(self.working, flow_by_slot)
        clear(self.tree)

    def savings(self, feeding: Array) -> Array | None:
        tree = tree_at(self.job.source, -1, feeding | self.job.closed)
        return None if self._converge(tree) == STOPPED else tree.label

    def _converge(self, tree: Tree) -> int:
        job, working = self.job, self.working
        while (outcome := converge(tree, working, job.tape)) == CONVERGED:
            passed_on = np.where(np.arange(len(tree.label)) == tree.state[TERMINAL], UNREACHED, tree.label)
            shared_out(partial(set_thresholds, working, passed_on), len(passed_on), job.device)
            widened = _widen_all(tree, working, passed_on, job.tape)
            if job.stopping():
                return STOPPED
            if not widened:
                break
        return outcome


@kernel
def _entering(head: Array, node_count: int) -> Array:
    counts = np.zeros(node_count, np.int64)
    for node in head:
        counts[node] += 1
    return counts


@leaf()
def _widen_all(tree: Tree, working: WorkingSet, passed_on: Array, tape: Array) -> bool:
    widened = False
    for node in range(len(tree.label)):
        if node % 256 == 0 and stopping(tape):
            break
        widened = widen_if_beaten(tree, working, passed_on, node) or widened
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
        if outcome < 0 or not _augment(tree, working, outcome)[0]:
            return done
    return most
