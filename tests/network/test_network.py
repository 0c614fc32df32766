"""Numbers, validation and patches."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gainnet_gui as gn
from gainnet_gui.formats.clipboard import network_text
from gainnet_gui.network import edits
from gainnet_gui.network.numbers import arc_text, exact, parse_arc_text, parse_number
from gainnet_gui.network.patch import Patch
from tests.solvers.trials import awkward


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,5", 1.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("1 000", 1000),
        ("2E-3", 0.002),
        ("99.95 %", 0.9995),
        ("∞", math.inf),
        (" Inf ", math.inf),
        ("−2", -2),
    ],
)
def test_numbers_as_people_write_them(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text", ["", "nan", "1,2,3", "1..2", "4 4", "1e999", "--1", "40 x", "-1", "40 -100%", "40 x inf"]
)
def test_bad_arc_text_is_refused(text):
    with pytest.raises(gn.InputError):
        parse_arc_text(text)


@given(st.floats(0, allow_nan=False), st.floats(1e-300, 1e300))
def test_exact_text_reads_back(capacity, gain):
    assert parse_arc_text(f"{exact(capacity)} x {exact(gain)}") == (capacity, gain)


def test_a_label_never_rounds_a_gain_to_one():
    assert (arc_text(40, 1), arc_text(40, 0.9), arc_text(2.5e9, 0.999999)) == ("40", "40 × 0.9", "2.5e9 × 0.999999")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([0], [1], [-1]), "arc 0 .0→1.: capacity must be 0 or more"),
        (([0], [1], [np.nan]), "capacity"),
        (([0], [1], [1], [0]), "gain must be above 0"),
        (([0, 1], [1], 1), "head has 1 values for 2 arcs"),
        (([0.5], [1], 1), "whole node numbers"),
        (([0], [2**40], 1), "whole node numbers"),
        (([0], [1], ["wide"]), "must hold numbers"),
    ],
)
def test_bad_arrays_are_refused(arguments, words):
    with pytest.raises(gn.InputError, match=words):
        gn.Network.from_arrays(*arguments)


def test_a_network_cannot_be_changed_in_place():
    with pytest.raises(ValueError, match="read-only"):
        awkward(1).capacity[0] = 1


@given(st.integers(0, 10**6), st.integers(0, 10**6))
def test_a_patch_turns_any_network_into_any_other_and_back(one, other):
    before, after = awkward(one), awkward(other)
    patch = Patch(before, after)
    assert network_text(patch.forward(before)) == network_text(after)
    assert network_text(patch.backward(after)) == network_text(before)


def test_a_patch_holds_only_what_changed():
    network = gn.Network.from_arrays(np.zeros(10**5, int), np.ones(10**5, int), 1)
    for changed in (edits.assign(network, [7], capacity=2), edits.add_arc(network, 0, 1)):
        assert all(len(values) <= 1 for change in Patch(network, changed)._columns.values() for values in change.values)
