"""Excel workbooks: a sheet of arcs or a matrix, and optionally a sheet of nodes."""

import json
import math
from collections.abc import Iterator
from typing import Any, BinaryIO

import openpyxl
from openpyxl.cell import WriteOnlyCell

from gainnet_gui.formats import settings
from gainnet_gui.formats.errors import as_read_error
from gainnet_gui.formats.output.cells import table_text
from gainnet_gui.formats.output.columns import (
    arc_columns,
    node_columns,
    require_printable,
    rows_of,
)
from gainnet_gui.formats.output.writer import EXPORTED, SPACES, Writer
from gainnet_gui.formats.parsing.columns import guess_ends
from gainnet_gui.formats.parsing.node_table import NodeTable
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.tables import csv_reader
from gainnet_gui.formats.tables.xlsx_cells import MOST_ROWS, Sheet, sheets_of
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import exact, listed, quoted
from gainnet_gui.network.settings import SETTINGS, Holds

_MOST_CHARACTERS = 32_767
_ROLES = (
    dict.fromkeys(("arcs", "edges", "links"), "arcs")
    | dict.fromkeys(("nodes", "vertices"), "nodes")
    | {"gainnet": "settings"}
)


def _as_text(content: Sheet) -> str:
    width = max(map(len, content))
    if width * len(content) > 100_000_000:
        raise InputError("a sheet may have at most 100 million cells")
    return table_text((row + [""] * (width - len(row)) for row in content), ",")


def read(source: Source) -> Network:
    sheets = sheets_of(source)
    named = {_ROLES[title.strip().lower()]: title for title in reversed(sheets) if title.strip().lower() in _ROLES}
    others = [title for title in sheets if title not in named.values()]
    with_ends = [
        title for title in others if any(len(guess_ends(list(map(str, row)))) == 2 for row in sheets[title][:20])
    ]
    if (title := named.get("arcs") or next(iter(with_ends + others), None)) is None:
        raise InputError("the workbook has no sheet of arcs")
    if skipped := [other for other in others if other != title]:
        source.notes.append(f"The arcs were read from the sheet {quoted(title)}; {listed(skipped)} skipped.")
    own_settings = _settings_text(sheets.get(named.get("settings", ""), []))
    source.limited, source.row_name = settings.limited_names(own_settings), "row {}".format
    source.is_ours = "settings" in named
    nodes = NodeTable(_as_text(sheets[named["nodes"]]), quoted(named["nodes"]), source) if "nodes" in named else None
    try:
        network = csv_reader.from_text(_as_text(sheets[title]), source, ",")
    except InputError as error:
        raise as_read_error(error).with_rows_named(source.row_name).within(f"sheet {quoted(title)}") from None
    network = nodes.joined_with(network) if nodes else network
    return settings.with_settings(network, own_settings, source)


def _settings_text(sheet: Sheet) -> str:
    given: dict[str, Any] = {}
    for name, *values in (row for row in sheet if len(row) > 1):
        if name == "limit":
            given.setdefault("limits", {})[str(values[0])] = values[-1]
        elif name in SETTINGS and SETTINGS[name].holds == Holds.NODES:
            given.setdefault(name, []).extend(values)
        elif name != "limits":
            given[str(name)] = values[0]
    return json.dumps(given, default=str)


def _settings_rows(network: Network) -> Iterator[tuple[Any, ...]]:
    for name, value in settings.settings_of(network).items():
        if SETTINGS[name].holds == Holds.LIMITS:
            yield from (("limit", *limit) for limit in value.items())
        elif SETTINGS[name].holds == Holds.NODES:
            yield from ((name, node_id) for node_id in value)
        else:
            yield name, value


def _written(sheet: Any, value: Any) -> Any:
    if isinstance(value, bool):
        return value
    if value == "" or value != value:
        return None
    is_number = isinstance(value, float) and math.isfinite(value)
    text = exact(value) if isinstance(value, float) else value
    if len(text) > _MOST_CHARACTERS:
        raise InputError(f"an Excel cell holds at most {_MOST_CHARACTERS:,} characters")
    # Setting the type keeps "=1+1" text, and keeps a number's seventeenth digit, which openpyxl would drop.
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "n" if is_number else "s"
    return cell


def write(network: Network, stream: BinaryIO) -> None:
    if max(network.arc_count, network.node_count) >= MOST_ROWS:
        raise InputError(f"an Excel sheet holds at most {MOST_ROWS:,} rows; use .csv or .npz")
    require_printable(network, "XLSX")
    book = openpyxl.Workbook(write_only=True)
    for title, columns in (
        ("arcs", arc_columns(network)),
        ("nodes", node_columns(network)),
    ):
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        sheet.append([_written(sheet, name) for name in columns])
        for row in rows_of(columns):
            sheet.append([_written(sheet, value) for value in row])
    if settings.settings_of(network):
        sheet = book.create_sheet("gainnet")
        for row in _settings_rows(network):
            sheet.append([_written(sheet, value) for value in row])
    book.save(stream)


WRITER = Writer("XLSX", write, EXPORTED - {SPACES})
