"""The arcs that are worth widening, beside the capacity curve of the selected arc or else of the best."""

import numpy as np
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QSplitter, QWidget

from gainnet_gui.analyses.curve import Curve
from gainnet_gui.analyses.report import curve_text
from gainnet_gui.analyses.upgrades import Upgrades, upgrades_text, worth_parts
from gainnet_gui.app.panels.curve import CurvePlot
from gainnet_gui.app.panels.linked import LinkedPage
from gainnet_gui.app.panels.notice import Notice
from gainnet_gui.app.presenters import presenter_of
from gainnet_gui.app.session import Result
from gainnet_gui.app.stage import Stage
from gainnet_gui.app.widgets import column, combo, row, text_label
from gainnet_gui.network.numbers import counted
from gainnet_gui.solvers.wording import Mention, mentioned

_MOST_LISTED = 100


def _heading(upgrades: Upgrades) -> str:
    if not (count := len(upgrades.singles)):
        return ""
    among = f" among the most promising ({upgrades.untried:,} more not tried)" if upgrades.untried else ""
    first = f", of which the first {_MOST_LISTED}" if count > _MOST_LISTED else ""
    return f"{counted(count, 'arc')} worth widening{among}{first}:"


def _paragraphs(result: Result, upgrades: Upgrades) -> list[list[Mention]]:
    network = result.network
    if upgrades.singles:
        return [worth_parts(network, result.solution, one) for one in upgrades.singles[:_MOST_LISTED]]
    if upgrades.together:
        names = [Mention(network.arc_name(arc), arcs=[arc]) for arc in upgrades.together]
        together = Mention("widened together", arcs=upgrades.together)
        return [[Mention("No single arc helps: "), *mentioned(names, 12), Mention(" must be "), together, Mention(".")]]
    return [[Mention(upgrades_text(network, result.solution, upgrades))]]


class CapacityPanel(QSplitter):
    def __init__(self, stage: Stage) -> None:
        super().__init__(childrenCollapsible=False)
        self._stage, self._what_if, session = stage, stage.what_if, stage.session
        self.list, self.plot = LinkedPage("The arcs worth widening"), CurvePlot(session)
        self.list_notice = Notice(
            session, self._what_if.upgrade_study, "Solve a flow or a plan, to see which upgrades pay."
        )
        self.curve_notice = Notice(session, self._what_if.curve_study, "Select an arc, to see its capacity curve.")
        self.sentence = text_label(role="muted")
        self.measure = combo("What the curve shows", ["cost", "shortfall"])
        self.tools = QWidget()
        self.tools.setLayout(row(self.measure, margin=2))
        self.addWidget(column(self.list_notice, self.list))
        self.addWidget(column(self.curve_notice, self.sentence, self.plot))
        self.setSizes([4600, 5400])
        self._listed: Upgrades | None = None
        self.list.named.connect(self._point_out)
        self.measure.activated.connect(self.refresh)
        document = stage.document
        for signal in (
            self._what_if.changed,
            session.result_changed,
            document.changed,
            document.selection.changed,
            self.plot.dragged,
        ):
            signal.connect(self.refresh)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.PaletteChange):
            self._listed = None
            self.refresh()
        return super().event(event)

    def _point_out(self, name: Mention) -> None:
        self._stage.document.selection.set(arcs=name.arcs)
        self._stage.bring_into_view()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        result = self._stage.session.shown
        if self.plot.dragging and result and self.plot.curve:
            self._tell(self.plot.curve)
            self._draw(result, self.plot.curve)
            return
        upgrades, selected = self._what_if.upgrades(), self._stage.document.selection.arcs
        if result and upgrades is not None and upgrades is not self._listed:
            self.list.tell(_heading(upgrades), _paragraphs(result, upgrades))
        self._listed = upgrades
        arcs = [*selected[:1], *([one.arc for one in upgrades.singles[:1]] + upgrades.together if upgrades else [])]
        curve = self._what_if.curve(int(arcs[0])) if arcs and result and result.problem.as_plan else None
        self.list.setVisible(upgrades is not None)
        self.list_notice.setVisible(upgrades is None)
        self.curve_notice.setVisible(curve is None and bool(result and result.problem.as_plan))
        for notice in (self.list_notice, self.curve_notice):
            notice.refresh()
        self.sentence.setVisible(curve is not None)
        self.plot.setVisible(drawable := curve is not None and bool(np.isfinite(curve.points[0].value)))
        self.measure.setVisible(curve is not None and bool(curve.points[0].shortfall))
        if curve:
            self._tell(curve)
        if result and curve and drawable:
            if curve is not self.plot.curve:
                self.measure.setCurrentIndex(bool(curve.at(result.network.capacity[curve.arc]).shortfall))
            self._draw(result, curve)
        else:
            self.plot.curve = None

    def _tell(self, curve: Curve) -> None:
        stale = " This is outdated: solve again." if self._stage.session.outdated and not self.plot.dragging else ""
        self.sentence.setText(curve_text(self._stage.document.network, curve) + stale)

    def _draw(self, result: Result, curve: Curve) -> None:
        self.plot.draw(curve, presenter_of(result).value_name, bool(self.measure.currentIndex()))
