"""Reading on the command line: the files that a release misread, `info`, and naming nodes."""

import json

import pytest

import gainnet_gui as gn
from gainnet_gui import cli
from tests.support import ROOT

FAULTS = ROOT / "tests" / "faults" / "files"


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = cli.main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def pipes(tmp_path):
    (tmp_path / "nodes.csv").write_text("id,name,zone\n1,Spring,3\n2,Tank,3\n3,Tap,4\n4,Tap,4\n")
    (path := tmp_path / "links.csv").write_text("from,to,Bandwidth,Loss (pct),km,owner\n2,1,8,50,3,Ann\n2,3,9,0,1,Bo\n")
    return path


@pytest.mark.parametrize("row", json.loads((FAULTS / "expected.json").read_text()), ids=lambda row: row["file"])
def test_a_file_that_was_misread(run, row):
    _, out, err = run("solve", FAULTS / row["file"], "--problem", row["problem"], *row["options"], "--json")
    answer = json.loads(out)
    assert answer["status"] == row["status"] and row.get("warns", "") in err
    assert answer.get("value") == (pytest.approx(row["value"], rel=1e-8) if "value" in row else None)


def test_info_gives_the_account_and_options_change_it(run, pipes):
    def rows(*options):
        status, out, _ = run("info", pipes, *options)
        assert status == 0 and "CSV, 4 nodes and 2 arcs" in out
        return [" ".join(line.split()) for line in out.splitlines()]

    shown = rows()
    assert "Loss (pct) loss percent guessed: its name says so" in shown
    assert "Bandwidth capacity guessed: its name suggests it" in shown
    assert {"owner skipped it holds no amounts", "zone skipped it names districts"} < set(shown)
    assert "Arcs: 0 two-way; capacity 8 to 9; gain 0.5 to 1" in shown
    shown = rows("--column", "capacity=km", "--column", "skip=bandwidth", "--unit", "loss=permille", "--two-way")
    assert {"km capacity it was chosen", "Arcs: 2 two-way; capacity 1 to 3; gain 0.95 to 1"} < set(shown)
    roles = {column["name"]: column["role"] for column in json.loads(run("info", pipes, "--json")[1])["columns"]}
    assert (roles["km"], roles["name"]) == ("resource", "label")


def test_info_on_a_refused_file_shows_how_far_it_came(run):
    status, out, err = run("info", FAULTS / "loss_megawatts.csv")
    assert status == 2 and "Capacity (MW)" in out and '--unit "Loss (MW)=UNIT"' in err


def test_nodes_by_label_and_the_way_against_the_arrows(run, pipes):
    def solve(*options):
        return json.loads(run("solve", pipes, "--json", "--source", "Spring", "--problem", *options)[1])

    for problem in ("flow", "widest"):
        assert "Tap could be reached against the arrows" in solve(problem, "--sink", "3")["notes"][-1]
        assert "notes" not in solve(problem, "--sink", "4")
    assert solve("flow", "--sink", "3", "--two-way")["value"] == 4
    assert solve("flow", "--sinks", "Tank,3.0", "--two-way")["value"] == 4
    assert solve("tolerance", "--path", "Spring,Tank", "--two-way")["path"] == ["1", "2"]
    assert 'the label of "3", "4", so give one of those ids' in solve("flow", "--sink", "Tap")["message"]
    assert 'did you mean "Tank"?' in solve("flow", "--sink", "tnak")["message"]


def test_a_demand_that_lies_against_the_arrows():
    network = gn.Network.from_arrays([1], [0], [5], supply=[5, 0], demand=[0, 2], labels=["dam", "town"])
    assert "town could be reached against the arrows" in gn.solve(network, "min-cost-flow").notes[-1]
    assert gn.solve(network, "flow", "town", "dam").value == 5
