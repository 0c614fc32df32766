"""Each sample's own question, against an answer found without our solvers."""

import networkx as nx
import numpy as np
import pytest

import gainnet_gui as gn
from tests.solvers import plan_trials, trials
from tests.support import ROOT

SAMPLES = sorted((ROOT / "sample_networks").glob("*.gainnet"))


def widest_by_networkx(network):
    arcs = list(zip(network.ids[network.tail], network.ids[network.head], network.capacity, strict=True))
    for width in np.unique(network.capacity)[::-1]:
        graph = nx.DiGraph((tail, head) for tail, head, capacity in arcs if capacity >= width)
        if network.source in graph and network.sink in nx.descendants(graph, network.source):
            return width


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_a_sample_is_ready_and_its_answer_is_right(path, tmp_path):
    network = gn.load(path)
    assert "Try:" in network.notes and np.isfinite([network.x, network.y]).all()
    if network.demand.any():
        plan_trials.compare(network.replace(ids=np.arange(network.node_count).astype(str)))
        assert gn.solve(network, network.problem).status == "optimal"
    elif network.arc_count < 100:
        assert trials.compare(network, network.problem) == "optimal"
    else:
        assert {solution.value for solution in trials.solutions(network, network.problem)} == {
            widest_by_networkx(network)
        }
    gn.save(network, tmp_path / path.name)
    assert (tmp_path / path.name).read_text("utf-8") == path.read_text("utf-8")


def test_every_problem_but_the_plainest_has_a_sample():
    assert len(SAMPLES) >= 10 and len({gn.load(path).problem for path in SAMPLES}) >= 7
