"""`min-cost-flow`, with its algorithm."""

import numpy as np

from gainnet_gui.network import Network
from gainnet_gui.solvers.description import Algorithm, Ends, Lazy, Problem
from gainnet_gui.solvers.problems.plans import sentences
from gainnet_gui.solvers.problems.plans.answer import lowest_cost


def _nothing_to_plan(network: Network) -> str | None:
    if network.supply.any() or network.demand.any() or network.minimum.any() or np.any(network.cost < 0):
        return None
    return (
        "there is nothing to plan, as no node has a supply or a demand and no arc a minimum or a negative cost. Give "
        'some nodes a "supply" and a "demand": in the inspector, or as columns of a table of nodes'
    )


MIN_COST_FLOW = Problem(
    "min-cost-flow",
    "What is the cheapest way to meet every demand?",
    "Draw on the supplies to meet every demand and minimum at the least cost. If that cannot be done, fall as little "
    "short as possible, and see why. Where nothing has a cost, the plan loses least.",
    (
        Algorithm(
            "simplex",
            Lazy(f"{__package__}.simplex"),
            "GainNet, after Ahuja, Magnanti and Orlin 1993",
            "A tree of links says what a unit is worth at each node. An arc, supply or demand that does better than "
            "the tree is used until something blocks it, and takes the place of what did. It does so first for "
            "the shortfall, and then for the cost.",
            (
                "start with no flow, and a tree from the supplies",
                "value each node by the shortfall",
                "choose what beats the nodes' values",
                "    find what blocks it, along the tree",
                "    move that much",
                "    swap the two in the tree; value anew",
                "if nothing does: value by cost, and repeat",
                "if again nothing does: the plan is cheapest",
            ),
            bytes_per_dart=260,
            sample="tree-and-prices",
        ),
    ),
    Lazy("gainnet_gui.solvers.checks.plans", "check_plan"),
    sentences.summary,
    fields=frozenset({"capacity", "gain", "resources", "minimum", "supply", "price", "demand"}),
    ends=Ends.NONE,
    maximises=False,
    obstacle=_nothing_to_plan,
    suits=lambda network: 3 if network.demand.any() or network.minimum.any() else 0,
    quick_bound=lambda network, _sink: lowest_cost(network),
    as_plan=lambda network, _solution: network,
    table=sentences.table,
    presenter="plan",
)
