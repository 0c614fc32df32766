"""`gainnet info`"""

import argparse
import json
import textwrap
from collections.abc import Sequence
from typing import Any

from gainnet_gui import formats
from gainnet_gui.cli.console import ANSWERED, about
from gainnet_gui.cli.files import add_reading_options, read_options, with_options
from gainnet_gui.formats.account import Column, role_title
from gainnet_gui.formats.errors import ReadError
from gainnet_gui.network import Network
from gainnet_gui.network.outline import outline

HELP = "show how a file was read: counts, each column's role and unit, and what was skipped"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_reading_options(parser)
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--json", action="store_true", help="one JSON object")


def run(options: argparse.Namespace) -> int:
    try:
        imported = formats.read(options.file, read_options(options))
    except ReadError as fault:
        if fault.account and not options.json:  # the cause may be a column's role
            _print(f"{options.file}: not read to the end", _account_lines(fault.account))
        raise
    with about(options.file):
        network = with_options(imported.network, options, imported.notes.append)
    if options.json:
        print(json.dumps({"file": options.file} | _as_json(imported, network)))
        return ANSWERED
    notes = ["", *imported.notes] if imported.notes else []
    lines = [*outline(network), *_account_lines(imported.account), *notes]
    _print(f"{options.file}: {imported.format}, {network.size_text}", lines)
    return ANSWERED


def _print(title: str, lines: Sequence[str]) -> None:
    print("\n".join([title, *(textwrap.indent(line, "  ") for line in lines)]), flush=True)


def _account_lines(account: Sequence[Column]) -> list[str]:
    lines = []
    for owner in ("arc", "node"):
        rows = [
            (column.name[:40], role_title(column.role) or "?", column.unit, "guessed: " * column.guessed + column.why)
            for column in account
            if column.owner == owner
        ]
        if rows:
            rows.insert(0, (f"{owner.title()} column", "Role", "Unit", "Why"))
            widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
            lines += ["", *("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)]
    return lines


def _as_json(imported: formats.Imported, network: Network) -> dict[str, Any]:
    keys = ("owner", "name", "role", "unit", "why", "guessed")
    return {
        "format": imported.format,
        "nodes": network.node_count,
        "arcs": network.arc_count,
        "two_way": int(network.two_way.sum()),
        "resources": list(network.resources),
        "columns": [{key: getattr(column, key) for key in keys} for column in imported.account],
        "notes": imported.notes,
    }
