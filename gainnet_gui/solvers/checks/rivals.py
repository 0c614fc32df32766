"""The check's own search for a path that refutes a claim which came without a proof.

It always decides for a width under one limit or none, and for a delivery with no limit and no generating cycle. The
other cases are NP-hard: there it tries quick paths, and then every path if they are few.
"""

import sys
from dataclasses import replace

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.solvers.checks.listing import MOST_DARTS, list_paths
from gainnet_gui.solvers.checks.routes import Routes
from gainnet_gui.solvers.checks.verdict import CheckFailed

_PRICING_ROUNDS = 6
_QUICK_TURNS_A_NODE = 20


class Refuted(CheckFailed):
    def __init__(self, claim: str, amount: float) -> None:
        super().__init__(f"{claim}, but the check found one that gives at least {amount}")
        self.claim, self.amount = claim, amount

    def __reduce__(self) -> tuple[type, tuple[str, float]]:
        return Refuted, (self.claim, self.amount)


def rules_out(routes: Routes, above: float, claim: str, quickly: bool = False) -> bool:
    """Whether surely no path within the limits gives more than `above`. Raises `Refuted` on finding one that does."""
    if not (routes.head == routes.sink).any():
        return True
    with np.errstate(over="ignore", under="ignore", divide="ignore"):
        if len(routes.limit) and routes.gain.min() < 1 and routes.gain.max() <= 1:
            routes = _wide_enough(routes, above)
        useful = routes.leads_to_sink()
        if not useful[routes.source]:
            return True
        return _Rivals(routes.only(useful[routes.head]), above, claim, quickly).ruled_out()


def _wide_enough(routes: Routes, above: float) -> Routes:
    """With losses only: the darts that deliver enough when full, by the way on that loses least."""
    loss = routes.shortest(-np.log(routes.gain))[0]
    return routes.only(np.log(routes.capacity) + np.log(routes.gain) - np.log(above) > loss[routes.head])


class _Rivals:
    def __init__(self, routes: Routes, above: float, claim: str, quickly: bool) -> None:
        self.routes, self.above, self.claim = routes, above, claim
        self.most_turns = _QUICK_TURNS_A_NODE * routes.node_count if quickly else sys.maxsize

    def ruled_out(self) -> bool:
        routes = self.routes
        floors = np.array([self._thriftiest(use)[0] for use in routes.use]).reshape(-1, routes.node_count)
        if (floors[:, routes.source] > routes.limit).any() or self._priced_out():
            return True
        room = routes.limit[:, None] - floors
        if (amount := routes.greedy_amount(room)) >= 0:
            self._consider(amount)
        if not len(routes.limit) and routes.gain.max() <= 1:  # the greedy path is then the best
            return True
        if (routes.gain == 1).all() and (narrowest := routes.capacity.min()) > self.above:
            # Any path would refute the claim, so only uses need comparing.
            return self._by_listing(replace(routes, capacity=np.full(len(routes.tail), narrowest)), room)
        if (best := routes.best_without_limits(self.most_turns)) is not None:
            self._consider_path(best)
            if routes.delivery(best) <= self.above:
                return True
        if len(routes.limit):
            self._try_thrifty_deliveries()
        return self._by_listing(routes, room)

    def _thriftiest(self, length: Array) -> tuple[Array, list[int]]:
        distance, path = self.routes.shortest(length)
        self._consider_path(path)
        return distance, path

    def _priced_out(self) -> bool:
        """Whether every path breaks a weighted sum of the limits. The weights rise on those that are broken."""
        routes = self.routes
        scale = np.where(routes.limit > 0, routes.limit, 1.0)
        weights = 1 / scale
        for _ in range(_PRICING_ROUNDS if len(scale) > 1 else 0):
            distance, path = self._thriftiest(weights @ routes.use)
            if distance[routes.source] > weights @ routes.limit:
                return True
            weights = weights * np.clip(routes.totals(path) / scale, 0.5, 2.0)
        return False

    def _try_thrifty_deliveries(self) -> None:
        """Paths that deliver enough, by a weighted sum of use and loss. Loss weighs more while there is none."""
        routes = self.routes
        scale, loss = np.where(routes.limit > 0, routes.limit, 1.0), np.maximum(-np.log(routes.gain), 0.0)
        weights, loss_weight = 1 / scale, 0.25
        for _ in range(_PRICING_ROUNDS):
            path = routes.shortest(weights @ routes.use + loss_weight * loss, self.above)[1]
            self._consider_path(path)
            if path:
                weights = weights * np.clip(routes.totals(path) / scale, 0.5, 2.0) ** 2
            else:
                loss_weight *= 3

    def _by_listing(self, routes: Routes, room: Array) -> bool:
        if len(routes.tail) > MOST_DARTS:
            return False
        amount, complete = list_paths(routes, room, self.above)
        if amount is not None:
            self._consider(amount)
        return complete

    def _consider_path(self, path: list[int]) -> None:
        if path and (self.routes.totals(path) <= self.routes.limit).all():
            self._consider(self.routes.delivery(path))

    def _consider(self, amount: float) -> None:
        if amount > self.above:
            raise Refuted(self.claim, amount)
