"""Reading and writing network files. A new format is one module and one row of `FORMATS`."""

from gainnet_gui.formats.catalogue import FORMATS, Format
from gainnet_gui.formats.options import FIELDS, Imported, NeedsChoice, Preview, ReadOptions
from gainnet_gui.formats.reading import read
from gainnet_gui.formats.writing import write

__all__ = ["FIELDS", "FORMATS", "Format", "Imported", "NeedsChoice", "Preview", "ReadOptions", "read", "write"]
