"""Where the tests find their files, and networks that several use."""

from pathlib import Path

import numpy as np
import pytest

import gainnet_gui as gn

ROOT = Path(__file__).parents[1]
CASES = ROOT / "tests" / "cases"
DATA = ROOT.parent / "shared" / "data"

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="other people's data files are not beside the checkout")


def case(name):
    return gn.load(CASES / f"{name}.gainnet")


def endless(nodes=60):
    """A longest-path problem that `search` cannot finish: its bounds count the rich cycle in each three nodes."""
    tail, head = np.nonzero(~np.eye(nodes, dtype=bool))
    gain = np.random.default_rng(0).uniform(0.95, 1, len(tail)) * np.where(tail // 3 == head // 3, 1.3, 1)
    return gn.Network.from_arrays(tail, head, np.where(tail == 0, 1, 1e9), gain, source="0", sink="1")
