"""Reading and writing network files. A new format is one module and one row of `FORMATS`."""

from gainnet_gui.formats.account import FIELDS, Column
from gainnet_gui.formats.catalogue import COMPRESSED_SUFFIXES, FORMATS, Format
from gainnet_gui.formats.errors import NeedsChoice
from gainnet_gui.formats.options import Imported, Preview, ReadOptions
from gainnet_gui.formats.reading import read
from gainnet_gui.formats.writing import write

__all__ = [
    "COMPRESSED_SUFFIXES",
    "FIELDS",
    "FORMATS",
    "Column",
    "Format",
    "Imported",
    "NeedsChoice",
    "Preview",
    "ReadOptions",
    "read",
    "write",
]
