"""Where the tests find their files, and networks that several use."""

from pathlib import Path

import numpy as np
import pytest

import gainnet_gui as gn

ROOT = Path(__file__).parents[1]
CASES = ROOT / "tests" / "cases"
DATA = ROOT.parent / "shared" / "data"

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="other people's data files are not beside the checkout")


def case(name):
    return gn.load(CASES / f"{name}.gainnet")


def endless(nodes=60):
    """A longest-path problem that `search` cannot finish: its bounds count the rich cycle in each three nodes."""
    tail, head = np.nonzero(~np.eye(nodes, dtype=bool))
    gain = np.random.default_rng(0).uniform(0.95, 1, len(tail)) * np.where(tail // 3 == head // 3, 1.3, 1)
    return gn.Network.from_arrays(tail, head, np.where(tail == 0, 1, 1e9), gain, source="0", sink="1")


def over_time(seed, places=40, periods=30):
    """A plan like a water system's: sources and towns in each period, storage between them, and benefits in steps."""
    rng, columns = np.random.default_rng(seed), []
    tail = np.append(np.arange(places - 1), rng.integers(0, places, places))
    head = np.append(np.arange(1, places), rng.integers(0, places, places))
    sea, stores, towns = places * periods, np.arange(0, places, 5), np.arange(1, places, 3)

    def arcs(tails, heads, capacity, gain, cost, minimum=0.0):
        columns.append(np.broadcast_arrays(tails, heads, capacity, gain, cost, minimum))

    for first in range(0, sea, places):
        least = rng.uniform(0, 9, len(tail)) * (rng.random(len(tail)) < 0.03)
        room = np.where(rng.random(len(tail)) < 0.3, np.inf, rng.uniform(5, 60, len(tail)))
        arcs(first + tail, first + head, room, rng.choice([1, 1, 0.9, 0.97, 1.02], len(tail)), 1.0, least)
        arcs(first + stores, (first + places + stores) % sea, rng.uniform(9, 99, len(stores)), 0.99, -0.02)
        for step in range(8):
            arcs(first + towns, sea, rng.uniform(0.5, 3, len(towns)), 1, -rng.uniform(50, 900, len(towns)) / (step + 1))
    tail, head, capacity, gain, cost, minimum = np.concatenate(columns, axis=1)
    supply, demand = rng.uniform(0, 30, sea + 1) * (rng.random(sea + 1) < 0.2), np.zeros(sea + 1)
    demand[sea] = np.inf
    numbers = {"minimum": minimum, "supply": supply, "demand": demand, "resources": {"cost": cost}}
    return gn.Network.from_arrays(tail.astype(int), head.astype(int), capacity, gain, **numbers)
