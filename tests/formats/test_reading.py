import pickle
import subprocess
import sys

import pytest

from gainnet_gui import formats
from gainnet_gui.network import Cancelled, InputError
from tests.formats.contents import contents
from tests.formats.test_csv import CLEAN, GERMAN
from tests.formats.test_gainnet import FILE
from tests.formats.test_tntp import NET

SAMPLES = {"a.csv": CLEAN, "b.csv": GERMAN, "a.gainnet": FILE, "a_net.tntp": NET}


def test_importing_loads_no_reader_and_nothing_heavy():
    code = "import sys, gainnet_gui.formats; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    readers = {f"gainnet_gui.formats.{format.reader}" for format in formats.FORMATS}
    assert not {"numba", "PySide6", *readers} & set(loaded)


def test_paths_that_are_no_network(tmp_path, refusal):
    with pytest.raises(InputError, match=r"gone\.csv: there is no such file"):
        formats.read(tmp_path / "gone.csv")
    with pytest.raises(InputError, match="is a folder"):
        formats.read(tmp_path)
    assert "it reads .gainnet" in str(refusal("hello", "a.doc"))
    assert "empty" in str(refusal(" \n"))
    assert "workbook" in str(refusal(b"PK\x03\x04\0\0"))
    assert "not a list of arcs" in str(refusal("hello\n"))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": {"colour": "x"}}, '"colour"'),
        ({"columns": {"gain": "x"}}, 'no column "x"'),
        ({"columns": {"gain": "gain", "loss": "time"}}, "not for both"),
        ({"decimal": ";"}, "decimal mark"),
        ({"missing_capacity": -1}, "0 or more"),
        ({"encoding": "klingon"}, "not a usable encoding"),
        ({"encoding": "ascii"}, "line 2"),
    ],
)
def test_bad_options(refusal, options, cause):
    assert cause in str(refusal(CLEAN, **options))


def test_the_content_outranks_a_wrong_suffix(load):
    assert load(FILE, "a.gainnet.txt").format == "GainNet"


def test_results_cross_between_processes(load):
    imported, options = load(GERMAN), formats.ReadOptions(columns={"from": "a"})
    copy, copied_options = pickle.loads(pickle.dumps((imported, options)))
    assert (contents(copy.network), copy.preview) == (contents(imported.network), imported.preview)
    assert copied_options == options


@pytest.mark.parametrize("name", SAMPLES)
def test_progress_rises_and_can_cancel(tmp_path, name):
    (path := tmp_path / name).write_bytes(SAMPLES[name].encode())
    shares = []
    formats.read(path, progress=shares.append)
    assert (shares[0], shares[-1], shares) == (0, 1, sorted(shares))

    def cancel(share):
        if 0.4 < share < 1:
            raise Cancelled

    with pytest.raises(Cancelled):
        formats.read(path, progress=cancel)
