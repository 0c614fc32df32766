"""Capacities from a column: with units, as a flow over a capacity, or for each lane."""

import re

import numpy as np

from gainnet_gui.formats.account import OVER
from gainnet_gui.formats.parsing.columns import Roles
from gainnet_gui.formats.parsing.table_numbers import Numbers, is_amount, is_number
from gainnet_gui.formats.parsing.text_table import TextTable, distinct, pack
from gainnet_gui.formats.parsing.units import unit_named
from gainnet_gui.network import Array
from gainnet_gui.network.numbers import listed, parse_number, plain_name, quoted


def find_lanes(table: TextTable, roles: Roles) -> None:
    header, columns = roles.header("capacity"), roles.suggesting("lanes")
    if header is None or not roles.is_open("lanes"):
        return
    ends = [plain_name(roles.names[roles.chosen[end]]) for end in ("from", "to")]
    is_gmns = ends == ["fromnodeid", "tonodeid"] and header.base == "capacity"
    if columns and (header.per_lane or is_gmns) and not table.is_blank(columns[0]):
        why = "the capacity is per lane" if header.per_lane else "in GMNS the capacity is per lane"
        roles.give("lanes", columns[0], why, guessed=True)
        roles.source.notes.append(f"Each capacity was multiplied by {quoted(roles.names[columns[0]])}, since {why}.")
    elif header.per_lane:
        roles.source.guess("The capacity is per lane, but no column counts the lanes, so each arc has one.")


def with_unit_columns(table: TextTable, roles: Roles) -> None:
    """Move the units of a column such as "capacity_unit" into the cells that they belong to."""
    for column in filter(roles.is_free, list(roles.spare)):
        if not (named := re.fullmatch(r"(.*?)(units?|uom)", plain_name(table.names[column]))):
            continue
        owners = [one for one in roles.chosen.values() if named[1] and roles.headers[one].base == named[1]]
        owner = owners[0] if owners else None if named[1] else roles.chosen.get("capacity")
        sample = table.sample(column)
        if owner is None or not sample or any(map(is_number, sample)) or not (owners or any(map(unit_named, sample))):
            continue
        pairs = zip(table.columns[owner].tolist(), table.columns[column].tolist(), strict=True)
        table.columns[owner] = pack((b"%b %b" % pair if pair[0][-1:].isdigit() else pair[0]).decode() for pair in pairs)
        roles.take(column, "unit", f"it gives the unit of {quoted(table.names[owner])}", guessed=True)


def read_capacities(numbers: Numbers, roles: Roles) -> Array:
    table, source, column = numbers.table, numbers.source, roles.chosen.get("capacity")
    values = np.full(len(table.lines), np.nan)
    others = [table.names[one] for one in roles.spare if column is None and numbers.has_any(one)]
    which = f"one of {listed(others)}" if others else "a column"
    hint = f", or pick {which} with {source.options.spelled_columns('capacity')}" if column is None else ""
    if column is not None:
        is_over = _drop_flows(numbers, roles, column)
        values = numbers.flow(column)
        table.require(column, ~(values < 0), "a capacity must be 0 or more")
        if is_over:
            source.record_unit(table.names[column], OVER)
    if (lanes := roles.chosen.get("lanes")) is not None:
        count = numbers.column(lanes)
        table.require(lanes, ~(count < 0) & ~np.isinf(count), "the number of lanes must be 0 or more")
        count = numbers.filled(lanes, count, 1.0, "got one lane")
        with np.errstate(all="ignore"):
            values = np.where(count == 0, 0.0, values * count)
    if (missing := np.isnan(values)).any():
        values[missing] = source.missing_capacity(int(missing.sum()), table.lines[missing.argmax()], hint)
    return values


def _drop_flows(numbers: Numbers, roles: Roles, column: int) -> bool:
    """Textbooks label an arc 2/5, for a flow of 2 within a capacity of 5."""
    table, source = numbers.table, numbers.source
    told = source.unit_for(roles.names[column], "capacity") == OVER
    if not numbers.contains(column, b"/"):
        return False
    texts, codes = distinct(table.columns[column])
    parts = {text: text.split("/", 1) for text in texts if "/" in text and not is_amount(text)}
    parts = {text: halves for text, halves in parts.items() if is_number(halves[0]) and is_amount(halves[1])}
    is_usual = roles.headers[column].base in ("label", "flowcapacity", "flowcap")
    for text, (flow, capacity) in () if told else parts.items():
        if not is_usual or (is_number(capacity) and parse_number(flow) > parse_number(capacity)):
            advice = f"if it is, say so with {source.options.spelled_unit(table.names[column], OVER)}; or "
            cause = f"it is unclear whether {quoted(text)} is a flow over a capacity"
            question = roles.question(cause, column, table.lines[(codes == texts.index(text)).argmax()], advice)
            question.choice = "units"
            raise question
    if parts:
        table.columns[column] = pack(parts.get(text, [text])[-1] for text in texts)[codes]
        if not told:
            source.guess(f"Cells such as {quoted(next(iter(parts)))} were read as a flow over a capacity.")
    return bool(parts)
