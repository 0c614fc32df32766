"""`flow` by the generalized network simplex (ours).

It first maximises what arrives. With no gain above 1 it then pivots again, among the nodes from which the sink
cannot be reached, to draw least from the source. On a dense network it pivots on a working set of arcs, and adds
to it whichever the potentials say are worth most.
"""

import numpy as np

from gainnet_gui.network import Array, InputError
from gainnet_gui.network.compiled import kernel
from gainnet_gui.network.rounding import NEUTRAL, TINY
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.flows.answer import FlowSolution
from gainnet_gui.solvers.problems.flows.basis import (
    AT_ZERO,
    BASIC,
    UP,
    Variables,
    derive_basic_flows,
    empty_basis,
    grow_tree,
    parent_of,
    set_potentials,
    show_subtree,
)
from gainnet_gui.solvers.problems.flows.outcomes import (
    BEYOND_DOUBLES,
    flow_answer,
    stopped_at_maximum,
    unlimited_along,
    unlimited_flow,
)
from gainnet_gui.solvers.problems.flows.pivoting import pivot_to_optimum
from gainnet_gui.solvers.problems.flows.pivots_story import LEAST_DRAW, LEAST_DRAWN, MAXIMUM, START, pivot_script
from gainnet_gui.solvers.problems.flows.residual import usable_darts
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.events import stopping
from gainnet_gui.solvers.recording.trace import Script

_SMALL, _BLOCK = 200, 30  # variables priced for each pivot; a large sparse network does best with few
_GROWN_FROM = 2000  # variables; with fewer, the first tree grows by pivots, to be watched
_FIRST_ARCS = 6  # per node
DENSE = 12  # arcs per node, past which a working set pays


def run(job: Job) -> FlowSolution:
    if unbounded := unlimited_flow(job):
        return unbounded
    simplex = _Simplex(job)
    simplex.aim_at(job.sink)
    job.put(t.SCALAR, t.VALUE, 0.0)
    job.say(START, job.sink)
    value = simplex.optimise(job.closed, pivot_script(job.closed))
    if simplex.unlimited:
        return simplex.unlimited
    if np.isnan(value):
        return simplex.answer(None)
    potential, draw = simplex.basis.potential.copy(), None
    job.wipe(t.ROUTE, t.CYCLE, t.CHANGE)
    job.say(MAXIMUM, x=value)
    if job.network.max_gain <= 1 and (draw := simplex.draw_least(potential > 0)) is None:
        return stopped_at_maximum(simplex.answer(None), potential)
    solution = simplex.answer(potential)
    solution.proof.draw = draw
    return solution


class _Simplex:
    def __init__(self, job: Job) -> None:
        network = job.network
        self.job = job
        self.unlimited: FlowSolution | None = None
        self.basis = empty_basis(network.node_count)
        self.dense = network.arc_count > DENSE * network.node_count + 1000
        self.chosen = np.zeros(network.arc_count if self.dense else 0, np.uint8)  # a bit per direction
        darts = usable_darts(job, self._promising() if self.dense else network.capacity > 0)
        if self.dense:
            np.bitwise_or.at(self.chosen, darts >> 1, (1 + (darts & 1)).astype(np.uint8))
        # Neighbouring arcs make alike pivots that undo each other; a small network keeps its order, to be watched.
        self.variables = self._variables(darts if len(darts) <= _SMALL else np.random.default_rng(0).permutation(darts))

    def _promising(self) -> Array:
        """The first working set: the arcs at either end, and a few per node of those with the highest gains."""
        job, network = self.job, self.job.network
        sample = network.gain[:: network.arc_count // 100_000 + 1]
        chosen = network.gain > np.quantile(sample, 1 - _FIRST_ARCS * network.node_count / network.arc_count)
        chosen |= network.tail == job.source
        chosen |= network.head == job.sink
        return chosen

    def _variables(self, darts: Array) -> Variables:
        network, arcs = self.job.network, darts >> 1
        numbers = (network.admitted[arcs], network.gain[arcs], np.zeros(len(darts)))
        return Variables(
            darts.astype(np.int32), *network.dart_ends(darts), *numbers, np.full(len(darts), AT_ZERO, np.int8)
        )

    def aim_at(self, goal: int) -> None:
        tree, _, rate, potential = self.basis
        potential[:] = 0
        potential[goal] = 1.0
        set_potentials(tree, rate, potential, goal)
        if len(self.variables.dart) > _GROWN_FROM:
            grow_tree(self.variables, self.basis, goal, self.job.source)
        if self.job.detailed:
            self.job.wipe(t.LABEL)
            show_subtree(self.variables.dart, tree, potential, goal, self.job.tape)

    def optimise(self, closed: Array, script: Script) -> float:
        """The improvement, or NaN if stopped or `unlimited`."""
        job, network, value = self.job, self.job.network, 0.0
        job.tell(script)
        while True:
            block = _SMALL if self.dense or len(self.variables.dart) <= _SMALL else _BLOCK
            value, endless = pivot_to_optimum(self.variables, self.basis, job.source, job.sink, block, value, job.tape)
            if endless >= 0:
                self.unlimited = self._unlimited_by(endless)
                if self.unlimited:
                    return np.nan
                self.variables.sign[endless] = BASIC  # its cycle is neutral but for rounding
                continue
            if not self.dense or np.isnan(value):
                return value
            columns = (network.tail, network.head, network.two_way, network.admitted, network.gain)
            darts = _worth_adding(*columns, closed, self.chosen, self.basis.potential, job.tape)
            if not len(darts):
                return np.nan if job.stopping() else value
            self.variables = Variables(*map(np.concatenate, zip(self.variables, self._variables(darts), strict=True)))

    def answer(self, potential: Array | None) -> FlowSolution:
        variables = self.variables
        derive_basic_flows(variables, self.basis)
        self.job.put(t.FLOW, variables.dart, variables.flow)
        return flow_answer(self.job, variables.dart, variables.flow, potential)

    def _unlimited_by(self, entering: int) -> FlowSolution | None:
        """The answer that a pivot without limit shows.

        The search before the first pivot passes over a rise of `NEUTRAL` on each arc, and so can miss a cycle that
        gains only a little more than that in all.
        """
        variables, tree = self.variables, self.basis.tree
        route, seen = [entering], set()
        for node in (int(variables.tail[entering]), int(variables.head[entering])):
            while node not in seen and tree[UP, node] >= 0:
                seen.add(node)
                route.append(tree[UP, node] >> 1)
                node = int(parent_of(tree, node))
        if variables.capacity[entering] < np.inf or not np.isfinite(self.basis.potential).all():
            raise InputError(f"the flow comes to {BEYOND_DOUBLES}")
        return unlimited_along(self.job, variables.dart[route][variables.capacity[route] == np.inf])

    def draw_least(self, feeding: Array) -> Array | None:
        """Lessen the draw without touching the nodes that feed the sink; return the potentials that prove it."""
        job, variables = self.job, self.variables
        if not job.network.has_gains:
            return (~feeding).astype(float)
        variables.sign[feeding[variables.tail] | feeding[variables.head]] = BASIC
        self.aim_at(job.source)
        job.say(LEAST_DRAW, job.source)
        saved = self.optimise(job.closed | feeding, pivot_script(job.closed | feeding, least_draw=True))
        if np.isnan(saved):
            return None
        job.wipe(t.ROUTE, t.CYCLE, t.CHANGE)
        job.say(LEAST_DRAWN)
        return self.basis.potential


@kernel
def _worth_adding(
    tail: Array,
    head: Array,
    two_way: Array,
    capacity: Array,
    gain: Array,
    closed: Array,
    chosen: Array,
    potential: Array,
    tape: Array,
) -> Array:
    """The darts not yet chosen that are worth most out of each node, and into each."""
    count = len(potential)
    best, best_worth = np.full(2 * count, -1), np.full(2 * count, TINY)
    for arc in range(len(tail)):
        if arc & 0xFFFFF == 0 and stopping(tape):
            return best[:0]
        i, j = tail[arc], head[arc]
        for back in range(1 + (two_way[arc] and i != j)):
            worth = gain[arc] * potential[j] - potential[i]
            better = worth > best_worth[i] or worth > best_worth[count + j]
            if better and worth > NEUTRAL * potential[i] and not chosen[arc] >> back & 1:
                for entry in (np.int64(i), count + j):
                    if worth > best_worth[entry] and capacity[arc] > 0 and not (closed[i] or closed[j]):
                        best[entry], best_worth[entry] = 2 * arc + back, worth
            i, j = j, i
    added = 0
    for dart in best:
        if dart >= 0 and not chosen[dart >> 1] >> (dart & 1) & 1:
            chosen[dart >> 1] |= 1 << (dart & 1)
            best[added] = dart
            added += 1
    return best[:added]
