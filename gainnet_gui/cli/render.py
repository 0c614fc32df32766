"""`gainnet render`"""

import argparse
from pathlib import Path

from gainnet_gui.cli.console import (
    ANSWERED,
    about,
    argument_type,
    ended_by_interrupt,
)
from gainnet_gui.cli.files import (
    add_reading_options,
    path_ids,
    read_network,
)
from gainnet_gui.cli.solve import add_solving_options
from gainnet_gui.network import InputError
from gainnet_gui.network.numbers import quoted
from gainnet_gui.solvers.problems import PROBLEMS

HELP = "draw a network or its answer, without a display"
_COLUMN_CHOICES = ("arc_width", "arc_colour", "node_colour")


def _size(text: str) -> tuple[int, int]:
    sides = text.lower().split("x")
    if len(sides) != 2 or not all(side.isdecimal() and 200 <= int(side) <= 8000 for side in sides):
        raise InputError(f"write WIDTHxHEIGHT, each from 200 to 8000, such as 1200x800, not {quoted(text)}")
    return int(sides[0]), int(sides[1])


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solving_options(parser)
    add_reading_options(parser)
    add = parser.add_argument
    add("file", metavar="FILE")
    add("-o", "--output", metavar="OUT", required=True, help="ends in .png, .svg, .pdf or .gif")
    add("--problem", metavar="P", choices=list(PROBLEMS), help="draw this problem's answer; a .gif plays its run")
    add("--view", choices=["network", "solution", "residual", "tolerance"], help="by default, what suits the problem")
    for choice in _COLUMN_CHOICES:
        add(f"--{choice.replace('_', '-')}", metavar="COLUMN", help="a column of the window's tables, such as use")
    add("--theme", choices=["light", "dark"], default="light")
    add("--size", metavar="WIDTHxHEIGHT", type=argument_type(_size), default="1000x620", help="default 1000x620")


def run(options: argparse.Namespace) -> int:
    from gainnet_gui.app.preflight import obstacle

    if reason := obstacle(needs_display=False):
        raise InputError(reason)
    from gainnet_gui.app.exports.render import render_file

    network = read_network(options.file, options)
    with about(options.file):
        path = path_ids(network, options)
    asked = {"algorithm": options.algorithm, "device": options.device, "time_limit": options.time_limit, "path": path}
    columns = {choice: getattr(options, choice) for choice in _COLUMN_CHOICES}
    with about(options.file), ended_by_interrupt():
        render_file(
            network, Path(options.output), options.problem, asked, options.view, options.theme, options.size, columns
        )
    return ANSWERED
