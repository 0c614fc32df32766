"""An answer in plain sentences, and the reason where there is none."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import LIMIT_SLACK, counted, short, short_gain
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.routes import resource_totals, solution_load
from gainnet_gui.solvers.solution import Solution, Status
from gainnet_gui.solvers.trace import route_text


class Totals(NamedTuple):
    sent: float
    lost: float
    generated: float
    delivered: float


def totals(network: Network, solution: Solution) -> Totals | None:
    """The balance of an answer that uses gains."""
    if solution.value is None or not PROBLEMS[solution.problem].uses_gains:
        return None
    if solution.flow is not None:
        darts, entering = solution.used_darts()
        sent, change = solution.sent or 0.0, entering * (network.gain[darts >> 1] - 1)
    else:
        load = solution_load(network, solution)
        sent, change = float(load.entering[0]), load.arriving - load.entering
    return Totals(sent, float(-change[change < 0].sum()), float(change[change > 0].sum()), solution.value)


def summary(network: Network, solution: Solution) -> str:
    status = solution.status
    if status == Status.NO_PATH:
        return _no_path(network, solution)
    if status == Status.INFEASIBLE:
        return _infeasible(network, solution)
    if status == Status.GAIN_CYCLE:
        return (
            f"{_cycle(network, solution)}, and a path may not go round it, so bellman-ford cannot go on. "
            "The algorithm search is exact here."
        )
    if status == Status.UNBOUNDED:
        route = route_text(network, solution.darts)
        if not solution.cycle_darts:
            return f"There is no limit: every hop of {route} is unlimited."
        onward = f" and on {route} to the sink" if route else ""
        return f"There is no limit. {_cycle(network, solution)}, and every arc on it{onward} is unlimited."
    answer = "" if solution.value is None else (_flow if solution.problem == "flow" else _path)(network, solution)
    if status == Status.STOPPED:
        so_far = f"So far: {answer}" if answer else "No path was found yet."
        return f"Stopped before the end. {so_far} The best possible is at most {short(solution.bound or 0.0)}."
    return answer


def _cycle(network: Network, solution: Solution) -> str:
    gain = float(network.gain[np.array(solution.cycle_darts) >> 1].prod())
    return f"The cycle {route_text(network, solution.cycle_darts)} multiplies an amount by {short_gain(gain)}"


def _listed(names: Iterable[str], count: int, most: int = 4) -> str:
    shown = [name for _, name in zip(range(most), names, strict=False)]
    if count > most:
        return f"{', '.join(shown)} and {count - most:,} more"
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))


def _arcs(network: Network, arcs: Array | list[int]) -> str:
    return _listed(map(network.arc_name, arcs), len(arcs))


def _path(network: Network, solution: Solution) -> str:
    load, route = solution_load(network, solution), route_text(network, solution.darts)
    problem, value = PROBLEMS[solution.problem], short(load.value)
    if problem.uses_gains:
        text = f"Send {short(load.entering[0])} along {route} and {value} arrives."
    else:
        best = "The widest path" if solution.status == Status.OPTIMAL else "A path"
        text = f"{best}{' within the limits' * problem.uses_limits} is {route}, of width {value}."
    if solution.reversed is not None:
        text += f" Reverse {_arcs(network, solution.reversed)}." if solution.reversed else " No arc need be reversed."
    narrowest = network.dart_name(solution.darts[load.bottleneck])
    text += f" {'Hop' if solution.reversed else 'Arc'} {narrowest} is the bottleneck."
    if problem.uses_limits and network.limits:
        used = resource_totals(network, solution.darts)
        uses = (f"{short(used[name])} of {short(limit)} {name}" for name, limit in network.limits.items())
        text += f" It uses {_listed(uses, len(network.limits))}."
    if solution.tolerances:
        sensitive = int(((solution.tolerances.low > 0) | (solution.tolerances.high < np.inf)).sum())
        text += f" A change to {counted(sensitive, 'arc')} of {network.arc_count:,} could make another path wider."
    return text


def limiting_darts(network: Network, solution: Solution) -> Array:
    """The full darts that hold a maximum flow back: those worth more at the head than at the tail."""
    if not solution.potentials:
        return np.empty(0, int)
    potential = np.array(list(solution.potentials.values()))
    darts = solution.used_darts()[0]
    tail, head = network.dart_ends(darts)
    worth = network.gain[darts >> 1] * potential[head] - potential[tail]
    limiting = worth > 1e-9 * potential[tail]
    return darts[limiting][np.argsort(-worth[limiting], kind="stable")]


def _flow(network: Network, solution: Solution) -> str:
    if not solution.value:
        return "Nothing can arrive: no route leads to the sink." if solution.potentials else "nothing arrives."
    sent, value = solution.sent or 0.0, short(solution.value)
    if sent > 0:
        text = f"Send {short(sent)} and {value} arrives."
    else:
        text = f"{value} arrives, all of it generated on the way."
    darts = limiting_darts(network, solution)
    if len(darts):
        names = _listed(map(network.dart_name, darts), len(darts))
        text += f" The full arc {names} limits it." if len(darts) == 1 else f" The full arcs {names} limit it."
    return text


def _no_path(network: Network, solution: Solution) -> str:
    source, sink = (network.node_name(network.node(end)) for end in (solution.source, solution.sink))
    text = f"No path leads from {source} to {sink}."
    if (side := solution.proof.side) is None:
        return text
    reached = np.flatnonzero(side)
    others = [node for node in reached[:6] if node != network.node(solution.source)]
    if others:
        text += f" Routes get only as far as {_listed(map(network.node_name, others), len(reached) - 1)}."
    else:
        text += f" Nothing can leave {source}."
    inside_tail, inside_head = side[network.tail], side[network.head]
    leaving = (inside_tail & ~inside_head) | (network.two_way & inside_head & ~inside_tail)
    zones = np.unique(np.where(inside_tail, network.head, network.tail)[leaving & (network.capacity > 0)])
    if len(empty := np.flatnonzero(leaving & (network.capacity == 0))):
        text += f" The capacity of {_arcs(network, empty)} is 0."
    if len(zones):
        text += f" Nothing may pass through {_listed(map(network.node_name, zones), len(zones))}."
    if len(opposed := np.flatnonzero(inside_head & ~inside_tail & ~network.two_way & (network.capacity > 0))):
        text += f" {_arcs(network, opposed)} {'points' if len(opposed) == 1 else 'point'} the other way."
    return text


def _infeasible(network: Network, solution: Solution) -> str:
    text = "No path keeps within the limits."
    over = {name: use for name, use in solution.least_totals.items() if use > network.limits[name] * (1 + LIMIT_SLACK)}
    for name, least in over.items():
        limit = short(network.limits[name], 10)
        text += f" Every path takes at least {short(least, 10)} of {name}, and the limit is {limit}."
    if solution.least_totals and not over:
        text += " Each can be met by itself, but not all together."
    if solution.least_limits:
        options = " or ".join(f"{name} to {short(least, 10)}" for name, least in solution.least_limits.items())
        text += f" Raising {options} would do."
    return text
