"""A plan in plain sentences and as a table, and why it falls short."""

from collections.abc import Iterator, Sequence

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.channels import channel_name, is_costless
from gainnet_gui.network.darts import arc_of, dart_of
from gainnet_gui.network.numbers import alike, counted, short
from gainnet_gui.network.rounding import ACCURACY
from gainnet_gui.solvers.problems.flows import sentences as flows
from gainnet_gui.solvers.problems.paths.load import Totals
from gainnet_gui.solvers.problems.plans.answer import PlanSolution, plan_totals, reduced_costs, unmet
from gainnet_gui.solvers.problems.plans.shortfall import Shortage, shortages
from gainnet_gui.solvers.solution import Status
from gainnet_gui.solvers.wording import Mention, dart_columns, listed, mentioned

_MOST_TOLD = 3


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
    supplied, lost, generated, delivered = Totals(*totals[1:]).texts()
    generated = f", {generated} generated" if totals.generated else ""
    amounts = f"{supplied} is supplied{generated}, {lost} lost and {delivered} delivered."
    (cost,), missing = alike(totals.cost), short(solution.shortfall or 0.0)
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
    yield from _clause(
        "The demand at |The demands at ", _with_lacks(nodes(list(demands)), demands), _short_by(demands), most
    )
    yield from _clause(
        "The minimum on |The minimums on ", _with_lacks(arcs(list(minimums)), minimums), _short_by(minimums), most
    )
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
        yield from _clause("No supply has a route to ", nodes(shortage.dry), ". ", most)
    if shortage.flooded and not full:
        yield from _clause("No route leads on to an outlet from ", nodes(shortage.flooded), ". ", most)


def _with_lacks(names: list[Mention], amounts: dict[int, float]) -> list[Mention]:
    """Where several are short, each name says by how much."""
    if len(names) == 1:
        return names
    return [
        name._replace(text=f"{name.text} ({short(lack)})") for name, lack in zip(names, amounts.values(), strict=True)
    ]


def _short_by(amounts: dict[int, float]) -> str:
    total = short(sum(amounts.values()))
    return f" is {total} short. | are {total} short in all. "


def _clause(before: str, names: list[Mention], after: str, most: int) -> Iterator[Mention]:
    """`before` and `after` may each give a singular and a plural, parted by a bar."""
    if not names:
        return
    form = -1 if len(names) > 1 else 0
    yield Mention(before.split("|")[form])
    yield from mentioned(names, most)
    yield Mention(after.split("|")[form])


def least_reduced_costs(network: Network, solution: PlanSolution) -> Array:
    """Per arc; of a two-way arc, in its better direction."""
    arcs = np.arange(network.arc_count)
    forward, back = (reduced_costs(network, solution, dart_of(arcs, way)) for way in (False, True))
    return np.where(network.two_way, np.minimum(forward, back), forward)


def worth_of_room(reduced: Array, use: Array) -> Array:
    """The most that a unit more of each capacity could save. An arc with room, as at a closed zone, needs no more."""
    return np.where(use < 1 - ACCURACY, 0.0, np.maximum(-reduced, 0.0) + 0.0)


def limiting_darts(network: Network, solution: PlanSolution, lacks: Sequence[Shortage]) -> Array:
    """The full darts that cause the shortfall; or, where there is none, that keep the cost up."""
    if lacks:
        return np.array([dart for shortage in lacks for dart in shortage.full_darts], int)
    darts = solution.used_darts()[0]
    return darts[reduced_costs(network, solution, darts) < 0]


def table(network: Network, solution: PlanSolution) -> dict[str, Array]:
    """The darts in use, and then the unused arcs, whose reduced costs say how far they are from paying."""
    if solution.flow is None:
        return dart_columns(network, solution.darts)
    used, amounts = solution.used_darts()
    unused = np.setdiff1d(np.arange(network.arc_count), arc_of(used))
    darts, entering = np.append(used, dart_of(unused)), np.append(amounts, np.zeros(len(unused)))
    arcs, columns = arc_of(darts), flows.amount_columns(network, darts, entering)
    if network.minimum.any():
        columns |= {"minimum": network.minimum[arcs], "short": unmet(network.minimum[arcs], entering)}
    reduced = np.append(reduced_costs(network, solution, used), least_reduced_costs(network, solution)[unused])
    cost = network.cost[arcs]
    columns |= {"unit cost": cost, "cost": entering * cost + 0.0, "reduced cost": reduced}
    limiting = np.isin(darts, limiting_darts(network, solution, shortages(network, solution)))
    return columns | {"limiting": np.where(limiting, "yes", "no"), "worth": worth_of_room(reduced, columns["use"])}
