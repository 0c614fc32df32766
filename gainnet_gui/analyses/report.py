"""Outages, curves and worths as sentences and tables."""

from typing import Any

import numpy as np

from gainnet_gui.analyses.curve import Curve
from gainnet_gui.analyses.outages import Outage, Outages
from gainnet_gui.analyses.worth import Worth
from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import dart_of
from gainnet_gui.network.numbers import alike, apart, counted, short
from gainnet_gui.solvers import Status
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.wording import dart_columns


def outage_text(network: Network, outages: Outages, row: Outage) -> str:
    loss, short_more = outages.loss(row), outages.added_shortfall(row)
    if row.status in (Status.NO_PATH, Status.INFEASIBLE) and row.value is None:
        effect = "no path is left" if row.status == Status.NO_PATH else "no path is within the limits"
    elif row.status == Status.STOPPED:
        effect = "the time ran out before an answer"
    elif short_more:
        effect = f"{short(abs(short_more))} {'more' if short_more > 0 else 'less'} is short"
    elif not loss:
        effect = "nothing is lost"
    elif outages.solution.status == Status.UNBOUNDED:
        effect = f"the value has a limit, {short(row.value or 0.0)}"
    else:
        maximises = PROBLEMS[outages.solution.problem].maximises
        moves = "falls" if (loss > 0) == maximises else "rises"
        (step,), (value,) = alike(abs(loss)), alike(row.value or 0.0)
        effect = f"the {'value' if maximises else 'cost'} {moves} by {step}, to {value}"
    return f"Without {network.arc_name(row.arc)}, {effect}."


def outages_text(network: Network, outages: Outages) -> str:
    status = outages.solution.status
    felt = [row for row in outages if outages.loss(row) or outages.added_shortfall(row) or row.status != status]
    if not felt:
        return "No single outage changes the answer."
    share = f"The answer changes for {len(felt):,} of {counted(len(outages), 'arc')}."
    return f"{share} {outage_text(network, outages, felt[0])}"


def _numbers(values: Any) -> Array:
    return np.array([np.nan if value is None else value for value in values], float)


def outages_table(network: Network, outages: Outages) -> dict[str, Array]:
    arcs = np.array([row.arc for row in outages], np.int64)
    table = dart_columns(network, dart_of(arcs))
    table["status"] = np.array([str(row.status) for row in outages], object)
    table |= {"value": _numbers(row.value for row in outages), "loss": _numbers(map(outages.loss, outages))}
    if any(row.shortfall for row in outages):
        table["shortfall"] = _numbers(row.shortfall for row in outages)
    return table


def curve_text(network: Network, curve: Curve) -> str:
    name, (capacity, value, shortfall) = network.arc_name(curve.arc), curve.points[-1]
    noun = "value" if PROBLEMS[curve.solution.problem].maximises else "cost"
    if np.isinf(value):
        return f"The {noun} has no limit, whatever the capacity of {name}."
    if len(curve.points) == 1 and not curve.slope:
        return f"The capacity of {name} makes no difference."
    present = float(network.capacity[curve.arc])
    now, last = f"{name} has a capacity of {apart(present, capacity)}.", apart(capacity, present)
    if curve.slope:
        return f"{now} From {last} on, each unit more changes the {noun} by {short(curve.slope)}."
    lacking = f", and {short(shortfall)} is still short" if shortfall else ""
    return f"{now} More than {last} is of no use: there the {noun} is {alike(value)[0]}{lacking}."


def curve_table(curve: Curve) -> dict[str, Array]:
    capacity, value, shortfall = map(_numbers, zip(*curve.points, strict=True))
    table = {"capacity": capacity, "value": value, "slope": np.append(np.diff(value) / np.diff(capacity), curve.slope)}
    return table | ({"shortfall": shortfall} if np.nansum(shortfall) else {})


def worths_table(network: Network, worths: list[Worth]) -> dict[str, Array]:
    arcs = np.array([one.arc for one in worths], np.int64)
    names = ["worth", *(["cures"] if any(one.cures for one in worths) else []), "low", "high"]
    numbers = {name: _numbers(getattr(one, name) for one in worths) for name in names}
    return dart_columns(network, dart_of(arcs)) | numbers
