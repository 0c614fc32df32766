"""A path with each arc's tolerance interval."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.solvers.problems.paths.answer import PathSolution
from gainnet_gui.solvers.solution import json_number


@dataclass
class Tolerances:
    """Per arc, the capacities between which the path stays a best path."""

    capacity: Array
    low: Array
    high: Array

    def factors(self) -> tuple[Array, Array]:
        """The ends as factors of the present capacity; NaN where that is 0 or unlimited."""
        scale = np.where((self.capacity > 0) & (self.capacity < np.inf), self.capacity, np.nan)
        return self.low / scale, self.high / scale

    def columns(self) -> dict[str, Array]:
        low_factor, high_factor = self.factors()
        return {"low": self.low, "high": self.high, "low_factor": low_factor, "high_factor": high_factor}


@dataclass
class GainTolerances(Tolerances):
    """And the gains, from 0 to 1, between which it does."""

    gain: Array
    gain_low: Array
    gain_high: Array

    def columns(self) -> dict[str, Array]:
        return super().columns() | {"gain_low": self.gain_low, "gain_high": self.gain_high}


@dataclass(eq=False)
class ToleranceSolution(PathSolution):
    tolerances: Tolerances | None = field(default=None, repr=False)

    def json_details(self) -> dict[str, Any]:
        if not self.tolerances:
            return super().json_details()
        columns = self.tolerances.columns()
        by_arc = zip(*(column.tolist() for column in columns.values()), strict=True)
        intervals = [dict(zip(columns, map(json_number, ends), strict=True)) for ends in by_arc]
        return super().json_details() | {"tolerances": intervals}
