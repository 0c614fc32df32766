"""A maximum flow in plain sentences, and as a table."""

from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.flows.answer import AmountsSolution, FlowSolution, limiting_darts
from gainnet_gui.solvers.solution import Status
from gainnet_gui.solvers.wording import dart_columns, listed, stopped_text, unlimited_text


def summary(network: Network, solution: FlowSolution) -> str:
    if solution.status == Status.UNBOUNDED:
        return unlimited_text(network, solution.darts, solution.cycle_darts)
    text = _amounts(network, solution)
    return stopped_text(solution, text) if solution.status == Status.STOPPED else text


def _amounts(network: Network, solution: FlowSolution) -> str:
    if not solution.value:
        return "Nothing can arrive: no route leads to the sink." if solution.potentials else "nothing arrives."
    sent, value = solution.sent or 0.0, short(solution.value)
    if sent > 0:
        text = f"Send {short(sent)} and {value} arrives."
    else:
        text = f"{value} arrives, all of it generated on the way."
    darts = limiting_darts(network, solution)
    if len(darts):
        names = listed(map(network.dart_name, darts), len(darts))
        text += f" The full arc {names} limits it." if len(darts) == 1 else f" The full arcs {names} limit it."
    return text


def table(network: Network, solution: AmountsSolution) -> dict[str, Array]:
    if solution.flow is None:
        return dart_columns(network, solution.cycle_darts + solution.darts)
    darts, entering = solution.used_darts()
    columns = dart_columns(network, darts)
    gain = network.gain[columns["arc"]]
    return columns | {"gain": gain, "entering": entering, "arriving": entering * gain}
