"""A path in plain sentences and as a table, and the reason where there is none."""

from collections.abc import Callable

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.paths.answer import PathSolution
from gainnet_gui.solvers.problems.paths.load import Load, path_load, solution_load
from gainnet_gui.solvers.recording.trace import route_text
from gainnet_gui.solvers.solution import Status
from gainnet_gui.solvers.wording import cycle_text, dart_columns, listed, listed_arcs, stopped_text, unlimited_text

Table = Callable[[Network, PathSolution], dict[str, Array]]


def widest_summary(network: Network, solution: PathSolution) -> str:
    return summary(network, solution, lambda: width_text(network, solution))


def gain_path_summary(network: Network, solution: PathSolution) -> str:
    return summary(network, solution, lambda: delivery_text(network, solution))


def summary(network: Network, solution: PathSolution, path_text: Callable[[], str]) -> str:
    """`path_text` is asked only where there is a path with a value."""
    if solution.status == Status.NO_PATH:
        return _no_path(network, solution)
    if solution.status == Status.GAIN_CYCLE:
        return (
            f"{cycle_text(network, solution.cycle_darts)}, and a path may not go round it, so bellman-ford cannot go "
            "on. The algorithm search is exact here."
        )
    if solution.status == Status.UNBOUNDED:
        return unlimited_text(network, solution.darts)
    text = "" if solution.value is None else path_text()
    if solution.status == Status.STOPPED:
        return stopped_text(solution, text)
    return text if has_proof(solution) else f"{text} The search rules out any better path, but leaves no short proof."


def has_proof(solution: PathSolution) -> bool:
    proof = solution.proof
    return any(part is not None for part in (proof.side, proof.labels, proof.distances))


def delivery_text(network: Network, solution: PathSolution) -> str:
    load, route = path_load(network, solution.darts, gains=True), route_text(network, solution.darts)
    text = f"Send {short(load.entering[0])} along {route} and {short(load.value)} arrives."
    return f"{text} Arc {narrowest(network, solution, load)} is the bottleneck."


def width_text(network: Network, solution: PathSolution, proviso: str = "") -> str:
    load = path_load(network, solution.darts, gains=False)
    return f"{path_and_width(network, solution, proviso)} Arc {narrowest(network, solution, load)} is the bottleneck."


def path_and_width(network: Network, solution: PathSolution, proviso: str = "") -> str:
    best = "The widest path" if solution.status == Status.OPTIMAL else "A path"
    return f"{best}{proviso} is {route_text(network, solution.darts)}, of width {short(solution.value or 0.0)}."


def narrowest(network: Network, solution: PathSolution, load: Load) -> str:
    return network.dart_name(solution.darts[load.bottleneck])


def _no_path(network: Network, solution: PathSolution) -> str:
    source, sink = (network.node_name(network.node(end)) for end in (solution.source, solution.sink))
    text = f"No path leads from {source} to {sink}."
    if (side := solution.proof.side) is None:
        return text
    reached = np.flatnonzero(side)
    others = [node for node in reached[:6] if node != network.node(solution.source)]
    if others:
        text += f" Routes get only as far as {listed(map(network.node_name, others), len(reached) - 1)}."
    else:
        text += f" Nothing can leave {source}."
    inside_tail, inside_head = side[network.tail], side[network.head]
    leaving = (inside_tail & ~inside_head) | (network.two_way & inside_head & ~inside_tail)
    zones = np.unique(np.where(inside_tail, network.head, network.tail)[leaving & (network.capacity > 0)])
    if len(empty := np.flatnonzero(leaving & (network.capacity == 0))):
        text += f" The capacity of {listed_arcs(network, empty)} is 0."
    if len(zones):
        text += f" Nothing may pass through {listed(map(network.node_name, zones), len(zones))}."
    if len(opposed := np.flatnonzero(inside_head & ~inside_tail & ~network.two_way & (network.capacity > 0))):
        text += f" {listed_arcs(network, opposed)} {'points' if len(opposed) == 1 else 'point'} the other way."
    return text


def with_use(table: Table, gains: bool) -> Table:
    """A route's table, and then how full each of its arcs is."""

    def longer(network: Network, solution: PathSolution) -> dict[str, Array]:
        if solution.value is None:
            return table(network, solution)
        load = solution_load(network, solution, gains)
        return table(network, solution) | {"use": load.use, "limiting": np.where(load.limiting, "yes", "no")}

    return longer


def widest_table(network: Network, solution: PathSolution) -> dict[str, Array]:
    return dart_columns(network, solution.cycle_darts + solution.darts)


def gain_path_table(network: Network, solution: PathSolution) -> dict[str, Array]:
    columns = widest_table(network, solution)
    if solution.value is None:
        return columns
    load = path_load(network, solution.darts, gains=True)
    return columns | {"gain": network.gain[columns["arc"]], "entering": load.entering, "arriving": load.arriving}
