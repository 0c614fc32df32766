"""Reading a list of arcs, or a capacity matrix, from CSV or TSV, as spreadsheets and people save it."""

import dataclasses
import re
from contextlib import suppress

from gainnet_gui.formats.errors import NeedsChoice, ReadError
from gainnet_gui.formats.parsing.arc_table import network_from
from gainnet_gui.formats.parsing.columns import Roles, find_column, guess_ends
from gainnet_gui.formats.parsing.matrix import as_matrix
from gainnet_gui.formats.parsing.node_table import NodeTable, file_beside
from gainnet_gui.formats.parsing.remarks import COMMENT, FOOTNOTE, TOTAL, lines_text, without_remarks
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table_numbers import is_number
from gainnet_gui.formats.parsing.text_table import TextTable, column_names, point_beside
from gainnet_gui.formats.tables import calvin
from gainnet_gui.formats.tables.csv_cells import cut
from gainnet_gui.formats.tables.csv_layout import Layout, find_layout
from gainnet_gui.network import InputError, Network

_BY_PLACE = ("from", "to", "capacity")


def read(source: Source) -> Network:
    try:
        text = source.text()
    except NeedsChoice:
        _preview_despite_encoding(source)
        raise
    nodes = None
    with suppress(OSError):  # a folder that cannot be listed has no node table to offer
        if beside := file_beside(source.file):
            nodes = NodeTable(source.of(beside).text(), beside.name, source)
            source.notes.append(f"The nodes were read from {beside.name}.")
    network = from_text(text, source)
    return nodes.joined_with(network) if nodes else network


def from_text(text: str, source: Source, delimiter: str | None = None) -> Network:
    text = _without_footnotes(text, source)
    layout = find_layout(text, source.options.columns, delimiter)
    table = _table(text, layout, source)
    last_line = text[text.rfind("\n") + 1 :]
    del text
    if layout.title_lines:
        source.notes.append(f"{lines_text(source, layout.title_lines, 'above the table')} skipped.")
    is_calvin = calvin.is_calvin(table, source)
    if not is_calvin and (network := as_matrix(table, layout.header, source)) is not None:
        return network
    table, known = _places(table, layout, source)
    arcs = without_remarks(table, _ends(table, known, source), source)
    if arcs.lines[-1:].tolist() == table.lines[-1:].tolist():
        _require_whole_last_row(last_line, layout, arcs)
    return calvin.network_from(arcs, source) if is_calvin else network_from(arcs, source, known)


def _table(text: str, layout: Layout, source: Source) -> TextTable:
    width = len(layout.header)
    columns, lines = cut(text, layout.body_line, layout.delimiter, width, lambda share: source.progress(share / 2))
    return TextTable(column_names(layout.header), columns, lines, point_beside(layout.delimiter))


def _places(table: TextTable, layout: Layout, source: Source) -> tuple[TextTable, dict[str, int]]:
    """Where no header names the columns, the roles that their places suggest."""
    header, is_chosen = layout.header, bool({"from", "to"} & source.options.columns.keys())
    columns = [column for column in range(len(header)) if header[column] or not table.is_blank(column)]
    if not any(header):
        top = [table.text(0, column) for column in columns] if len(table.lines) > 1 else []
        if top in (["0", "1", "2"], ["", "0", "1", "2"]) and (not top[0] or not is_number(table.text(1, 0))):
            table, columns, said = table.rows(slice(1, None)), columns[-3:], "The first row only numbers the columns"
        else:
            said = "The file has no header, so its first row was read as an arc"
    elif re.fullmatch(r",?([VX])1,\1(2|2,\1[3])", ",".join(header[column] for column in columns)):
        columns, said = [column for column in columns if header[column]], "The header only numbers the columns"
    else:
        if not guess_ends(header) and str(source.options.columns.get("from", "")).isdecimal():
            source.notes.append(f"Line {layout.body_line - 1} has no numbers and was taken as the header.")
        return table, {}
    known = {} if is_chosen or len(columns) > 3 else dict(zip(_BY_PLACE, columns, strict=False))
    source.guess(f"{said}, and the columns were taken as {', '.join(known)}." if known else f"{said}.")
    return table, known


def _ends(table: TextTable, known: dict[str, int], source: Source) -> tuple[int, int] | None:
    found, wanted = guess_ends(table.names) | known, source.options.columns
    tail, head = (
        find_column(table.names, str(wanted[end])) if end in wanted else found.get(end) for end in _BY_PLACE[:2]
    )
    return None if tail is None or head is None else (tail, head)


def _without_footnotes(text: str, source: Source) -> str:
    """Their commas would make rows that are too long."""
    body, count = text.rstrip(), 0
    while count < 50 and (start := body.rfind("\n") + 1):
        line = body[start:]
        if (
            not (FOOTNOTE.match(line) or line.startswith("# "))
            or re.search(r"[,;\t][\d.]+[,;\t]*$", line)
            or '"' in line
        ):
            break
        body, count = body[:start].rstrip(), count + 1
    if not count:
        return text
    first = body.count("\n") + 1 + text.count("\n", len(body), len(text) - len(text[len(body) :].lstrip()))
    source.notes.append(f"{lines_text(source, [first] * count, 'of notes below the table')} skipped.")
    return text[: text.index("\n", len(body)) + 1]


def _preview_despite_encoding(source: Source) -> None:
    trial = Source(source.file, dataclasses.replace(source.options, encoding="latin-1"), source.progress)
    with suppress(InputError):
        text = trial.text()[:100_000]
        Roles(_table(text, find_layout(text, trial.options.columns), trial), trial)
    source.preview, source.account = trial.preview, trial.account


def _require_whole_last_row(last: str, layout: Layout, table: TextTable) -> None:
    """A short last row with no line end, below rows that are all full, is what a broken download leaves."""
    is_remark = last.startswith(COMMENT) or TOTAL.match(last)
    if len(table.lines) < 2 or not last.strip() or is_remark or (table.columns[-1][:-1] == b"").any():
        return
    if table.columns[-1][-1] == b"" and 1 < (count := last.count(layout.delimiter) + 1) < len(table.names):
        raise ReadError(
            f"the last row has only {count} of {len(table.names)} cells; the file seems to be cut off", table.lines[-1]
        )
