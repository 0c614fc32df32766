"""Branch and bound over the ends of paths, growing them backwards from the sink.

An end turns an amount `f` into `min(ceiling, f·rate)`. At each one, the rest of the network is searched for a good
path and for a bound on every path: over walks, with rescaled gains, or both.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel
from gainnet_gui.network.graph import Graph
from gainnet_gui.network.rounding import LEAST_IMPROVEMENT
from gainnet_gui.solvers.kernels.correcting import STOPPED, correct_labels
from gainnet_gui.solvers.kernels.ends_seen import LARGEST_SIZE, MOST_NODES, EndsSeen, doubled, outdone
from gainnet_gui.solvers.kernels.labels import UNREACHED, any_bool, any_int, slots_to
from gainnet_gui.solvers.kernels.rescaling import Assignments, Rescaling, rescaled_labels
from gainnet_gui.solvers.kernels.setting import set_labels
from gainnet_gui.solvers.recording.events import put, say, stopping, wipe
from gainnet_gui.solvers.recording.tape import (
    BEST,
    BOUND,
    DETAIL,
    LABEL,
    LEVEL,
    PHASE,
    PROGRESS,
    ROOM,
    ROUTE,
    SCALAR,
    VALUE,
)

EXTEND, IMPROVE, BOUNDED, LABELLED = range(4)
MARGIN = 1 + LEAST_IMPROVEMENT  # a branch must promise more than rounding
GREEDY, WALKS, RESCALED = range(3)  # the searches at an end
_MOST_SHOWN = 200  # nodes, whose bounds are recorded at each branch


class Budget(NamedTuple):
    use: Array  # resource, arc
    limit: Array  # resource
    floor: Array  # resource, node: the least use between the source and there


class Plan(NamedTuple):
    closed: Array
    bound: float  # on every path, as far as is known
    branches: int  # how many to open before stopping; -1 for all
    by_walks: bool
    rescaling: Rescaling  # empty where it is not used
    assignments: Assignments
    seen: EndsSeen


@kernel
def branch(
    graph: Graph,
    backward: Graph,
    plan: Plan,
    source: int,
    sink: int,
    budget: Budget,
    best: float,
    best_darts: Array,
    tape: Array,
    silent: int,
) -> tuple[Array, float, Array]:
    """Improve on `best`. Return the best darts, a bound if stopped (else -1), and the first bounds of the nodes."""
    count, kinds = len(plan.closed), len(budget.limit)
    blocked, rescaling, seen, opened = plan.closed.copy(), plan.rescaling, plan.seen, 0
    label, pred, first_labels = np.empty(count), np.empty(count, np.int32), np.full(count, np.inf)
    # The stack, by depth; `darts[:depth]` is the end, last arc first.
    node, darts = np.empty(count, np.int64), np.empty(count, np.int32)
    ceiling, rate, promise, used = np.empty(count), np.empty(count), np.empty(count), np.zeros((count, kinds))
    untried, visited = np.zeros(count + 1, np.int64), np.zeros(count, np.int64)
    options, option_bounds = np.empty(len(backward.head), np.int32), np.empty(len(backward.head))
    depth, entering = any_int(0), True
    node[0], ceiling[0], rate[0], promise[0] = sink, np.inf, 1.0, plan.bound
    while depth >= 0:
        at = node[depth]
        if entering:
            entering = False
            untried[depth + 1] = untried[depth]
            for other in range(count):
                label[other], pred[other] = UNREACHED if plan.by_walks else np.inf, -1
            label[source] = np.inf
            halted = stopping(tape) or opened == plan.branches
            opened += 1
            for search in range(GREEDY if plan.by_walks else RESCALED, RESCALED + (len(rescaling.gain) > 0)):
                if halted:
                    break
                if search == GREEDY:
                    halted = set_labels(graph, blocked, label, pred, at, tape, silent) >= 0
                elif search == WALKS:
                    halted = correct_labels(graph, blocked, label, pred, at, any_bool(True), tape, silent) == STOPPED
                else:
                    rescaled, pred, _ = rescaled_labels(
                        graph, blocked, source, at, rescaling, plan.assignments, depth, best * MARGIN, tape, silent
                    )
                    _tighten(label, rescaled, rescaling.price, budget.limit, used[depth])
                    halted = stopping(tape)
                if halted or label[at] == UNREACHED:
                    continue
                slots = slots_to(graph.tail, pred, at)
                value = min(ceiling[depth], rate[depth] * _delivered(graph, budget, used[depth], source, at, slots))
                if value > best and value >= 0:
                    best, best_darts = value, _joined(graph.dart, slots, darts, depth)
                    if tape[LEVEL] >= PHASE:
                        wipe(tape, BEST)
                        for position in range(len(best_darts)):
                            put(tape, BEST, position, best_darts[position])
                        put(tape, SCALAR, VALUE, best)
                        say(tape, IMPROVE, -1, -1, best, 0.0, 0.0)
            if halted:
                bound = promise[depth]
                for option in range(untried[depth]):
                    bound = max(bound, option_bounds[option])
                return best_darts, max(bound, best), first_labels
            if depth == 0:
                first_labels = label.copy()
                put(tape, SCALAR, BOUND, max(min(label[sink], plan.bound), best))
            blocked[at] = True
            if tape[LEVEL] >= DETAIL:
                for other in range(count if count <= _MOST_SHOWN else 0):
                    if label[other] != UNREACHED and not blocked[other]:
                        put(tape, LABEL, other, label[other])
                say(tape, LABELLED, at, -1, 0.0, 0.0, 0.0)
            for slot in range(backward.start[at], backward.start[at + 1]):
                before, arc = backward.head[slot], backward.dart[slot] >> 1
                usable = reached = not blocked[before] and label[before] != UNREACHED
                for kind in range(kinds):
                    total = used[depth, kind] + budget.use[kind, arc] + budget.floor[kind, before]
                    usable = usable and total <= budget.limit[kind]
                bound = backward.gain[slot] * min(label[before], backward.capacity[slot])
                bound = min(promise[depth], ceiling[depth], rate[depth] * bound)
                if reached and tape[LEVEL] >= DETAIL:
                    put(tape, ROOM, backward.dart[slot], bound if usable else -1.0)
                if usable and bound > best * MARGIN:
                    _insert(options, option_bounds, untried[depth], untried[depth + 1], slot, bound)
                    untried[depth + 1] += 1
            if tape[LEVEL] >= DETAIL:
                say(tape, BOUNDED, at, untried[depth + 1] - untried[depth], max(best, 0.0), 0.0, 0.0)
                wipe(tape, LABEL)
                wipe(tape, ROOM)
        option = untried[depth + 1] - 1
        if option < untried[depth] or option_bounds[option] <= best * MARGIN:
            blocked[at] = False
            depth -= 1
            continue
        untried[depth + 1] = option
        slot, below = options[option], depth + 1
        if depth == 0:
            tape[PROGRESS] = 1 - (option + 1) / (backward.start[at + 1] - backward.start[at])
        node[below], darts[depth], promise[below] = backward.head[slot], backward.dart[slot], option_bounds[option]
        rate[below] = rate[depth] * backward.gain[slot]
        ceiling[below] = min(ceiling[depth], backward.capacity[slot] * rate[below])
        for kind in range(kinds):
            used[below, kind] = used[depth, kind] + budget.use[kind, darts[depth] >> 1]
        if count <= MOST_NODES:
            if len(seen.key) < min(2 * opened, LARGEST_SIZE):
                seen = doubled(seen)
            visited[below] = visited[depth] | 1 << np.int64(at)
            if outdone(seen, visited[below], node[below], ceiling[below], rate[below], promise[below], used[below]):
                continue
        depth, entering = below, True
        if tape[LEVEL] >= DETAIL:
            wipe(tape, ROUTE)
            for position in range(depth):
                put(tape, ROUTE, position, darts[depth - 1 - position])
            say(tape, EXTEND, node[depth], darts[depth - 1], promise[depth], max(best, 0.0), 0.0)
    return best_darts, -1.0, first_labels


@kernel
def _tighten(label: Array, rescaled: Array, price: Array, limit: Array, used: Array) -> None:
    """Lower labels to the rescaled ones, which get back the price of what is left of the limits."""
    refund = 1.0
    for kind in range(len(used)):
        refund *= np.exp(price[kind] * (limit[kind] - used[kind]))
    for node in range(len(label)):
        if rescaled[node] == UNREACHED:
            label[node] = UNREACHED
        elif rescaled[node] * refund < label[node]:
            label[node] = rescaled[node] * refund


@kernel
def _delivered(graph: Graph, budget: Budget, used: Array, source: int, node: int, slots: Array) -> float:
    """What these slots bring to `node`, or -inf unless they start at the source and keep within the limits."""
    if (graph.tail[slots[0]] if len(slots) else node) != source:
        return -np.inf
    for kind in range(len(used)):
        total = used[kind]
        for slot in slots:
            total += budget.use[kind, graph.dart[slot] >> 1]
        if total > budget.limit[kind]:
            return -np.inf
    amount = np.inf
    for slot in slots:
        amount = graph.gain[slot] * min(amount, graph.capacity[slot])
    return amount


@kernel
def _joined(dart: Array, slots: Array, end: Array, depth: int) -> Array:
    darts = np.empty(len(slots) + depth, np.int32)
    for position in range(len(darts)):
        darts[position] = dart[slots[position]] if position < len(slots) else end[len(darts) - 1 - position]
    return darts


@kernel
def _insert(options: Array, bounds: Array, first: int, at: int, option: int, bound: float) -> None:
    """Keep `first` to `at` sorted, the most promising last."""
    while at > first and bounds[at - 1] > bound:
        options[at], bounds[at] = options[at - 1], bounds[at - 1]
        at -= 1
    options[at], bounds[at] = option, bound
