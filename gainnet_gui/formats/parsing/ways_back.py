"""Tables that give a link's way back in columns of its own, such as `reverse_capacity` or `BA_time`."""

import dataclasses
from typing import NamedTuple

import numpy as np

from gainnet_gui.formats.account import FIELDS
from gainnet_gui.formats.parsing.columns import Roles
from gainnet_gui.formats.parsing.directions import BACKWARD, BOTH, FORWARD, UNSAID, mirrored
from gainnet_gui.formats.parsing.headers import BACK
from gainnet_gui.formats.parsing.resources import may_be_resource
from gainnet_gui.formats.parsing.table_numbers import Numbers, is_amount
from gainnet_gui.formats.parsing.text_table import TextTable
from gainnet_gui.network import Array
from gainnet_gui.network.fields import COST
from gainnet_gui.network.numbers import counted, listed, quoted


class Split(NamedTuple):
    """The rows that give an arc in each direction."""

    there: Array
    back: Array


def find_twins(table: TextTable, roles: Roles, has_flag: bool) -> dict[int, int]:
    """For a column, the one that holds its number for the way back."""
    chosen, headers = roles.chosen, roles.headers
    backs = [one for one in roles.spare if headers[one].side == BACK and roles.is_free(one) and not table.is_blank(one)]
    forwards = {header.base: column for column, header in reversed(list(enumerate(headers))) if header.side != BACK}
    forwards |= {headers[column].base: column for column in chosen.values() if headers[column].side != BACK}
    twins = {forwards[headers[column].base]: column for column in reversed(backs) if headers[column].base in forwards}
    capacity = chosen.get("capacity", -1)
    if "back_capacity" in roles.wanted:
        twins.pop(capacity, None)
    elif capacity not in twins and (others := [one for one in backs if headers[one].outranks_weight]):
        twins = {one: twin for one, twin in twins.items() if twin != others[0]} | {capacity: others[0]}
    if "back_capacity" in chosen:
        twins[capacity] = chosen["back_capacity"]
    twins = {one: twin for one, twin in twins.items() if one >= 0 and _is_amount(table, roles, one)}
    if not (has_flag or capacity in twins or chosen.get(COST) in twins):
        return {}
    for column, twin in twins.items():
        if twin in roles.spare:
            role = "back_capacity" if column == capacity else "way back"
            roles.take(twin, role, f"it is {quoted(table.names[column])} for the way back", guessed=True)
    return twins


def _is_amount(table: TextTable, roles: Roles, column: int) -> bool:
    if column in roles.spare:
        return may_be_resource(roles, column) and any(map(is_amount, table.sample(column, 100)))
    return any(column == roles.chosen.get(role) for role in (*FIELDS[2:], "lanes"))


def split(table: TextTable, roles: Roles, twins: dict[int, int], ways: Array, ends: tuple[Array, Array]) -> Split:
    """As in pgRouting, a negative capacity or cost says that a direction does not exist."""
    there, back = ways != BACKWARD, ways != FORWARD
    capacity, cost = (roles.chosen.get(role, -1) for role in ("capacity", COST))
    deciding = [column for column in (capacity, cost) if column in twins]
    trial = dataclasses.replace(roles.source, notes=[], account={})  # the numbers are read again, with their notes
    numbers = Numbers(
        table, trial, [*deciding, *map(twins.__getitem__, deciding)], money={cost, twins.get(cost, -1)} - {-1}
    )
    if not deciding:
        back &= ways != UNSAID
    values = [np.zeros(len(ways))] * 2
    for column in reversed(deciding):
        values = [numbers.column(one) for one in (column, twins[column])]
        is_given = values[1] > 0 if column == capacity else values[1] >= 0
        if column == cost and roles.headers[column].side:  # AB and BA costs may be negative
            is_given = ~np.isnan(values[1])
        else:
            there &= ~(values[0] < 0) & ~(np.isnan(values[0]) & is_given & (ways == UNSAID))
        may_be_blank = (ways == BOTH) | (ways == BACKWARD) | (column != deciding[0])
        back &= is_given | (np.isnan(values[1]) & may_be_blank)
    twice = mirrored(there & back, *ends, *map(np.nan_to_num, values))
    back &= ~twice
    names = listed([table.names[twin] for twin in twins.values()])
    added = f"{counted(int((there & back).sum()), 'link')} got a second arc for it, after the others"
    note = f"The way back was read from {names}: {added}."
    for rows, outcome in (
        (back & ~there, "only backwards"),
        (~back & ~there, "neither way, and gave no arc"),
        (twice, "one way, since the other has its own row"),
    ):
        note += f" {counted(int(rows.sum()), 'row runs', 'rows run')} {outcome}." * bool(rows.any())
    roles.source.guess(note)
    return Split(np.flatnonzero(there), np.flatnonzero(back))


def turned(table: TextTable, twins: dict[int, int], rows: Array) -> TextTable:
    """These rows, with the numbers of the way back in place of their own wherever they are given."""
    table = table.rows(rows)
    names, columns = list(table.names), list(table.columns)
    for column, twin in twins.items():
        names[column] = table.names[twin]
        columns[column] = np.where(table.columns[twin] == b"", table.columns[column], table.columns[twin])
    units = table.units | {column: table.units[twin] for column, twin in twins.items() if twin in table.units}
    return dataclasses.replace(table, names=names, columns=columns, units=units)
