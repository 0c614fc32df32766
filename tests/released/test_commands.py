"""Every command, flag and JSON key of a release keeps working."""

import json

import pytest

import gainnet_gui as gn
from gainnet_gui.cli import main
from tests.support import CASES

ALWAYS = {
    "file",
    "status",
    "problem",
    "algorithm",
    "device",
    "seconds",
    "source",
    "sink",
    "verified",
    "proven",
    "check",
}
PATH = {"value", "path", "arcs"}
RELEASED = {
    "widest": (["dijkstra", "punnen"], PATH),
    "gain-path": (["dijkstra", "bellman-ford", "repeated-shortest-path", "search"], PATH),
    "flow": (["dinic", "simplex", "augmenting"], {"value", "flow", "flow_back", "sent", "potentials"}),
    "reversal": (["dijkstra", "punnen"], {"value", "path", "reversed"}),
    "tolerance": (["sweep", "cuts"], PATH | {"tolerances"}),
    "constrained": (["labeling", "k-shortest"], PATH),
    "constrained-gain-path": (["search"], PATH),
}


def run(*words):
    return main([str(word) for word in words])


@pytest.fixture
def line(tmp_path):
    path = tmp_path / "line.gainnet"
    gn.save(gn.Network.from_arrays([0, 1], [1, 2], [5, 3], two_way=True, resources={"Time": 1}), path)
    return path


@pytest.mark.parametrize(("problem", "algorithm"), [(p, a) for p, (names, _) in RELEASED.items() for a in names])
def test_solve_by_every_algorithm(problem, algorithm, line, capsys):
    question = ["--source", 0, "--sink", 2, "--limit", "time=2", "--device", "cpu", "--time-limit", 60]
    named = ["--path", "0,1,2"] if problem == "tolerance" else []
    assert run("solve", line, "--problem", problem, "--algorithm", algorithm, *question, *named, "--json") == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer.keys() >= ALWAYS | RELEASED[problem][1]
    assert (answer["status"], answer["value"], answer["algorithm"], answer["verified"]) == (
        "optimal",
        3,
        algorithm,
        True,
    )


def test_a_cycle_a_note_and_an_error(capsys):
    slow = CASES / "slow-gain-cycle.gainnet"
    assert run("solve", slow, "--problem", "gain-path", "--algorithm", "bellman-ford", "--json") == 0
    assert sorted(json.loads(capsys.readouterr().out)["cycle"]) == ["a", "b"]
    assert run("solve", "absent.csv", slow, "--problem", "gain-path", "--json") == 2
    error, answer = map(json.loads, capsys.readouterr().out.splitlines())
    assert error["status"] == "error" and "absent.csv" in error["message"] and "search" in answer["notes"][0]


def test_convert_with_every_reading_option(tmp_path):
    (tmp_path / "in.csv").write_bytes("p;q;r;s\nЖ;b;1,200;0,5\nb;c;;0\n".encode("cp1251"))
    columns = [word for pair in ("from=p", "to=q", "capacity=r", "loss=s") for word in ("--column", pair)]
    options = ["--missing-capacity", "inf", "--decimal", ",", "--encoding", "cp1251", "--source", "Ж", "--sink", "c"]
    assert run("convert", tmp_path / "in.csv", tmp_path / "out.npz", *columns, *options) == 0
    assert gn.solve(gn.load(tmp_path / "out.npz"), "flow").value == 0.6


@pytest.mark.parametrize(
    ("family", "options", "size"),
    [
        ("random", "--nodes 9 --paths 2 --cycles 1 --probability 0.2", (23, 124.103)),
        ("grid", "--rows 3 --columns 4", (23, float("inf"))),
        ("transshipment", "--rows 3 --columns 4", (33, 180.748)),
        ("sparse", "--nodes 9 --arcs 20", (20, 95.846)),
        ("equipment-replacement", "--nodes 6", (15, 83.021)),
        ("fully-dense", "--nodes 6", (30, 169.455)),
    ],
)
def test_generate_gives_the_same_network_for_a_seed(family, options, size, tmp_path):
    shared = "--seed 7 --capacity 2..9 --gain 0.9..1 --resources 2 --resource 1..3 --limit-factor 2 --unrounded"
    assert run("generate", family, "-o", tmp_path / "made.npz", *options.split(), *shared.split()) == 0
    made = gn.load(tmp_path / "made.npz")
    assert (made.arc_count, round(made.capacity.sum(), 3)) == size and list(made.limits) == ["r1", "r2"]


@pytest.mark.parametrize(
    ("suffix", "view"), [("png", "network"), ("svg", "solution"), ("pdf", "residual"), ("gif", "tolerance")]
)
def test_render(suffix, view, tmp_path, qapp):
    out = tmp_path / f"picture.{suffix}"
    options = ["--problem", "tolerance", "--algorithm", "cuts", "--view", view, "--theme", "dark", "--size", "400x300"]
    assert run("render", CASES / "paper-tolerance.gainnet", "-o", out, *options) == 0
    assert out.stat().st_size > 1000


def test_devices(capsys):
    assert run("devices") == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == ["cpu", "threads", "cuda"]
