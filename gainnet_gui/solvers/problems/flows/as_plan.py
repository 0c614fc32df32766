"""A maximum flow as a cheapest plan, whose basis can then be carried through changes of capacity."""

import numpy as np

from gainnet_gui.network import Network
from gainnet_gui.solvers.solution import Solution


def as_plan(network: Network, flow: Solution) -> Network:
    """Sources give and take for nothing. A sink pays 1 for what it gives, and earns 1 on a new arc to a new outlet."""
    sources, sinks = ([network.index[end] for end in flow.ends(role)] for role in ("source", "sink"))
    outlet, extra = network.node_count, np.ones(len(sinks))
    supply, price, demand = np.zeros((3, outlet + 1))
    supply[sources + sinks] = demand[[*sources, outlet]] = np.inf
    price[sinks] = 1.0
    return Network.from_arrays(
        np.append(network.tail, sinks),
        np.append(network.head, np.full(len(sinks), outlet)),
        np.append(network.capacity, extra * np.inf),
        np.append(network.gain, extra),
        two_way=np.append(network.two_way, extra == 0),
        transit=np.append(network.transit, True),
        resources={"cost": np.append(np.zeros(network.arc_count), -extra)},
        capacity_at=network.capacity_at,
        supply=supply,
        price=price,
        demand=demand,
    )
