"""`gainnet [FILE]`"""

import argparse

from gainnet_gui.cli.files import (
    add_reading_options,
    read_options,
    with_options,
)
from gainnet_gui.network import InputError

HELP = "open the window"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_reading_options(parser)
    parser.add_argument("file", metavar="FILE", nargs="?")


def run(options: argparse.Namespace) -> int:
    from gainnet_gui.app.preflight import obstacle

    if reason := obstacle():
        raise InputError(reason)
    from gainnet_gui.app.start import run_window

    return run_window(options.file, read_options(options), lambda network, warn: with_options(network, options, warn))
