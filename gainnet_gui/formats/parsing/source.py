"""A file being read: what every reader is handed, and the limits that they share."""

from collections.abc import Callable
from dataclasses import dataclass, field

from gainnet_gui.formats.errors import NeedsChoice
from gainnet_gui.formats.options import Preview, ReadOptions
from gainnet_gui.formats.parsing.decoding import decode
from gainnet_gui.formats.parsing.files import File
from gainnet_gui.network import InputError
from gainnet_gui.network.memory import require_memory
from gainnet_gui.network.numbers import counted, exact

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
        self.notes.append(f"{lack} in the file and got the capacity {exact(capacity)}.")
        return capacity


def require_room_for_resources(count: int, arcs: int) -> None:
    if count > MAX_RESOURCES:
        raise InputError(f"a network may have at most {MAX_RESOURCES:,} resources")
    require_memory(8.0 * count * arcs, f"holding {count:,} resources")
