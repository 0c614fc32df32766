"""Which arcs are worth widening: each by itself, as far as its capacity curve says, or else several together."""

from typing import Any, NamedTuple

import numpy as np

from gainnet_gui.analyses.again import Progress, no_progress, solved_like
from gainnet_gui.analyses.worth import Worth, entering, full_arcs, require_worth, worths_of
from gainnet_gui.network import Array, Network, edits
from gainnet_gui.network.darts import arc_of
from gainnet_gui.network.numbers import apart, short
from gainnet_gui.network.rounding import ACCURACY, NEUTRAL
from gainnet_gui.solvers import Control, Solution
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.problems.plans.answer import PlanSolution
from gainnet_gui.solvers.problems.plans.shortfall import shortages
from gainnet_gui.solvers.wording import Mention, listed_arcs

MOST_TRACED = 200  # the most promising arcs; more are tried only if none of those helps


class Upgrades(NamedTuple):
    singles: list[Worth]  # those that help by themselves, the best first
    together: list[int]  # if there are none: arcs that help only if all of them are widened; none if no arcs do
    untried: int = 0  # less promising arcs, which might help too


def upgrades_of(
    network: Network, solution: Solution, control: Control | None = None, progress: Progress = no_progress
) -> Upgrades:
    require_worth(solution, "upgrades")
    control, full = control or Control(), full_arcs(network, solution)
    full = full[network.capacity[full] > 0]
    promising, singles, untried = _promising(network, solution, full), [], 0
    for first in range(0, len(promising), MOST_TRACED):
        worths = worths_of(network, solution, control, progress, promising[first : first + MOST_TRACED])
        if singles := [one for one in worths if one.helps]:
            untried = len(promising[first + MOST_TRACED :])
            break
    singles.sort(key=lambda one: (-one.cures, -one.worth, -one.high))
    return Upgrades(singles, [] if singles else _together(network, solution, full, control), untried)


def _promising(network: Network, solution: Any, arcs: Array) -> Array:
    """Those that the potentials do not rule out, the most promising first."""
    potential = np.array([solution.potentials[node] for node in network.ids])
    cost = 0.0 if PROBLEMS[solution.problem].maximises else network.cost[arcs]
    tail, head, gain = potential[network.tail[arcs]], potential[network.head[arcs]], network.gain[arcs]
    ahead, back = gain * head - tail - cost, np.where(network.two_way[arcs], gain * tail - head - cost, 0.0)
    noise = NEUTRAL * (np.abs(tail) + np.abs(head) + np.abs(cost))
    # To cure a shortfall comes before any saving, and the potentials do not show it.
    causes = shortages(network, solution) if isinstance(solution, PlanSolution) else []
    blamed = arc_of([dart for shortage in causes for dart in shortage.full_darts])
    may_cure = (network.minimum[arcs] > network.admitted[arcs]) | np.isin(arcs, blamed)
    promise = np.where(may_cure, np.inf, np.maximum(ahead, back))
    return arcs[promise > noise][np.argsort(-promise[promise > noise], kind="stable")]


def _together(network: Network, solution: Any, arcs: Array, control: Control) -> list[int]:
    """Drop arcs, many at a time and then fewer, as long as widening the rest still helps."""

    def needed(chosen: Array) -> Array | None:
        with np.errstate(over="ignore"):
            doubled = np.minimum(2 * network.capacity[chosen], np.finfo(float).max)
        wider = solved_like(edits.assign(network, chosen, capacity=doubled), solution, control)
        return chosen[entering(wider)[chosen] > network.admitted[chosen]] if _is_better(wider, solution) else None

    if not len(arcs) or (kept := needed(arcs)) is None:
        return []
    size = len(kept)
    while size > 1:
        size, at = (size + 1) // 2, 0
        while at < len(kept):
            fewer = needed(np.delete(kept, np.s_[at : at + size]))
            if fewer is None:
                at += size
            else:
                kept, at = fewer, int(np.searchsorted(fewer, kept[at]))
    return kept.tolist()


def _is_better(new: Any, old: Any) -> bool:
    before, after = (getattr(solution, "shortfall", 0.0) for solution in (old, new))
    if abs(before - after) > ACCURACY * before:
        return after < before
    gained = new.value - old.value if PROBLEMS[old.problem].maximises else old.value - new.value
    return gained > ACCURACY * abs(old.value)


def worth_text(network: Network, solution: Solution, one: Worth) -> str:
    return "".join(part.text for part in worth_parts(network, solution, one))


def worth_parts(network: Network, solution: Solution, one: Worth) -> list[Mention]:
    """For an arc that helps."""
    if PROBLEMS[solution.problem].maximises:
        effect = f"delivers {short(one.worth)}"
    else:
        effect = f"cures {short(one.cures)} of the shortfall" if one.cures else f"saves {short(one.worth)}"
    present = float(network.capacity[one.arc])
    reach = "without limit" if one.high == np.inf else f"up to a capacity of {apart(one.high, present)}"
    name = Mention(network.arc_name(one.arc), arcs=[one.arc])
    return [Mention("Each unit more on "), name, Mention(f" {effect}, {reach}.")]


def upgrades_text(network: Network, solution: Solution, upgrades: Upgrades) -> str:
    if upgrades.singles:
        return worth_text(network, solution, upgrades.singles[0])
    if upgrades.together:
        return f"No single arc helps: {listed_arcs(network, upgrades.together)} must be widened together."
    return "No wider arc would help, alone or with others."
