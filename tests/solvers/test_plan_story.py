"""On awkward plans, the recorded tree sets the recorded potentials, and every sum that a step tells is right."""

import re

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.solvers.problems.plans.pivots_story import PRICE
from gainnet_gui.solvers.recording import tape as t
from tests.solvers.plan_trials import with_plan
from tests.solvers.test_stories import guesses
from tests.solvers.trials import awkward

NUMBER = r"-?\d+(?:\.\d+)?(?:e-?\d+)?"
LINK_SUM = re.compile(rf": \(?({NUMBER})(?: × ({NUMBER}))?(?: ([+−]) ({NUMBER}))?\)?(?: ÷ ({NUMBER}))? = ({NUMBER})")


def check_tree(trace, step):
    network, link, root, price = trace.network, *(trace.state(field, step) for field in (t.PRED, t.NODE_MARK, t.LABEL))
    assert not np.any((link >= 0) & (root > 0))
    assert np.all(network.supply[root == t.ROOT_BY_SUPPLY] > 0) and np.all(
        network.demand[root == t.ROOT_BY_DELIVERY] > 0
    )
    nodes = np.flatnonzero(link >= 0)
    (tail, head), arcs = network.dart_ends(link[nodes]), link[nodes] >> 1
    assert np.all((tail == nodes) | (head == nodes))
    if trace.kind(step).labels == PRICE:
        sizes = np.abs(price[tail]) + np.abs(network.cost[arcs]) + 1
        assert np.all(np.abs(network.gain[arcs] * price[head] - price[tail] - network.cost[arcs]) <= 1e-6 * sizes)


def check_sums(text):
    sums = LINK_SUM.findall(text)
    for first, factor, sign, term, divisor, result in sums:
        terms = np.array([float(first) * float(factor or 1), float(term or 0) * (-1 if sign == "−" else 1)])
        terms /= float(divisor or 1)
        assert float(result) == pytest.approx(terms.sum(), abs=4e-3 * np.abs(terms).sum()), text
    return len(sums)


def test_the_tree_and_the_sums_hold_on_awkward_plans():
    sums = 0
    for seed in range(60):
        network = with_plan(awkward(seed), seed)
        trace = gn.solve(network, "min-cost-flow", trace=True).trace
        for step in range(len(trace) - 1):
            check_tree(trace, step)
            sums += check_sums(text := trace.sentence(step))
            assert not re.search(r"\bnan\b|\{|\binf\b", text)
            if step and (choice := trace.choice(step, step - 1)):
                assert any(choice.judge(guess)[0] for guess in guesses(network)), text
    assert sums > 20
