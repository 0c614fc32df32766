"""Other tools compute from each export what GainNet computes from the network."""

import csv
import re
import shutil
import subprocess

import networkx as nx
import numpy as np
import openpyxl
import pytest

import gainnet_gui as gn


def mixed(seed):
    chance = np.random.default_rng(seed)
    tail, head = np.divmod(chance.choice(64, 24, replace=False), 8)
    two_way = chance.random(24) < [0.4, 0.4, 0, 1][seed % 4]
    capacity = chance.integers(1, 9, 24) * (1e16 if seed == 1 else 1)
    return gn.Network.from_arrays(tail, head, capacity, two_way=two_way, node_count=8, source="0", sink="7")


def flow_through(edges, source="0", sink="7"):
    """Each edge is its ends, its capacity and whether it is two-way."""
    graph = nx.DiGraph()
    graph.add_nodes_from([source, sink])
    for tail, head, capacity, both in edges:
        for ends in [(tail, head), (head, tail)][: 1 + both]:
            graph.add_edge(*ends, capacity=graph.get_edge_data(*ends, {"capacity": 0})["capacity"] + capacity)
    return nx.maximum_flow_value(graph, source, sink)


def by_networkx(path):
    graph = nx.read_graphml(path)
    return flow_through((*edge, not graph.is_directed()) for edge in graph.edges(data="capacity"))


def by_graphviz(path):
    if not shutil.which("gvpr"):
        pytest.skip("Graphviz is not installed")
    program = 'E { printf("%s,%s,%s,%s\\n", tail.name, head.name, capacity, hasAttr($, "dir") ? aget($, "dir") : "") }'
    lines = subprocess.run(["gvpr", program, path], capture_output=True, text=True, check=True).stdout.splitlines()
    return flow_through((tail, head, float(most), way == "both") for tail, head, most, way in csv.reader(lines))


def by_integers(path):
    """As a program in C reads DIMACS: a number ends at the first character that is no digit."""
    lines = [line.split() for line in path.read_text().splitlines()]
    ends = {words[2]: words[1] for words in lines if words[0] == "n"}
    edges = [(*words[1:3], int(re.match(r"\d+", words[3])[0]), False) for words in lines if words[0] == "a"]
    return flow_through(edges, ends["s"], ends["t"])


def by_rows(rows):
    header, *rows = rows
    links = [dict(zip(header, row, strict=True)) for row in rows]
    return flow_through((r["from"], r["to"], float(r["capacity"]), r.get("two_way") in ("yes", True)) for r in links)


PEERS = {
    ".graphml": by_networkx,
    ".dot": by_graphviz,
    ".max": by_integers,
    ".csv": lambda path: by_rows(csv.reader(path.read_text().splitlines())),
    ".xlsx": lambda path: by_rows(openpyxl.load_workbook(path)["arcs"].values),
}


@pytest.mark.parametrize("suffix", PEERS)
def test_a_peer_finds_our_flow(tmp_path, suffix):
    for seed in range(8):
        gn.save(network := mixed(seed), path := tmp_path / f"n{suffix}")
        assert PEERS[suffix](path) == pytest.approx(gn.solve(network, "flow").value, rel=1e-12)


def test_networkx_needs_no_help_and_gives_the_network_back(tmp_path):
    network = gn.Network.build(["s", "a", "t"], [1, 1], [0, 2], capacity=[5, 7], two_way=[True, False])
    gn.save(network, path := tmp_path / "n.graphml")
    graph = nx.read_graphml(path)
    assert nx.maximum_flow_value(graph, "s", "t") == 5
    nx.write_graphml(graph, path)
    assert gn.load(path).two_way.tolist() == [True, False]


def test_networkx_finds_our_cheapest_plan_in_dimacs(tmp_path):
    network = mixed(0).replace(
        resources={"cost": np.arange(24) * 1e15}, supply=np.eye(8)[0] * 3, demand=np.eye(8)[7] * 3
    )
    gn.save(network, path := tmp_path / "n.min")
    graph = nx.MultiDiGraph()
    for kind, *words in map(str.split, path.read_text().splitlines()):
        if kind == "n":
            graph.add_node(words[0], demand=-int(words[1]))
        elif kind == "a":
            graph.add_edge(*words[:2], capacity=int(words[3]), weight=int(words[4]))
    assert nx.min_cost_flow_cost(graph) == pytest.approx(gn.solve(network, "min-cost-flow").value)
