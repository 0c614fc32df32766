"""`tolerance` and `gain-tolerance`, with their algorithms."""

from gainnet_gui.devices import DEVICES, searches_pay
from gainnet_gui.network import Network
from gainnet_gui.solvers.description import Algorithm, Lazy, Problem
from gainnet_gui.solvers.problems.paths.description import needs_losses
from gainnet_gui.solvers.problems.paths.load import most_into, widest_into
from gainnet_gui.solvers.problems.tolerance import sentences

_INTERVALS = (
    "take a widest path, of width W",
    "off the path: an arc of the cut may grow to W",
    "a bottleneck may grow until it opens a wider route",
)

TOLERANCE = Problem(
    "tolerance",
    "How far can capacities change?",
    "For each arc, find the range of its capacity over which a widest path stays a widest path, all else "
    "fixed. Gains are ignored.",
    (
        Algorithm(
            "sweep",
            Lazy(f"{__package__}.sweep"),
            "GainNet",
            "Two cuts give the upper ends. One search, carried along the path, finds the best detour round each arc.",
            (
                *_INTERVALS,
                "along the path, search on from the nodes passed",
                "    each arc may shrink to its best detour",
            ),
            devices=DEVICES[:2],
            bytes_per_dart=150,
            sample="detours",
        ),
        Algorithm(
            "cuts",
            Lazy(f"{__package__}.cuts"),
            "WP-IST in Hosseini 2017",
            "Two cuts give the upper ends. Each arc of the path is then taken out in turn, to see what is left.",
            (*_INTERVALS, "for each arc of the path: search without it", "    it may shrink to the width found"),
            devices=DEVICES[:2],
            bytes_per_dart=150,
            threads_pay=searches_pay,
            sample="detours",
        ),
    ),
    Lazy("gainnet_gui.solvers.checks.tolerance", "check_tolerance"),
    sentences.summary,
    takes_path=True,
    quick_bound=widest_into,
    table=sentences.table,
    presenter="tolerance",
    first_view="tolerance",
)


def _has_a_gain(network: Network) -> str | None:
    reason = needs_losses(network)
    return reason and f"gain-tolerance does not apply: {reason}. The problem tolerance ignores gains"


GAIN_TOLERANCE = Problem(
    "gain-tolerance",
    "When does the best route change?",
    "For each arc, find the range of its capacity, and that of its gain, over which the single route that delivers "
    "most still does, all else fixed. No gain may be above 1.",
    (
        Algorithm(
            "rivals",
            Lazy(f"{__package__}.with_losses"),
            "GainNet",
            "A search from each end gives the upper ends. An arc of the path may shrink until a rival catches up: one "
            "that avoids the arc, or one that shares it and loses less after it.",
            (
                "label the nodes, and take the best path",
                "find what each node needs to beat it",
                "off the path: an arc may grow up to that need",
                "on the path: it may grow until a rival overtakes",
                "    and shrink to the best path without it,",
                "    or to one that shares it and loses less",
            ),
            bytes_per_dart=190,
            sample="rivals",
        ),
    ),
    Lazy("gainnet_gui.solvers.checks.gain_tolerance", "check_gain_tolerance"),
    sentences.gain_summary,
    fields=frozenset({"capacity", "gain"}),
    takes_path=True,
    obstacle=_has_a_gain,
    quick_bound=most_into,
    table=sentences.table,
    presenter="gain-tolerance",
    first_view="tolerance",
)
