"""The editable attributes of arcs and nodes, as the tables and the inspector read and write them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from gainnet_gui.network import Array, InputError, Network, edits
from gainnet_gui.network.numbers import parse_capacity, parse_gain, parse_number, parse_resource, quoted

Write = Callable[[Network, Array, Sequence[str]], Network]  # items, and one text for each or one for all


@dataclass(frozen=True)
class Attribute:
    name: str
    values: Array  # a row each; node numbers if `names` is given
    write: Write | None = None
    names: Array | None = None

    def at(self, items: Array | int) -> Array:
        return self.values[items] if self.names is None else self.names[self.values[items]]

    @property
    def is_flag(self) -> bool:
        return self.values.dtype == bool

    @property
    def is_text(self) -> bool:
        return self.names is not None or self.values.dtype == object


def parse_flag(text: str) -> bool:
    word = text.strip().lower()
    if word not in ("yes", "true", "1", "x", "no", "false", "0", ""):
        raise InputError(f"{quoted(text)} should be yes or no")
    return word in ("yes", "true", "1", "x")


def _parse_position(text: str) -> float:
    if not abs(value := parse_number(text)) < math.inf:
        raise InputError("a position must be finite")
    return value


def _setter(column: str, parse: Callable[[str], object]) -> Write:
    return lambda network, items, texts: edits.assign(
        network, items, **{column: np.array([parse(text) for text in texts], object)}
    )


def _set_end(column: str, network: Network, items: Array, texts: Sequence[str]) -> Network:
    return edits.assign(network, items, **{column: [network.node(text.strip()) for text in texts]})


def _set_resource(name: str, network: Network, items: Array, texts: Sequence[str]) -> Network:
    return edits.assign_resource(network, name, items, [parse_resource(text) for text in texts])


def arc_attributes(network: Network) -> list[Attribute]:
    return [
        Attribute("From", network.tail, partial(_set_end, "tail"), network.ids),
        Attribute("To", network.head, partial(_set_end, "head"), network.ids),
        Attribute("Capacity", network.capacity, _setter("capacity", parse_capacity)),
        Attribute("Gain", network.gain, _setter("gain", parse_gain)),
        *(Attribute(name, use, partial(_set_resource, name)) for name, use in network.resources.items()),
        Attribute("Two-way", network.two_way, _setter("two_way", parse_flag)),
        Attribute("Reversible", network.reversible, _setter("reversible", parse_flag)),
    ]


def node_attributes(network: Network) -> list[Attribute]:
    return [
        Attribute(
            "Id", network.ids, lambda on, items, texts: edits.rename_nodes(on, items, [text.strip() for text in texts])
        ),
        Attribute("Label", network.labels, _setter("labels", str.strip)),
        Attribute("Zone", ~network.transit, _setter("transit", lambda text: not parse_flag(text))),
        Attribute("X", network.x, _setter("x", _parse_position)),
        Attribute("Y", network.y, _setter("y", _parse_position)),
    ]
