"""The intervals of `gain-tolerance` in exact fractions, by listing every path and trying every value that matters."""

import math
from fractions import Fraction
from itertools import pairwise

from tests.solvers import reference

ENDS = ("low", "high", "gain_low", "gain_high")
TIE = 1 + Fraction(1, 10**12)
SMALL = Fraction(1, 2**400)


def _exact(number):
    return number if number == math.inf else Fraction(number)


def _delivered(path, capacity, gain):
    amount = math.inf
    for arc in path:
        amount = min(amount, capacity[arc])
        amount = amount if amount == math.inf else amount * gain[arc]
    return amount


def _shape(path, columns, column, arc):
    """A path through the arc delivers `min(most, slope·x)`."""
    if not all(columns[0][other] for other in path if other != arc or column is columns[1]):
        return 0, math.inf
    now, column[arc] = column[arc], math.inf
    most, column[arc] = _delivered(path, *columns), SMALL
    slope, column[arc] = _delivered(path, *columns) / SMALL, now
    return most, math.inf if slope * SMALL == most else slope


def _interval(ours, shapes, now, top):
    """A rival can pass the path only where the slope of one of them meets the other's most."""
    meetings = [pair for most, slope in shapes for pair in ((most, ours[1]), (ours[0], slope))]
    corners = {most / slope for most, slope in meetings if most < math.inf and 0 < slope < math.inf}
    corners = sorted(x for x in {0, now, *corners} if x < top)
    corners.append(top if top == 1 else 2 * corners[-1] + 1)

    def holds(x):
        most = min(ours[0], ours[1] * x) * TIE
        return all(min(ceiling, slope * x) <= most for ceiling, slope in shapes)

    spans = [(a, b) for a, b in pairwise(corners) if holds(Fraction(a + b) / 2)]
    low, high = min([now, *(a for a, _ in spans)]), max([now, *(b for _, b in spans)])
    return float(low), float(top if high == corners[-1] else high)


def intervals(network, path):
    """Per arc, its `ENDS`."""
    columns = [[_exact(x) for x in column.tolist()] for column in (network.capacity, network.gain)]
    values = {tuple(route): _delivered(route, *columns) for route in reference.paths(network)}
    result = []
    for arc in range(network.arc_count):
        result.append([])
        avoiding = max((value for route, value in values.items() if arc not in route), default=0), math.inf
        for column, top in zip(columns, (math.inf, 1), strict=True):
            shapes = {_shape(route, columns, column, arc) for route in values if arc in route}
            ours = _shape(path, columns, column, arc) if arc in path else (values[tuple(path)], math.inf)
            result[-1] += _interval(ours, {avoiding, *shapes}, column[arc], top)
    return result
