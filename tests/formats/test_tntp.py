import json
import math

import numpy as np
import pytest

from gainnet_gui import formats
from tests.formats.contents import arcs
from tests.support import DATA, needs_data

NET = """<NUMBER OF NODES> 3
<FIRST THRU NODE> 2
<NUMBER OF LINKS> 2
<END OF METADATA>

~\tInit node\tTerm node\tCapacity\tLength\tFree Flow Time\tToll\t;
\t10\t2\t900.5\t6\t4\t7\t;
 2  1  300 \t5\t3\t8;
"""


def test_links_resources_and_zones(load):
    imported = load(NET, "town_net.tntp")
    network = imported.network
    assert arcs(network) == [("10", "2", 900.5), ("2", "1", 300)]
    assert (network.ids.tolist(), network.transit.tolist()) == (["1", "2", "10"], [False, True, True])
    assert {name: use.tolist() for name, use in network.resources.items()} == {"length": [6, 5], "time": [4, 3]}
    assert '"Toll" was skipped' in imported.notes[0]
    assert "no node file" in imported.notes[1]


def test_another_column_as_capacity(load):
    assert load(NET, "town.tntp", columns={"capacity": "toll"}).network.capacity.tolist() == [7, 8]


def test_the_code_page_of_a_comment_does_not_matter(load):
    assert load(("~ Москва\n" + NET).encode("cp1251"), "town.tntp").network.arc_count == 2


@pytest.mark.parametrize(
    ("net", "nodes"),
    [("net_net.tntp", "net_node.tntp"), ("A_network_16.tntp", "A_nodes_16.tntp"), ("a_net.txt", "A_Node.txt")],
)
def test_the_node_file_gives_positions_with_north_up(load, tmp_path, net, nodes):
    (tmp_path / nodes).write_text("Node X Y ;\n1 500 100 ;\n2 700 300 ;\n")
    imported = load(NET, net)
    np.testing.assert_equal([imported.network.x, imported.network.y], [[500, 700, math.nan], [-100, -300, math.nan]])
    assert "no position for 1 node" in imported.notes[-1]


def test_degrees_are_projected(load, tmp_path):
    (tmp_path / "a_node.tntp").write_text("node x y\n1 10 59.5\n2 11 60.5\n10 12 60\n")
    network = load(NET, "a_net.tntp").network
    assert network.x == pytest.approx([5, 5.5, 6])
    assert network.y.tolist() == [-59.5, -60.5, -60]


def test_a_bad_node_file_is_reported_and_left_out(load, tmp_path):
    (tmp_path / "a_node.tntp").write_text("node x y\n1 10 5\n2 east 6\n")
    imported = load(NET, "a_net.tntp")
    assert np.isnan(imported.network.x).all()
    assert 'a_node.tntp gave no positions (line 3: "east" is not a number)' in imported.notes[-1]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("NODES> 3", "NODES> 100000000000", "line 1: <NUMBER OF NODES>"),
        ("LINKS> 2", "LINKS> two", "line 3: <NUMBER OF LINKS> must be a whole number"),
        ("LINKS> 2", "LINKS> 3", "line 8: the file ends after 2 links of the 3 declared"),
        ("\t5\t3\t8;", "", "line 8: the link has 3 values where 6"),
        ("300", "-300", 'line 8, column "Capacity"'),
        ("\t10\t", "\tten\t", 'line 7: "ten" is not a node number'),
        ("<NUMBER OF NODES> 3", "node x y", "open the one with _net"),
    ],
)
def test_a_fault_is_named_with_its_line(refusal, old, new, cause):
    assert cause in str(refusal(NET.replace(old, new), "town_net.tntp"))


@needs_data
def test_real_networks():
    rows = json.loads((DATA / "expected.json").read_bytes())
    counts = {row["file"]: row["arc_count"] for row in rows if row["file"].startswith("tntp/")}
    assert len(counts) == 6
    for file, count in counts.items():
        network = formats.read(DATA / file).network
        assert network.arc_count == count
        assert np.isfinite(network.x).all() == ("Anaheim" not in file)
