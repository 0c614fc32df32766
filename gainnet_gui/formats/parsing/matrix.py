"""A labelled capacity matrix: a row for each node that arcs leave, and a column for each that they enter."""

import numpy as np

from gainnet_gui.formats.parsing.arc_table import network_from, with_nodes
from gainnet_gui.formats.parsing.columns import guess_ends
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table_numbers import is_number
from gainnet_gui.formats.parsing.text_table import TextTable
from gainnet_gui.network import InputError, Network, edits
from gainnet_gui.network.numbers import listed

_EMPTY = [b"", b"0", b"-", b"x", b"X", "–".encode(), "—".encode()]


def as_matrix(table: TextTable, header: list[str], source: Source) -> Network | None:
    """None unless the rows and the columns name the same nodes."""
    first = int(not any(header))  # numbers as labels look like a first row of data
    used = [column for column in range(len(header)) if header[column] or not table.is_blank(column)]
    if {"from", "to"} & source.options.columns.keys() or len(used) < 3 or len(table.lines) - first != len(used) - 1:
        return None
    corner, *heads = (table.text(0, column) if first else header[column] for column in used)
    tails = [table.text(row, used[0]) for row in range(first, len(table.lines))]
    if (
        not corner
        and len(used) > 3
        and len(set(tails) & set(heads)) > 1
        and len(guess_ends(heads)) < 2
        and (odd := set(tails) ^ set(heads))
    ):
        raise InputError(f"this looks like a matrix, but only its rows or only its columns name {listed(sorted(odd))}")
    if is_number(corner) or set(tails) != set(heads) or len(set(tails) - {""}) != len(tails):
        return None
    cells = np.column_stack([table.columns[column][first:] for column in used[1:]])
    row, column = np.nonzero(~np.isin(cells, _EMPTY))
    names = [np.array([name.encode() for name in names]) for names in (tails, heads)]
    arcs = TextTable(
        ["from", "to", "capacity"],
        [names[0][row], names[1][column], cells[row, column]],
        table.lines[first:][row],
        table.point,
    )
    network = network_from(arcs, source)
    source.notes.append("The table was read as a capacity matrix, from row to column; an empty cell or 0 is no arc.")
    source.preview = None
    return with_nodes(edits.remove(network, (), np.flatnonzero(network.capacity == 0)), tails)
