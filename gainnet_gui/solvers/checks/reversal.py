"""The check of a path with reversals: its width, a cut over the hops, and that no fewer reversals do."""

import numpy as np

from gainnet_gui.network import Network
from gainnet_gui.network.hops import hops
from gainnet_gui.network.rounding import NEUTRAL
from gainnet_gui.solvers.checks.paths import BY_CUT, WidthCheck
from gainnet_gui.solvers.checks.routes import Routes
from gainnet_gui.solvers.checks.verdict import Verdict, present, require
from gainnet_gui.solvers.problems.paths.answer import PathSolution
from gainnet_gui.solvers.solution import Status


def check_reversal(network: Network, solution: PathSolution) -> Verdict:
    check = _ReversalCheck(network, solution)
    verdict = check.verdict()
    if solution.status in (Status.OPTIMAL, Status.UNBOUNDED):
        check.check_fewest()
    return verdict


class _ReversalCheck(WidthCheck):
    def width(self) -> float:
        network, solution = self.network, self.solution
        arcs = self.claim.walk(solution.darts, solution.path or [], solution.reversed or ())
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

    def routes(self, above: float) -> Routes:
        claim, all_hops = self.claim, hops(self.network)
        keep = (all_hops.width > above) & ~claim.closed[all_hops.head]
        tail, head = all_hops.tail[keep].astype(np.int32), all_hops.head[keep].astype(np.int32)
        darts = (tail, head, all_hops.width[keep], np.ones(len(tail)))
        return Routes(self.network.node_count, claim.source, claim.sink, *darts, np.empty((0, len(tail))), np.empty(0))

    def check_cut(self, width: float) -> Verdict:
        side, all_hops = self.source_side(), hops(self.network)
        crossing = side[all_hops.tail] & ~side[all_hops.head] & ~self.claim.closed[all_hops.head]
        # Sums of two capacities tie within rounding: 0.1 + 0.2 is no wider than 0.3.
        require((all_hops.width[crossing] <= width * (1 + 2 * NEUTRAL)).all(), "a wider hop crosses the cut")
        return BY_CUT

    def check_fewest(self) -> None:
        claim, all_hops, width = self.claim, hops(self.network), self.width()
        least = claim.per_node(present(self.solution.proof.reversals, "the proof of fewest reversals"))
        require(least[claim.source] == 0, "the proof has the source need a reversal")
        usable = (all_hops.width >= width) & ~claim.closed[all_hops.head]
        holds = least[all_hops.head] <= least[all_hops.tail] + (all_hops.direct < width)
        require(
            holds[usable].all() and least[claim.sink] >= len(self.solution.reversed or ()), "fewer reversals may do"
        )
