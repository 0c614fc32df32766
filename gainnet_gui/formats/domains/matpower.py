"""A MATPOWER case as a transport model: branches are arcs, loads are demands, and generators make offers."""

import math
from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from gainnet_gui.formats.account import Owner
from gainnet_gui.formats.domains import matlab
from gainnet_gui.formats.domains.matpower_case import Case, Matrix
from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.settings import opening_question
from gainnet_gui.network import Array, Network, edits
from gainnet_gui.network.numbers import counted, exact

_ISOLATED = 4
_PIECEWISE, _POLYNOMIAL = 1, 2
_ACCOUNT = (
    ("branch", "fbus", "from", ""),
    ("branch", "tbus", "to", ""),
    ("branch", "r", "loss", "per unit"),
    ("branch", "rateA", "capacity", "MVA"),
    ("branch", "status", "in_service", ""),
    ("bus", "bus_i", "id", ""),
    ("bus", "type", "in_service", ""),
    ("bus", "Pd", "demand", "MW"),
    ("gen", "Pmax", "supply", "MW"),
    ("gencost", "cost", "price", "per MWh"),
)


class _Offer(NamedTuple):
    bus: int
    name: str  # its node's id, if it needs a node of its own
    amount: float
    price: float


def read(source: Source) -> Network:
    case, notes = Case(source), source.notes
    _account_for(case, source)
    buses = case.matrices["bus"]
    index: dict[str, int] = {}
    for name, row in zip(map(exact, buses.column("BUS_I")), buses.rows, strict=True):
        if name in index:
            raise ReadError(f"two buses have the number {name}", row.line)
        index[name] = len(index)
    notes.insert(
        0,
        "This is a transport model, not a power flow: each branch carries up to rateA either way and loses what it "
        "would at rated load. Reactances were skipped.",
    )
    connected = buses.column("BUS_TYPE", 1) != _ISOLATED
    if isolated := int((~connected).sum()):
        notes.append(f"{counted(isolated, 'bus is', 'buses are')} isolated (type 4), with no part in the network.")
    load = np.where(connected, buses.column("PD", 0), 0.0)
    buses.require(np.isfinite(load), "the load Pd must be a finite number")
    network = Network.build(
        index,
        **_branches(case, index, connected, notes),
        labels=case.bus_names if len(case.bus_names) == len(index) else None,
        demand=np.maximum(load, 0.0) + 0.0,
    )
    offers = [_Offer(bus, f"load {network.ids[bus]}", -load[bus], 0.0) for bus in np.flatnonzero(load < 0).tolist()]
    if case.has_dc_lines:
        notes.append("The DC lines were skipped.")
    return opening_question(_with_offers(network, offers + _generators(case, index, connected, notes), notes))


def _account_for(case: Case, source: Source) -> None:
    for matrix, name, role, unit in _ACCOUNT:
        if matrix in case.matrices:
            owner: Owner = "arc" if matrix == "branch" else "node"
            source.record(name, role, f"its place in mpc.{matrix} says so", owner=owner, roles=())
            source.record_unit(name, unit, owner=owner)


def _buses_named(matrix: Matrix, column: str, index: dict[str, int], in_service: Array) -> Array:
    buses = np.array([index.get(exact(bus), -1) for bus in matrix.column(column)], int)
    matrix.require((buses >= 0) | ~in_service, f"this row of mpc.{matrix.name} names a bus that is not in mpc.bus")
    return buses


def _branches(case: Case, index: dict[str, int], connected: Array, notes: list[str]) -> dict[str, Any]:
    branches = case.matrices["branch"]
    serving = branches.column("BR_STATUS") != 0
    tail, head = (_buses_named(branches, end, index, serving) for end in ("F_BUS", "T_BUS"))
    serving[serving] = connected[tail[serving]] & connected[head[serving]]
    resistance, rating = branches.column("BR_R"), branches.column("RATE_A")
    rating[rating == math.inf] = 0.0
    with np.errstate(all="ignore"):
        gain = 1 / (1 + np.maximum(resistance, 0.0) * rating / case.base)
    branches.require((rating >= 0) | ~serving, "rateA must be 0 or more")
    branches.require((gain > 0) | ~serving, "r and rateA give no gain above 0")
    if idle := int((~serving).sum()):
        notes.append(f"{counted(idle, 'branch is', 'branches are')} out of service, and skipped.")
    if negative := int((resistance[serving] < 0).sum()):
        notes.append(f"{counted(negative, 'branch has', 'branches have')} a negative resistance, taken as no loss.")
    columns = {"tail": tail, "head": head, "capacity": np.where(rating > 0, rating, math.inf), "gain": gain}
    return {name: column[serving] for name, column in columns.items()} | {"two_way": np.ones(serving.sum(), bool)}


def _generators(case: Case, index: dict[str, int], connected: Array, notes: list[str]) -> list[_Offer]:
    generators, costs = case.matrices.get("gen"), case.matrices.get("gencost")
    if generators is None or not generators.rows:
        return []
    most, serving = generators.column("PMAX"), generators.column("GEN_STATUS") > 0
    buses = _buses_named(generators, "GEN_BUS", index, serving)
    serving[serving] = connected[buses[serving]]
    generators.require(~np.isnan(most) | ~serving, "Pmax must be a number")
    cost_rows = costs.rows if costs else []
    if 0 < len(cost_rows) < len(most):
        raise ReadError(
            f"mpc.gencost has {counted(len(cost_rows), 'row')} for {len(most):,} generators", cost_rows[-1].line
        )
    priced = "at its average cost there" if cost_rows else "at no price, since there is no mpc.gencost"
    notes.append(f"Loads are demands, and each generator offers up to Pmax {priced}. Pmin is ignored.")
    if idle := int((~serving).sum()):
        notes.append(f"{counted(idle, 'generator is', 'generators are')} out of service, and skipped.")
    if consuming := int((serving & (most < 0)).sum()):
        notes.append(f"{counted(consuming, 'generator')} with a negative Pmax can offer nothing.")
    return [
        _Offer(buses[row], f"gen {row + 1}", most[row], _average_cost(cost_rows[row], most[row]) if cost_rows else 0.0)
        for row in np.flatnonzero(serving & (most > 0)).tolist()
    ]


def _average_cost(row: matlab.Row, output: float) -> float:
    """Per unit at this output, without what an output of 0 would cost."""
    numbers = [matlab.number(cell, row.line) for cell in row.cells]
    if len(numbers) < 4 or numbers[0] not in (_PIECEWISE, _POLYNOMIAL):
        raise ReadError("a row of mpc.gencost starts with the model, 1 or 2, and three more numbers", row.line)
    wanted = numbers[3] * (2 if numbers[0] == _PIECEWISE else 1)
    if not 0 <= wanted <= len(numbers) - 4 or numbers[3] % 1:
        raise ReadError(f"this cost declares {exact(wanted)} numbers, and {len(numbers) - 4} follow", row.line)
    terms = np.array(numbers[4 : 4 + int(wanted)])
    with np.errstate(all="ignore"):
        if numbers[0] == _PIECEWISE:
            price = _piecewise_average(terms[::2], terms[1::2], output, row.line)
        else:
            price = sum(term * output**power for power, term in enumerate(terms[-2::-1] if wanted > 1 else ()) if term)
    if not math.isfinite(price):
        raise ReadError(f"this cost has no finite average at a Pmax of {exact(output)}", row.line)
    return float(price)


def _piecewise_average(outputs: Array, costs: Array, output: float, line: int) -> float:
    """The first and the last piece go on beyond their points, as in MATPOWER."""
    if len(outputs) < 2 or not (np.diff(outputs) > 0).all():
        raise ReadError("a piecewise linear cost needs two or more points, by rising output", line)
    slopes = np.diff(costs) / np.diff(outputs)
    if output == math.inf:
        return float(slopes[-1])
    corners = np.concatenate([[0.0], np.clip(outputs[1:-1], 0.0, output), [output]])
    return float(slopes @ np.diff(corners) / output)


def _with_offers(network: Network, offers: list[_Offer], notes: list[str]) -> Network:
    """A node has one price, so the offers that share a bus each get a node and an arc to it."""
    on_bus = Counter(offer.bus for offer in offers)
    sharing = [offer for offer in offers if on_bus[offer.bus] > 1]
    nodes = [offer.bus for offer in offers if on_bus[offer.bus] == 1]
    if sharing:
        notes.append(f"{len(sharing):,} offers that share a bus got a node and an arc each, after the others.")
        added, arcs = network.node_count + np.arange(len(sharing)), network.arc_count + np.arange(len(sharing))
        network = edits.with_rows(network, [offer.name for offer in sharing], len(sharing))
        network = edits.assign(network, arcs, tail=added, head=[offer.bus for offer in sharing], capacity=math.inf)
        nodes += added.tolist()
    offers = [offer for offer in offers if on_bus[offer.bus] == 1] + sharing
    return edits.assign(
        network, nodes, supply=[offer.amount for offer in offers], price=[offer.price for offer in offers]
    )
