"""What a caller gives to a reader and gets back. All of it can be pickled, to cross between processes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real

from gainnet_gui.network import InputError, Network
from gainnet_gui.network.fields import ARC_FIELDS, COST, Kind
from gainnet_gui.network.numbers import quoted

# The arcs' numbers that a column can hold, and with the ends, the fields whose column can be chosen.
ARC_NUMBERS = {entry.key: entry for entry in ARC_FIELDS if entry.kind == Kind.NUMBER and entry.exported}
FIELDS = tuple(dict.fromkeys(("from", "to", "capacity", "gain", "loss", COST, *ARC_NUMBERS)))


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers to what a file leaves open."""

    columns: Mapping[str, str] = field(default_factory=dict)  # field: a column's name or place from 1; "" for none
    missing_capacity: float | None = None
    decimal: str | None = None  # "." or ","
    encoding: str | None = None
    limited: tuple[str, ...] = ()  # names that will be limited, so a column such as "min" must stay a resource
    in_python: bool = False  # messages name these arguments, not the command line's flags

    def __post_init__(self) -> None:
        object.__setattr__(self, "columns", dict(self.columns))  # not every mapping can be pickled

    def check(self) -> None:
        for name in self.columns:
            if name not in FIELDS:
                raise InputError(f"a column can be chosen for {', '.join(FIELDS)}, but not for {quoted(str(name))}")
        if self.decimal not in (None, ".", ","):
            raise InputError(f'the decimal mark must be "." or ",", not {quoted(str(self.decimal))}')
        if not isinstance(self.encoding, str | None):
            raise InputError(f"an encoding is named by a text, not by {self.encoding!r}")
        missing = self.missing_capacity
        if missing is not None and (not isinstance(missing, Real) or not float(missing) >= 0):
            raise InputError(f"the missing capacity must be a number, 0 or more, not {missing!r}")

    def spelled(self, option: str, value: str = "") -> str:
        """How the user would set an option, for a message."""
        if self.in_python:
            return f"{option}={repr(value) if value else '...'}"
        return f"--{option.replace('_', '-')} {value}".rstrip()

    def spelled_columns(self, *fields: str, name: str = "NAME") -> str:
        if self.in_python:
            return f"columns={dict.fromkeys(fields, name)}"
        return " ".join(f"--column {field}={name}" for field in fields)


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
