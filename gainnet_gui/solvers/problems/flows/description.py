"""`flow`, with its algorithms."""

from gainnet_gui.devices import DEVICES
from gainnet_gui.network import Network
from gainnet_gui.solvers.description import Algorithm, Ends, Lazy, Problem
from gainnet_gui.solvers.problems.flows import sentences
from gainnet_gui.solvers.problems.flows.as_plan import as_plan
from gainnet_gui.solvers.problems.paths.load import arcs_into


def _needs_no_gains(network: Network) -> str | None:
    return "it needs every gain to be 1" if network.has_gains else None


def _all_into(network: Network, sink: int) -> float:
    arcs = arcs_into(network, sink)
    return float((network.admitted[arcs] * network.gain[arcs]).sum())


FLOW = Problem(
    "flow",
    "How much can arrive in all?",
    "Use any number of routes at once, and maximise the net arrival at the sink. Cycles whose gains multiply "
    "to more than 1 count as supplies. With no gain above 1, the flow also draws least from the source.",
    (
        Algorithm(
            "dinic",
            Lazy(f"{__package__}.dinic"),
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
            sample="change-of-mind",
        ),
        Algorithm(
            "simplex",
            Lazy(f"{__package__}.simplex"),
            "GainNet",
            "A tree of arcs gives each node a potential: what a unit there is worth at the sink. An arc that has room, "
            "and is worth more at its head than at its tail, enters the tree, flow moves, and the arc that blocks it "
            "leaves.",
            (
                "start with no flow; the sink's potential is 1",
                "pick a residual arc i→j with gain × potential j > potential i",
                "    move flow along it and the tree until an arc blocks",
                "    it joins the tree, and what blocks leaves; set the potentials",
                "when there is no such arc, the flow is maximum",
                "with losses only: do the same to draw least",
            ),
            bytes_per_dart=20,
            sample="pivots",
        ),
        Algorithm(
            "augmenting",
            Lazy(f"{__package__}.augmenting"),
            "Algorithms 1 to 3 in Spridon, Deaconu and Tayyebi 2025",
            "Ford and Fulkerson's method with gains: keep sending along the residual path of highest gain, or round a "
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
            sample="cycle-and-branches",
        ),
    ),
    Lazy("gainnet_gui.solvers.checks.several", "check_any_flow"),
    sentences.summary,
    fields=frozenset({"capacity", "gain"}),
    ends=Ends.SEVERAL,
    with_several=Lazy(f"{__package__}.several"),
    quick_bound=_all_into,
    as_plan=as_plan,
    table=sentences.table,
    presenter="flow",
)
