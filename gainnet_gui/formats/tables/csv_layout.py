"""Finding the delimiter and the header of a CSV file, below any title."""

import csv
import io
import re
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.columns import find_column, guess_ends
from gainnet_gui.formats.parsing.table_numbers import is_number
from gainnet_gui.formats.parsing.text_table import MAX_COLUMNS

_DELIMITERS = ",;\t| "
_SAMPLE_CHARACTERS, _SAMPLE_ROWS = 1_000_000, 100
_EXCEL_HINT = re.compile(r'\s*"?sep=(.)"?[,;\t ]*\n', re.I)


class Layout(NamedTuple):
    delimiter: str
    header: list[str]  # all blank where the file has none
    title_lines: list[int]
    body_line: int


class _Row(NamedTuple):
    cells: list[str]
    line: int
    next_line: int

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))


def find_layout(text: str, wanted: Mapping[str, str], known_delimiter: str | None = None) -> Layout:
    hint = _EXCEL_HINT.match(text)
    delimiters = known_delimiter or (hint[1] if hint and hint[1] != '"' else _DELIMITERS)
    start = hint.end() if hint else 0
    sample, first_line = text[start : start + _SAMPLE_CHARACTERS], text.count("\n", 0, start) + 1
    readings = {delimiter: _rows(sample, delimiter, first_line) for delimiter in delimiters}
    # Spaces also part the words of titles and names, so they count only where nothing else makes a table.
    if any(_regularity(rows)[0] > 0.5 for delimiter, rows in readings.items() if delimiter != " "):
        readings.pop(" ", None)
    headers = {delimiter: _named_header(rows, wanted) for delimiter, rows in readings.items()}
    delimiter = max(readings, key=lambda option: (headers[option] is not None, _regularity(readings[option])))
    rows, header = readings[delimiter], headers[delimiter]
    if header is None and not _regularity(rows)[0]:
        raise ReadError(
            "this is not a list of arcs; "
            "expected columns such as from, to, capacity, parted by commas, semicolons or tabs",
            rows[0].line if rows else first_line,
        )
    top = header or _first_full_row(rows)
    if len(top.cells) > MAX_COLUMNS:
        raise ReadError(f"a table may have at most {MAX_COLUMNS:,} columns", top.line)
    title = [row.line for row in rows if row.line < top.line]
    if _has_row_names(top, rows, sample.split("\n", top.next_line - first_line + 1), delimiter, first_line):
        return Layout(delimiter, ["", *top.cells], title, top.next_line)
    if header is None and any(map(is_number, top.cells)):
        return Layout(delimiter, [""] * max(len(row.cells) for row in rows if row.line >= top.line), title, top.line)
    return Layout(delimiter, top.cells, title, top.next_line)


def _has_row_names(top: _Row, rows: list[_Row], lines: list[str], delimiter: str, first_line: int) -> bool:
    """R's write.table gives the column of row names no header. Decimal commas make rows too long as well."""
    body = [row.cells for row in rows if row.line > top.line]
    names = [cells[0] for cells in body]
    if not body or len(set(names)) < len(names) or any(len(cells) != len(top.cells) + 1 for cells in body):
        return False
    if not any(cells[-1] for cells in body) or not top.cells[0]:
        return False
    is_quoted = all(line.startswith('"') for line in lines[top.line - first_line :][:2])
    if set(names) <= {spelling for cell in top.cells for spelling in (cell, cell[1:])}:  # a matrix
        return len(names) > 1 and (len(names) == len(top.cells) or len(rows) == _SAMPLE_ROWS)
    if any(map(is_number, top.cells)):
        return False
    if not all(map(str.isdecimal, names)):
        return is_quoted and delimiter != ","
    return is_quoted or delimiter != "," or not any(is_number(cells[1]) for cells in body)


def _rows(sample: str, delimiter: str, first_line: int) -> list[_Row]:
    reader = csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True)
    rows, line = [], first_line
    with suppress(csv.Error):  # the body's reader reports it, if this delimiter wins
        for cells in islice(reader, 100 * _SAMPLE_ROWS):
            while delimiter == " " and cells and not cells[-1]:
                cells.pop()
            row = _Row([cell.strip() for cell in cells], line, line := first_line + reader.line_num)
            if row.filled:
                rows.append(row)
            if len(rows) == _SAMPLE_ROWS:
                break
    return rows


def _regularity(rows: list[_Row]) -> tuple[float, int]:
    """The share of rows that have the commonest number of cells, and that number."""
    widths = Counter(len(row.cells) for row in rows if row.filled > 1)
    return max(((count / len(rows), width) for width, count in widths.items()), default=(0.0, 0))


def _named_header(rows: list[_Row], wanted: Mapping[str, str]) -> _Row | None:
    """The first row that names both ends, unless arcs come before it."""
    named = {field: name for field in ("from", "to") if not (name := str(wanted.get(field, "0"))).isdecimal()}
    arcs_above = 0
    for row in rows:
        ends: dict[str, int | None] = dict(guess_ends(row.cells)) if row.filled > 1 else {}
        ends |= {field: find_column(row.cells, name) for field, name in named.items()}
        numeric = any(map(is_number, row.cells))
        # Nodes may be called "source" and "sink", or "u" and "v"; a number beside them gives that away.
        plausible = not numeric or {"from", "to"} <= {cell.lower() for cell in row.cells} or bool(named)
        if len({ends.get("from"), ends.get("to")} - {None}) == 2 and plausible and not (numeric and arcs_above):
            return row
        arcs_above += numeric and row.filled > 2
    return None


def _first_full_row(rows: list[_Row]) -> _Row:
    usual = Counter(row.filled for row in rows if row.filled > 1).most_common(1)[0][0]
    table = [row for row in rows if row.filled >= min(usual, 2) and not row.cells[0].startswith("# ")]
    return table[0] if table else rows[0]
