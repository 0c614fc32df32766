"""The `gainnet` command. Each command is a module with `HELP`, `add_arguments(parser)` and `run(options)`."""

import argparse
import os
import sys
from collections.abc import Sequence

from gainnet_gui import __version__
from gainnet_gui.cli import convert, curve, generate, info, list_devices, open_window, outages, render, solve, upgrades
from gainnet_gui.cli.console import ANSWERED, BAD_INPUT, INTERNAL_FAULT, INTERRUPTED, fault_text, prepare_streams, tell
from gainnet_gui.network import InputError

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
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if not arguments or arguments[0] not in (*COMMANDS, "-h", "--help", "--version"):
        arguments.insert(0, "open")
    options = _parser().parse_args(arguments)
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
        its_parser.set_defaults(run=command.run)
        command.add_arguments(its_parser)
    return parser
