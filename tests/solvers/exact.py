"""Answers in exact fractions, for small networks whose numbers defeat any solver that works in doubles."""

import math
from fractions import Fraction
from typing import NamedTuple

from tests.solvers import reference

NEUTRAL = Fraction(1, 10**12)


class Optimum(NamedTuple):
    status: str  # "optimal", "infeasible" or "unbounded"
    values: list  # of the objectives; if unbounded, of those before the one that is
    x: list | None


def minimise(objectives, rows, bounds, totals=None):
    """Minimise each objective in turn, among the points that are best for those before it.

    An objective or a row maps variable numbers to coefficients, and each row must sum to its total (by default 0).
    `bounds` holds a (low, high) for each variable, where only `high` may be infinite. Floats are taken exactly.
    """
    tableau = _Tableau(objectives, rows, bounds, totals or [0] * len(rows))
    if not tableau.find_feasible():
        return Optimum("infeasible", [], None)
    solved = 0
    while solved < len(objectives) and tableau.descend(len(rows) + solved):
        solved += 1
    x = tableau.x[: len(bounds)]
    values = [sum(Fraction(c) * x[k] for k, c in objective.items() if x[k]) for objective in objectives[:solved]]
    return Optimum("optimal", values, x) if solved == len(objectives) else Optimum("unbounded", values, None)


def _whole(coefficients, width):
    """A row as whole numbers, and the factor that made them so."""
    ratios = {k: c.as_integer_ratio() for k, c in coefficients.items()}
    scale, row = math.lcm(*(below for _, below in ratios.values())), [0] * width
    for k, (above, below) in ratios.items():
        row[k] = above * (scale // below)
    return row, scale


class _Tableau:
    """The simplex with bounds. Rows are whole numbers over one divisor (Bareiss), which spares the fractions' gcds.

    Each row starts with an artificial basic variable, which has no column since it never returns.
    """

    def __init__(self, objectives, rows, bounds, totals):
        self.width, self.divisor = len(bounds), 1
        self.low = [Fraction(low) if low else 0 for low, _ in bounds] + [0] * len(rows)
        self.high = [None if high == math.inf else Fraction(high) for _, high in bounds]
        self.x = self.low[: self.width]
        self.direction = [int(high > low) for low, high in bounds]  # 1 may rise, -1 may fall, 0 is basic or fixed
        self.basic, self.rows = list(range(self.width, self.width + len(rows))), []
        for coefficients, total in zip(rows, totals, strict=True):
            row, scale = _whole(coefficients, self.width)
            missing = Fraction(total) * scale - sum(row[k] * self.x[k] for k in coefficients)
            self.rows.append(row if missing >= 0 else [-c for c in row])
            self.x.append(abs(missing))
            self.high.append(None if missing else 0)
        self.rows += [_whole(objective, self.width)[0] for objective in objectives]

    def find_feasible(self):
        if short := [row for row, missing in zip(self.rows, self.x[self.width :], strict=False) if missing]:
            self.rows.append([-sum(column) for column in zip(*short, strict=True)])
            self.descend(len(self.rows) - 1)
            self.rows.pop()
        self.high[self.width :] = [0] * len(self.basic)
        return not any(self.x[self.width :])

    def descend(self, objective):
        """Pivot by Bland's rule, then fix the variables that this objective has decided. False if it has no floor."""
        while True:
            costs = self.rows[objective]
            entering = next((k for k, way in enumerate(self.direction) if way and (costs[k] * way < 0)), None)
            if entering is None:
                self.direction = [0 if cost else way for cost, way in zip(costs, self.direction, strict=True)]
                return True
            if not self._enter(entering):
                return False

    def _enter(self, entering):
        x, way = self.x, self.direction[entering]
        changes = [(k, at, -way * self.rows[at][entering]) for at, k in enumerate(self.basic)]
        changes = [change for change in changes if change[2]] + [(entering, None, way * self.divisor)]
        limits = []
        for k, at, rate in changes:
            if (bound := self.high[k] if rate > 0 else self.low[k]) is not None:
                limits.append((Fraction(bound - x[k], rate) if bound != x[k] else 0, k, at, rate))
        if not limits:
            return False
        step, leaving, at, rate = min(limits)
        for k, _, its_rate in changes if step else ():
            x[k] += step * its_rate
        if at is not None:
            self._pivot(at, entering)
        if leaving < self.width:
            self.direction[leaving] = -1 if rate > 0 else 1
        return True

    def _pivot(self, at, entering):
        if self.rows[at][entering] < 0:
            self.rows[at] = [-c for c in self.rows[at]]
        chosen, old = self.rows[at], self.divisor
        new = chosen[entering]
        for other, row in enumerate(self.rows):
            if other != at:
                factor = row[entering]
                self.rows[other] = [(c * new - factor * p) // old if c or p else 0 for c, p in zip(row, chosen)]  # noqa: B905
        self.divisor, self.basic[at], self.direction[entering] = new, entering, 0


def usable(network):
    """(from, to, admitted capacity, gain) of each dart that may carry anything."""
    capacity, gain = reference.admitted(network).tolist(), network.gain.tolist()
    return [(i, j, capacity[arc], gain[arc]) for arc, i, j in reference.darts(network) if capacity[arc] > 0]


def best_flow(network, nudge=0):
    """(value, least draw or None), with every gain multiplied by `1 + nudge`. The value may be infinite.

    No cycle counts as neutral here: a nudge of `-NEUTRAL` makes those that are lose a little instead.
    """
    source, sink = reference.ends(network)
    darts = usable(network)
    net_out = [{} for _ in range(network.node_count)]
    for k, (i, j, _, gain) in enumerate(darts):
        gain = Fraction(gain) * (1 + Fraction(nudge)) if nudge or i == j else gain
        net_out[i][k] = 1
        net_out[j][k] = 1 - gain if i == j else -gain
    objectives = [net_out[sink], net_out[source]] if network.max_gain <= 1 and nudge <= 0 else [net_out[sink]]
    rows = [row for node, row in enumerate(net_out) if row and node not in (source, sink)]
    values = minimise(objectives, rows, [(0, capacity) for _, _, capacity, _ in darts]).values
    return (-values[0], values[1] if len(values) > 1 else None) if values else (math.inf, None)


def has_generating_cycle(network):
    """Whether the gains of any cycle multiply to clearly more than a neutral one's. It may pass the source."""
    best = {}
    for i, j, _, gain in usable(network):
        best.setdefault(i, {})[j] = max(gain, best.get(i, {}).get(j, 0))

    def closes(first, node, product, visited):
        return any(
            product * gain > 1 + 0.99 * NEUTRAL if j == first else closes(first, j, product * gain, visited | {j})
            for j, gain in best.get(node, {}).items()
            if j == first or (j > first and j not in visited)
        )

    return any(closes(node, node, 1.0, {node}) for node in best)
