"""Numbers from a table's columns, with the decimal mark that the table itself gives away."""

import dataclasses
import math
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from itertools import islice

import numpy as np

from gainnet_gui.formats.account import Owner
from gainnet_gui.formats.errors import NeedsChoice
from gainnet_gui.formats.parsing.headers import header_of, ratio_unit, words_of
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.text_table import NO_VALUE, TextTable, distinct, pack
from gainnet_gui.formats.parsing.units import BARE, Unit, any_unit, unit_named
from gainnet_gui.network import Array, InputError
from gainnet_gui.network.numbers import counted, exact, parse_number, quoted

_ROWS_AT_ONCE = 50_000  # so that Cancel is heard, and one odd cell slows only its neighbours
_CURRENCIES = "$€£¥"
_EITHER_MARK = rb"[+-]?[1-9]\d{0,2}[.,]\d{3} ?%?$"  # as in 1,234
_AMBIGUOUS = re.compile(rb"^" + _EITHER_MARK, re.M)
_TELLING = re.compile(rb"^(?!" + _EITHER_MARK + rb")[^a-zA-Z.,\n]*+[.,].*", re.M)
_PLAIN = b"\0+-0123456789eE.,"
_WITH_UNIT = re.compile(r"([-+−]?[\d.,][\d.,'’\s]*(?:[eE][-+]?\d+)?)\s*(%|‰|％|[^\W\d_][\w/³^. ]{0,20})")


class Numbers:
    def __init__(
        self, table: TextTable, source: Source, candidates: list[int], money: Iterable[int] = (), owner: Owner = "arc"
    ) -> None:
        """`candidates` are the columns that may hold numbers; ids such as 1.10 say nothing about the decimal mark.

        The columns of `money` lose their currency sign.
        """
        self.table = dataclasses.replace(table, columns=list(table.columns))  # cells lose their units here
        self.source, self.candidates, self._owner = source, candidates, owner
        self._told_mark = cache(self._find_told_mark)
        self._cell_units: dict[int, dict[str, Array]] = {}
        self._units: dict[int, Unit | None] = {}
        for column in money:
            self._drop_currency(column)

    def column(self, column: int) -> Array:
        """The column's numbers in one unit, with NaN where a cell has no value."""
        table, written = self.table, self.table.columns[column]
        units = {any_unit(text): rows for text, rows in self.take_units(column).items()}
        values, common = self.bare(column), header_of(table.header(column)).unit
        for unit in [unit for unit in units if unit.measures == BARE]:
            rows = units.pop(unit)
            values[rows] = _scaled(values[rows], unit.size)
        if units:
            name, first = table.names[column], next(iter(units))
            if common is None or common.measures != first.measures:
                common = min(units, key=lambda unit: (unit.measures != first.measures, unit.size))
                has_unit = np.logical_or.reduce(list(units.values())) | ~np.isfinite(values) | (values == 0)
                self._require(column, written, has_unit, f"other cells are in {first.name}, so this needs a unit too")
            for unit, rows in units.items():
                if unit.measures != common.measures:
                    self._require(column, written, ~rows, f"this must be in a unit that converts to {common.name}")
                values[rows] = _scaled(values[rows], unit.size / common.size)
            if any(unit.size != common.size for unit in units):
                self.source.guess(f"The numbers of the column {quoted(name)} were brought to one unit, {common.name}.")
        self._units[column] = common
        if common:
            self.source.record_unit(table.names[column], common.name, owner=self._owner)
        return values

    def flow(self, column: int) -> Array:
        """Amounts of what flows. The first such column that has a unit sets it for the others."""
        values, source = self.column(column), self.source
        if (factor := self.to_flow_unit(column)) != 1 and source.flow_unit:
            name = quoted(self.table.names[column])
            source.guess(f"The column {name} was converted to {source.flow_unit.name}, the unit of the other amounts.")
            return _scaled(values, factor)
        source.flow_unit = source.flow_unit or self._units[column]
        return values

    def to_flow_unit(self, column: int) -> float:
        """The factor that brings a column's amounts to the unit of the capacities."""
        in_cells = [any_unit(text) for text in self._cell_units.get(column, ())]
        own = self._units.get(column) or next(iter(in_cells), header_of(self.table.header(column)).unit)
        usual, name = self.source.flow_unit, quoted(self.table.names[column])
        if own and usual and own.measures != usual.measures:
            self.source.guess(f"The column {name} is in {own.name} and others in {usual.name}; none was converted.")
        return own.size / usual.size if own and usual and own.measures == usual.measures else 1.0

    def filled(self, column: int, values: Array, default: float, outcome: str) -> Array:
        """The values with the default for each that is missing, and a note of that."""
        if (blank := np.isnan(values)).any():
            first = self.source.row_name(self.table.lines[blank.argmax()])
            self.source.notes.append(
                f"{counted(int(blank.sum()), 'arc has', 'arcs have')} no value in the column "
                f"{quoted(self.table.names[column])} (first on {first}) and {outcome}."
            )
            values[blank] = default
        return values

    def contains(self, column: int, text: bytes) -> bool:
        return text in self._raw(column)

    def take_units(self, column: int) -> dict[str, Array]:
        """Remove the units from a column's cells, and return for each the rows that had it."""
        if column not in self._cell_units:
            self._cell_units[column] = {}
            if self._raw(column).translate(None, _PLAIN + b"% ").lower().replace(b"inf", b"").replace(b"nan", b""):
                texts, codes = distinct(self.table.columns[column])
                numbers, units = zip(*map(_number_and_unit, texts), strict=True)
                if 0 < len(different := [unit for unit in dict.fromkeys(units) if unit]) <= 50:
                    self._cell_units[column] = {unit: (np.array(units) == unit)[codes] for unit in different}
                    self.table.columns[column] = pack(numbers)[codes]
        return self._cell_units[column]

    def _raw(self, column: int) -> bytes:
        cells = self.table.columns[column]
        return b"".join(cells.tolist()) if cells.dtype == object else cells.tobytes()

    def _require(self, column: int, written: Array, valid: Array, rule: str) -> None:
        if not valid.all():
            raise self.table.fault(row := int(valid.argmin()), column, f"{quoted(written[row].decode())}: {rule}")

    def bare(self, column: int) -> Array:
        """The numbers as they are written, for cells that have no units or have lost them."""
        decimal = self.source.options.decimal or self._told_mark(column) or self._untold_mark(column)
        cells = self.table.columns[column]
        values = np.empty(len(cells))
        for start in range(0, len(cells), _ROWS_AT_ONCE):
            self.source.progress(0.5)
            part = cells[start : start + _ROWS_AT_ONCE]
            plain = _plain_numbers(part, decimal)
            values[start : start + len(part)] = self._spelled(part, decimal, start, column) if plain is None else plain
        return values

    def _drop_currency(self, column: int) -> None:
        cells, raw = self.table.columns[column], self._raw(column)
        if len(signs := [sign for sign in _CURRENCIES if sign.encode() in raw]) == 1:  # several are left to be refused
            self.table.columns[column] = pack(cell.decode().replace(signs[0], "") for cell in cells.tolist())

    def _spelled(self, cells: Array, decimal: str, start: int, column: int) -> list[float]:
        known: dict[bytes, float] = {}
        for row, cell in enumerate(texts := cells.tolist(), start):
            if cell not in known:
                text = cell.decode()
                try:
                    known[cell] = math.nan if text.lower() in NO_VALUE else parse_number(text, decimal)
                except InputError as error:
                    clash = f' where the decimal mark is "{decimal}"' if is_number(text) else ""
                    raise self.table.fault(row, column, f"{error}{clash}") from None
        return [known[cell] for cell in texts]

    def _matches(self, column: int, pattern: re.Pattern[bytes]) -> Iterator[str]:
        cells = self.table.columns[column]
        for start in range(0, len(cells), _ROWS_AT_ONCE):
            part = cells[start : start + _ROWS_AT_ONCE]
            if part.dtype == object or b"." in (raw := part.tobytes()) or b"," in raw:
                yield from (match[0].decode() for match in pattern.finditer(b"\n".join(part.tolist())))

    def _find_told_mark(self, column: int) -> str | None:
        for text in islice(self._matches(column, _TELLING), 1000):
            fitting = [mark for mark in ".," if is_number(text, mark)]
            if len(fitting) == 1:
                return fitting[0]
        return None

    def _untold_mark(self, column: int) -> str:
        """The mark for a column with no number that can be read in only one way."""
        doubtful = list(self._matches(column, _AMBIGUOUS))
        if not doubtful:
            return "."
        example = next((text for text in doubtful if "," in text), doubtful[0])
        told = {self._told_mark(other) for other in self.candidates} - {None}
        mark = told.pop() if len(told) == 1 else None
        usual = "," not in example and mark != "," and self.table.point != "unknown"
        if usual and (mark or self.table.point == "sure"):
            return "."
        row = int((self.table.columns[column] == example.encode()).argmax())
        line, name, spelled = self.table.lines[row], quoted(self.table.names[column]), self.source.options.spelled
        if mark is None and not usual:
            readings = " or ".join(exact(parse_number(example, m)) for m in ".,")
            advice = f"say which with {spelled('decimal', '.')} or {spelled('decimal', ',')}"
            raise NeedsChoice(
                f"{quoted(example)} could be {readings}", "decimal", advice=advice, line=line, column=name
            )
        if mark is None or mark not in example:
            mark = mark or "."
            self.source.notes.append(
                f"{quoted(example)} ({self.source.row_name(line)}, column {name}) was read as "
                f'{exact(parse_number(example, mark))}, with "{mark}" as the decimal mark; '
                f"{spelled('decimal')} overrides that."
            )
        return mark

    def has_any(self, column: int) -> bool:
        """Whether there is a number among the column's first values."""
        sample = self.table.sample(column)
        in_units = (unit_named(unit) if unit else None for _, unit in map(_number_and_unit, sample))
        return any(is_number(cell.strip(_CURRENCIES)) for cell in sample) or (
            bool(sample) and all(unit and unit.measures != BARE for unit in in_units)
        )


def _number_and_unit(text: str) -> tuple[str, str]:
    """An unknown word counts as a unit only after a space."""
    match = _WITH_UNIT.fullmatch(text) if len(text) < 60 and not is_number(text) else None
    if match and is_number(match[1]) and (match[1][-1].isspace() or _is_known(match[2])):
        return match[1], match[2]
    return text, ""


def _is_known(unit: str) -> bool:
    return bool(unit_named(unit) or ratio_unit(words_of(unit)))


def _scaled(values: Array, factor: float) -> Array:
    """Dividing by 1000 is exact where multiplying by 0.001 is not."""
    with np.errstate(over="ignore"):
        return values * factor if factor >= 1 else values / float(f"{1 / factor:.15g}")


def is_amount(text: str) -> bool:
    """A number, perhaps with a unit that we know."""
    return is_number(text) or bool((unit := _number_and_unit(text)[1]) and unit_named(unit))


def is_number(text: str, decimal: str | None = None) -> bool:
    try:
        parse_number(text, decimal)
    except InputError:
        return False
    return True


def _plain_numbers(cells: Array, decimal: str) -> Array | None:
    """NumPy's conversion, for cells so plain that it must agree with `parse_number`."""
    if cells.dtype == object or (raw := cells.tobytes()).translate(None, b"\0+-0123456789eE" + decimal.encode()):
        return None
    if decimal == ",":
        cells = np.frombuffer(raw.replace(b",", b"."), cells.dtype)
    filled = cells != b""
    values = np.full(len(cells), np.nan)
    with suppress(ValueError), np.errstate(all="ignore"):
        values[filled] = cells[filled].astype(np.float64) + 0.0
        if not np.isinf(values).any():
            return values
    return None
