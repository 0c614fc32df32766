"""Per node, the resting variables by which it could send more, and those by which it could receive more."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import inlined, kernel
from gainnet_gui.solvers.problems.plans.program import AT_ZERO, Variables

# A node's stretch of entries fills with those that send from its start, and with those that receive from its end.
SENDING, SENDING_END, RECEIVING, RECEIVING_END = range(4)
OTHER, CODE = range(2)  # the node at the far end; twice the variable, plus 1 if this node is its head
ARRIVES, COSTS = range(2)  # of a unit that leaves this node


class Offers(NamedTuple):
    span: Array  # node, cell
    ends: Array  # entry, cell
    terms: Array  # entry, cell
    entry_of: Array  # code


@kernel
def offers_of(variables: Variables, cost: Array, node_count: int) -> Offers:
    count, span, used = len(cost), np.zeros((node_count + 1, 4), np.uint32), 0
    for variable in range(count):
        span[variables.tail[variable], RECEIVING_END] += 1
        span[variables.head[variable], RECEIVING_END] += 1
    for node in range(node_count + 1):
        span[node, SENDING] = span[node, SENDING_END] = used
        used += span[node, RECEIVING_END]
        span[node, RECEIVING] = span[node, RECEIVING_END] = used
    offers = Offers(span, np.empty((used, 2), np.uint32), np.empty((used, 2)), np.empty(used, np.uint32))
    for variable in range(count):
        enlist(offers, variables, cost, variable)
    return offers


@inlined
def enlist(offers: Offers, variables: Variables, cost: Array, variable: int) -> None:
    span, ends, terms, entry_of = offers
    if not variables.sign[variable]:
        return
    i, j, gain, rising = (
        variables.tail[variable],
        variables.head[variable],
        variables.gain[variable],
        variables.sign[variable] == AT_ZERO,
    )
    sender, receiver = (i, j) if rising else (j, i)
    span[sender, SENDING_END] += 1
    span[receiver, RECEIVING] -= 1
    sending, receiving = span[sender, SENDING_END] - 1, span[receiver, RECEIVING]
    ahead, back = (sending, receiving) if rising else (receiving, sending)
    entry_of[2 * variable], entry_of[2 * variable + 1] = ahead, back
    ends[ahead, OTHER], ends[ahead, CODE], ends[back, OTHER], ends[back, CODE] = j, 2 * variable, i, 2 * variable + 1
    terms[ahead, ARRIVES], terms[ahead, COSTS] = gain, cost[variable]
    terms[back, ARRIVES], terms[back, COSTS] = 1 / gain, -cost[variable] / gain


@inlined
def delist(offers: Offers, variables: Variables, variable: int) -> None:
    span, ends, terms, entry_of = offers
    if not variables.sign[variable]:
        return
    for at_head in range(2):
        node = variables.head[variable] if at_head else variables.tail[variable]
        gap = entry_of[2 * variable + at_head]
        if gap < span[node, SENDING_END]:
            span[node, SENDING_END] -= 1
            last = span[node, SENDING_END]
        else:
            last = span[node, RECEIVING]
            span[node, RECEIVING] += 1
        for cell in range(2):
            ends[gap, cell], terms[gap, cell] = ends[last, cell], terms[last, cell]
        entry_of[ends[gap, CODE]] = gap
