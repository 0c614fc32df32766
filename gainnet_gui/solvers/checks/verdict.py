"""The outcomes of a check."""

import math
from typing import NamedTuple, TypeVar

from gainnet_gui.network.rounding import ACCURACY

Part = TypeVar("Part")


class CheckFailed(AssertionError):
    """An answer is wrong: a fault of the program, unless the answer or the network was changed."""


class Verdict(NamedTuple):
    proven: bool  # whether nothing better can exist; if not, only what the answer claims to achieve was confirmed
    text: str


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise CheckFailed(complaint)


def present(part: Part | None, name: str = "the proof") -> Part:
    if part is None:
        raise CheckFailed(f"{name} is missing")
    return part


def close(one: float | None, other: float, slack: float = 0.0) -> bool:
    return one is not None and math.isclose(one, other, rel_tol=ACCURACY, abs_tol=slack)
