"""A table of text cells, held as NumPy columns of UTF-8 bytes so that a million rows need no million objects."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal

import numpy as np

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.network import Array
from gainnet_gui.network.numbers import quoted

Point = Literal["sure", "likely", "unknown"]
MAX_COLUMNS = 20_000
WIDEST_PACKED = 64  # a column with a longer cell holds objects, or that one cell would set the size of all


@dataclass(frozen=True)
class TextTable:
    names: list[str]  # all different
    columns: list[Array]  # cells without the spaces around them
    lines: Array  # where each row is in the file
    point: Point = "sure"  # whether 1.234 has a decimal point, where nothing else tells

    def text(self, row: int, column: int) -> str:
        return bytes(self.columns[column][row]).decode()

    def fault(self, row: int, column: int, cause: str) -> ReadError:
        return ReadError(cause, self.lines[row], quoted(self.names[column]))

    def require(self, column: int, valid: Array, rule: str) -> None:
        if not valid.all():
            row = int(valid.argmin())
            raise self.fault(row, column, f"{rule}, not {quoted(self.text(row, column))}")

    def is_blank(self, column: int) -> bool:
        return bool((self.columns[column] == b"").all())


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
    encoded = [cell.strip().encode() for cell in cells]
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
