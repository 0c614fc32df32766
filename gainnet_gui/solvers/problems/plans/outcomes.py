"""Turning the amounts on a plan's channels into a `PlanSolution`."""

import numpy as np

from gainnet_gui.network import Array, InputError, Network
from gainnet_gui.network.channels import ByChannel, by_channel, unit_prices
from gainnet_gui.network.rounding import ARC_SLACK, DUST
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.plans.answer import PlanSolution, unmet
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.solution import Status


def total_required(network: Network) -> float:
    return float(network.minimum.sum() + network.demand[network.demand < np.inf].sum())


def _cost_and_shortfall(network: Network, plan: ByChannel) -> tuple[float, float]:
    flow, back = plan.darts[0::2], plan.darts[1::2]
    with np.errstate(over="ignore", invalid="ignore"):
        cost = (network.cost * (flow + back)).sum() + (unit_prices(network) * plan.supplies).sum()
    if not np.isfinite(cost):
        raise InputError("the cost of this plan is beyond 1e308, the largest number that fits")
    return float(cost) + 0.0, float(unmet(network.minimum, flow).sum() + unmet(network.demand, plan.deliveries).sum())


def show_amounts(job: Job, amounts: Array) -> tuple[float, float]:
    """Record a whole plan, and return its cost and shortfall."""
    plan = by_channel(job.network, amounts)
    cost, shortfall = _cost_and_shortfall(job.network, plan)
    job.wipe(t.FLOW, t.SUPPLIED, t.DELIVERED, t.CHANGE, t.ROOM, t.PIVOT)
    for field, part in zip((t.FLOW, t.SUPPLIED, t.DELIVERED), plan, strict=True):
        job.put(field, np.flatnonzero(part), part[part != 0])
    job.put(t.SCALAR, t.VALUE, cost)
    job.put(t.PIVOT, t.SHORTFALL, shortfall)
    return cost, shortfall


def _cancel_opposite_flows(network: Network, plan: ByChannel) -> None:
    """Flow both ways on a link with no gain or cost is less flow one way, unless rounding would show in the rest."""
    flow, back = plan.darts[0::2], plan.darts[1::2]
    even = np.flatnonzero((flow > 0) & (back > 0) & (network.gain == 1) & (network.cost == 0))
    if not len(even):
        return
    before, net = (flow[even], back[even]), flow[even] - back[even]
    net[np.abs(net) <= DUST * flow[even]] = 0.0
    flow[even], back[even] = np.maximum(net, 0.0), np.maximum(-net, 0.0) + 0.0
    (tail, head), size = network.dart_ends(np.arange(len(plan.darts))), network.node_count
    arriving = np.bincount(head, plan.darts * network.gain.repeat(2), size) + plan.supplies
    leaving = np.bincount(tail, plan.darts, size) + plan.deliveries
    if np.any(np.abs(arriving - leaving) > ARC_SLACK * (arriving + leaving)):
        flow[even], back[even] = before


def plan_answer(job: Job, amounts: Array, status: Status) -> PlanSolution:
    """A finished plan that falls short is `infeasible`. A stopped one that does has no value: it is no answer yet."""
    network = job.network
    plan = by_channel(network, amounts)
    flow, back = plan.darts[0::2], plan.darts[1::2]
    for part, most in ((flow, network.admitted), (back, network.admitted), (plan.supplies, network.supply)):
        np.minimum(part, most, out=part)
    full = np.flatnonzero((network.minimum > 0) & (flow >= network.admitted * (1 - ARC_SLACK)))
    flow[full] = network.admitted[full]  # its two parts may not add up to the last digit
    _cancel_opposite_flows(network, plan)
    cost, shortfall = show_amounts(job, amounts) if job.recording else _cost_and_shortfall(network, plan)
    supplied, delivered = (dict(zip(network.ids[part > 0], part[part > 0].tolist(), strict=True)) for part in plan[1:])
    return PlanSolution(
        Status.INFEASIBLE if shortfall and status == Status.OPTIMAL else status,
        None if shortfall and status == Status.STOPPED else cost,
        flow=flow.copy(),
        flow_back=back.copy(),
        supplied=supplied,
        delivered=delivered,
        shortfall=shortfall,
    )


def endless_answer(job: Job, ray: Array) -> PlanSolution:
    darts = np.flatnonzero(by_channel(job.network, ray).darts).tolist()
    job.wipe(t.CHANGE, t.ROOM)
    job.show(t.BEST, darts)
    return PlanSolution(Status.UNBOUNDED, darts=darts, ray=ray)
