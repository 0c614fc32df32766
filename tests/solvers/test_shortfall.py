"""The causes that a shortfall names."""

import numpy as np

import gainnet_gui as gn
from gainnet_gui.solvers.problems.plans.sentences import explanation
from gainnet_gui.solvers.problems.plans.shortfall import shortages


def explained(network):
    for shortage in shortages(network, gn.solve(network, "min-cost-flow")):
        yield shortage, "".join(piece.text for piece in explanation(network, shortage, 6))


def test_a_full_arc_is_named_although_the_supply_behind_it_runs_out_too():
    network = gn.Network.from_arrays([0], [1], [5.0]).replace(supply=np.array([5.0, 0]), demand=np.array([0, 10.0]))
    ((_, text),) = explained(network)
    assert text.strip() == "The demand at 1 is 5 short. The arc 0→1 is full."


def test_only_places_that_no_supply_reaches_are_said_to_be_so():
    rng, said = np.random.default_rng(0), 0
    for trial in range(200):
        tail, head = np.append(rng.integers(0, 4, (2, 4)), [[3], [0]], axis=1)
        network = gn.Network.from_arrays(tail, head, rng.choice([5.0, 10], 5), rng.choice([1, 1, 0.5], 5)).replace(
            supply=rng.choice([0, 0, 5.0, 10], 4),
            demand=np.append(10.0, rng.choice([0, 0, 5.0], 3)),
            minimum=rng.choice([0, 0, 0, 5.0], 5) * (trial % 2),
        )
        reached = network.supply > 0
        for _ in range(4):
            reached[head[reached[tail]]] = True
        for shortage, text in explained(network):
            said += "No supply has a route" in text
            assert "No supply has a route" not in text or not reached[shortage.dry].any()
    assert said > 10
