"""`widest` and `gain-path`, with their algorithms."""

from gainnet_gui.devices import DEVICES, rounds_pay
from gainnet_gui.network import Network
from gainnet_gui.network.numbers import short_gain
from gainnet_gui.solvers.description import Algorithm, Lazy, Problem
from gainnet_gui.solvers.problems.paths import sentences
from gainnet_gui.solvers.problems.paths.load import most_into, widest_into


def needs_losses(network: Network) -> str | None:
    if network.max_gain <= 1:
        return None
    arc = int(network.gain.argmax())
    return f"it needs every gain to be at most 1, and arc {network.arc_name(arc)} has {short_gain(network.max_gain)}"


def _needs_two_way(network: Network) -> str | None:
    one_way = ~network.two_way & (network.capacity > 0) & (network.tail != network.head)
    return f"it needs two-way arcs, and {network.arc_name(int(one_way.argmax()))} is one-way" if one_way.any() else None


_LABEL_SETTING = (
    "take the waiting node i with the highest label",
    "    if it is the sink: follow the predecessors back",
)
MEDIANS = (
    "take the wider half of the links, by their median",
    "    if it joins source and sink: drop the rest",
    "    else: merge each of its components into a node",
    "repeat until one link is left: that is the width",
)
PUNNEN_IDEA = "Each round looks at the wider half of the links, and either drops the other half or merges this one."

SEARCH = Algorithm(
    "search",
    Lazy(f"{__package__}.search"),
    "GainNet",
    "Branch and bound over paths. It is exact even with generating cycles, where the problem is NP-hard, and when "
    "stopped it gives its best path and a bound.",
    (
        "take any good path as the best so far",
        "while a branch of paths is open:",
        "    take a promising one, and bound its delivery",
        "    if it holds a better path: keep that",
        "    drop what cannot beat the best",
        "the best path is the answer",
    ),
    sample="cycle-and-branches",
)

WIDEST = Problem(
    "widest",
    "Which route is widest?",
    "Find the path whose smallest capacity is largest. Gains are ignored.",
    (
        Algorithm(
            "dijkstra",
            Lazy(f"{__package__}.dijkstra"),
            "MCP in Charnsethikul and Virojsailee",
            "A node's label is the widest path known to it. The highest waiting label can never be improved.",
            (
                "label the source ∞ and every other node 0",
                *_LABEL_SETTING,
                "    for each arc i→j: raise j to min(label i, capacity)",
            ),
            bytes_per_dart=30,
            sample="halving",
        ),
        Algorithm(
            "punnen",
            Lazy(f"{__package__}.punnen"),
            "Punnen 1991; Algorithm 1 in Nath 2022",
            PUNNEN_IDEA,
            ("start with every two-way arc as a link", *MEDIANS, "find a path over the links that wide"),
            _needs_two_way,
            bytes_per_dart=150,
            sample="halving",
        ),
    ),
    Lazy("gainnet_gui.solvers.checks.paths", "check_widest"),
    sentences.widest_summary,
    suits=lambda network: int(network.arc_count > 0 and not network.has_gains),
    quick_bound=widest_into,
    table=sentences.with_use(sentences.widest_table, gains=False),
    presenter="path",
)

GAIN_PATH = Problem(
    "gain-path",
    "Which single route delivers most?",
    "Start with an unlimited amount. Each arc lets in no more than its capacity and multiplies that by its "
    "gain. Find the path on which the most arrives.",
    (
        Algorithm(
            "dijkstra",
            Lazy(f"{__package__}.dijkstra"),
            "Algorithm 2 in Tayyebi, Rîtan and Deaconu 2024",
            "A node's label is the most known to arrive there. With losses only, the highest waiting label is final.",
            (
                "label the source ∞ and every other node 0",
                *_LABEL_SETTING,
                "    for each arc i→j: raise j to gain × min(label i, capacity)",
            ),
            needs_losses,
            bytes_per_dart=30,
            sample="irrigation-canals",
        ),
        Algorithm(
            "bellman-ford",
            Lazy(f"{__package__}.bellman_ford"),
            "Algorithm 3 in Tayyebi, Rîtan and Deaconu 2024",
            "Nodes whose labels rose wait in a queue to pass that on. Gains may be above 1, but a cycle that generates "
            "flow stops it, since a path may not go round one.",
            (
                "label the source ∞, and put it in the queue",
                "take the first node i from the queue",
                "    for each arc i→j: raise j, and queue it if it rose",
                "    if the predecessors form a cycle: stop",
                "when the queue is empty, follow the predecessors back",
            ),
            devices=DEVICES,
            threads_pay=rounds_pay,
            successor="search",
            sample="second-turn",
        ),
        Algorithm(
            "repeated-shortest-path",
            Lazy(f"{__package__}.repeated_shortest_path"),
            "Algorithm 1 in Tayyebi, Rîtan and Deaconu 2024",
            "Find the path that loses least. If an arc along it is full, what comes before that arc no longer matters: "
            "replace it by an arc straight from the source, and search again.",
            (
                "length: −ln gain; from the source, −ln(capacity × gain)",
                "find a shortest path",
                "    if its last full arc i→j is not its first arc:",
                "        replace i→j by an arc source→j, and repeat",
                "put back the way that its first arc stands for",
            ),
            needs_losses,
            devices=DEVICES,
            sample="artificial-arcs",
        ),
        SEARCH,
    ),
    Lazy("gainnet_gui.solvers.checks.paths", "check_gain_path"),
    sentences.gain_path_summary,
    fields=frozenset({"capacity", "gain"}),
    suits=lambda network: int(network.has_gains or not network.arc_count),
    quick_bound=most_into,
    table=sentences.with_use(sentences.gain_path_table, gains=True),
    presenter="path",
)
