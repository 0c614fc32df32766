"""What an answer has to explain, a paragraph a finding. Each name in it is a link to its node or arc."""

from html import escape

from PySide6.QtCore import QEvent, QUrl
from PySide6.QtWidgets import QFrame, QTextBrowser

from gainnet_gui.app.panels.linked import link_markup
from gainnet_gui.app.presenters import presenter_of
from gainnet_gui.app.presenters.findings import Finding
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.stage import Stage
from gainnet_gui.app.theme import current_theme
from gainnet_gui.solvers.wording import Mention


class FindingsPanel(QTextBrowser):
    def __init__(self, stage: Stage) -> None:
        super().__init__(openLinks=False)
        with_properties(self, accessibleName="What falls short, and why", frameShape=QFrame.Shape.NoFrame)
        self.setAcceptDrops(False)  # a dropped file is for the window
        self.document().setDocumentMargin(8)
        self._stage = stage
        self.links: list[tuple[Finding, Mention]] = []  # a link's address is its place here
        self.anchorClicked.connect(self._follow)
        stage.session.result_changed.connect(self.refresh)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.PaletteChange):
            self.refresh()
        return super().event(event)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        session, scrolled, self.links = self._stage.session, self.verticalScrollBar().value(), []
        presenter = presenter_of(session.shown) if session.shown else None
        paragraphs = [self._paragraph(finding) for finding in presenter.findings] if presenter else []
        remark = presenter.findings_remark() if presenter else "Solve, to see here what falls short and why."
        if paragraphs and session.outdated:
            remark = "This is outdated: solve again."
        muted = f'<p style="margin:0 0 4px 0; color:{current_theme().tones["muted"]}">{escape(remark)}</p>'
        self.setHtml(muted + "".join(paragraphs))
        self.verticalScrollBar().setValue(scrolled)

    def _paragraph(self, finding: Finding) -> str:
        markup = link_markup(finding.parts, len(self.links))
        self.links += [(finding, part) for part in finding.parts]
        return f'<p style="margin:0 0 5px 0">{markup}</p>'

    def _follow(self, address: QUrl) -> None:
        finding, name = self.links[int(address.fragment())]
        self._stage.point_out(name.nodes, name.arcs, finding.surroundings(name))
