"""A workbook's cells as its sheets show them. Formulas are never evaluated."""

import operator
import re
import warnings
import zipfile
from functools import lru_cache
from typing import IO, Any

import openpyxl
from openpyxl.utils import range_boundaries

from gainnet_gui.formats.parsing.headers import ratio_unit, words_of
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.text_table import UNCOMPUTED
from gainnet_gui.formats.parsing.units import unit_named
from gainnet_gui.network import Cancelled, InputError
from gainnet_gui.network.numbers import quoted

MOST_ROWS = 1_048_576
_MOST_FILLED = 5_000_000
Sheet = list[list[Any]]

# In a number format: quoted text, an escaped or padding character, a colour or condition, or a single character.
_PIECE = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*\]|.', re.S)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d++\.?\d*+)\]")
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne}
# openpyxl's quick mode gives neither merged ranges, nor a formula together with its value.
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s+ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_FORMULA = re.compile(
    rb"<(?:\w+:)?c(\s[^<>]*)>\s*<(?:\w+:)?f\b[^<>]*?(?:/>|>[^<]*</[\w:]+>)\s*(?:<(?:\w+:)?(v|is)\b[^<>]*>([^<]*))?"
)


@lru_cache(maxsize=1000)
def _sections(number_format: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for piece in _PIECE.findall(number_format):
        sections.append([]) if piece == ";" else sections[-1].append(piece)
    return sections


def _section_for(value: float, sections: list[list[str]]) -> int:
    """They are for positive numbers, negative ones and zero, unless they state conditions."""
    conditions = [next(filter(None, map(_CONDITION.fullmatch, section)), None) for section in sections]
    if any(conditions):
        fitting = (place for place, test in enumerate(conditions) if not test or _TESTS[test[1]](value, float(test[2])))
        return next(fitting, 0)
    place = 1 if value < 0 else 2 if value == 0 else 0
    return place if place < len(sections) and "@" not in sections[place] else 0


@lru_cache(maxsize=1000)
def _shown_as(number_format: str, place: int) -> tuple[float, str]:
    """The factor by which a section scales a number, and the unit that it prints after it."""
    pieces = _sections(number_format)[place]
    if "%" in pieces:
        return 100.0, "%"
    code = "".join(piece for piece in pieces if piece in "0#?.,")
    literal = (piece.strip('"\\') for piece in pieces if piece[0] not in "_*[" and piece not in "0#?.,()+-")
    unit = "".join(literal).replace("General", "").strip(" \u00a0()+-")
    if unit and (unit_named(unit) or ratio_unit(words_of(unit))):
        return 1000.0 ** -(len(code) - len(code.rstrip(","))), unit
    return 1.0, ""


def _cell(cell: Any) -> Any:
    """Its value as the sheet shows it, where that matters: 5% stays a percentage, and 7 shown as 007 stays 007."""
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        if (shown := cell.number_format or "General") == "General":
            return value
        factor, unit = _shown_as(shown, _section_for(value, _sections(shown)))
        if unit:
            return f"{value * factor:.15g}{'' if unit == '%' else ' '}{unit}"
        return f"{value:0{len(shown)}d}" if isinstance(value, int) and set(shown) == {"0"} else value
    return "" if value is None else value


def _put(content: Sheet, row: int, column: int, value: Any) -> None:
    """Both count from 1."""
    if row <= len(content):
        cells = content[row - 1]
        cells += [""] * (column - len(cells))
        cells[column - 1] = value


def _mark_uncomputed(content: Sheet, xml: bytes, recalculates: bool) -> None:
    """A library that writes formulas stores no value, or else a 0 for each and a request to compute them."""
    formulas = _FORMULA.findall(xml) if b"<f" in xml or b":f" in xml else []
    are_placeholders = recalculates and all(value in (b"", b"0") for *_, value in formulas)
    for attributes, tag, value in formulas:
        is_stored = value or tag == b"is" or (tag and re.search(rb"\st=[\"']str", attributes))
        if (are_placeholders or not is_stored) and (address := re.search(rb"\sr=[\"']([A-Z]+\d+)", attributes)):
            column, row, *_ = range_boundaries(address[1].decode())
            _put(content, row, column, UNCOMPUTED + address[1].decode())


def _fill_merged(content: Sheet, xml: bytes) -> None:
    """A cell that spans several rows holds for each of them."""
    filled = 0
    for cells in _MERGED.findall(xml, max(xml.rfind(b"sheetData>"), 0)):
        column, top, _, bottom = range_boundaries(cells.decode())
        if top <= len(content) and column <= len(content[top - 1]):
            rows = range(top + 1, min(bottom, len(content)) + 1)
            if (filled := filled + len(rows) * column) > _MOST_FILLED:
                raise InputError("the workbook has too many merged cells")
            for row in rows:
                _put(content, row, column, content[top - 1][column - 1])


def _rows(sheet: Any, source: Source) -> Sheet:
    sheet.reset_dimensions()  # programs often write wrong ones
    content: Sheet = []
    for row in sheet.iter_rows():
        if len(content) % 2000 == 0:
            source.progress(0.0)
        if len(content) == MOST_ROWS:
            raise InputError(f"the sheet {quoted(sheet.title)} has more than {MOST_ROWS:,} rows")
        content.append([_cell(cell) for cell in row])
        while content[-1] and content[-1][-1] == "":
            content[-1].pop()
    return content


def _sheets(stream: IO[bytes], source: Source) -> dict[str, Sheet]:
    sheets, archive = {}, zipfile.ZipFile(stream)
    book = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
    recalculates = bool(re.search(rb"fullCalcOnLoad=[\"'](1|true)", book))
    for sheet in openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False).worksheets:
        sheets[sheet.title], xml = _rows(sheet, source), archive.read(sheet._worksheet_path)
        _mark_uncomputed(sheets[sheet.title], xml, recalculates)
        _fill_merged(sheets[sheet.title], xml)
    return sheets


def sheets_of(source: Source) -> dict[str, Sheet]:
    """Those that are not empty, by title."""
    stream = source.file.archive("an Excel workbook (.xlsx)", 6, source.progress)
    try:
        with stream, warnings.catch_warnings(action="ignore"):
            sheets = _sheets(stream, source)
    except (InputError, Cancelled, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on the errors of zipfile and of the XML parser, and adds its own
        raise InputError(f"the workbook is damaged, or uses XML entities ({type(error).__name__})") from None
    return {title: content for title, content in sheets.items() if any(content)}
