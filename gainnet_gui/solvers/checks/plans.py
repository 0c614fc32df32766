"""The check of a plan: within its bounds, balanced, and proved best by its potentials or unbounded by its ray."""

import math
from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.channels import channel_count, closed_nodes, unit_prices
from gainnet_gui.network.rounding import ACCURACY, ARC_SLACK, DUST, EPSILON, NEUTRAL, UNDERFLOW
from gainnet_gui.solvers.checks.verdict import Verdict, close, present, require
from gainnet_gui.solvers.problems.plans.answer import PlanSolution, lowest_cost, per_node
from gainnet_gui.solvers.solution import Status

_SHARP = 1000 * ACCURACY  # a proof counts if what it puts down to rounding could change the value by less than this


class _Channels(NamedTuple):
    """Every dart, supply and delivery, as an arc. Outside is the node after the last."""

    tail: Array
    head: Array
    gain: Array
    cost: Array
    least: Array
    most: Array


def _channels(network: Network) -> _Channels:
    nodes, outside = np.arange(network.node_count), np.full(network.node_count, network.node_count)
    closed, nothing = closed_nodes(network), np.zeros(network.node_count)
    forward = np.where(closed[network.tail] | closed[network.head], 0.0, network.admitted)
    back = np.where(network.two_way & (network.tail != network.head), forward, 0.0)

    def column(ahead: Array, behind: Array, supplies: Array, deliveries: Array) -> Array:
        return np.concatenate([np.column_stack([ahead, behind]).ravel(), supplies, deliveries])

    return _Channels(
        column(network.tail, network.head, outside, nodes),
        column(network.head, network.tail, nodes, outside),
        column(network.gain, network.gain, nothing + 1, nothing + 1),
        column(network.cost, network.cost, unit_prices(network), nothing),
        column(network.minimum, 0 * network.minimum, nothing, np.where(network.demand < math.inf, network.demand, 0)),
        column(forward, back, network.supply, network.demand),
    )


def check_plan(network: Network, solution: PlanSolution) -> Verdict:
    channels = _channels(network)
    if solution.status == Status.UNBOUNDED:
        return _check_ray(network, channels, solution)
    require(
        solution.status in (Status.OPTIMAL, Status.INFEASIBLE, Status.STOPPED), f"a plan cannot be {solution.status}"
    )
    amounts = _amounts(network, solution)
    through = _check_balanced(network, channels, amounts)
    lacking = channels.least - amounts
    shortfall = float(lacking[lacking > ARC_SLACK * channels.least].sum())
    require(close(solution.shortfall, shortfall), f"the plan is {shortfall} short, not {solution.shortfall}")
    cost, turnover = float((channels.cost * amounts).sum()), float((np.abs(channels.cost) * amounts).sum())
    if solution.status != Status.STOPPED or solution.value is not None:
        require(close(solution.value, cost, DUST * turnover), f"the plan costs {cost}, not {solution.value}")
    if solution.status == Status.STOPPED:
        require(
            present(solution.bound, "the bound") <= lowest_cost(network) + ACCURACY * turnover, "the bound is unfounded"
        )
        return Verdict(False, "The plan balances and keeps within its capacities. It is not proved best.")
    require((solution.status == Status.INFEASIBLE) == (shortfall > 0), "the status does not agree with the shortfall")
    potentials = present(solution.potentials)
    require(potentials.keys() == network.index.keys(), "there is not one potential a node")
    plan, charge, sharp = _Plan(channels, amounts, through, 0 * through), None, True
    folded = np.zeros(network.node_count + 1)
    if shortfall:
        worth, charge = present(solution.shortfall_proof, "the proof of least shortfall")
        require(
            np.shape(worth) == (network.node_count,) and 0 <= charge < math.inf, "the proof does not fit the network"
        )
        sharp = plan.is_best(0 * channels.cost, 1.0, worth, shortfall, "a plan could fall less short")
        folded[:-1] = charge * np.abs(worth)
    plan = plan._replace(folded=folded)
    sharp &= plan.is_best(
        channels.cost, charge, per_node(network, potentials), turnover, "the potentials allow a cheaper plan"
    )
    if not sharp:
        return Verdict(
            False, "The plan is confirmed, and its potentials hold, but only to a rounding too coarse for a proof."
        )
    proved = "that no plan falls less short, and none as short is cheaper" if shortfall else "that no plan is cheaper"
    return Verdict(True, f"Proved by node potentials {proved}.")


def _amounts(network: Network, solution: PlanSolution) -> Array:
    darts = [present(solution.flow, "the flow"), present(solution.flow_back, "the flow back")]
    require(all(np.shape(part) == (network.arc_count,) for part in darts), "there is not one amount an arc")
    trade = [present(solution.supplied, "what is supplied"), present(solution.delivered, "what is delivered")]
    require(
        all(part.keys() <= network.index.keys() for part in trade), "the answer names a node that is not in the network"
    )
    return np.concatenate([np.column_stack(darts).ravel(), *(per_node(network, part) for part in trade)])


def _check_balanced(network: Network, channels: _Channels, amounts: Array) -> Array:
    """Return what passes each node."""
    fits = (amounts >= 0) & (amounts <= channels.most * (1 + ARC_SLACK)) & (amounts < math.inf)
    require(fits.all(), "an amount is negative, above its limit, or where nothing may pass")
    used, size = np.flatnonzero(amounts), network.node_count + 1
    tail, head = channels.tail[used], channels.head[used]
    arriving, leaving = (
        np.bincount(head, amounts[used] * channels.gain[used], size),
        np.bincount(tail, amounts[used], size),
    )
    through, degree = arriving + leaving, np.bincount(np.append(tail, head), minlength=size)
    through[-1] = 0.0
    leaks = ~(np.abs(arriving - leaving) <= (2 * ARC_SLACK + EPSILON * degree) * through + UNDERFLOW)[:-1]
    require(not leaks.any(), f"flow is not conserved at {network.node_name(int(leaks.argmax()))}")
    return through


class _Plan(NamedTuple):
    channels: _Channels
    amounts: Array
    through: Array
    folded: Array  # per node, the charge for shortfall that is part of its potential, and leaves its rounding there

    def is_best(self, cost: Array, charge: float | None, potential: Array, scale: float, complaint: str) -> bool:
        """Require that no change that the potentials favour saves anything, at a `charge` for each unit short.

        Without one, nothing may fall short. Return whether the proof is sharp.
        """
        tail, head, gain, _, least, most = self.channels
        require(np.isfinite(potential).all(), "a potential is not a number")
        potential, amounts, least = np.append(potential, 0.0), self.amounts, np.minimum(least, most)
        reduced = potential[tail] - gain * potential[head] + cost
        size = np.abs(potential[tail]) + np.abs(cost)
        parts = [(reduced, size, np.maximum(amounts, least), least, most)]
        if charge is not None:
            parts.append((reduced - charge, size + charge, np.minimum(amounts, least), 0 * least, least))
        # Large terms that cancel further up leave an error that a channel's own numbers do not explain.
        cancelled = DUST * max(size[amounts > 0].max(initial=0.0), np.abs(potential).max())
        saving, excused, coarse, folded = 0.0, 0.0, 0.0, self.folded
        for reduced, size, amount, low, high in parts:
            room = np.where(reduced < 0, high - amount, amount - low)
            rows = np.flatnonzero((room > ARC_SLACK * amount) & (np.abs(reduced) > UNDERFLOW))
            rate, room = np.abs(reduced[rows]), room[rows]
            nearby = rate * np.minimum(room, np.maximum(self.through[tail[rows]], self.through[head[rows]]))
            rounding = rate <= ARC_SLACK * size[rows] + DUST * (folded[tail[rows]] + gain[rows] * folded[head[rows]])
            excused += nearby[rounding].sum()
            # Where a unit less short costs a vast amount, its last digit hides the costs.
            hidden = ~rounding & (rate <= EPSILON * (charge or 0.0))
            coarse += (rate * room)[hidden].sum()
            saving += np.where(rate <= cancelled, nearby, rate * room)[~rounding & ~hidden].sum()
        require(saving <= ACCURACY * scale, complaint)
        return bool((excused + coarse <= _SHARP * scale) or not (scale or coarse))


def _check_ray(network: Network, channels: _Channels, solution: PlanSolution) -> Verdict:
    """A ray changes no demand or minimum, so it may be added to a plan of least shortfall."""
    ray = present(solution.ray)
    require(solution.value is None, "an unbounded answer has a value")
    require(np.shape(ray) == (channel_count(network),), "the proof does not fit the network")
    _check_balanced(network, channels._replace(most=np.where(channels.most == math.inf, math.inf, 0.0)), ray)
    costs = channels.cost * ray
    require(costs.sum() < -NEUTRAL / 2 * np.abs(costs).sum(), "the unlimited change saves nothing")
    return Verdict(True, "Proved: a change that nothing limits keeps every node in balance, and lowers the cost.")
