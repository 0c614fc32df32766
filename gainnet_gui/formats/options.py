"""What a caller gives to a reader and gets back. All of it can be pickled, to cross between processes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from gainnet_gui.network import InputError, Network

FIELDS = ("from", "to", "capacity", "gain", "loss")


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers to what a file leaves open."""

    columns: Mapping[str, str] = field(default_factory=dict)  # field: a column's name or place from 1; "" for none
    missing_capacity: float | None = None
    decimal: str | None = None  # "." or ","
    encoding: str | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "columns", dict(self.columns))  # not every mapping can be pickled


@dataclass(frozen=True)
class Preview:
    """The top of a table as text, and the column taken for each field."""

    columns: list[str]
    rows: list[list[str]]
    guesses: dict[str, str]


@dataclass(frozen=True)
class Imported:
    network: Network
    format: str
    notes: list[str]  # sentences on whatever was assumed, chosen or skipped
    preview: Preview | None = None


class NeedsChoice(InputError):
    """The file can be read once the user sets the field of `ReadOptions` that `choice` names."""

    def __init__(self, message: str, choice: str, preview: Preview | None = None) -> None:
        super().__init__(message)
        self.choice = choice
        self.preview = preview

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.choice, self.preview)
