"""A problem from another package is solved and checked like our own."""

import json
from dataclasses import replace

import pytest

import gainnet_gui as gn
from gainnet_gui import cli
from tests import toy

LINE = gn.Network.from_arrays([0, 1, 2], [1, 2, 3], [5, 2, 7])


@pytest.fixture(autouse=True)
def narrowest():
    with toy.registered():
        yield


def test_from_python():
    solution = gn.solve(LINE, "narrowest", trace=True)
    assert (solution.status, solution.value, solution.arc) == ("optimal", 2, 1) and gn.verify(LINE, solution).proven
    assert solution.trace.sentence(0) == "1→2 is narrowest." and solution.trace.closing == "The narrowest arc is 1→2."
    with pytest.raises(gn.CheckFailed, match="narrower"):
        gn.verify(LINE, replace(solution, arc=0, value=5))
    with pytest.raises(gn.InputError, match="no arc to look at"):
        gn.solve(gn.Network.build(), "narrowest")


def test_a_stopped_minimisation_is_bounded_from_below():
    control = gn.Control()
    control.cancel()
    assert gn.solve(LINE, "narrowest", control=control).as_json()["bound"] == "-inf"


def test_from_the_command_line(tmp_path, capsys):
    gn.save(LINE, tmp_path / "line.gainnet")
    arguments = ["solve", str(tmp_path / "line.gainnet"), "--problem", "narrowest"]
    assert cli.main([*arguments, "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["value"], answer["arc"], answer["proven"]) == (2, 1, True) and "source" not in answer
    assert cli.main(arguments) == 0 and "The narrowest arc is 1→2." in capsys.readouterr().out


def test_an_unknown_problem_has_no_check_and_a_name_is_taken_once():
    with pytest.raises(gn.CheckFailed, match="no check"):
        gn.verify(LINE, replace(gn.solve(LINE, "widest", "0", "3"), problem="longest"))
    with pytest.raises(gn.InputError, match="already"), toy.registered():
        pass
