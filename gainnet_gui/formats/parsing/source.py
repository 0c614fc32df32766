"""A file being read: what every reader is handed, and the limits that they share."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from gainnet_gui.formats.account import CHOICES, UNITS, Column, Owner
from gainnet_gui.formats.errors import NeedsChoice
from gainnet_gui.formats.options import Preview, ReadOptions
from gainnet_gui.formats.parsing.decoding import decode
from gainnet_gui.formats.parsing.files import File
from gainnet_gui.formats.parsing.headers import chosen_unit
from gainnet_gui.formats.parsing.units import Unit
from gainnet_gui.network import InputError
from gainnet_gui.network.memory import require_memory
from gainnet_gui.network.numbers import counted, exact, plain_name, quoted

MAX_RESOURCES = 1_000
_MEMORY_PER_BYTE = 12  # the text, its cells or objects, and the finished columns


@dataclass
class Source:
    """A reader raises `ReadError` with the line; the file's name is added for it."""

    file: File
    options: ReadOptions
    progress: Callable[[float], object]
    notes: list[str] = field(default_factory=list)
    preview: Preview | None = None
    row_name: Callable[[int], str] = field(default="line {}".format)  # for notes; errors are renamed as they leave
    limited: set[str] = field(default_factory=set)  # the resources that the file's own settings limit
    declared: dict[str, str] = field(default_factory=dict)  # the ids that a list of nodes gives, with their labels
    account: dict[tuple[str, str], Column] = field(default_factory=dict)  # by owner and name
    guessed: bool = False
    joined_ids: bool = False
    is_ours: bool = False  # a workbook that GainNet wrote
    flow_unit: Unit | None = None  # of the capacities, to which other amounts are converted
    format_name: str = ""  # where one reader serves several formats
    _noted: set[str] = field(default_factory=set)

    def guess(self, note: str) -> None:
        self.notes.append(note)
        self.guessed = True

    def note_once(self, kind: str, note: str) -> None:
        if kind not in self._noted:
            self._noted.add(kind)
            self.notes.append(note)

    def record(
        self,
        name: str,
        role: str,
        why: str,
        guessed: bool = False,
        owner: Owner = "arc",
        roles: tuple[str, ...] | None = None,
    ) -> None:
        """Enter a column in the account. `roles` are those that the user can give it, by default all."""
        unit = self.account[owner, name].unit if (owner, name) in self.account and role != "skip" else ""
        choices = CHOICES[owner] if roles is None else roles
        units = UNITS.get(role, ()) if choices else ()
        self.account[owner, name] = Column(name, role, why, unit, guessed, owner, choices, units)

    def record_unit(self, name: str, unit: str, guessed: bool = False, owner: Owner = "arc") -> None:
        if column := self.account.get((owner, name)):
            self.account[owner, name] = replace(column, unit=unit, guessed=column.guessed or guessed)

    def unit_for(self, name: str, role: str) -> str:
        """The unit that the user gave a column, by its name or by its role."""
        units = self.options.units
        keys = [key for key in units if key == name] + [key for key in units if is_meant(key, name) or key == role]
        if not keys:
            return ""
        if (unit := chosen_unit(str(units[keys[0]]))) not in UNITS[role]:
            cause = f"the unit of a {role} can be {', '.join(UNITS[role])}, but not {quoted(str(units[keys[0]]))}"
            raise NeedsChoice(cause, "units", column=quoted(name))
        return unit

    def text(self, has_names: bool = True) -> str:
        """The whole file, with every line ending turned into a line feed. Without names, any code page will do."""
        text = decode(self.file.content(_MEMORY_PER_BYTE, self.progress), self.options, self.notes, has_names)
        if not text or text.isspace():
            raise InputError("the file is empty")
        return text

    def of(self, file: File) -> "Source":
        """For a file beside this one, whose reading counts as no progress."""
        return Source(file, self.options, lambda _share: self.progress(0.95), self.notes)

    def missing_capacity(self, count: int, first_line: int, hint: str = "") -> float:
        """The capacity for arcs that have none. It is never invented: without the user's word, this asks for it."""
        lack = f"{counted(count, 'arc has', 'arcs have')} no capacity"
        if (capacity := self.options.missing_capacity) is None:
            where = ", the first of them here" if count > 1 else ""
            advice = f"give a value with {self.options.spelled('missing_capacity')}{hint}"
            raise NeedsChoice(f"{lack}{where}", "missing_capacity", advice=advice, line=first_line)
        self.notes.append(f"{lack} and got the capacity {exact(capacity)}.")
        return capacity


def is_meant(wanted: str, name: str) -> bool:
    """Whether the user's spelling names this column. One without a unit also names a column that has one."""
    return wanted.casefold().split() == name.casefold().split() or (
        not set("([") & set(wanted) and plain_name(wanted) == plain_name(name) != ""
    )


def require_room_for_resources(count: int, arcs: int) -> None:
    if count > MAX_RESOURCES:
        raise InputError(f"a network may have at most {MAX_RESOURCES:,} resources")
    require_memory(8.0 * count * arcs, f"holding {count:,} resources")
