"""The import dialog: a preview with the guessed columns, the choices that are open, and what the file then gives."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QDialog, QGridLayout, QVBoxLayout, QWidget

from gainnet_gui.app.panels.table_view import TableView
from gainnet_gui.app.storage.loading import load_or_ask
from gainnet_gui.app.tasks import Worker, describe
from gainnet_gui.app.text_field import TextField
from gainnet_gui.app.widgets import button, combo, restyle, row, scrolling, text_label
from gainnet_gui.formats import FIELDS, Imported, NeedsChoice, Preview, ReadOptions
from gainnet_gui.network.numbers import exact, parse_capacity

_DECIMALS = {"as the file shows": None, "point: 1,234.5": ".", "comma: 1.234,5": ","}
_ENCODINGS = {
    "as the file shows": None,
    "UTF-8": "utf-8",
    "Western (Windows-1252)": "cp1252",
    "Central European (Windows-1250)": "cp1250",
    "Cyrillic (Windows-1251)": "cp1251",
    "Greek (Windows-1253)": "cp1253",
    "Turkish (Windows-1254)": "cp1254",
    "Mac Roman": "mac_roman",
    "DOS (850)": "cp850",
    "Japanese (Shift JIS)": "cp932",
    "Chinese (GBK)": "gbk",
    "Korean (949)": "cp949",
}
_ADVICE = {
    "columns": "Choose the columns above.",
    "missing_capacity": "Choose the capacity's column, or give a capacity for the arcs that have none.",
    "decimal": "Choose the decimal mark above.",
    "encoding": "Choose the encoding above, and check the names in the preview.",
}


def _in_window_terms(question: NeedsChoice, path: Path) -> str:
    """The reader's message names the command line's flags; here there are controls."""
    cause = re.sub(r" \(--decimal .\)", "", str(question).removeprefix(str(path)).lstrip(":, "))
    cause = re.sub(r"(; |, so )[^;]*(--|say which).*", "", cause, flags=re.S)
    return f"{cause[0].upper()}{cause[1:]}. {_ADVICE[question.choice]}"


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, path: Path, options: ReadOptions, outcome: Imported | NeedsChoice) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {path.name}")
        self.resize(780, 500)
        self._path, self.options = path, options
        self.imported: Imported | None = None
        self.worker = Worker(self)
        self.model = QStandardItemModel(self)
        preview = TableView("Preview of the file", self.model)
        preview.setEditTriggers(TableView.EditTrigger.NoEditTriggers)
        preview.horizontalHeader().setDefaultSectionSize(130)
        self.columns = {field: combo(f"Column for {field}", narrow=True) for field in FIELDS}
        self.missing = TextField("Capacity where there is none", self._set_missing, "ask")
        self.missing.show_value("" if options.missing_capacity is None else exact(options.missing_capacity))
        self.decimal, self.encoding = (
            combo("Decimal mark", list(_DECIMALS), True),
            combo("Encoding", list(_ENCODINGS), True),
        )
        self.summary = text_label()
        self.open_button = button("Open", self.accept, primary=True)
        grid = QGridLayout()
        controls = [*((field.title(), box) for field, box in self.columns.items()), ("Missing capacity", self.missing)]
        for place, (title, control) in enumerate(
            [*controls, ("Decimal mark", self.decimal), ("Encoding", self.encoding)]
        ):
            line, column = divmod(place, len(FIELDS))
            grid.addWidget(text_label(title, "muted"), 2 * line, column)
            grid.addWidget(control, 2 * line + 1, column)
            grid.setColumnStretch(column, 1)
        layout = QVBoxLayout(self)
        layout.addWidget(preview, 3)
        layout.addLayout(grid)
        layout.addWidget(scrolling(self.summary), 1)
        layout.addLayout(row(0, button("Cancel", self.reject), self.open_button))
        for field, box in self.columns.items():
            box.activated.connect(partial(self._set_column, field))
        self.decimal.activated.connect(lambda: self._read(decimal=_DECIMALS[self.decimal.currentText()]))
        self.encoding.activated.connect(lambda: self._read(encoding=_ENCODINGS[self.encoding.currentText()]))
        self.worker.failed.connect(lambda error: self._tell(describe(error), "error"))
        self.worker.progressed.connect(self._show_progress)
        self.finished.connect(lambda: self.worker.shut_down())
        self._show(outcome)
        if isinstance(outcome, NeedsChoice):
            wanted = {"missing_capacity": self.missing, "decimal": self.decimal, "encoding": self.encoding}
            wanted.get(outcome.choice, self.columns["from"]).setFocus()

    def _set_missing(self, text: str) -> None:
        self._read(missing_capacity=parse_capacity(text) if text.strip() else None)

    def _set_column(self, field: str, index: int) -> None:
        name = self.columns[field].currentText() if index else ""
        rival = {"gain": "loss", "loss": "gain"}.get(field)
        kept = {other: chosen for other, chosen in self.options.columns.items() if not name or other != rival}
        self._read(columns=kept | {field: name})

    def _read(self, **changes: object) -> None:
        self.options = options = replace(self.options, **changes)  # type: ignore[arg-type]
        self.imported = None
        self.open_button.setEnabled(False)
        self.worker.start("Reading", lambda task: load_or_ask(self._path, options, task.progress), self._show)

    def _show_progress(self) -> None:
        if task := self.worker.task:
            self._tell(f"Reading… {task.fraction:.0%}", "muted")

    def _tell(self, text: str, role: str) -> None:
        self.summary.setText(text)
        restyle(self.summary, "role", role)

    def _show(self, outcome: Imported | NeedsChoice) -> None:
        self.imported = outcome if isinstance(outcome, Imported) else None
        self.open_button.setEnabled(self.imported is not None)
        self._show_preview(outcome.preview or Preview([], [], {}))
        if isinstance(outcome, Imported):
            self._tell("\n".join([f"{outcome.network.size_text} were read.", *outcome.notes]), "")
            self.open_button.setDefault(True)
            if self.missing.hasFocus():
                self.open_button.setFocus()
        else:
            self._tell(_in_window_terms(outcome, self._path), "warning")

    def _show_preview(self, preview: Preview) -> None:
        roles = {name: field for field, name in preview.guesses.items()}
        self.model.clear()
        self.model.setHorizontalHeaderLabels(
            [f"{name}\n{f'▸ {roles[name]}' if name in roles else ''}" for name in preview.columns]
        )
        for cells in preview.rows:
            self.model.appendRow([QStandardItem(cell) for cell in cells])
        for field, box in self.columns.items():
            box.clear()
            box.addItems(["(none)", *preview.columns])
            box.setCurrentIndex(1 + preview.columns.index(preview.guesses[field]) if field in preview.guesses else 0)
            box.setEnabled(bool(preview.columns))
