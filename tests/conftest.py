import os

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Settings and autosaves of the tests' own."""
    monkeypatch.setenv("GAINNET_HOME", str(tmp_path / "home"))
    return tmp_path / "home"
