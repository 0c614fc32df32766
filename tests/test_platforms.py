"""What Windows and macOS do differently, as far as any system can try it."""

import ctypes
import io
import sys
import tomllib
import types

import pytest
from packaging.requirements import Requirement

import gainnet_gui as gn
from gainnet_gui import cli
from tests.support import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


@pytest.mark.parametrize(("machine", "takes_newest"), [("x86_64", False), ("arm64", True)])
def test_a_mac_gets_a_numba_that_has_wheels_for_it(machine, takes_newest):
    system = {"sys_platform": "darwin", "platform_machine": machine}
    needs = [need for need in map(Requirement, PROJECT["dependencies"]) if need.name == "numba"]
    needs = [need.specifier for need in needs if not need.marker or need.marker.evaluate(system)]
    assert all("0.62.1" in need for need in needs) and all("0.63.0" in need for need in needs) == takes_newest


@pytest.mark.parametrize("extra", ["cuda12", "cuda13"])
def test_the_cuda_extras_need_a_cupy_that_has_the_toolkit_extra(extra):
    (need,) = map(Requirement, PROJECT["optional-dependencies"][extra])
    assert need.extras == {"ctk"} and "13.6.0" not in need.specifier and "14.0.0" in need.specifier


@pytest.mark.parametrize("code_page", ["cp1252", "cp437", "ascii"])
def test_redirected_output_spells_out_what_its_code_page_lacks(tmp_path, monkeypatch, code_page):
    network = gn.Network.build(["5", "8", "東"], [0, 1], [1, 2], capacity=[3, float("inf")], source="5", sink="東")
    gn.save(network, path := tmp_path / "a.gainnet")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(redirected := io.BytesIO(), code_page))
    assert cli.main(["solve", str(path), "--problem", "widest"]) == 0
    printed = redirected.getvalue().decode(code_page)
    assert "5->8" in printed and "\\u" not in printed.replace("\\u6771", "") != printed


def test_without_a_console_a_refusal_comes_in_a_box(monkeypatch):
    assert PROJECT["gui-scripts"] == {"gainnet-gui": PROJECT["scripts"]["gainnet"]}
    boxes = []
    user32 = types.SimpleNamespace(MessageBoxW=lambda _window, text, *_: boxes.append(text))
    monkeypatch.setattr("gainnet_gui.app.preflight.obstacle", lambda: "Qt is missing")
    with monkeypatch.context() as windows:
        windows.setattr(ctypes, "windll", types.SimpleNamespace(user32=user32), raising=False)
        for name, value in (("platform", "win32"), ("stdout", None), ("stderr", None)):
            windows.setattr(sys, name, value)
        status = cli.main([])
    assert (status, boxes) == (2, ["Qt is missing"])
