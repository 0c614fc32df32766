"""Run GainNet from a checkout, with nothing installed but Python.

    python run.py [ARGS]               the same as `gainnet [ARGS]`
    python run.py test [PYTEST ARGS]   the tests

The first run makes the environment `.venv` beside this file. The syntax here is kept old on purpose, so that an old
Python gets as far as the message about its age.
"""

from __future__ import annotations

import errno
import hashlib
import importlib.util
import os
import platform
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

OLDEST_PYTHON = (3, 11)
NEWEST_ON_INTEL_MAC = (3, 13)  # the last numba with wheels for it knows no later Python
ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
INSTALLED = ENVIRONMENT / "gainnet-installed"  # the fingerprint, and whether the test tools are there
INSTALLING = ENVIRONMENT / "gainnet-installing"  # left behind only where pip was stopped half-way

QT_CHECK = "import sys; from gainnet_gui.app.preflight import obstacle; sys.exit(obstacle(needs_display=False))"


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)  # standard output belongs to the command, as with --json


def succeeds(*command: str | Path, quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else sys.stderr
    try:
        status = subprocess.call([*map(str, command)], cwd=ROOT, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    except OSError:
        return False
    if status < 0:  # stopped by a signal, so its work may be half done
        raise KeyboardInterrupt
    return status == 0


def fingerprint() -> str:
    """An editable install goes stale when its requirements change, the checkout moves or Python is replaced."""
    places = os.fsencode(ROOT) + os.fsencode(os.path.realpath(PYTHON))
    return hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + places).hexdigest()


def is_ready(tests: bool) -> bool:
    try:
        recorded = INSTALLED.read_text(errors="replace").split()
    except OSError:
        return False
    return PYTHON.exists() and fingerprint() in recorded and (not tests or "test" in recorded)


@contextmanager
def one_installer_at_a_time() -> Iterator[None]:
    """The system frees this lock when its holder dies, so none is ever left stale."""
    with Path(__file__).open("rb") as handle:
        if sys.platform == "win32":
            import msvcrt

            handle.seek(2**30)  # a lock on the file's real bytes would keep others from reading it
            while True:
                try:
                    msvcrt.locking(handle.fileno(), msvcrt.LK_NBLCK, 1)
                except OSError as error:
                    if error.errno == errno.EACCES:
                        time.sleep(1)
                        continue
                break
        else:
            import fcntl

            with suppress(OSError):  # some network file systems have no locks
                fcntl.flock(handle, fcntl.LOCK_EX)
        yield


def make_environment() -> None:
    """Keep an environment that works, with whatever the user has added to it; replace one that does not."""
    usable = f"import sys; sys.exit(sys.version_info < {OLDEST_PYTHON} or sys.prefix == sys.base_prefix)"
    has_pip = (PYTHON, "-m", "pip", "--version")
    if succeeds(PYTHON, "-c", usable, quiet=True):
        if not succeeds(*has_pip, quiet=True):
            succeeds(PYTHON, "-m", "ensurepip", quiet=True)
        if succeeds(*has_pip, quiet=True):
            return
    for module in ("venv", "ensurepip"):
        if importlib.util.find_spec(module) is None:
            sys.exit(
                f"This Python lacks its {module} module. On Debian and Ubuntu, install it with:\n"
                f"    sudo apt install python{sys.version_info[0]}.{sys.version_info[1]}-venv"
            )
    say(f"Making the environment {ENVIRONMENT}")
    clear = ["--clear"] if (ENVIRONMENT / "pyvenv.cfg").exists() else []
    if not succeeds(getattr(sys, "_base_executable", sys.executable), "-m", "venv", *clear, ENVIRONMENT):
        sys.exit(f"The environment {ENVIRONMENT} could not be made; the lines above say why.")


def install(tests: bool) -> None:
    if (sys.platform, platform.machine()) == ("darwin", "x86_64") and sys.version_info[:2] > NEWEST_ON_INTEL_MAC:
        newest = ".".join(map(str, NEWEST_ON_INTEL_MAC))
        sys.exit(f"On an Intel Mac, numba needs Python {newest} or older. Run run.py with such a one.")
    make_environment()
    say("Installing GainNet and what it needs. The first time, this takes a few minutes.")
    repair = ["--force-reinstall"] if INSTALLING.exists() else []
    INSTALLED.unlink(missing_ok=True)
    INSTALLING.touch()
    project = ".[test]" if tests else "."
    # An older wheel is better than a newer source that needs a compiler.
    pip = PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--prefer-binary"
    worked = succeeds(*pip, *repair, "--editable", project)
    if worked or not repair:
        INSTALLING.unlink()
    if not worked:
        sys.exit("The installation failed; the lines above say why. Once that is put right, run this command again.")
    INSTALLED.write_text(fingerprint() + (" test" if tests else ""))


def hand_over(*arguments: str) -> int:
    command = [str(PYTHON), *arguments]
    if sys.platform != "win32":
        os.execv(command[0], command)
    # Windows has no true exec. Ctrl+C reaches the child as well, and is the child's to answer.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def run_tests(arguments: list[str]) -> int:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    os.chdir(ROOT)
    if not succeeds(PYTHON, "-c", QT_CHECK):
        return 1
    return hand_over("-m", "pytest", "-n", "auto", "--maxprocesses", "4", *arguments)


def main(arguments: list[str]) -> int:
    if sys.version_info[:2] < OLDEST_PYTHON:
        needed, found = (".".join(map(str, version[:2])) for version in (OLDEST_PYTHON, sys.version_info))
        sys.exit(f"GainNet needs Python {needed} or newer, and this is Python {found}. Run run.py with a newer one.")
    tests = arguments[:1] == ["test"]
    try:
        if not is_ready(tests):
            with one_installer_at_a_time():
                if not is_ready(tests):
                    install(tests)
        # -P keeps a numbers.py or the like in the caller's folder from being imported.
        return run_tests(arguments[1:]) if tests else hand_over("-P", "-m", "gainnet_gui", *arguments)
    except KeyboardInterrupt:
        say("Stopped. Run the same command again to carry on.")
        return 130
    except OSError as error:
        sys.exit(f"GainNet could not be set up: {error}\nCheck that {ROOT} is writable, or delete .venv there.")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
