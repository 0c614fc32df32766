"""A dual pivot: take an overdrawn link, use up the cheapest ways across its cut, and swap the last of them in."""

from typing import NamedTuple

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import inlined, kernel, leaf, signed
from gainnet_gui.solvers.problems.plans.dual.cut import Cut, cheapest_ways, find_ways, gather, way_code
from gainnet_gui.solvers.problems.plans.dual.offers import Offers, delist, enlist, offers_of
from gainnet_gui.solvers.problems.plans.dual.queue import Queue, notice, queue_of, take
from gainnet_gui.solvers.problems.plans.forest import (
    AHEAD,
    BEHIND,
    DEPTH,
    LINK,
    NEXT,
    PARENT,
    RATE,
    Forest,
    closes_cycle,
    cycle_top,
    hang,
    lap_of,
    surplus_share,
)
from gainnet_gui.solvers.problems.plans.pivots import PIVOT_WORK
from gainnet_gui.solvers.problems.plans.program import AT_ZERO, HELD, Variables, rest
from gainnet_gui.solvers.problems.plans.walks import PULLED, PUSHED, Sides, overdraw, walk
from gainnet_gui.solvers.recording.events import stopping


class _Tools(NamedTuple):
    offers: Offers
    queue: Queue
    cut: Cut
    sides: Sides
    stem: Array


@kernel
def mend(
    variables: Variables,
    cost: Array,
    forest: Forest,
    scratch: tuple[Cut, Sides, Array],
    typical: float,
    work: int,
    tape: Array,
) -> bool:
    """Pivot until no link is overdrawn by more than dust of a `typical` amount; False if `work` nodes did not do."""
    cut, sides, stem = scratch
    tools = _Tools(offers_of(variables, cost, len(forest.tree) - 1), queue_of(forest, typical), cut, sides, stem)
    return _pivot_on(variables, cost, forest, tools, work, tape)


@leaf()
def _pivot_on(variables: Variables, cost: Array, forest: Forest, tools: _Tools, work: int, tape: Array) -> bool:
    offers, queue, cut, sides, _ = tools
    while work > 0 and not stopping(tape):
        last = take(queue, forest)
        if last < 0:
            return True
        sending = forest.link[last, AHEAD] < forest.link[last, BEHIND]
        top, overdraft = _set_first_shares(forest, cut.share, last)
        count = signed(queue.size[top])
        offered = gather(forest, offers.span, cut, top, count, sending)
        found = find_ways(offers, forest.potential, variables.capacity, cut, offered, sending, overdraft)
        for at in range(count):
            cut.share[cut.inside[at]] = 0.0
        work -= PIVOT_WORK + (count + offered) // 2
        chosen = cheapest_ways(cut.ways, found, overdraft)
        for way in range(chosen):
            code = way_code(cut, way)
            variable = code >> 1
            i, j, gain = signed(variables.tail[variable]), signed(variables.head[variable]), variables.gain[variable]
            rising = variables.sign[variable] == AT_ZERO
            walk(forest, i if rising else j, j if rising else i, gain if rising else 1 / gain, False, sides)
            room = variables.capacity[variable] * (1.0 if rising else gain)
            if way < chosen - 1:
                _shift(forest, sides, queue, room)
                delist(offers, variables, variable)
                rest(variables, variable, rising)
                enlist(offers, variables, cost, variable)
            else:
                _swap(variables, cost, forest, tools, last, top, code, sending, room)
    return False


@inlined
def _set_first_shares(forest: Forest, share: Array, last: int) -> tuple[int, float]:
    """Return the top of all that the link of `last` carries, and what that part has too much or too little."""
    overdraft, share[last] = -min(forest.link[last, AHEAD], forest.link[last, BEHIND]), 1.0
    if not forest.on_cycle[last]:
        return last, overdraft
    node, lap = last, lap_of(forest.tree, forest.link, last)[0]
    reaching = lap
    while forest.tree[node, PARENT] != last:
        node, reaching = signed(forest.tree[node, PARENT]), reaching / forest.link[node, RATE]
        share[node] = reaching
    return cycle_top(forest.tree, last), overdraft * surplus_share(lap)


@inlined
def _shift(forest: Forest, sides: Sides, queue: Queue, amount: float) -> None:
    if overdraw(forest.link, sides, amount):
        for side, used in ((PULLED, BEHIND), (PUSHED, AHEAD)):
            for at in range(sides.length[side]):
                if forest.link[sides.nodes[side, at], used] < 0:
                    notice(queue, forest, signed(sides.nodes[side, at]))


@inlined
def _swap(
    variables: Variables,
    cost: Array,
    forest: Forest,
    tools: _Tools,
    last: int,
    top: int,
    code: int,
    sending: bool,
    room: float,
) -> None:
    """Move along the walk just made until the link of `last` is at its bound, and swap in the code's variable."""
    offers, queue, cut, sides, stem = tools
    tree, entering, leaving = forest.tree, code >> 1, signed(forest.tree[last, LINK] >> 1)
    side, at = PULLED if sending else PUSHED, 0
    while at < sides.length[side] and sides.nodes[side, at] != last:
        at += 1
    if at == sides.length[side]:  # only rounding made it seem to help
        return
    amount = max(-forest.link[last, AHEAD if sending else BEHIND] / sides.share[side, at], 0.0)
    _shift(forest, sides, queue, amount)
    delist(offers, variables, entering)
    variables.sign[entering] = HELD
    rest(variables, leaving, sending != bool(tree[last, LINK] & 1))
    enlist(offers, variables, cost, leaving)

    i, j, gain = signed(variables.tail[entering]), signed(variables.head[entering]), variables.gain[entering]
    node, parent, rate = (j, i, 1 / gain) if code & 1 else (i, j, gain)
    offset, left = cost[entering] * (rate if code & 1 else -1.0), max(room - amount, 0.0)
    numbers = (rate, offset, left, amount) if sending else (rate, offset, amount / rate, left / rate)
    count, root, opened, old_above = signed(queue.size[top]), len(tree) - 1, forest.on_cycle[last], _above(tree, top)
    closes = closes_cycle(forest, last, parent, at >= sides.own[side], stem)
    _move_sizes(tree, queue.size, old_above, root if closes else parent, count)
    hang(forest, node, parent, last, code, numbers, closes, stem)
    if opened:
        _count_sizes(tree, queue.size, cut.inside, node, count)
    at = below = 0
    while at == 0 or stem[at - 1] != last:
        if not opened:
            below, queue.size[stem[at]] = queue.size[stem[at]], count - below
        notice(queue, forest, signed(stem[at]))
        at += 1


@inlined
def _above(tree: Array, node: int) -> int:
    return signed(tree[node, PARENT]) if tree[node, DEPTH] > 1 else len(tree) - 1


@inlined
def _move_sizes(tree: Array, size: Array, old: int, new: int, count: int) -> None:
    while old != new:
        if tree[new, DEPTH] > tree[old, DEPTH]:
            size[new] += count
            new = _above(tree, new)
        else:
            size[old] -= count
            old = _above(tree, old)


@leaf()
def _count_sizes(tree: Array, size: Array, order: Array, node: int, count: int) -> None:
    for at in range(count):
        order[at], size[node], node = node, 1, signed(tree[node, NEXT])
    for at in range(count - 1, 0, -1):
        size[tree[order[at], PARENT]] += size[order[at]]
