"""What an answer has to explain, a paragraph a finding. Each name in it is a link to its node or arc."""

from PySide6.QtCore import QEvent

from gainnet_gui.app.panels.linked import LinkedPage
from gainnet_gui.app.presenters import presenter_of
from gainnet_gui.app.presenters.findings import Finding
from gainnet_gui.app.stage import Stage
from gainnet_gui.solvers.wording import Mention


class FindingsPanel(LinkedPage):
    def __init__(self, stage: Stage) -> None:
        super().__init__("What falls short, and why")
        self._stage = stage
        self._findings: list[Finding] = []
        self.named.connect(self._point_out)
        stage.session.result_changed.connect(self.refresh)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.PaletteChange):
            self.refresh()
        return super().event(event)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        session = self._stage.session
        presenter = presenter_of(session.shown) if session.shown else None
        self._findings = presenter.findings if presenter else []
        remark = presenter.findings_remark() if presenter else "Solve, to see here what falls short and why."
        if self._findings and session.outdated:
            remark = "This is outdated: solve again."
        self.tell(remark, [finding.parts for finding in self._findings])

    def _point_out(self, name: Mention) -> None:
        finding = next(finding for finding in self._findings if any(part is name for part in finding.parts))
        self._stage.point_out(name.nodes, name.arcs, finding.surroundings(name))
