"""Every algorithm, as the window and the command line offer them."""

from collections.abc import Callable
from dataclasses import dataclass

from gainnet_gui.devices import DEVICES
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.hops import hops, is_symmetric
from gainnet_gui.network.numbers import quoted, short_gain
from gainnet_gui.solvers.problems import problem_named


@dataclass(frozen=True)
class Algorithm:
    problem: str
    name: str
    entry: str  # "module:function" under `algorithms/`
    origin: str
    idea: str
    pseudocode: tuple[str, ...]
    obstacle: Callable[[Network], str | None] = lambda _network: None  # why it does not apply, if it does not
    devices: tuple[str, ...] = ("cpu",)
    bytes_per_dart: int = 70  # the most memory that a run takes beside the network, for each direction of an arc


def _needs_losses(network: Network) -> str | None:
    if network.max_gain <= 1:
        return None
    arc = int(network.gain.argmax())
    return f"it needs every gain to be at most 1, and arc {network.arc_name(arc)} has {short_gain(network.max_gain)}"


def _needs_no_gains(network: Network) -> str | None:
    return "it needs every gain to be 1" if network.has_gains else None


def _needs_two_way(network: Network) -> str | None:
    one_way = ~network.two_way & (network.capacity > 0) & (network.tail != network.head)
    return f"it needs two-way arcs, and {network.arc_name(int(one_way.argmax()))} is one-way" if one_way.any() else None


def _needs_even_hops(network: Network) -> str | None:
    if network.two_way.all() or (network.reversible.all() and not network.two_way.any()) or is_symmetric(hops(network)):
        return None
    return "it needs every hop to be as wide as its opposite, and some arc here cannot be reversed"


_LABEL_SETTING = (
    "take the waiting node i with the highest label",
    "    if it is the sink: follow the predecessors back",
)
_MEDIANS = (
    "take the wider half of the links, by their median",
    "    if it joins source and sink: drop the rest",
    "    else: merge each of its components into a node",
    "repeat until one link is left: that is the width",
)
_INTERVALS = (
    "take a widest path, of width W",
    "off the path: arcs across the cut at W may grow to W",
    "a bottleneck may grow until it opens a wider route",
)
_SEARCH = (
    "take any good path as the best so far",
    "while a branch of paths is open:",
    "    take a promising one, and bound its delivery",
    "    if it holds a better path: keep that",
    "    drop what cannot beat the best or keep the limits",
    "the best path is the answer",
)
_SEARCH_IDEA = (
    "Branch and bound over paths. It is exact even with generating cycles, where the problem is NP-hard, and when "
    "stopped it gives its best path and a bound."
)
_PUNNEN_IDEA = "Each round looks at the wider half of the links, and either drops the other half or merges this one."

# For each problem, the fastest comes first: without a name, the first that applies is taken.
ALGORITHMS = (
    Algorithm(
        "widest",
        "dijkstra",
        "dijkstra:run",
        "MCP in Charnsethikul and Virojsailee",
        "A node's label is the widest path known to it. The highest waiting label can never be improved.",
        (
            "label the source ∞ and every other node 0",
            *_LABEL_SETTING,
            "    for each arc i→j: raise j to min(label i, capacity)",
        ),
        bytes_per_dart=30,
    ),
    Algorithm(
        "widest",
        "punnen",
        "punnen:run",
        "Punnen 1991; Algorithm 1 in Nath 2022",
        _PUNNEN_IDEA,
        ("start with every two-way arc as a link", *_MEDIANS, "find a path over the links that wide"),
        _needs_two_way,
        bytes_per_dart=150,
    ),
    Algorithm(
        "gain-path",
        "dijkstra",
        "dijkstra:run",
        "Algorithm 2 in Tayyebi, Rîtan and Deaconu 2024",
        "A node's label is the most known to arrive there. With losses only, the highest waiting label is final.",
        (
            "label the source ∞ and every other node 0",
            *_LABEL_SETTING,
            "    for each arc i→j: raise j to gain × min(label i, capacity)",
        ),
        _needs_losses,
        bytes_per_dart=30,
    ),
    Algorithm(
        "gain-path",
        "bellman-ford",
        "bellman_ford:run",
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
    ),
    Algorithm(
        "gain-path",
        "repeated-shortest-path",
        "repeated_shortest_path:run",
        "Algorithm 1 in Tayyebi, Rîtan and Deaconu 2024",
        "Find the path that loses least. If an arc along it is full, what comes before that arc no longer matters: "
        "replace it by an arc straight from the source, and search again.",
        (
            "length: −ln gain; from the source, −ln(gain × capacity)",
            "find a shortest path",
            "    if its last full arc i→j is not its first arc:",
            "        replace i→j by an arc source→j, and repeat",
            "put back the prefix stored with the first arc",
        ),
        _needs_losses,
        devices=DEVICES,
    ),
    Algorithm("gain-path", "search", "search:run", "GainNet", _SEARCH_IDEA, _SEARCH),
    Algorithm(
        "flow",
        "dinic",
        "dinic:run",
        "Dinic 1970",
        "The classic maximum flow, for networks without gains or losses: fill all the shortest paths, and repeat.",
        (
            "start with no flow",
            "label each node with its residual distance to the sink",
            "    fill every shortest path from the source",
            "repeat until the source is cut off",
        ),
        _needs_no_gains,
        bytes_per_dart=80,
    ),
    Algorithm(
        "flow",
        "simplex",
        "simplex:run",
        "GainNet",
        "A tree of arcs gives each node a potential: what a unit there is worth at the sink. An arc worth more at "
        "its head than at its tail enters the tree, flow moves, and the arc that blocks it leaves.",
        (
            "start with no flow; the sink's potential is 1",
            "pick an arc with gain × potential(head) > potential(tail)",
            "    move flow along it and the tree until an arc blocks",
            "    swap the two arcs, and update the potentials",
            "when there is no such arc, the flow is maximum",
            "with losses only: do the same to draw least",
        ),
        bytes_per_dart=20,
    ),
    Algorithm(
        "flow",
        "augmenting",
        "augmenting:run",
        "Algorithms 1 to 3 in Spridon, Deaconu and Tayyebi 2025",
        "Ford and Fulkerson's method with gains: keep sending along the residual path that loses least, or round a "
        "cycle that generates flow and on to the sink (a GAP).",
        (
            "start with no flow",
            "search the residual network back from the sink",
            "    a generating cycle: send its surplus to the sink",
            "    else a path from the source: fill the best one",
            "repeat until there is neither",
            "if it runs far too long: hand over to simplex",
        ),
        devices=DEVICES,
        bytes_per_dart=260,
    ),
    Algorithm(
        "reversal",
        "dijkstra",
        "reversal:run_dijkstra",
        "GainNet, after Nath 2022",
        "Label setting over hops, each as wide as its own arc and the opposite one together.",
        (
            "add opposite arcs up into hops",
            "label the source ∞ and every other node 0",
            "take the waiting node i with the highest label",
            "    if it is the sink: its label is the width",
            "    for each hop i→j: raise j to min(label i, width)",
            "of the paths that wide, take the fewest reversals",
        ),
        bytes_per_dart=260,
    ),
    Algorithm(
        "reversal",
        "punnen",
        "reversal:run_punnen",
        "Algorithm 2 in Nath 2022",
        "Opposite arcs are added up into undirected links. " + _PUNNEN_IDEA,
        ("add opposite arcs up into links", *_MEDIANS, "of the paths that wide, take the fewest reversals"),
        _needs_even_hops,
        bytes_per_dart=300,
    ),
    Algorithm(
        "tolerance",
        "sweep",
        "sweep:run",
        "GainNet",
        "Two cuts give the upper ends. One search, carried along the path, finds the best detour round each arc.",
        (*_INTERVALS, "along the path, search on from the nodes passed", "    each arc may shrink to its best detour"),
        devices=DEVICES[:2],
        bytes_per_dart=150,
    ),
    Algorithm(
        "tolerance",
        "cuts",
        "cuts:run",
        "WP-IST in Hosseini 2017",
        "Two cuts give the upper ends. Each arc of the path is then taken out in turn, to see what is left.",
        (*_INTERVALS, "for each arc of the path: search without it", "    it may shrink to the width found"),
        devices=DEVICES[:2],
        bytes_per_dart=150,
    ),
    Algorithm(
        "constrained",
        "labeling",
        "labeling:run",
        "GainNet",
        "Bisect the width. At each, grow partial paths, dropping those that another beats in every resource or that "
        "cannot reach the sink within a limit.",
        (
            "the widest path without limits bounds the answer",
            "pick a threshold; keep the arcs that wide",
            "    extend the thriftiest partial path",
            "    drop those over a limit, or beaten in every way",
            "    if one reaches the sink: try a higher threshold",
            "    else: try a lower one",
        ),
    ),
    Algorithm(
        "constrained",
        "k-shortest",
        "k_shortest:run",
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
    ),
    Algorithm("constrained-gain-path", "search", "search:run", "GainNet", _SEARCH_IDEA, _SEARCH),
)


def algorithms_for(problem: str) -> list[Algorithm]:
    problem_named(problem)
    return [algorithm for algorithm in ALGORITHMS if algorithm.problem == problem]


def algorithm_named(problem: str, name: str) -> Algorithm:
    options = {algorithm.name: algorithm for algorithm in algorithms_for(problem)}
    if name not in options:
        raise InputError(f"{problem} has no algorithm {quoted(str(name))}; choose from {', '.join(options)}")
    return options[name]


def choose_algorithm(network: Network, problem: str, name: str | None = None, device: str = "auto") -> Algorithm:
    """The named algorithm, refused if it does not apply; or else the fastest that does, on the device if any can."""
    options = sorted(algorithms_for(problem), key=lambda algorithm: device not in algorithm.devices)
    applicable = (algorithm for algorithm in options if not algorithm.obstacle(network))
    if name is None:
        return next(applicable)
    algorithm = algorithm_named(problem, name)
    if reason := algorithm.obstacle(network):
        raise InputError(f"{name} does not apply: {reason}. Use {next(applicable).name}")
    return algorithm
