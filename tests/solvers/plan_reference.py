"""`min-cost-flow` as a textbook LP with a slack for each demand and minimum, solved in fractions or by HiGHS."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from tests.solvers import exact, reference


class Program(NamedTuple):
    shortfall: dict
    cost: dict
    rows: list
    totals: list
    bounds: list


def program(network, nudge=0):
    """With a `nudge`, every gain but 1 changes by that share."""
    made = Program({}, {}, [{} for _ in network.ids], [d if d < math.inf else 0 for d in network.demand.tolist()], [])
    is_open = network.transit | (network.supply > 0) | (network.demand > 0)
    prices = network.price if network.cost.any() or network.price.any() else np.ones(network.node_count)

    def variable(most, entries, cost=0, shortfall=0):
        number = len(made.bounds)
        made.bounds.append((0, float(most)))
        made.cost[number], made.shortfall[number] = float(cost), shortfall
        for row, coefficient in entries:
            made.rows[row][number] = made.rows[row].get(number, 0) + coefficient

    for arc, capacity in enumerate(reference.admitted(network).tolist()):
        i, j, gain, extra = int(network.tail[arc]), int(network.head[arc]), Fraction(network.gain[arc]), []
        gain *= 1 if gain == 1 else 1 + nudge
        if network.minimum[arc]:
            extra = [(len(made.rows), 1)]
            made.rows.append({})
            made.totals.append(float(network.minimum[arc]))
            variable(math.inf, extra, shortfall=1)
            variable(math.inf, [(extra[0][0], -1)])
        for tail, head in (
            [(i, j), (j, i)][: 1 + (network.two_way[arc] and i != j)] if is_open[i] and is_open[j] else ()
        ):
            variable(capacity, [(tail, -1), (head, gain), *extra], network.cost[arc])
    for node, (supply, demand) in enumerate(zip(network.supply.tolist(), network.demand.tolist(), strict=True)):
        if supply:
            variable(supply, [(node, 1)], prices[node])
        if demand == math.inf:
            variable(demand, [(node, -1)])
        elif demand:
            variable(demand, [(node, 1)], shortfall=1)
    return made


def exactly(network, nudge=0):
    """(least shortfall, least cost at that shortfall, which may be -inf)"""
    shortfall, cost, rows, totals, bounds = program(network, nudge)
    return (*exact.minimise([shortfall, cost], rows, bounds, totals).values, -math.inf)[:2]


def matrices(network):
    """(shortfall, cost, matrix, totals, bounds) as arrays."""
    shortfall, cost, rows, totals, bounds = program(network)
    entries = np.array([(row, column, float(c)) for row, cells in enumerate(rows) for column, c in cells.items()])
    matrix = sparse.csc_array((entries[:, 2], tuple(entries[:, :2].T.astype(int))), shape=(len(rows), len(bounds)))
    return (
        np.array([*shortfall.values()], float),
        np.array([*cost.values()]),
        matrix,
        np.array(totals),
        np.array(bounds),
    )


def by_highs(network):
    """Like `exactly`; None where HiGHS gives up."""
    shortfall, cost, matrix, totals, bounds = matrices(network)
    common = {"A_eq": matrix, "b_eq": totals, "bounds": bounds, "options": {"presolve": False}}
    least = linprog(shortfall, **common)
    cheapest = least if least.status else linprog(cost, A_ub=[shortfall], b_ub=[least.fun], **common)
    return {0: (least.fun, cheapest.fun), 3: (least.fun, -math.inf)}.get(cheapest.status)
