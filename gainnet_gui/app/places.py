"""Where the files that ship with GainNet are, and where it keeps its own."""

import os
from pathlib import Path

import platformdirs
from PySide6.QtCore import QSettings

_PACKAGE = Path(__file__).parents[1]


def shipped(folder: str) -> Path:
    """A wheel has these folders inside the package, and a checkout has them beside it."""
    return _PACKAGE / folder if (_PACKAGE / folder).is_dir() else _PACKAGE.parent / folder


def sample_files() -> list[Path]:
    return sorted(shipped("sample_networks").glob("*.gainnet"))


def home() -> Path:
    return Path(os.environ.get("GAINNET_HOME") or platformdirs.user_data_dir("gainnet", False))


def settings() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)
