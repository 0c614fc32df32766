"""Every field and setting either comes back from a written file or draws the writer's warning."""

import json

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui import formats
from gainnet_gui.network.fields import FIELDS, Kind
from gainnet_gui.network.settings import SETTINGS, Holds
from tests.formats.contents import contents

PLAIN = gn.Network.build(["a", "b", "c"], [0, 1], [1, 2], x=[0, 1, 2], y=[0, 0, 1], resources={"cost": [2, 3]})
SUFFIXES = [format.suffixes[0] for format in formats.FORMATS if format.writable]


def unusual(name):
    """A value other than the default, made from the description alone."""
    if name in SETTINGS:
        text = (*SETTINGS[name].choices, "flow")[len(SETTINGS[name].choices) > 0]
        return {Holds.TEXT: text, Holds.NODE: "b", Holds.NODES: ("b", "c"), Holds.LIMITS: {"cost": 4}}[
            SETTINGS[name].holds
        ]
    field, column = FIELDS[name], getattr(PLAIN, name).copy()
    column[1] = {Kind.TEXT: "other", Kind.NODE: 0, Kind.NUMBER: 0.25, Kind.FLAG: not field.default}[field.kind]
    return column


def changed(name):
    first = {"other_sources": {"source": "a"}, "other_sinks": {"sink": "a"}}.get(name, {})
    return PLAIN.replace(**first, **{name: unusual(name)})


def by_id(network, name):
    """A list of arcs names its nodes in its own order."""
    if name in FIELDS and FIELDS[name].kind == Kind.NODE:
        return network.ids[getattr(network, name)].tolist()
    return contents(network)[name]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_writer_keeps_each_field_or_warns(tmp_path, suffix):
    for name, described in (FIELDS | SETTINGS).items():
        network = changed(name)
        warnings = " ".join(gn.save(network, path := tmp_path / f"n{suffix}"))
        kept = by_id(formats.read(path).network, name) == by_id(network, name)
        assert kept != (described.phrase in warnings), name


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_negative_resources_are_kept_or_warned_of(tmp_path, suffix):
    resources = {"cost": [-2.5, 3], "rise": [1, -1], "min": [4, 5]}
    warnings = " ".join(gn.save(PLAIN.replace(resources=resources), path := tmp_path / f"n{suffix}"))
    back = formats.read(path).network
    assert not back.minimum.any()
    for name, use in resources.items():
        assert (dict(contents(back)["resources"]).get(name) == use) != (f'"{name}"' in warnings)


def test_networkx_keeps_what_graph_files_keep():
    for name in (name for name in FIELDS | SETTINGS if name != "bend"):
        assert by_id(gn.from_networkx(gn.to_networkx(changed(name))), name) == by_id(changed(name), name)


def test_the_oldest_version_that_suffices_is_written(tmp_path):
    networks = [(changed(name), described.version) for name, described in (FIELDS | SETTINGS).items()]
    for network, version in [*networks, (PLAIN.replace(resources={"cost": [1, -1]}), 2)]:
        gn.save(network, tmp_path / "n.gainnet")
        gn.save(network, tmp_path / "n.npz")
        with np.load(tmp_path / "n.npz") as archive:
            texts = (tmp_path / "n.gainnet").read_text(), archive["about"].tobytes()
        assert [json.loads(text)["version"] for text in texts] == [version, version]
