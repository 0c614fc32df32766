import bz2
import gzip
import io
import lzma
import zipfile

import pytest

import gainnet_gui as gn
from gainnet_gui.formats.parsing import files
from tests.formats.contents import contents
from tests.formats.examples import EXAMPLES, NUMBERED
from tests.support import case

ARCS = "from,to,capacity\na,b,2\n"


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def packed(name, data, suffix):
    pack = {".gz": gzip.compress, ".bz2": bz2.compress, ".xz": lzma.compress}.get(suffix)
    return pack(data) if pack else zipped({name: data})


@pytest.mark.parametrize("suffix", [".gz", ".bz2", ".xz", ".zip"])
def test_every_format_opens_compressed(load, refusal, tmp_path, suffix):
    samples = {name: text.encode() for name, text in (EXAMPLES | NUMBERED | {"a.csv": ARCS}).items()}
    for name in ("a.gainnet", "a.npz", "a.xlsx"):
        gn.save(case("paper-flow"), tmp_path / name)
        samples[name] = (tmp_path / name).read_bytes()
    for name, data in samples.items():
        assert contents(load(packed(name, data, suffix), name + suffix).network) == contents(load(data, name).network)
    whole = packed("a.gainnet", samples["a.gainnet"], suffix)
    assert "cut off" in str(refusal(whole[: len(whole) // 2], f"a.gainnet{suffix}"))


@pytest.mark.parametrize("suffix", [".gz", ".bz2", ".xz", ".zip"])
def test_what_unpacks_to_too_much_is_refused(refusal, monkeypatch, suffix):
    monkeypatch.setattr(files, "_ALWAYS_ALLOWED", 1000)
    assert "200 times" in str(refusal(packed("a.csv", ARCS.encode() + b"\n" * 10**6, suffix), f"a.csv{suffix}"))


def test_node_tables_travel_with_their_arcs(load, refusal, tmp_path):
    members = {"x/edges.csv": ARCS, "x/nodes.csv": "id,demand\nb,2\n", "x/about.txt": "?", "__MACOSX/._edges.csv": "?"}
    assert load(zipped(members), "x.zip").network.demand.tolist() == [2, 0]
    (tmp_path / "nodes.csv.gz").write_bytes(gzip.compress(b"id,demand\nb,2\n"))
    assert load(gzip.compress(ARCS.encode()), "edges.csv.gz").network.demand.tolist() == [2, 0]
    assert '"a.csv", "b.csv"' in str(refusal(zipped({"a.csv": ARCS, "b.csv": ARCS}), "x.zip"))
