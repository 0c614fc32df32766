"""`gainnet convert`"""

import argparse

from gainnet_gui.cli.console import (
    ANSWERED,
)
from gainnet_gui.cli.files import (
    add_reading_options,
    read_network,
    write_network,
)

HELP = "write a file in the format that OUT's suffix names"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_reading_options(parser)
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("output", metavar="OUT")


def run(options: argparse.Namespace) -> int:
    write_network(read_network(options.file, options), options.output)
    return ANSWERED
