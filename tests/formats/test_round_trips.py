"""What GainNet writes comes back, and other tools read it."""

import json
import shutil
import subprocess
import tempfile
import unicodedata
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gainnet_gui as gn
from gainnet_gui import cli
from tests.formats.contents import arcs, contents
from tests.support import CASES, case

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # on what reading assumed

AWKWARD = [
    "007",
    "NA",
    "Zürich",
    "東京",
    "=1+1",
    "'=x",
    "-5",
    "@a",
    "<b>x</b>",
    "&lt;",
    'a"b',
    "a\\",
    "\\N",
    "a,b;c",
    "a\nb",
    "#1",
    "1.10",
    "total",
    "node",
]
texts = st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=6)
names = st.sampled_from(AWKWARD) | texts.map(lambda text: unicodedata.normalize("NFC", text))  # as tables read ids
amounts = st.floats(0, 1e300) | st.sampled_from([0.0, 0.1 + 0.2, 1.234, 1e22])


@st.composite
def networks(draw):
    ids = draw(st.lists(names, min_size=2, max_size=5, unique=True))
    count = draw(st.integers(1, 6))

    def column(values, length=count):
        return draw(st.lists(values, min_size=length, max_size=length))

    resources = draw(
        st.lists(st.sampled_from(["time", "loss", "weight", "id", "len", "=é", "type", "2"]), max_size=3, unique=True)
    )
    return gn.Network.build(
        ids,
        *(column(st.integers(0, len(ids) - 1)) for _ in range(2)),
        capacity=column(amounts | st.just(np.inf)),
        gain=column(st.floats(1e-9, 1e9) | st.just(1.0)),
        two_way=column(st.booleans()),
        reversible=column(st.booleans()),
        resources={name: column(amounts) for name in resources},
        limits={name: draw(amounts) for name in resources[:2]},
        labels=[
            label * (label != name) for label, name in zip(column(names | st.just(""), len(ids)), ids, strict=True)
        ],
        x=column(st.floats(-1e6, 1e6), len(ids)),
        y=column(st.floats(-1e6, 1e6), len(ids)),
        transit=column(st.booleans(), len(ids)),
        source=ids[0],
        sink=ids[1],
        capacity_at=draw(st.sampled_from(["entry", "both"])),
        notes=draw(names),
    )


def written(network, suffix, reader=gn.load):
    with tempfile.TemporaryDirectory() as folder:
        warnings = gn.save(network, path := Path(folder) / f"network{suffix}")
        return reader(path), " ".join(warnings)


@pytest.mark.parametrize("suffix", [".npz", ".graphml", ".dot", ".xlsx"])
@given(networks())
def test_everything_comes_back(suffix, network):
    back, warnings = written(network, suffix)
    assert contents(back) == contents(network) and not warnings


@pytest.mark.parametrize("suffix", [".csv", ".tsv"])
@given(networks())
def test_a_list_of_arcs_keeps_the_arcs_and_says_what_it_drops(suffix, network):
    back, warnings = written(network, suffix)
    assert arcs(back) == arcs(network) and back.labels[back.head].tolist() == network.labels[network.head].tolist()
    assert all(
        contents(back)[name] == contents(network)[name] for name in ("gain", "two_way", "reversible", "resources")
    )
    assert "the source" in warnings and "positions" in warnings and ("zones" in warnings) == (not network.transit.all())


@given(networks())
def test_dimacs_keeps_capacities_and_names_and_says_what_it_drops(network):
    back, warnings = written(network, ".max")
    expected = [
        arc
        for (i, j, u), both in zip(arcs(network), network.two_way, strict=True)
        for arc in [(i, j, u), (j, i, u)][: 1 + (both and i != j)]
    ]
    assert arcs(back) == expected and back.labels.tolist() == network.labels.tolist() and back.sink == network.sink
    assert ("the gains" in warnings) == network.has_gains


@given(networks())
def test_networkx_reads_our_graphml(network):
    graph, _ = written(network, ".graphml", lambda path: nx.read_graphml(path, force_multigraph=True))
    assert list(graph) == network.ids.tolist()
    own = [edge["capacity"] for *_, edge in graph.edges(data=True) if not edge.get("mirror")]
    assert sorted(own) == sorted(network.capacity)


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
@settings(max_examples=30)
@given(networks())
def test_graphviz_reads_our_dot_and_shows_labels_as_text(network):
    drawn, _ = written(
        network,
        ".dot",
        lambda path: json.loads(subprocess.run(["dot", "-Tjson", path], capture_output=True, check=True).stdout),
    )
    assert sorted(float(edge["capacity"]) for edge in drawn["edges"]) == sorted(network.capacity)
    shown = ["\n".join(part["text"] for part in node["_ldraw_"] if "text" in part) for node in drawn["objects"]]
    assert shown == [network.node_name(node) for node in range(network.node_count)]


def test_no_export_holds_a_formula():
    network = gn.Network.build(["=1+1", "b"], [0], [1], labels=["", "@x"])
    assert written(network, ".csv", Path.read_text)[0].splitlines()[1] == "'=1+1,b,1,,'@x"
    assert written(network, ".xlsx", openpyxl.load_workbook)[0]["arcs"]["A2"].data_type == "s"


def test_convert(tmp_path, capsys):
    assert cli.main(["convert", str(CASES / "paper-flow.gainnet"), str(tmp_path / "a.csv")]) == 0
    assert "does not keep the source, the sink, the notes" in capsys.readouterr().err
    assert cli.main(["convert", str(tmp_path / "a.csv"), str(tmp_path / "a.npz"), "--source", "1"]) == 0
    assert arcs(gn.load(tmp_path / "a.npz")) == arcs(case("paper-flow")) and gn.load(tmp_path / "a.npz").source == "1"
    assert cli.main(["convert", str(tmp_path / "a.csv"), str(tmp_path / "a.doc")]) == 2
