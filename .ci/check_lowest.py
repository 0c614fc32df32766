"""Install the lowest version of each run-time dependency that pyproject.toml allows, and use the window with them."""

import os
import re
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]


def lowest_versions() -> list[str]:
    requirements = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    # A package may stand again, with an upper bound for one platform.
    names = [re.split(r"[^\w.-]", requirement)[0] for requirement in requirements]
    unbounded = set(names) - {
        name for name, requirement in zip(names, requirements, strict=True) if ">=" in requirement
    }
    assert not unbounded, f"no lowest version is stated for {unbounded}"
    return [re.sub(r">=\s*([\w.]+)[^;]*", r"==\1", requirement) for requirement in requirements]


def check(folder: Path) -> None:
    venv.create(folder / "environment")
    python = folder / "environment" / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    install = [sys.executable, "-m", "pip", "--quiet", "--python", python, "install", "--no-compile"]
    subprocess.run([*install, "--only-binary", ":all:", *lowest_versions()], check=True)
    subprocess.run([*install, "--no-deps", CHECKOUT], check=True)
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment |= {"QT_QPA_PLATFORM": "offscreen", "GAINNET_HOME": str(folder / "home")}
    environment |= {"NUMBA_CACHE_DIR": str(folder / "cache")}
    subprocess.run(
        [python, CHECKOUT / ".ci" / "check_wheel.py", "--installed"], cwd=folder, env=environment, check=True
    )
    print("That was on", ", ".join(lowest_versions()))


if __name__ == "__main__":
    if sys.version_info[:2] != (3, 11):
        print("The lowest versions are checked on Python 3.11 only, since some have no wheels for later ones.")
    else:
        with tempfile.TemporaryDirectory() as temporary:
            check(Path(temporary))
