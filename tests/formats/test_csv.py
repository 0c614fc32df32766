import csv
import io
import math
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gainnet_gui import formats
from gainnet_gui.formats.tables import csv_cells
from tests.formats.contents import arcs, contents
from tests.support import DATA, needs_data

CLEAN = "from,to,capacity,gain,time\nZürich,007,1200.5,0.9,3\n007,NA,40,0.995,1.25\nNA,São Paulo,inf,1,0\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
BODY = CLEAN.partition("\n")[2]
AS_SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": GERMAN,
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "thousands": CLEAN.replace("1200.5", '"1,200.5"'),
    "german thousands": GERMAN.replace("1200,5", "1.200,5"),
    "french thousands": GERMAN.replace("1200,5", "1\u202f200,5"),
    "spaces": CLEAN.replace(",", " , "),
    "no-break spaces": CLEAN.replace(",", "\u00a0,").replace("São P", "São\u00a0P"),
    "split accents": CLEAN.replace("ü", "u\u0308"),
    "quoted": '"' + CLEAN.rstrip().replace(",", '","').replace("\n", '"\n"') + '"',
    "gephi header": "SOURCE,Target,Weight,Gain,time\n" + BODY,
    "units in header": "Tail node,Head node,Capacity (MW),gain,time\n" + BODY,
    "title": 'Network, May 2024,,,\n"Flows from A, to B"\n\n' + CLEAN,
    "empty rows": "\n" + CLEAN.replace("\n", "\n\n,,,,\n"),
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "remarks": CLEAN.replace("time\n", "time\n,,MW,,h\n# checked\n") + "Total,,1240.5,,\n",
    "percent": CLEAN.replace("0.9,", "-10%,").replace("0.995", "99.5%"),
}


def test_a_clean_file_needs_no_notes(load):
    imported = load(CLEAN)
    assert arcs(imported.network) == [("Zürich", "007", 1200.5), ("007", "NA", 40), ("NA", "São Paulo", math.inf)]
    assert imported.network.gain.tolist() == [0.9, 0.995, 1]
    assert imported.network.resources["time"].tolist() == [3, 1.25, 0]
    assert (imported.format, imported.notes) == ("CSV", [])
    assert imported.preview.guesses == {name: name for name in ("from", "to", "capacity", "gain")}
    assert imported.preview.rows[1] == ["007", "NA", "40", "0.995", "1.25"]


@pytest.mark.parametrize("way", AS_SAVED)
def test_a_file_as_people_save_it_gives_the_same_network(load, way):
    assert contents(load(AS_SAVED[way]).network) == contents(load(CLEAN).network)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (AS_SAVED["cp1252"], "Windows-1252"),
        (AS_SAVED["title"], "2 lines above the table"),
        (AS_SAVED["remarks"], "3 lines of comments"),
        (AS_SAVED["gephi header"], 'column "Weight"'),
        ("a,b,5\nb,c,6\n", "no header"),
        ("from,to,cap,gain\na,b,1,\nb,c,1,2\n", "got a gain of 1"),
        ("from,to,cap,rise\na,b,1,-2\n", '"rise" was skipped (line 2'),
        ("from,to,cap,owner\na,b,1,Ann\n", '"owner" was skipped'),
        ("from,to,cap,cap\na,b,1,x\n", '"cap (column 4)" was skipped'),
        ("from,to,cap\nBern,b,1\nbern,b,1\n", "letter case"),
        ("from,to,cap\nA B,b,1\nA\u00a0B,b,1\n", "one node"),
        ("from;to;cap;gain\na;b;1.200;0,5\n", "read as 1200"),
        ("from\tto\tcap\na\tb\t1.200\n", "read as 1.2,"),
    ],
)
def test_what_was_assumed_is_said(load, text, note):
    assert note in " ".join(load(text).notes)


@pytest.mark.parametrize(
    ("text", "answer", "arc"),
    [
        ("from,to\na,b\n", {"missing_capacity": 7}, ("a", "b", 7)),
        ("from,to,capacity\na,b,\n", {"missing_capacity": math.inf}, ("a", "b", math.inf)),
        ("from;to;capacity\na;b;1.200\n", {"decimal": ","}, ("a", "b", 1200)),
        ('from,to,capacity\na,b,"1,200"\n', {"decimal": ","}, ("a", "b", 1.2)),
        ("Plan\nab,an,weight\na,b,2\n", {"columns": {"from": "AB", "to": "an"}}, ("a", "b", 2)),
        ("a,b,2,3\n", {"columns": {"from": "1", "to": "2", "capacity": "4"}}, ("a", "b", 3)),
        ("from,to,cap\nМосква,b,1\n".encode("cp1251"), {"encoding": "cp1251"}, ("Москва", "b", 1)),
        ("from,to,cap\nWrocław,b,1\n".encode("cp1250"), {"encoding": "cp1250"}, ("Wrocław", "b", 1)),
        ("from,to,cap\nZürich,b,1\n".encode("mac_roman"), {"encoding": "mac_roman"}, ("Zürich", "b", 1)),
    ],
)
def test_an_open_question_is_asked_and_can_be_answered(load, refusal, text, answer, arc):
    error = pickle.loads(pickle.dumps(refusal(text)))
    assert [error.choice] == list(answer)
    assert "--" + error.choice.replace("_", "-").removesuffix("s") in str(error)
    assert len(error.preview.rows) == 1
    assert arcs(load(text, **answer).network) == [arc]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("c,d,-1,1\n", 'line 4, column "capacity": a capacity must be 0 or more'),
        ("c,d,NaN,1\n", "line 4: 1 arc has no capacity"),
        ("c,d,1e999,1\n", "too large"),
        ("c,d,true,1\n", "not a number"),
        ("c,d,1,0\n", 'line 4, column "gain": a gain must be above 0'),
        (",d,1,1\n", 'line 4, column "from": the node is missing'),
        ("c,d,1,5,1\n", "line 4: the row has 5 cells"),
        ('c,"d,1,1\ne,f,1,1\n', "line 4: a quotation mark is never closed"),
        ("c,d,1", "line 4: the last row has only 3 of 4 cells"),
        ("c,d\0,1,1\n", "line 4: there is binary data"),
    ],
)
def test_a_fault_is_named_with_its_place(refusal, row, cause):
    assert cause in str(refusal("from,to,capacity,gain\na,b,1,1\n\n" + row))


@pytest.mark.parametrize(("header", "cell"), [("loss", "7%"), ("Loss", "0.07"), ("loss (%)", "7"), ("gain %", "93")])
def test_a_loss_becomes_an_exact_gain(load, header, cell):
    assert load(f"from,to,capacity,{header}\na,b,1,{cell}\n").network.gain.tolist() == [0.93]


def test_capacity_columns_have_an_order_that_the_user_can_override(load):
    text = "from,to,label,weight,Bandwidth\na,b,1,2,3\n"
    assert arcs(load(text).network) == [("a", "b", 3)]
    assert arcs(load(text, columns={"capacity": "weight"}).network) == [("a", "b", 2)]
    assert arcs(load("from,to,label\na,b,1\n").network) == [("a", "b", 1)]


def test_directions(load, refusal):
    network = load("from,to,cap,Two-way,reversible\na,b,1,yes,FALSE\nb,c,1,0,\n").network
    assert (network.two_way.tolist(), network.reversible.tolist()) == ([True, False], [False, True])
    assert load("from,to,cap,Type\na,b,1,Undirected\nb,c,1,Directed\n").network.two_way.tolist() == [True, False]
    assert "true or false" in str(refusal("from,to,cap,two_way\na,b,1,perhaps\n"))


def test_nodes_called_source_and_sink_are_no_header(load):
    assert arcs(load("source,sink,5\nsource,a,3\n").network) == [("source", "sink", 5), ("source", "a", 3)]


def test_lines_are_counted_across_blocks_of_every_kind(refusal, monkeypatch):
    monkeypatch.setattr(csv_cells, "_BLOCK_CHARACTERS", 20)
    text = "from,to,capacity\n" + "a,b,1\n\n" * 9 + "a,b,1,,\n" + '"a\nb",c,1\n' * 9 + "a,b,x\n"
    assert "line 39," in str(refusal(text))


NAMES = st.text("ab1 ,;\"'é東", min_size=1, max_size=80).map(lambda name: f"n{name}n")


@settings(derandomize=True, database=None, deadline=None, max_examples=80)
@given(st.lists(st.tuples(NAMES, NAMES, st.floats(min_value=0)), max_size=6), st.sampled_from(",;\t"))
def test_what_the_csv_module_writes_comes_back(tmp_path_factory, rows, delimiter):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([("from", "to", "capacity"), *rows])
    path = tmp_path_factory.getbasetemp() / "written.csv"
    path.write_bytes(text.getvalue().encode())
    assert arcs(formats.read(path, formats.ReadOptions(decimal=".")).network) == rows


@needs_data
def test_real_files():
    assert arcs(formats.read(DATA / "csv/decimal_separator.csv").network) == [("1", "2", 1.33)]
    assert formats.read(DATA / "csv/gephi_undirected_edges.csv").network.two_way.tolist() == [True] * 226
    assert formats.read(DATA / "csv/sas_generalized_maxflow.csv").network.has_gains
