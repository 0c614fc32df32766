"""The commands, as users' scripts call them."""

import json
import os
import subprocess
import sys

import pytest
from PIL import Image

import gainnet_gui as gn
from gainnet_gui import cli
from tests.support import CASES, DATA, ROOT, needs_data

ALWAYS = {"file", "status", "problem", "algorithm", "device", "seconds", "verified"}
ROWS = json.loads((DATA / "expected.json").read_text()) if DATA.is_dir() else []


@pytest.fixture
def solve(capsys):
    def run(*arguments):
        status = cli.main(["solve", *map(str, arguments), "--json"])
        return status, [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return run


@pytest.mark.parametrize(
    ("name", "options", "present", "absent"),
    [
        ("paper-gain-path", "gain-path", {"value", "path", "arcs"}, {"bound", "flow"}),
        ("paper-reversal", "reversal", {"value", "path", "reversed"}, {"arcs"}),
        ("paper-flow", "flow", {"value", "flow", "flow_back", "sent", "potentials"}, {"path"}),
        ("against-the-arrows", "widest", set(), {"value", "path"}),
        ("slow-gain-cycle", "gain-path --algorithm bellman-ford", {"cycle"}, {"value"}),
        ("unlimited-cycle", "flow", set(), {"value"}),
    ],
)
def test_json_keys(solve, name, options, present, absent):
    status, (answer,) = solve(CASES / f"{name}.gainnet", "--problem", *options.split())
    assert (
        status == 0 and answer["verified"] is True and ALWAYS | present <= answer.keys() and not absent & answer.keys()
    )


def test_tolerances_as_the_paper_states_them(solve):
    _, (answer,) = solve(CASES / "paper-tolerance.gainnet", "--problem", "tolerance", "--path", "1,5,8,9")
    factors = [(arc["low_factor"], arc["high_factor"]) for arc in answer["tolerances"][:6]]
    assert factors == [(2 / 3, "inf"), (5 / 8, "inf"), (1, "inf"), (0, 5 / 4), (0, 5), (0, 1)]
    _, (answer,) = solve(CASES / "neutral-cycle.gainnet", "--problem", "tolerance")
    assert answer["tolerances"][1]["low_factor"] is None


def test_one_bad_file_does_not_stop_the_others(solve, tmp_path):
    (tmp_path / "no-ends.csv").write_text("from,to,capacity\na,b,1\n")
    files = [tmp_path / "missing.gainnet", CASES / "paper-flow.gainnet", tmp_path / "no-ends.csv"]
    status, answers = solve(*files, "--problem", "flow")
    assert status == 2 and [(a["file"], a["status"]) for a in answers] == list(
        zip(map(str, files), ["error", "optimal", "error"], strict=True)
    )
    assert "no-ends.csv: no source is set; name one with --source" in answers[2]["message"]


def test_limits_on_the_command_line(solve):
    file = CASES / "compromise-path.gainnet"
    assert solve(file, "--problem", "constrained", "--limit", "cost=18")[1][0]["value"] == 9
    status, (answer,) = solve(file, "--problem", "constrained", "--limit", "tme=1")
    assert status == 2 and '"time", "cost"' in answer["message"]


def test_a_failed_check_is_an_internal_fault(solve, monkeypatch):
    def doctored(*arguments, **options):
        solution = gn.solve(*arguments, **options)
        solution.value += 1
        return solution

    monkeypatch.setattr(cli.solve, "solve", doctored)
    status, (answer,) = solve(CASES / "paper-flow.gainnet", "--problem", "flow")
    assert (status, answer["status"], answer["verified"]) == (1, "error", False)


def test_the_summary_survives_a_console_without_arrows():
    command = [
        sys.executable,
        "-m",
        "gainnet_gui",
        "solve",
        CASES / "paper-gain-path.gainnet",
        "--problem",
        "gain-path",
    ]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}, check=True)
    assert b"along 1-4-5-8 and 2 arrives" in done.stdout


@pytest.mark.parametrize(
    "arguments", ["solve", "solve x --problem no", "solve x --problem flow --limit time", "generate", "render x"]
)
def test_bad_usage_exits_with_2(arguments):
    with pytest.raises(SystemExit, match="2"):
        cli.main(arguments.split())


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        ("slove a.csv", 2, '"slove" is neither a command nor a file; did you mean "solve"?'),
        ("maximise", 2, "the commands are open, solve,"),
        ("help", 0, "gainnet COMMAND"),
        ("help curve", 0, "--arc NUMBER"),
        ("outages a.csv --device cpu", 2, "gainnet outages: error: unrecognized arguments: --device cpu"),
        ("generate grid -o a.csv --nodes 3", 2, "[--rows N]"),
    ],
)
def test_a_slip_is_answered_with_what_to_type(arguments, status, said, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match=str(status)):
        cli.main(arguments.split())
    assert said in "".join(capsys.readouterr())


@pytest.mark.parametrize("name", ["slove", "help", "missing.csv"])
def test_a_file_opens_even_if_named_like_a_command(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "slove").touch()
    (tmp_path / "help").touch()
    opened = []
    monkeypatch.setattr(cli.open_window, "run", lambda options: opened.append(options.file) or 0)
    assert cli.main([name]) == 0 and opened == [name]


def test_render_solves_the_files_problem_only_for_a_column_of_its_answer(tmp_path, qapp):
    def picture(*options):
        sample = ROOT / "sample_networks" / "09-paper-flow.gainnet"
        assert cli.main(["render", str(sample), "-o", str(tmp_path / "a.png"), *options]) == 0
        return (tmp_path / "a.png").read_bytes()

    assert picture("--arc-colour", "use") == picture("--arc-colour", "use", "--problem", "flow")
    assert picture("--arc-colour", "gain") != picture("--arc-colour", "gain", "--problem", "flow")


def test_generate_is_seeded(tmp_path):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        options = f"sparse --nodes 9 --arcs 20 --gain 0,9..1,1 --seed {seed}".split()
        assert cli.main(["generate", *options, "-o", f"{tmp_path / name}.gainnet"]) == 0
    a, b, c = ((tmp_path / f"{name}.gainnet").read_bytes() for name in "abc")
    assert a == b != c
    assert cli.main(["generate", "sparse", "--arcs", "999", "-o", str(tmp_path / "d.gainnet")]) == 2


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF"), ("gif", b"GIF8")]
)
def test_render_needs_no_display(tmp_path, suffix, start):
    bare = {
        name: value
        for name, value in os.environ.items()
        if name not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    out = tmp_path / f"out.{suffix}"
    command = [
        sys.executable,
        "-m",
        "gainnet_gui",
        "render",
        CASES / "paper-flow.gainnet",
        "-o",
        out,
        "--problem",
        "flow",
    ]
    subprocess.run(command, env=bare, check=True)
    assert out.read_bytes().startswith(start)
    if suffix in ("png", "gif"):
        assert Image.open(out).size == (1000, 620) and len(Image.open(out).convert("RGB").getcolors(10**6)) > 20


@needs_data
@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['file']}-{row['problem']}")
def test_real_files(solve, row):
    status, (answer,) = solve(DATA / row["file"], "--problem", row["problem"], *row["options"])
    assert (status, answer["status"]) == (0, row["status"])
    for key in {"value", "sent"} & row.keys():
        assert answer[key] == pytest.approx(row[key], rel=1e-8)
    assert len(answer.get("reversed", ())) == row.get("reversals", 0)
    assert len(answer.get("flow", range(row["arc_count"]))) == row["arc_count"]
