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


def test_hubs_do_not_pull_a_drawing_together():
    ring = np.arange(200)
    wheel = gn.Network.from_arrays(np.r_[ring, ring], np.r_[np.roll(ring, 1), np.full(200, 200)], 1)
    placed = with_positions(wheel)
    at = placed.x + 1j * placed.y
    assert np.abs(at[ring] - at[np.roll(ring, 100)]).min() > 10 * np.abs(at[ring] - at[np.roll(ring, 1)]).max()


def test_each_period_gets_the_same_drawing_in_a_place_of_its_own():
    sites, months = 30, 4
    ids = [f"s{site}.2020-0{month + 1}-28" for month in range(months) for site in range(sites)]
    node = np.arange(len(ids)).reshape(months, sites)
    tail = np.r_[node[:, :-1].ravel(), node[:-1, 5], np.full(months, len(ids))]
    head = np.r_[node[:, 1:].ravel(), node[1:, 5], node[:, 0]]
    placed = with_positions(gn.Network.build([*ids, "SOURCE"], tail, head, source="SOURCE"))
    at = placed.x + 1j * placed.y
    assert np.allclose(at[node] - at[node[:, :1]], at[node[0]] - at[0], atol=0.5) and placed.x.argmin() == len(ids)
    assert (np.abs(at[:, None] - at) + np.diag(np.full(len(at), np.inf))).min() > 0.9 * SPACING
