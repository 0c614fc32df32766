"""A flow's residual network, searched backwards from the sink for a path or a generalized augmenting path (GAP)."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel
from gainnet_gui.network.graph import Graph, graph_of
from gainnet_gui.network.rounding import DUST
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.correcting import CONVERGED, STOPPED, correct_labels
from gainnet_gui.solvers.kernels.labels import slots_to, start_labels
from gainnet_gui.solvers.kernels.searcher import Searcher
from gainnet_gui.solvers.kernels.shortest import ANY_WIDTH, reach
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import Script


class Augmentation(NamedTuple):
    """Slots in the order of flow. With neither cycle nor path, `label` holds the optimal potentials."""

    cycle: Array
    path: Array
    label: Array


class Push(NamedTuple):
    darts: Array
    change: Array  # of each one's flow, for each unit sent
    flow: Array  # of each, afterwards
    blocking: int  # the dart that limits it
    sent: float  # into the first arc
    arrived: float


def usable_darts(job: Job, chosen: Array) -> Array:
    """The darts of the chosen arcs that may carry flow. A two-way loop counts once."""
    network = job.network
    arcs = np.flatnonzero(chosen & (network.capacity > 0))
    arcs = arcs[~job.closed[network.tail[arcs]] & ~job.closed[network.head[arcs]]]
    back = arcs[network.two_way[arcs] & (network.tail[arcs] != network.head[arcs])]
    return np.sort(np.concatenate([2 * arcs, 2 * back + 1]))


class Residual:
    """Each dart has two slots: more flow on it, with gain `g`, and less, with gain `1/g`.

    The graph runs against the flow, and a slot's capacity only says whether it has room.
    """

    def __init__(self, job: Job, darts: Array, level: int = t.DETAIL) -> None:
        network = job.network
        self.job, self.darts, self.darts_in_play = job, darts, len(darts)
        self.flow = np.zeros(len(darts))
        self.capacity, self.gain = network.admitted[darts >> 1], network.gain[darts >> 1]
        tail, head = network.dart_ends(darts)

        def both(more: Array, less: Array) -> Array:
            return np.column_stack([more, less]).ravel()

        room = both(np.full(len(darts), np.inf), np.zeros(len(darts)))
        moves = np.arange(2 * len(darts))
        graph = graph_of(
            network.node_count, both(head, tail), both(tail, head), moves, room, both(self.gain, 1 / self.gain)
        )
        self.move = graph.dart  # per slot: twice the dart's place in `darts`, plus 1 for less flow
        self.slot = np.empty_like(self.move)
        self.slot[self.move] = moves
        self.graph = graph._replace(dart=(darts[self.move >> 1] ^ (self.move & 1)).astype(np.int32))
        self.searcher = Searcher(job, self.graph, level=level)

    def slot_darts(self, slots: Array) -> Array:
        return self.graph.dart[slots]

    def slot_gains(self, slots: Array) -> Array:
        return self.graph.gain[slots]

    def savings(self, feeding: Array) -> Array | None:
        """Among the nodes from which the sink cannot be reached, what a unit would save at the source."""
        label, pred = start_labels(len(feeding), self.job.source, 1.0)
        outcome = correct_labels(self.graph, feeding, label, pred, -1, False, self.job.tape, t.NEVER)
        return None if outcome == STOPPED else label

    def search(self, script: Script = ()) -> Augmentation | None:
        """None if stopped. No search goes on through the source, where a path can simply begin."""
        job, graph = self.job, self.graph
        label = start_labels(job.network.node_count, job.sink, 1.0)[0]
        outcome, pred = self.searcher.correct(label, job.source, script)
        nothing = np.empty(0, np.int32)
        if outcome == STOPPED:
            return None
        if outcome == CONVERGED:
            pred = _fewest_arcs(graph, label, job.sink, job.source)
            return Augmentation(nothing, slots_to(graph.tail, pred, job.source)[::-1].copy(), label)
        cycle = slots_to(graph.tail, pred, outcome)[::-1]
        path = slots_to(graph.tail, reach(graph, job.closed, job.sink, job.source, ANY_WIDTH)[1], outcome)[::-1]
        # Leave the cycle at the path's last node on it, so that the two share no capacity.
        nodes = np.append(outcome, graph.tail[path])
        leave = int(np.flatnonzero(np.isin(nodes, graph.head[cycle]))[-1])
        turn = int(np.flatnonzero(graph.head[cycle] == nodes[leave])[0])
        return Augmentation(np.roll(cycle, -turn), path[leave:].copy(), label)

    def push(self, route: Augmentation) -> Push:
        """Send as much as fits."""
        slots = np.concatenate([route.cycle, route.path])
        moves = self.move[slots]
        columns = (self.flow, self.capacity, self.gain)
        sent, arrived, change, blocking = send(moves, self.graph.gain[slots], len(route.cycle), *columns)
        changed = moves >> 1
        room = np.concatenate([self.flow[changed] < self.capacity[changed], self.flow[changed] > 0])
        self.searcher.set_capacity(
            self.slot[np.concatenate([2 * changed, 2 * changed + 1])], np.where(room, np.inf, 0.0)
        )
        darts = self.darts[changed]
        return Push(darts, change, self.flow[changed], int(darts[blocking]), sent, arrived)


@kernel
def _fewest_arcs(graph: Graph, label: Array, sink: int, source: int) -> Array:
    """Breadth-first predecessors over the arcs on which the labels lose nothing."""
    pred, queue = np.full(len(label), -1, np.int32), np.empty(len(label), np.int32)
    queue[0], first, last = sink, 0, 1
    while first < last and pred[source] < 0 <= label[source]:
        i = queue[first]
        first += 1
        for slot in range(graph.start[i], graph.start[i + 1]):
            j = graph.head[slot]
            if (
                graph.capacity[slot] > 0
                and graph.gain[slot] * label[i] >= label[j] * (1 - DUST)
                and pred[j] < 0
                and j != sink
            ):
                pred[j], queue[last] = slot, j
                last += 1
    return pred


@kernel
def send(
    moves: Array, rate: Array, cycle_length: int, flow: Array, capacity: Array, gain: Array
) -> tuple[float, float, Array, int]:
    change = np.empty(len(moves))  # of each dart's flow, per unit sent
    amount, sent, blocking = 1.0, np.inf, 0
    for at, move in enumerate(moves):
        dart = move >> 1
        change[at] = -amount / gain[dart] if move & 1 else amount
        most = (flow[dart] if move & 1 else capacity[dart] - flow[dart]) / abs(change[at])
        if most < sent:
            sent, blocking = most, at
        amount *= rate[at]
        if at == cycle_length - 1:
            amount -= 1.0  # one unit goes round again; only the surplus leaves
    if not (amount > 0 and sent < np.inf):
        return 0.0, 0.0, change, blocking
    for at, move in enumerate(moves):
        dart, step = move >> 1, sent * change[at]
        flow[dart] += step
        if move & 1 and (at == blocking or flow[dart] < -step * DUST):
            flow[dart] = 0.0
        elif not move & 1 and (at == blocking or capacity[dart] - flow[dart] < step * DUST):
            flow[dart] = capacity[dart]
    return sent, sent * amount, change, blocking
