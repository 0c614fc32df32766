"""Seeded tables of exchange rates, and their best path by dynamic programming over the sets of nodes visited."""

import numpy as np

import gainnet_gui as gn
from tests.solvers import reference

CAPACITIES = ("ample", "binding", "some binding", "unlimited")


def rate_table(count, digits, seed, capacities="ample", spread=0.0, noise=0.0, trades=None):
    """1,000 enters currency 1, and the last is wanted. Rates are rounded to `digits`; `trades` limits their number."""
    rng = np.random.default_rng(seed)
    worth = 10 ** rng.uniform(-2, 2, count)
    tail, head = np.nonzero(~np.eye(count, dtype=bool))
    rates = worth[tail] / worth[head] * (1 - spread) * (1 + noise * rng.uniform(-1, 1, len(tail)))
    least, most = {"ample": (2, 4), "binding": (-2, 0), "some binding": (-1, 1), "unlimited": (0, 0)}[capacities]
    capacity = 1000 * worth[0] / worth[tail] * 10 ** rng.uniform(least, most, len(tail))
    return gn.Network.from_arrays(
        np.append(0, tail + 1),
        np.append(1, head + 1),
        np.append(1000, capacity * (np.inf if capacities == "unlimited" else 1)),
        [1, *(float(f"{rate:.{digits}g}") for rate in rates)],
        resources={"trades": np.append(0, np.ones(len(tail)))},
        limits={} if trades is None else {"trades": trades},
        source="0",
        sink=str(count),
    )


def best_delivery(network):
    """For a rate table: its nodes are numbered from the source, 0, by way of 1 to the sink."""
    inner = network.node_count - 3
    capacity, gain = np.zeros((2, network.node_count, network.node_count))
    capacity[network.tail, network.head], gain[network.tail, network.head] = reference.admitted(network), network.gain

    def passed(amount, i, j):
        return gain[i, j] * np.minimum(amount, capacity[i, j])

    sets = np.arange(1 << inner)
    sizes = sum(sets >> bit & 1 for bit in range(inner))
    first, others = passed(np.inf, 0, 1), np.arange(2, inner + 2)
    amounts = np.zeros((len(sets), inner))  # by the set visited and its last member
    amounts[1 << np.arange(inner), np.arange(inner)] = passed(first, 1, others)
    for size in range(1, inner):
        for bit in range(inner):
            without = sets[(sizes == size) & (sets >> bit & 1 == 0)]
            amounts[without | 1 << bit, bit] = passed(amounts[without], others, bit + 2).max(axis=1)
    allowed = sizes + 1 <= network.limits.get("trades", np.inf)
    return max(passed(first, 1, -1), passed(amounts[allowed], others, -1).max())
