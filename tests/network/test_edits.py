"""Edits keep the later fields and the several ends right."""

import sys

import numpy as np
import psutil
import pytest

import gainnet_gui as gn
from gainnet_gui.network import edits
from gainnet_gui.network.patch import Patch
from tests.formats.contents import contents

PLAN = gn.Network.from_arrays(
    [0, 1, 2],
    [2, 2, 3],
    9,
    minimum=[0, 1, 0],
    two_way=[True, False, False],
    resources={"cost": [1, -1, 0], "time": 1},
    limits={"time": 5},
    supply=[4, 5, 0, 0],
    demand=[0, 0, 0, 6],
    source=[0, 1],
    sink=3,
)


@pytest.mark.parametrize(
    ("edit", "sources", "sinks"),
    [
        (lambda: edits.remove(PLAN, [0], []), ("1",), ("3",)),
        (lambda: edits.rename_nodes(PLAN, [1], ["well"]), ("0", "well"), ("3",)),
        (lambda: edits.with_end(PLAN, "source", 1), ("1",), ("3",)),
        (lambda: edits.with_end(PLAN, "source", None), ("1",), ("3",)),
        (lambda: edits.with_end(PLAN, "sink", 1), ("0",), ("1",)),
        (lambda: edits.with_end(PLAN, "sink", 0), ("3", "1"), ("0",)),
        (lambda: edits.with_other_end(PLAN, "sink", 0), ("1",), ("3", "0")),
        (lambda: edits.with_other_end(PLAN, "source", 1, present=False), ("0",), ("3",)),
        (lambda: edits.with_question(PLAN, "2", None, {}), ("2",), ("3",)),
        (lambda: edits.merge(PLAN, PLAN, 0, 0), ("0", "1"), ("3",)),
    ],
)
def test_the_ends_follow_an_edit_and_its_undoing(edit, sources, sinks):
    edited = edit().validated()
    assert (edited.ends("source"), edited.ends("sink")) == (sources, sinks)
    assert contents(Patch(PLAN, edited).backward(edited)) == contents(PLAN)


def test_amounts_stay_with_their_rows():
    edited = edits.assign_texts(edits.add_node(edits.remove(PLAN, [0], []), 0, 0), "supply", [3], ["∞"])
    assert (edited.supply.tolist(), edited.minimum.tolist()) == ([5, 0, 0, np.inf], [1, 0])
    assert not edits.assign_texts(PLAN, "transit", [0], ["yes"]).transit[0]  # typed under the title Zone


@pytest.mark.parametrize(
    "edit",
    [
        lambda: edits.assign(PLAN, [1], two_way=True),
        lambda: edits.assign_texts(PLAN, "minimum", [0], ["2"]),
        lambda: edits.assign_texts(PLAN, "demand", [0], ["-2"]),
        lambda: edits.assign_resource(PLAN, "time", [0], -1),
        lambda: edits.with_limit(PLAN, "cost", 3),
        lambda: edits.merge(PLAN, PLAN.replace(limits={}, resources={"time": -1}), 0, 0),
    ],
)
def test_an_edit_cannot_break_a_rule(edit):
    with pytest.raises(gn.InputError):
        edit()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems count pages of zeros that were only read")
def test_unused_columns_take_no_memory():
    arcs, process = 5_000_000, psutil.Process()
    ends = np.zeros(arcs, np.int32)
    network = gn.Network.from_arrays(ends, ends, 1)
    before = process.memory_info().rss
    longer = edits.add_arc(network, 0, 0)
    assert longer.cost.shape == longer.minimum.shape == (arcs + 1,)
    assert process.memory_info().rss - before < 32 * arcs  # the ends, capacity, gain and two flags take 26
