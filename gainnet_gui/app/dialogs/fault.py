"""What the user sees of an unexpected error."""

import platform
import traceback

from PySide6.QtCore import qVersion
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QVBoxLayout, QWidget

from gainnet_gui import __version__
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.widgets import button, row, text_label


class FaultDialog(QDialog):
    def __init__(self, parent: QWidget, error: BaseException, work_is_safe: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Something went wrong")
        self.resize(640, 380)
        system = f"GainNet {__version__}, Python {platform.python_version()}, Qt {qVersion()}, {platform.platform()}"
        self.details = with_properties(
            QPlainTextEdit(f"{system}\n\n{''.join(traceback.format_exception(error))}", readOnly=True),
            accessibleName="Details",
        )
        advice = "Your network is still open" + (
            ", and a copy of any unsaved changes is kept." if work_is_safe else ". Save it now."
        )
        layout = QVBoxLayout(self)
        layout.addWidget(text_label(f"GainNet met an unexpected error. {advice}", "headline"))
        layout.addWidget(self.details)
        self.copy_button = button(
            "Copy the details", lambda: QGuiApplication.clipboard().setText(self.details.toPlainText())
        )
        layout.addLayout(row(self.copy_button, 0, button("Close", self.accept)))
