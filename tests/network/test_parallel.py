"""Arcs between the same nodes are told apart wherever they are named."""

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.solvers.problems import PROBLEMS


def test_only_arcs_that_run_the_same_way_get_their_number():
    ends = ["ab", "ab", "ba", "bc", "cb", "cd", "dc", "dd"]
    tail, head = np.array([["abcd".index(end) for end in arc] for arc in ends]).T
    network = gn.Network.build("abcd", tail, head, capacity=np.ones(8), two_way=np.isin(np.arange(8), [4, 7]))
    names = ["a→b #0", "a→b #1", "b→a", "b→c #3", "c↔b #4", "c→d", "d→c", "d↔d"]
    assert list(map(network.arc_name, range(8))) == names
    assert (network.dart_name(9), network.dart_name(4)) == ("b→c #4", "b→a")


def test_many_names_are_as_each_would_be_alone():
    random = np.random.default_rng(0)
    tail, head = random.integers(0, 20, (2, 300))

    def network():
        return gn.Network.from_arrays(tail, head, np.ones(300), two_way=np.arange(300) % 3 == 0)

    names = list(map(network().arc_name, range(300)))
    assert names == [network().arc_name(arc) for arc in range(300)]
    assert len(set(names)) == 300 and 50 < sum("#" in name for name in names) < 250


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        ("min-cost-flow", "The arcs s→t #0 and s→t #1 are full."),
        ("flow", "s→t #0 and s→t #1 limit it."),
        ("widest", "s-t (by #1), of width 3. Arc s→t #1 is the bottleneck."),
    ],
)
def test_an_answer_tells_parallel_arcs_apart(problem, words):
    network = gn.Network.build(
        "st", [0, 0], [1, 1], capacity=[2, 3], supply=[9, 0], demand=[0, 9], source="s", sink="t"
    )
    assert words in PROBLEMS[problem].summary(network, gn.solve(network, problem))
