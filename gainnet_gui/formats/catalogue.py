"""The table of formats. A format's module is imported only when a file needs it."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Format:
    name: str
    suffixes: tuple[str, ...]
    reader: str = ""  # a module here with read(source: Source) -> Network
    writer: str = ""  # a module here with a WRITER (see output/writer.py)
    signature: str = ""  # a pattern that the start of such a file matches, for a file whose suffix does not tell

    @property
    def readable(self) -> bool:
        return bool(self.reader)

    @property
    def writable(self) -> bool:
        return bool(self.writer)


FORMATS = (
    Format(
        "GainNet",
        (".gainnet",),
        "native.gainnet_reader",
        "native.gainnet_writer",
        r'(?s)\s*\{.*"format"\s*:\s*"gainnet"',
    ),
    Format("CSV", (".csv", ".txt"), "tables.csv_reader", "tables.csv_writer"),
    Format("TSV", (".tsv", ".tab"), "tables.csv_reader", "tables.csv_writer:TABBED_WRITER"),
    Format("Excel", (".xlsx",), "tables.xlsx", "tables.xlsx"),
    Format("GraphML", (".graphml",), "graphs.graphml", "graphs.graphml", r"(?s)\s*<(.*<)?graphml[\s>]"),
    Format("GML", (".gml",), "graphs.gml"),
    Format("GEXF", (".gexf",), "graphs.gexf", signature=r"(?s)\s*<(.*<)?gexf[\s>]"),
    Format(
        "DOT",
        (".dot", ".gv"),
        "graphs.dot_reader",
        "graphs.dot_writer",
        r'(?i)\s*(strict\s+)?(di)?graph\s*(\w+|"[^"]*")?\s*\{',
    ),
    Format("Pajek", (".net", ".paj"), "graphs.pajek", signature=r"(?i)\s*\*(vertices|network)\s"),
    Format("node-link JSON", (".json",), "graphs.json_graphs"),
    Format("Cytoscape JSON", (".cyjs",), "graphs.json_graphs"),
    Format("GeoJSON", (".geojson",), "graphs.json_graphs"),
    Format(
        "NetworkX edge list",
        (".edgelist", ".edges"),
        "graphs.edge_list",
        signature=r"(#[^\n]*\n)*+[^\n{}\"#:]+[ ,;\t|][^\n{}\":]+[ ,;\t|]\{('[^\n]*)?\}\r?(\n|$)",
    ),
    Format(
        "DIMACS",
        (".max", ".dimacs"),
        "domains.dimacs_reader",
        "domains.dimacs_writer",
        r"(c[^\n]*\n|[ \t\r]*\n)*+p\s+(max|min)\s+\d+\s+\d",
    ),
    Format("DIMACS min", (".min",), "domains.dimacs_reader", "domains.dimacs_writer:MIN_WRITER"),
    Format("TNTP", (".tntp",), "domains.tntp_reader", signature=r"(?i)\s*<NUMBER OF (ZONES|NODES|LINKS)>"),
    Format("MATPOWER", (".m",), "domains.matpower"),
    Format("NumPy archive", (".npz",), "native.npz", "native.npz"),
)
COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz", ".zip")  # any format may be read from these


def by_suffix(path: Path) -> Format | None:
    return next((format for format in FORMATS if path.name.lower().endswith(format.suffixes)), None)


def entry_point(module: str, name: str) -> Callable[..., Any]:
    """The module's member of this name, or of the name after a colon."""
    module, _, other = module.partition(":")
    return getattr(importlib.import_module(f"{__package__}.{module}"), other or name)
