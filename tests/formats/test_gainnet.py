import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gainnet_gui import formats
from gainnet_gui.network import Network
from tests.formats.contents import arcs, contents
from tests.support import CASES

FILE = """{"format": "gainnet", "version": 1,
 "source": "a", "limits": {"time": 9},
 "nodes": [
  {"id": "a", "x": 1, "y": 2},
  {"id": "b"}
 ],
 "arcs": [
  {"from": "a", "to": "b", "capacity": 1},
  {"from": "b", "to": "a", "capacity": 40, "gain": 0.9, "resources": {"time": 3}, "two_way": true}
 ]}
"""


@st.composite
def networks(draw):
    ids = draw(st.lists(st.text(max_size=5).filter(str.strip), unique=True, max_size=4))
    count = draw(st.integers(0, 5)) if ids else 0

    def column(values, length=count):
        return draw(st.lists(values, min_size=length, max_size=length))

    finite, amounts = st.floats(allow_nan=False, allow_infinity=False), st.floats(min_value=0)
    places = column(st.tuples(finite, finite) | st.just((math.nan, math.nan)), len(ids))
    names = draw(st.lists(st.text(max_size=3), unique=True, max_size=3))
    ends = st.integers(0, max(len(ids) - 1, 0))
    return Network.build(
        ids,
        column(ends),
        column(ends),
        labels=column(st.text(max_size=5), len(ids)),
        x=[x for x, _ in places],
        y=[y for _, y in places],
        transit=column(st.booleans(), len(ids)),
        capacity=column(amounts),
        gain=column(st.floats(min_value=0, exclude_min=True, allow_infinity=False)),
        two_way=column(st.booleans()),
        reversible=column(st.booleans()),
        bend=column(finite),
        resources={name: column(st.just(0.0) | finite.map(abs)) for name in names},
        limits={name: draw(amounts) for name in reversed(names) if draw(st.booleans())},
        source=draw(st.sampled_from([None, *ids])),
        sink=draw(st.sampled_from([None, *ids])),
        capacity_at=draw(st.sampled_from(["entry", "both"])),
        notes=draw(st.text(max_size=9)),
        problem=draw(st.sampled_from([None, "flow"])),
    )


@settings(derandomize=True, database=None, deadline=None, max_examples=80)
@given(networks())
def test_everything_in_the_model_comes_back(tmp_path_factory, network):
    path = tmp_path_factory.getbasetemp() / "round-trip.gainnet"
    assert formats.write(network, path) == []
    written, imported = path.read_bytes(), formats.read(path)
    assert (contents(imported.network), imported.notes) == (contents(network), [])
    formats.write(imported.network, path)
    assert json.loads(path.read_bytes()) == json.loads(written)


def test_one_row_to_a_line_without_defaults(tmp_path):
    network = Network.from_arrays([0, 1], [1, 0], [math.inf, 0.1 + 0.2], [1, 0.9], resources={"time": [0, 3]})
    formats.write(network, tmp_path / "n.gainnet")
    assert (tmp_path / "n.gainnet").read_bytes().decode().split("\n") == [
        '{"format": "gainnet", "version": 1,',
        ' "resources": ["time"],',
        ' "nodes": [',
        '  {"id": "0"},',
        '  {"id": "1"}',
        " ],",
        ' "arcs": [',
        '  {"from": "0", "to": "1", "capacity": "inf"},',
        '  {"from": "1", "to": "0", "capacity": 0.30000000000000004, "gain": 0.9, "resources": {"time": 3}}',
        " ]}",
        "",
    ]


@pytest.mark.parametrize("path", sorted(CASES.glob("*.gainnet")), ids=lambda path: path.stem)
def test_reference_cases_read_without_notes(path):
    imported, listed = formats.read(path), json.loads(path.read_bytes())["arcs"]
    assert imported.notes == []
    assert arcs(imported.network) == [(arc["from"], arc["to"], float(arc["capacity"])) for arc in listed]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("40", "-1", 9, '"capacity" must be'),
        ("40", "NaN", 9, "not NaN"),
        ("40", "true", 9, "not true"),
        ("40", '"40"', 9, 'not the text "40"'),
        ("40", "1e999", 9, "too large"),
        pytest.param("40", "9" * 400, 9, "too large", id="long number"),
        pytest.param("40", "9" * 5000, 9, "too many digits", id="endless number"),
        pytest.param("40", "[" * 200_000, 9, "nested", id="deep"),
        ("40", '40, "capacity": 4', 9, "appears twice"),
        (', "capacity": 40', "", 9, "--missing-capacity"),
        ("0.9", "0", 9, '"gain" must be'),
        ("0.9", '"inf"', 9, '"gain" must be'),
        ('"time": 3', '"time": -3', 9, "cannot be limited"),
        ('"gain": 0.9', '"minimum": 2', 9, "two-way arc cannot have a minimum"),
        ('{"id": "b"}', '{"id": "b", "demand": -1}', 5, '"demand" must be'),
        ('{"time": 3}', "[3]", 9, '"resources" must be an object'),
        ("true", "1", 9, "true or false"),
        ('"to": "b"', '"to": "c"', 8, 'the node "c"'),
        ('"to": "b", ', "", 8, '"to" is missing'),
        ('{"id": "b"}', '{"id": "a"}', 5, "already"),
        ('{"id": "b"}', '{"id": " "}', 5, "empty"),
        ('{"id": "b"}', '{"id": "\\ud800"}', 5, "half of a character"),
        ('{"id": "b"}', '"b"', 5, "must be an object"),
        (', "y": 2', "", 4, '"y" is missing'),
        ('"source": "a"', '"source": "z"', 2, 'the node "z"'),
        ('"source": "a"', '"capacity_at": []', 2, "capacity_at"),
        ('"time": 9', '"time": -9', 2, "limits"),
        ('"version": 1', '"version": 3', 1, "newer"),
        ('"version": 1', '"version": true', 1, "version"),
        ('"gainnet"', '"other"', 1, "not a GainNet file"),
    ],
)
def test_a_fault_is_named_with_its_line(refusal, old, new, line, cause):
    message = str(refusal(FILE.replace(old, new), "n.gainnet"))
    assert f"line {line}:" in message
    assert cause in message


def test_a_file_cut_anywhere_says_so(refusal):
    for length in range(1, len(FILE) - 1):
        assert "cut off" in str(refusal(FILE[:length], "n.gainnet"))


def test_numeric_ids_become_text(load):
    assert arcs(load(FILE.replace('"a"', "7").replace('"b"', "1.5"), "n.gainnet").network)[0] == ("7", "1.5", 1)


def test_unknown_keys_are_reported(load):
    text = FILE.replace('"gain"', '"gian"').replace('"source"', '"author"').replace('"id": "b"', '"id": "b", "z": 1')
    notes = " ".join(load(text, "n.gainnet").notes)
    assert all(key in notes for key in ('"gian"', '"author"', '"z"'))


def test_endless_resources_are_refused(refusal):
    uses = json.dumps({f"r{number}": 1 for number in range(1001)})
    assert "at most 1,000 resources" in str(refusal(FILE.replace('{"time": 3}', uses), "n.gainnet"))
