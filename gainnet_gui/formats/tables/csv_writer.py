"""Writing a list of arcs as CSV or TSV."""

from itertools import chain, islice
from typing import BinaryIO

from gainnet_gui.formats import written_columns
from gainnet_gui.formats.clipboard import table_text
from gainnet_gui.network import Network


def write(network: Network, stream: BinaryIO, delimiter: str = ",") -> list[str]:
    written_columns.require_printable(network, "CSV")
    columns = written_columns.arc_columns(network)
    if network.labels.any():
        columns |= {"from label": network.labels[network.tail], "to label": network.labels[network.head]}
    if not all(text.isascii() for text in chain(network.ids, network.labels, columns)):
        stream.write("\ufeff".encode())  # without it, Excel takes UTF-8 for a code page
    lines = chain([tuple(columns)], written_columns.rows_of(columns))
    while batch := list(islice(lines, 20_000)):
        stream.write(table_text(batch, delimiter).encode())
    return written_columns.dropped(
        network, "A list of arcs", "ends", "settings", "positions", "zones", "lone nodes", "bends", "spaces"
    )


def write_tabbed(network: Network, stream: BinaryIO) -> list[str]:
    return write(network, stream, "\t")
