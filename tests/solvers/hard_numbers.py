"""Seeded networks with the numbers that strain doubles. Each function of `KINDS` takes a seed and a node count."""

import numpy as np

import gainnet_gui as gn

# Factors between the units that people mix: litres and acre-feet, watts and horsepower, bits and gigabytes.
UNITS = [1, 1e3, 1e-3, 1e6, 1e-6, 3.785411784, 1233481.83754752, 0.3048, 745.69987158227, 3600, 8e9, 1 / 3]


def rounded(values, digits):
    return np.array([float(f"{value:.{digits - 1}e}") for value in values])


def _shape(seed, kind, nodes):
    """A generator, the node count and the arcs' ends: by default up to 6 nodes, with loops and parallel arcs."""
    rng = np.random.default_rng([seed, kind])
    nodes = nodes or int(rng.integers(3, 7))
    if rng.random() < 0.2 and (nodes < 5 or 8 < nodes <= 40):
        return rng, nodes, *np.nonzero(~np.eye(nodes, dtype=bool))
    tail, head = rng.integers(0, nodes, (2, rng.integers(nodes + 2, 3 * nodes + 1)))
    return rng, nodes, tail, np.where((tail == head) & (rng.random(len(tail)) < 0.8), (head + 1) % nodes, head)


def _pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def _network(rng, nodes, tail, head, capacity, gain, two_way=0.0):
    return gn.Network.from_arrays(
        tail,
        head,
        capacity,
        gain,
        two_way=rng.random(len(tail)) < two_way,
        capacity_at=_pick(rng, "entry", "entry", "entry", "both"),
        node_count=nodes,
        source="0",
        sink=str(nodes - 1),
    )


def _ordinary_gains(rng, arcs):
    few = _pick(rng, [1.0], [1.0], [0.5, 0.9, 1], [1, 1, 1.05, 1.3], [0.8, 1.25, 1, 1.1, 1 / 1.1], None, None)
    return rng.choice(few, arcs) if few else rng.uniform(0.5, _pick(rng, 1, 1.5), arcs)


def _with_stand_ins(rng, capacity, share):
    """Some capacities become one large number that stands for unlimited, or several, and a few truly unlimited."""
    arcs = len(capacity)
    large = 10.0 ** rng.integers(9, 21, _pick(rng, 1, 1, arcs)) - _pick(rng, 0, 0, 1)
    capacity = np.where(rng.random(arcs) < share, large, capacity)
    return np.where(rng.random(arcs) < _pick(rng, 0, 0, 0, 0.3), np.inf, capacity)


def exchange_rates(seed, nodes=None, digits=None):
    """Rates rounded to between 4 and 17 digits, so that every cycle is nearly neutral."""
    rng, nodes, tail, head = _shape(seed, 0, nodes)
    price = 10 ** rng.uniform(-2, 2, nodes)
    gain = rounded(price[tail] / price[head], digits or rng.integers(4, 18))
    amounts = 10 ** _pick(rng, rng.uniform(5, 8, len(tail)), rng.uniform(-3, 12, len(tail)), np.full(len(tail), 6.0))
    capacity = rounded(amounts / _pick(rng, price[tail], 1), 2)
    if rng.random() < 0.4:
        capacity = _with_stand_ins(rng, capacity, _pick(rng, 0.2, 0.7))
    # Little or nothing from the source leaves the cycles' surplus to decide the value.
    capacity[tail == 0] = _pick(rng, capacity[tail == 0], 100, 0)
    return _network(rng, nodes, tail, head, capacity, gain)


def stand_ins(seed, nodes=None):
    """Capacities of 1e9 to 1e20 that stand for unlimited, beside ordinary ones."""
    rng, nodes, tail, head = _shape(seed, 1, nodes)
    capacity = _with_stand_ins(rng, rng.integers(1, 100, len(tail)) * _pick(rng, 1, 0.1), _pick(rng, 0.3, 0.6, 0.8))
    return _network(rng, nodes, tail, head, capacity, _ordinary_gains(rng, len(tail)), _pick(rng, 0, 0.3))


def wide_capacities(seed, nodes=None):
    """Capacities from 1e-3 to 1e12 in one network."""
    rng, nodes, tail, head = _shape(seed, 2, nodes)
    powers = _pick(rng, rng.uniform(-3, 12, len(tail)), rng.choice([-3.0, 0, 12], len(tail)))
    return _network(rng, nodes, tail, head, 10**powers, _ordinary_gains(rng, len(tail)), _pick(rng, 0, 0.3))


def unit_conversions(seed, nodes=None):
    """Each node measures in its own unit, so a gain is a conversion factor times an efficiency."""
    rng, nodes, tail, head = _shape(seed, 3, nodes)
    unit, arcs = rng.choice(UNITS, nodes), len(tail)
    gain = rounded(_ordinary_gains(rng, arcs) * unit[tail] / unit[head], _pick(rng, 6, 10, 15, 17, 17))
    capacity = rng.integers(1, 100, arcs) / _pick(rng, unit[tail], unit[tail], 1)
    if rng.random() < 0.4:
        capacity = _with_stand_ins(rng, capacity, 0.4)
    return _network(rng, nodes, tail, head, capacity, gain)


KINDS = {kind.__name__: kind for kind in (exchange_rates, stand_ins, wide_capacities, unit_conversions)}
