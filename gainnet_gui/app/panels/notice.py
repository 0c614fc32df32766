"""What a panel shows in place of figures that it lacks: why, how far the work is, and what to do."""

from collections.abc import Callable

from PySide6.QtWidgets import QProgressBar, QVBoxLayout, QWidget

from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.session import Session
from gainnet_gui.app.study import Study
from gainnet_gui.app.widgets import button, row, text_label


class Notice(QWidget):
    def __init__(self, session: Session, study: Study, invitation: str) -> None:
        super().__init__()
        self._session, self._study, self._invitation = session, study, invitation
        self.label = text_label(role="muted")
        self.progress = with_properties(QProgressBar(textVisible=False), accessibleName="Progress", maximumWidth=260)
        self._action: Callable[[], None] = session.solve
        self.button = button("", lambda: self._action())
        layout = QVBoxLayout(self)
        for widget in (self.label, self.progress):
            layout.addWidget(widget)
        layout.addLayout(row(self.button, 0))
        layout.addStretch(1)
        study.worker.progressed.connect(self.refresh)

    def refresh(self) -> None:
        session, study, task = self._session, self._study, self._study.worker.task
        self.progress.setVisible(task is not None)
        if task:
            self.progress.setValue(int(100 * task.fraction))
            text, name, self._action = study.remark, "Cancel", study.cancel
        elif not session.shown:
            obstacle = session.obstacle()
            text, name, self._action = (
                f"{self._invitation} {obstacle or ''}",
                "" if obstacle else "Solve",
                session.solve,
            )
        else:
            text, name, self._action = (
                study.failure or self._invitation,
                "Try again" if study.cancelled else "",
                study.retry,
            )
        self.label.setText(text)
        self.button.setText(name)
        self.button.setVisible(bool(name))
