import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.generators import generate
from gainnet_gui.layout import LAYOUTS, SPACING, laid_out, with_positions
from gainnet_gui.network import edits
from tests.solvers.trials import awkward
from tests.support import case


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_two_nodes_share_a_place(layout):
    lone = gn.Network.from_arrays([0], [0], 1)
    for network in [lone, *map(awkward, range(15)), generate("sparse", nodes=120), generate("sparse", nodes=1600)]:
        placed = laid_out(network, layout)
        at = placed.x + 1j * placed.y
        gaps = np.abs(at[:, None] - at) + np.diag(np.full(len(at), np.inf))
        assert gaps.min() > SPACING / 4


def test_given_positions_are_kept():
    network = edits.assign(case("paper-flow"), [0, 1], x=[1.0, 3.0], y=[2.0, 2.0])
    placed = with_positions(network)
    assert placed.x[:2].tolist() == [1, 3] and np.isfinite(placed.x).all() and np.ptp(placed.x) < 50
