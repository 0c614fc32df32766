"""Writing a list of arcs as CSV or TSV."""

from functools import partial
from itertools import chain, islice
from typing import BinaryIO

from gainnet_gui.formats.output.cells import table_text
from gainnet_gui.formats.output.columns import (
    arc_columns,
    require_printable,
    rows_of,
)
from gainnet_gui.formats.output.writer import RESOURCES, Writer
from gainnet_gui.formats.parsing.ids import floats_among
from gainnet_gui.network import Network
from gainnet_gui.network.fields import ARC_FIELDS
from gainnet_gui.network.numbers import quoted


def write(network: Network, stream: BinaryIO, delimiter: str = ",") -> list[str]:
    require_printable(network, "CSV")
    columns = arc_columns(network)
    if network.labels.any():
        columns |= {"from label": network.labels[network.tail], "to label": network.labels[network.head]}
    if not all(text.isascii() for text in chain(network.ids, network.labels, columns)):
        stream.write("\ufeff".encode())  # without it, Excel takes UTF-8 for a code page
    lines = chain([tuple(columns)], rows_of(columns))
    while batch := list(islice(lines, 20_000)):
        stream.write(table_text(batch, delimiter).encode())
    alike = [(name, whole) for name, whole in floats_among(network.ids.tolist()).items() if whole in network.index]
    return [
        f"Reading will join {quoted(one)} and {quoted(other)}, unless ids are kept apart." for one, other in alike[:1]
    ]


_KEPT = frozenset({"ids", "labels", RESOURCES, *(field.name for field in ARC_FIELDS if field.exported)})
WRITER = Writer("A list of arcs", write, _KEPT)
TABBED_WRITER = Writer("A list of arcs", partial(write, delimiter="\t"), _KEPT)
