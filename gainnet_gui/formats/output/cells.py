"""Values as a spreadsheet's cells."""

import csv
import io
import math
from collections.abc import Iterable, Sequence

from gainnet_gui.formats.formulas import guarded
from gainnet_gui.network.numbers import exact


def cell_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "" if math.isnan(value) else exact(value)
    return guarded(value) if isinstance(value, str) else str(value)


def table_text(rows: Iterable[Sequence[object]], delimiter: str) -> str:
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, lineterminator="\n").writerows(map(cell_text, row) for row in rows)
    return stream.getvalue()
