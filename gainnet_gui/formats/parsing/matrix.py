"""A labelled matrix: a row for each node that arcs leave, and a column for each that they enter."""

import dataclasses
import re

import numpy as np

from gainnet_gui.formats.account import SKIP
from gainnet_gui.formats.parsing.arc_table import network_from, with_nodes
from gainnet_gui.formats.parsing.columns import CHOSEN, find_column, guess_ends, show
from gainnet_gui.formats.parsing.headers import header_of
from gainnet_gui.formats.parsing.matrix_grid import EMPTY, NO_ARC, Grid, drop_totals
from gainnet_gui.formats.parsing.nodes import Nodes
from gainnet_gui.formats.parsing.remarks import COMMENT, FOOTNOTE
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table_numbers import is_amount, is_number
from gainnet_gui.formats.parsing.text_table import UNCOMPUTED, TextTable
from gainnet_gui.network import InputError, Network, edits
from gainnet_gui.network.naming import did_you_mean, whole_spelling
from gainnet_gui.network.numbers import listed, plain_name, quoted

_FROM = r"(from|sources?|origins?|src|tail|von)"
_TO = r"(to|targets?|destinations?|dest|dst|head|nach)"
_ROWS_LEAVE = re.compile(rf"({_FROM}(node)?{_TO}?|od|rowlabels|zeilenbeschriftungen|)")
_ROWS_ENTER = re.compile(rf"{_TO}(node)?{_FROM}?")
_SUPPLY, _DEMAND = ("supply", "supplies"), ("demand", "demands")
_ROLES = ("cells", "from", "to", "capacity", SKIP)


def as_matrix(table: TextTable, header: list[str], source: Source) -> Network | None:
    """None unless the header names nodes."""
    used = [column for column in range(len(header)) if header[column] or not table.is_blank(column)]
    is_list = any(source.options.columns.get(end) for end in ("from", "to"))
    if is_list or len(used) < 2 or (grid := _square(table, header, used) or _grid(table, header, used)) is None:
        return None
    show(table, source, {})
    transposed = bool(_ROWS_ENTER.fullmatch(plain_name(grid.corner)))
    if used[0] not in grid.columns:
        source.record(
            table.names[used[0]], "to" if transposed else "from", "it names a matrix's rows", roles=_ROLES[1:]
        )
    source.guessed = True
    for column in grid.columns:
        source.record(table.names[column], "cells", "its header names a node", roles=_ROLES)
    _drop_margins(grid, table, source)
    is_tableau = bool(grid.heads and grid.tails) and (
        plain_name(grid.heads[-1]) in _SUPPLY and plain_name(grid.tails[-1]) in _DEMAND
    )
    return _tableau(grid, table, source) if is_tableau else _capacities(grid, table, source, transposed)


def _square(table: TextTable, header: list[str], used: list[int]) -> Grid | None:
    """A matrix whose rows have no names, since they follow the order of its columns."""
    names = [header[column] for column in used]
    if len(table.lines) != len(used) or len(set(names) - {""}) < max(len(used), 3) or len(guess_ends(names)) == 2:
        return None
    cells = np.column_stack([table.columns[column] for column in used])
    texts = {cell.decode() for cell in cells[:100, :100].ravel().tolist()}
    if any(header_of(name).role for name in names) or not all(is_amount(one) or one.lower() in NO_ARC for one in texts):
        return None
    if all(re.fullmatch(rf"[VX]{place}", name) for place, name in enumerate(names, 1)):
        names = [name[1:] for name in names]
    has_no_loops = np.isin(cells.diagonal(), [*EMPTY, b"0", b"0.0"]).all()
    return Grid("", names, list(names), cells, table.lines, list(used)) if has_no_loops else None


def _grid(table: TextTable, header: list[str], used: list[int]) -> Grid | None:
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
        name = table.text(last - 1, used[0])
        if not (FOOTNOTE.match(name) or (is_bare(last - 1) and (stands_apart or name.startswith(COMMENT)))):
            break
        last -= 1
    corner, tails = top[0], [table.text(row, used[0]) for row in range(first, last)]
    if is_number(corner) or not tails or len(set(tails)) < len(tails) or "" in tails[:-1] or "" in top[1:-1]:
        return None
    heads = _as_the_rows_spell(top[1:], tails)
    cells = np.column_stack([table.columns[column][first:last] for column in used[1:]])
    grid = Grid(corner, tails, heads, cells, table.lines[first:last], used[1:])
    return grid if len(set(heads)) == len(heads) and _is_matrix(grid, any(header)) else None


def _as_the_rows_spell(heads: list[str], tails: list[str]) -> list[str]:
    """R turns the column names 1 and "New York" into X1 and New.York, and calls unnamed ones V1."""
    spelled = {whole_spelling(tail).casefold(): tail for tail in tails}
    for tail in tails:
        dotted = re.sub(r"[^\w.]", ".", tail)
        spelled |= {dotted if dotted[:1].isalpha() else f"X{dotted}": tail}
        spelled |= {f"V{tail}": tail} if tail.isdecimal() else {}
    spelled |= {tail: tail for tail in tails}
    heads = [spelled.get(head) or spelled.get(whole_spelling(head).casefold(), head) for head in heads]
    heads = list(map(whole_spelling, heads)) if all(map(str.isdecimal, tails)) else heads
    numbered = all(map(str.isdecimal, tails)) and all(re.fullmatch(r"X?\d+", head) for head in heads)
    return [head.removeprefix("X") for head in heads] if numbered else heads


def _is_matrix(grid: Grid, has_header: bool) -> bool:
    tails, heads, corner = set(grid.tails), set(grid.heads), plain_name(grid.corner)
    sample = [cell.decode() for cell in grid.cells[:100, :100].ravel().tolist()]
    texts = set(sample)
    odd = {text for text in texts if not (is_amount(text) or text.lower() in NO_ARC or text.startswith(UNCOMPUTED))}
    if tails == heads and len(tails) > 1:  # a bad cell is named later
        return 2 * sum(text in odd for text in sample) < len(sample) and not (has_header and _is_three_arcs(grid))
    if odd and not (len(odd) == 1 and tails & heads and len(sample) > 3):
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
    has_gaps = any(text.lower() in NO_ARC or text == "0" for text in texts)
    if not has_header:  # the first row may be an arc from a node called "source"
        may_be_node = corner in ("source", "origin", "head", "tail") and not (is_numbered and "" in texts)
        return bool(says_so) and not may_be_node and len(heads) > 1
    if is_numbered and re.fullmatch(r"[VX]?1[VX]?2([VX]?3)?", "".join(grid.heads)):
        return False  # R's names for the columns of a list of arcs
    if tails & heads:
        return bool(says_so) or len(tails & heads) > 1 or has_gaps
    return bool(says_so) and len(heads) > 1 and not any(map(is_number, grid.tails))


def _is_three_arcs(grid: Grid) -> bool:
    """R writes three arcs as it does a matrix of three nodes, whose diagonal would be empty."""
    return grid.tails == grid.heads == ["1", "2", "3"] and not set(grid.cells.diagonal().tolist()) <= {*EMPTY, b"0"}


def _drop_margins(grid: Grid, table: TextTable, source: Source) -> None:
    for wanted in source.options.skip:
        if (column := find_column(table.names, wanted.removeprefix("arc:"))) in grid.columns:
            source.record(table.names[column], SKIP, CHOSEN, roles=_ROLES)
            if (name := grid.heads[grid.columns.index(column)]) in grid.tails:
                grid.drop_row(grid.tails.index(name))
            grid.drop_column(grid.columns.index(column))
    if grid.cells.size:
        drop_totals(grid, table, source)


def _arcs(grid: Grid, table: TextTable, source: Source, role: str, transposed: bool = False) -> Network:
    row, column = np.nonzero(~np.isin(grid.cells, EMPTY + [b"0"] * (role == "capacity")))
    tails, heads = (np.array([name.encode() for name in names], "S") for names in (grid.tails, grid.heads))
    ends = [heads[column], tails[row]] if transposed else [tails[row], heads[column]]
    arcs = TextTable(["from", "to", role], [*ends, grid.cells[row, column]], grid.lines[row], table.point)
    plain = dataclasses.replace(source.options, columns={}, skip=(), resources=(), keep_ids=True)
    inner = dataclasses.replace(source, options=plain, account={}, declared={})
    network = network_from(arcs, inner)
    source.flow_unit = inner.flow_unit
    return network


def _capacities(grid: Grid, table: TextTable, source: Source, transposed: bool) -> Network:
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


def _tableau(grid: Grid, table: TextTable, source: Source) -> Network:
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
