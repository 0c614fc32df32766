"""Gains from a column of gains or losses, in whatever unit it has."""

from collections.abc import Callable

import numpy as np

from gainnet_gui.formats.account import AMOUNT, DECIBEL, FRACTION, PERCENT, PERMILLE, SKIP, UNITS
from gainnet_gui.formats.errors import NeedsChoice
from gainnet_gui.formats.parsing.columns import Roles
from gainnet_gui.formats.parsing.headers import EFFICIENCIES, header_of, ratio_unit, words_of
from gainnet_gui.formats.parsing.table_numbers import Numbers
from gainnet_gui.formats.parsing.text_table import distinct
from gainnet_gui.network import Array
from gainnet_gui.network.numbers import gain_from_loss, quoted

_PARTS = {PERCENT: 100, PERMILLE: 1000}
_CODES = {unit: code for code, unit in enumerate(("", *UNITS["loss"]))}
_AGREEMENT = 1e-3  # two columns that say the same may each be rounded


def read_gains(numbers: Numbers, roles: Roles, capacity: Array) -> Array | None:
    role = next((role for role in ("gain", "loss") if role in roles.chosen), None)
    if role is None:
        return None
    column = roles.chosen[role]
    gains = _gains(numbers, roles, role, column, capacity)
    for other in () if role in roles.wanted else roles.suggesting(*{"gain", "loss"} - roles.wanted.keys()):
        _require_agreement(numbers, roles, column, gains, other, capacity)
    return numbers.filled(column, gains, 1.0, "got a gain of 1")


def _require_agreement(numbers: Numbers, roles: Roles, taken: int, gains: Array, other: int, capacity: Array) -> None:
    """A second column of gains or losses may only repeat the first."""
    if not numbers.has_any(other):
        return
    name, role = roles.names[taken], roles.headers[other].role
    is_amount = role == "loss" and ratio_unit(roles.headers[other].words) is None
    theirs = _gains(numbers, roles, role, other, capacity, AMOUNT if is_amount else "")
    if (differs := ~(np.abs(theirs - np.nan_to_num(gains, nan=1.0)) <= _AGREEMENT) & ~np.isnan(theirs)).any():
        cause = f"this and the column {quoted(name)} give different gains"
        advice = f"choose one, as with {roles.source.options.spelled_columns(role, name=roles.names[other])}, "
        raise roles.question(cause, other, numbers.table.lines[differs.argmax()], advice)
    roles.take(other, SKIP, f"it agrees with {quoted(name)}")


def _gains(numbers: Numbers, roles: Roles, role: str, column: int, capacity: Array, assumed: str = "") -> Array:
    """With NaN where a cell is empty."""
    table, source = numbers.table, numbers.source
    name, header = table.names[column], header_of(table.header(column))
    told = source.unit_for(roles.names[column], role) or assumed
    stated = ratio_unit(header.words, role in roles.wanted)
    if stated == "" and header.unit:
        stated = None
    if stated == "" and name != roles.names[column]:  # the way back has the unit of the way there
        stated = ratio_unit(roles.headers[column].words, role in roles.wanted)
    unit = told or stated
    cell_units = numbers.take_units(column)
    values = numbers.bare(column)
    given = ~np.isnan(values)

    def ask(rows: Array, cause: str) -> NeedsChoice:
        row = int(rows.argmax())
        units = ", ".join(UNITS[role]) + " (what a full arc loses)" * (role == "loss")
        advice = f"give its unit with {source.options.spelled_unit(name)}, where UNIT is one of {units}; or "
        question = roles.question(cause.format(quoted(table.text(row, column))), column, table.lines[row], advice)
        question.choice = "units"
        return question

    units = np.full(len(values), _CODES[unit or ""], np.int8)
    for text, rows in cell_units.items():
        if not (own := ratio_unit(words_of(text)) or told):
            raise ask(rows, f"{{}} is in {text[:20].translate(dict.fromkeys(b'{}'))}, which is no share of the flow")
        units[rows] = _CODES[own]
    is_percent, is_signed = _written_as_percent(table.columns[column])
    units[is_percent] = _CODES[FRACTION]  # the sign has been applied
    if (unknown := given & (units == _CODES[""]) & (values != 0)).any():
        if unit is None:
            raise ask(unknown, f"it is unclear what share of the flow a {role} of {{}} in this column is")
        most = 10 if role in roles.wanted else 1
        if not EFFICIENCIES.isdisjoint(header.words) and role == "gain" and (high := unknown & (values > most)).any():
            raise ask(high, "an efficiency of {} has no unit, and would multiply the flow")
        if role == "loss" and (high := unknown & (values >= 1)).any():
            raise ask(high, "a loss must be below 100% (write 5% or 0.05), and {} has no unit")
        if is_percent.any():
            bare = quoted(table.text(int(unknown.argmax()), column))
            source.guess(
                f"In the column {quoted(name)}, cells without a % sign, such as {bare}, were read as fractions."
            )
    in_decibels = units == _CODES[DECIBEL]
    if role == "loss" and not told and (values[in_decibels] < 0).any() and not (values[in_decibels] > 0).any():
        raise ask(in_decibels & (values < 0), "a loss of {} dB would be a gain")
    for part_unit, parts in _PARTS.items():
        rows = units == _CODES[part_unit]
        values[rows] = _mapped(lambda value, parts=parts: float(f"{value / parts:.15g}"), values[rows])  # type: ignore[misc]
    with np.errstate(all="ignore"):
        rows = units == _CODES[AMOUNT]
        values[rows] = np.where(values[rows] == 0, 0.0, values[rows] * numbers.to_flow_unit(column) / capacity[rows])
        values[in_decibels] = 10 ** (values[in_decibels] / (-10 if role == "loss" else 10))
    losses = ~in_decibels & (is_signed | (role == "loss"))
    values[losses] = _mapped(
        gain_from_loss, values[losses] * (1 if role == "loss" else -1)
    )  # a gain of -10% is a change
    rule = "a loss must be below 100% (write 5% or 0.05)" if role == "loss" else "a gain must be above 0 and finite"
    table.require(column, ~given | ((values > 0) & (values < np.inf)), rule)
    shown = (
        told
        or (PERCENT if is_percent.any() else list(_CODES)[units[given.argmax()]] if given.any() else "")
        or FRACTION
    )
    source.record_unit(name, shown, guessed=not told and shown != FRACTION and not is_percent.any())
    if not told and shown in (DECIBEL, PERMILLE):
        source.notes.append(f"The column {quoted(name)} was read in {shown}.")
    return values


def _written_as_percent(cells: Array) -> tuple[Array, Array]:
    """Per cell, whether it ends in %, and whether it also starts with a sign."""
    if cells.dtype != object and b"%" not in cells.tobytes():
        return np.zeros(len(cells), bool), np.zeros(len(cells), bool)
    texts, codes = distinct(cells)
    percent = np.array([text.endswith("%") for text in texts], bool)[codes]
    return percent, percent & np.array([text.startswith(("+", "-", "−")) for text in texts], bool)[codes]


def _mapped(function: Callable[[float], float], values: Array) -> Array:
    different, codes = np.unique(values, return_inverse=True)
    return np.array([function(value) for value in different.tolist()], np.float64)[codes]
