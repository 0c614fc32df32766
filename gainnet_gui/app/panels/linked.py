"""Sentences whose names are links."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QLabel, QTextBrowser

from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.theme import current_theme
from gainnet_gui.solvers.wording import Mention


def _link(address: str, text: str) -> str:
    return f'<a href="{address}" style="color:{current_theme().tones["answer"]}">{escape(text)}</a>'


def link_markup(parts: Sequence[Mention], first: int = 0) -> str:
    """A link's address is `#` and its part's place, counted from `first`."""
    return "".join(
        _link(f"#{place}", part.text) if part.nodes or part.arcs else escape(part.text)
        for place, part in enumerate(parts, first)
    )


class LinkedPage(QTextBrowser):
    named = Signal(object)  # a `Mention`

    def __init__(self, name: str) -> None:
        super().__init__(openLinks=False)
        with_properties(self, accessibleName=name, frameShape=QFrame.Shape.NoFrame)
        self.setAcceptDrops(False)  # a dropped file is for the window
        self.document().setDocumentMargin(8)
        self._parts: list[Mention] = []
        self.anchorClicked.connect(lambda address: self.named.emit(self._parts[int(address.fragment())]))

    def showEvent(self, event: QShowEvent) -> None:
        scrolled = self.verticalScrollBar().value()
        super().showEvent(event)  # before it has its size, this scrolls past the first line
        self.verticalScrollBar().setValue(scrolled)

    def tell(self, remark: str, paragraphs: Sequence[Sequence[Mention]]) -> None:
        scrolled, self._parts = self.verticalScrollBar().value(), []
        markup = [f'<span style="color:{current_theme().tones["muted"]}">{escape(remark)}</span>'] if remark else []
        for parts in paragraphs:
            markup.append(link_markup(parts, len(self._parts)))
            self._parts += parts
        self.setHtml("".join(f'<p style="margin:0 0 4px 0">{text}</p>' for text in markup))
        self.verticalScrollBar().setValue(scrolled)


class LinkedLabel(QLabel):
    """Its links lead either to what a sentence names, or to tabs."""

    named = Signal(object)
    tab_wanted = Signal(str)

    def __init__(self, role: str = "") -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.setProperty("role", role)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.parts: Sequence[Mention] = ()
        self.linkActivated.connect(self._follow)

    def text(self) -> str:
        return "".join(part.text for part in self.parts)

    def tell(self, parts: Sequence[Mention]) -> None:
        self.parts = parts
        self.setText(link_markup(parts))

    def offer(self, tabs: dict[str, str]) -> None:
        """Words that each lead to a tab."""
        self.parts = [Mention(words) for words in tabs]
        self.setText(" · ".join(_link(tab, words) for words, tab in tabs.items()))

    def _follow(self, address: str) -> None:
        if address.startswith("#"):
            self.named.emit(self.parts[int(address[1:])])
        else:
            self.tab_wanted.emit(address)
