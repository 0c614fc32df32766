"""A table of text cells, held as NumPy columns of UTF-8 bytes so that a million rows need no million objects."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import Literal

import numpy as np

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.network import Array
from gainnet_gui.network.numbers import quoted

Point = Literal["sure", "likely", "unknown"]
MAX_COLUMNS = 20_000
WIDEST_PACKED = 64  # a column with a longer cell holds objects, or that one cell would set the size of all
NO_VALUE = {"", "-", "–", "—", "na", "n/a", "#n/a", "#na", "<na>", "nan", "-nan", "+nan", "null", "none", "\\n"}
UNCOMPUTED = "#formula in "  # with its address, this stands for a spreadsheet's formula that has no stored value


def flag_word(text: str) -> str:
    """A flag's cell without letter case and gaps: "One-way" gives "oneway", "1.0" gives "1", and "NA" nothing."""
    word = text.strip().casefold().replace("−", "-")
    return "" if word in NO_VALUE else re.sub(r"(?<=\w)[ _-]+(?=\w)|(?<=\d)[.,]0+$", "", word[:100])


def uncomputed_cause(cell: str) -> str:
    return (
        f"the formula in cell {cell.removeprefix(UNCOMPUTED)} has no stored value; "
        "open the workbook in a spreadsheet program and save it"
    )


@dataclass(frozen=True)
class TextTable:
    names: list[str]  # all different
    columns: list[Array]  # cells without the spaces around them
    lines: Array  # where each row is in the file
    point: Point = "sure"  # whether 1.234 has a decimal point, where nothing else tells
    units: dict[int, str] = field(default_factory=dict)  # from a row of units below the header

    def header(self, column: int) -> str:
        return f"{self.names[column]} ({self.units[column]})" if column in self.units else self.names[column]

    def rows(self, rows: Array | slice) -> "TextTable":
        return replace(self, columns=[column[rows] for column in self.columns], lines=self.lines[rows])

    def sample(self, column: int, count: int = 1000) -> list[str]:
        """The first cells that have a value."""
        cells = self.columns[column]
        top = cells[:count]
        top = top if (top != b"").all() else cells[cells != b""][:count]
        return [text for cell in dict.fromkeys(top.tolist()) if (text := cell.decode()).lower() not in NO_VALUE]

    def words(self, column: int) -> tuple[list[str], Array]:
        """For a column of flags: the different words, and for each cell its place among them."""
        texts, codes = distinct(self.columns[column])
        return list(map(flag_word, texts)), codes

    def text(self, row: int, column: int) -> str:
        return bytes(self.columns[column][row]).decode()

    def fault(self, row: int, column: int, cause: str) -> ReadError:
        cause = uncomputed_cause(cell) if (cell := self.text(row, column)).startswith(UNCOMPUTED) else cause
        return ReadError(cause, self.lines[row], quoted(self.names[column]))

    def require_computed(self, row: int, column: int) -> None:
        if row < len(self.lines) and self.text(row, column).startswith(UNCOMPUTED):
            raise self.fault(row, column, "")

    def require(self, column: int, valid: Array, rule: str) -> None:
        if not valid.all():
            row = int(valid.argmin())
            raise self.fault(row, column, f"{rule}, not {quoted(self.text(row, column))}")

    def is_blank(self, column: int) -> bool:
        cells = self.columns[column]
        return bool((cells[:1] == b"").all() and (cells == b"").all())


def point_beside(delimiter: str) -> Point:
    """Spreadsheets use semicolons just where the comma is the decimal mark, and there 1.234 may be a thousand."""
    return "sure" if delimiter == "," else "unknown" if delimiter == ";" else "likely"


def unnamed(column: int) -> str:
    return f"column {column + 1}"


def column_names(header: Sequence[str]) -> list[str]:
    """Names that tell the columns apart, even where the header has gaps or repeats."""
    names: dict[str, None] = {}
    for column, cell in enumerate(header):
        name = " ".join(cell.split()) or unnamed(column)
        while name in names:
            name += f" ({unnamed(column)})"
        names[name] = None
    return list(names)


def pack(cells: Iterable[str]) -> Array:
    encoded = list(map(str.encode, map(str.strip, cells)))
    width = max(map(len, encoded), default=0)
    return np.array(encoded, object if width > WIDEST_PACKED else f"S{max(width, 1)}")


def pack_rows(rows: Sequence[Sequence[str]], width: int) -> list[Array]:
    """Columns from rows of at most `width` cells; short rows end in blanks."""
    columns = [pack(cells) for cells in zip_longest(*rows, fillvalue="")]
    return columns + [np.zeros(len(rows), "S1")] * (width - len(columns))


def distinct(cells: Array) -> tuple[list[str], Array]:
    """The different texts in order of first appearance, and for each cell its place among them."""
    if cells.dtype != object and len(cells):
        firsts, codes = _grouped(_hashes(cells))
        if cells.itemsize <= 8 or (cells[firsts][codes] == cells).all():
            return [cell.decode() for cell in cells[firsts].tolist()], codes
    places: dict[bytes, int] = {}
    codes = np.array([places.setdefault(cell, len(places)) for cell in cells.tolist()], np.int32)
    return [cell.decode() for cell in places], codes


def _hashes(cells: Array) -> Array:
    """Numbers sort many times faster than texts. Cells of up to 8 bytes cannot collide."""
    words = cells.astype(f"S{-(-cells.itemsize // 8) * 8}").view(np.uint64).reshape(len(cells), -1)
    hashes = words[:, 0]
    for word in words.T[1:]:
        hashes = (hashes ^ (hashes >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15) + word
    return hashes


def _grouped(keys: Array) -> tuple[Array, Array]:
    order = keys.argsort()
    ordered = keys[order]
    starts = np.flatnonzero(np.concatenate([[True], ordered[1:] != ordered[:-1]]))
    firsts = np.minimum.reduceat(order, starts)
    appearance = firsts.argsort()
    rank = np.empty(len(firsts), np.int32)
    rank[appearance] = np.arange(len(firsts))
    codes = np.empty(len(keys), np.int32)
    codes[order] = np.repeat(rank, np.diff(starts, append=len(keys)))
    return firsts[appearance], codes
