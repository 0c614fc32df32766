"""A problem or a field that the window has never heard of."""

import csv
import dataclasses
import re

import numpy as np
import pytest
from PIL import Image

import gainnet_gui as gn
from gainnet_gui.app.presenters import PRESENTERS
from gainnet_gui.cli import main
from gainnet_gui.network import fields
from gainnet_gui.solvers.problems import PROBLEMS
from tests import toy
from tests.support import ROOT, case


@pytest.fixture
def endless_file(tmp_path):
    """The toy problem is registered, and this file has no source or sink."""
    gn.save(case("paper-flow").replace(source=None, sink=None), tmp_path / "open.gainnet")
    with toy.registered():
        yield tmp_path / "open.gainnet"


def test_a_foreign_problem_is_solved_checked_played_and_exported(endless_file, user, tmp_path):
    question = user.window.question
    user.pick(question.problem, question.problem.findData("narrowest"))
    assert question.status.text() == "There is no arc to look at." and not question.source.isVisible()
    user.open(endless_file)
    assert question.source.isVisible()
    assert user.solve("narrowest").value == 20
    name = user.network.arc_name(user.solution.arc)
    assert question.answer.text() == f"The narrowest arc is {name}." and "Proved by" in question.details.text()
    user.key("Home")
    assert user.canvas.scene.strokes[-1].links.tolist() == [user.solution.arc]
    user.key("Ctrl+3")
    assert "no residual network" in user.canvas.scene.caption
    for tab in user.window.details.names:
        user.window.details.page(tab)
    user.expect(tmp_path / "results.csv")
    user.command("Results as CSV")
    user.wait()
    lines = (tmp_path / "results.csv").read_text("utf-8-sig").splitlines()
    assert list(csv.DictReader(lines)) == [{"status": "optimal", "value": "20"}]


def test_a_foreign_answer_that_fails_its_check_is_not_shown(endless_file, user, monkeypatch):
    wrong = dataclasses.replace(toy.NARROWEST.algorithms[0], run=lambda _: toy.Narrowest(gn.Status.OPTIMAL, 40, arc=0))
    PROBLEMS["narrowest"] = dataclasses.replace(toy.NARROWEST, algorithms=(wrong,))
    user.open(endless_file)
    user.session.ask(problem="narrowest")
    user.key("F5")
    user.wait()
    assert "another arc is narrower" in user.window.question.status.text() and user.session.result is None


def test_a_foreign_problem_is_rendered(endless_file, qapp, tmp_path):
    for name in ("out.svg", "out.gif"):
        assert main(["render", str(endless_file), "--problem", "narrowest", "-o", str(tmp_path / name)]) == 0
    assert "The narrowest arc is" in (tmp_path / "out.svg").read_text("utf-8")
    assert Image.open(tmp_path / "out.gif").n_frames == 2


def test_every_problem_has_its_presenter_and_only_presenters_could_know_its_name():
    assert {problem.presenter for problem in PROBLEMS.values()} <= PRESENTERS.keys()
    names = "|".join(map(re.escape, PROBLEMS))
    by_name = re.compile(rf'(problem|name)\s*(==|!=|=|in|not in)\s*\(?"({names})"|PROBLEMS\["')
    assert not [
        path for path in (ROOT / "gainnet_gui" / "app").rglob("*.py") if by_name.search(path.read_text("utf-8"))
    ]


def test_every_field_is_in_its_table_and_in_the_inspector(user):
    user.open("paper-flow")
    for field in (field for field in fields.FIELDS.values() if field.exported):
        table = user.window.details.page(f"{field.owner.title()}s")
        assert field.title in [column.name for column in table.model.columns]
        if field.kind == fields.Kind.NUMBER:
            user.selection.set(**{f"{field.owner}s": [1]})
            before = getattr(user.network, field.name)
            user.type("0,25", user.window.inspector.editors[field.title])
            assert getattr(user.network, field.name)[1] == 0.25
            user.key("Ctrl+Z")
            assert np.array_equal(getattr(user.network, field.name), before)
