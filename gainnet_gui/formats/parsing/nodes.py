"""A file's nodes, with whatever attributes it gives them, turned into the model's columns."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from gainnet_gui.formats.parsing.arc_table import TRUTH
from gainnet_gui.formats.parsing.columns import plain_name
from gainnet_gui.formats.parsing.positions import north_up, projected
from gainnet_gui.formats.parsing.source import Source, listed
from gainnet_gui.network import InputError
from gainnet_gui.network.numbers import counted, parse_number, quoted

_MEANINGS = {"label": "label", "name": "label", "x": "x", "y": "y", "transit": "transit", "zone": "zone"}
_MEANINGS |= dict.fromkeys(("longitude", "lon", "lng", "long"), "longitude") | {
    "latitude": "latitude",
    "lat": "latitude",
}


class Nodes:
    def __init__(self, source: Source, y_is_up: bool = False) -> None:
        self.index: dict[str, int] = {}
        self._source, self._y_is_up = source, y_is_up
        self._values: dict[str, dict[int, Any]] = {meaning: {} for meaning in _MEANINGS.values()}
        self._meaning_of: dict[str, str | None] = {}

    def mention(self, node_id: str) -> int:
        return self.index.setdefault(node_id, len(self.index))

    def declare(self, node_id: str | None, line: int, attributes: Mapping[str, str]) -> None:
        if not node_id:
            raise InputError(f"line {line}: a node has no id")
        if node_id in self.index:
            raise InputError(f"line {line}: two nodes have the id {quoted(node_id)}")
        self.describe(node_id, line, attributes)

    def describe(self, node_id: str, line: int, attributes: Mapping[str, str]) -> None:
        node = self.mention(node_id)
        for name, text in attributes.items():
            if not text:
                continue
            if name not in self._meaning_of:
                self._meaning_of[name] = _MEANINGS.get(plain_name(name))
            meaning = self._meaning_of[name]
            if meaning == "label":
                if text != node_id and (plain_name(name) == "label" or node not in self._values["label"]):
                    self._values["label"][node] = text
            elif meaning in ("transit", "zone"):
                if (truth := TRUTH.get(text.strip().casefold())) is not None:
                    self._values["transit"][node] = truth == (meaning == "transit")
                elif meaning == "transit":
                    raise InputError(f"line {line}: transit should be true or false, not {quoted(text)}")
                else:
                    self._meaning_of[name] = None  # some other kind of zone
            elif meaning:
                with suppress(InputError):  # such a node counts as unplaced, which is reported
                    if math.isfinite(number := parse_number(text)):
                        self._values[meaning][node] = number

    def _column(self, meaning: str, default: Any, dtype: Any) -> Any:
        column = np.full(len(self.index), default, dtype)
        column[list(self._values[meaning])] = list(self._values[meaning].values())
        return column

    def columns(self) -> dict[str, Any]:
        """The model's node columns but the ids. This also reports what was skipped."""
        notes = self._source.notes
        mapped = bool(self._values["longitude"] and self._values["latitude"])
        x, y = (self._column(axis, np.nan, float) for axis in (("longitude", "latitude") if mapped else "xy"))
        placed = ~np.isnan(x + y)
        x[~placed] = y[~placed] = np.nan
        if mapped and placed.any():
            x[placed], y[placed] = projected(x[placed], y[placed])
        elif self._y_is_up:
            x, y = north_up(x, y)
        if placed.any() and not placed.all():
            notes.append(f"{counted(int((~placed).sum()), 'node has', 'nodes have')} no position in the file.")
        if skipped := [name for name, meaning in self._meaning_of.items() if meaning is None]:
            notes.append(
                f"Of the nodes' attributes, {listed(skipped)} {'was' if len(skipped) == 1 else 'were'} skipped."
            )
        transit = self._column("transit", True, bool)
        if "zone" in self._meaning_of.values() and not transit.all():
            notes.append(f"Nothing may pass through the {counted(int((~transit).sum()), 'node')} marked as a zone.")
        return {"labels": self._column("label", "", object), "x": x, "y": y, "transit": transit}
