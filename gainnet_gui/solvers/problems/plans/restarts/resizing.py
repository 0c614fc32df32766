"""Giving an arc's variables new capacities, and pivoting back to the best plan."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, leaf, signed
from gainnet_gui.network.rounding import ARC_SLACK, DUST
from gainnet_gui.solvers.problems.plans.balance import balance, read_flows, write_rooms
from gainnet_gui.solvers.problems.plans.dual.cut import Cut
from gainnet_gui.solvers.problems.plans.dual.pivots import mend
from gainnet_gui.solvers.problems.plans.forest import AHEAD, BEHIND, LINK, Forest, set_potentials, set_rooms
from gainnet_gui.solvers.problems.plans.pivots import OPTIMAL, Workspace, harms, pivot_carefully
from gainnet_gui.solvers.problems.plans.program import HELD, Variables, rest
from gainnet_gui.solvers.problems.plans.start import hold_basics
from gainnet_gui.solvers.problems.plans.walks import overdraw, walk

_MOST_WORK = 2000  # for each node


class State(NamedTuple):
    variables: Variables
    forest: Forest


class Bench(NamedTuple):
    """What one thread needs beside the state."""

    shortfall: Array  # per variable, -1 if it is required
    blended: Array
    space: Workspace
    cut: Cut
    tape: Array


@leaf()
def node_of_link(variables: Variables, forest: Forest, variable: int) -> int:
    """The node whose link this variable is, or -1 if it is not basic."""
    for node in (signed(variables.tail[variable]), signed(variables.head[variable])):
        if node < len(forest.tree) - 1 and forest.tree[node, LINK] >> 1 == variable:
            return node
    return -1


@kernel
def resize(state: State, bench: Bench, parts: Array, capacities: Array) -> tuple[float, float]:
    """Return the least shortfall's cost, and that shortfall; NaN if the state is spoiled, and needs a whole solve."""
    variables, forest = state
    set_potentials(forest, bench.blended)
    moved = 0.0
    for at in range(len(parts)):
        if parts[at]:
            moved = max(moved, _set_capacity(variables, forest, bench, parts[at], capacities[at]))
    scratch, work = (bench.cut, bench.space.sides, bench.space.stem), _MOST_WORK * len(forest.tree)
    if moved and not mend(variables, bench.blended, forest, scratch, moved, work, bench.tape):
        return np.nan, np.nan
    for node in range(len(forest.tree)):
        for room in (AHEAD, BEHIND):
            forest.link[node, room] = max(forest.link[node, room], 0.0)
    read_flows(variables, forest)
    if pivot_carefully(variables, bench.shortfall, forest, bench.space, bench.tape) != OPTIMAL:
        return np.nan, np.nan
    harm = harms(variables, bench.shortfall, forest, bench.space.bulk)
    for variable in range(len(harm)):
        variables.sign[variable] = HELD if harm[variable] else variables.sign[variable]
    if pivot_carefully(variables, variables.cost, forest, bench.space, bench.tape) != OPTIMAL:
        return np.nan, np.nan
    if balance(variables, forest).any():
        return np.nan, np.nan
    write_rooms(variables, forest)
    hold_basics(variables, forest)
    return _totals(variables, bench.shortfall)


@leaf()
def _set_capacity(variables: Variables, forest: Forest, bench: Bench, variable: int, capacity: float) -> float:
    """Return the size of the flow that is disturbed."""
    i, j, gain = signed(variables.tail[variable]), signed(variables.head[variable]), variables.gain[variable]
    flow, node, was_closed = (
        variables.flow[variable],
        node_of_link(variables, forest, variable),
        not variables.sign[variable],
    )
    variables.capacity[variable] = capacity
    if node >= 0:
        set_rooms(forest.link, node, bool(forest.tree[node, LINK] & 1), gain, flow, capacity - flow)
        return max(flow - capacity, 0.0)
    pays = bench.blended[variable] + forest.potential[i] < gain * forest.potential[j]
    rest(variables, variable, pays if was_closed else flow > 0)
    change, sides = variables.flow[variable] - flow, bench.space.sides
    rising = change > 0
    if change:
        walk(forest, i if rising else j, j if rising else i, gain if rising else 1 / gain, False, sides)
        overdraw(forest.link, sides, change if rising else -change * gain)
    return abs(change)


@leaf()
def _totals(variables: Variables, required: Array) -> tuple[float, float]:
    cost = turnover = shortfall = largest = 0.0
    for variable in range(len(required)):
        flow, capacity = variables.flow[variable], variables.capacity[variable]
        cost, turnover = cost + flow * variables.cost[variable], turnover + flow * abs(variables.cost[variable])
        largest = max(largest, flow)
        if required[variable] and capacity - flow > ARC_SLACK * capacity:
            shortfall += capacity - flow
    if 0 < shortfall < DUST * largest or not turnover < np.inf:  # it may be only the last digits of larger amounts
        return np.nan, np.nan
    return (cost if abs(cost) > DUST * turnover else 0.0), shortfall


@kernel
def remove_each(intact: State, spare: State, bench: Bench, parts: Array) -> Array:
    """`resize` to nothing, for each row of parts in turn."""
    totals, nothing = np.full((len(parts), 2), np.nan), np.zeros(parts.shape[1])
    for row in range(len(parts)):
        restore(intact, spare)
        totals[row, 0], totals[row, 1] = resize(spare, bench, parts[row], nothing)
    return totals


@leaf()
def restore(intact: State, spare: State) -> None:
    ours, theirs = spare.variables, intact.variables
    for at in range(len(ours.flow)):
        ours.capacity[at], ours.flow[at], ours.sign[at] = theirs.capacity[at], theirs.flow[at], theirs.sign[at]
    forest, original = spare.forest, intact.forest
    for node in range(len(forest.tree)):
        forest.previous[node], forest.on_cycle[node] = original.previous[node], original.on_cycle[node]
        for cell in range(4):
            forest.tree[node, cell], forest.link[node, cell] = original.tree[node, cell], original.link[node, cell]
