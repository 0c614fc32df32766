"""A maximum flow in plain sentences, and as a table."""

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import arc_of
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.flows.answer import FlowSolution, dart_worths, limiting_darts, share_used
from gainnet_gui.solvers.solution import Status
from gainnet_gui.solvers.wording import Mention, dart_columns, mentioned, stopped_text, unlimited_text


def summary(network: Network, solution: FlowSolution) -> str:
    if solution.status == Status.UNBOUNDED:
        return unlimited_text(network, solution.darts, solution.cycle_darts)
    text = "".join(piece.text for piece in amounts_told(network, solution))
    return stopped_text(solution, text) if solution.status == Status.STOPPED else text


def amounts_told(network: Network, solution: FlowSolution) -> list[Mention]:
    if not solution.value:
        return [
            Mention("Nothing can arrive: no route leads to the sink." if solution.potentials else "nothing arrives.")
        ]
    sent, value = solution.sent or 0.0, short(solution.value)
    text = (
        f"Send {short(sent)} and {value} arrives." if sent > 0 else f"{value} arrives, all of it generated on the way."
    )
    full = [Mention(network.dart_name(dart), arcs=[int(arc_of(dart))]) for dart in limiting_darts(network, solution)]
    if not full:
        return [Mention(text)]
    noun, verb = ("arc", "limits") if len(full) == 1 else ("arcs", "limit")
    return [Mention(f"{text} The full {noun} "), *mentioned(full, 4), Mention(f" {verb} it.")]


def amount_columns(network: Network, darts: Array, entering: Array) -> dict[str, Array]:
    columns = dart_columns(network, darts)
    gain, use = network.gain[columns["arc"]], share_used(entering, network.admitted[columns["arc"]])
    return columns | {"gain": gain, "entering": entering, "arriving": entering * gain, "use": use}


def table(network: Network, solution: FlowSolution) -> dict[str, Array]:
    if solution.flow is None:
        return dart_columns(network, solution.cycle_darts + solution.darts)
    darts, entering = solution.used_darts()
    worth = dart_worths(network, solution, darts)
    return amount_columns(network, darts, entering) | {"limiting": np.where(worth > 0, "yes", "no"), "worth": worth}
