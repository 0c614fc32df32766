"""`gainnet outages`"""

import argparse
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

from gainnet_gui.analyses.outages import outages_of, require_outages
from gainnet_gui.analyses.report import outages_table, outages_text
from gainnet_gui.cli.console import argument_type, shown_progress
from gainnet_gui.cli.files import answer_each
from gainnet_gui.cli.solve import add_question, problem_for
from gainnet_gui.cli.what_if import own_answer, readable, solved_as_it_is
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import parse_number

HELP = "rank the arcs by what is lost without each"
_CONNECTING = 10  # seconds


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_question(parser)
    parser.add_argument("--algorithm", metavar="A", help="by default the fastest exact one")
    parser.add_argument("--time-limit", metavar="SECONDS", type=argument_type(parse_number), help="for each solve")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="share the work among a Dask scheduler's workers")


@contextmanager
def _workers(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask; in GainNet\'s folder, run: pip install ".[dask]"') from None
    try:
        client = Client(address, timeout=_CONNECTING, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_CONNECTING)
        except TimeoutError:
            raise InputError(f"the Dask scheduler at {address} has no workers") from None
        yield client.get_executor(pure=False)


def run(options: argparse.Namespace) -> int:
    def answer(network: Network) -> str | dict[str, Any]:
        require_outages(problem := problem_for(network, options))
        each = {"algorithm": options.algorithm, "time_limit": options.time_limit}
        solution = solved_as_it_is(network, problem, options, **each)
        with shown_progress("outages") as progress:
            outages = outages_of(network, solution, None, progress, executor, **each)
        if options.json:
            return own_answer(solution) | {"outages": [row.as_json() for row in outages]}
        return readable(network, solution, outages_text(network, outages), outages_table(network, outages), "arcs")

    with _workers(options.scheduler) as executor:
        return answer_each(options, answer)
