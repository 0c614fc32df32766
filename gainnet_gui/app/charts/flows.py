"""The charts of a flow."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from gainnet_gui.analyses.upgrades import MOST_TRIED, UPGRADE, best_upgrades
from gainnet_gui.app.charts.frame import top_of
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.flows.answer import FlowSolution

if TYPE_CHECKING:
    from gainnet_gui.app.panels.charts import Charts
    from gainnet_gui.app.session import Result


def upgrades(flow: FlowSolution, panel: Charts, result: Result) -> None:
    if (tried := panel.solved_again(result, partial(best_upgrades, result.network, flow))) is None:
        return
    arcs, extra, promised, confirmed = np.array(tried).reshape(-1, 4).T
    arcs = arcs.astype(int)

    def tip(at: int) -> str:
        return f"{short(extra[at])} more capacity delivers {short(extra[at] * confirmed[at])} more"

    panel.by_arcs(arcs, [result.network.arc_name(arc) for arc in arcs], "per unit added", top_of(promised), tip)
    panel.plot.bars(np.arange(len(arcs)), confirmed, "answer", 0.6)
    panel.plot.bars(np.arange(len(arcs)), promised, "arc", 0.6, hollow=True)
    panel.explain(
        ("■", "answer", f"what more arrives, solved again with {UPGRADE:.0%} more capacity"),
        ("□", "arc", "the most that the potentials allow"),
        remark=f"The {len(arcs)} most promising arcs were tried." if len(arcs) == MOST_TRIED else "",
    )
