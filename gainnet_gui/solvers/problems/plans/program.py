"""A plan as a linear program in which doing nothing is feasible.

Supplies and deliveries are variables from and to outside. An arc with a minimum is two: the part up to the minimum, and
the rest. The shortfall is then whatever room is left on the *required* ones.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.channels import closed_nodes, delivery_channel, supply_channel, unit_prices
from gainnet_gui.network.compiled import inlined
from gainnet_gui.network.darts import dart_of

ARC, MINIMUM, SUPPLY, DEMAND, OUTLET, STRAY = range(6)  # a stray holds what a node cannot balance, until it can
AT_ZERO, HELD, AT_CAPACITY = 1, 0, -1  # the sign of the change that a variable may make; a basic one is held


class Variables(NamedTuple):
    tail: Array
    head: Array
    gain: Array
    capacity: Array
    flow: Array  # out of date while basic
    sign: Array
    cost: Array
    kind: Array
    channel: Array  # -1 for the first, which is `UNFED`, and for strays

    @property
    def required(self) -> Array:
        return (self.kind == MINIMUM) | (self.kind == DEMAND)


@inlined
def rest(variables: Variables, variable: int, full: bool) -> None:
    capacity = variables.capacity[variable]
    variables.flow[variable] = capacity if full else 0.0
    variables.sign[variable] = HELD if capacity == 0 else AT_CAPACITY if full else AT_ZERO


def some_variables(
    kind: int | Array, channel: Array, tail: Array | int, head: Array | int, *numbers: Array | float
) -> Variables:
    """`numbers` are the gains, capacities and costs; a single value stands for all."""
    gain, capacity, cost = numbers
    columns = (tail, head, gain, capacity, 0.0, AT_ZERO, cost, kind, channel)
    types = (np.uint32, np.uint32, float, float, float, np.int8, float, np.int8, np.int64)
    return Variables(*(np.full(len(channel), column, dtype) for column, dtype in zip(columns, types, strict=True)))


def joined(*parts: Variables) -> Variables:
    return Variables(*map(np.concatenate, zip(*parts, strict=True)))


def variables_of(network: Network) -> Variables:
    outside, closed = network.node_count, closed_nodes(network)
    tail, head, gain, cost = network.tail, network.head, network.gain, network.cost
    capacity = np.where(closed[tail] | closed[head], 0.0, network.admitted) if closed.any() else network.admitted
    least = np.minimum(network.minimum, capacity)

    def arcs(kind: int, room: Array, chosen: Array, back: bool = False) -> Variables:
        rows = np.flatnonzero(chosen)
        ends = (head[rows], tail[rows]) if back else (tail[rows], head[rows])
        return some_variables(kind, dart_of(rows, back), *ends, gain[rows], room[rows], cost[rows])

    givers, takers = np.flatnonzero(network.supply), np.flatnonzero(network.demand)
    offers, needs = (network.supply[givers], unit_prices(network)[givers]), network.demand[takers]
    unfed = some_variables(STRAY, np.array([-1]), outside, outside, 1.0, 0.0, 0.0)
    unfed.sign[:] = HELD
    return joined(
        unfed,
        some_variables(SUPPLY, supply_channel(network, givers), outside, givers, 1.0, *offers),
        some_variables(
            np.where(needs < np.inf, DEMAND, OUTLET),
            delivery_channel(network, takers),
            takers,
            outside,
            1.0,
            needs,
            0.0,
        ),
        arcs(MINIMUM, least, least > 0),
        arcs(ARC, capacity - least, capacity > least),
        arcs(ARC, capacity, network.two_way & (tail != head) & (capacity > 0), back=True),
    )
