"""What all charts share."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from gainnet_gui.network import Array

if TYPE_CHECKING:
    from gainnet_gui.app.panels.charts import Charts
    from gainnet_gui.app.session import Result

Chart = Callable[["Charts", "Result"], None]


def top_of(*series: Array) -> float:
    """Where an axis ends that shows every finite value."""
    values = np.concatenate(series)
    return float(values[np.isfinite(values)].max(initial=0)) * 1.08 or 1.0
