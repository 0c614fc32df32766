import os
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pytest

from gainnet_gui.app import preflight

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display or Qt's libraries")


@pytest.fixture(autouse=True)
def no_display(monkeypatch, tmp_path):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "XDG_SESSION_TYPE", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    for name in ("QT_PLUGIN_PATH", "QT_QPA_PLATFORM_PLUGIN_PATH"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))


@pytest.fixture
def all_libraries(monkeypatch):
    monkeypatch.setattr(preflight, "_library_fault", lambda *_: None)


def test_no_display_points_to_the_command_line():
    assert "no display" in preflight.obstacle()
    assert "gainnet solve" in preflight.obstacle()
    assert preflight.obstacle(needs_display=False) is None


def test_the_check_imports_no_qt():
    code = (
        "import sys; from gainnet_gui.app import preflight; preflight.obstacle(False); print('PySide6' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"


@pytest.mark.parametrize(
    ("platform", "cause"),
    [("offscreen", None), ("xcb;offscreen:x=1", None), ("xcb", "DISPLAY is not set"), ("cocoa", 'no platform "cocoa"')],
)
def test_the_chosen_platform_is_respected(monkeypatch, platform, cause):
    monkeypatch.setenv("QT_QPA_PLATFORM", platform)
    assert cause in preflight.obstacle() if cause else preflight.obstacle() is None


@pytest.mark.skipif(not shutil.which("Xvfb"), reason="needs Xvfb")
def test_a_live_x_server(monkeypatch, all_libraries):
    with subprocess.Popen(["Xvfb", "-displayfd", "1"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            if not (number := server.stdout.readline().decode().strip()):
                pytest.skip("Xvfb does not start here")
            monkeypatch.setenv("DISPLAY", f":{number}")
            assert preflight.obstacle() is None
        finally:
            server.terminate()


def test_a_dead_x_server(monkeypatch):
    xcb = SimpleNamespace(xcb_connect=lambda *_: 1, xcb_connection_has_error=lambda _: 1)
    monkeypatch.setattr(preflight.ctypes, "CDLL", lambda _: xcb)
    monkeypatch.setenv("DISPLAY", ":7")
    assert 'DISPLAY is ":7", but no X server' in preflight.obstacle()


def test_wayland_alive_dead_and_with_x_to_fall_back_on(monkeypatch, all_libraries):
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as compositor:  # a short path
        compositor.bind(name := str(Path(folder, "wayland-5")))
        compositor.listen()
        monkeypatch.setenv("WAYLAND_DISPLAY", name)
        assert preflight.obstacle() is None
    assert "no Wayland compositor" in preflight.obstacle()
    monkeypatch.setattr(preflight, "_x_server_answers", lambda _: True)
    monkeypatch.setenv("DISPLAY", ":7")
    assert preflight.obstacle() is None


@pytest.mark.parametrize(
    ("release", "command"),
    [
        ({"ID": "linuxmint", "ID_LIKE": "ubuntu"}, "sudo apt install libegl1 libxcb-cursor0 libxkbcommon-x11-0"),
        ({"ID": "fedora"}, "sudo dnf install 'libEGL.so.1()(64bit)' 'libxcb-cursor.so.0()(64bit)'"),
        ({"ID": "arch"}, "sudo pacman -S --needed libglvnd xcb-util-cursor libxkbcommon-x11"),
        ({"ID": "opensuse-leap", "ID_LIKE": "suse opensuse"}, "sudo zypper install 'libEGL.so.1()(64bit)'"),
    ],
)
def test_missing_libraries_are_named_with_the_command(monkeypatch, release, command):
    def fail(_):
        raise OSError(f"libEGL.so.1: cannot open shared object file: {os.strerror(2)}")

    listing = "\tlibc.so.6 => /lib/libc.so.6\n\tlibxcb-cursor.so.0 => not found\n\tlibxkbcommon-x11.so.0 => not found\n"
    monkeypatch.setattr(preflight.ctypes, "CDLL", fail)
    monkeypatch.setattr(preflight.subprocess, "run", lambda *_, **__: SimpleNamespace(stdout=listing))
    monkeypatch.setattr(preflight.platform, "freedesktop_os_release", lambda: release)
    monkeypatch.setenv("DISPLAY", ":7")
    message = preflight.obstacle()
    assert "libEGL.so.1, libxcb-cursor.so.0, libxkbcommon-x11.so.0" in message
    assert command in message
