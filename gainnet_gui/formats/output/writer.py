"""A writer says what it keeps. Whatever else a network has draws a warning, so a new field is never lost unseen."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from gainnet_gui.network import Network
from gainnet_gui.network.fields import FIELDS
from gainnet_gui.network.numbers import counted, quoted
from gainnet_gui.network.settings import SETTINGS

# What can be kept, beside the fields and the settings.
RESOURCES, COSTS, LONE_NODES, SPACES = "resources", "costs", "nodes without arcs", "spaces round names"

EVERYTHING = frozenset({*FIELDS, *SETTINGS, RESOURCES, LONE_NODES, SPACES})
# By a format that writes all of `node_columns` and `arc_columns`, and the settings.
EXPORTED = EVERYTHING - {name for name, field in FIELDS.items() if not field.exported}


@dataclass(frozen=True)
class Writer:
    title: str  # starts the warning
    write: Callable[[Network, BinaryIO], list[str] | None]  # may return warnings of its own
    keeps: frozenset[str]

    def __call__(self, network: Network, stream: BinaryIO) -> list[str]:
        own = self.write(network, stream) or []
        lost = ", ".join(dict.fromkeys(self._lost(network)))
        return [f"{self.title} does not keep {lost}.", *own] if lost else own

    def _lost(self, network: Network) -> Iterator[str]:
        phrases = {name: entry.phrase for name, entry in SETTINGS.items()}
        phrases |= {name: field.phrase for name, field in FIELDS.items()}
        yield from (phrase for name, phrase in phrases.items() if name not in self.keeps and network.uses(name))
        if RESOURCES not in self.keeps:
            kept = network.cost_name if COSTS in self.keeps else None
            yield from (f"the resource {quoted(name)}" for name in network.resources if name != kept)
        if LONE_NODES not in self.keeps:
            lone = np.ones(network.node_count, bool)
            lone[network.tail] = lone[network.head] = False
            if lone.any():
                yield f"{counted(int(lone.sum()), 'node')} without arcs"
        if SPACES not in self.keeps and any(text != text.strip() for text in (*network.ids, *network.labels)):
            yield f"the {SPACES}"
