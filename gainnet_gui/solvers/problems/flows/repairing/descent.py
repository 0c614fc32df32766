"""The paths of `augmenting`, once no cycle generates. Each then loses at least as much as the one before."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, signed
from gainnet_gui.network.graph import Graph
from gainnet_gui.network.rounding import TINY
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.labels import UNREACHED
from gainnet_gui.solvers.problems.flows.repairing.bands import FARTHEST, UNIT, WIDTHS, Bands
from gainnet_gui.solvers.problems.flows.repairing.meeting import (
    LESS,
    MORE,
    Moves,
    Side,
    moves_in,
    new_side,
    open_ways,
    shortest,
)
from gainnet_gui.solvers.problems.flows.residual import Augmentation, Push, send
from gainnet_gui.solvers.recording.events import stopping

_LENGTH, _FOUND = range(2)  # by how much paths have lengthened; the moves in `path`, or 0 once that is used
_EXPIRY, _PATHS, _WORK, _QUOTA = range(2, 6)  # of the band: the length up to which it serves, and its use so far
# Moves looked at in a band, for each dart and node: with fewer, a wider one pays, and with more, a narrower.
_LITTLE_WORK, _MUCH_WORK = 2, 16


class _State(NamedTuple):
    graph: Graph
    flow: Array  # per slot
    ways: Array  # a byte for each, since every new band reads them
    height: Array
    ahead: Side
    behind: Side
    ends: tuple[int, int]
    path: Array  # moves in the band
    marks: Array


def has_height(label: Array) -> Array:
    return (label > TINY) & (label < 1 / TINY)


class Descent:
    """Its slots are moves in the whole graph. It starts from labels that are right, and changes `flow` in place."""

    def __init__(self, job: Job, graph: Graph, flow: Array, label: Array) -> None:
        usable, count = has_height(label), len(label)
        height = np.rint(-np.log(np.where(usable, label, 1.0)) / UNIT).astype(np.int64)
        sides, path = (new_side(count), new_side(count)), np.empty(2 * count, np.int64)
        ways = (flow < graph.capacity) * np.uint8(MORE) + (flow > 0) * np.uint8(LESS)
        self.state = _State(graph, flow, ways, height, *sides, (job.source, job.sink), path, np.zeros(6, np.int64))
        self.job, self.bands, self.depth = job, Bands(graph, usable, job.source, height, job.device), 0
        while self.depth + 1 < len(WIDTHS) and len(self.bands.at(self.depth, 0).slot) > 2 * count:
            self.depth += 1
        self._enter_band()

    def hurry(self, most: int) -> int:
        """Augment up to `most` times, and find the path after that. Return how often."""
        state, done = self.state, 0
        while True:
            done += _hurry(state, self.moves, most - done, self.job.tape)
            if state.marks[_FOUND] or state.marks[_LENGTH] >= FARTHEST or self.job.stopping():
                return done
            work, size = int(state.marks[_WORK]), self._size()
            if work < _LITTLE_WORK * size or not state.marks[_PATHS]:
                self._widen()
            elif work >= _MUCH_WORK * size:
                self.depth = min(self.depth + 1, len(WIDTHS) - 1)
            self._enter_band()

    def search(self) -> Augmentation | None:
        """None if there is no path, or if stopped. Only its own nodes get labels: elsewhere heights are mere bounds."""
        self.hurry(0)
        if not len(path := _found(self.state, self.moves)):
            return None
        graph, height = self.state.graph, self.state.height
        nodes, label = np.append(graph.tail[path >> 1], graph.head[path >> 1]), np.full(len(height), UNREACHED)
        label[nodes] = np.exp((height[self.job.sink] - height[nodes]) * UNIT)
        return Augmentation(path[:0], path, label)

    def push(self, route: Augmentation) -> Push:
        sent, arrived, change, blocking = _augment(self.state, self.moves)
        darts = self.state.graph.dart[route.path >> 1]
        return Push(darts, change, self.state.flow[route.path >> 1], int(darts[blocking]), sent, arrived)

    def slot_darts(self, moves: Array) -> Array:
        return self.state.graph.dart[moves >> 1] ^ (moves & 1)

    def slot_gains(self, moves: Array) -> Array:
        return self.state.graph.gain[moves >> 1] ** (1 - 2 * (moves & 1))

    def _widen(self) -> None:
        """Past any bands that hold no more darts, as where gains are few and round."""
        held = len(self.moves.band.slot)
        while self.depth:
            self.depth -= 1
            if self.bands.size_at(self.depth) > held:
                break

    def _size(self) -> int:
        return len(self.moves.band.slot) + len(self.state.height)

    def _enter_band(self) -> None:
        state, length = self.state, int(self.state.marks[_LENGTH])
        self.moves = moves_in(self.bands.at(self.depth, length), len(state.height), state.ways)
        state.marks[_EXPIRY:] = min(length + WIDTHS[self.depth], FARTHEST), 0, 0, _MUCH_WORK * self._size()


@kernel
def _hurry(state: _State, moves: Moves, most: int, tape: Array) -> int:
    _, _, _, height, ahead, behind, ends, path, marks = state
    done = 0
    while not stopping(tape):
        if not marks[_FOUND]:
            if marks[_WORK] >= marks[_QUOTA]:
                break
            left = marks[_EXPIRY] - marks[_LENGTH]
            slack, marks[_FOUND], work = shortest(moves, height, ahead, behind, ends, left, path)
            marks[_LENGTH], marks[_WORK] = marks[_LENGTH] + slack, marks[_WORK] + work
        if not marks[_FOUND] or done >= most or not _augment(state, moves)[0]:
            break
        done += 1
    return done


@kernel
def _found(state: _State, moves: Moves) -> Array:
    path = np.empty(state.marks[_FOUND], np.int32)
    for at in range(len(path)):
        path[at] = 2 * moves.band.slot[state.path[at] >> 1] + (state.path[at] & 1)
    return path


@kernel
def _augment(state: _State, moves: Moves) -> tuple[float, float, Array, int]:
    path, flow, capacity, gain = _found(state, moves), state.flow, state.graph.capacity, state.graph.gain
    rates = np.empty(len(path))
    for at in range(len(path)):
        rates[at] = 1 / gain[path[at] >> 1] if path[at] & 1 else gain[path[at] >> 1]
    sent = send(path, rates, 0, flow, capacity, gain)
    for at in range(len(path)):
        slot = path[at] >> 1
        state.ways[slot] = MORE * (flow[slot] < capacity[slot]) + LESS * (flow[slot] > 0)
        open_ways(moves, state.path[at] >> 1, signed(state.ways[slot]))
    if sent[0]:
        state.marks[_FOUND], state.marks[_PATHS] = 0, state.marks[_PATHS] + 1
    return sent
