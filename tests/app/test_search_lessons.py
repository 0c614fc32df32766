"""The lessons of the searches, the limits and the tolerances, as they are seen in the window."""

import re

import pytest

from gainnet_gui.app.presenters import scene_for
from gainnet_gui.app.session import Question, answer
from tests.app.test_pivot_pictures import arcs_in, watched
from tests.solvers.test_search_stories import SEARCHES
from tests.solvers.test_stories import NUMBER, name_of, sample_trace


def numbers(text):
    return set(re.findall(NUMBER, text))


@pytest.mark.parametrize("algorithm", SEARCHES, ids=name_of)
def test_every_number_of_a_sentence_is_in_the_picture_or_worked_out(qapp, algorithm):
    network = sample_trace(algorithm).network
    result = answer(network, Question(algorithm.problem, algorithm.name))
    trace = result.solution.trace
    for step in trace.phases[:-1]:
        scene, sentence = scene_for("solution", network, result, step), trace.sentence(step)
        labels = {link: scene.label(link) for link in range(network.arc_count)}
        for stroke in (stroke for stroke in scene.strokes if stroke.label):
            labels |= {link: stroke.label(at) for at, link in enumerate(stroke.links.tolist())}
        shown = [scene.caption, *labels.values(), *map(scene.badge or (lambda _: ""), range(network.node_count))]
        results = re.findall(rf"= (\([^)]*\)|{NUMBER})", sentence)
        assert numbers(re.sub(r"(gain of|rise to) 1\b", "", sentence)) <= numbers(" ".join(shown + results)), sentence


def test_an_arc_of_the_best_path_is_seen_to_be_left_out(qapp):
    steps = watched("labels-and-lists", "constrained", "labeling")
    scene = next(scene for sentence, scene in steps if "set the threshold to 80" in sentence)
    assert arcs_in(scene, "best path, left out") == {"s→d"}


def start_predicting(user, problem, algorithm):
    user.window.session.ask(problem=problem, algorithm=algorithm)
    user.command("Watch This Algorithm on Its Sample")
    user.wait()
    user.press(user.window.playback_bar.predict)
    user.canvas.setFocus()
    while not user.window.prediction.choice:
        assert user.playback.position < 4
        user.key("Right")


def test_predicting_the_next_label(user):
    start_predicting(user, "constrained", "labeling")
    assert "<b>Score.</b>" in user.window.pseudocode.terms.text()
    user.click(user.node("m"))
    assert user.sentence.startswith("Not that one. It ends at best with (2, 2) + (4, 4) = (6, 6) by m-t, which")
    user.click(user.node("d"))
    assert user.sentence.startswith("Right.")


def test_predicting_the_most_promising_branch(user):
    start_predicting(user, "gain-path", "search")
    user.click(user.arc(8))
    assert user.sentence.startswith("Not that one. Paths that end in d-t deliver at most 2 × min(36, 40) = 72.")
    user.click(user.arc(7))
    assert user.sentence.startswith("Right.")
