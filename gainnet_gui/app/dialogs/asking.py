"""The standard dialogs: a question with buttons, and choosing a file."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QWidget

from gainnet_gui.app.document import Document
from gainnet_gui.app.places import settings

Filters = Mapping[str, tuple[str, ...]]  # a kind of file: its suffixes
Button = QMessageBox.StandardButton
_FRAME = QSize(16, 48)  # room for a dialog's border and title


def run(dialog: QDialog) -> int:
    """Show a dialog modally, no larger than the screen. It is deleted once control returns to the event loop."""
    if dialog.testAttribute(Qt.WidgetAttribute.WA_Resized):
        dialog.resize(dialog.size().boundedTo(dialog.screen().availableSize() - _FRAME))
    try:
        return dialog.exec()
    finally:
        dialog.deleteLater()


def ask(parent: QWidget, question: str, *buttons: Button, names: Mapping[Button, str] | None = None) -> Button:
    """The first button is the default."""
    box = QMessageBox(QMessageBox.Icon.Question, "GainNet", question, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    for button in buttons:
        made = box.addButton(button)
        if names and button in names:
            made.setText(names[button])
    box.setDefaultButton(buttons[0])
    return Button(run(box))


def _dialog(parent: QWidget, title: str, filters: Filters, folder: Path | None) -> QFileDialog:
    dialog = QFileDialog(parent, title, str(folder or settings().value("folder", "")))
    dialog.setNameFilters(
        [f"{kind} ({' '.join('*' + suffix for suffix in suffixes)})" for kind, suffixes in filters.items()]
    )
    return dialog


def _chosen(dialog: QFileDialog) -> Path | None:
    if not run(dialog):
        return None
    path = Path(dialog.selectedFiles()[0])
    settings().setValue("folder", str(path.parent))
    return path


def choose_input(parent: QWidget, filters: Filters) -> Path | None:
    dialog = _dialog(parent, "Open", filters, None)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def choose_output(parent: QWidget, document: Document, title: str, filters: Filters, ending: str = "") -> Path | None:
    """A path that ends in one of the filters' suffixes. The user has agreed to replace any file there."""
    dialog = _dialog(parent, title, filters, document.path.parent if document.path else None)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    suffix_of = {name: suffixes[0] for name, suffixes in zip(dialog.nameFilters(), filters.values(), strict=True)}
    dialog.setDefaultSuffix(next(iter(suffix_of.values())))
    dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(suffix_of.get(name, "")))
    dialog.selectFile(Path(document.name).stem + ending)
    path = _chosen(dialog)
    if path and not any(path.name.lower().endswith(suffixes) for suffixes in filters.values()):
        path = path.with_name(f"{path.name}.{dialog.defaultSuffix()}")
        if (
            path.exists()
            and ask(parent, f"{path.name} already exists. Replace it?", Button.No, Button.Yes) != Button.Yes
        ):
            return None
    return path
