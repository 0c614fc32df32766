"""The pivots of the simplex with costs: price, walk, limit, move, swap."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import inlined, kernel, leaf, signed, unsigned
from gainnet_gui.network.rounding import DUST, LEAST_IMPROVEMENT, NEUTRAL
from gainnet_gui.solvers.problems.plans import beats
from gainnet_gui.solvers.problems.plans.balance import read_flows
from gainnet_gui.solvers.problems.plans.forest import (
    LINK,
    Forest,
    closes_cycle,
    hang,
    set_bulk,
    set_potentials,
)
from gainnet_gui.solvers.problems.plans.program import AT_ZERO, HELD, Variables, rest
from gainnet_gui.solvers.problems.plans.walks import PULLED, PUSHED, Sides, empty_sides, limit, move, saves, walk
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.events import stopping

OPTIMAL, STOPPED, UNFINISHED, DOUBTFUL = -1, -2, -3, -4  # any other outcome is a variable that can rise without end
PIVOT_WORK = 50  # what a pivot costs besides the nodes that it changes, in nodes
MOVED, STILL, USELESS, ENDLESS = range(4)
_STILL_IN_A_ROW, _RANDOM, _CHANGED = range(3)


class Workspace(NamedTuple):
    sides: Sides
    stem: Array
    bulk: Array
    counters: Array
    shown: Array  # per channel, while recording


def workspace(node_count: int, channel_count: int = 0) -> Workspace:
    size = node_count + 1
    return Workspace(
        empty_sides(node_count),
        np.empty(size, np.uint32),
        np.empty(size),
        np.zeros(3, np.int64),
        np.zeros(channel_count + 2),
    )


@leaf()
def pivot_quickly(
    variables: Variables,
    cost: Array,
    forest: Forest,
    space: Workspace,
    block: int,
    floor: float,
    work: int,
    tape: Array,
) -> int:
    """Take the best of each block of variables, trusting the potentials, while one saves more than `floor` a unit."""
    tail, head, gain, sign = variables.tail, variables.head, variables.gain, variables.sign
    cursor = 0
    while work > 0:
        if stopping(tape):
            return STOPPED
        entering, cursor = _price(tail, head, gain, cost, sign, forest.potential, block, cursor, floor)
        if entering < 0:
            return OPTIMAL
        outcome = pivot(variables, cost, forest, space, entering, False, tape)
        if outcome >= USELESS:
            return entering if outcome == ENDLESS else DOUBTFUL
        work -= PIVOT_WORK + space.counters[_CHANGED]
    return UNFINISHED


@inlined
def _price(
    tail: Array,
    head: Array,
    gain: Array,
    cost: Array,
    sign: Array,
    potential: Array,
    block: int,
    cursor: int,
    floor: float,
) -> tuple[int, int]:
    """The best variable of the next block that has one, or -1; and where to go on."""
    best, most_saved, seen = -1, floor, 0
    while seen < len(tail) and best < 0:
        end = min(cursor + block, len(tail))
        for variable in range(unsigned(cursor), unsigned(end)):
            here = potential[tail[variable]]
            saved = sign[variable] * (gain[variable] * potential[head[variable]] - here - cost[variable])
            if saved > most_saved and saved > NEUTRAL * (abs(here) + abs(cost[variable])):
                best, most_saved = signed(variable), saved
        seen += end - cursor
        cursor = end if end < len(tail) else 0
    return best, cursor


@leaf()
def pivot_carefully(variables: Variables, cost: Array, forest: Forest, space: Workspace, tape: Array) -> int:
    """Try every variable that rounding leaves in doubt by its own walk, until a whole sweep changes nothing.

    One is passed over if moving it as far as anything moves could save nothing that counts. The variables' flows must
    be up to date, and are so again afterwards.
    """
    tail, head, gain, capacity, flow, sign = variables[:6]
    reach = negligible = 0.0
    for variable in range(len(tail)):
        negligible += LEAST_IMPROVEMENT * abs(cost[variable]) * flow[variable]
        reach = max(reach, capacity[variable] if capacity[variable] < np.inf else flow[variable])
    reach = reach or 1.0
    potential, bulk, changed = forest.potential, space.bulk, True
    while changed:
        changed = False
        set_potentials(forest, cost)
        set_bulk(forest, bulk)
        for variable in range(len(tail)):
            i, j = tail[variable], head[variable]
            saved = sign[variable] * (gain[variable] * potential[j] - potential[i] - cost[variable])
            noise = NEUTRAL * (abs(cost[variable]) + bulk[i] + gain[variable] * bulk[j])
            if sign[variable] and (saved > noise or (saved + noise) * min(capacity[variable], reach) > negligible):
                if stopping(tape):
                    return STOPPED
                # Passing some over at random breaks any cycle of pivots that move nothing.
                if space.counters[_STILL_IN_A_ROW] > len(tail) and saved > noise and _coin(space.counters):
                    changed = True
                    continue
                outcome = pivot(variables, cost, forest, space, variable, True, tape)
                if outcome == ENDLESS:
                    return variable
                changed = changed or outcome != USELESS
        if changed:
            read_flows(variables, forest)
    return OPTIMAL


@kernel
def harms(variables: Variables, cost: Array, forest: Forest, bulk: Array) -> Array:
    """After `pivot_carefully`: the reduced cost of each resting variable, where that is more than rounding."""
    tail, head, gain, _, _, sign = variables[:6]
    harm, potential = np.zeros(len(tail)), forest.potential
    for node in range(len(potential)):
        if abs(potential[node]) <= DUST * bulk[node]:
            potential[node] = 0.0
    for variable in range(len(tail)):
        i, j = tail[variable], head[variable]
        reduced = potential[i] - gain[variable] * potential[j] + cost[variable]
        if sign[variable] * reduced > NEUTRAL * (bulk[i] + gain[variable] * bulk[j] + abs(cost[variable])):
            harm[variable] = reduced
    return harm


@leaf("b1(i8[::1])")
def _coin(counters: Array) -> bool:
    counters[_RANDOM] = (counters[_RANDOM] * 1103515245 + 12345) & 0x7FFFFFFF
    return bool(counters[_RANDOM] >> 16 & 1)


@leaf()
def pivot(
    variables: Variables, cost: Array, forest: Forest, space: Workspace, entering: int, careful: bool, tape: Array
) -> int:
    sides, link, capacity = space.sides, forest.link, variables.capacity[entering]
    rising = variables.sign[entering] == AT_ZERO
    i, j, gain = signed(variables.tail[entering]), signed(variables.head[entering]), variables.gain[entering]
    start, end, through, own = (i, j, gain, 1.0) if rising else (j, i, 1 / gain, 1 / gain)  # own: its change per unit
    unit_cost = cost[entering] if rising else -cost[entering] * own
    if walk(forest, start, end, through, not careful, sides):
        amount, side, position = 0.0, PUSHED, sides.length[PUSHED] - 1
    else:
        amount, side, position = limit(link, sides, capacity / own)
        if (careful or amount == np.inf) and not saves(link, sides, unit_cost):
            return USELESS
        if amount == np.inf:
            return ENDLESS
    blocking = entering if position < 0 else signed(forest.tree[sides.nodes[side, position], LINK] >> 1)
    if amount > 0:
        if tape[t.LEVEL] != t.OFF:
            beats.show_move(variables, forest, sides, entering, blocking, amount * own, space.shown, tape)
        move(link, sides, amount)
    space.counters[_STILL_IN_A_ROW] = 0 if amount > 0 else space.counters[_STILL_IN_A_ROW] + 1
    if position < 0:
        rest(variables, entering, rising)
        return MOVED
    last = signed(sides.nodes[side, position])
    rest(variables, blocking, (side == PUSHED) != (forest.tree[last, LINK] & 1))
    variables.sign[entering] = HELD
    room = max(capacity / own - amount, 0.0)
    if side == PULLED:
        top, parent, numbers = start, end, (through, -unit_cost, room, amount)
    else:
        top, parent, numbers = end, start, (1 / through, unit_cost / through, amount * through, room * through)
    closes = closes_cycle(forest, last, parent, position >= sides.own[side], space.stem)
    code = 2 * entering + (rising == (side == PUSHED))
    changed = space.counters[_CHANGED] = hang(forest, top, parent, last, code, numbers, closes, space.stem)
    if tape[t.LEVEL] >= t.DETAIL:
        turned = 1  # the stem, whose links have changed, runs from `top` to `last`
        while space.stem[turned - 1] != last:
            turned += 1
        beats.show_links(variables, forest, space.stem[:turned], tape)
        beats.show_swap(variables, forest, top, changed, entering, blocking, amount > 0, tape)
    return MOVED if amount > 0 else STILL
