"""A matrix's cells with the names of their rows and columns, and the totals at its edges."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from gainnet_gui.formats.account import SKIP
from gainnet_gui.formats.errors import NeedsChoice
from gainnet_gui.formats.parsing.remarks import TOTAL
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.text_table import NO_VALUE, TextTable
from gainnet_gui.network import Array, InputError
from gainnet_gui.network.numbers import parse_number, quoted

NO_ARC = {*NO_VALUE, "x", "."}
EMPTY = [spelling.encode() for word in NO_ARC for spelling in (word, word.upper())] + [b"NaN", b"None"]


@dataclass
class Grid:
    corner: str
    tails: list[str]
    heads: list[str]
    cells: Array
    lines: Array
    columns: list[int]  # of the table, for each of the heads

    def drop_row(self, row: int) -> Array:
        cells = self.cells[row]
        del self.tails[row]
        self.cells, self.lines = np.delete(self.cells, row, 0), np.delete(self.lines, row)
        return cells

    def drop_column(self, column: int) -> Array:
        cells = self.cells[:, column]
        del self.heads[column], self.columns[column]
        self.cells = np.delete(self.cells, column, 1)
        return cells


def _values(cells: Array) -> Array:
    """0 for no arc, and NaN for what cannot be added."""
    known = {}
    for cell in set(cells.ravel().tolist()):
        known[cell] = 0.0 if cell in EMPTY else math.nan
        with suppress(InputError):
            known[cell] = parse_number(cell.decode())
    return np.array([known[cell] for cell in cells.ravel().tolist()]).reshape(cells.shape)


def _holds_totals(name: str, place: int, cells: Array, others: list[str]) -> bool:
    """Whether this column is the sum of the rest. It must say so, unless it names no row."""
    is_named = not name or name.lower() == "all" or bool(TOTAL.fullmatch(name))
    if cells.shape[1] < 2 or not (is_named or (name not in others and len(cells) > 2)):
        return False
    values = _values(cells)
    rest, own = np.delete(values, place, 1), values[:, place]
    with np.errstate(all="ignore"):
        sums = rest.sum(axis=1)
        if not is_named:
            return bool(np.allclose(sums, own) and ((rest > 0).sum(axis=1) > 1).sum() > 1)
        adds_up = np.isclose(sums, own, rtol=0.02) | np.isnan(sums + own) | np.isin(cells[:, place], EMPTY)
    if adds_up.all() or not name:
        return True
    has_grand_total = name in others and own[others.index(name)] > 0  # a node would have no arc to itself
    return name.lower() != "all" and bool(has_grand_total or (name not in others and adds_up.mean() > 0.5))


def drop_totals(grid: Grid, table: TextTable, source: Source) -> None:
    row, column = (0 if TOTAL.fullmatch(names[0]) else -1 for names in (grid.tails, grid.heads))
    row_name, column_name, dropped = grid.tails[row], grid.heads[column], []
    has_column = _holds_totals(column_name, column, grid.cells, grid.tails)
    has_row = _holds_totals(row_name, row, grid.cells.T, grid.heads)
    if row_name == column_name and not (has_column and has_row):
        has_column = has_row = False
        if TOTAL.fullmatch(row_name) and _values(grid.cells[row]).any() and _values(grid.cells[:, column]).any():
            way = source.options.spelled_columns(SKIP, name=row_name)
            cause = f"it is unclear whether {quoted(row_name)} is a node or holds totals that do not add up"
            raise NeedsChoice(cause, "columns", line=grid.lines[row], advice=f"rename it, or pass over it with {way}")
    if has_column:
        source.record(table.names[grid.columns[column]], SKIP, "it holds the totals of the rows", roles=())
        dropped.append(f"column {quoted(column_name)}")
        grid.drop_column(column)
    if has_row:
        dropped.append(f"row {quoted(row_name)}")
        grid.drop_row(row)
    if dropped:
        source.notes.append(f"The totals in the {' and the '.join(dropped)} were skipped.")
    for name in dict.fromkeys(filter(TOTAL.fullmatch, (*grid.tails, *grid.heads))):
        source.notes.append(f"{quoted(name)} was read as a node, since its numbers are not the sums of the others.")
