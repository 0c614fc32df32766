"""The difference between two networks, small enough to keep for every edit, and reversible."""

from typing import Any, NamedTuple

import numpy as np

from gainnet_gui.network.edits import joined
from gainnet_gui.network.fields import FIELDS
from gainnet_gui.network.model import Array, Network
from gainnet_gui.network.settings import SETTINGS

_NOTHING = np.empty(0)


class _Change(NamedTuple):
    """Some rows of a column get new values, or its rows from `start` on are replaced."""

    rows: Array | None
    start: int
    values: tuple[Array, Array]  # before, after

    def applied(self, column: Array, side: int) -> Array:
        if self.rows is None:
            return joined(column[: self.start], self.values[side])
        changed = column.copy()
        changed[self.rows] = self.values[side]
        return changed


def _change(before: Array, after: Array) -> _Change | None:
    if before is after:
        return None
    shared = min(len(before), len(after))
    old, new = before[:shared], after[:shared]
    rows = np.flatnonzero((old != new) & ((old == old) | (new == new)))  # NaN counts as equal to itself
    if len(before) == len(after):
        return _Change(rows, 0, (before[rows], after[rows])) if len(rows) else None
    start = int(rows[0]) if len(rows) else shared
    return _Change(None, start, (joined(before[start:]), joined(after[start:])))


class Patch:
    def __init__(self, before: Network, after: Network) -> None:
        columns = {name: _change(getattr(before, name), getattr(after, name)) for name in FIELDS}
        self._columns = {name: change for name, change in columns.items() if change}
        self._resource_names = (list(before.resources), list(after.resources))
        resources = {
            name: _change(before.resources.get(name, _NOTHING), after.resources.get(name, _NOTHING))
            for name in {**before.resources, **after.resources}
        }
        self._resources = {name: change for name, change in resources.items() if change}
        settings = {name: (getattr(before, name), getattr(after, name)) for name in SETTINGS}
        self._settings = {name: pair for name, pair in settings.items() if repr(pair[0]) != repr(pair[1])}

    @property
    def changed(self) -> set[str]:
        """The names of the fields that differ."""
        resources = self._resources or self._resource_names[0] != self._resource_names[1]
        return {*self._columns, *self._settings, *(["resources"] if resources else [])}

    def forward(self, network: Network) -> Network:
        return self._applied(network, 1)

    def backward(self, network: Network) -> Network:
        return self._applied(network, 0)

    def _applied(self, network: Network, side: int) -> Network:
        changes: dict[str, Any] = {name: pair[side] for name, pair in self._settings.items()}
        changes |= {name: change.applied(getattr(network, name), side) for name, change in self._columns.items()}
        if "resources" in self.changed:
            columns = {name: network.resources.get(name, _NOTHING) for name in self._resource_names[side]}
            changes["resources"] = {
                name: self._resources[name].applied(column, side) if name in self._resources else column
                for name, column in columns.items()
            }
        return network.replace_unchecked(**changes)
