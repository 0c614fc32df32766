"""The label searches that an algorithm repeats on one graph while it opens and closes arcs."""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.graph import Graph
from gainnet_gui.solvers import tape as t
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.correcting import correct_labels
from gainnet_gui.solvers.kernels.setting import set_labels
from gainnet_gui.solvers.trace import Script


class Searcher:
    """Each search raises `label` in place, from the nodes that have one."""

    def __init__(self, job: Job, graph: Graph, closed: Array | None = None, level: int = t.DETAIL) -> None:
        self.job, self.graph, self.level = job, graph, level
        self.closed = job.closed if closed is None else closed

    def set_capacity(self, slots: Array, capacity: Array) -> None:
        self.graph.capacity[slots] = capacity

    def settle(self, label: Array, target: int, script: Script) -> Array | None:
        """With no gain above 1: the predecessors once `target` has its final label, or None if stopped."""
        pred = self._begin(label, script)
        return pred if set_labels(self.graph, self.closed, label, pred, target, self.job.tape, self.level) < 0 else None

    def correct(self, label: Array, terminal: int, script: Script) -> tuple[int, Array]:
        """With any gains: the outcome of `correct_labels`, and the predecessors."""
        pred = self._begin(label, script)
        return correct_labels(self.graph, self.closed, label, pred, terminal, False, self.job.tape, self.level), pred

    def _begin(self, label: Array, script: Script) -> Array:
        job = self.job
        if job.tape[t.LEVEL] >= self.level:
            seeds = np.flatnonzero(label >= 0)
            job.wipe(t.LABEL, t.PRED, t.NODE_MARK, t.TICKET)
            job.put(t.LABEL, seeds, label[seeds])
            job.put(t.NODE_MARK, seeds, t.QUEUED)
            job.put(t.TICKET, seeds, -label[seeds])
            job.tell(script)
        return np.full(len(label), -1, np.int32)
