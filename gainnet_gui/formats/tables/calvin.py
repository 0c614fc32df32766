"""The table of links of CALVIN, California's water model. Its bounds and costs apply to what arrives."""

import numpy as np

from gainnet_gui.formats.account import SKIP
from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.bounds import arcs_within
from gainnet_gui.formats.parsing.columns import note_skipped, show
from gainnet_gui.formats.parsing.ids import node_numbers_of
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table_numbers import Numbers
from gainnet_gui.formats.parsing.text_table import TextTable
from gainnet_gui.formats.settings import opening_question
from gainnet_gui.network import Network
from gainnet_gui.network.fields import FACTOR, FINITE
from gainnet_gui.network.numbers import plain_name

UNLIMITED = 1e12
_NUMBERS = ("cost", "amplitude", "lowerbound", "upperbound")
_ROLES = {"i": "from", "j": "to", "k": SKIP, "cost": "cost", "amplitude": "gain"}
_ROLES |= {"lowerbound": "minimum", "upperbound": "capacity"}
_ENDS = {"source": ("SOURCE", "supply"), "sink": ("SINK", "demand")}


def is_calvin(table: TextTable, source: Source) -> bool:
    """Whoever chooses the columns of numbers gets a plain list of arcs."""
    is_chosen = bool(source.options.columns.keys() - {"from", "to"})
    return not is_chosen and {"i", "j", "amplitude", "upperbound"} <= set(map(plain_name, table.names))


def network_from(table: TextTable, source: Source) -> Network:
    place = {plain_name(name): column for column, name in reversed(list(enumerate(table.names)))}
    if absent := [name for name in _NUMBERS if name not in place]:
        column = absent[0].replace("bound", "_bound")
        raise ReadError(f'this looks like a CALVIN table, but it has no column "{column}"')
    show(table, source, {})
    for name, role in _ROLES.items():
        if name in place:
            source.record(table.names[place[name]], role, "CALVIN's tables say so", roles=())
    ids, tail, head = node_numbers_of(table, place["i"], place["j"], source)
    numbers = Numbers(table, source, [place[name] for name in _NUMBERS], money=[place["cost"]])
    cost, gain, lower, upper = (numbers.column(place[name]) for name in _NUMBERS)
    table.require(place["cost"], FINITE.holds(cost), "a cost must be a finite number")
    table.require(place["amplitude"], FACTOR.holds(gain), f"an amplitude must be {FACTOR.wording}")
    table.require(place["lowerbound"], lower < UNLIMITED, "a lower bound must be a number below 1e12")
    table.require(place["upperbound"], upper > -UNLIMITED, "an upper bound must be a number above -1e12")
    table.require(place["upperbound"], (upper >= 0) | (lower <= 0), "above a positive lower bound it must be 0 or more")
    lower[lower <= -UNLIMITED], upper[upper >= UNLIMITED] = -np.inf, np.inf
    source.notes.append(
        "This is a CALVIN table: its bounds and costs, which apply to what arrives, were converted to what enters, "
        "and 1e12 is unlimited."
    )
    fields = arcs_within(source, (tail, head), lower, upper, cost, gain)
    for role, (node_id, amount) in _ENDS.items():
        if node_id in ids:
            fields |= {role: node_id, amount: np.zeros(len(ids))}
            fields[amount][ids.index(node_id)] = np.inf
        else:
            source.notes.append(f"There is no node {node_id}, so no node has a {amount}.")
    used = {place.get(name) for name in ("i", "j", "k", *_NUMBERS)}
    note_skipped(table, [column for column in range(len(table.names)) if column not in used], source, "it has no role")
    return opening_question(Network.build(ids, **fields))
