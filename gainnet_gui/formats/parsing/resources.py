"""The columns of numbers that have no other role become resources."""

import re
from collections.abc import Mapping

import numpy as np

from gainnet_gui.formats.account import RESOURCE, SKIP
from gainnet_gui.formats.errors import NeedsChoice, ReadError
from gainnet_gui.formats.formulas import unguarded
from gainnet_gui.formats.parsing.columns import CHOSEN, Roles
from gainnet_gui.formats.parsing.headers import BACK, header_of
from gainnet_gui.formats.parsing.source import require_room_for_resources
from gainnet_gui.formats.parsing.table_numbers import Numbers
from gainnet_gui.formats.parsing.text_table import unnamed
from gainnet_gui.network import Array
from gainnet_gui.network.fields import COST, FINITE, FINITE_AMOUNT
from gainnet_gui.network.numbers import counted, plain_name, quoted

RESOURCE_PREFIX = "resource:"
_NOT_AMOUNTS = {"id", "label", "name", "key", "arcid", "edgeid", "linkid", "fromlabel", "tolabel", "mirror"}
_NOT_AMOUNTS |= {"fid", "suid", "osmid", "objectid", "linklabel"}
_OTHER_MEANINGS = {"from", "to", "source", "target", "type", "pminpu", ""}
_ENDLESS = 1e15


def resource_header(name: str, use: Array) -> str:
    """A resource's column name in an export, marked if it could be taken for something else or passed over."""
    header = header_of(name)
    special = (
        (header.role not in ("", COST) or header.side == BACK or (header.side and header.role == COST))
        or plain_name(name) in {*_NOT_AMOUNTS, *_OTHER_MEANINGS}
        or name.startswith((RESOURCE_PREFIX, "column "))
        or (plain_name(name) != COST and use.min(initial=0.0) < 0)
    )
    return RESOURCE_PREFIX + name if special else name


def may_be_resource(roles: Roles, column: int) -> bool:
    name = roles.names[column]
    return column in roles.resources or (name != unnamed(column) and plain_name(name) not in _NOT_AMOUNTS)


def uses(numbers: Numbers, column: int, is_cost: bool, may_be_endless: bool = False) -> Array:
    """Only a cost, or what we marked as a resource, may be negative: other such columns are coordinates or the like."""
    values, name = numbers.column(column), numbers.table.names[column]
    if may_be_endless and not is_cost and (endless := values == np.inf).any():
        values[endless] = _ENDLESS
        arcs = counted(int(endless.sum()), "arc has", "arcs have")
        numbers.source.notes.append(f"{arcs} an infinite value in the column {quoted(name)}, which was read as 1e15.")
    allowed = FINITE if is_cost or name.startswith(RESOURCE_PREFIX) else FINITE_AMOUNT
    rule = f"a {COST if is_cost else 'resource'} must be {allowed.wording}"
    numbers.table.require(column, allowed.holds(values) | np.isnan(values), rule)
    return numbers.filled(column, values, 0.0, "got 0")


def take_resources(
    numbers: Numbers, roles: Roles, fixed: Mapping[str, int] | None, twinned: set[int]
) -> dict[str, tuple[int, Array]]:
    """From the `fixed` columns, or else from all that hold numbers. A bad one is skipped, unless it is the cost."""
    table, source, cost = numbers.table, numbers.source, roles.chosen.get(COST)
    found: dict[str, tuple[int, Array]] = {}
    for name, column in _named(roles, fixed, twinned).items():
        is_cost = plain_name(name) == COST
        is_chosen = column in roles.resources or (column == cost and COST in roles.wanted)
        if not (is_chosen or fixed is not None or numbers.has_any(column)):
            if column == cost:
                table.require_computed(0, column)
                roles.spare.append(column)
            continue
        require_room_for_resources(len(found) + 1, len(table.lines))
        try:
            found[name] = column, uses(numbers, column, is_cost, is_chosen or fixed is not None)
        except ReadError as error:
            if is_cost or is_chosen or fixed is not None or isinstance(error, NeedsChoice):
                raise
            error.with_rows_named(source.row_name)
            source.notes.append(f"The column {quoted(table.names[column])} was skipped ({error}).")
            roles.take(column, SKIP, error.cause)
            continue
        if column != cost:
            _account_for(roles, column, is_chosen, fixed is not None)
    return found


def _account_for(roles: Roles, column: int, is_chosen: bool, is_fixed: bool) -> None:
    title, header = roles.names[column], roles.headers[column]
    is_doubtful = header.sounds_meaningful and roles.is_free(column) and not title.startswith(RESOURCE_PREFIX)
    is_doubtful &= header.base != "weight" and header.role not in roles.wanted and not is_fixed
    why = CHOSEN if is_chosen else "the format says so" if is_fixed else "it holds numbers, and has no other role"
    roles.take(column, RESOURCE, why, guessed=is_doubtful)
    if is_doubtful:
        way = roles.source.options.spelled_columns("ROLE", name=title)
        roles.source.notes.append(
            f"The column {quoted(title)} is only a resource, which matters under a limit; give it a role with {way}."
        )


def _named(roles: Roles, fixed: Mapping[str, int] | None, twinned: set[int]) -> dict[str, int]:
    """The chosen column of costs becomes the resource `cost`, and no other may pass for that."""
    cost = roles.chosen.get(COST)
    columns = sorted({*roles.spare, *([] if cost is None else [cost])})
    named = {} if fixed is None else {name: column for name, column in fixed.items() if column in columns}
    for column in columns:
        is_asked_for = column in roles.resources or column == cost
        if column not in named.values() and (is_asked_for or (fixed is None and may_be_resource(roles, column))):
            name = unguarded(roles.names[column]).removeprefix(RESOURCE_PREFIX)
            named[_without_side(name) if column in twinned and roles.headers[column].side else name] = column
    if COST in roles.wanted:
        named = {name: column for name, column in named.items() if column == cost or plain_name(name) != COST}
    if cost is None or any(column == cost and plain_name(name) == COST for name, column in named.items()):
        return named
    return {name: column for name, column in named.items() if column != cost} | {COST: cost}


def _without_side(name: str) -> str:
    return re.sub(r"(?i)^(ab|ft|fwd|forward)[\W_]*|[\W_]*(ab|ft|fwd|forward)\W*$", "", name) or name
