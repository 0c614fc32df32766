"""A first basis: the cheapest routes from the supplies, or where an earlier run ended."""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, leaf
from gainnet_gui.solvers.kernels.heap import DONE, NEW, offer, remove_top
from gainnet_gui.solvers.problems.plans.answer import Basis
from gainnet_gui.solvers.problems.plans.forest import LINK, PARENT, Forest
from gainnet_gui.solvers.problems.plans.program import AT_CAPACITY, AT_ZERO, HELD, Variables


@kernel
def hang_from_supplies(variables: Variables, cost: Array, forest: Forest) -> None:
    """Label setting by the cost of a unit. Negative costs and gains make it inexact, which a start may be."""
    tail, head, gain = variables.tail, variables.head, variables.gain
    tree, size = forest.tree, len(forest.tree)
    first, following = np.full(size, -1, np.int32), np.empty(len(tail), np.int32)
    for variable in range(len(tail) - 1, 0, -1):
        following[variable], first[tail[variable]] = first[tail[variable]], variable
    keys, nodes, place = np.empty(size), np.empty(size, np.int32), np.full(size, NEW, np.int32)
    price = np.full(size, np.inf)
    price[size - 1] = 0.0
    waiting = offer(keys, nodes, place, 0, size - 1, 0.0)
    while waiting:
        node = nodes[0]
        waiting = remove_top(keys, nodes, place, waiting)
        variables.sign[tree[node, LINK] >> 1] = HELD
        variable = first[node]
        while variable >= 0:
            other, offered = head[variable], (price[node] + cost[variable]) / gain[variable]
            if offered < price[other] and place[other] != DONE:
                price[other], tree[other, PARENT], tree[other, LINK] = offered, node, 2 * variable + 1
                waiting = offer(keys, nodes, place, waiting, other, -offered)
            variable = following[variable]


def _keys(variables: Variables) -> Array:
    return 2 * variables.channel + variables.required


def basis_of(variables: Variables, forest: Forest, arc_count: int) -> Basis:
    keys, links = _keys(variables), forest.tree[:-1, LINK] >> 1
    full = (variables.flow == variables.capacity) & (keys >= 0)
    full[links] = False
    return Basis(arc_count, keys[links], keys[full])


def resume(variables: Variables, forest: Forest, basis: Basis, channel_count: int) -> None:
    """Take over whatever of the basis is still there. The flows must then be balanced."""
    keys = _keys(variables)
    variable_of = np.zeros(2 * channel_count + 2, np.int64)  # a key that is gone, or negative, gives `UNFED`
    variable_of[keys[1:]] = np.arange(1, len(keys))
    full = variable_of[basis.full]
    full = full[(full > 0) & (variables.capacity[full] < np.inf)]
    variables.flow[full], variables.sign[full] = variables.capacity[full], AT_CAPACITY
    links, nodes = variable_of[basis.links], np.arange(len(basis.links))
    tail, head = variables.tail[links], variables.head[links]
    # A loop points the way that loses.
    down = np.where(tail == head, variables.gain[links] > 1, head == nodes)
    kept = np.where(down, head, tail) == nodes
    forest.tree[nodes[kept], PARENT] = np.where(down, tail, head)[kept]
    forest.tree[nodes[kept], LINK] = (2 * links + down)[kept]


@leaf()
def hold_basics(variables: Variables, forest: Forest) -> None:
    """Let every variable move again but the basic ones."""
    for variable in range(len(variables.sign)):
        resting = AT_CAPACITY if variables.flow[variable] > 0 else AT_ZERO
        variables.sign[variable] = resting if variables.capacity[variable] > 0 else HELD
    for node in range(len(forest.tree) - 1):
        variables.sign[forest.tree[node, LINK] >> 1] = HELD
