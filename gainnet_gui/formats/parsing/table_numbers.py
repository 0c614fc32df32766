"""Numbers from a table's columns, with the decimal mark that the table itself gives away."""

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from itertools import islice

import numpy as np

from gainnet_gui.formats.errors import NeedsChoice
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.text_table import TextTable, pack
from gainnet_gui.network import Array, InputError
from gainnet_gui.network.numbers import exact, parse_number, quoted

_ROWS_AT_ONCE = 50_000  # so that Cancel is heard, and one odd cell slows only its neighbours
_NO_VALUE = {"", "-", "–", "—", "na", "n/a", "#n/a", "null", "none"}
_CURRENCIES = "$€£¥"
_EITHER_MARK = rb"[+-]?[1-9]\d{0,2}[.,]\d{3} ?%?$"  # as in 1,234
_AMBIGUOUS = re.compile(rb"^" + _EITHER_MARK, re.M)
_TELLING = re.compile(rb"^(?!" + _EITHER_MARK + rb")[^a-zA-Z.,\n]*+[.,].*", re.M)


class Numbers:
    def __init__(self, table: TextTable, source: Source, candidates: list[int], money: Iterable[int] = ()) -> None:
        """`candidates` are the columns that may hold numbers; ids such as 1.10 say nothing about the decimal mark.

        The columns of `money` lose their currency sign.
        """
        self.table = table
        self.source = source
        self.candidates = candidates
        self.done = 0.0
        self._told_mark = cache(self._find_told_mark)
        for column in money:
            self._drop_currency(column)

    def column(self, column: int) -> Array:
        """The column's numbers, with NaN where a cell has no value."""
        decimal = self.source.options.decimal or self._told_mark(column) or self._untold_mark(column)
        cells = self.table.columns[column]
        values = np.empty(len(cells))
        for start in range(0, len(cells), _ROWS_AT_ONCE):
            self.source.progress(self.done)
            part = cells[start : start + _ROWS_AT_ONCE]
            plain = _plain_numbers(part, decimal)
            values[start : start + len(part)] = self._spelled(part, decimal, start, column) if plain is None else plain
        return values

    def _drop_currency(self, column: int) -> None:
        cells = self.table.columns[column]
        raw = b"".join(cells.tolist()) if cells.dtype == object else cells.tobytes()
        if len(signs := [sign for sign in _CURRENCIES if sign.encode() in raw]) == 1:  # several are left to be refused
            self.table.columns[column] = pack(cell.decode().replace(signs[0], "") for cell in cells.tolist())

    def _spelled(self, cells: Array, decimal: str, start: int, column: int) -> list[float]:
        known: dict[bytes, float] = {}
        for row, cell in enumerate(texts := cells.tolist(), start):
            if cell not in known:
                text = cell.decode()
                try:
                    known[cell] = math.nan if text.lower() in _NO_VALUE else parse_number(text, decimal)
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
        cells = self.table.columns[column]
        return any(is_number(cell.decode().strip(_CURRENCIES)) for cell in cells[cells != b""][:1000].tolist())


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
