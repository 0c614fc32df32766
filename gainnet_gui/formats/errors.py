"""What a reader raises. The place is data, so that each format can say it in its own terms."""

from collections.abc import Callable
from typing import Any, Self

from gainnet_gui.formats.account import Column
from gainnet_gui.formats.options import Preview
from gainnet_gui.network import InputError


class ReadError(InputError):
    def __init__(self, cause: str, line: int | None = None, column: str = "", advice: str = "") -> None:
        self.cause, self.column = cause, column
        self.advice = advice  # names options, in the terms of the command line or of Python
        self.line = None if line is None else int(line)
        self.row_name = "" if line is None else f"line {line}"
        self.preview: Preview | None = None
        self.account: tuple[Column, ...] = ()  # as far as the reading came
        self.holders: list[str] = []  # the file, then a sheet or another file within it
        self._compose()

    def statement(self, skip: int = 0) -> str:
        """The place and the cause, without the advice. `skip=1` leaves out the file."""
        place = ", ".join(filter(None, [*self.holders[skip:], self.row_name, self.column and f"column {self.column}"]))
        return f"{place}: {self.cause}" if place else self.cause

    def _compose(self) -> Self:
        self.args = (f"{self.statement()}; {self.advice}" if self.advice else self.statement(),)
        return self

    def within(self, holder: str) -> Self:
        self.holders.insert(0, holder)
        return self._compose()

    def with_rows_named(self, name: Callable[[int], str]) -> Self:
        """For what has rows, nodes or edges in place of lines."""
        self.row_name = "" if self.line is None else name(self.line)
        return self._compose()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.args, vars(self)


class NeedsChoice(ReadError):
    """The file can be read once the user sets the field of `ReadOptions` that `choice` names."""

    def __init__(
        self,
        message: str,
        choice: str,
        preview: Preview | None = None,
        *,
        line: int | None = None,
        column: str = "",
        advice: str = "",
    ) -> None:
        super().__init__(message, line, column, advice)
        self.choice = choice
        self.preview = preview

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.choice), vars(self)


def as_read_error(error: InputError) -> ReadError:
    return error if isinstance(error, ReadError) else ReadError(str(error))
