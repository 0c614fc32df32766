"""`reversal`, with its algorithms."""

from gainnet_gui.network import Network
from gainnet_gui.network.hops import hops, is_symmetric
from gainnet_gui.solvers.description import Algorithm, Lazy, Problem
from gainnet_gui.solvers.problems.paths.description import MEDIANS, PUNNEN_IDEA
from gainnet_gui.solvers.problems.paths.sentences import with_use
from gainnet_gui.solvers.problems.reversal import sentences

_FEWEST = ("keep the hops that are that wide", "take the path with the fewest reversals")


def _needs_even_hops(network: Network) -> str | None:
    if network.two_way.all() or (network.reversible.all() and not network.two_way.any()) or is_symmetric(hops(network)):
        return None
    return "it needs every hop to be as wide as its opposite, and some arc here cannot be reversed"


def _all_at(network: Network, sink: int) -> float:
    return float(network.capacity[(network.head == sink) | (network.tail == sink)].sum())


REVERSAL = Problem(
    "reversal",
    "How wide, if arcs may be reversed?",
    "Each hop may use its own arc plus the widest opposite arc, turned round, as with contraflow lanes. Find "
    "the widest path, with the fewest reversals. Gains are ignored.",
    (
        Algorithm(
            "dijkstra",
            Lazy(f"{__package__}.widest_hops", "run_dijkstra"),
            "GainNet, after Nath 2022",
            "Label setting over hops, each as wide as its own arc and the opposite one together.",
            (
                "add opposite arcs up into hops",
                "label the source ∞ and every other node 0",
                "take the waiting node i with the highest label",
                "    if it is the sink: its label is the width",
                "    for each hop i→j: raise j to min(label i, width)",
                *_FEWEST,
            ),
            bytes_per_dart=260,
            sample="contraflow",
        ),
        Algorithm(
            "punnen",
            Lazy(f"{__package__}.widest_hops", "run_punnen"),
            "Algorithm 2 in Nath 2022",
            "Opposite arcs are added up into undirected links. " + PUNNEN_IDEA,
            ("add opposite arcs up into links", *MEDIANS, *_FEWEST),
            _needs_even_hops,
            bytes_per_dart=300,
            sample="contraflow",
        ),
    ),
    Lazy("gainnet_gui.solvers.checks.reversal", "check_reversal"),
    sentences.summary,
    fields=frozenset({"capacity", "reversible"}),
    quick_bound=_all_at,
    table=with_use(sentences.table, gains=False),
    presenter="reversal",
)
