"""The check of a path with reversals: its width, a cut over the hops, and that no fewer reversals do."""

import numpy as np

from gainnet_gui.network import Network
from gainnet_gui.network.hops import hops
from gainnet_gui.network.rounding import NEUTRAL
from gainnet_gui.solvers.checks.claim import Claim
from gainnet_gui.solvers.checks.paths import BY_CUT, check_path, source_side
from gainnet_gui.solvers.checks.verdict import Verdict, require
from gainnet_gui.solvers.problems.paths.answer import PathSolution
from gainnet_gui.solvers.solution import Status


def check_reversal(network: Network, solution: PathSolution) -> Verdict:
    claim = Claim(network, solution)
    verdict = check_path(claim, _reversal_width, _check_hop_cut, _check_hop_cut)
    if solution.status in (Status.OPTIMAL, Status.UNBOUNDED):
        _check_fewest(claim, _reversal_width(claim))
    return verdict


def _reversal_width(claim: Claim[PathSolution]) -> float:
    network, solution = claim.network, claim.solution
    arcs = claim.walk(solution.darts, solution.path or [], solution.reversed or ())
    tail, head = network.dart_ends(solution.darts)
    runs = network.two_way[arcs] | (network.tail[arcs] == tail)
    width = np.where(runs, network.capacity[arcs], 0.0)
    unturned = {ends: hop for hop, ends in enumerate(zip(head.tolist(), tail.tolist(), strict=True))}
    for arc in solution.reversed or ():
        require(0 <= arc < network.arc_count, "a reversed arc is not in the network")
        require(network.reversible[arc] and not network.two_way[arc], "an arc that may not be reversed is")
        hop = unturned.pop((int(network.tail[arc]), int(network.head[arc])), None)
        require(hop is not None, "a reversed arc is not opposite a hop of the path, or is the second there")
        width[hop] += network.capacity[arc]
    return float(width.min())


def _check_hop_cut(claim: Claim[PathSolution], width: float) -> Verdict:
    side, rows = source_side(claim), hops(claim.network)
    crossing = side[rows.tail] & ~side[rows.head] & ~claim.closed[rows.head]
    # Sums of two capacities tie within rounding: 0.1 + 0.2 is no wider than 0.3.
    require((rows.width[crossing] <= width * (1 + 2 * NEUTRAL)).all(), "a wider hop crosses the cut")
    return BY_CUT


def _check_fewest(claim: Claim[PathSolution], width: float) -> None:
    solution, rows = claim.solution, hops(claim.network)
    least = solution.proof.reversals
    require(least is not None and claim.per_node(least)[claim.source] == 0, "the proof of fewest reversals is missing")
    assert least is not None
    usable = (rows.width >= width) & ~claim.closed[rows.head]
    holds = least[rows.head] <= least[rows.tail] + (rows.direct < width)
    require(holds[usable].all() and least[claim.sink] >= len(solution.reversed or ()), "fewer reversals may do")
