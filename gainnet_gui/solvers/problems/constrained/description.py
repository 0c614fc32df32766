"""`constrained` and `constrained-gain-path`, with their algorithms."""

from dataclasses import replace

from gainnet_gui.solvers.description import Algorithm, Lazy, Problem
from gainnet_gui.solvers.problems.constrained import sentences
from gainnet_gui.solvers.problems.paths.description import SEARCH
from gainnet_gui.solvers.problems.paths.load import most_into, widest_into
from gainnet_gui.solvers.problems.paths.sentences import with_use

CONSTRAINED = Problem(
    "constrained",
    "Which is widest within limits?",
    "Find the widest path whose total of each limited resource, such as time or cost, is at most its limit. "
    "Gains are ignored.",
    (
        Algorithm(
            "labeling",
            Lazy(f"{__package__}.labeling"),
            "GainNet",
            "Bisect the width. At each, grow partial paths, dropping those that another beats in every resource or "
            "that cannot reach the sink within a limit.",
            (
                "the widest path without limits bounds the answer",
                "pick a threshold; keep the arcs that wide",
                "    extend the partial path with the lowest score",
                "    drop those over a limit, or beaten in every way",
                "    if one reaches the sink: try a higher threshold",
                "    else: try a lower one",
            ),
            sample="labels-and-lists",
        ),
        Algorithm(
            "k-shortest",
            Lazy(f"{__package__}.k_shortest"),
            "MLCMCP in Charnsethikul and Virojsailee",
            "Lower a capacity threshold step by step. At each, list paths in order of one resource until one meets "
            "every limit, or that resource runs out.",
            (
                "check that each limit can be met by itself",
                "start the threshold at the widest path's width",
                "list the paths that wide, by the tightest resource",
                "    pass over each that breaks a limit",
                "    if one meets every limit: it is the answer",
                "lower the threshold to the next capacity; repeat",
            ),
            sample="labels-and-lists",
        ),
    ),
    Lazy("gainnet_gui.solvers.checks.constrained", "check_widest"),
    sentences.widest_summary,
    fields=frozenset({"capacity", "resources", "limits"}),
    suits=lambda network: 2 if network.limits and not network.has_gains else 0,
    quick_bound=widest_into,
    table=with_use(sentences.widest_table, gains=False),
    presenter="constrained",
)

CONSTRAINED_GAIN_PATH = Problem(
    "constrained-gain-path",
    "Which delivers most within limits?",
    "Of the paths that keep within every resource limit, find the one on which the most arrives.",
    (
        replace(
            SEARCH,
            pseudocode=(
                "take any path within the limits as the best so far",
                "while a partial path promises more than the best:",
                "    extend a promising one by each arc",
                "    if that gives a better path: keep it",
                "    drop what is over a limit, hopeless or beaten",
                "the best path is the answer",
            ),
            sample="labels-with-losses",
        ),
    ),
    Lazy("gainnet_gui.solvers.checks.constrained", "check_gain_path"),
    sentences.gain_path_summary,
    fields=frozenset({"capacity", "gain", "resources", "limits"}),
    suits=lambda network: 2 if network.limits and network.has_gains else 0,
    quick_bound=most_into,
    table=with_use(sentences.gain_path_table, gains=True),
    presenter="constrained",
)
