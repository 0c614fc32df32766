"""Setting Qt properties in an expression."""

from typing import TypeVar

from PySide6.QtCore import QObject

Thing = TypeVar("Thing", bound=QObject)


def with_properties(thing: Thing, **properties: object) -> Thing:
    """Like a constructor's keywords, which PySide's type stubs do not allow for inherited properties."""
    for name, value in properties.items():
        # Through the setter, since `setProperty` refuses an enum before PySide 6.10.
        getattr(thing, f"set{name[0].upper()}{name[1:]}")(value)
    return thing
