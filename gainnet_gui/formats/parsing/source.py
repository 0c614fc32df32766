"""A file being read: what every reader is handed, and the limits that they share."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from gainnet_gui.formats.options import NeedsChoice, Preview, ReadOptions
from gainnet_gui.formats.parsing.decoding import decode
from gainnet_gui.network import InputError
from gainnet_gui.network.memory import require_memory
from gainnet_gui.network.numbers import counted, exact, quoted

MAX_RESOURCES = 1_000
_MEMORY_PER_BYTE = 12  # the text, its cells or objects, and the finished columns


@dataclass
class Source:
    """A reader's errors start with the place, as in "line 3: ..."; the file's name is added for it."""

    path: Path
    options: ReadOptions
    progress: Callable[[float], object]
    notes: list[str] = field(default_factory=list)
    preview: Preview | None = None

    def text(self, has_names: bool = True) -> str:
        """The whole file, with every line ending turned into a line feed. Without names, any code page will do."""
        require_memory(self.path.stat().st_size * _MEMORY_PER_BYTE, "reading it")
        text = decode(self.path.read_bytes(), self.options.encoding, self.notes, has_names)
        if not text or text.isspace():
            raise InputError("the file is empty")
        return text

    def missing_capacity(self, count: int, first_line: int, hint: str = "") -> float:
        """The capacity for arcs that have none. It is never invented: without the user's word, this asks for it."""
        lack = f"{counted(count, 'arc has', 'arcs have')} no capacity"
        if (capacity := self.options.missing_capacity) is None:
            where = ", the first of them here" if count > 1 else ""
            advice = f"give a value with --missing-capacity{hint}"
            raise NeedsChoice(f"line {first_line}: {lack}{where}; {advice}", "missing_capacity")
        self.notes.append(f"{lack} in the file and got the capacity {exact(capacity)}.")
        return capacity


def require_room_for_resources(count: int, arcs: int) -> None:
    if count > MAX_RESOURCES:
        raise InputError(f"a network may have at most {MAX_RESOURCES:,} resources")
    require_memory(8.0 * count * arcs, f"holding {count:,} resources")


def listed(names: list[str], most: int = 12) -> str:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + rest
