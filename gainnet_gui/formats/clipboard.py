"""Networks and table cells as text, for the clipboard and for spreadsheets."""

import csv
import io
from pathlib import Path

from gainnet_gui.formats.formulas import unguarded
from gainnet_gui.formats.native import gainnet_reader, gainnet_writer
from gainnet_gui.formats.options import ReadOptions
from gainnet_gui.formats.output.cells import cell_text, table_text
from gainnet_gui.formats.parsing.files import File
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.network import InputError, Network

__all__ = ["cell_text", "cells_from_text", "network_from_text", "network_text", "table_text"]


class _Text(Source):
    def __init__(self, text: str) -> None:
        super().__init__(File(Path()), ReadOptions(), lambda _fraction: None)
        self._text = text

    def text(self, *_: object, **__: object) -> str:
        return self._text


def network_text(network: Network) -> str:
    stream = io.BytesIO()
    gainnet_writer.write(network, stream)
    return stream.getvalue().decode()


def network_from_text(text: str) -> Network:
    return gainnet_reader.read(_Text(text))


def cells_from_text(text: str) -> list[list[str]]:
    """The cells that a spreadsheet put on the clipboard."""
    try:
        rows = csv.reader(io.StringIO(text, newline=""), delimiter="\t")
        return [[unguarded(cell) for cell in row] for row in rows if any(row)]
    except csv.Error as error:
        raise InputError(f"the clipboard does not hold a table ({error})") from None
