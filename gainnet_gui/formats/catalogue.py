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
    writer: str = ""  # a module here with write(network, stream: BinaryIO) -> list of warnings
    signature: str = ""  # a pattern that the start of such a file matches, for a file whose suffix does not tell

    @property
    def readable(self) -> bool:
        return bool(self.reader)

    @property
    def writable(self) -> bool:
        return bool(self.writer)


FORMATS = (
    Format("GainNet", (".gainnet",), "gainnet_reader", "gainnet_writer", r'(?s)\s*\{.*"format"\s*:\s*"gainnet"'),
    Format("CSV", (".csv", ".tsv", ".tab", ".txt"), "csv_reader"),
    Format("TNTP", (".tntp",), "tntp_reader", signature=r"(?i)\s*<NUMBER OF (ZONES|NODES|LINKS)>"),
)


def by_suffix(path: Path) -> Format | None:
    return next((format for format in FORMATS if path.name.lower().endswith(format.suffixes)), None)


def entry_point(module: str, name: str) -> Callable[..., Any]:
    return getattr(importlib.import_module(f"{__package__}.{module}"), name)
