"""The check rejects each kind of flow answer, spoiled in each way, at each scale and beside any other."""

import math
from dataclasses import replace

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.solvers.solution import Proof

# Source 0 and sink 1: a good route by node 2, a wasteful one by node 3, and a bottleneck from node 4.
ARCS = [(0, 2, 50, 1), (2, 4, 50, 0.8), (0, 3, 50, 1), (3, 4, 50, 0.25), (4, 5, 2, 1), (5, 1, 50, 0.5)]
BEST = np.array([2.5, 2.5, 0, 0, 2, 2])
WASTEFUL = np.array([0, 0, 8, 8, 2, 2])
UNITS = [1e-9, 1e-3, 1, 1e6, 1e15]
CIRCULATIONS = [0, 1e9, 1e15, 1e20]


def answered(unit, circulating, cycle=(6, 7)):
    """A network and its right answer, in which a neutral cycle carries `circulating` units for nothing."""
    arcs = [*ARCS, (*cycle, 1e20, 1), (*cycle[::-1], 1e20, 1)]
    tail, head, capacity, gain = map(np.array, zip(*arcs, strict=True))
    network = gn.Network.from_arrays(tail, head, capacity * unit, gain, source="0", sink="1")
    solution = gn.solve(network, "flow")
    solution = replace(solution, flow=np.append(BEST, [circulating] * 2) * unit)
    assert gn.verify(network, solution).proven
    return network, solution


def with_flow(solution, unit, amounts, **changes):
    """With other amounts on `ARCS`, and the totals that go with them."""
    flow = np.append(np.multiply(amounts, unit), solution.flow[-2:])
    return replace(solution, flow=flow, value=flow[5] / 2, sent=flow[0] + flow[2], **changes)


def rejected(network, solution, complaint):
    with pytest.raises(gn.CheckFailed, match=complaint):
        gn.verify(network, solution)


def stopped(solution, bound, labels=None):
    return replace(solution, status=gn.Status.STOPPED, bound=bound, potentials=None, proof=Proof(labels=labels))


@pytest.mark.parametrize("circulating", CIRCULATIONS)
@pytest.mark.parametrize("unit", UNITS)
@pytest.mark.parametrize("error", [4, 1e-3, 1e-7])
def test_spoiled_amounts(unit, circulating, error):
    network, best = answered(unit, circulating)
    for right in (best, stopped(best, math.inf)):
        rejected(network, replace(right, value=unit * (1 + error)), "arrives")
        rejected(network, replace(right, value=unit / (1 + error)), "arrives")
        rejected(network, replace(right, value=None), "arrives")
        rejected(network, replace(right, sent=best.sent * (1 + error)), "does not give")
        rejected(network, with_flow(right, unit, BEST * (1 + error)), "capacity")
        rejected(network, with_flow(right, unit, BEST - error * np.eye(6)[2]), "negative")
        rejected(network, with_flow(right, unit, BEST + [math.nan, 0, 0, 0, 0, 0]), "capacity")  # noqa: RUF005
        rejected(network, replace(right, flow_back=np.eye(8)[0] * unit * error), "backwards")
        for arc in (0, 1, 2, 3, 5):
            rejected(network, with_flow(right, unit, BEST + error * np.eye(6)[arc]), "not conserved")
    rejected(network, with_flow(best, unit, BEST / (1 + error)), "allow more")
    rejected(network, with_flow(best, unit, (BEST + error * WASTEFUL) / (1 + error)), "draw less")


@pytest.mark.parametrize("circulating", CIRCULATIONS)
@pytest.mark.parametrize("unit", UNITS)
def test_spoiled_proofs(unit, circulating):
    network, best = answered(unit, circulating)
    for node in "2345":
        for wrong in (best.potentials[node] + 1e-6, best.potentials[node] - 1e-6, math.nan, math.inf):
            rejected(network, replace(best, potentials=best.potentials | {node: wrong}), "potential")
    rejected(network, replace(best, potentials=dict.fromkeys(best.potentials, 0.0)), "0 and 1")
    rejected(network, replace(best, potentials=None), "one potential a node")
    rejected(network, replace(best, proof=Proof()), "missing")
    rejected(network, replace(best, proof=Proof(draw=np.zeros(8))), "not 1")
    for status in (gn.Status.NO_PATH, gn.Status.INFEASIBLE, gn.Status.GAIN_CYCLE):
        rejected(network, replace(best, status=status), "cannot be")


@pytest.mark.parametrize("circulating", CIRCULATIONS)
@pytest.mark.parametrize("unit", UNITS)
@pytest.mark.parametrize("cycle", [(5, 6), (1, 6)])
def test_the_rounding_of_a_busy_node_is_not_passed_off_as_flow(unit, circulating, cycle):
    network, best = answered(unit, circulating, cycle)
    rejected(network, with_flow(best, unit, [2.5, 2.5, 0, 0, 2, 10]), "not conserved|account for")
    for wrong in (5, 0.5):
        rejected(network, replace(best, value=wrong * unit), "arrives|account for")


@pytest.mark.parametrize("circulating", CIRCULATIONS)
@pytest.mark.parametrize("unit", UNITS)
def test_the_bound_of_a_stopped_flow(unit, circulating):
    network, best = answered(unit, circulating)
    half, labels = with_flow(best, unit, BEST / 2), np.array(list(best.potentials.values()))
    for true in (stopped(half, 25 * unit), stopped(half, math.inf), stopped(best, unit, labels)):
        verdict = gn.verify(network, true)
        assert not verdict.proven and "not proved maximum" in verdict.text
    for bound in (None, math.nan, 0.4 * unit, 0.5 * unit, 0.999 * unit):
        rejected(network, stopped(half, bound), "bound")
        rejected(network, stopped(half, bound, labels), "bound|allow more")


@pytest.mark.parametrize("algorithm", ["dinic", "simplex", "augmenting"])
def test_a_flow_stopped_at_once_has_a_bound_that_passes(algorithm):
    network = gn.Network.from_arrays([0, 2, 1], [2, 1, 1], [3, 4, 9], two_way=True, source="0", sink="1")
    control = gn.Control()
    control.cancel()
    solution = gn.solve(network, "flow", algorithm=algorithm, control=control)
    assert solution.status == "stopped" and solution.bound >= 3 and not gn.verify(network, solution).proven


@pytest.mark.parametrize("limit", [1e-9, 1, 1e20, 1e300])
def test_spoiled_unlimited_flows(limit):
    network = gn.Network.from_arrays([2, 3, 3], [3, 2, 1], math.inf, [2, 0.6, 1], source="0", sink="1")
    right = gn.solve(network, "flow")
    assert right.status == "unbounded" and gn.verify(network, right).proven
    for arc in range(3):
        rejected(network.replace(capacity=np.where(np.arange(3) == arc, limit, math.inf)), right, "has a limit")
    rejected(network.replace(gain=np.array([limit, (1 + 5e-13) / limit, 1])), right, "generates nothing")
    rejected(network, replace(right, cycle=None), "no supply")
    rejected(network, replace(right, path=right.path[:-1]), "does not end")
    rejected(network, replace(right, value=limit), "finite value")
    rejected(network, replace(right, status=gn.Status.OPTIMAL, value=limit), "one amount an arc")
    finite = gn.solve(network.replace(capacity=np.full(3, limit)), "flow")
    rejected(network, finite, "allow more")
