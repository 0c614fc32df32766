"""The table of node and arc fields. Defaults, validation, edits, files and the window's tables all go by it."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gainnet_gui.network.errors import InputError
from gainnet_gui.network.numbers import exact, parse_flag, parse_gain, parse_number

Array = NDArray[Any]
_LARGEST = sys.float_info.max


class Range(NamedTuple):
    low: float
    high: float
    wording: str

    def holds(self, values: Any) -> Any:
        return (values >= self.low) & (values <= self.high)


FINITE = Range(-_LARGEST, _LARGEST, "finite")
AMOUNT = Range(0.0, math.inf, "0 or more")
FINITE_AMOUNT = Range(0.0, _LARGEST, "0 or more and finite")
FACTOR = Range(math.ulp(0.0), _LARGEST, "above 0 and finite")


class Kind(Enum):
    TEXT = auto()
    NODE = auto()  # a node's number, shown and written as its id
    NUMBER = auto()
    FLAG = auto()


_DTYPES = {Kind.TEXT: object, Kind.NODE: np.int32, Kind.NUMBER: np.float64, Kind.FLAG: np.bool_}


@dataclass(frozen=True)
class Field:
    name: str  # the column of `Network`
    owner: Literal["node", "arc"]
    kind: Kind
    default: Any  # of a new node or arc; NaN stands for "not set"
    title: str
    help: str
    phrase: str  # completes "This format does not keep ..."
    file_key: str = ""  # where files call it otherwise than `name`
    synonyms: tuple[str, ...] = ()  # what else other people's files call it
    allowed: Range = FINITE  # of a number
    read_number: Callable[[str], float] = parse_number
    required: bool = False  # every file gives it
    cosmetic: bool = False  # no answer depends on it
    exported: bool = True  # other programs' formats get a column for it
    negated: bool = False  # the title says the opposite of the flag
    version: int = 1  # of the native formats, from which they hold it

    @property
    def key(self) -> str:
        return self.file_key or self.name

    @property
    def dtype(self) -> Any:
        return _DTYPES[self.kind]

    @property
    def may_be_unset(self) -> bool:
        return bool(self.default != self.default)

    def default_column(self, length: int) -> Array:
        # Untouched zeros take no memory.
        return np.zeros(length, self.dtype) if self.default == 0 else np.full(length, self.default, self.dtype)

    def differs(self, column: Array) -> Array:
        """Per value, whether it is other than the default."""
        return ~np.isnan(column) if self.may_be_unset else column != self.default

    def is_default(self, column: Array) -> bool:
        return not (column.any() if self.default == 0 else self.differs(column).any())

    def accepts(self, column: Array) -> Array:
        """Per number, whether it is valid."""
        valid = self.allowed.holds(column)
        return valid | np.isnan(column) if self.may_be_unset else valid

    def parse(self, text: str) -> Any:
        """The model's value for what was typed under the title. A node is left as its id."""
        if self.kind == Kind.FLAG:
            return parse_flag(text) != self.negated
        if self.kind != Kind.NUMBER:
            return text.strip()
        if self.default == 0 and not text.strip():
            return 0.0
        if not self.allowed.holds(value := self.read_number(text)):
            raise InputError(f"the {self.title.lower()} must be {self.allowed.wording}, not {exact(value)}")
        return value


# fmt: off
NODE_FIELDS = (
    Field("ids", "node", Kind.TEXT, "", "Id", "Names the node in files and answers",
          "the ids", file_key="id", required=True),
    Field("labels", "node", Kind.TEXT, "", "Label", "Shown in place of the id",
          "the labels", file_key="label", synonyms=("name",), cosmetic=True),
    Field("x", "node", Kind.NUMBER, np.nan, "X", "The position, growing to the right",
          "the nodes' positions", cosmetic=True),
    Field("y", "node", Kind.NUMBER, np.nan, "Y", "The position, growing downwards",
          "the nodes' positions", cosmetic=True),
    Field("transit", "node", Kind.FLAG, True, "Zone", "Nothing passes through a zone; it can only send or receive",
          "which nodes are zones", negated=True),
    Field("supply", "node", Kind.NUMBER, 0.0, "Supply", "The most that it may give; inf is unlimited",
          "the supplies", allowed=AMOUNT, version=2),
    Field("price", "node", Kind.NUMBER, 0.0, "Price", "The cost of each unit that it gives",
          "the prices", version=2),
    Field("demand", "node", Kind.NUMBER, 0.0, "Demand", "What it must receive; inf makes it an outlet for any amount",
          "the demands", allowed=AMOUNT, version=2),
)
ARC_FIELDS = (
    Field("tail", "arc", Kind.NODE, 0, "From", "The node that it leaves",
          "the arcs", file_key="from", required=True),
    Field("head", "arc", Kind.NODE, 0, "To", "The node that it enters",
          "the arcs", file_key="to", required=True),
    Field("capacity", "arc", Kind.NUMBER, 1.0, "Capacity", "The most that may enter; inf is unlimited",
          "the capacities", synonyms=("cap", "bandwidth", "linkspeedraw", "weight", "label", "upperbound", "upper"),
          allowed=AMOUNT, required=True),
    Field("gain", "arc", Kind.NUMBER, 1.0, "Gain", "What arrives for each unit that enters: 0.9 or -10% loses a tenth",
          "the gains", synonyms=("gainfactor", "multiplier", "mult", "efficiency"), allowed=FACTOR,
          read_number=parse_gain),
    Field("minimum", "arc", Kind.NUMBER, 0.0, "Minimum", "At least this much must enter, in a plan that meets demands",
          "the minimums", synonyms=("min", "lower", "lowerbound", "minflow", "minimumflow"), allowed=FINITE_AMOUNT,
          version=2),
    Field("two_way", "arc", Kind.FLAG, False, "Two-way", "Usable in either direction, with the same numbers",
          "which arcs are two-way"),
    Field("reversible", "arc", Kind.FLAG, True, "Reversible", "It may be turned round to widen a path",
          "which arcs may not be reversed"),
    Field("bend", "arc", Kind.NUMBER, 0.0, "Bend", "How far the drawn arc bows, as a share of its length",
          "the arcs' bends", cosmetic=True, exported=False),
)
# fmt: on
FIELDS = {field.name: field for field in (*NODE_FIELDS, *ARC_FIELDS)}

COST = "cost"  # the resource that a plan pays for
NEGATIVE_RESOURCES_VERSION = 2


def resource_field(name: str) -> Field:
    """A resource, described like the other columns. Its values are in `Network.resources`."""
    return Field(name, "arc", Kind.NUMBER, 0.0, name, "Counted along a path, or for each unit that enters", name)
