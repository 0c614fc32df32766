"""Every arc's outage as columns of a table."""

from typing import Any

import numpy as np

from gainnet_gui.analyses.outages import Outages
from gainnet_gui.analyses.report import outage_text, outages_text
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.presenters.plain import Presenter


class OutageFigures:
    """`measures` are by arc, the weightier first; `columns` are by rank."""

    def __init__(self, intact: Presenter[Any], outages: Outages) -> None:
        network, maximises = intact.network, intact.problem.maximises
        self._network, self._outages = network, outages
        self.arcs = np.array([row.arc for row in outages], int)  # the worst first
        self.rank = np.argsort(self.arcs)
        self.sentence = outages_text(network, outages)
        loss, lack = (np.array([*map(measure, outages)], float) for measure in (outages.loss, outages.added_shortfall))
        if maximises:
            ranked = [Attribute("Outage loss", loss, help=f"How much lower the {intact.value_name} is without it")]
        else:
            ranked = [Attribute("Outage cost", loss, help="How much more the plan costs without it")]
        if lack.any():
            ranked.insert(0, Attribute("Outage shortfall", lack, help="How much more is short without it"))
        self.measures = [Attribute(one.name, one.values[self.rank], help=one.help) for one in ranked]
        names = np.array([network.node_name(node) for node in range(network.node_count)], object)
        self.columns = [
            Attribute("Arc", self.arcs),
            Attribute("From", network.tail[self.arcs], names=names),
            Attribute("To", network.head[self.arcs], names=names),
            *ranked,
            Attribute("Value" if maximises else "Cost", np.array([row.value for row in outages], float)),
            Attribute("Status", np.array([str(row.status) for row in outages], object)),
            Attribute("Carried", intact.carried()[self.arcs], help="In the intact answer"),
        ]

    def text(self, arc: int) -> str:
        return outage_text(self._network, self._outages, self._outages[self.rank[arc]])
