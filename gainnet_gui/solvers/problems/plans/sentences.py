"""A plan in plain sentences and as a table, and why it falls short."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.channels import channel_name, is_costless
from gainnet_gui.network.darts import arc_of
from gainnet_gui.network.numbers import counted, short
from gainnet_gui.solvers.problems.flows import sentences as flows
from gainnet_gui.solvers.problems.plans.answer import PlanSolution, plan_totals, reduced_costs
from gainnet_gui.solvers.problems.plans.shortfall import Shortage, shortages
from gainnet_gui.solvers.solution import Status
from gainnet_gui.solvers.wording import listed

_MOST_TOLD = 3


class Mention(NamedTuple):
    """A piece of a sentence, with the nodes and arcs that it names, if any."""

    text: str
    nodes: Sequence[int] = ()
    arcs: Sequence[int] = ()


def summary(network: Network, solution: PlanSolution) -> str:
    parts = shortages(network, solution)
    told = ["".join(piece.text for piece in explanation(network, shortage)).strip() for shortage in parts[:_MOST_TOLD]]
    if rest := parts[_MOST_TOLD:]:
        places = sum(len(shortage.demands) + len(shortage.minimums) for shortage in rest)
        told.append(
            f"The other {short(sum(shortage.amount for shortage in rest))} is in {counted(places, 'more place')}."
        )
    return " ".join([headline(network, solution), *told])


def headline(network: Network, solution: PlanSolution) -> str:
    """The summary without the reasons for a shortfall."""
    if solution.ray is not None:
        channels = np.flatnonzero(solution.ray).tolist()
        names = listed((channel_name(network, channel) for channel in channels), len(channels), 6)
        return f"The cost has no floor: sending more by {names} lowers it, and nothing there has a limit."
    totals = plan_totals(network, solution)
    generated = f", {short(totals.generated)} generated" if totals.generated else ""
    lost, delivered = short(totals.lost), short(totals.delivered)
    amounts = f"{short(totals.supplied)} is supplied{generated}, {lost} lost and {delivered} delivered."
    cost, missing = short(totals.cost), short(solution.shortfall or 0.0)
    if solution.status == Status.STOPPED:
        so_far = f"is still {missing} short" if solution.shortfall else f"meets every demand and costs {cost}"
        return f"Stopped before the end, so a better plan may exist. The one so far {so_far}: {amounts}"
    note = " Nothing has a cost, so each supplied unit counts 1." if is_costless(network) else ""
    if solution.shortfall:
        least = f"No plan meets everything: the least shortfall is {missing}."
        return f"{least} The cheapest such plan costs {cost}: {amounts}{note}"
    return f"The cheapest plan that meets every demand costs {cost}: {amounts}{note}"


def explanation(network: Network, shortage: Shortage, most: int = 3) -> list[Mention]:
    """What is short and why, naming up to `most` of each kind."""
    return list(_pieces(network, shortage, most))


def _pieces(network: Network, shortage: Shortage, most: int) -> Iterator[Mention]:
    def nodes(which: Sequence[int]) -> list[Mention]:
        return [Mention(network.node_name(node), nodes=[node]) for node in which]

    def arcs(which: Sequence[int]) -> list[Mention]:
        return [Mention(network.arc_name(arc), arcs=[arc]) for arc in which]

    demands, minimums = shortage.demands, shortage.minimums
    full = [Mention(network.dart_name(dart), arcs=[int(arc_of(dart))]) for dart in shortage.full_darts]
    rivals = nodes(shortage.rival_demands)
    yield from _clause("The demand at |The demands at ", nodes(list(demands)), _short_by(demands), most)
    yield from _clause("The minimum on |The minimums on ", arcs(list(minimums)), _short_by(minimums), most)
    narrow = " admits less than its minimum. | admit less than their minimums. "
    yield from _clause("The arc |The arcs ", arcs(shortage.too_narrow), narrow, most)
    yield from _clause(
        "The supply at |The supplies at ", nodes(shortage.exhausted), " is used up. | are used up. ", most
    )
    yield from _clause("The arc |The arcs ", full, " is full. | are full. ", most)
    yield from _clause(
        "The demand at |The demands at ", rivals, " draws on the same flow. | draw on the same flow. ", most
    )
    yield from _clause(
        "The minimum on |The minimums on ", arcs(shortage.rival_minimums), " competes. | compete. ", most
    )
    if shortage.dry and not (full or shortage.exhausted):
        yield from _clause("No other supply has a route to ", nodes(shortage.dry), ". ", most)
    if shortage.flooded and not full:
        yield from _clause("No route leads on to an outlet from ", nodes(shortage.flooded), ". ", most)


def _short_by(amounts: dict[int, float]) -> str:
    total = short(sum(amounts.values()))
    return f" is {total} short. | are {total} short in all. "


def _clause(before: str, names: list[Mention], after: str, most: int) -> Iterator[Mention]:
    """`before` and `after` may each give a singular and a plural, parted by a bar."""
    if not names:
        return
    form = -1 if len(names) > 1 else 0
    if len(names) > most + 1:
        nodes = [node for name in names[most:] for node in name.nodes]
        arcs = [arc for name in names[most:] for arc in name.arcs]
        names = [*names[:most], Mention(f"{len(names) - most:,} more", nodes, arcs)]
    for position, name in enumerate(names):
        yield Mention(before.split("|")[form] if not position else " and " if position == len(names) - 1 else ", ")
        yield name
    yield Mention(after.split("|")[form])


def table(network: Network, solution: PlanSolution) -> dict[str, Array]:
    columns = flows.table(network, solution)
    if solution.flow is None:
        return columns
    (darts, entering), arcs = solution.used_darts(), columns["arc"]
    return columns | {
        "use": entering / network.admitted[arcs],
        "unit cost": network.cost[arcs],
        "cost": entering * network.cost[arcs],
        "reduced cost": reduced_costs(network, solution, darts),
    }
