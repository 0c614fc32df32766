"""Predict, the algorithms' samples, and what the pictures of their steps show."""

import re

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.app.presenters import Display, scene_for
from gainnet_gui.app.session import Question, answer
from gainnet_gui.solvers.catalogue import ALGORITHMS
from gainnet_gui.solvers.recording import tape as t
from tests.support import ROOT, case


def sample(number):
    return gn.load(next((ROOT / "sample_networks").glob(f"{number}-*")))


def step_with(result, words):
    trace = result.solution.trace
    return next(step for step in trace.phases if words in trace.sentence(step))


def labels(scene):
    return {
        scene.label(link) for link in (range(len(scene.links.tail)) if scene.only_links is None else scene.only_links)
    }


def test_predicting_the_next_node(user):
    user.open("paper-gain-path")
    user.solve()
    bar = user.window.playback_bar
    user.press(bar.predict)
    user.canvas.setFocus()
    user.key("Right", "Right")
    assert user.playback.position == 1 and "Which node is taken next?" in user.sentence
    user.click(user.node("2"))
    assert user.sentence.startswith("Not that one. 2 has 6.02, and a waiting node with more")
    assert "Try again. Which node is taken next?" in bar.sentence.text()
    user.click(user.node("7"))
    assert "has no label yet" in user.sentence
    user.canvas.grab()  # which places the labels
    user.click(next(area for area, text, *_ in user.canvas.drawing.labeller.placed if text == "8.2").center())
    assert user.sentence.startswith("Right. 4 has 8.2") and "0 of 1" in user.sentence
    user.key("Right")
    assert user.sentence.startswith("Node 4 has the highest") and not user.selection
    user.key("Right")
    user.click(user.node("2"))
    assert "1 of 2" in user.sentence
    user.key("Left")
    assert not user.window.prediction.choice and user.playback.position == 1
    user.command("Predict")
    user.activate()
    user.canvas.setFocus()
    user.key("Right", "Right")
    assert user.playback.position == 3


def test_playing_waits_at_the_question_of_which_arc_limits(user):
    user.open("paper-flow")
    user.solve("flow", "augmenting")
    bar = user.window.playback_bar
    user.command("Predict")
    user.activate()
    user.pick(bar.speed, 7)
    user.canvas.setFocus()
    user.key("Space")
    user.qtbot.waitUntil(lambda: not user.playback.playing)
    assert user.playback.position == 1 and "Which residual arc out of 1" in user.sentence
    for arc, words in ((0, "Another arc makes more of it"), (3, "Right. By 1→4"), (4, "no residual arc out of 1")):
        user.click(user.arc(arc))
        assert words in user.sentence
    user.key("Space")
    user.qtbot.waitUntil(lambda: not user.playback.playing)
    assert user.playback.position == 2 and "What limits the amount?" in user.sentence
    for arc, words in ((0, "changes nothing on 1→2"), (3, "so it allows 70"), (4, "Right. Arc 4→5 has room for 24")):
        user.click(user.arc(arc))
        assert words in user.sentence
    assert "Potential." not in user.window.pseudocode.terms.text() and "Residual" in user.window.pseudocode.terms.text()
    user.key("Space")
    user.qtbot.waitUntil(lambda: not user.playback.playing)
    assert user.playback.position == 5


def test_an_algorithms_sample_opens_at_its_first_step(user):
    user.open("paper-flow")
    user.solve("flow", "simplex")
    user.command("Watch This Algorithm on Its Sample")
    user.wait()
    assert "pivots" in user.document.name and (user.solution.algorithm, user.playback.step) == ("simplex", 0)
    assert "<b>Potential.</b>" in user.window.pseudocode.terms.text()


@pytest.mark.parametrize("number", ["03", "09"])
@pytest.mark.parametrize("algorithm", ["simplex", "augmenting"])
def test_an_arc_keeps_its_direction_and_gives_back_by_a_second_arrow(qapp, number, algorithm):
    network = sample(number)
    result, given_back = answer(network, Question("flow", algorithm)), 0
    for step in range(len(result.solution.trace) - 1):
        scene = scene_for("solution", network, result, step, Display(beside=True))
        assert np.array_equal(scene.links.tail[: network.arc_count], network.tail)
        for stroke in scene.strokes:
            assert stroke.back is None or not stroke.back.any()
            if stroke.legend == "given back":
                given_back += 1
                assert stroke.links.min() >= network.arc_count and stroke.label(0).startswith("−")
    assert given_back


@pytest.mark.parametrize("view", ["solution", "residual"])
def test_the_path_and_its_limit_are_lit_before_anything_is_sent(qapp, view):
    network = case("paper-flow")
    result = answer(network, Question("flow", "augmenting"))
    step = step_with(result, "backwards over 5→3") + 1
    scene, trace = scene_for(view, network, result, step), result.solution.trace
    lit = np.concatenate([stroke.links for stroke in scene.strokes if stroke.legend == "the path"])
    ends = set(zip(scene.links.tail[lit].tolist(), scene.links.head[lit].tolist(), strict=True))
    assert ends == set(zip(*(end.tolist() for end in network.dart_ends(trace.state(t.ROUTE, step))), strict=True))
    (limit,) = (stroke for stroke in scene.strokes if stroke.legend == "limits the amount")
    assert trace.sentence(step).startswith(network.arc_name(scene.links.arcs(limit.links)[0]))
    assert limit.label(0).removeprefix("room ").replace("\n", " ") in trace.sentence(step)


@pytest.mark.parametrize("algorithm", ALGORITHMS, ids=lambda a: f"{a.problem}-{a.name}")
def test_every_step_of_its_sample_draws_only_numbers_that_exist(qapp, algorithm):
    network = gn.load(next((ROOT / "sample_networks").glob(f"*-{algorithm.sample}.gainnet")))
    result = answer(network, Question(algorithm.problem, algorithm.name))
    for step in range(len(result.solution.trace) - 1):
        for view, beside in (("solution", False), ("solution", True), ("residual", False)):
            scene = scene_for(view, network, result, step, Display(beside=beside))
            texts = [scene.caption, *labels(scene), *map(scene.badge or str, range(network.node_count))]
            texts += [one.label(at) for one in scene.strokes if one.label for at in range(len(one.links))]
            assert not re.search(r"\bnan\b", " ".join(texts)), (step, view)


def test_entering_and_leaving_arcs_differ_in_colour(qapp):
    network = case("paper-flow")
    result = answer(network, Question("flow", "simplex"))
    scene = scene_for("solution", network, result, step_with(result, "leaves the tree"))
    tones = {stroke.legend: stroke.tone for stroke in scene.strokes}
    assert len({tones["joins the tree"], tones["leaves the tree"], tones["the tree"]}) == 3


def test_punnen_draws_summed_links_and_merged_nodes(qapp):
    network = sample("10")
    result = answer(network, Question("reversal", "punnen"))
    summed, merged = (
        scene_for("solution", network, result, step_with(result, words)) for words in ("median", "So merge")
    )
    assert labels(summed) == {"1 + 4 = 5", "2 + 3 = 5", "6", "3", "4", "2"}
    assert [merged.network.node_name(node) for node in merged.only_nodes] == ["s", "{a, b, t}"]


def test_lengths_labels_and_lists_are_in_the_picture(qapp):
    def scene(number, problem, algorithm, words):
        result = answer(network := sample(number), Question(problem, algorithm))
        return scene_for("solution", network, result, step_with(result, words))

    lengths = scene("08", "gain-path", "repeated-shortest-path", "So replace it")
    assert {"1 × 0.9 (0.1054)", "delivers 0.9 (0.1054)"} <= labels(lengths)
    assert scene("19", "constrained", "labeling", "no worse").badge(2) == "(2, 2) beats (3, 3)"
    assert "2. s-a-m-c-t (4, 11): too much cost" in scene("19", "constrained", "k-shortest", "list ends").caption


def test_a_lesson_folds_away_the_chart_that_gives_its_answer(user):
    user.window.session.ask(problem="tolerance", algorithm="cuts")
    user.command("Watch This Algorithm on Its Sample")
    user.wait()
    assert user.playback.position == 0 and user.window.folding.folded


def test_a_plans_residual_network_shows_what_a_minimum_lacks():
    result = answer(network := sample(13), Question("min-cost-flow"))
    step = step_with(result, "reaches its minimum first: it lacks 10") - 1
    assert "∞, lacks 10" in labels(scene_for("solution", network, result, step))


def test_predict_holds_the_answer_back_until_the_end_or_until_it_is_asked_for(user):
    user.open("paper-gain-path")
    user.solve()
    panel, predict = user.window.question, user.window.playback_bar.predict

    def shown():
        assert panel.reveal.isVisible() != panel.answer.isVisible() == panel.details.isVisible()
        return panel.answer.isVisible()

    user.press(predict)
    user.canvas.setFocus()
    assert not shown()
    user.key("End")
    assert shown()
    user.key("Home")
    assert not shown()
    user.press(panel.reveal)
    user.key("Right")
    assert shown() and user.playback.position == 1 and panel.answer.text().startswith("Send")
    user.press(predict)
    user.press(predict)
    assert not shown()
    user.press(predict)
    assert shown()


def test_help_lists_a_lesson_for_an_algorithm_that_does_not_apply_here(user):
    user.open("paper-flow")
    assert all(user.action(f"{one.name}  ({one.problem})").isEnabled() for one in ALGORITHMS)
    user.command("dinic  (flow)")
    user.wait()
    assert "change-of-mind" in user.document.name and (user.solution.algorithm, user.playback.step) == ("dinic", 0)


def test_a_sum_stays_on_one_line(user):
    user.command("dijkstra  (gain-path)")
    user.wait()
    user.activate()
    user.canvas.setFocus()
    user.key("Right")
    words = user.window.playback_bar.sentence.text().split(" ")
    assert ["0.95", "×", "min(∞,", "120)", "=", "114"] in [word.split() for word in words]


def test_a_lesson_plays_at_reading_pace_and_another_run_does_not(user):
    user.command("dijkstra  (gain-path)")
    user.wait()
    user.activate()
    user.canvas.setFocus()
    speed = user.window.playback_bar.speed
    assert speed.currentText() == "time to read"
    user.key("Space")
    user.qtbot.waitUntil(lambda: user.playback.position == 1)
    user.qtbot.wait(1200)
    assert user.playback.playing and user.playback.position == 1
    user.solve("widest")
    assert speed.currentText() == "1 a second"


def test_a_backward_arc_keeps_its_room_from_the_choice_to_the_limit(qapp):
    network = gn.load(next((ROOT / "sample_networks").glob("*-pivots.gainnet")))
    result = answer(network, Question("flow", "simplex"))
    step = step_with(result, "c→d delivers 10")
    (limit,) = (
        one for one in scene_for("solution", network, result, step).strokes if one.legend == "limits the amount"
    )
    assert limit.label(0) == "room 10\n÷ 0.5 = 20\ngain 1.25"
    assert "10 × 1.25" in labels(scene_for("solution", network, result, step - 1))


def test_the_residual_view_shows_what_a_move_changed(qapp):
    result = answer(network := sample(16), Question("flow", "augmenting"))
    scene = scene_for("residual", network, result, step_with(result, "c→b gives back 12. In all, 24 more"))
    changed = [one for one in scene.strokes if one.legend == "changed by this move"]
    assert {one.label(at) for one in changed for at in range(len(one.links))} == {
        "2\n(−18)",
        "18\n(+18)",
        "52 × 1.5\n(+12)",
        "12 × 0.6667\n(−18)",
        "80 × 0.5\n(+24)",
    }
