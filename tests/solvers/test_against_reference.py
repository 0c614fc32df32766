"""Every algorithm against enumeration or HiGHS, on seeded awkward networks."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gainnet_gui as gn
from gainnet_gui import generators
from gainnet_gui.solvers.problems.flows import augmenting
from tests.solvers import reference, trials
from tests.support import case

seeds = st.integers(0, 2**32)


@pytest.mark.parametrize("problem", trials.WITH_ENDS)
@settings(max_examples=300)
@given(seed=seeds)
def test_small_awkward_networks(problem, seed):
    trials.trial(problem, seed)


@pytest.mark.parametrize("seed", [1, 6, 7, 12, 57, 66, 89, 119, 127])
def test_degenerate_flows(seed):
    assert trials.trial("degenerate-flow", seed) != "unbounded"


@pytest.mark.parametrize("problem", ["gain-path", "constrained", "constrained-gain-path"])
@pytest.mark.parametrize("gain", [(0.5, 1), (0.6, 1.5)])
@settings(max_examples=12)
@given(seed=seeds)
def test_dense_networks_with_tight_limits(problem, gain, seed):
    trials.compare(generators.generate("fully-dense", seed, nodes=8, gain=gain, resources=3, limit_factor=2.5), problem)


@pytest.mark.parametrize("problem", trials.WITH_ENDS)
@settings(max_examples=40)
@given(seed=seeds, unit=st.sampled_from([2.0**-20, 2.0**40]))
def test_the_unit_of_capacity_does_not_matter(problem, seed, unit):
    network = trials.awkward_for(problem, seed)
    plain, scaled = gn.solve(network, problem), gn.solve(network.replace(capacity=network.capacity * unit), problem)
    assert (scaled.status, scaled.value) == (plain.status, plain.value and pytest.approx(plain.value * unit, rel=1e-9))


@settings(max_examples=100)
@given(seed=seeds)
def test_tolerances_of_every_widest_path_that_can_be_named(seed):
    network = trials.awkward(seed)
    status, width = reference.best_path(network, "widest")
    for nodes in reference.paths(network, [((arc, j), i, j) for arc, i, j in reference.darts(network)])[:12]:
        if status == "optimal" and network.capacity[[arc for arc, _ in nodes]].min() == width:
            path = [network.source, *(network.ids[j] for _, j in nodes)]
            for solution in trials.solutions(network, "tolerance", path=path):
                found = list(zip(solution.tolerances.low, solution.tolerances.high, strict=True))
                assert solution.path == path and found == reference.intervals(network, solution.arcs)


@settings(max_examples=100)
@given(seed=seeds)
def test_the_least_limit_that_would_do_is_the_least(seed):
    network = trials.awkward(seed)
    solution = gn.solve(network, "constrained")
    for name in network.limits if solution.status == "infeasible" else ():
        least = solution.least_limits.get(name)

        def feasible(limit, name=name):
            return (
                reference.best_path(network.replace(limits={**network.limits, name: limit}), "constrained")[0]
                != "infeasible"
            )

        assert not feasible(float("inf")) if least is None else feasible(least) and not feasible(least - 0.01)


@pytest.mark.parametrize("algorithm", ["simplex", "augmenting"])
@pytest.mark.parametrize("seed", range(5))
def test_the_certificate_holds_exactly_under_huge_capacities(algorithm, seed):
    network = generators.generate("grid", seed, rows=6, columns=6, gain=(0.8, 1), rounded=False)
    capacity = network.capacity.copy()
    capacity[10:60:2] = 1e15
    network = network.replace(capacity=capacity)
    solution = gn.solve(network, "flow", algorithm=algorithm)
    potential = [solution.potentials[node] for node in network.ids]
    worth = ((arc, network.gain[arc] * potential[j] - potential[i]) for arc, i, j in reference.darts(network))
    assert sum(capacity[arc] * gain for arc, gain in worth if gain > 0) == pytest.approx(solution.value, rel=1e-9)


def test_augmenting_hands_over_and_says_so(monkeypatch):
    monkeypatch.setattr(augmenting, "most_augmentations", lambda _: 1)
    solution = gn.solve(case("paper-flow"), "flow", algorithm="augmenting", trace=True)
    assert (solution.algorithm, solution.value) == ("simplex", pytest.approx(20.875))
    assert "handed over" in solution.notes[0]
    assert any("start again with the simplex" in solution.trace.sentence(step) for step in solution.trace.phases)


def test_a_path_so_long_that_its_amount_underflows_is_still_a_path():
    network = gn.Network.from_arrays(range(1200), range(1, 1201), 1, 0.5, source="0", sink="1200")
    for problem in ("gain-path", "flow"):
        for solution in trials.solutions(network, problem):
            assert solution.status == "optimal" and solution.value < 1e-250
