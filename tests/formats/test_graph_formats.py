"""Other tools' files: what they mean, and what is refused."""

import io
import tracemalloc
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pytest

import gainnet_gui as gn
from gainnet_gui import formats
from tests.formats.contents import arcs, contents
from tests.formats.examples import EXAMPLES, MATRIX, NUMBERED
from tests.support import DATA, case, needs_data

ALL = EXAMPLES | NUMBERED | {"matrix.csv": MATRIX}
ARCS = [("1", "2", 2.5), ("2", "3", 4)]


@pytest.mark.parametrize("name", ALL)
def test_each_format_gives_the_same_network(load, name):
    network = load(ALL[name], name).network
    assert arcs(network) == ARCS and network.ids.tolist() == ["1", "2", "3"]
    if name in EXAMPLES:
        assert network.two_way.tolist() == [False, True] and network.labels[0] == "Zürich"
        assert "capacity was taken from" in " ".join(load(ALL[name], name).notes)


@pytest.mark.parametrize("name", ALL)
@pytest.mark.parametrize(("encoding", "ending"), [("utf-8-sig", "\r\n"), ("utf-16", "\n"), ("cp1252", "\r")])
def test_encodings_and_line_endings_do_not_matter(load, name, encoding, ending):
    saved = ALL[name].replace("\n", ending).encode(encoding)
    assert contents(load(saved, name).network) == contents(load(ALL[name], name).network)


def test_dimacs_and_matpower_details(load):
    most, least, grid = (load(text, name) for name, text in NUMBERED.items())
    assert (most.network.source, most.network.sink, most.notes) == ("1", "3", [])
    assert least.network.resources["cost"].tolist() == [7, 9] and least.network.minimum.tolist() == [0, 1]
    assert load(NUMBERED["a.min"].replace(" 9", " -9"), "a.min").network.cost.tolist() == [7, -9]
    assert (
        grid.network.gain.tolist() == [1 / 1.01, 1]
        and grid.network.two_way.all()
        and grid.network.labels[1] == "O'Hare"
    )
    assert "not a power flow" in grid.notes[0] and "out of service" in grid.notes[1]
    unrated = load(NUMBERED["a.m"].replace("2.5", "0"), "a.m").network
    assert (unrated.capacity[0], unrated.gain[0]) == (np.inf, 1)


def test_defaults_apply_but_a_capacity_is_never_invented(load, refusal):
    gexf = load(EXAMPLES["a.gexf"].replace(' weight="4"', ""), "a.gexf")
    assert gexf.network.capacity.tolist() == [2.5, 1] and gexf.network.resources["km"].tolist() == [7, 9]
    bare = EXAMPLES["a.graphml"].replace("<default>4</default>", "")
    assert "line 8: 1 arc has no capacity" in str(refusal(bare, "a.graphml"))
    assert load(bare, "a.graphml", missing_capacity=6).network.capacity[1] == 6


def test_longitude_and_latitude_become_a_map_with_north_up(load):
    nodes = " ".join(
        f"node [ id {n} Longitude {x} Latitude {y} ]" for n, (x, y) in enumerate([(10, 60), (12, 60), (10, 61)])
    )
    network = load(f"graph [ {nodes} ]", "a.gml").network
    assert network.y[2] < network.y[0] and network.x[1] - network.x[0] == pytest.approx(1, abs=0.02)


def test_a_node_table_beside_a_list_of_arcs(load, tmp_path):
    (tmp_path / "Water_Nodes.csv").write_text("Id;Name;X;Y;transit\n007;Dam;1,5;2;no\nlone;;0;0;\n")
    imported = load("from,to,capacity\n007,NA,3\n", "water_edges.csv")
    network = imported.network
    assert network.ids.tolist() == ["007", "lone", "NA"] and (network.labels[0], network.x[0], network.transit[0]) == (
        "Dam",
        1.5,
        False,
    )
    assert "1 node that the arcs name is not in" in " ".join(imported.notes)


def test_a_workbook_as_people_keep_it(load):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Pipes")
    for row in (
        ["Our pipes"],
        [],
        [None, "Source", "Target", "Capacity", "Loss (%)"],
        [None, 7, "b", 1.234, 0.05],
        [],
        [None, "b", "c", "inf", 2],
    ):
        sheet.append(row)
    sheet["B4"].number_format, sheet["E4"].number_format = "000", "0%"
    book.save(stream := io.BytesIO())
    imported = load(stream.getvalue(), "a.xlsx")
    assert arcs(imported.network) == [("007", "b", 1.234), ("b", "c", np.inf)] and imported.network.gain.tolist() == [
        0.95,
        0.98,
    ]
    assert '"Sheet" skipped' in imported.notes[0]


def test_networkx_in_and_out():
    network = case("compromise-path")
    mixed = network.replace(two_way=np.arange(6) == 2)
    graph = gn.to_networkx(mixed)
    assert graph.has_edge("b", "s") and graph["s"]["a"][0] == {"capacity": 9, "two_way": False, "time": 1, "cost": 9}
    back = gn.from_networkx(graph)
    assert sorted(arcs(back)) == sorted(arcs(network)) and back.two_way.sum() == 1 and back.limits == network.limits
    with pytest.warns(UserWarning, match="weight"):
        club = gn.from_networkx(nx.karate_club_graph())
    assert gn.solve(club, "flow", "0", "33").value == nx.maximum_flow_value(
        nx.karate_club_graph(), 0, 33, capacity="weight"
    )


def archive(**members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as made:
        for name, data in members.items():
            made.writestr(f"{name}.npy", data)
    return stream.getvalue()


def npy(header):
    np.lib.format.write_array_header_1_0(stream := io.BytesIO(), {"fortran_order": False} | header)
    return stream.getvalue()


LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
BAD = {
    "laughs.graphml": (
        f'<!DOCTYPE g [<!ENTITY e0 "ha">{LAUGHS}]><graphml>&e9;</graphml>',
        "line 1: the file uses an XML entity",
    ),
    "outside.gexf": ('<!DOCTYPE g [<!ENTITY x SYSTEM "other.txt">]><gexf>&x;</gexf>', "XML entity"),
    "deep.graphml": ("<graphml>" + "<a>" * 200_000, "nested more than"),
    "deep.json": ("[" * 200_000, "nested more than"),
    "deep.gml": ("graph [ " + "a [ " * 200_000, "nested more than"),
    "deep.dot": ("digraph " + "{" * 200_000, "nested more than"),
    "wide.dot": ("digraph { {%s} -> {%s} }" % ((" ".join(map(str, range(2000))),) * 2), "at most"),
    "many.max": ("p max 100000000000 1\n", "line 1: the file declares"),
    "many.net": ("*Vertices 40000000\n", "line 1: the file declares"),
    "cut.max": ("p max 3 2\na 1 2 3\n", "line 2: only 1 of 2 arcs"),
    "node.max": ("p max 3 1\na 1 4 3\n", "line 2"),
    "cut.graphml": (EXAMPLES["a.graphml"][:-30], "cut off"),
    "node.gml": (EXAMPLES["a.gml"].replace("target 3", "target 9"), 'line 5: the node "9"'),
    "minus.json": (EXAMPLES["a.json"].replace(": 4", ": -4"), "line 3"),
    "code.m": (NUMBERED["a.m"].replace("0.4", "system('x')"), "line 6"),
    "pickle.npz": (archive(tail=npy({"descr": "|O", "shape": (1,)})), "flat array of numbers"),
    "long.npz": (archive(tail=npy({"descr": "<f8", "shape": (10**11,)})), "as long as it says"),
    "text.xlsx": ("from,to", "not an Excel workbook"),
}


@pytest.mark.parametrize("name", BAD)
def test_bad_files_are_refused_in_little_memory(refusal, name):
    content, words = BAD[name]
    tracemalloc.start()
    try:
        assert words in str(refusal(content, name))
        assert tracemalloc.get_traced_memory()[1] < 60e6
    finally:
        tracemalloc.stop()


def test_a_workbook_that_unpacks_to_gigabytes_is_refused(refusal):
    assert "would unpack" in str(refusal(archive(a=bytes(200_000_000)), "a.xlsx"))


@needs_data
def test_real_files_without_stated_answers():
    def read(name):
        return formats.read(DATA / name, formats.ReadOptions(missing_capacity=1))

    yed = read("yed/yed_created_edges_deeper.graphml")
    assert (
        yed.network.labels[0] == "Ivrea"
        and yed.network.x[0] == 35
        and yed.network.node_count == 5
        and "2 groups" in yed.notes[0]
    )
    assert gn.solve(read("pajek/flow1.net").network, "flow", "0", "5").value == 8
    assert not read("gexf/mine airing network graph - 117 branches.gexf").network.two_way.any()
    assert read("dimacs/netgen_8_08a.min").network.arc_count == 2048
