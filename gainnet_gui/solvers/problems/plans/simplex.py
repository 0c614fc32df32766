"""`min-cost-flow` by the generalized network simplex with costs and bounds (Ahuja, Magnanti and Orlin 1993).

It first minimises the shortfall. Then it holds every variable whose change would add to that, and minimises the cost.
No penalty decides the answer: a large network only begins with one, since that saves most of the pivots.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from gainnet_gui.network import Array, InputError
from gainnet_gui.network.channels import channel_count
from gainnet_gui.network.rounding import ARC_SLACK, DUST, EPSILON, NEUTRAL
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.plans import script
from gainnet_gui.solvers.problems.plans.answer import PlanSolution, ShortfallProof
from gainnet_gui.solvers.problems.plans.balance import balance, read_flows, write_rooms
from gainnet_gui.solvers.problems.plans.beats import COST, show_links
from gainnet_gui.solvers.problems.plans.dual.start import start_from_full, starts_better_full
from gainnet_gui.solvers.problems.plans.forest import LINK, PARENT, UNFED, bare_forest, set_bulk, set_potentials, thread
from gainnet_gui.solvers.problems.plans.numbering import renumbering
from gainnet_gui.solvers.problems.plans.outcomes import endless_answer, plan_answer, show_amounts, total_required
from gainnet_gui.solvers.problems.plans.pivots import (
    OPTIMAL,
    PIVOT_WORK,
    STOPPED,
    UNFINISHED,
    harms,
    pivot_carefully,
    pivot_quickly,
    workspace,
)
from gainnet_gui.solvers.problems.plans.program import (
    HELD,
    STRAY,
    Variables,
    joined,
    some_variables,
    variables_of,
)
from gainnet_gui.solvers.problems.plans.start import basis_of, hang_from_supplies, hold_basics, resume
from gainnet_gui.solvers.problems.plans.walks import PULLED, PUSHED
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import Script, Sentence
from gainnet_gui.solvers.solution import Status

_WATCHED = 200  # up to this many variables, each pivot takes the very best, and no penalty comes first
_CHARGE = 100  # for a unit short, times the dearest cost
_MOST_ROUNDS = 12  # of solving and balancing; rounding calls for a second now and then
_ROUND = 100  # of work for each node, between renumberings
_QUICK_ROUNDS = 50  # for each variable of a node, after which the careful ones, which cannot cycle, take over


class _Interrupted(Exception):
    """The run was stopped, or found a variable that can rise without end."""

    def __init__(self, outcome: int) -> None:
        self.outcome = outcome


def run(job: Job) -> PlanSolution:
    return Simplex(job).solve()


class Simplex:
    def __init__(self, job: Job) -> None:
        network = job.network
        self.job, self.variables = job, variables_of(network)
        self.forest = bare_forest(network.node_count)
        self.space = workspace(network.node_count, channel_count(network) if job.recording else 0)
        self.large = len(self.variables.tail) > _WATCHED
        self.charge = _CHARGE * (float(np.abs(self.variables.cost).max()) or 1.0)

    def solve(self) -> PlanSolution:
        try:
            return self._solve()
        except _Interrupted as interruption:
            if interruption.outcome == STOPPED:
                return plan_answer(self.job, self._amounts(), Status.STOPPED)
            return endless_answer(self.job, self._ray(interruption.outcome))

    def _solve(self) -> PlanSolution:
        self._begin()
        if self.large:
            self._minimise(self.blended(), script.BLEND, script.BLENDED, self.charge, carefully=False)
        eased = False
        for _ in range(_MOST_ROUNDS):
            self._balance()
            worth, harm = self._least_shortfall()
            if not eased and (eased := self._ease_rounding(harm)):
                continue
            self._least_cost(harm)
            if not balance(self.variables, self.forest).any():
                self._say_settled()
                return self._answer(worth, harm)
        raise InputError("rounding keeps this plan from balancing: its amounts differ by too many orders of magnitude")

    def _say_settled(self) -> None:
        if self.job.recording:
            self.job.wipe(t.CHANGE, t.ROOM)
            self.job.say(script.SETTLED_SHORT if self._unmet().any() else script.SETTLED, x=self.space.shown[COST])

    def _begin(self) -> None:
        job, network, earlier = self.job, self.job.network, self.job.start
        basis = earlier.basis if isinstance(earlier, PlanSolution) else None
        if basis and basis.fits(network):
            resume(self.variables, self.forest, basis, channel_count(network))
            self._replant()
            self._balance(far_off=True)
            job.say(script.RESUME)
            return
        if earlier:
            job.notes.append("The earlier answer has no basis that fits this network, so this started from nothing.")
        if starts_better_full(self.variables, blended := self.blended()):
            start_from_full(self.variables, blended, self.forest, self.space, job.tape)
            if job.stopping():
                self.variables.flow[:] = 0.0
                raise _Interrupted(STOPPED)
            self._balance(far_off=True)
            job.say(script.FILLED)
            return
        if self.large:  # neighbouring arcs make alike pivots that undo each other
            order = np.append(UNFED, 1 + np.random.default_rng(0).permutation(len(blended) - 1))
            self.variables = Variables(*(column[order] for column in self.variables))
        hang_from_supplies(self.variables, self.variables.cost, self.forest)
        self._replant()
        self._show_amounts()
        job.say(script.START, x=total_required(network))

    def blended(self) -> Array:
        return self.variables.cost - self.charge * self.variables.required

    def _replant(self) -> None:
        """Derive the rest of the forest from its links and the variables' flows."""
        links = self.forest.tree[:-1, LINK] >> 1
        thread(self.forest, self.variables.gain)
        self.variables.flow[links[links != self.forest.tree[:-1, LINK] >> 1]] = 0.0  # those of the cycles that were cut
        write_rooms(self.variables, self.forest)
        hold_basics(self.variables, self.forest)

    def _balance(self, far_off: bool = False) -> None:
        """Make every node balance. What a link's bounds forbid goes to a stray variable, which pivots then empty."""
        count, tree, outside = len(self.variables.tail), self.forest.tree, self.job.network.node_count
        for _ in range(_MOST_ROUNDS):
            excess = balance(self.variables, self.forest)
            if not len(nodes := np.flatnonzero(excess)):
                break
            flow, dropped, lacking = self.variables.flow, tree[nodes, LINK] >> 1, excess[nodes] < 0
            flow[dropped] *= flow[dropped] == self.variables.capacity[dropped]
            tree[nodes, PARENT], tree[nodes, LINK] = outside, 2 * (len(flow) + np.arange(len(nodes))) + lacking
            ends = np.where(lacking, outside, nodes), np.where(lacking, nodes, outside)
            self.variables = joined(self.variables, some_variables(STRAY, np.full(len(nodes), -1), *ends, 1, np.inf, 0))
            self._replant()
        write_rooms(self.variables, self.forest)
        hold_basics(self.variables, self.forest)
        if len(self.variables.tail) > count:
            strays = (np.arange(len(self.variables.tail)) >= count).astype(float)
            with self._unrecorded():
                if far_off:  # then it pays to keep the cost in view
                    self._minimise(self.blended() + _CHARGE * self.charge * strays, carefully=False)
                self._minimise(strays)
                if self.variables.flow[count:].any():
                    self._minimise(np.append(strays, np.zeros(self._add_leaks())))
            tree[tree[:, LINK] >> 1 >= count, LINK] = 2 * UNFED
            self.variables = Variables(*(column[:count] for column in self.variables))
            self._replant()
        self._show_amounts()

    def _add_leaks(self) -> int:
        """Let each node gain or lose what rounding could, so that large flows take up what small ones cannot."""
        variables, outside = self.variables, self.job.network.node_count
        most = NEUTRAL * np.bincount(variables.tail, variables.flow, outside + 1)[:outside]
        nodes = np.flatnonzero(most)
        both_ways = ((nodes, outside), (outside, nodes))
        leaks = [some_variables(STRAY, np.full(len(nodes), -1), *ends, 1, most[nodes], 0) for ends in both_ways]
        self.variables = joined(variables, *leaks)
        return 2 * len(nodes)

    @contextmanager
    def _unrecorded(self) -> Iterator[None]:
        level, self.job.tape[t.LEVEL] = self.job.tape[t.LEVEL], t.OFF
        try:
            yield
        finally:
            self.job.tape[t.LEVEL] = level

    def _show_amounts(self) -> None:
        if self.job.recording:
            amounts = self._amounts()
            self.space.shown[:] = np.append(amounts, show_amounts(self.job, amounts))
        if self.job.detailed:
            nodes = np.arange(self.job.network.node_count, dtype=np.uint32)
            show_links(self.variables, self.forest, nodes, self.job.tape)

    def _least_shortfall(self) -> tuple[Array, Array]:
        """Return each node's worth, and each variable's reduced shortfall, which is 0 within rounding."""
        variables, cost = self.variables, -self.variables.required.astype(float)
        self._minimise(cost, script.CURE, script.CURING)
        return self._potentials(), harms(variables, cost, self.forest, self.space.bulk)

    def _unmet(self) -> Array:
        variables = self.variables
        capacity, room = (
            column[variables.required] for column in (variables.capacity, variables.capacity - variables.flow)
        )
        return room[room > ARC_SLACK * capacity]

    def _ease_rounding(self, harm: Array) -> bool:
        """Where only the last digits of large amounts leave a small demand short, widen what limits it by as much."""
        variables = self.variables
        limiting = (harm < 0) & ~variables.required
        if not 0 < self._unmet().sum() <= -4 * EPSILON * (harm[limiting] * variables.flow[limiting]).sum():
            return False
        variables.capacity[limiting] *= 1 + 16 * EPSILON
        variables.flow[limiting] = variables.capacity[limiting]
        return True

    def _least_cost(self, harm: Array) -> None:
        self.variables.sign[harm != 0] = HELD
        short = self.space.shown[-1]
        self._minimise(self.variables.cost, script.LEAST_SHORT if short > 0 else script.ALL_MET, script.SAVING, short)

    def _minimise(
        self, cost: Array, opening: Sentence | None = None, pivots: Script = (), x: float = 0, carefully: bool = True
    ) -> None:
        job, variables, forest = self.job, self.variables, self.forest
        set_potentials(forest, cost)
        if opening and job.recording:
            job.wipe(t.CHANGE, t.ROOM, t.LABEL)
            job.put(t.PIVOT, [t.ENTERING, t.BLOCKING, t.AMOUNT], np.nan)
            if job.detailed:
                job.put(t.LABEL, np.arange(job.network.node_count), forest.potential[:-1])
            job.say(opening, x=x)
            job.tell(pivots)
        outcome = self._pivot_quickly(cost)
        if carefully and outcome != STOPPED and outcome < 0:
            outcome = pivot_carefully(variables, cost, forest, self.space, job.tape)
        read_flows(variables, forest)
        if outcome == STOPPED or outcome > OPTIMAL:
            raise _Interrupted(outcome)
        if not (np.isfinite(forest.potential).all() and np.isfinite(variables.flow).all()):
            raise InputError("the gains in this plan multiply to more than 1e308, the largest number that fits")

    def _pivot_quickly(self, cost: Array) -> int:
        variables, forest, size = self.variables, self.forest, len(self.forest.tree)
        block, floor = max(int(1.5 * math.sqrt(len(cost))), _WATCHED), DUST * float(np.abs(cost).max())
        work = _ROUND * size + PIVOT_WORK * _WATCHED
        with renumbering(variables, forest) as renumber:
            for _ in range(_QUICK_ROUNDS * len(cost) // size + 1):
                outcome = pivot_quickly(variables, cost, forest, self.space, block, floor, work, self.job.tape)
                if outcome != UNFINISHED:
                    break
                if not self.job.detailed:  # its steps name the nodes
                    renumber()
        read_flows(variables, forest)
        return outcome

    def _potentials(self) -> Array:
        """Those of the last `_minimise`, without what rounding leaves where terms cancel."""
        set_bulk(self.forest, self.space.bulk)
        return np.where(np.abs(self.forest.potential) > DUST * self.space.bulk, self.forest.potential, 0.0)

    def _answer(self, worth: Array, harm: Array) -> PlanSolution:
        """Prices that hold for the held variables too: add the worths, at the least charge that makes it so."""
        variables, price = self.variables, self._potentials()
        solution = plan_answer(self.job, self._amounts(), Status.OPTIMAL)
        held = np.flatnonzero(harm)
        tail, head, gain, cost = (column[held] for column in (*variables[:3], variables.cost))
        needed = (gain * price[head] - price[tail] - cost) / harm[held]
        charge = float(needed.max(initial=0.0, where=bool(solution.shortfall) | ~variables.required[held]))
        self.charge = max(self.charge, 2 * float(needed.max(initial=0.0)))
        added = charge * worth
        price = np.where(np.abs(price + added) > DUST * np.abs(added), price + added, 0.0)
        solution.potentials = dict(zip(self.job.network.index, price[:-1].tolist(), strict=True))
        if solution.shortfall:
            solution.shortfall_proof = ShortfallProof(worth[:-1], charge)
        solution.basis = basis_of(variables, self.forest, self.job.network.arc_count)
        return solution

    def _amounts(self) -> Array:
        """Per channel. While strays hold anything the flows do not balance, and doing nothing is the only plan."""
        variables, size = self.variables, channel_count(self.job.network)
        if variables.flow[variables.channel < 0].any():
            return np.zeros(size)
        return np.bincount(variables.channel + 1, variables.flow, size + 1)[1:]

    def _ray(self, entering: int) -> Array:
        """Per channel, the change that the last walk would make for each unit entering."""
        variables, sides = self.variables, self.space.sides
        change = np.zeros(len(variables.tail))
        change[entering] = 1.0
        for side in (PULLED, PUSHED):
            links = self.forest.tree[sides.nodes[side, : sides.length[side]], LINK] >> 1
            change[links] = sides.share[side, : len(links)] / (variables.gain[links] if side == PULLED else 1.0)
        return np.bincount(variables.channel + 1, change, channel_count(self.job.network) + 1)[1:]
