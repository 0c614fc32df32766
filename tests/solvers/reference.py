"""Answers found without the product's solvers: by listing every path, or by HiGHS."""

import math
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.optimize import linprog


def ends(network):
    return network.index[network.source], network.index[network.sink]


def darts(network):
    """(arc, from, to) for each direction that may carry anything."""
    is_open = [network.transit[node] or node in ends(network) for node in range(network.node_count)]
    for arc, (i, j) in enumerate(zip(network.tail.tolist(), network.head.tolist(), strict=True)):
        if is_open[i] and is_open[j]:
            yield arc, i, j
            if network.two_way[arc] and i != j:
                yield arc, j, i


def paths(network, steps=None):
    """Every path, as a list of the first items of `steps`. Arcs of capacity 0 are included."""
    source, sink = ends(network)
    steps = list(darts(network) if steps is None else steps)

    def extend(node, visited, path):
        if node == sink:
            yield path
            return
        for item, i, j in steps:
            if i == node and j not in visited:
                yield from extend(j, visited | {j}, [*path, item])

    return list(extend(source, {source}, []))


def admitted(network):
    both = network.capacity_at == "both"
    return np.minimum(network.capacity, network.capacity / network.gain) if both else network.capacity


def best_path(network, problem):
    """(status, value)"""
    usable = [path for path in paths(network) if network.capacity[path].min() > 0]
    if not usable:
        return "no-path", None
    if problem.startswith("constrained"):
        for name, limit in network.limits.items():
            usable = [path for path in usable if network.resources[name][path].sum() <= limit * (1 + 1e-9)]
        if not usable:
            return "infeasible", None
    capacity, gain = admitted(network).tolist(), network.gain.tolist()

    def value(path):
        if "gain" not in problem:
            return network.capacity[path].min()
        amount = math.inf
        for arc in path:
            amount = gain[arc] * min(amount, capacity[arc])
        return amount

    return status_of(max(map(value, usable)))


def status_of(value):
    return ("unbounded", None) if value == math.inf else ("optimal", value)


def best_reversal(network):
    """(status, value, fewest reversals)"""
    running, turning = {}, {}
    for arc, i, j in darts(network):
        running[i, j] = max(running.get((i, j), 0), network.capacity[arc])
        if network.reversible[arc] and not network.two_way[arc]:
            turning[j, i] = max(turning.get((j, i), 0), network.capacity[arc])
    width = {hop: running.get(hop, 0) + turning.get(hop, 0) for hop in {*running, *turning}}
    routes = paths(network, [(hop, *hop) for hop in width if width[hop] > 0])
    if not routes:
        return "no-path", None, None
    best = max(min(map(width.get, route)) for route in routes)
    enough = best * (1 - 1e-12)
    widest = [route for route in routes if min(map(width.get, route)) >= enough]
    return *status_of(best), min(sum(running.get(hop, 0) < enough for hop in route) for route in widest)


def intervals(network, path):
    """Each arc's (low, high), by trying it at every capacity that occurs and between them."""
    routes = paths(network)
    levels = sorted({0.0, *network.capacity[network.capacity < math.inf].tolist()})
    trials = sorted({*levels, *((a + b) / 2 for a, b in pairwise(levels)), 2 * levels[-1] + 1})
    result = []
    for arc in range(network.arc_count):
        capacity = network.capacity.tolist()
        holds = []
        for capacity[arc] in [*trials, math.inf]:
            widest = max(min(capacity[a] for a in route) for route in routes)
            if min(capacity[a] for a in path) >= widest:
                holds.append(capacity[arc])
        result.append((holds[0], holds[-1]))
    return result


def flow_program(network):
    """(arrival, draw, conservation matrix, bounds), with one variable per dart."""
    source, sink = ends(network)
    arc, i, j = np.array(list(darts(network)), int).reshape(-1, 3).T
    column = np.arange(len(arc))
    entries = (np.concatenate([network.gain[arc], -np.ones(len(arc))]), (np.concatenate([j, i]), np.tile(column, 2)))
    balance = sparse.csr_array(entries, shape=(network.node_count, len(arc)))
    inner = np.setdiff1d(np.arange(network.node_count), [source, sink])
    bounds = np.column_stack([np.zeros(len(arc)), admitted(network)[arc]])
    return balance[[sink]].toarray()[0], -balance[[source]].toarray()[0], balance[inner], bounds


def best_flow(network):
    """(status, value, least draw or None); all None where HiGHS itself gives up."""
    arrival, draw, conserve, bounds = flow_program(network)
    if not len(arrival):
        return "optimal", 0.0, 0.0
    finite = bounds[np.isfinite(bounds) & (bounds > 0)]
    unit = np.median(finite) if len(finite) else 1.0
    tight = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10, "presolve": False}
    common = {"A_eq": conserve, "b_eq": np.zeros(conserve.shape[0]), "bounds": bounds / unit, "options": tight}
    most = linprog(-arrival, **common)
    if most.status:
        return "unbounded" if most.status == 3 else None, None, None
    if network.gain.max() > 1:
        return "optimal", -most.fun * unit, None
    least = linprog(draw, A_ub=[-arrival], b_ub=[most.fun], **common)
    return "optimal", -most.fun * unit, None if least.status else least.fun * unit
