import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT


@pytest.fixture
def run(tmp_path):
    """run.py in a checkout of its own."""
    (checkout := tmp_path / "my checkout").mkdir()
    (checkout / "pyproject.toml").write_text("one")
    spec = importlib.util.spec_from_file_location("run", shutil.copy(ROOT / "run.py", checkout))
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture
def commands(run, monkeypatch, tmp_path):
    """What run.py would start, with no real environment or pip."""
    started = []

    def succeeds(*command, quiet=False):
        if "venv" in command:
            run.PYTHON.parent.mkdir(parents=True, exist_ok=True)
            run.PYTHON.touch()
        if not quiet:
            started.append(" ".join(map(str, command[1:])))
        return run.PYTHON.exists()

    monkeypatch.setattr(run, "succeeds", succeeds)
    monkeypatch.setattr(run, "hand_over", lambda *arguments: started.append(" ".join(arguments)) or 7)
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: object())
    monkeypatch.setenv("QT_QPA_PLATFORM", "minimal")
    monkeypatch.chdir(tmp_path)
    return started


def installs(commands):
    return [command for command in commands if "pip install" in command]


def test_it_installs_once_and_again_after_a_change(run, commands):
    assert run.main(["solve", "a.csv"]) == 7
    assert commands[-1].endswith("-m gainnet_gui solve a.csv")
    run.main([])
    assert len(installs(commands)) == 1
    (run.ROOT / "pyproject.toml").write_text("two")
    run.main([])
    assert len(installs(commands)) == 2
    assert sum("-m venv" in command for command in commands) == 1


def test_the_tests_get_their_tools_and_no_display(run, commands):
    run.main([])
    run.main(["test", "-k", "csv"])
    assert installs(commands)[-1].endswith("--editable .[test]")
    assert commands[-2:] == [f"-c {run.QT_CHECK}", "-m pytest -n auto --maxprocesses 4 -k csv"]
    assert (Path.cwd(), os.environ["QT_QPA_PLATFORM"]) == (run.ROOT, "offscreen")
    run.main([])
    assert len(installs(commands)) == 2


def test_an_environment_without_its_python_is_made_anew(run, commands):
    run.main([])
    run.PYTHON.unlink()
    (run.ENVIRONMENT / "pyvenv.cfg").touch()
    run.main([])
    assert commands[-3].startswith("-m venv --clear")


def test_an_interrupted_install_is_repaired(run, commands, monkeypatch):
    working = run.succeeds

    def interrupted(*command, **options):
        if "install" in command:
            raise KeyboardInterrupt
        return working(*command, **options)

    monkeypatch.setattr(run, "succeeds", interrupted)
    assert run.main([]) == 130
    monkeypatch.setattr(run, "succeeds", working)
    assert run.main([]) == 7
    assert "--force-reinstall" in installs(commands)[0]


def test_a_failed_install_is_not_taken_for_done(run, commands, monkeypatch):
    working = run.succeeds
    monkeypatch.setattr(run, "succeeds", lambda *command, **_: working(*command) and "install" not in command)
    with pytest.raises(SystemExit, match="installation failed"):
        run.main([])
    assert not run.is_ready(tests=False)


def test_a_python_that_will_not_do_is_explained(run, commands, monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None if name == "ensurepip" else object())
    with pytest.raises(SystemExit, match=r"(?s)lacks its ensurepip.*apt install python3\.\d+-venv"):
        run.main([])
    monkeypatch.setattr(run, "OLDEST_PYTHON", (4, 0))
    with pytest.raises(SystemExit, match=r"needs Python 4\.0 or newer, and this is Python 3\."):
        run.main([])


def test_an_intel_mac_gets_wheels_or_is_told_why_not(run, commands, monkeypatch):
    run.install(tests=False)
    assert "--prefer-binary" in installs(commands)[0]
    monkeypatch.setattr(run.platform, "machine", lambda: "x86_64")
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(run, "NEWEST_ON_INTEL_MAC", (3, 10))
    with pytest.raises(SystemExit, match=r"Intel Mac, numba needs Python 3\.10 or older"):
        run.install(tests=False)


def test_the_command_runs_in_the_callers_folder_and_gives_its_status(run, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", run.ENVIRONMENT], check=True)
    run.INSTALLED.write_text(run.fingerprint())
    (run.ROOT / "gainnet_gui.py").write_text("import numbers, os, sys; print(os.listdir(), sys.argv[1:]); sys.exit(3)")
    (folder := tmp_path / "data").mkdir()
    (folder / "numbers.py").write_text("raise SystemExit(9)")
    environment = os.environ | {"PYTHONPATH": str(run.ROOT)}
    command = [sys.executable, run.ROOT / "run.py", "a b"]
    result = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (3, "['numbers.py'] ['a b']\n")
