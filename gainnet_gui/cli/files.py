"""What the commands share in reading and writing files."""

import argparse
import json
from collections.abc import Callable
from typing import Any

from gainnet_gui import formats
from gainnet_gui.cli.console import (
    ANSWERED,
    BAD_INPUT,
    INTERNAL_FAULT,
    about,
    argument_type,
    ended_by_interrupt,
    fault_text,
    tell,
)
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.edits import with_question
from gainnet_gui.network.numbers import parse_capacity, parse_number, quoted
from gainnet_gui.solvers import CheckFailed


def _limit(text: str) -> tuple[str, float]:
    name, _, value = text.rpartition("=")
    if not name:
        raise InputError(f"write NAME=VALUE, such as time=30, not {quoted(text)}")
    return name.strip(), parse_number(value)


def _column(text: str) -> tuple[str, str]:
    field, _, name = text.partition("=")
    if field.strip().lower() not in formats.FIELDS or not name:
        raise InputError(f"write FIELD=NAME, where FIELD is one of {', '.join(formats.FIELDS)}, not {quoted(text)}")
    return field.strip().lower(), name


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading a file").add_argument
    add("--source", metavar="ID")
    add("--sink", metavar="ID")
    for role in ("source", "sink"):
        add(f"--{role}s", metavar="ID,ID,...", help=f"several {role}s, which act as one in a flow")
    add(
        "--limit",
        metavar="NAME=VALUE",
        type=argument_type(_limit),
        action="append",
        default=[],
        help="limit a resource",
    )
    add(
        "--column",
        metavar="FIELD=NAME",
        type=argument_type(_column),
        action="append",
        default=[],
        help=", ".join(formats.FIELDS),
    )
    add("--missing-capacity", metavar="VALUE", type=argument_type(parse_capacity), help="for arcs that have none")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, where a file leaves it in doubt")
    add("--encoding", metavar="NAME", help="the text encoding, where a file leaves it in doubt")


def read_options(options: argparse.Namespace) -> formats.ReadOptions:
    return formats.ReadOptions(
        columns=dict(options.column),
        missing_capacity=options.missing_capacity,
        decimal=options.decimal,
        encoding=options.encoding,
        limited=tuple(name for name, _ in options.limit),
    )


def with_options(network: Network, options: argparse.Namespace) -> Network:
    network = with_question(network, options.source, options.sink, dict(options.limit))
    for role in ("source", "sink"):
        if (listed := getattr(options, f"{role}s")) is not None:
            if getattr(options, role) is not None:
                raise InputError(f"give either --{role} or --{role}s, not both")
            network = network.replace(**{role: _ids(network, listed)})
    return network


def _ids(network: Network, listed: str) -> list[str]:
    """An id may itself hold a comma, or spaces at its ends."""
    names = [listed] if listed in network.index else listed.split(",")
    return list(dict.fromkeys(name if name in network.index else name.strip() for name in names))


def read_network(file: str, options: argparse.Namespace) -> Network:
    imported = formats.read(file, read_options(options))
    for note in imported.notes:
        tell(f"{file}: {note}")
    with about(file):
        return with_options(imported.network, options)


def write_network(network: Network, file: str) -> None:
    for warning in formats.write(network, file):
        tell(f"{file}: {warning}")
    print(f"{file}: {network.size_text}")


def answer_each(options: argparse.Namespace, answer: Callable[[Network], str | dict[str, Any]]) -> int:
    """Print each file's answer, as text or as a JSON object, or its error. Return the exit status."""
    statuses = set()
    for file in options.files:
        try:
            network = read_network(file, options)
            with about(file), ended_by_interrupt():
                outcome = answer(network)
        except Exception as error:
            bad_input = isinstance(error, InputError)
            statuses.add(BAD_INPUT if bad_input else INTERNAL_FAULT)
            message = str(error) if bad_input else f"{file}: {fault_text(error)}"
            if not options.json:
                tell(message)
                continue
            outcome = {"status": "error", "message": message}
            if isinstance(error, CheckFailed):
                outcome["verified"] = False
        if isinstance(outcome, str):
            print(f"{file}\n{outcome}", flush=True)
        else:
            print(json.dumps({"file": file} | outcome, allow_nan=False), flush=True)
    return min(statuses, default=ANSWERED)
