"""With nothing compiled, the window answers on a small network at once, and shows all of that answer."""

import pytest

import gainnet_gui as gn
from gainnet_gui.app import compiling, what_if
from gainnet_gui.app.presenters import VIEWS
from gainnet_gui.network import compiled
from gainnet_gui.solvers import first_answer, precompile
from gainnet_gui.solvers.problems import PROBLEMS


@pytest.fixture
def waits(monkeypatch):
    """What was waited for: a child's compiling, or a compiled kernel."""
    waits, call = [], compiled.Kernel.__call__

    def noted(kernel, *arguments, **named):
        waits.extend([] if compiled.is_uncompiled() else [kernel.__name__])
        return call(kernel, *arguments, **named)

    for module in (precompile, what_if):
        monkeypatch.setattr(module, "is_compiled", lambda *_: False)
    monkeypatch.setattr(compiling, "compile_in_child", lambda algorithm, *_: waits.append(f"child: {algorithm.name}"))
    monkeypatch.setattr(compiled.Kernel, "__call__", noted)
    return waits


@pytest.mark.parametrize("problem", PROBLEMS)
def test_no_view_or_tab_waits_for_the_compiler(user, waits, problem):
    user.open_sample("several-generators" if problem == "min-cost-flow" else "cold-chain")
    assert user.solve(problem).status == "optimal"
    for view in VIEWS:
        user.stage.configure(view=view)
        user.wait()
        user.canvas.setFocus()
        user.key("Home", "Right", "Right", "End")
    details = user.window.details
    for tab in range(details.count()):
        user.window.show_details(details.tabText(tab))
        user.wait()
    assert not waits


def test_what_takes_too_long_uncompiled_is_compiled_and_done_again(user, waits, monkeypatch):
    monkeypatch.setattr(first_answer, "PATIENCE", 1e-9)
    monkeypatch.setattr(compiled, "_CALLS_BETWEEN_LOOKS", 1)
    monkeypatch.setattr(compiled.time, "thread_time", compiled.time.perf_counter)  # Windows counts it coarsely
    user.open("paper-gain-path")
    assert user.solve("gain-path").value == gn.solve(user.network, "gain-path").value
    assert waits[0] == "child: dijkstra"
