"""What a program passes is understood or refused, never misread."""

import copy
import dataclasses
import pickle

import networkx as nx
import numpy as np
import pytest

import gainnet_gui as gn
from tests.support import case, endless


def line(**more):
    return gn.Network.from_arrays([0, 1], [1, 2], **{"capacity": [5, 3], "source": 0, "sink": 2} | more)


def grid():
    return nx.Graph((*edge, {"capacity": 1}) for edge in nx.grid_2d_graph(2, 3).edges)


def test_a_limit_matches_letter_case_or_warns():
    priced = line(resources={"Cost": [2, 2]}, limits={"cost": 3})
    assert priced.limits == {"Cost": 3} and priced.cost.tolist() == [2, 2]
    assert gn.solve(priced.replace(limits={"COST": 3}), "constrained").status == "infeasible"
    for misspell in (lambda: priced.replace(limits={"costs": 3}), lambda: line(limits={"costs": 3})):
        with pytest.warns(UserWarning, match='no resource "costs"') as caught:
            misspell()
        assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"capacity": [-1, 1]}, "capacity must be 0 or more"),
        ({"capacity": None}, "cannot be None"),
        ({"capacity": [1, None]}, r"capacity\[1\] is None"),
        ({"capacity": np.ma.array([1, 2], mask=[0, 1])}, "masked"),
        ({"capacity": [1j, 2]}, "must hold numbers"),
        ({"capacity": [[1, 2]]}, "flat"),
        ({"capacity": {0: 1, 1: 2}}, "not a dict"),
        ({"gain": [1, 2, 3]}, "3 values for 2 arcs"),
        ({"two_way": [np.nan, 1]}, "True or False"),
        ({"two_way": [None, True]}, "True or False"),
        ({"reversible": "maybe"}, "True or False"),
        ({"two_way": True, "minimum": [0, 1]}, "arc 1 .* two-way"),
        ({"supply": [0, -1, 0]}, 'node "1": supply'),
        ({"price": np.inf}, "price must be finite"),
        ({"resources": [1, 2]}, "dict"),
        ({"resources": {"cost": [1, -1]}, "limits": {"cost": 1}}, "cannot be limited"),
        ({"limits": {"cost": "low"}}, "must be a number"),
        ({"source": 7}, "not in the network"),
        ({"other_sinks": ["9"]}, "not in the network"),
        ({"cost": [1, 2]}, "goes in resources"),
    ],
)
def test_misuse_is_refused(arguments, words):
    for make in (line, line().replace):
        with pytest.raises(gn.InputError, match=words):
            make(**arguments)


def test_plain_values_are_understood():
    assert line(two_way=["no", "yes"]).two_way.tolist() == [False, True]
    assert gn.solve(line().replace(gain=0.9), "flow").value == 2.7
    assert line(source=[0, 1]).ends("source") == ("0", "1")
    assert line(demand=[0, 0, 0, 4], minimum=9).node_count == 4


def test_replace_neither_keeps_nor_freezes_what_it_is_given():
    capacity, limits = np.array([4.0, 4.0]), {"time": 9}
    view = capacity.view()
    view.flags.writeable = False
    networks = [line(resources={"time": 1}).replace(capacity=given, limits=limits) for given in (capacity, view)]
    capacity[0], limits["time"] = 1, 0
    assert [gn.solve(network, "constrained").value for network in networks] == [4, 4]


def test_replace_can_change_the_number_of_arcs_without_naming_the_later_fields():
    arcs = {"tail": [0], "head": [2], "capacity": [7], "gain": [1], "two_way": [0], "reversible": [1], "bend": [0]}
    assert gn.solve(line().replace(**arcs), "widest").value == 7


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))])
def test_a_copy_cannot_go_stale(duplicate):
    gn.solve(network := line(), "widest")
    other = duplicate(network)
    assert network.derived and not other.derived and gn.solve(other, "widest").value == 3
    with pytest.raises(ValueError, match="read-only"):
        other.capacity[1] = 9


def test_a_graph_is_solved_with_its_own_nodes():
    graph = nx.grid_2d_graph(3, 3).to_directed()
    for place, edge in enumerate(graph.edges.values()):
        edge["mbps"] = 1 + place % 5
    solution = gn.solve(graph, "flow", (0, 0), (2, 2), capacity="mbps")
    value, theirs = nx.maximum_flow(graph, (0, 0), (2, 2), capacity="mbps")
    assert solution.value == value and gn.verify(graph, solution, capacity="mbps").proven
    flows = gn.flow_dict(graph, solution)
    assert {node: set(leaving) for node, leaving in flows.items()} == {node: set(to) for node, to in theirs.items()}
    assert sum(leaving.get((2, 2), 0) for leaving in flows.values()) == value
    assert set(gn.to_networkx(gn.from_networkx(graph, capacity="mbps")).edges()) == set(graph.edges)


def test_nodes_that_read_alike_stay_apart():
    graph = nx.MultiDiGraph([(1, "1", "thin", {"capacity": 1}), (1, "1", "wide", {"capacity": 4, "gain": 0.5})])
    nx.set_edge_attributes(graph, {(1, "1", "thin"): 1}, "gain")
    solution = gn.solve(graph, "gain-path", 1, "1")
    assert gn.flow_dict(graph, solution) == {1: {"1": {"thin": 0, "wide": 4}}, "1": {}}


@pytest.mark.parametrize("several", [list, tuple, set])
def test_several_ends_are_the_graphs_own_nodes(several):
    graph = nx.DiGraph([(1, "1", {"capacity": 3}), ("1", 2, {"capacity": 5})])
    assert gn.solve(graph, "flow", sources=several([1]), sinks=several([2])).value == 3
    assert gn.solve(graph, "flow", several(["1"]), several([2])).value == 5
    assert gn.solve(grid(), "flow", several([(0, 0), (1, 0)]), (0, 2)).value == 2


def test_an_array_names_several_ends():
    assert line(source=np.array([0, 1])).ends("source") == line(source=range(2)).ends("source") == ("0", "1")


def test_two_spellings_of_a_limit_both_hold():
    for limits in ({"COST": 3, "cost": 9}, {"COST": 9, "cost": 3}):
        assert line(resources={"cost": 2}, limits=limits).limits == {"cost": 3}


def test_going_round_replace_does_not_go_round_validation():
    with pytest.raises(gn.InputError, match="capacity must be 0 or more"):
        gn.solve(dataclasses.replace(line(), capacity=np.array([-1.0, 3])), "flow")
    network = line(resources={"cost": 2})
    assert gn.solve(network, "constrained").value == 3
    network.limits["Cost"] = 3
    assert gn.solve(network, "constrained").status == "infeasible"
    network.resources["cost"] = [1, 1]
    assert gn.solve(network, "constrained", check=True).value == 3
    network.limits["costs"] = 1
    with pytest.warns(UserWarning, match='no resource "costs"') as caught:
        gn.solve(network, "constrained")
    assert caught[0].filename == __file__


def test_a_control_outlives_a_time_limit():
    control = gn.Control()
    assert gn.solve(endless(), "gain-path", time_limit=0, control=control).status == "stopped"
    assert gn.solve(line(), "gain-path", control=control).status == "optimal"


def test_a_path_with_reversals_by_node():
    network = gn.Network.from_arrays([0, 1, 1], [1, 0, 2], [2, 3, 4])
    assert gn.flow_dict(network, gn.solve(network, "reversal", 0, 2)) == {"0": {"1": 4}, "1": {"0": 0, "2": 4}, "2": {}}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: gn.from_networkx(nx.DiGraph([(1, 2)])), r"^edge \(1, 2\): .*missing_capacity=.*columns="),
        (lambda: gn.from_networkx(nx.DiGraph([(1, 2, {"capacity": "1,200"})])), "decimal=','"),
        (lambda: gn.from_networkx(nx.DiGraph([(1, 2, {"capacity": 1})]), capacity="bw"), 'no column "bw"'),
        (lambda: gn.from_networkx(nx.DiGraph([(1, 2)]), missing_capacity=-1), "0 or more"),
        (lambda: gn.from_networkx(nx.DiGraph(), colour=1), "no option colour"),
        (lambda: gn.from_networkx({}), "not a dict"),
        (lambda: gn.solve("roads.csv", "flow"), "load"),
        (lambda: gn.solve(line(), "flow", capacity="bw"), "replace"),
        (lambda: gn.solve(line(), "flow", timelimit=3), "no option timelimit=.*time_limit"),
        (lambda: gn.solve(line(), "tolerance", path="0,1,2"), "list of node ids"),
        (lambda: gn.solve(grid(), "flow", (0, 5), (1, 1)), r'"\(0, 5\)" is not'),
        (lambda: line(two_way=[1.0, 0.5]), r"two_way\[1\]"),
        (lambda: gn.verify(line(), 3), "Solution"),
        (lambda: gn.load(None), "Path"),
    ],
)
def test_messages_are_in_pythons_terms(call, words):
    with pytest.raises(gn.InputError, match=words) as caught:
        call()
    assert "--" not in str(caught.value) and "line " not in str(caught.value)


@pytest.mark.filterwarnings("error")
def test_load_warns_of_what_it_assumed(tmp_path):
    (path := tmp_path / "a.csv").write_text("from,to,weight\na,b,2\n")
    with pytest.warns(UserWarning, match='taken from the column "weight"'):
        gn.load(path)
    assert gn.load(path, capacity="weight").capacity.tolist() == [2] and case("paper-flow").arc_count
