"""The account of a reading: what each column of a file was taken for, in which unit, and why."""

from dataclasses import dataclass
from typing import Literal

from gainnet_gui.network.fields import ARC_FIELDS, COST, Kind

Owner = Literal["arc", "node"]
RESOURCE, SKIP = "resource", "skip"  # the two roles that many columns may have

ARC_NUMBERS = {entry.key: entry for entry in ARC_FIELDS if entry.kind == Kind.NUMBER and entry.exported}
# The ends and the numbers of an arc.
FIELDS = tuple(dict.fromkeys(("from", "to", "capacity", "gain", "loss", COST, *ARC_NUMBERS)))
ARC_FLAGS = tuple(entry.key for entry in ARC_FIELDS if entry.kind == Kind.FLAG)
ARC_ROLES = (*FIELDS, "back_capacity", "lanes", "direction", "one_way", *ARC_FLAGS, "in_service", "out_of_service")
NODE_ROLES = ("label", "x", "y", "longitude", "latitude", "supply", "price", "demand", "transit", "zone")
CHOICES: dict[str, tuple[str, ...]] = {"arc": (*ARC_ROLES, RESOURCE, SKIP), "node": (*NODE_ROLES, SKIP)}

FRACTION, PERCENT, PERMILLE, DECIBEL, AMOUNT = "fraction", "percent", "permille", "dB", "amount"
OVER = "flow/capacity"
# By role, the units that the user can choose. A loss as an amount is what a full arc loses.
UNITS = {
    "loss": (FRACTION, PERCENT, PERMILLE, DECIBEL, AMOUNT),
    "gain": (FRACTION, PERCENT, PERMILLE, DECIBEL),
    "capacity": (OVER,),
}
_RIVALS = [("gain", "loss"), ("two_way", "one_way", "direction")]


@dataclass(frozen=True)
class Column:
    name: str
    role: str
    why: str
    unit: str = ""
    guessed: bool = False  # the file does not say so in our own words, and the user did not choose it
    owner: Owner = "arc"
    roles: tuple[str, ...] = ()  # those that the user can give it; none where the format decides
    units: tuple[str, ...] = ()  # likewise


def rivals_of(role: str) -> tuple[str, ...]:
    """The roles that say the same thing in another way, so that only one of them can be given."""
    return tuple(other for group in _RIVALS if role in group for other in group if other != role)


def role_title(role: str) -> str:
    return {SKIP: "skipped", "two_way": "two-way", "one_way": "one-way"}.get(role, role.replace("_", " "))
