"""The residual network of a large flow, with the calls of `flows.residual.Residual`.

A search of the whole network finds the generating cycles and the first path. The descent finds all further paths, and
hands its flow back for a last search of the whole.
"""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.flows.repairing.descent import Descent, has_height
from gainnet_gui.solvers.problems.flows.repairing.whole import WholeSearch
from gainnet_gui.solvers.problems.flows.residual import Augmentation, Push
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import Script


class RepairedResidual:
    def __init__(self, job: Job) -> None:
        self.job, self.whole = job, WholeSearch(job)
        self.searcher: WholeSearch | Descent = self.whole
        self.past_cycles = self._descent_due = False

    @property
    def darts_in_play(self) -> int:
        """Cycles are sought in the working set, and paths in the whole network."""
        working = self.whole.working
        return len(working.dart) if self.past_cycles else int(working.places[0])

    @property
    def darts(self) -> Array:
        return self._in_use(self.whole.working.dart).astype(np.int64)

    @property
    def flow(self) -> Array:
        return self._in_use(self.whole.working.flow)

    def slot_darts(self, moves: Array) -> Array:
        return self.searcher.slot_darts(moves)

    def slot_gains(self, moves: Array) -> Array:
        return self.searcher.slot_gains(moves)

    def hurry(self, most: int) -> int:
        """Augment with no one watching, as long as that is all there is to do. Return how often."""
        self._begin_descent()
        return self.searcher.hurry(most)

    def search(self, _script: Script = ()) -> Augmentation | None:
        self._begin_descent()
        job, route = self.job, self.searcher.search()
        if route is None and self.searcher is not self.whole:
            self._end_descent()
            route = self.searcher.search()
        if route and job.detailed:
            job.wipe(t.LABEL)
            job.put(t.LABEL, np.flatnonzero(route.label >= 0), route.label[route.label >= 0])
        return route

    def push(self, route: Augmentation) -> Push:
        if self.searcher is self.whole and not len(route.cycle):
            self.past_cycles, self._descent_due = True, bool(has_height(route.label)[self.job.source])
        return self.searcher.push(route)

    def savings(self, feeding: Array) -> Array | None:
        return self.whole.savings(feeding)

    def _begin_descent(self) -> None:
        if self._descent_due:
            whole, self._descent_due = self.whole, False
            self.searcher = Descent(self.job, whole.working.graph, whole.flow_by_slot(), whole.tree.label)

    def _end_descent(self) -> None:
        if isinstance(self.searcher, Descent):
            self.whole.resume(self.searcher.state.flow)
            self.searcher = self.whole

    def _in_use(self, column: Array) -> Array:
        self._end_descent()
        return column[: self.whole.working.places[0]]
