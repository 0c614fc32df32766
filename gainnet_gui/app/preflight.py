"""What would make Qt abort at start-up, found beforehand and put into words. This imports no Qt."""

import ctypes
import importlib.util
import os
import platform
import re
import shutil
import socket
import subprocess
import sys
import threading
from pathlib import Path

_WITHOUT_WINDOW = "Solving needs no window: gainnet solve FILE --problem widest"
_DISPLAY_TIMEOUT = 10.0  # seconds; generous, for a display forwarded over a slow link

_INSTALL = {
    "apt": "sudo apt install",
    "dnf": "sudo dnf install",
    "pacman": "sudo pacman -S --needed",
    "zypper": "sudo zypper install",
}
_FAMILIES = {
    "apt": {"debian", "ubuntu"},
    "dnf": {"fedora", "rhel", "centos"},
    "pacman": {"arch"},
    "zypper": {"suse", "opensuse"},
}
# Debian names a package after its library, except for these.
_APT_PACKAGES = {
    "libglib-2.0": "libglib2.0-0",
    "libgthread-2.0": "libglib2.0-0",
    "libgobject-2.0": "libglib2.0-0",
    "libz": "zlib1g",
}
# By the start of the library's name; the first match counts.
_PACMAN_PACKAGES = {
    "libxcb-cursor": "xcb-util-cursor",
    "libxcb-icccm": "xcb-util-wm",
    "libxcb-image": "xcb-util-image",
    "libxcb-keysyms": "xcb-util-keysyms",
    "libxcb-render-util": "xcb-util-renderutil",
    "libxcb-util": "xcb-util",
    "libxcb": "libxcb",
    "libX11": "libx11",
    "libEGL": "libglvnd",
    "libGL": "libglvnd",
    "libOpenGL": "libglvnd",
    "libwayland": "wayland",
    "libfontconfig": "fontconfig",
    "libfreetype": "freetype2",
    "libdbus": "dbus",
    "libglib": "glib2",
    "libgthread": "glib2",
    "libgobject": "glib2",
    "libzstd": "zstd",
    "libz.": "zlib",
}


def obstacle(needs_display: bool = True) -> str | None:
    """Why a `QApplication` cannot be made, and what to do about it; None when all is well."""
    spec = importlib.util.find_spec("PySide6")
    if spec is None or spec.origin is None:
        return f"Qt is not installed. Install it with:\n    {sys.executable} -m pip install PySide6-Essentials"
    if sys.platform in ("win32", "darwin"):
        return None
    qt = Path(spec.origin).parent / "Qt"
    plugins = _plugins_to_try() if needs_display else ["offscreen"]
    if not plugins:
        return f"There is no display for the window: neither DISPLAY nor WAYLAND_DISPLAY is set.\n{_WITHOUT_WINDOW}"
    # Qt takes the first plugin that works, so one is enough.
    display_faults, library_faults = [], []
    for plugin in plugins:
        if fault := _display_fault(plugin):
            display_faults.append(fault)
        elif fault := _library_fault(qt, plugin):
            library_faults.append(fault)
        else:
            return None
    if library_faults:
        return library_faults[0]
    return f"There is no display for the window: {'; '.join(dict.fromkeys(display_faults))}.\n{_WITHOUT_WINDOW}"


def _plugins_to_try() -> list[str]:
    named = [entry.partition(":")[0].strip().lower() for entry in os.environ.get("QT_QPA_PLATFORM", "").split(";")]
    if any(named):
        return [name for name in named if name]
    wayland = os.environ.get("WAYLAND_DISPLAY") or os.environ.get("XDG_SESSION_TYPE") == "wayland"
    return (["wayland"] if wayland else []) + (["xcb"] if os.environ.get("DISPLAY") else [])


def _display_fault(plugin: str) -> str | None:
    if plugin.startswith("wayland"):
        return _wayland_fault()
    if plugin != "xcb":
        return None
    if not (display := os.environ.get("DISPLAY")):
        return "QT_QPA_PLATFORM asks for xcb, but DISPLAY is not set"
    return None if _x_server_answers(display) else f'DISPLAY is "{display}", but no X server there accepts a connection'


def _wayland_fault() -> str | None:
    if os.environ.get("WAYLAND_SOCKET"):  # a connection that is already open
        return None
    name = os.environ.get("WAYLAND_DISPLAY") or "wayland-0"
    with socket.socket(socket.AF_UNIX) as connection:  # type: ignore[attr-defined]  # never reached on Windows
        connection.settimeout(_DISPLAY_TIMEOUT)
        try:
            connection.connect(str(Path(os.environ.get("XDG_RUNTIME_DIR", ""), name)))
        except OSError:
            return f'no Wayland compositor answers at "{name}"'
    return None


def _x_server_answers(display: str) -> bool:
    """Asks through libxcb, as Qt does, so that a refused authorisation shows too."""
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return True  # the check of the libraries names it
    xcb.xcb_connect.restype = ctypes.c_void_p
    answered = threading.Event()

    def connect() -> None:
        # The connection stays open: a server resets when its last client leaves, and would then turn Qt away.
        connection = ctypes.c_void_p(xcb.xcb_connect(os.fsencode(display), None))
        if not xcb.xcb_connection_has_error(connection):
            answered.set()

    attempt = threading.Thread(target=connect, daemon=True)
    attempt.start()
    attempt.join(_DISPLAY_TIMEOUT)
    return answered.is_set()


def _library_fault(qt: Path, plugin: str) -> str | None:
    folder = qt / "plugins" / "platforms"
    if not folder.is_dir():  # Qt came from a package manager, which saw to its libraries
        return None
    kind = "wayland" if plugin.startswith("wayland") else plugin
    present = {path.stem.removeprefix("libq"): path for path in sorted(folder.glob("libq*.so"))}
    file = present.get(kind) or present.get(f"{kind}-generic")
    if file is None:
        if os.environ.get("QT_PLUGIN_PATH") or os.environ.get("QT_QPA_PLATFORM_PLUGIN_PATH"):
            return None
        return f'Qt has no platform "{plugin}". Unset QT_QPA_PLATFORM, or set it to one of: {", ".join(present)}.'
    files = [*qt.glob("lib/libQt6Widgets.so.6"), file]
    try:
        for path in files:
            ctypes.CDLL(str(path))  # Qt is about to load these anyway, so this costs next to nothing
    except OSError as error:
        missing = _missing_libraries(files, str(error))
        return _advice(missing) if missing else f"Qt cannot be loaded: {error}"
    return None


def _missing_libraries(files: list[Path], error: str) -> list[str]:
    """The loader's error names only the first; ldd names them all."""
    missing = re.findall(r"^(lib[\w.+-]+\.so[\d.]*): ", error)
    try:
        listing = subprocess.run(
            ["ldd", *map(str, files)], capture_output=True, text=True, errors="replace", timeout=20
        )
    except (OSError, subprocess.SubprocessError):
        return missing
    return sorted({*missing, *re.findall(r"(\S+) => not found", listing.stdout)})


def _advice(libraries: list[str]) -> str:
    one = len(libraries) == 1
    lack = f"Qt needs {'a system library that is' if one else 'system libraries that are'} missing: "
    lack += f"{', '.join(libraries)}.\nInstall {'it' if one else 'them'} with"
    if (manager := _package_manager()) is None:
        return f"{lack} your system's package manager."
    packages = dict.fromkeys(_package(manager, library) for library in libraries)
    return f"{lack}:\n    {_INSTALL[manager]} {' '.join(packages)}"


def _package_manager() -> str | None:
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        release = {}
    names = set(f"{release.get('ID', '')} {release.get('ID_LIKE', '')}".split())
    by_family = (manager for manager, family in _FAMILIES.items() if family & names)
    return next(by_family, None) or next(filter(shutil.which, _INSTALL), None)


def _package(manager: str, library: str) -> str:
    name, _, version = library.partition(".so")
    if manager == "apt":
        usual = name.lower().replace("_", "-") + ("-" if name[-1].isdigit() else "") + version.lstrip(".")
        return _APT_PACKAGES.get(name, usual)
    if manager == "pacman":
        return next((package for start, package in _PACMAN_PACKAGES.items() if library.startswith(start)), name.lower())
    return f"'{library}()(64bit)'"  # dnf and zypper find a package by the library that it provides
