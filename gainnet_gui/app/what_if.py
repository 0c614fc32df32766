"""What the window has found out about the present answer, beyond the answer itself."""

from PySide6.QtCore import QObject, Signal

from gainnet_gui.app.presenters import presenter_of
from gainnet_gui.app.presenters.comparison import Comparison
from gainnet_gui.app.session import Result, Session


class WhatIf(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.pinned: Result | None = None
        self.since_pinned: Comparison | None = None
        self._result: Result | None = None
        session.result_changed.connect(self._follow_result)
        session.document.replaced.connect(self.unpin)

    @property
    def comparison(self) -> Comparison | None:
        return self.since_pinned

    def is_pinned(self) -> bool:
        """Whether the present answer is the pinned one."""
        result = self._session.result
        return bool(result and self.pinned and result.solution is self.pinned.solution)

    def pin(self) -> None:
        self.pinned, self.since_pinned = self._session.result, None
        self.changed.emit()

    def unpin(self) -> None:
        self.pinned = self.since_pinned = None
        self.changed.emit()

    def _follow_result(self) -> None:
        if (result := self._session.shown) is self._result:
            return
        self._result, self.since_pinned = result, None
        if result and self.pinned and not self.is_pinned():
            self.since_pinned = Comparison(presenter_of(self.pinned), presenter_of(result))
        self.changed.emit()
