"""`gainnet generate`"""

import argparse
from collections.abc import Callable
from typing import Any

from gainnet_gui import generators
from gainnet_gui.cli.console import (
    ANSWERED,
    argument_type,
)
from gainnet_gui.cli.files import (
    write_network,
)
from gainnet_gui.network.numbers import parse_number

HELP = "make a seeded random network"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    families = parser.add_subparsers(title="families", metavar="FAMILY", dest="family", required=True)
    for family in generators.FAMILIES.values():
        its_parser = families.add_parser(family.name, help=family.description, description=family.description)
        its_parser.set_defaults(parser=its_parser)
        _add_family(its_parser.add_argument, family)


def _add_family(add: Callable[..., Any], family: generators.Family) -> None:
    add("-o", "--output", metavar="OUT", required=True, help="its suffix names the format")
    add("--seed", metavar="N", type=int, default=0, help="default 0")
    for option in family.options:
        text = f"{option.help} (default {option.default})"
        add(f"--{option.name}", metavar="N", type=argument_type(parse_number), default=option.default, help=text)
    for name, default in (("capacity", "1..100"), ("gain", "0.5..1"), ("resource", "1..50")):
        add(
            f"--{name}",
            metavar="LOW..HIGH",
            type=argument_type(generators.parse_range),
            default=default,
            help=f"default {default}",
        )
    add("--resources", metavar="N", type=int, default=0, help="how many resources, named r1, r2, ...")
    add(
        "--limit-factor",
        metavar="X",
        type=argument_type(parse_number),
        default=1.5,
        help="each limit, as a multiple of the least that any path uses (default 1.5)",
    )
    add("--unrounded", dest="rounded", action="store_false", help="keep every digit")


def run(options: argparse.Namespace) -> int:
    settings = {name: value for name, value in vars(options).items() if name not in ("run", "parser", "output")}
    write_network(generators.generate(**settings), options.output)
    return ANSWERED
