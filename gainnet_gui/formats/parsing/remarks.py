"""The rows of a table that are no arcs: comments, a row of units, totals and footnotes."""

import dataclasses
import re

import numpy as np

from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table_numbers import is_amount, is_number
from gainnet_gui.formats.parsing.text_table import UNCOMPUTED, TextTable
from gainnet_gui.network import Array
from gainnet_gui.network.numbers import counted

COMMENT = ("#", "```", "% ", "//")
_SUM = r"(sub)?totals?|totale|totaal|totaux|sums?|summe|gesamt(summe|ergebnis)?|insgesamt|somme|suma|σ|Σ|∑|合计|итого"
TOTAL = re.compile(rf"(?:(?:grand|row|col|column)[ ._]?)?(?:{_SUM})(?:[ ._:(].*)?", re.I | re.S)
_SUBTOTAL = re.compile(rf".* (?:{_SUM})", re.I | re.S)
FOOTNOTE = re.compile(r"(sources?|notes?|data|quelle|fuente|hinweis|updated|nb)\s*:\s|[*†‡©]+\s*\w|[\[(]\d[\])] ", re.I)
_RESULT = re.compile(
    r"(max|min)(imum|flow|cost)?\b|(objective|result|flow|cost|value|average|mean|count)\b|.*[:=]$", re.I
)
_MOST_BELOW = 200


def lines_text(source: Source, lines: list[int] | Array, kind: str) -> str:
    first = source.row_name(lines[0])
    place = f"({first}) was" if len(lines) == 1 else f"(from {first}) were"
    return f"{counted(len(lines), 'line')} {kind} {place}"


def without_remarks(table: TextTable, ends: tuple[int, int] | None, source: Source) -> TextTable:
    """`ends` are the columns of from and to, where they are known."""
    used = [column for column in range(len(table.names)) if not table.is_blank(column)]
    if len(used) < 2:
        return table
    tail, head = ends or used[:2]
    suspects = np.flatnonzero((table.columns[head] == b"") | (table.columns[tail] == b"")).tolist()
    remarks = {row for row in suspects if _is_aside(_first_cell(table, row, used))}
    if suspects[:1] == [0] and not table.text(0, tail) and not any(is_number(table.text(0, one)) for one in used):
        remarks.add(0)
        units = {column: unit for column in used if (unit := table.text(0, column).strip("[]() "))}
        table = dataclasses.replace(table, units=units)
    remarks |= set(range(_end_of_arcs(table, used, tail, head), len(table.lines)))
    if not remarks:
        return table
    source.notes.append(f"{lines_text(source, table.lines[sorted(remarks)], 'of comments, units or totals')} skipped.")
    return table.rows(np.delete(np.arange(len(table.lines)), sorted(remarks)))


def _first_cell(table: TextTable, row: int, used: list[int]) -> str:
    return next(filter(None, (table.text(row, column) for column in used)), "")


def _is_aside(text: str) -> bool:
    is_comment = text.startswith(COMMENT) and not text.startswith((UNCOMPUTED, "#REF!", "#N/A"))
    return is_comment or bool(TOTAL.fullmatch(text) or _SUBTOTAL.fullmatch(text))


def _end_of_arcs(table: TextTable, used: list[int], tail: int, head: int) -> int:
    """Below the arcs come only incomplete rows that name no known node, and stand apart or read as remarks."""
    count = end = len(table.lines)
    numeric = [one for one in used if one not in (tail, head) and count and is_amount(table.text(0, one))]
    for row in range(count - 1, max(count - _MOST_BELOW, 0), -1):
        ends = [table.text(row, tail), table.text(row, head)]
        amounts = [is_amount(table.text(row, column)) for column in numeric]
        is_whole = all(ends) and (any(amounts) or not amounts)
        lacks_an_end = all(amounts) and len("".join(ends).split()) == 1 and not _RESULT.match("".join(ends))
        if (is_whole or lacks_an_end) and not (FOOTNOTE.match(ends[0]) or TOTAL.fullmatch(ends[0] or ends[1])):
            break
        names = [name.encode() for name in ends if name and not (is_number(name) and ends[0] and name == ends[1])]
        if any((table.columns[column][:row] == name).any() for name in names for column in (tail, head)):
            break
        first = _first_cell(table, row, used)
        is_alone = sum(bool(table.text(row, column)) for column in used) == 1
        is_prose = len(first.split()) > (1 if is_alone else 2) and not any(amounts) and bool(is_alone or amounts)
        stands_apart = table.lines[row] > table.lines[row - 1] + 1 and not (all(ends) and is_number(ends[0]))
        if stands_apart or is_prose or not any(ends) or _is_aside(first) or FOOTNOTE.match(first):
            end = row
    return end
