"""The exceptions that are no fault of the program."""

from typing import Any


class InputError(ValueError):
    """Bad input. The message names the cause and is fit to show to the user as it is."""


class InvalidValue(InputError):
    """One node or arc breaks a rule. A reader can name its line in place of `place`."""

    def __init__(self, place: str, cause: str, owner: str, row: int) -> None:
        super().__init__(f"{place}: {cause}")
        self.place, self.cause, self.owner, self.row = place, cause, owner, row

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.place, self.cause, self.owner, self.row)


class Cancelled(Exception):
    """The user cancelled work that has no partial result."""
