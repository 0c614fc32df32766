"""What a caller gives to a reader and gets back. All of it can be pickled, to cross between processes."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Real

from gainnet_gui.formats.account import ARC_ROLES, NODE_ROLES, RESOURCE, SKIP, Column
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.naming import did_you_mean
from gainnet_gui.network.numbers import quoted

ROLES = (*ARC_ROLES, *NODE_ROLES)


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers to what a file leaves open, and corrections of what was guessed."""

    columns: Mapping[str, str] = field(default_factory=dict)  # role: a column's name or place from 1; "" for none
    missing_capacity: float | None = None
    decimal: str | None = None  # "." or ","
    encoding: str | None = None
    limited: tuple[str, ...] = ()  # names that will be limited, so a column such as "min" must stay a resource
    in_python: bool = False  # messages name these arguments, not the command line's flags
    units: Mapping[str, str] = field(default_factory=dict)  # a column's name or role: its unit
    resources: tuple[str, ...] = ()  # columns that are resources, whatever their names suggest
    skip: tuple[str, ...] = ()  # columns to pass over; "arc:NAME" or "node:NAME" where both tables have the name
    two_way: bool | None = None  # for every arc, whatever the file says
    keep_ids: bool = False  # 2 and 2.0 stay two nodes
    in_window: bool = False  # messages name no option, since there are controls

    def __post_init__(self) -> None:
        for name in ("columns", "units"):  # not every mapping can be pickled
            if not isinstance(given := getattr(self, name), Mapping):
                raise InputError(f"{name} must be a dict, not a {type(given).__name__}")
            object.__setattr__(self, name, dict(given))
        for name in ("resources", "skip"):
            given = getattr(self, name)
            is_one = isinstance(given, str) or not isinstance(given, Iterable)
            object.__setattr__(self, name, tuple(map(str, [given] if is_one else given)))

    def check(self) -> None:
        for name in self.columns:
            if name not in ROLES:
                hint = did_you_mean(str(name), ROLES)
                raise InputError(
                    f"a column can be chosen for {', '.join(ROLES)}, but not for {quoted(str(name))}{hint}"
                )
        if self.decimal not in (None, ".", ","):
            raise InputError(f'the decimal mark must be "." or ",", not {quoted(str(self.decimal))}')
        if not isinstance(self.encoding, str | None):
            raise InputError(f"an encoding is named by a text, not by {self.encoding!r}")
        missing = self.missing_capacity
        if missing is not None and (not isinstance(missing, Real) or not float(missing) >= 0):
            raise InputError(f"the missing capacity must be a number, 0 or more, not {missing!r}")
        if not isinstance(self.two_way, bool | None):
            raise InputError(f"two_way must be True, False or None, not {self.two_way!r}")

    def spelled(self, option: str, value: str = "") -> str:
        """How the user would set an option, for a message."""
        if self.in_window:
            return f"the {option.replace('_', ' ')} setting"
        if self.in_python:
            return f"{option}={repr(value) if value else '...'}"
        return f"--{option.replace('_', '-')} {value}".rstrip()

    def spelled_switch(self, switch: str) -> str:
        """For "two_way", "one_way" and "keep_ids"."""
        if self.in_window:
            return "the switch above"
        if self.in_python:
            return "two_way=False" if switch == "one_way" else f"{switch}=True"
        return f"--{switch.replace('_', '-')}"

    def spelled_columns(self, *roles: str, name: str = "NAME") -> str:
        if self.in_window:
            return "the table above"
        if not self.in_python:
            return " ".join(f"--column {_as_one_word(f'{role}={name}')}" for role in roles)
        if roles[0] in (RESOURCE, SKIP):
            return f"{'skip' if roles[0] == SKIP else 'resources'}={[name]}"
        return f"columns={dict.fromkeys(roles, name)}"

    def spelled_unit(self, name: str, unit: str = "UNIT") -> str:
        if self.in_window:
            return "the table above"
        return f"units={ {name: unit} }" if self.in_python else f"--unit {_as_one_word(f'{name}={unit}')}"


def _as_one_word(text: str) -> str:
    text = text[:200]
    return text if re.fullmatch(r"[\w=:./-]+", text) else f'"{text}"'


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
    account: tuple[Column, ...] = ()  # of the arcs' columns, then of the nodes'
    guessed: bool = False  # whether the network rests on a guess that the user should see
    joined_ids: bool = False  # whether `keep_ids` would change it
