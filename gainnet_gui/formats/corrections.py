"""The options that read a file again with one line of its account changed."""

from dataclasses import replace

from gainnet_gui.formats.account import CHOICES, RESOURCE, SKIP, Column, rivals_of
from gainnet_gui.formats.options import ReadOptions


def with_role(options: ReadOptions, column: Column, role: str) -> ReadOptions:
    own = (column.name, f"{column.owner}:{column.name}")
    given_up = {column.role, *rivals_of(role)}
    columns = {
        other: name
        for other, name in options.columns.items()
        if other not in given_up and not (name == column.name and other in CHOICES[column.owner])
    }
    if role in CHOICES[column.owner] and role not in (RESOURCE, SKIP):
        columns[role] = column.name
    return replace(
        with_unit(options, column, ""),
        columns=columns,
        resources=(*(name for name in options.resources if name not in own), *own[:1] * (role == RESOURCE)),
        skip=(*(name for name in options.skip if name not in own), *own[1:] * (role == SKIP)),
    )


def with_unit(options: ReadOptions, column: Column, unit: str) -> ReadOptions:
    """An empty unit is whatever the file shows."""
    units = {key: given for key, given in options.units.items() if key not in (column.name, column.role)}
    return replace(options, units=units | ({column.name: unit} if unit else {}))
