"""The charts of a path."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPointF

from gainnet_gui.analyses.limit_range import value_by_limit
from gainnet_gui.app.charts.frame import top_of
from gainnet_gui.network.darts import arc_of
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.paths.load import Load, resource_totals

if TYPE_CHECKING:
    from gainnet_gui.app.panels.charts import Charts
    from gainnet_gui.app.session import Result


def amounts_along(darts: Sequence[int], load: Load, gains: bool, panel: Charts, result: Result) -> None:
    columns = np.arange(len(darts))
    top = min(top_of(load.capacity, load.arriving), 6 * top_of(load.entering, load.arriving))

    def tip(at: int) -> str:
        amounts = f"{short(load.entering[at])} enters, {short(load.arriving[at])} arrives"
        return f"capacity {short(load.capacity[at])}; {amounts}"

    panel.by_arcs(arc_of(darts), [result.network.dart_name(dart) for dart in darts], "amount", top, tip)
    full = columns == load.bottleneck
    panel.plot.bars(columns, np.minimum(load.capacity, 2 * top), "arc", 0.6, hollow=True)
    panel.plot.bars(columns[~full], load.entering[~full], "answer", 0.6)
    panel.plot.bars(columns[full], load.entering[full], "bottleneck", 0.6)
    entries = [
        ("□", "arc", "capacity"),
        ("■", "answer", "what enters"),
        ("■", "bottleneck", "the bottleneck, which is full"),
    ]
    if gains:
        panel.plot.points(columns, load.arriving, "text", "d", fill="canvas")
        entries.append(("◇", "text", "what arrives"))
    panel.explain(*entries)


def resource_use(darts: Sequence[int], panel: Charts, result: Result) -> None:
    limits, used = result.network.limits, resource_totals(result.network, darts)
    texts = [f"{name}: {short(used[name])} of {short(limit)}" for name, limit in limits.items()]
    share = np.array([100 * used[name] / limit if limit else 100.0 for name, limit in limits.items()])
    panel.plot.reset("", "% of limit", texts.__getitem__, len(texts))
    panel.plot.frame((-0.6, max(len(texts), 4) - 0.4), 108)
    panel.plot.bars(np.arange(len(texts)), share, "answer", 0.5)
    panel.plot.rule(100, "bottleneck", upright=False)
    panel.plot.tip = lambda at: texts[round(at.x())] if 0 <= round(at.x()) < len(texts) else ""
    panel.explain(("■", "answer", "what the path uses"), ("- -", "bottleneck", "the limit"))


def best_by_limit(name: str, panel: Charts, result: Result) -> None:
    if (steps := panel.solved_again(result, partial(value_by_limit, result.network, result.solution, name))) is None:
        return
    if not steps:
        panel.explain(remark=f"No limit on {name} would do, with the other limits as they are.")
        return
    limits, values = np.array(steps).T
    now, top = result.network.limits.get(name, np.inf), top_of(values)
    marks = np.append(limits, now if now < np.inf else limits[0])
    margin = 0.12 * (np.ptp(marks) or marks.max() or 1)
    panel.plot.reset(f"limit on {name}", "best value")
    panel.plot.frame((max(marks.min() - margin, 0), marks.max() + margin), top)
    panel.plot.staircase(np.append(limits, marks.max() + margin), np.minimum(values, top), "answer")
    panel.plot.points(limits, np.minimum(values, top), "answer", "o", 7)
    if now < np.inf:
        panel.plot.rule(now, "bottleneck", upright=True)

    def tip(at: QPointF) -> str:
        step = np.searchsorted(limits, at.x(), side="right") - 1
        return f"From a limit of {short(limits[step], 8)}: {short(values[step])}" if step >= 0 else ""

    panel.plot.tip = tip
    panel.explain(
        ("━", "answer", "the best within that limit"),
        ("¦", "bottleneck", "the present limit"),
        remark="The other limits stay as they are.",
    )
