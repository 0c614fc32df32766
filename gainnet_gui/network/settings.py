"""The table of a network's settings: all that belongs to no single node or arc."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Any


class Holds(Enum):
    TEXT = auto()
    NODE = auto()  # an id, or None
    NODES = auto()  # a tuple of ids
    LIMITS = auto()  # a resource's name to a number


@dataclass(frozen=True)
class Setting:
    name: str  # in `Network` and in files
    holds: Holds
    default: Any
    phrase: str  # completes "This format does not keep ..."
    choices: tuple[str, ...] = ()
    cosmetic: bool = False  # no answer depends on it
    shapes_arcs: bool = False  # adjacency must be built again when it changes
    version: int = 1  # of the native formats, from which they hold it


_CAPACITY_AT = "the setting that capacity also limits what arrives"
SETTINGS = {
    setting.name: setting
    for setting in (
        Setting("problem", Holds.TEXT, None, "the opening question", cosmetic=True),
        Setting("source", Holds.NODE, None, "the source"),
        Setting("sink", Holds.NODE, None, "the sink"),
        Setting("other_sources", Holds.NODES, (), "the other sources", version=2),
        Setting("other_sinks", Holds.NODES, (), "the other sinks", version=2),
        Setting("capacity_at", Holds.TEXT, "entry", _CAPACITY_AT, choices=("entry", "both"), shapes_arcs=True),
        Setting("notes", Holds.TEXT, "", "the notes", cosmetic=True),
        Setting("limits", Holds.LIMITS, {}, "the limits"),
    )
}
OTHER_ENDS = {"source": "other_sources", "sink": "other_sinks"}
