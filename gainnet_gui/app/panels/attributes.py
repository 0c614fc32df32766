"""The columns of the tables and the inspector: the table of fields, as they read and write it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from gainnet_gui.network import Array, Network, edits
from gainnet_gui.network.fields import COST, FIELDS, Field, Kind, resource_field
from gainnet_gui.network.numbers import percent, short, short_gain

Write = Callable[[Network, Array, Sequence[str]], Network]  # arcs or nodes, and one text for each or one for all


@dataclass(frozen=True)
class Attribute:
    name: str
    values: Array  # one an arc or node; node numbers if `names` is given
    write: Write | None = None
    names: Array | None = None
    help: str = ""
    field: Field | None = None  # None for a column of the answer
    is_share: bool = False  # shown in per cent

    def at(self, items: Array | int) -> Array:
        return self.values[items] if self.names is None else self.names[self.values[items]]

    def glance(self, value: float) -> str:
        """One of its numbers in few digits. A cell's editor and a copy have them all."""
        if self.field is FIELDS["gain"]:
            return short_gain(value)
        if self.is_share:
            return percent(value)
        if 1e6 <= abs(value) < 1e10:  # large amounts often differ only in their later digits
            return f"{value:,.0f}"
        return short(value, 6 if self.write else 4)

    @property
    def is_flag(self) -> bool:
        return self.values.dtype == bool

    @property
    def is_text(self) -> bool:
        return self.names is not None or self.values.dtype == object

    @property
    def comes_last(self) -> bool:
        """Flags and positions, which are looked at least."""
        return self.field is not None and (self.is_flag or (self.field.cosmetic and not self.is_text))


def _set_field(name: str, network: Network, items: Array, texts: Sequence[str]) -> Network:
    return edits.assign_texts(network, name, items, texts)


def set_resource(name: str, network: Network, arcs: Array, texts: Sequence[str]) -> Network:
    """A resource that the network lacks is added with its first amount that is not 0."""
    amounts = [resource_field(name).parse(text) for text in texts]
    return edits.assign_resource(network, name, arcs, amounts) if name in network.resources or any(amounts) else network


def _of_field(network: Network, field: Field) -> Attribute:
    values, names = getattr(network, field.name), network.ids if field.kind == Kind.NODE else None
    write = partial(_set_field, field.name)
    return Attribute(field.title, ~values if field.negated else values, write, names, field.help, field)


def attributes_of(network: Network, owner: str) -> list[Attribute]:
    """Of every "arc" or every "node". An arc's cost is there to be typed even before any has one."""
    attributes = [_of_field(network, field) for field in FIELDS.values() if field.owner == owner and field.exported]
    if owner == "arc":
        for name, use in {**network.resources, network.cost_name or COST: network.cost}.items():
            field = resource_field(name)
            attributes.append(Attribute(name, use, partial(set_resource, name), help=field.help, field=field))
    return sorted(attributes, key=lambda attribute: attribute.comes_last)
