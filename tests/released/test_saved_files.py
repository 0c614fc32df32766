"""Files saved by a release open whole, field by field."""

from pathlib import Path

import numpy as np
import pytest

import gainnet_gui as gn
from tests.support import ROOT

HERE = Path(__file__).parent
INF, NAN = float("inf"), float("nan")

WHOLE = {
    "ids": ["Zürich", "NA", "zone", "007", "alone"],
    "labels": ["Upper dam", "=1+1", "", "", ""],
    "x": [0, 80, 80, 200, NAN],
    "y": [-2.5, 40, -60, 0, NAN],
    "transit": [True, True, False, True, True],
    "tail": [0, 0, 1, 0, 2, 1],
    "head": [1, 1, 3, 2, 3, 1],
    "capacity": [40, 0, INF, 1e12, 1e-6, 2],
    "gain": [0.995, 1, 1.25, 1, 1, 0.5],
    "two_way": [False, False, True, False, False, False],
    "reversible": [True, True, True, True, False, True],
    "bend": [0.2, 0, 0, 0, 0, 0],
    "resources": {"time": [3, 0, 4, 0, 0, 0], "cost": [0.1, 0, 0, 0, 0, 0]},
    "limits": {"time": 12},
    "source": "Zürich",
    "sink": "007",
    "capacity_at": "both",
    "notes": "Dry season\nSecond line",
    "problem": "constrained",
}
UNBENT = WHOLE | {"bend": [0] * 6}
NO_SETTINGS = {"limits": {}, "capacity_at": "entry", "notes": "", "problem": None}
ARC_LIST = {
    "ids": ["Zürich", "NA", "007", "zone"],
    "labels": ["Upper dam", "=1+1", "", ""],
    "x": [NAN] * 4,
    "y": [NAN] * 4,
    "transit": [True] * 4,
    "tail": [0, 0, 1, 0, 3, 1],
    "head": [1, 1, 2, 3, 2, 1],
    "source": None,
    "sink": None,
}
DIMACS = {
    "x": [NAN] * 5,
    "y": [NAN] * 5,
    "transit": [True] * 5,
    "tail": [0, 0, 1, 3, 0, 2, 1],
    "head": [1, 1, 3, 1, 2, 3, 1],
    "capacity": [40, 0, INF, INF, 1e12, 1e-6, 2],
    "gain": [1] * 7,
    "two_way": [False] * 7,
    "reversible": [True] * 7,
    "bend": [0] * 7,
    "resources": {},
}
EXPECTED = {
    "a463dbe/saved.gainnet": WHOLE,
    "a463dbe/saved.npz": WHOLE,
    "a463dbe/saved.dot": UNBENT,
    "a463dbe/saved.graphml": UNBENT,
    "a463dbe/saved.xlsx": UNBENT,
    "a463dbe/saved.csv": UNBENT | NO_SETTINGS | ARC_LIST,
    "a463dbe/saved.max": WHOLE | NO_SETTINGS | DIMACS,
}


@pytest.mark.filterwarnings("ignore:.*no position")
@pytest.mark.parametrize("name", EXPECTED)
def test_every_field_is_read(name):
    network = gn.load(HERE / name)
    for field, expected in EXPECTED[name].items():
        value = getattr(network, field)
        np.testing.assert_equal(dict(value) if isinstance(expected, dict) else value, expected, err_msg=field)
    assert list(network.resources) == list(EXPECTED[name]["resources"])


def test_the_same_network_is_still_saved_as_the_release_saved_it(tmp_path):
    gn.save(gn.load(HERE / "a463dbe/saved.npz"), tmp_path / "again.gainnet")
    assert (tmp_path / "again.gainnet").read_text("utf-8") == (HERE / "a463dbe/saved.gainnet").read_text("utf-8")


def test_no_released_file_is_left_out():
    folder = ROOT.parent / "shared" / "released"
    if not folder.is_dir():
        pytest.skip("the releases' files are not beside the checkout")
    for path in folder.glob("a463dbe/*"):
        name = path.relative_to(folder).as_posix()
        assert name in EXPECTED and path.read_bytes() == (HERE / name).read_bytes()
