"""What the families share in putting an answer into sentences and tables."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import arc_of
from gainnet_gui.network.numbers import short, short_gain
from gainnet_gui.solvers.recording.trace import route_text
from gainnet_gui.solvers.solution import Solution


class Mention(NamedTuple):
    """A piece of a sentence, with the nodes and arcs that it names, if any."""

    text: str
    nodes: Sequence[int] = ()
    arcs: Sequence[int] = ()


def mentioned(names: list[Mention], most: int) -> Iterator[Mention]:
    """A list in words. Past `most`, one last name stands for all the others."""
    if len(names) > most + 1:
        nodes = [node for name in names[most:] for node in name.nodes]
        arcs = [arc for name in names[most:] for arc in name.arcs]
        names = [*names[:most], Mention(f"{len(names) - most:,} more", nodes, arcs)]
    for position, name in enumerate(names):
        if position:
            yield Mention(" and " if position == len(names) - 1 else ", ")
        yield name


def listed(names: Iterable[str], count: int, most: int = 4) -> str:
    shown = [name for _, name in zip(range(most), names, strict=False)]
    if count > most:
        return f"{', '.join(shown)} and {count - most:,} more"
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def listed_arcs(network: Network, arcs: Array | Sequence[int]) -> str:
    return listed(map(network.arc_name, arcs), len(arcs))


def cycle_text(network: Network, darts: Sequence[int]) -> str:
    gain = float(network.gain[arc_of(darts)].prod())
    return f"The cycle {route_text(network, darts)} multiplies an amount by {short_gain(gain)}"


def unlimited_text(network: Network, darts: Sequence[int], cycle_darts: Sequence[int] = ()) -> str:
    route = route_text(network, darts)
    if not cycle_darts:
        return f"There is no limit: every hop of {route} is unlimited."
    onward = f" and on {route} to the sink" if route else ""
    return f"There is no limit. {cycle_text(network, cycle_darts)}, and every arc on it{onward} is unlimited."


def stopped_text(solution: Solution, so_far: str) -> str:
    progress = f"So far: {so_far}" if so_far else "No path was found yet."
    return f"Stopped before the end. {progress} The best possible is at most {short(solution.bound or 0.0)}."


def dart_columns(network: Network, darts: Array | Sequence[int]) -> dict[str, Array]:
    """The columns with which every table of an answer begins."""
    arcs, (tail, head) = arc_of(darts), network.dart_ends(darts)
    return {"arc": arcs, "from": network.ids[tail], "to": network.ids[head], "capacity": network.capacity[arcs]}
