"""A labelled matrix: a row for each node that arcs leave, and a column for each that they enter."""

import dataclasses
import re
from contextlib import suppress

import numpy as np

from gainnet_gui.formats.account import SKIP
from gainnet_gui.formats.parsing.arc_table import network_from, with_nodes
from gainnet_gui.formats.parsing.columns import CHOSEN, find_column, guess_ends, show
from gainnet_gui.formats.parsing.headers import header_of
from gainnet_gui.formats.parsing.nodes import Nodes
from gainnet_gui.formats.parsing.remarks import FOOTNOTE, TOTAL
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table_numbers import is_amount, is_number
from gainnet_gui.formats.parsing.text_table import NO_VALUE, UNCOMPUTED, TextTable
from gainnet_gui.network import Array, InputError, Network, edits
from gainnet_gui.network.naming import did_you_mean, whole_spelling
from gainnet_gui.network.numbers import listed, parse_number, plain_name, quoted

_NO_ARC = {*NO_VALUE, "x", "."}
_EMPTY = [spelling.encode() for word in _NO_ARC for spelling in (word, word.upper())] + [b"NaN", b"None"]
_FROM = r"(from|sources?|origins?|src|tail|von)"
_TO = r"(to|targets?|destinations?|dest|dst|head|nach)"
_ROWS_LEAVE = re.compile(rf"({_FROM}(node)?{_TO}?|od|rowlabels|zeilenbeschriftungen|)")
_ROWS_ENTER = re.compile(rf"{_TO}(node)?{_FROM}?")
_SUPPLY, _DEMAND = ("supply", "supplies"), ("demand", "demands")
_ROLES = ("cells", "from", "to", "capacity", SKIP)


@dataclasses.dataclass
class _Grid:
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


def as_matrix(table: TextTable, header: list[str], source: Source) -> Network | None:
    """None unless the header names nodes."""
    used = [column for column in range(len(header)) if header[column] or not table.is_blank(column)]
    is_list = any(source.options.columns.get(end) for end in ("from", "to"))
    if is_list or len(used) < 2 or (grid := _grid(table, header, used)) is None:
        return None
    show(table, source, {})
    transposed = bool(_ROWS_ENTER.fullmatch(plain_name(grid.corner)))
    source.record(
        table.names[used[0]], "to" if transposed else "from", "it names a matrix's rows", True, roles=_ROLES[1:]
    )
    for column in grid.columns:
        source.record(table.names[column], "cells", "its header names a node", roles=_ROLES)
    _drop_margins(grid, table, source)
    is_tableau = bool(grid.heads and grid.tails) and (
        plain_name(grid.heads[-1]) in _SUPPLY and plain_name(grid.tails[-1]) in _DEMAND
    )
    return _tableau(grid, table, source) if is_tableau else _capacities(grid, table, source, transposed)


def _grid(table: TextTable, header: list[str], used: list[int]) -> _Grid | None:
    if not 0 < len(table.lines) <= 20_000:
        return None
    top = [header[column] for column in used]
    first = int(not any(header) or plain_name(table.text(0, used[0])) in ("rowlabels", "zeilenbeschriftungen"))
    if first:  # numbers as labels look like a first row of data, and a pivot table has a caption above them
        top = [table.text(0, column) for column in used]
    last = len(table.lines)

    def is_bare(row: int) -> bool:
        return not any(table.text(row, column) for column in used[1:])

    below = plain_name(table.text(first, used[0])) if first < last and is_bare(first) else ""
    if below and _ROWS_ENTER.fullmatch(plain_name(top[0])) and _ROWS_LEAVE.fullmatch(below):  # pandas names both axes
        top[0], first = below, first + 1
    while last > first + 1 and table.text(last - 1, used[0]) not in top:
        stands_apart = table.lines[last - 1] > table.lines[last - 2] + 1
        if not (FOOTNOTE.match(table.text(last - 1, used[0])) or (stands_apart and is_bare(last - 1))):
            break
        last -= 1
    corner, tails = top[0], [table.text(row, used[0]) for row in range(first, last)]
    if is_number(corner) or not tails or len(set(tails)) < len(tails) or "" in tails[:-1] or "" in top[1:-1]:
        return None
    heads = _as_the_rows_spell(top[1:], tails)
    cells = np.column_stack([table.columns[column][first:last] for column in used[1:]])
    grid = _Grid(corner, tails, heads, cells, table.lines[first:last], used[1:])
    return grid if len(set(heads)) == len(heads) and _is_matrix(grid, any(header)) else None


def _as_the_rows_spell(heads: list[str], tails: list[str]) -> list[str]:
    """R turns the column names 1 and "New York" into X1 and New.York, and calls unnamed ones V1."""
    spelled = {whole_spelling(tail): tail for tail in tails}
    for tail in tails:
        dotted = re.sub(r"[^\w.]", ".", tail)
        spelled |= {dotted if dotted[:1].isalpha() else f"X{dotted}": tail}
        spelled |= {f"V{tail}": tail} if tail.isdecimal() else {}
    spelled |= {tail: tail for tail in tails}
    heads = [spelled.get(head) or spelled.get(whole_spelling(head), head) for head in heads]
    heads = list(map(whole_spelling, heads)) if all(map(str.isdecimal, tails)) else heads
    numbered = all(map(str.isdecimal, tails)) and all(re.fullmatch(r"X?\d+", head) for head in heads)
    return [head.removeprefix("X") for head in heads] if numbered else heads


def _is_matrix(grid: _Grid, has_header: bool) -> bool:
    tails, heads, corner = set(grid.tails), set(grid.heads), plain_name(grid.corner)
    sample = [cell.decode() for cell in grid.cells[:100, :100].ravel().tolist()]
    texts = set(sample)
    odd = {text for text in texts if not (is_amount(text) or text.lower() in _NO_ARC or text.startswith(UNCOMPUTED))}
    if tails == heads and len(tails) > 1:  # a bad cell is named later
        return 2 * sum(text in odd for text in sample) < len(sample) and not (has_header and _is_three_arcs(grid))
    if odd:
        return False
    if plain_name(grid.heads[-1]) in _SUPPLY and plain_name(grid.tails[-1]) in _DEMAND:
        return True
    own = [name for name in grid.heads if name not in tails]
    if len(guess_ends([grid.corner, *own])) == 2 and not {"source", "sink"} >= {corner, *map(plain_name, own)}:
        return False
    if any(header_of(name).role or plain_name(name) in ("x", "y") for name in own) and len(tails & heads) < 2:
        return False
    says_so = _ROWS_LEAVE.fullmatch(corner) or _ROWS_ENTER.fullmatch(corner)
    is_numbered = all(map(is_number, grid.tails))
    has_gaps = any(text.lower() in _NO_ARC or text == "0" for text in texts)
    if not has_header:  # the first row may be an arc from a node called "source"
        may_be_node = corner in ("source", "origin", "head", "tail") and not (is_numbered and "" in texts)
        return bool(says_so) and not may_be_node and len(heads) > 1
    if is_numbered and all(re.fullmatch(r"[VX]?[123]", name) for name in grid.heads):
        return False  # R's names for the columns of a list of arcs
    if tails & heads:
        return bool(says_so) or len(tails & heads) > 1 or has_gaps
    return bool(says_so) and len(heads) > 1 and not any(map(is_number, grid.tails))


def _is_three_arcs(grid: _Grid) -> bool:
    """R writes three arcs as it does a matrix of three nodes, whose diagonal would be empty."""
    return grid.tails == grid.heads == ["1", "2", "3"] and not set(grid.cells.diagonal().tolist()) <= {*_EMPTY, b"0"}


def _values(cells: Array) -> Array:
    """For telling totals: 0 for no arc, and NaN for what cannot be added."""
    known = {}
    for cell in set(cells.ravel().tolist()):
        known[cell] = 0.0 if cell in _EMPTY else np.nan
        with suppress(InputError):
            known[cell] = parse_number(cell.decode())
    return np.array([known[cell] for cell in cells.ravel().tolist()]).reshape(cells.shape)


def _is_total(name: str, cells: Array, others: list[str]) -> bool:
    """Whether the last column is the sum of the rest. It must say so, unless it alone names no row."""
    is_named = not name or name.lower() == "all" or bool(TOTAL.fullmatch(name))
    if cells.shape[1] < 2 or not (is_named or (name not in others and len(cells) > 2)):
        return False
    values = _values(cells)
    sums, last = values[:, :-1].sum(axis=1), values[:, -1]
    if not is_named:
        return bool(np.allclose(sums, last) and ((values[:, :-1] > 0).sum(axis=1) > 1).sum() > 1)
    adds_up = np.isclose(sums, last, rtol=0.02) | np.isnan(sums + last) | np.isin(cells[:, -1], _EMPTY)
    return bool(adds_up.all()) or not name or (name not in others and name.lower() != "all" and adds_up.mean() > 0.5)


def _drop_margins(grid: _Grid, table: TextTable, source: Source) -> None:
    for wanted in source.options.skip:
        if (column := find_column(table.names, wanted.removeprefix("arc:"))) in grid.columns:
            source.record(table.names[column], SKIP, CHOSEN, roles=_ROLES)
            if (name := grid.heads[grid.columns.index(column)]) in grid.tails:
                grid.drop_row(grid.tails.index(name))
            grid.drop_column(grid.columns.index(column))
    if not grid.cells.size:
        return
    row_name, column_name, dropped = grid.tails[-1], grid.heads[-1], []
    has_column, has_row = _is_total(column_name, grid.cells, grid.tails), _is_total(row_name, grid.cells.T, grid.heads)
    if row_name == column_name:
        has_column = has_row = has_column and has_row
    if has_column:
        source.record(table.names[grid.columns[-1]], SKIP, "it holds the totals of the rows", roles=())
        dropped.append(f"column {quoted(column_name)}")
        grid.drop_column(-1)
    if has_row:
        dropped.append(f"row {quoted(row_name)}")
        grid.drop_row(-1)
    if dropped:
        source.notes.append(f"The totals in the {' and the '.join(dropped)} were skipped.")
    for name in {name for name in (*grid.tails[-1:], *grid.heads[-1:]) if TOTAL.fullmatch(name)}:
        source.notes.append(f"{quoted(name)} was read as a node, since its numbers are not the sums of the others.")


def _arcs(grid: _Grid, table: TextTable, source: Source, role: str, transposed: bool = False) -> Network:
    row, column = np.nonzero(~np.isin(grid.cells, _EMPTY + [b"0"] * (role == "capacity")))
    tails, heads = (np.array([name.encode() for name in names], "S") for names in (grid.tails, grid.heads))
    ends = [heads[column], tails[row]] if transposed else [tails[row], heads[column]]
    arcs = TextTable(["from", "to", role], [*ends, grid.cells[row, column]], grid.lines[row], table.point)
    plain = dataclasses.replace(source.options, columns={}, skip=(), resources=(), keep_ids=True)
    inner = dataclasses.replace(source, options=plain, account={}, declared={})
    network = network_from(arcs, inner)
    source.flow_unit = inner.flow_unit
    return network


def _capacities(grid: _Grid, table: TextTable, source: Source, transposed: bool) -> Network:
    only_rows = [name for name in grid.tails if name not in grid.heads]
    only_columns = [name for name in grid.heads if name not in grid.tails]
    for name in only_rows[:20] if set(grid.tails) & set(grid.heads) else ():
        alike = [other for other in only_columns if re.findall(r"\d+", other) == re.findall(r"\d+", name)]
        if hint := did_you_mean(name, alike) if len(name) > 3 or name.lower() in map(str.lower, alike) else "":
            raise InputError(f"this looks like a matrix, but only its rows name {quoted(name)}{hint}")
    network = _arcs(grid, table, source, "capacity", transposed)
    way = "from column to row" if transposed else "from row to column"
    source.notes.append(f"The table was read as a capacity matrix, {way}; an empty cell or 0 is no arc.")
    if odd := only_rows + only_columns:
        source.notes.append(f"Only its rows or only its columns name {listed(odd)}.")
    ids = list(dict.fromkeys([*grid.tails, *grid.heads, *network.index]))
    return with_nodes(edits.remove(network, (), np.flatnonzero(network.capacity == 0)), ids)


def _tableau(grid: _Grid, table: TextTable, source: Source) -> Network:
    """A transportation problem as textbooks print it: costs, with supplies beside them and demands below."""
    source.record(table.names[grid.columns[-1]], "supply", "its name says so", roles=())
    demand_line = int(grid.lines[-1])
    demands, supplies = grid.drop_row(-1)[:-1], grid.drop_column(-1)
    nodes = Nodes(source, point=table.point)
    for name, line, cell in zip(grid.tails, grid.lines.tolist(), supplies.tolist(), strict=True):
        nodes.describe(name, line, {"supply": cell.decode()})
    for name, cell in zip(grid.heads, demands.tolist(), strict=True):
        nodes.describe(name, demand_line, {"demand": cell.decode()})
    source.notes.append("The table has supplies and demands at its edges, so its cells were read as costs.")
    network = _arcs(grid, table, source, "cost")
    for node_id in network.index:
        nodes.mention(node_id)
    return with_nodes(network, list(nodes.index), **nodes.columns())
