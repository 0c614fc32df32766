"""A flow's several sources act as one, and so do its sinks."""

import dataclasses
import json

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.cli import main
from tests.solvers.plan_trials import medium
from tests.support import CASES, case


def merged(network, sources, sinks):
    stand_in = np.arange(network.node_count)
    stand_in[sources], stand_in[sinks] = sources[0], sinks[0]
    back = np.flatnonzero(network.two_way & (network.tail != network.head))
    tail, head = np.append(network.tail, network.head[back]), np.append(network.head, network.tail[back])
    numbers = (np.append(column, column[back]) for column in (network.capacity, network.gain))
    return gn.Network.from_arrays(stand_in[tail], stand_in[head], *numbers, node_count=network.node_count)


@pytest.mark.parametrize("algorithm", [None, "simplex", "augmenting"])
def test_they_give_what_merged_nodes_give(algorithm):
    for seed in range(25):
        network, sources, sinks = medium(seed), [0, 3, 4], [1, 9]
        solution = gn.solve(network, "flow", sources, sinks, algorithm, trace=seed < 5)
        right = gn.solve(merged(network, sources, sinks), "flow", 0, 1)
        assert (solution.status, solution.value) == (right.status, pytest.approx(right.value))
        assert gn.verify(network, solution).proven and solution.ends("sink") == ("1", "9")


def test_the_check_knows_which_ends_were_asked_for():
    solution = gn.solve(network := case("paper-flow"), "flow", sources=["1", "2"], sinks=["5", "6"])
    with pytest.raises(gn.CheckFailed):
        gn.verify(network, dataclasses.replace(solution, other_sinks=()))


def test_the_command_line(capsys):
    command = ["solve", str(CASES / "paper-flow.gainnet"), "--json", "--sources", "1,2", "--sinks", "5, 6"]
    assert main([*command, "--problem", "flow"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["sources"], answer["sinks"]) == (["1", "2"], ["5", "6"])
    assert answer["value"] == gn.solve(case("paper-flow"), "flow", [1, 2], [5, 6]).value
    assert main([*command, "--problem", "widest"]) == 2 and "takes one source" in capsys.readouterr().out


def test_a_node_cannot_be_both():
    with pytest.raises(gn.InputError, match="must differ"):
        gn.solve(case("paper-flow"), "flow", [1, 2], [2, 6])
