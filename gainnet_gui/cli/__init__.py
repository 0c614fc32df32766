"""The `gainnet` command. Each command is a module with `HELP`, `add_arguments(parser)` and `run(options)`."""

import argparse
import os
import sys
from collections.abc import Sequence

from gainnet_gui import __version__
from gainnet_gui.cli import convert, curve, generate, info, list_devices, open_window, outages, render, solve, upgrades
from gainnet_gui.cli.console import ANSWERED, BAD_INPUT, INTERNAL_FAULT, INTERRUPTED, fault_text, prepare_streams, tell
from gainnet_gui.network import InputError
from gainnet_gui.network.naming import did_you_mean
from gainnet_gui.network.numbers import quoted

COMMANDS = {
    "open": open_window,
    "solve": solve,
    "outages": outages,
    "curve": curve,
    "upgrades": upgrades,
    "render": render,
    "info": info,
    "convert": convert,
    "generate": generate,
    "devices": list_devices,
}


def main(arguments: Sequence[str] | None = None) -> int:
    prepare_streams()
    options = _parse(list(sys.argv[1:] if arguments is None else arguments))
    try:
        return int(options.run(options))
    except InputError as error:
        tell(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return ANSWERED
    except Exception as error:
        tell(fault_text(error))
        return INTERNAL_FAULT


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser, first = _parser(), arguments[0] if arguments else ""
    if first not in (*COMMANDS, "-h", "--help", "--version"):
        if not first.isalpha() or os.path.lexists(first):
            arguments = ["open", *arguments]
        elif first == "help":
            arguments = [*arguments[1:], "--help"]
        else:
            hint = did_you_mean(first, COMMANDS) or f"; the commands are {', '.join(COMMANDS)}"
            parser.error(f"{quoted(first)} is neither a command nor a file{hint}")
    options, unknown = parser.parse_known_args(arguments)
    if unknown:  # argparse would show the usage of the whole program, which lists no option
        options.parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    return options


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="gainnet",
        usage="gainnet [FILE] | gainnet COMMAND ...",
        description="Networks with capacities, gains and resource limits. Without a command, the window opens.",
    )
    parser.add_argument("--version", action="version", version=f"gainnet {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="gainnet")
    for name, command in COMMANDS.items():
        its_parser = commands.add_parser(name, help=command.HELP, description=command.HELP)
        its_parser.set_defaults(run=command.run, parser=its_parser)
        command.add_arguments(its_parser)
    return parser
