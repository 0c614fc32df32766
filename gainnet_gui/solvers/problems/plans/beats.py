"""Recording a pivot in three beats: why a variable is chosen, what limits it, and what is sent."""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import leaf, signed
from gainnet_gui.network.rounding import ARC_SLACK
from gainnet_gui.solvers.problems.plans.forest import AHEAD, BEHIND, LINK, NEXT, RATE, Forest
from gainnet_gui.solvers.problems.plans.program import ARC, AT_ZERO, DEMAND, MINIMUM, OUTLET, STRAY, SUPPLY, Variables
from gainnet_gui.solvers.problems.plans.walks import PULLED, PUSHED, Sides
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.events import put, say, wipe

# Sentence numbers. CHOOSE and LIMIT each begin two for every kind of variable: one for rising and one for falling.
CHOOSE, LIMIT, SEND, SWAP, BLOCKED, UNFED_BLOCKED = 0, 2 * STRAY, 4 * STRAY, 4 * STRAY + 1, 4 * STRAY + 2, 4 * STRAY + 3
COST, SHORTFALL = -2, -1  # the cells of `shown` after the channels' amounts


@leaf()
def show_move(
    variables: Variables,
    forest: Forest,
    sides: Sides,
    entering: int,
    blocking: int,
    moved: float,
    shown: Array,
    tape: Array,
) -> None:
    """Before the move is made. `moved` is the size of the entering variable's change."""
    channel, kind, direction = variables.channel, variables.kind, variables.sign[entering]
    unit = 1.0 if direction == AT_ZERO else variables.gain[entering]  # what starts for each unit of that change
    wipe(tape, t.CHANGE)
    wipe(tape, t.ROOM)
    wipe(tape, t.PIVOT)
    put(tape, t.PIVOT, t.SHORTFALL, shown[SHORTFALL])
    put(tape, t.PIVOT, t.ENTERING, channel[entering])
    detailed, count = tape[t.LEVEL] >= t.DETAIL, sides.length[PULLED] + sides.length[PUSHED]
    for beat in range(3):
        falls, blocking_room = False, 0.0
        for at in range(-1, count):
            variable, change, room = entering, float(direction), variables.capacity[entering]
            if at >= 0:
                variable, change, room = _change(forest, sides, at, unit)
            if variable == blocking:
                falls, blocking_room = change < 0, room
            if beat == 0:
                put(tape, t.CHANGE, channel[variable], change)
            elif beat == 1 and detailed:
                put(tape, t.ROOM, channel[variable], room)
            elif beat == 2:
                _show_amount(variables, variable, change * moved, len(forest.tree) - 1, shown, tape)
        if beat == 0 and detailed:
            here, there = forest.potential[variables.tail[entering]], forest.potential[variables.head[entering]]
            reason = CHOOSE + 2 * kind[entering] + (direction != AT_ZERO)
            say(tape, reason, channel[entering], -1, here, there, variables.gain[entering] * there)
        elif beat == 1:
            put(tape, t.PIVOT, t.BLOCKING, channel[blocking])
            put(tape, t.PIVOT, t.AMOUNT, moved)
            if detailed:
                say(tape, LIMIT + 2 * kind[blocking] + falls, channel[blocking], -1, blocking_room, moved, 0.0)
    put(tape, t.SCALAR, t.VALUE, shown[COST])
    put(tape, t.PIVOT, t.SHORTFALL, shown[SHORTFALL])
    say(tape, SEND, channel[entering], -1, moved, shown[SHORTFALL], shown[COST])


@leaf()
def _change(forest: Forest, sides: Sides, at: int, unit: float) -> tuple[int, float, float]:
    """A link's variable, its change of flow per unit, and its room in that direction."""
    side = PULLED if at < sides.length[PULLED] else PUSHED
    position = at if side == PULLED else at - sides.length[PULLED]
    node, share = sides.nodes[side, position], sides.share[side, position] * unit
    down, room = forest.tree[node, LINK] & 1, forest.link[node, BEHIND if side == PULLED else AHEAD]
    scale = forest.link[node, RATE] if down else 1.0
    return signed(forest.tree[node, LINK] >> 1), scale * (share if (side == PULLED) == down else -share), scale * room


@leaf()
def _show_amount(variables: Variables, variable: int, step: float, node_count: int, shown: Array, tape: Array) -> None:
    kind, channel = variables.kind[variable], variables.channel[variable]
    _add(shown, channel, step)
    _add(shown, COST, step * variables.cost[variable])
    if kind in (MINIMUM, DEMAND):
        _add(shown, SHORTFALL, -step)
    delivery = channel - (len(shown) + COST - node_count)  # the variable's own ends may be renumbered
    if kind == SUPPLY:
        put(tape, t.SUPPLIED, delivery + node_count, shown[channel])
    elif kind in (DEMAND, OUTLET):
        put(tape, t.DELIVERED, delivery, shown[channel])
    else:
        put(tape, t.FLOW, channel, shown[channel])


@leaf("void(f8[::1], i8, f8)")
def _add(shown: Array, cell: int, step: float) -> None:
    total = shown[cell] + step
    shown[cell] = total if abs(total) > ARC_SLACK * abs(step) else 0.0


@leaf()
def show_links(variables: Variables, forest: Forest, nodes: Array, tape: Array) -> None:
    """By which arc each of these nodes hangs in the tree, or by what it is a root."""
    for node in nodes:
        variable = forest.tree[node, LINK] >> 1
        kind = variables.kind[variable]
        put(tape, t.PRED, signed(node), variables.channel[variable] if kind in (ARC, MINIMUM) else -1)
        root = t.ROOT_BY_SUPPLY if kind == SUPPLY else t.ROOT_BY_DELIVERY if kind in (DEMAND, OUTLET) else 0
        put(tape, t.NODE_MARK, signed(node), root)


@leaf()
def show_swap(
    variables: Variables, forest: Forest, top: int, count: int, entering: int, blocking: int, moved: bool, tape: Array
) -> None:
    """After the swap: the new potentials of the `count` nodes from `top` on."""
    for field in (t.CHANGE, t.ROOM):
        wipe(tape, field)
    node, channel = top, variables.channel
    for _ in range(count):
        put(tape, t.LABEL, node, forest.potential[node])
        node = signed(forest.tree[node, NEXT])
    put(tape, t.PIVOT, t.ENTERING, channel[entering])
    put(tape, t.PIVOT, t.BLOCKING, channel[blocking] if channel[blocking] >= 0 else np.nan)
    sentence = SWAP if moved else BLOCKED if channel[blocking] >= 0 else UNFED_BLOCKED
    say(tape, sentence, channel[entering], channel[blocking], float(count), 0.0, 0.0)
