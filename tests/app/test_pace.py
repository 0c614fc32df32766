"""What keeps the window quick, checked by counting work and not by timing it."""

import threading

import numpy as np
from PySide6.QtCore import QSizeF

from gainnet_gui.app.canvas.room import Ink, Room
from gainnet_gui.app.presenters import plan
from gainnet_gui.generators import generate
from gainnet_gui.network import Network
from gainnet_gui.network.edits import distinct
from gainnet_gui.solvers import solve
from tests.app.scenes import labels_on


def test_room_and_ink_agree_with_testing_every_pair():
    rng = np.random.default_rng(0)
    nodes, points, spots = (
        rng.uniform(-20, 420, count) + 1j * rng.uniform(-20, 320, count) for count in (30, 900, 200)
    )
    links, half = rng.integers(0, 5, len(points)), 14 + 8j

    def within(centres, reach):
        gap = spots[:, None] - centres
        return (abs(gap.real) < reach.real) & (abs(gap.imag) < reach.imag)

    room = Room(QSizeF(400, 300), nodes, 6)
    room.take(100 + 90j, 30 + 5j)
    taken = within(nodes, half + 6 + 6j).any(axis=1) | within(100 + 90j, half + 30 + 5j)[:, 0]
    free = within(200 + 150j, 200 + 150j - half)[:, 0] & ~taken
    counts = within(points[links != 3], half).sum(axis=1)
    assert 20 < free.sum() < 180 and counts.any()
    for few in np.split(np.arange(len(spots)), 100):
        assert (room.is_free(spots[few], half) == free[few]).all()
        assert (Ink(points, links).round(spots[few], half + 9, 3)(half) == counts[few]).all()


def test_from_afar_only_the_wider_direction_of_a_road_is_drawn(user):
    roads = generate("grid", rows=40, columns=40)
    tail, head = np.append(roads.tail, roads.head), np.append(roads.head, roads.tail)
    first = np.random.default_rng(0).permutation(len(tail)) + 1.0
    user.document.load(Network.from_arrays(tail, head, first, x=roads.x, y=roads.y), "roads")
    user.canvas.zoom(0.3)
    for capacity in (first, 1e4 - first):
        user.document.edit("widen", user.network.replace(capacity=capacity))
        drawn = user.canvas.drawing.geometry.links_on_top()
        assert sorted(capacity[drawn]) == sorted(capacity.reshape(2, -1).max(axis=0))


def test_distinct_numbers_are_those_of_numpy():
    for numbers in ([], [4], [3, 1, 3, 2, 1]):
        assert distinct(np.array(numbers, int)).tolist() == np.unique(numbers).tolist()


def test_a_large_plan_is_explained_off_the_windows_thread_and_drawn_once(user, monkeypatch):
    network = generate("grid", rows=12, columns=12).replace(source=None, sink=None)
    amounts = np.append(1e6, np.zeros(network.node_count - 1))
    user.document.load(network.replace(supply=amounts, demand=amounts[::-1]), "grid")
    threads, scenes, shortages, answer_scene = [], [], plan.shortages, plan.PlanPresenter.answer_scene
    monkeypatch.setattr(plan, "shortages", lambda *of: threads.append(threading.current_thread()) or shortages(*of))
    monkeypatch.setattr(plan.PlanPresenter, "answer_scene", lambda *of: scenes.append(of) or answer_scene(*of))
    assert user.solve().shortfall
    assert len(threads) == len(scenes) == 1 and threads[0] is not threading.main_thread()


def test_fast_playback_leaves_the_lesser_labels_until_it_pauses(user):
    user.document.load(generate("grid", rows=12, columns=12), "grid")
    user.solve("widest", "dijkstra")
    user.playback.set_speed(20)
    user.canvas.setFocus()
    user.key("Space")
    with user.qtbot.waitSignal(user.playback.moved):
        pass
    user.canvas.repaint()
    assert len(labels_on(user.canvas)) < 20
    user.key("Space")
    user.qtbot.waitUntil(lambda: len(labels_on(user.canvas)) > 40)


def test_a_large_network_is_solved_again_after_its_arcs_were_named():
    network = Network.from_arrays(np.zeros(500_001, int), np.ones(500_001, int), 2, source="0", sink="1")
    assert network.arc_name(7) == "0→1 #7"
    assert solve(network, "widest").value == 2
