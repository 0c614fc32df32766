"""Small networks are first solved uncompiled, which must change nothing but the wait."""

import json
import os
import subprocess
import sys

import pytest

import gainnet_gui as gn
from gainnet_gui import cli
from gainnet_gui.network import compiled
from gainnet_gui.solvers import first_answer
from gainnet_gui.solvers.catalogue import ALGORITHMS
from tests.solvers.both_ways import differences
from tests.support import CASES, ROOT

COMMANDS = """
import sys
from gainnet_gui import cli
from gainnet_gui.solvers.catalogue import ALGORITHMS
plan, route = (f"sample_networks/{name}.gainnet" for name in ("14-several-generators", "06-cold-chain"))
for algorithm in ALGORITHMS:
    file = plan if algorithm.problem == "min-cost-flow" else route
    cli.main(["solve", file, "--problem", algorithm.problem, "--algorithm", algorithm.name, "--json"])
for command in (["outages"], ["upgrades"], ["curve", "--arc", "0"]):
    cli.main([*command, plan, "--json"])
sys.exit("numba" in sys.modules)
"""


@pytest.mark.parametrize("algorithm", ALGORITHMS, ids=lambda algorithm: f"{algorithm.problem}-{algorithm.name}")
def test_the_answer_and_the_trace_are_the_same(algorithm):
    for number, plain, fast in differences(algorithm, 8):
        assert plain == fast, number


def test_commands_on_small_files_never_load_numba(tmp_path):
    fresh = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", COMMANDS], cwd=ROOT, env=fresh, capture_output=True, text=True)
    statuses = [json.loads(line)["status"] for line in done.stdout.splitlines()]
    assert done.returncode == 0 and statuses.count("optimal") >= len(ALGORITHMS)


def test_a_command_goes_on_compiled_once_its_allowance_is_spent(monkeypatch, capsys):
    clock = iter(range(10**9))
    monkeypatch.setattr(compiled.time, "thread_time", lambda: next(clock))
    monkeypatch.setattr(compiled, "_CALLS_BETWEEN_LOOKS", 1)
    assert cli.main(["solve", *[str(CASES / "paper-flow.gainnet")] * 2, "--problem", "flow", "--json"]) == 0
    assert [json.loads(line)["value"] for line in capsys.readouterr().out.splitlines()] == [pytest.approx(20.875)] * 2
    assert next(clock) < 10  # the first attempt was broken off, and no second was made


def test_an_error_that_only_python_raises_is_left_to_the_compiled_run():
    inverse = compiled.kernel(lambda value: 1.0 / value)
    assert first_answer.Allowance().attempt(lambda: inverse(2.0)) == 0.5
    assert first_answer.Allowance().attempt(lambda: inverse(0.0)) is None and not compiled.is_uncompiled()
    with pytest.raises(gn.InputError):
        first_answer.Allowance().attempt(lambda: gn.solve(gn.Network.build(), "flow"))
