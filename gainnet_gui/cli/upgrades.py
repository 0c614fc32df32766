"""`gainnet upgrades`"""

import argparse
from typing import Any

from gainnet_gui.analyses.again import require_linear
from gainnet_gui.analyses.report import worths_table
from gainnet_gui.analyses.upgrades import upgrades_of, upgrades_text
from gainnet_gui.analyses.worth import worths_of
from gainnet_gui.cli.console import shown_progress
from gainnet_gui.cli.files import answer_each
from gainnet_gui.cli.solve import add_question, problem_for
from gainnet_gui.cli.what_if import own_answer, readable, solved_as_it_is
from gainnet_gui.network import Network
from gainnet_gui.network.numbers import counted
from gainnet_gui.solvers.solution import json_number

HELP = "say which arcs of a flow or a plan are worth widening, and how far"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_question(parser)
    parser.add_argument("--all", action="store_true", help="list every arc, with the range over which its worth holds")


def run(options: argparse.Namespace) -> int:
    def answer(network: Network) -> str | dict[str, Any]:
        require_linear(problem := problem_for(network, options), "upgrades")
        solution = solved_as_it_is(network, problem, options)
        with shown_progress("upgrades") as progress:
            upgrades = upgrades_of(network, solution, None, progress)
            listed = worths_of(network, solution, None, progress) if options.all else upgrades.singles
        if options.json:
            rows = [{key: json_number(value) for key, value in one._asdict().items()} for one in listed]
            return own_answer(solution) | {
                "upgrades": rows,
                "together": upgrades.together,
                "untried": 0 if options.all else upgrades.untried,
            }
        sentence = upgrades_text(network, solution, upgrades)
        if upgrades.untried and not options.all:
            sentence += f" {counted(upgrades.untried, 'less promising arc')} went untried; --all tries every arc."
        return readable(network, solution, sentence, worths_table(network, listed), "arcs")

    return answer_each(options, answer)
