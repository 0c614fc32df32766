"""Programs written against a release keep running."""

import copy
import json
import pickle
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui import formats, layout, network, solvers
from gainnet_gui.solvers import checks
from tests.released import surface
from tests.support import case

RELEASED = {
    name: parameters
    for path in Path(__file__).parent.glob("*/surface.json")
    for name, parameters in json.loads(path.read_text()).items()
}
ATTRIBUTES = [name for name, _, _ in RELEASED["gainnet_gui:Solution"]]
PROBLEMS = ["gain-path", "flow", "widest", "reversal", "tolerance", "constrained", "constrained-gain-path"]


def test_every_name_is_there_and_takes_its_arguments():
    today = surface.surface()
    for name, released in RELEASED.items():
        if ":Solution" in name:
            continue  # its attributes are tried on real answers below
        assert name in today
        by_position = [parameter[0] for parameter in released if parameter[1]]
        assert [parameter[0] for parameter in today[name] if parameter[1]][: len(by_position)] == by_position, name
        assert {parameter[0] for parameter in released} <= {parameter[0] for parameter in today[name]}, name
        assert {p[0] for p in today[name] if p[2]} <= {p[0] for p in released if p[2]}, name


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_answer_has_every_attribute_and_can_be_rebuilt(problem):
    roads = case("compromise-path")
    solution = gn.solve(roads, problem, roads.source, roads.sink, None, "auto", time_limit=60, path=None, trace=False)
    values = {name: getattr(solution, name) for name in ATTRIBUTES}
    assert isinstance(solution, gn.Solution) and (solution.flow is None) == (solution.path is not None)
    assert len(solution.used_darts()[0]) == (problem == "flow") * np.count_nonzero(solution.flow)
    for rebuilt in (
        gn.Solution(**values),
        gn.Solution(*values.values()),
        replace(gn.Solution(**values), seconds=solution.seconds),
        replace(solution, **values),
        copy.copy(solution),
        pickle.loads(pickle.dumps(solution)),
    ):
        assert rebuilt.as_json() == solution.as_json()
        assert gn.verify(roads, rebuilt) == gn.verify(roads, solution)
    with pytest.raises(gn.CheckFailed):
        gn.verify(roads, replace(solution, value=solution.value * 2))


def test_arrays_with_every_option():
    made = gn.Network.from_arrays(
        np.array([0, 1, 0]),
        np.array([1, 2, 2]),
        [10, 4, 1],
        [0.5, 1, 0.9],
        two_way=[False, True, False],
        reversible=True,
        resources={"time": [1, 1, 5]},
        limits={"time": 3},
        transit=[True] * 4,
        node_count=4,
    )
    solution = gn.solve(made, "flow", source="0", sink="2", algorithm=None, device="auto")
    assert (solution.status, solution.value, solution.sent) == (
        gn.Status.OPTIMAL,
        4.9,
        9,
    ) and solution.status == "optimal"
    assert solution.flow.tolist() == [8, 4, 1] and not solution.flow_back.any() and solution.potentials["2"] == 1
    proven, text = gn.verify(made, solution)
    assert proven and gn.verify(made, solution) == gn.Verdict(True, text)
    assert gn.solve(made.replace(limits={"time": 1}), "constrained", "0", "2").status == "infeasible"
    with pytest.raises(gn.InputError, match="sink"):
        gn.solve(made, "flow", source="0")


def test_traces_tolerances_and_cancelling():
    roads = case("paper-tolerance")
    solution = gn.solve(roads, "tolerance", trace=True, control=gn.Control())
    assert all(solution.trace.sentence(step) for step in solution.trace.phases)
    assert gn.solve(roads, "tolerance", path=solution.path).tolerances.low.tolist() == solution.tolerances.low.tolist()
    control = gn.Control()
    control.cancel()
    assert gn.solve(roads, "widest", control=control).status == "stopped"
    assert control.cancelled and 0 <= control.progress <= 1 and control.steps >= 0


def test_networkx_both_ways():
    made = gn.from_networkx(nx.DiGraph([("a", "b", {"capacity": 3, "gain": 0.5})]))
    assert gn.solve(made, "gain-path", "a", "b").value == 1.5
    assert gn.to_networkx(made)["a"]["b"][0]["gain"] == 0.5
    assert type(gn.to_networkx(made.replace(two_way=[True]))) is nx.MultiGraph
    mixed = gn.to_networkx(gn.Network.from_arrays([0, 1], [1, 2], 1, two_way=[True, False]))
    assert type(mixed) is nx.MultiDiGraph and mixed["1"]["0"][0]["mirror"]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_formats_package(tmp_path):
    path = tmp_path / "pipes.csv"
    path.write_bytes("von;nach;Menge\nЖ;b;1,200\nb;c;\n".encode("cp1251"))
    columns = {"from": "von", "to": "nach", "capacity": "Menge"}
    assert set(columns) | {"gain", "loss"} <= set(formats.FIELDS)
    with pytest.raises(formats.NeedsChoice) as asked:
        formats.read(path, formats.ReadOptions(columns, None, ",", "cp1251"))
    assert asked.value.choice == "missing_capacity" and isinstance(asked.value.preview, formats.Preview)
    imported = formats.read(path, formats.ReadOptions(columns, 7, ",", "cp1251"))
    assert isinstance(imported, formats.Imported) and imported.format == "CSV"
    assert imported.network.capacity.tolist() == [1.2, 7] and imported.network.ids[0] == "Ж"
    assert gn.load(path, columns=columns, missing_capacity=7, decimal=".", encoding="cp1251").capacity[0] == 1200
    written = {suffix for format in formats.FORMATS if format.writable for suffix in format.suffixes}
    read = {suffix for format in formats.FORMATS if format.readable for suffix in format.suffixes}
    assert all(isinstance(format, formats.Format) for format in formats.FORMATS)
    assert read >= written | {".gml", ".gexf", ".net", ".paj", ".json", ".min", ".tntp", ".m"}
    assert written >= {".gainnet", ".csv", ".tsv", ".txt", ".tab", ".xlsx", ".graphml", ".dot", ".gv", ".max", ".npz"}
    canals = case("paper-flow")
    for suffix in written - {".min"} | {".dimacs"}:
        assert formats.write(canals, tmp_path / f"a{suffix}") == gn.save(canals, tmp_path / f"b{suffix}")
        assert gn.load(tmp_path / f"b{suffix}").capacity.tolist() == canals.capacity.tolist()


def test_an_archive_made_with_numpy(tmp_path):
    np.savez(tmp_path / "plain.npz", tail=[0, 1], head=[1, 2], capacity=[4, 9], gain=[0.5, 1])
    assert gn.solve(gn.load(tmp_path / "plain.npz"), "flow", "0", "2").value == 2


def test_the_layout_package():
    bare = gn.Network.from_arrays([0, 1], [1, 2], 1)
    for placed in [layout.with_positions(bare), *(layout.laid_out(bare, name) for name in layout.LAYOUTS)]:
        assert 0.2 < layout.typical_spacing(placed.x, placed.y) / layout.SPACING < 5
    assert {"layered", "stress", "circle"} <= set(layout.LAYOUTS)


def test_the_inner_packages_offer_the_same_things():
    assert all(getattr(solvers, name) is getattr(gn, name) for name in ("Solution", "Status", "Control"))
    assert all(getattr(checks, name) is getattr(gn, name) for name in ("Verdict", "CheckFailed"))
    canals = case("paper-flow")
    assert checks.verify(canals, solvers.solve(canals, "flow")) == gn.verify(canals, gn.solve(canals, "flow"))
    assert (network.Network, network.InputError) == (gn.Network, gn.InputError)
    assert issubclass(gn.InputError, ValueError) and issubclass(network.Cancelled, Exception) and network.Array
