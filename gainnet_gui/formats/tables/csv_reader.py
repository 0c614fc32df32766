"""Reading a list of arcs, or a capacity matrix, from CSV or TSV, as spreadsheets and people save it."""

import dataclasses
import re
from contextlib import suppress

import numpy as np

from gainnet_gui.formats.errors import NeedsChoice, ReadError
from gainnet_gui.formats.parsing.arc_table import network_from
from gainnet_gui.formats.parsing.columns import choose, guess_ends
from gainnet_gui.formats.parsing.matrix import as_matrix
from gainnet_gui.formats.parsing.node_table import file_beside, with_node_table
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table_numbers import is_number
from gainnet_gui.formats.parsing.text_table import TextTable, column_names, point_beside
from gainnet_gui.formats.tables import calvin
from gainnet_gui.formats.tables.csv_cells import cut
from gainnet_gui.formats.tables.csv_layout import Layout, find_layout
from gainnet_gui.network import Array, InputError, Network
from gainnet_gui.network.numbers import counted

_COMMENT = ("#", "```")
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt|somme)\b", re.I)


def read(source: Source) -> Network:
    try:
        text = source.text()
    except NeedsChoice:
        _preview_despite_encoding(source)
        raise
    network = from_text(text, source)
    with suppress(OSError):  # a folder that cannot be listed has no node table to offer
        if beside := file_beside(source.file):
            source.notes.append(f"The nodes were read from {beside.name}.")
            return with_node_table(network, source.of(beside).text(), beside.name, source)
    return network


def from_text(text: str, source: Source, delimiter: str | None = None) -> Network:
    layout = find_layout(text, source.options.columns, delimiter)
    table = _table(text, layout, source)
    _require_whole_last_row(text, layout, table)
    del text
    if layout.title_lines:
        source.notes.append(f"{_lines(source, layout.title_lines, 'above the table')} skipped.")
    if calvin.is_calvin(table, source):
        return calvin.network_from(_without_remarks(table, source), source)
    if (network := as_matrix(table, layout.header, source)) is not None:
        return network
    known = {}
    if not any(layout.header):
        if len(table.names) <= 3 and not {"from", "to"} & source.options.columns.keys():
            known = dict(zip(("from", "to", "capacity"), range(len(table.names)), strict=False))
        order = f", and the columns were taken as {', '.join(known)}" if known else ""
        source.notes.append(f"The file has no header, so its first row was read as an arc{order}.")
    elif not guess_ends(layout.header) and str(source.options.columns.get("from", "")).isdecimal():
        source.notes.append(f"Line {layout.body_line - 1} has no numbers and was taken as the header.")
    return network_from(_without_remarks(table, source), source, known)


def _table(text: str, layout: Layout, source: Source) -> TextTable:
    width = len(layout.header)
    columns, lines = cut(text, layout.body_line, layout.delimiter, width, lambda share: source.progress(share / 2))
    return TextTable(column_names(layout.header), columns, lines, point_beside(layout.delimiter))


def _preview_despite_encoding(source: Source) -> None:
    trial = Source(source.file, dataclasses.replace(source.options, encoding="latin-1"), source.progress)
    with suppress(InputError):
        text = trial.text()[:100_000]
        choose(_table(text, find_layout(text, trial.options.columns), trial), trial)
    source.preview = trial.preview


def _require_whole_last_row(text: str, layout: Layout, table: TextTable) -> None:
    """A short last row with no line end, below rows that are all full, is what a broken download leaves."""
    last = text[text.rfind("\n") + 1 :]
    if len(table.lines) < 2 or not last.strip() or _is_remark(last) or (table.columns[-1][:-1] == b"").any():
        return
    if table.columns[-1][-1] == b"" and 1 < (count := last.count(layout.delimiter) + 1) < len(table.names):
        raise ReadError(
            f"the last row has only {count} of {len(table.names)} cells; the file seems to be cut off", table.lines[-1]
        )


def _is_remark(text: str) -> bool:
    return text.startswith(_COMMENT) or bool(_TOTAL.match(text))


def _without_remarks(table: TextTable, source: Source) -> TextTable:
    """Drop comments, a row of units and a row of totals. None could be an arc, since its second cell is empty."""
    used = [column for column in range(len(table.names)) if not table.is_blank(column)]
    if len(used) < 2:
        return table
    suspects = np.flatnonzero(table.columns[used[1]] == b"").tolist()
    remarks = [row for row in suspects if table.text(row, used[0]).startswith(_COMMENT)]
    if suspects[:1] == [0] and not table.text(0, used[0]) and not any(is_number(table.text(0, c)) for c in used):
        remarks.insert(0, 0)
    if suspects and suspects[-1] == len(table.lines) - 1 and _TOTAL.match(table.text(suspects[-1], used[0])):
        remarks.append(suspects[-1])
    if not remarks:
        return table
    source.notes.append(f"{_lines(source, table.lines[remarks], 'of comments, units or totals')} skipped.")
    columns = [np.delete(column, remarks) for column in table.columns]
    return dataclasses.replace(table, columns=columns, lines=np.delete(table.lines, remarks))


def _lines(source: Source, lines: list[int] | Array, kind: str) -> str:
    first = source.row_name(lines[0])
    place = f"({first}) was" if len(lines) == 1 else f"(from {first}) were"
    return f"{counted(len(lines), 'line')} {kind} {place}"
