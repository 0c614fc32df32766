"""`tolerance`, with its algorithms."""

from gainnet_gui.devices import DEVICES, searches_pay
from gainnet_gui.solvers.description import Algorithm, Lazy, Problem
from gainnet_gui.solvers.problems.paths.load import widest_into
from gainnet_gui.solvers.problems.tolerance import sentences

_INTERVALS = (
    "take a widest path, of width W",
    "off the path: arcs across the cut at W may grow to W",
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
