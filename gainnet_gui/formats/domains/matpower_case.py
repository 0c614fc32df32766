"""The tables of a MATPOWER case, with the usual conversions of units that code below them would make."""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from gainnet_gui.formats.domains import matlab
from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.network import Array
from gainnet_gui.network.numbers import quoted

# MATPOWER's names for the columns, in order.
_COLUMNS = {
    "bus": "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN",
    "gen": "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 "
    "RAMP_30 RAMP_Q APF",
    "branch": "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX",
    "gencost": "MODEL STARTUP SHUTDOWN NCOST COST",
}
_PLACES = {name: place for names in _COLUMNS.values() for place, name in enumerate(names.split(), 1)}
_USED = {
    "bus": ("BUS_I", "BUS_TYPE", "PD"),
    "gen": ("GEN_BUS", "GEN_STATUS", "PMAX"),
    "branch": ("F_BUS", "T_BUS", "BR_R", "RATE_A", "BR_STATUS"),
}
_POWERS = ("PD", "PMAX", "RATE_A")
_ASSIGNMENT = re.compile(r"(?P<name>[A-Za-z_][\w.]*)\s*(?:\((?P<index>[^=]*)\)\s*)?=(?!=)\s*(?P<value>.*)", re.S)
_BLOCK = re.compile(r"(if|for|while|switch|try)\b\s*(.*)", re.S)


@dataclass
class Matrix:
    name: str
    rows: list[matlab.Row]
    factors: dict[str, float] = field(default_factory=dict)

    def column(self, name: str, default: float | None = None) -> Array:
        """The `default` is for rows that end before it."""
        place, values = _PLACES[name], []
        for line, cells in self.rows:
            if len(cells) < place and default is None:
                raise ReadError(f"a row of mpc.{self.name} needs at least {place} numbers, not {len(cells)}", line)
            values.append(matlab.number(cells[place - 1], line) if len(cells) >= place else default)
        return np.array(values, np.float64) * self.factors.get(name, 1.0)

    def cell(self, row: float, place: float) -> float:
        line, cells = self.rows[int(row) - 1]
        return matlab.number(cells[int(place) - 1], line)

    def require(self, valid: Array, cause: str) -> None:
        if not valid.all():
            raise ReadError(cause, self.rows[valid.argmin()].line)


class Case:
    def __init__(self, source: Source) -> None:
        self.base = math.nan  # in MVA
        self.matrices: dict[str, Matrix] = {}
        self.bus_names: list[str] = []
        self.has_dc_lines = False
        self._source = source
        self._prefix: str | None = None  # usually "mpc."; the oldest cases have none
        self._numbers = {name: float(place) for name, place in _PLACES.items()}
        self._blocks: list[bool] = []  # for each open if or loop, whether it is known never to run
        for statement in matlab.statements(matlab.without_comments(source.text())):
            self._take(*statement)
        if math.isnan(self.base):
            raise ReadError("there is no mpc.baseMVA, so this is not a MATPOWER case")
        for name in ("bus", "branch"):
            if name not in self.matrices:
                raise ReadError(f"there is no mpc.{name} = [ ... ]")

    def _take(self, line: int, text: str) -> None:
        if block := _BLOCK.match(text):
            self._blocks.append(block[1] == "if" and self._value(block[2]) == 0)
        elif re.match(r"else(if)?\b", text) and self._blocks:
            self._blocks[-1] = False
        elif re.fullmatch(r"end(if|for|while|switch)?", text):
            del self._blocks[-1:]
        elif not any(self._blocks) and (assignment := _ASSIGNMENT.match(text)):
            self._assign(line, text, *assignment.groups())

    def _assign(self, line: int, text: str, target: str, index: str | None, value: str) -> None:
        holder, dot, name = target.rpartition(".")
        if self._prefix is None and name in (*_COLUMNS, "baseMVA"):
            self._prefix = holder + dot
        name = name if holder + dot == self._prefix else ""
        is_first = index is None and not self._blocks and name not in self.matrices
        if name == "baseMVA" and is_first and math.isnan(self.base):
            self.base = self._numbers[target] = self._value(value) or matlab.number(value, line)
            if not 0 < self.base < math.inf:
                raise ReadError("baseMVA must be above 0", line)
        elif name in _COLUMNS and is_first and value.startswith("[") and value.endswith("]"):
            first_line = line + text.count("\n", 0, len(text) - len(value))
            self.matrices[name] = Matrix(name, list(matlab.matrix_rows(value[1:-1], first_line, self._source)))
        elif name in (*_COLUMNS, "baseMVA") or f"{target}." == self._prefix:
            if not self._converts(name, target, index, value):
                raise ReadError(
                    f"{quoted(' '.join(text[:200].split()))} would change numbers that are used, and the file is never "
                    "run; load the case in MATPOWER and save it again with savecase",
                    line,
                )
        elif name == "bus_name":
            self.bus_names = [label.replace("''", "'").strip() for label in re.findall(r"'((?:[^'\n]|'')*)'", value)]
        elif name == "dcline":
            self.has_dc_lines = True
        elif is_first and (number := self._value(value)) is not None:
            self._numbers[target] = number
        else:
            self._numbers.pop(target, None)

    def _value(self, text: str, **more: float) -> float | None:
        cells = {f"{self._prefix}{name}": matrix.cell for name, matrix in self.matrices.items()}
        return matlab.arithmetic(text, self._numbers | more, cells)

    def _converts(self, name: str, target: str, index: str | None, value: str) -> bool:
        """Whether this change of a table is harmless, or a usual conversion, which is then applied."""
        if name not in _USED or name not in self.matrices or index is None:
            return False
        if not (parts := re.fullmatch(r"(.*?),\s*(\[[^][]*\]|[^,]*)", index, re.S)):
            return False
        places = self._places(parts[2])
        if None in places or value.replace(" ", "") == "[]":
            return False
        touched = [column for column in _USED[name] if _PLACES[column] in places]
        if not touched:
            return _PLACES["BASE_KV"] not in places or name != "bus"
        scaling = re.fullmatch(rf"{re.escape(target)}\s*\(\s*:\s*,([^()]*)\)\s*(\.?[*/].*)", value, re.S)
        if self._blocks or parts[1].strip() != ":" or not scaling or self._places(scaling[1]) != places:
            return False
        factor = self._value(f"column {scaling[2]}", column=1.0)
        if factor is None or self._value(f"column {scaling[2]}", column=0.0) != 0:
            return False
        return all(self._scale(self.matrices[name], column, factor) for column in touched)

    def _places(self, text: str) -> list[float | None]:
        places: list[float | None] = []
        for word in text.strip("[] ").replace(",", " ").split():
            first, colon, last = word.partition(":")
            low, high = self._value(first), self._value(last if colon else first)
            if low is None or high is None or not 1 <= low <= high <= 100:
                return [None]
            places += range(int(low), int(high) + 1)
        return places

    def _scale(self, matrix: Matrix, column: str, factor: float) -> bool:
        if column == "BR_R" and "bus" in self.matrices:
            with np.errstate(all="ignore"):
                usual, unit = self.base / self.matrices["bus"].column("BASE_KV", math.nan) ** 2, "ohms"
        else:
            usual, unit = np.array([1e-3] if column in _POWERS else []), "kW"
        if column in matrix.factors or not np.isclose(usual, factor, atol=0).any():
            return False
        matrix.factors[column] = factor
        self._source.notes.append(f"{column} was converted from {unit}, as the code below the tables says.")
        return True
