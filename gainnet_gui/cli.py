"""The `gainnet` command."""

import argparse
import io
import json
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gainnet_gui import __version__, devices, formats, generators
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.edits import with_question
from gainnet_gui.network.numbers import parse_capacity, parse_number, quoted
from gainnet_gui.solvers import CheckFailed, solve, verify
from gainnet_gui.solvers.catalogue import algorithms_for
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.report import report

ANSWERED, INTERNAL_FAULT, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130
_FIELDS = ("from", "to", "capacity", "gain", "loss")


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console's code page may lack → or a user's letters
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    parser, commands = _parser()
    if not arguments or arguments[0] not in (*commands, "-h", "--help", "--version"):
        arguments.insert(0, "open")
    options = parser.parse_args(arguments)
    try:
        return int(options.run(options))
    except InputError as error:
        _tell(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return ANSWERED
    except Exception as error:
        _tell(_fault(error))
        return INTERNAL_FAULT


def _tell(message: str) -> None:
    print(f"gainnet: {message}", file=sys.stderr)


def _fault(error: Exception) -> str:
    if isinstance(error, CheckFailed):
        return f"internal fault: the answer failed its check: {error}"
    return "out of memory" if isinstance(error, MemoryError) else f"internal fault: {type(error).__name__}: {error}"


def _value(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    def convert(text: str) -> Any:
        try:
            return parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def _limit(text: str) -> tuple[str, float]:
    name, _, value = text.rpartition("=")
    if not name:
        raise InputError(f"write NAME=VALUE, such as time=30, not {quoted(text)}")
    return name.strip(), parse_number(value)


def _column(text: str) -> tuple[str, str]:
    field, _, name = text.partition("=")
    if field.strip().lower() not in _FIELDS or not name:
        raise InputError(f"write FIELD=NAME, where FIELD is one of {', '.join(_FIELDS)}, not {quoted(text)}")
    return field.strip().lower(), name


def _size(text: str) -> tuple[int, int]:
    sides = text.lower().split("x")
    if len(sides) != 2 or not all(side.isdecimal() and 200 <= int(side) <= 8000 for side in sides):
        raise InputError(f"write WIDTHxHEIGHT, each from 200 to 8000, such as 1200x800, not {quoted(text)}")
    return int(sides[0]), int(sides[1])


def _parser() -> tuple[argparse.ArgumentParser, Sequence[str]]:
    parser = argparse.ArgumentParser(
        prog="gainnet",
        usage="gainnet [FILE] | gainnet COMMAND ...",
        description="Networks with capacities, gains and resource limits. Without a command, the window opens.",
    )
    parser.add_argument("--version", action="version", version=f"gainnet {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="gainnet")

    reading = argparse.ArgumentParser(add_help=False)
    add = reading.add_argument_group("reading a file").add_argument
    add("--source", metavar="ID")
    add("--sink", metavar="ID")
    add("--limit", metavar="NAME=VALUE", type=_value(_limit), action="append", default=[], help="limit a resource")
    add("--column", metavar="FIELD=NAME", type=_value(_column), action="append", default=[], help=", ".join(_FIELDS))
    add("--missing-capacity", metavar="VALUE", type=_value(parse_capacity), help="for arcs that have none")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, where a file leaves it in doubt")
    add("--encoding", metavar="NAME", help="the text encoding, where a file leaves it in doubt")

    def command(name: str, run: Callable[[argparse.Namespace], int], text: str, *parents: Any) -> Any:
        made = commands.add_parser(name, parents=parents, help=text, description=text)
        made.set_defaults(run=run)
        return made

    command("open", _open, "open the window", reading).add_argument("file", metavar="FILE", nargs="?")

    solving = argparse.ArgumentParser(add_help=False)
    names = "; ".join(f"{name}: {', '.join(a.name for a in algorithms_for(name))}" for name in PROBLEMS)
    solving.add_argument("--algorithm", metavar="A", help=f"by default the fastest exact one. {names}")
    solving.add_argument("--device", choices=["auto", *devices.DEVICES], default="auto")
    solving.add_argument("--time-limit", metavar="SECONDS", type=_value(parse_number))
    solving.add_argument("--path", metavar="ID,ID,...", type=lambda text: text.split(","), help="for tolerance")

    add = command("solve", _solve, "solve files and check the answers", solving, reading).add_argument
    add("files", metavar="FILE", nargs="+")
    add("--problem", metavar="P", choices=list(PROBLEMS), required=True, help=", ".join(PROBLEMS))
    add("--json", action="store_true", help="one JSON object per file, one to a line")

    add = command("render", _render, "draw a network or its answer, without a display", solving, reading).add_argument
    add("file", metavar="FILE")
    add("-o", "--output", metavar="OUT", required=True, help="ends in .png, .svg, .pdf or .gif")
    add("--problem", metavar="P", choices=list(PROBLEMS), help="draw this problem's answer; a .gif plays its run")
    add("--view", choices=["network", "solution", "residual", "tolerance"], help="by default, what suits the problem")
    add("--theme", choices=["light", "dark"], default="light")
    add("--size", metavar="WIDTHxHEIGHT", type=_value(_size), default="1000x620")

    add = command("convert", _convert, "write a file in the format that OUT's suffix names", reading).add_argument
    add("file", metavar="FILE")
    add("output", metavar="OUT")

    families = command("generate", _generate, "make a seeded random network").add_subparsers(
        title="families", metavar="FAMILY", dest="family", required=True
    )
    for family in generators.FAMILIES.values():
        _add_family(families.add_parser(family.name, help=family.description).add_argument, family)
    command("devices", _devices, "list the devices, and why one cannot be used")
    return parser, list(commands.choices)


def _add_family(add: Callable[..., Any], family: generators.Family) -> None:
    add("-o", "--output", metavar="OUT", required=True)
    add("--seed", metavar="N", type=int, default=0)
    for option in family.options:
        text = f"{option.help} (default {option.default})"
        add(f"--{option.name}", metavar="N", type=_value(parse_number), default=option.default, help=text)
    for name, default in (("capacity", "1..100"), ("gain", "0.5..1"), ("resource", "1..50")):
        add(
            f"--{name}",
            metavar="LOW..HIGH",
            type=_value(generators.parse_range),
            default=default,
            help=f"default {default}",
        )
    add("--resources", metavar="N", type=int, default=0, help="how many resources, named r1, r2, ...")
    add("--limit-factor", metavar="X", type=_value(parse_number), default=1.5, help="each limit, over the least use")
    add("--unrounded", dest="rounded", action="store_false", help="keep every digit")


def _read_options(options: argparse.Namespace) -> formats.ReadOptions:
    return formats.ReadOptions(
        columns=dict(options.column),
        missing_capacity=options.missing_capacity,
        decimal=options.decimal,
        encoding=options.encoding,
    )


@contextmanager
def _about(file: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        hint = f"; name one with --{str(error).split()[1]} ID" if str(error).endswith(" is set") else ""
        raise InputError(f"{file}: {error}{hint}") from None


def _read(file: str, options: argparse.Namespace) -> Network:
    imported = formats.read(file, _read_options(options))
    for note in imported.notes:
        _tell(f"{file}: {note}")
    with _about(file):
        return with_question(imported.network, options.source, options.sink, dict(options.limit))


def _open(options: argparse.Namespace) -> int:
    from gainnet_gui.app.preflight import obstacle

    if reason := obstacle():
        raise InputError(reason)
    from gainnet_gui.app.start import run_window

    def adjusted(network: Network) -> Network:
        return with_question(network, options.source, options.sink, dict(options.limit))

    return run_window(options.file, _read_options(options), adjusted)


def _solve(options: argparse.Namespace) -> int:
    statuses = set()
    for file in options.files:
        result: dict[str, Any] = {"file": file}
        try:
            network = _read(file, options)
            with _about(file), _ended_by_interrupt():
                solution = solve(
                    network,
                    options.problem,
                    algorithm=options.algorithm,
                    device=options.device,
                    time_limit=options.time_limit,
                    path=options.path,
                )
            verdict = verify(network, solution)
        except Exception as error:
            bad_input = isinstance(error, InputError)
            statuses.add(BAD_INPUT if bad_input else INTERNAL_FAULT)
            message = str(error) if bad_input else f"{file}: {_fault(error)}"
            result |= {"status": "error", "message": message}
            if isinstance(error, CheckFailed):
                result["verified"] = False
            if not options.json:
                _tell(message)
        else:
            if options.json:
                result |= solution.as_json() | {"verified": True, "proven": verdict.proven, "check": verdict.text}
            else:
                print(f"{file}\n{report(network, solution, verdict)}", flush=True)
        if options.json:
            print(json.dumps(result, allow_nan=False), flush=True)
    return min(statuses, default=ANSWERED)


@contextmanager
def _ended_by_interrupt() -> Iterator[None]:
    """Let Ctrl+C end the process at once: Python's own handler would wait for a running kernel to return."""
    in_charge = threading.current_thread() is threading.main_thread()
    previous = signal.signal(signal.SIGINT, signal.SIG_DFL) if in_charge else None
    try:
        yield
    finally:
        if previous is not None:
            signal.signal(signal.SIGINT, previous)


def _render(options: argparse.Namespace) -> int:
    from gainnet_gui.app.preflight import obstacle

    if reason := obstacle(needs_display=False):
        raise InputError(reason)
    from gainnet_gui.app.exports.render import render_file

    network = _read(options.file, options)
    path = tuple(options.path) if options.path else None
    asked = {"algorithm": options.algorithm, "device": options.device, "time_limit": options.time_limit, "path": path}
    with _about(options.file), _ended_by_interrupt():
        render_file(network, Path(options.output), options.problem, asked, options.view, options.theme, options.size)
    return ANSWERED


def _write(network: Network, file: str) -> None:
    for warning in formats.write(network, file):
        _tell(f"{file}: {warning}")
    print(f"{file}: {network.size_text}")


def _devices(_options: argparse.Namespace) -> int:
    for device in devices.DEVICES:
        usable, text = devices.availability(device)
        print(f"{device:8} {'available' if usable else 'unavailable':12} {text}")
    return ANSWERED


def _convert(options: argparse.Namespace) -> int:
    _write(_read(options.file, options), options.output)
    return ANSWERED


def _generate(options: argparse.Namespace) -> int:
    settings = {name: value for name, value in vars(options).items() if name not in ("run", "output")}
    _write(generators.generate(**settings), options.output)
    return ANSWERED
