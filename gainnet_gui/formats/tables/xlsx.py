"""Excel workbooks: a sheet of arcs or a matrix, and optionally a sheet of nodes. Formulas are never evaluated."""

import json
import math
import warnings
from typing import Any, BinaryIO

import openpyxl
from openpyxl.cell import WriteOnlyCell

from gainnet_gui.formats import settings, written_columns
from gainnet_gui.formats.clipboard import table_text
from gainnet_gui.formats.native.npz import open_archive
from gainnet_gui.formats.parsing.columns import guess_ends
from gainnet_gui.formats.parsing.node_table import with_node_table
from gainnet_gui.formats.parsing.source import Source, listed
from gainnet_gui.formats.tables import csv_reader
from gainnet_gui.network import Cancelled, InputError, Network
from gainnet_gui.network.numbers import exact, quoted

_MOST_ROWS, _MOST_CHARACTERS = 1_048_576, 32_767
_ROLES = (
    dict.fromkeys(("arcs", "edges", "links"), "arcs")
    | dict.fromkeys(("nodes", "vertices"), "nodes")
    | {"gainnet": "settings"}
)
Rows = list[list[Any]]


def _cell(cell: Any) -> Any:
    """Its value as the sheet shows it, where that matters: 5% stays a percentage, and 7 shown as 007 stays 007."""
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        shown = cell.number_format or ""
        if shown.endswith("%"):
            return f"{value * 100:.15g}%"
        return f"{value:0{len(shown)}d}" if isinstance(value, int) and set(shown) == {"0"} else value
    return "" if value is None else value


def _sheets(source: Source) -> dict[str, Rows]:
    open_archive(source, "an Excel workbook (.xlsx)", 6).close()
    sheets: dict[str, Rows] = {}
    try:
        with source.path.open("rb") as stream, warnings.catch_warnings(action="ignore"):
            for sheet in openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False).worksheets:
                sheet.reset_dimensions()  # programs often write wrong ones
                content = sheets.setdefault(sheet.title, [])
                for row in sheet.iter_rows():
                    if len(content) % 2000 == 0:
                        source.progress(0.0)
                    if len(content) == _MOST_ROWS:
                        raise InputError(f"the sheet {quoted(sheet.title)} has more than {_MOST_ROWS:,} rows")
                    content.append([_cell(cell) for cell in row])
                    while content[-1] and content[-1][-1] == "":
                        content[-1].pop()
    except (InputError, Cancelled, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on the errors of zipfile and of the XML parser, and adds its own
        raise InputError(f"the workbook is damaged, or uses XML entities ({type(error).__name__})") from None
    return {title: content for title, content in sheets.items() if any(content)}


def _as_text(content: Rows) -> str:
    width = max(map(len, content))
    if width * len(content) > 100_000_000:
        raise InputError("a sheet may have at most 100 million cells")
    return table_text((row + [""] * (width - len(row)) for row in content), ",")


def read(source: Source) -> Network:
    sheets = _sheets(source)
    named = {_ROLES[title.strip().lower()]: title for title in reversed(sheets) if title.strip().lower() in _ROLES}
    others = [title for title in sheets if title not in named.values()]
    with_ends = [
        title for title in others if any(len(guess_ends(list(map(str, row)))) == 2 for row in sheets[title][:20])
    ]
    if (title := named.get("arcs") or next(iter(with_ends + others), None)) is None:
        raise InputError("the workbook has no sheet of arcs")
    if skipped := [other for other in others if other != title]:
        source.notes.append(f"The arcs were read from the sheet {quoted(title)}; {listed(skipped)} skipped.")
    try:
        network = csv_reader.from_text(_as_text(sheets[title]), source, ",")
    except InputError as error:
        error.args = (f"sheet {quoted(title)}, {error}".replace("line ", "row ", 1), *error.args[1:])
        raise
    if "nodes" in named:
        network = with_node_table(network, _as_text(sheets[named["nodes"]]), quoted(named["nodes"]), source)
    found: dict[str, Any] = {}
    for name, *values in (row for row in sheets.get(named.get("settings", ""), ()) if len(row) > 1):
        if name == "limit":
            found.setdefault("limits", {})[str(values[0])] = values[-1]
        elif name != "limits":
            found[str(name)] = values[0]
    return settings.with_settings(network, json.dumps(found, default=str), source)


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


def write(network: Network, stream: BinaryIO) -> list[str]:
    if max(network.arc_count, network.node_count) >= _MOST_ROWS:
        raise InputError(f"an Excel sheet holds at most {_MOST_ROWS:,} rows; use .csv or .npz")
    written_columns.require_printable(network, "XLSX")
    book = openpyxl.Workbook(write_only=True)
    for title, columns in (
        ("arcs", written_columns.arc_columns(network)),
        ("nodes", written_columns.node_columns(network)),
    ):
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        sheet.append([_written(sheet, name) for name in columns])
        for row in written_columns.rows_of(columns):
            sheet.append([_written(sheet, value) for value in row])
    if found := settings.settings_of(network):
        sheet, limits = book.create_sheet("gainnet"), found.pop("limits", {})
        for row in (*found.items(), *(("limit", *limit) for limit in limits.items())):
            sheet.append([_written(sheet, value) for value in row])
    book.save(stream)
    return written_columns.dropped(network, "XLSX", "bends", "spaces")
