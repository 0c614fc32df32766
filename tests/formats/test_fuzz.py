"""A mutated file ends in a network or an `InputError`, quickly and in bounded memory.

`python -m tests.formats.test_fuzz COUNT` tries that many mutations of each file.
"""

import io
import random
import re
import sys
import tempfile
import time
import tracemalloc
import warnings
import zipfile
from pathlib import Path

import pytest

import gainnet_gui as gn
from gainnet_gui import formats
from tests.formats.dialects import DIALECTS, written_as
from tests.formats.examples import EXAMPLES, MATRIX, NUMBERED
from tests.formats.test_csv import CLEAN, GERMAN
from tests.formats.test_gainnet import FILE
from tests.formats.test_layouts import TABLES, workbook
from tests.formats.test_own_rules import layer
from tests.formats.test_plans import CALVIN, CONVERSIONS, GRID
from tests.formats.test_tntp import NET
from tests.support import ROOT, case

RICH = """capacity_ab,capacity_ba,loss_pct,status,dir,cost;
a,b,5 GW,6 MW,2,on,0,1; b,2.0,4 MW,,1,off,1,2; 2,a,3 MW,1 MW,0,on,-1,3"""
SEEDS = {
    **EXAMPLES,
    **NUMBERED,
    **{f"rich-{name}": written_as(name, RICH) for name in DIALECTS},
    **{path.name: path.read_bytes() for path in (ROOT / "tests/faults/files").iterdir() if path.stem != "expected"},
    **{f"{way}.csv": TABLES[way][0].replace("|", "\n") for way in list(TABLES)[1::3]},
    "clean.csv": CLEAN,
    "german.csv": GERMAN,
    "matrix.csv": MATRIX,
    "tableau.csv": ",x,y,Supply\np,4,0,30\nq,5,3,20\nDemand,25,25,\n",
    "calvin.csv": CALVIN + "SOURCE,SINK,0,-2,0.5,-1,1e12\n" * 3,
    "a.gainnet": FILE,
    "a_net.tntp": NET,
    "grid.m": GRID + CONVERSIONS,
    "shown.xlsx": workbook(
        ["from", "to", "cap", "loss"], ["a", "b", 1, 2], [None, "c", 2, 3], ["Total", None, "=C2"],
        formats={"D2": '[<1]0%;0.0"%"', "D3": r"0\%"}, merged=["A2:A3"],
    ),
    "ends.geojson": layer(
        ("MultiLineString", [[[8, 47], [8.1, 47]], [[8.1, 47], [8.2, 47.1]]], {"capacity": 5}),
        ("Point", [8, 47], {"name": "well", "supply": 9, "zone": 1, "status": "on"}),
    ),
    **dict.fromkeys(("own.npz", "own.xlsx", "own.dot", "own.max", "own.graphml")),
}  # fmt: skip
SPLINTERS = [
    *(bytes([byte]) for byte in b"\0\n\r\t \"',;.-+%#~<>[]{}():/*&\\e019\xff\xc3"),
    *b"null inf -inf NaN 1e999 1e308 1e-320 true [] {} Total from to dB 0.0 -1".split(),
    *(b"", b"9" * 30, "²".encode(), "٣".encode()),
]
OPTIONS = [{}, {}, {"missing_capacity": 1}, {"two_way": True, "keep_ids": True}, {"units": {"loss": "amount"}}]


def mutated(data, chance):
    if data.startswith(b"PK") and chance.random() < 0.9:  # within a member, or only the checksum would be tested
        with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream := io.BytesIO(), "w") as new:
            names = old.namelist()
            target = chance.choice([name for name in names if re.search("sheet[12].xml|styles|npy", name)])
            for name in names:
                new.writestr(name, mutated(old.read(name), chance) if name == target else old.read(name))
        return stream.getvalue()
    for _ in range(chance.choice([1, 1, 2, 4])):
        spans = [word.span() for word in re.finditer(rb"[\w.]+" if chance.random() < 0.8 else rb".*\n", data)]
        start = chance.randrange(len(data) + 1)
        start, end = chance.choice([*spans[:1], (start, start + chance.choice([0, 1, 5, 60]))])
        if spans and chance.random() < 0.6:  # a whole word or line keeps more files well-formed
            start, end = chance.choice(spans)
        own = data[slice(*chance.choice(spans))] if spans else b""
        data = data[:start] + chance.choice([own, chance.choice(SPLINTERS)]) + data[end:]
    return data[: chance.randrange(len(data) + 1)] if chance.random() < 0.05 else data


def outcomes(folder, name, count):
    path, chance, seed = folder / name, random.Random(name), SEEDS[name]
    if seed is None:
        gn.save(case("compromise-path"), path)
    original = path.read_bytes() if seed is None else seed if isinstance(seed, bytes) else seed.encode()
    for _ in range(count):
        path.write_bytes(data := mutated(original, chance))
        try:
            with warnings.catch_warnings(action="error", category=RuntimeWarning):
                formats.read(path, formats.ReadOptions(**chance.choice(OPTIONS))).network.validated()
            yield "read"
        except gn.InputError as error:
            assert name in str(error)
            yield "refused"
        except Exception as error:
            error.add_note(repr(data[:2000]))
            raise


@pytest.mark.parametrize("name", SEEDS)
def test_a_mutated_file_gives_a_network_or_a_refusal(tmp_path, name):
    assert "refused" in set(outcomes(tmp_path, name, 25 if name.endswith(".xlsx") else 80))


@pytest.mark.parametrize(
    "name", [name for name in SEEDS if name.startswith(("a.", "a_", "rich", "clean")) and "xlsx" not in name]
)
def test_a_stretched_file_needs_time_and_memory_in_proportion(tmp_path, name):
    """One piece, 20,000 times over, is what makes a careless pattern or loop quadratic: that would take minutes."""
    path, chance, data = tmp_path / name, random.Random(name), SEEDS[name].encode()
    for trial in range(6):
        start = chance.randrange(len(data))
        piece = chance.choice([data[start : start + chance.randint(1, 6)], chance.choice(SPLINTERS)[:4]])
        path.write_bytes(data[:start] + piece * 20_000 + data[start:])
        began = time.process_time()
        if trial == 5:
            tracemalloc.start()
        try:
            formats.read(path)
        except gn.InputError as error:
            assert len(str(error)) < 2000
        finally:
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        assert time.process_time() - began < 10 and peak < 100e6, (start, piece)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for name in SEEDS:
            found = list(outcomes(Path(folder), name, int(sys.argv[1])))
            print(f"{name}: {found.count('read')} read, {found.count('refused')} refused")
