"""What the inspector says under its heading: the answer's figures for one arc or node, or the names of several."""

import numpy as np

from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.presenters import presenter_of
from gainnet_gui.app.session import Result
from gainnet_gui.app.stage import Stage
from gainnet_gui.app.views.network import MOST_ARCS
from gainnet_gui.network import Array
from gainnet_gui.solvers.wording import listed

_MOST_NAMES, _MOST_LETTERS = 24, 240


def _figure(column: Attribute, item: int) -> str:
    """Nothing for what is empty, or 0 and of no interest."""
    name, value = column.name.lower(), column.values[item]
    if column.is_flag:
        return name if value else ""
    if column.is_text:
        return f"{name} {text}" if (text := column.at(item)) else ""
    is_idle = np.isnan(value) or (value == 0 and column.name not in ("Flow", "Marginal price"))
    return "" if is_idle else f"{name} {column.glance(value)}"


class SelectedFigures:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._result: Result | None = None
        self._columns: dict[str, list[Attribute]] = {}  # of `_result`, since they are slow to make at each click
        stage.session.result_changed.connect(self._columns.clear)

    def text(self, kind: str, items: Array) -> str:
        return self._figures(kind, int(items[0])) if len(items) == 1 else self._names(kind, items)

    def _names(self, kind: str, items: Array) -> str:
        network = self._stage.document.network
        names = list(map(network.arc_name if kind == "arc" else network.node_name, items[:_MOST_NAMES].tolist()))
        most = int(np.searchsorted(np.cumsum([len(name) + 2 for name in names]), _MOST_LETTERS))
        return listed(names[:most], len(items), most) if most else ""

    def _figures(self, kind: str, item: int) -> str:
        session = self._stage.session
        if not (result := session.shown) or not self._stage.playback.at_end or result.network.arc_count > MOST_ARCS:
            return ""
        if result is not self._result:
            self._result = result
            self._columns.clear()
        if kind not in self._columns:
            presenter = presenter_of(result)
            self._columns[kind] = presenter.arc_columns(None) if kind == "arc" else presenter.node_columns(None)
        text = " · ".join(filter(None, (_figure(column, item) for column in self._columns[kind])))
        return f"Outdated: {text}" if text and session.outdated and not session.live else text[:1].upper() + text[1:]
