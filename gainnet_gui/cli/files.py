"""What the commands share in reading and writing files."""

import argparse
import json
from collections.abc import Callable
from functools import partial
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
from gainnet_gui.formats.account import RESOURCE, SKIP, UNITS
from gainnet_gui.formats.options import ROLES
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.edits import with_question
from gainnet_gui.network.naming import did_you_mean, node_id_named
from gainnet_gui.network.numbers import parse_capacity, parse_number, quoted
from gainnet_gui.solvers import CheckFailed
from gainnet_gui.solvers.first_answer import Allowance, suits

_ROLES = (*ROLES, RESOURCE, SKIP)


def _limit(text: str) -> tuple[str, float]:
    name, _, value = text.rpartition("=")
    if not name:
        raise InputError(f"write NAME=VALUE, such as time=30, not {quoted(text)}")
    return name.strip(), parse_number(value)


def _column(text: str) -> tuple[str, str]:
    field, _, name = text.partition("=")
    role = field.strip().lower().replace("-", "_")
    if role not in _ROLES or not name:
        hint = "" if role in _ROLES else did_you_mean(role, _ROLES)
        raise InputError(f"write FIELD=NAME, where FIELD is one of {', '.join(_ROLES)}, not {quoted(text)}{hint}")
    return role, name


def _unit(text: str) -> tuple[str, str]:
    name, _, unit = text.rpartition("=")
    if not name or not unit:
        raise InputError(f"write NAME=UNIT, such as loss=percent, not {quoted(text)}")
    return name, unit


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading a file").add_argument
    for role in ("source", "sink"):
        add(f"--{role}", metavar="ID", help="a node's id, or a label that only it has")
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
        help=f"give a column a role: {', '.join(_ROLES)}",
    )
    add(
        "--unit",
        metavar="NAME=UNIT",
        type=argument_type(_unit),
        action="append",
        default=[],
        help=f"the unit of a column of gains or losses: {', '.join(UNITS['loss'])}; or {UNITS['capacity'][0]}",
    )
    add("--two-way", action="store_true", default=None, help="make every arc two-way")
    add(
        "--one-way", dest="two_way", action="store_false", default=None, help="make every arc one-way, as it is written"
    )
    add("--keep-ids", action="store_true", help="keep ids such as 2 and 2.0 apart")
    add("--missing-capacity", metavar="VALUE", type=argument_type(parse_capacity), help="for arcs that have none")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, where a file leaves it in doubt")
    add("--encoding", metavar="NAME", help="the text encoding, where a file leaves it in doubt")


def read_options(options: argparse.Namespace) -> formats.ReadOptions:
    return formats.ReadOptions(
        columns={role: name for role, name in options.column if role in ROLES},
        resources=tuple(name for role, name in options.column if role == RESOURCE),
        skip=tuple(name for role, name in options.column if role == SKIP),
        units=dict(options.unit),
        two_way=options.two_way,
        keep_ids=options.keep_ids,
        missing_capacity=options.missing_capacity,
        decimal=options.decimal,
        encoding=options.encoding,
        limited=tuple(name for name, _ in options.limit),
    )


def with_options(network: Network, options: argparse.Namespace, warn: Callable[[str], object] = tell) -> Network:
    def node_id(name: str, role: str) -> str:
        return node_id_named(network, name, role, warn)

    ends = {role: node_id(name, role) for role in ("source", "sink") if (name := getattr(options, role)) is not None}
    asked = with_question(network, ends.get("source"), ends.get("sink"), dict(options.limit))
    for role in ("source", "sink"):
        if (listed := getattr(options, f"{role}s")) is not None:
            if role in ends:
                raise InputError(f"give either --{role} or --{role}s, not both")
            asked = asked.replace(
                **{role: list(dict.fromkeys(node_id(name, role) for name in _names(network, listed)))}
            )
    return asked


def _names(network: Network, listed: str) -> list[str]:
    """A name may itself hold a comma, or spaces at its ends."""
    names = [listed] if listed in network.index or (listed and listed in network.labels) else listed.split(",")
    return [name if name in network.index else name.strip() for name in names]


def path_ids(network: Network, options: argparse.Namespace) -> tuple[str, ...] | None:
    if options.path is None:
        return None
    return tuple(node_id_named(network, name, "path's node", tell) for name in options.path)


def read_network(file: str, options: argparse.Namespace) -> Network:
    imported = formats.read(file, read_options(options))
    for note in imported.notes:
        tell(f"{file}: {note}")
    with about(file):
        return with_options(imported.network, options, lambda warning: tell(f"{file}: {warning}"))


def write_network(network: Network, file: str) -> None:
    for warning in formats.write(network, file):
        tell(f"{file}: {warning}")
    print(f"{file}: {network.size_text}")


def answer_each(options: argparse.Namespace, answer: Callable[[Network], str | dict[str, Any]]) -> int:
    """Print each file's answer, as text or as a JSON object, or its error. Return the exit status."""
    statuses, allowance = set(), Allowance()
    limits = {name: getattr(options, name) for name in ("device", "time_limit") if name in options}
    is_local = not getattr(options, "scheduler", None)
    for file in options.files:
        try:
            network = read_network(file, options)
            with about(file), ended_by_interrupt():
                outcome = allowance.run(partial(answer, network), is_local and suits(network, **limits))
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
