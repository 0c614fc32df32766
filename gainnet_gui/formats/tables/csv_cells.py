"""Cutting the body of a CSV file into columns: with NumPy where it is regular, with the csv module where not."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.text_table import WIDEST_PACKED, pack_rows
from gainnet_gui.network import Array

_BLOCK_CHARACTERS = 1_000_000
_ROWS_AT_ONCE = 20_000
_ODD_SPACE = re.compile(r"[^\S \t\n]")
_END = "\0"  # decoding lets no such character through, so only an open quote can swallow this line

Part = tuple[list[Array], Array]  # columns, and the line of each row


def cut(text: str, first_line: int, delimiter: str, width: int, progress: Callable[[float], object]) -> Part:
    """The rows from `first_line` on, without the empty ones."""
    offset = 0
    for _ in range(first_line - 1):
        offset = text.find("\n", offset) + 1 or len(text)
    parts: list[Part] = [(pack_rows([], width), np.zeros(0, np.int64))]
    blocks = _blocks(text, offset, progress)
    for block in blocks:
        if '"' in block:  # a quoted cell may run on into the next block
            lines = chain.from_iterable(part.split("\n")[:-1] for part in chain([block], blocks))
            parts += _by_rows(lines, first_line, delimiter, width)
        elif regular := _by_arrays(block, first_line, delimiter, width):
            parts.append(regular)
        else:
            parts += _by_rows(block.split("\n"), first_line, delimiter, width)
        first_line += block.count("\n")
    columns = [np.concatenate([part[0][column] for part in parts]) for column in range(width)]
    return columns, np.concatenate([part[1] for part in parts])


def _blocks(text: str, offset: int, progress: Callable[[float], object]) -> Iterator[str]:
    while offset < len(text):
        progress(offset / len(text))
        end = text.find("\n", offset + _BLOCK_CHARACTERS) + 1 or len(text)
        yield text[offset:end].removesuffix("\n") + "\n"
        offset = end


def _by_arrays(block: str, first_line: int, delimiter: str, width: int) -> Part | None:
    """None unless every line that is not empty has `width` short cells."""
    if delimiter == " " or not delimiter.isascii() or (not block.isascii() and _ODD_SPACE.search(block)):
        return None
    data = np.frombuffer(block.encode() + bytes(WIDEST_PACKED), np.uint8)
    ends = np.flatnonzero((data == ord(delimiter)) | (data == ord("\n")))
    starts = np.concatenate([[0], ends[:-1] + 1])
    last_cells = np.flatnonzero(data[ends] == ord("\n"))
    counts, lengths = np.diff(last_cells, prepend=-1), ends - starts
    full = counts == width
    if lengths.max() > WIDEST_PACKED or not (full | ((counts == 1) & (lengths[last_cells] == 0))).all():
        return None
    padded = " " in block or (delimiter != "\t" and "\t" in block)
    columns = []
    for back in range(width - 1, -1, -1):
        cells = last_cells[full] - back
        size = int(lengths[cells].max(initial=1))
        letters = sliding_window_view(data, size)[starts[cells]] * (np.arange(size) < lengths[cells, None])
        column = letters.view(f"S{size}").ravel()
        columns.append(np.strings.strip(column) if padded else column)
    filled = np.logical_or.reduce([column != b"" for column in columns])
    return [column[filled] for column in columns], first_line + np.flatnonzero(full)[filled]


def _by_rows(lines: Iterable[str], first_line: int, delimiter: str, width: int) -> Iterator[Part]:
    reader = csv.reader(chain((line + "\n" for line in lines), [_END]), delimiter=delimiter, skipinitialspace=True)
    rows: list[list[str]] = []
    numbers: list[int] = []
    line = first_line
    try:
        for cells in reader:
            if cells and cells[-1].endswith(_END):
                if cells != [_END]:
                    raise ReadError("a quotation mark is never closed; the file may be cut off", line)
                break
            if len(cells) > width:
                _require_blank(cells, width, line, delimiter)
                del cells[width:]
            if "".join(cells).strip():
                rows.append(cells)
                numbers.append(line)
            if len(rows) == _ROWS_AT_ONCE:
                yield pack_rows(rows, width), np.array(numbers, np.int64)
                rows, numbers = [], []
            line = first_line + reader.line_num
    except csv.Error:
        limit = f"{csv.field_size_limit():,} characters"
        raise ReadError(f"a cell is longer than {limit}; a quotation mark may be left open", line) from None
    yield pack_rows(rows, width), np.array(numbers, np.int64)


def _require_blank(cells: list[str], width: int, line: int, delimiter: str) -> None:
    if "".join(cells[width:]).strip():
        hint = "; a name or number with a comma in it needs quotation marks" if delimiter == "," else ""
        raise ReadError(f"the row has {len(cells)} cells, but there are {width} columns{hint}", line)
