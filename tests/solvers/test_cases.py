"""The papers' examples and the small hard cases, by every algorithm that applies."""

import json

import pytest

import gainnet_gui as gn
from gainnet_gui.solvers.catalogue import algorithms_for
from tests.support import CASES

ROWS = json.loads((CASES / "expected.json").read_text())
RUNS = [
    pytest.param(row, name, id=f"{row['file'].split('.')[0]}-{row['problem']}-{name}")
    for row in ROWS
    for name in [
        None,
        *(a.name for a in algorithms_for(row["problem"]) if not a.obstacle(gn.load(CASES / row["file"]))),
    ]
]


@pytest.mark.parametrize(("row", "algorithm"), RUNS)
def test_expected_answer(row, algorithm):
    network = gn.load(CASES / row["file"])
    solution = gn.solve(network, row["problem"], algorithm=algorithm, path=row.get("path"))
    gn.verify(network, solution)
    if (row["file"], algorithm) == ("slow-gain-cycle.gainnet", "bellman-ford"):
        assert (solution.status, sorted(solution.cycle)) == ("gain-cycle", ["a", "b"])
        assert solution.steps < 10
        return
    assert solution.status == row["status"]
    assert solution.value == (pytest.approx(row["value"], rel=1e-8) if "value" in row else None)
    if "sent" in row:
        assert solution.sent == pytest.approx(row["sent"], rel=1e-8)
    if "reversals" in row:
        assert len(solution.reversed) == row["reversals"]
    if "low_high" in row:
        assert [[arc["low"], arc["high"]] for arc in solution.as_json()["tolerances"]] == row["low_high"]
