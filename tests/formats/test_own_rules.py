"""Each format's own rules, checked against the tool that defines them where it is at hand."""

import json
import random
import shutil
import subprocess

import networkx as nx
import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui import formats
from gainnet_gui.formats.graphs import dot_runs
from tests.formats.contents import arcs, contents, sketch

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def as_json(data):
    return lambda graph, path: path.write_text(json.dumps(data(graph)))


def with_text_attributes(graph, path):
    graph = graph.copy()
    for *_, edge in graph.edges(data=True):
        edge["capacity"] = str(edge["capacity"])  # NetworkX drops any other kind
    nx.write_pajek(graph, path)


WRITERS = {
    "a.txt": nx.write_edgelist,
    "b.csv": lambda graph, path: nx.write_edgelist(graph, path, delimiter=","),
    "a.edgelist": lambda graph, path: nx.write_edgelist(graph, path, data=["capacity"]),
    "a.net": with_text_attributes,
    "a.gml": nx.write_gml,
    "a.gexf": nx.write_gexf,
    "a.graphml": nx.write_graphml,
    "a.json": as_json(nx.node_link_data),
    "a.cyjs": as_json(nx.cytoscape_data),
    "b.json": as_json(nx.cytoscape_data),
}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("directed", [True, False])
def test_what_networkx_writes_gives_its_flow(tmp_path, name, directed):
    graph = nx.relabel_nodes(nx.gnm_random_graph(8, 22, seed=1, directed=directed), "n{}".format)
    for number, (*_, edge) in enumerate(graph.edges(data=True)):
        edge["capacity"] = 1.5 + number % 7
    WRITERS[name](graph, path := tmp_path / name)
    says_nothing = path.suffix in (".txt", ".csv", ".edgelist")
    network = gn.load(path, two_way=True if says_nothing and not directed else None)
    assert gn.solve(network, "flow", "n0", "n7").value == nx.maximum_flow_value(graph, "n0", "n7") > 0


GEXF = """<gexf><graph {}><nodes><node id="a"/><node id="b"/></nodes>
<edges><edge source="a" target="b" {}/></edges></graph></gexf>"""
NODES = '"directed": true, "nodes": [{"id": 5, "name": "a"}, {"id": 1, "name": "b"}]'
FILES = [
    ("a.gexf", GEXF.format('defaultedgetype="dir"', 'cardinal="4"'), "a>b 4"),
    ("a.gexf", GEXF.format('defaultedgetype="directed"', 'type="dou"'), "a=b 1"),
    ("a.net", "*Vertices 3 1\n*Matrix\n5\n2\n", "1>2 5; 1>3 2"),
    ("a.net", '*Vertices 2\n*Arcs :1 "pipes"\n1 2 5 [1-3]\n*Edges\n2: 1 2 l "main" w 3', "1>2 5; 1=2 1"),
    ("a.json", '{%s, "links": [{"source": 0, "target": 1, "cap": 2}]}' % NODES, "5>1 2"),  # noqa: UP031
    ("a.json", '{%s, "links": [{"source": "b", "target": "a", "cap": 2}]}' % NODES, "1>5 2"),  # noqa: UP031
    ("a.json", '{%s, "links": [{"source": {"id": 1}, "target": {"id": 5}, "cap": 2}]}' % NODES, "1>5 2"),  # noqa: UP031
    (
        "a.json",
        '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "a", "target": "b", "cap": 2}]}',
        "a=b 2",
    ),
    ("a.json", '{"edges": [{"from": "a", "to": "b", "cap": 2}]}', "a>b 2"),
    (
        "a.txt",
        "# made today\n(0, 0) (0, 1) {'capacity': np.float64(2.5), 'via': [(1, 2)], 'n': \"a, b'\"}\n",
        "(0, 0)>(0, 1) 2.5",
    ),
    ("a.txt", "1 2.0 {'weight': inf}\n2 3 {'weight': 1e-05}\n", "1>2 inf; 2>3 1e-05"),
    ("a.dot", 'digraph { a -> b [label="2 / 5"]; b -> c [xlabel="1/3"] }', "a>b 5; b>c 3"),
    ("a.dot", "graph { a -- b [key=1, cap=3]; b -- a [key=1, cap=5]; a -- b [key=2, cap=1] }", "a=b 5; a=b 1"),
    ("a.dot", "digraph { subgraph s { edge [cap=3] } edge [cap=1] subgraph s { a -> b } b -> c }", "a>b 3; b>c 1"),
]


@pytest.mark.parametrize(("name", "text", "expected"), FILES)
def test_small_files(load, name, text, expected):
    assert sketch(load(text, name).network) == expected


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.gexf", GEXF.format("", 'type="pipe"'), '"pipe"'),
        (
            "a.graphml",
            '<graphml><graph><node id="a"/><edge source="a" target="a" directed="?"/></graph></graphml>',
            '"?"',
        ),
        ("a.net", "*Vertices 3\n*Matrix\n0 1 0\n0 0 1\n", "only 6 of its 3 × 3"),
        ("a.net", "*Vertices 2\n*Matrix\n0 1 0\n0 0 1\n", "2 rows of 2 numbers"),
        ("a.edgelist", "New York Boston {'capacity': 1}\n", "names have spaces"),
        ("a.gml", 'graph [ node [ id "Bern" ] edge [ source "Bern" target "Berne" ] ]', 'did you mean "Bern"'),
    ],
)
def test_small_refusals(refusal, name, text, cause):
    assert cause in str(refusal(text, name))


def test_only_whole_character_references_are_replaced(load):
    label = "R&notes &amp; &#252;&uuml; &copy=1 &nope;"
    for name, text in (("a.gml", 'graph [ node [ id 1 label "{}" ] ]'), ("a.dot", 'graph {{ 1 [label="{}"] }}')):
        assert load(text.format(label), name).network.labels[0] == "R&notes & üü &copy=1 &nope;"


def test_tntp_with_gaps_and_an_endless_time(load):
    head = "<NUMBER OF LINKS> 2\n<END OF METADATA>\n~\tfrom\tto\tcapacity\tlength\ttime\tb\t;\n"
    network = load(head + "\t1\t2\t9\t\t3\t0.15\t;\n\t2\t3\t8\t\tinf\t0.15\t;\n", "a.tntp").network
    assert network.resources["length"].tolist() == [0, 0] and network.resources["time"].tolist() == [3, 1e15]
    assert gn.solve(network, "flow", "1", "3").value == 8
    assert gn.solve(network.replace(limits={"time": 1e6}), "constrained", "1", "3").status != "optimal"
    aligned = load(head + "\t1\t\t2\t9\t1\t\t3\t0.15\t;\n\t2\t3\t8\t1\t2\t0.15\t;\n", "a.tntp").network
    assert aligned.resources["time"].tolist() == [3, 2]


def layer(*features, **more):
    listed = [
        {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}
        for kind, coordinates, properties in features
    ]
    return json.dumps({"type": "FeatureCollection", **more, "features": listed}, indent=1)


def test_geojson_lines_are_joined_at_their_ends(load):
    imported = load(
        layer(
            ("MultiLineString", [[[8, 47], [8.1, 47]], [[8.1, 47], [8.2, 47.1]]], {"fid": 1, "capacity": 5}),
            ("LineString", [[8.20000000001, 47.1, 400], [8.3, 47.2]], {"fid": 2, "capacity": 4}),
            ("LineString", [[8.1, 47], [8.300001, 47.2]], {"fid": 3, "capacity": 3}),
            ("Point", [8, 47], {"name": "well", "supply": 9}),
            ("Polygon", [], None),
        ),
        "a.geojson",
    )
    network, notes = imported.network, " ".join(imported.notes)
    assert sketch(network) == "well>1 5; 1>2 4; 3>4 3" and network.supply[0] == 9 and not network.resources
    assert network.y[2] < network.y[0] and network.x[2] > network.x[0]
    assert "1 node lies along a line" in notes and "1 loose end" in notes and "--two-way" in notes


def test_geojson_lines_are_joined_by_id_columns(load):
    lines = [("LineString", [[x, 5e6], [x + 50, 5e6]], {"p": n, "q": n + 1.0, "cap": 2}) for n, x in ((1, 0), (2, 70))]
    text = layer(*lines, crs={"properties": {"name": "urn:ogc:def:crs:EPSG::25832"}})
    assert load(text, "a.json").network.node_count == 4
    imported = load(text, "a.json", columns={"from": "p", "to": "q"})
    assert imported.format == "GeoJSON" and sketch(imported.network) == "1>2 2; 2>3 2"
    assert imported.network.x.tolist() == [0, 50, 120]


def random_dot(chance):
    def attributes(names):
        chosen = [name for name in names if chance.random() < 0.6]
        pairs = (
            f"{name}={chance.choice(['{}', '{}', chr(34) + '{}' + chr(34)]).format(chance.randint(1, 3))}"
            for name in chosen
        )
        return f"[{chance.choice([', ', ' ', ';']).join(pairs)}]"

    def statements(depth):
        for _ in range(chance.randint(1, 12)):
            node, kind = lambda: chance.choice(["a", "b", '"c"', "1"]), chance.random()
            if kind < 0.6:
                yield f"{node()} -> {node()} {attributes(['key', 'capacity', 'time'])}"
            elif kind < 0.7:
                yield f"edge {attributes(['capacity', 'time'])}"
            elif kind < 0.8:
                yield chance.choice([f"{node()} [label=x]", f"{node()} -> {node()} /* on */ -> {node()}", "rankdir=LR"])
            elif depth < 2:
                yield f"subgraph s{chance.randint(1, 2)} {{ {block(depth + 1)} }}" + chance.choice(["", " -> b"])

    def block(depth):
        return "".join(statement + chance.choice([";", "\n", ";\n", " "]) for statement in statements(depth))

    return f"digraph {{ edge [capacity=9]\n{block(0)} }}"


def test_runs_of_dot_statements_read_as_single_ones_do(load, monkeypatch):
    texts = [random_dot(random.Random(seed)) for seed in range(60)]
    quickly = [load(text, "a.dot") for text in texts]
    monkeypatch.setattr(dot_runs.Shape, "run", lambda *_: None)
    for text, quick in zip(texts, quickly, strict=True):
        slow, ours = load(text, "a.dot"), contents(quick.network)
        theirs = contents(slow.network)
        assert ours | {"resources": sorted(ours["resources"])} == theirs | {"resources": sorted(theirs["resources"])}
        assert sorted(quick.notes) == sorted(slow.notes), text


@pytest.mark.skipif(not shutil.which("gvpr"), reason="Graphviz is not installed")
def test_dot_gives_the_edges_that_graphviz_finds(load):
    program = 'E { printf("%s %s %s %s\\n", $G.name, tail.name, head.name, capacity) }'
    texts = [random_dot(random.Random(seed)).replace("digraph", f"digraph g{seed}") for seed in range(100)]
    printed = subprocess.run(["gvpr", program], input="\n".join(texts), capture_output=True, text=True, check=True)
    rows = [line.split() for line in printed.stdout.splitlines()]
    for seed, text in enumerate(texts):
        theirs = sorted((tail, head, float(capacity)) for graph, tail, head, capacity in rows if graph == f"g{seed}")
        assert sorted(arcs(load(text, "a.dot").network)) == theirs, text


def test_a_graph_in_python_follows_the_same_rules():
    graph = nx.DiGraph([("a", "b", {"capacity": 5, "efficiency": 95, "oneway": np.False_})])
    with pytest.raises(formats.NeedsChoice, match=r"units=\{'efficiency'"):
        gn.from_networkx(graph)
    assert sketch(gn.from_networkx(graph, units={"efficiency": "percent"})) == "a=b 5 x0.95"
