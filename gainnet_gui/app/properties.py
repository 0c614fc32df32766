"""Setting Qt properties in an expression."""

from typing import TypeVar

from PySide6.QtCore import QObject

Thing = TypeVar("Thing", bound=QObject)


def having(thing: Thing, **properties: object) -> Thing:
    """Like a constructor's keywords, which PySide's type stubs do not allow for inherited properties."""
    for name, value in properties.items():
        if not thing.setProperty(name, value):
            raise AttributeError(f"{type(thing).__name__} did not take {name}={value!r}")
    return thing
