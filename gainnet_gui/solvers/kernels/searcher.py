"""The label searches that an algorithm repeats on one graph, on the job's device, while it opens and closes arcs."""

import numpy as np

from gainnet_gui.devices.rounds import Rounds, rounds_on
from gainnet_gui.network import Array
from gainnet_gui.network.graph import Graph
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.correcting import CONVERGED, STOPPED, correct_labels, pred_cycles
from gainnet_gui.solvers.kernels.labels import RAISE
from gainnet_gui.solvers.kernels.setting import set_labels
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import Script, Sentence

ROUND = "Round {a}: many nodes pass their labels on at once, which raises {b:labels}."
AFRESH_UP_TO = 2000  # arcs


def searches_afresh(job: Job) -> bool:
    """Whether each search starts from nothing: to be watched in a small network, and on a GPU, as in the papers."""
    return job.network.arc_count <= AFRESH_UP_TO or job.device == "cuda"


class Searcher:
    """Each search raises `label` in place, from the nodes that have one."""

    def __init__(self, job: Job, graph: Graph, closed: Array | None = None, level: int = t.DETAIL) -> None:
        self.job, self.graph, self.level = job, graph, level
        self.closed = job.closed if closed is None else closed
        self._rounds = None if job.device == "cpu" or level == t.NEVER else rounds_on(job.device, graph, self.closed)

    def set_capacity(self, slots: Array, capacity: Array) -> None:
        self.graph.capacity[slots] = capacity
        if self._rounds:
            self._rounds.set_capacity(slots, capacity)

    def settle(self, label: Array, target: int, script: Script) -> Array | None:
        """With no gain above 1: the predecessors once `target` has its final label, or None if stopped."""
        pred = self._begin(label, script)
        if self._rounds:
            outcome, pred = self._in_rounds(self._rounds, label, target, True, script)
            return pred if outcome == CONVERGED else None
        return pred if set_labels(self.graph, self.closed, label, pred, target, self.job.tape, self.level) < 0 else None

    def correct(self, label: Array, terminal: int, script: Script) -> tuple[int, Array]:
        """With any gains: the outcome of `correct_labels`, and the predecessors."""
        pred = self._begin(label, script)
        if self._rounds:
            return self._in_rounds(self._rounds, label, terminal, False, script)
        return correct_labels(self.graph, self.closed, label, pred, terminal, False, self.job.tape, self.level), pred

    @property
    def _recording(self) -> bool:
        return bool(self.job.tape[t.LEVEL] >= self.level)

    def _begin(self, label: Array, script: Script) -> Array:
        job = self.job
        if self._recording:
            seeds = np.flatnonzero(label >= 0)
            job.wipe(t.LABEL, t.PRED, t.NODE_MARK, t.TICKET)
            job.put(t.LABEL, seeds, label[seeds])
            job.put(t.NODE_MARK, seeds, t.QUEUED)
            job.put(t.TICKET, seeds, -label[seeds])
            job.tell(script)
        return np.full(len(label), -1, np.int32)

    def _in_rounds(
        self, rounds: Rounds, label: Array, terminal: int, settling: bool, script: Script
    ) -> tuple[int, Array]:
        job, shown = self.job, label.copy()
        rounds.begin(label, terminal, settling)
        outcome, number, unchecked = None, 0, 0
        while outcome is None:
            halted = job.stopping()
            taken = 0 if halted else rounds.advance()
            number, unchecked = number + 1, unchecked + taken
            job.tape[t.TURNS] += max(taken - 1, 0)
            if taken and self._recording:
                job.say(
                    Sentence(script[RAISE].line, ROUND, self.level == t.PHASE),
                    number,
                    self._show_round(*rounds.state(), shown),
                )
            if not taken:
                outcome = STOPPED if halted else CONVERGED
            if not settling and not halted and (not taken or unchecked >= len(label)):
                unchecked = 0
                outcome = next(iter(pred_cycles(self.graph.tail, rounds.state()[1]).tolist()), outcome)
        label[:], pred = rounds.state()
        return outcome, pred

    def _show_round(self, label: Array, pred: Array, shown: Array) -> int:
        """Record the labels that differ from those `shown`, and return how many do."""
        job, risen = self.job, np.flatnonzero(label != shown)
        shown[risen] = label[risen]
        job.wipe(t.NODE_MARK, t.TICKET)
        job.put(t.LABEL, risen, label[risen])
        job.put(t.PRED, risen, self.graph.dart[pred[risen]])
        job.put(t.NODE_MARK, risen, t.QUEUED)
        if self.level == t.PHASE:
            job.put(t.SCALAR, t.VALUE, max(label[job.sink], 0.0))
        return len(risen)
