"""The check refuses a plan that is spoiled in any way, at any scale."""

import dataclasses

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.network import edits
from gainnet_gui.solvers.problems.plans.answer import ShortfallProof
from tests.solvers.plan_trials import PLAN
from tests.support import case


def scaled(name, scale):
    network = case(f"plans/{name}")
    return network.replace(**{f: getattr(network, f) * scale for f in ("capacity", "minimum", "supply", "demand")})


def as_for(other, solution):
    """The best plan of another network, with this one's proofs."""
    proofs = {name: getattr(solution, name) for name in ("potentials", "shortfall_proof")}
    return dataclasses.replace(gn.solve(other, PLAN), **proofs)


def dearer(network, solution):
    """A true plan, made for the wrong prices."""
    plan = as_for(network.replace(price=-network.price), solution)
    plan.value += 2 * sum(network.price[network.index[node]] * amount for node, amount in plan.supplied.items())
    return plan


def shorter(network, solution):
    """A true plan that leaves a supply unused, and owns up to its shortfall."""
    poorer = network.replace(supply=np.minimum(network.supply, max(solution.supplied.values()) / 9))
    return dataclasses.replace(as_for(poorer, solution), shortfall_proof=gn.solve(poorer, PLAN).shortfall_proof)


def changed(**makers):
    return lambda _, solution: dataclasses.replace(solution, **{name: make(solution) for name, make in makers.items()})


SPOILERS = {
    "cheaper than its flows": changed(value=lambda s: s.value * (1 - 1e-6)),
    "leaks": changed(flow=lambda s: s.flow * np.where(s.flow == s.flow.max(), 1 - 1e-6, 1)),
    "flows against an arrow": changed(flow_back=lambda s: s.flow),
    "delivers more": changed(delivered=lambda s: {node: 2 * x for node, x in s.delivered.items()}),
    "supplies from nowhere": changed(supplied=lambda s: s.supplied | {"nowhere": 1.0}),
    "misstates the shortfall": changed(shortfall=lambda s: s.shortfall / 2 or s.flow.max()),
    "wrong status": changed(status=lambda s: gn.Status.OPTIMAL if s.shortfall else gn.Status.INFEASIBLE),
    "no potentials": changed(potentials=lambda _: None),
    "level potentials": changed(potentials=lambda s: dict.fromkeys(s.potentials, 0.0)),
    "potentials that are no numbers": changed(potentials=lambda s: dict.fromkeys(s.potentials, np.nan)),
    "claims no limit": changed(status=lambda _: gn.Status.UNBOUNDED, value=lambda _: None),
    "claims a bound": changed(status=lambda _: gn.Status.STOPPED, bound=lambda s: s.value),
    "shorter than need be": shorter,
}


@pytest.mark.parametrize("scale", [1e-6, 1, 1e12])
@pytest.mark.parametrize("name", ["two-supplies", "dry-year"])
@pytest.mark.parametrize("spoil", SPOILERS.values(), ids=SPOILERS)
def test_a_spoiled_plan_is_refused(spoil, name, scale):
    network = scaled(name, scale)
    solution = gn.solve(network, PLAN)
    assert gn.verify(network, solution).proven
    with pytest.raises(gn.CheckFailed):
        gn.verify(network, spoil(network, solution))


@pytest.mark.parametrize("beside", [0, 1e15])
def test_a_dearer_plan_is_refused_whatever_flows_elsewhere(beside):
    network = gn.Network.from_arrays(
        [0, 1, 3], [2, 2, 4], np.inf, supply=[5, 5, 0, np.inf, 0], price=[1, 2, 0, 0, 0], demand=[0, 0, 4, 0, beside]
    )
    solution = gn.solve(network, PLAN)
    with pytest.raises(gn.CheckFailed, match="cheaper"):
        gn.verify(network, dearer(network, solution))


def test_a_shortfall_needs_its_proof():
    solution = gn.solve(network := case("plans/dry-year"), PLAN)
    for proof in (None, ShortfallProof(np.zeros(network.node_count), solution.shortfall_proof.price)):
        with pytest.raises(gn.CheckFailed):
            gn.verify(network, dataclasses.replace(solution, shortfall_proof=proof))


def test_a_ray_must_be_unlimited_balanced_and_save():
    solution = gn.solve(network := case("plans/endless-profit"), PLAN)
    assert gn.verify(network, solution).proven
    lopsided = solution.ray * np.where(np.arange(len(solution.ray)) == solution.darts[0], 2, 1)
    free = network.replace(resources={"cost": np.ones(network.arc_count)}, price=np.abs(network.price))
    for other, ray in (
        (edits.assign(network, [solution.darts[0] // 2], capacity=1e20), solution.ray),
        (network, lopsided),
        (free, solution.ray),
    ):
        with pytest.raises(gn.CheckFailed):
            gn.verify(other, dataclasses.replace(solution, ray=ray))
