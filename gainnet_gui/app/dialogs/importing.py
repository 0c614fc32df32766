"""The import dialog: the account of a reading over a preview, with every guess open to correction."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QCheckBox, QDialog, QGridLayout, QVBoxLayout, QWidget

from gainnet_gui.app.dialogs.account_table import AccountTable
from gainnet_gui.app.panels.table_view import TableView
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.storage.loading import Outcome, load_or_ask
from gainnet_gui.app.tasks import Worker, describe
from gainnet_gui.app.text_field import TextField
from gainnet_gui.app.widgets import button, combo, restyle, row, scrolling, text_label
from gainnet_gui.formats import Imported, NeedsChoice, Preview, ReadOptions
from gainnet_gui.formats.account import SKIP, role_title
from gainnet_gui.formats.corrections import with_role, with_unit
from gainnet_gui.formats.errors import ReadError
from gainnet_gui.network.numbers import exact, parse_capacity, quoted
from gainnet_gui.network.outline import outline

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
    "columns": "Choose the columns' roles above.",
    "units": "Choose the column's unit above, or give it another role.",
    "two_way": "Switch two-way off.",
    "missing_capacity": "Choose the capacity's column, or give a capacity for the arcs that have none.",
    "decimal": "Choose the decimal mark above.",
    "encoding": "Choose the encoding above, and check the names in the preview.",
}


def _in_window_terms(fault: ReadError) -> str:
    cause = fault.statement(skip=1).rstrip(".")
    advice = _ADVICE[fault.choice] if isinstance(fault, NeedsChoice) else ""
    return f"{cause[0].upper()}{cause[1:]}{'' if cause.endswith('?') else '.'} {advice}".rstrip()


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, path: Path, options: ReadOptions, outcome: Outcome) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {path.name}")
        self.resize(860, min(640, self.screen().availableSize().height() - 60))
        self._path, self.options = path, options
        self.imported: Imported | None = None
        self.worker = Worker(self)
        self.account, self.model = AccountTable(), QStandardItemModel(self)
        self.preview = TableView("Preview of the file", self.model)
        self.preview.setEditTriggers(TableView.EditTrigger.NoEditTriggers)
        self.preview.horizontalHeader().setDefaultSectionSize(110)
        self.two_way = with_properties(QCheckBox("Every arc is two-way"), checked=bool(options.two_way))
        self.keep_ids = with_properties(QCheckBox("Keep ids such as 2 and 2.0 apart"), checked=options.keep_ids)
        self.missing = TextField("Capacity where there is none", self._set_missing, "ask")
        self.missing.show_value("" if options.missing_capacity is None else exact(options.missing_capacity))
        self.decimal, self.encoding = combo("Decimal mark", narrow=True), combo("Encoding", narrow=True)
        for box, titles, chosen in (
            (self.decimal, _DECIMALS, options.decimal),
            (self.encoding, _ENCODINGS, options.encoding),
        ):
            for title, value in (titles if chosen in titles.values() else titles | {str(chosen): chosen}).items():
                box.addItem(title, value)
            box.setCurrentIndex(box.findData(chosen) if chosen else 0)
        self.summary = text_label()
        self.summary.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.open_button = button("Open", self.accept, primary=True)
        self._lay_out()
        self.keep_ids.setVisible(options.keep_ids)
        self._connect()
        self._show(outcome)
        self._focus_on(outcome).setFocus()

    def _lay_out(self) -> None:
        grid = QGridLayout()
        for place, (title, control) in enumerate(
            (("Missing capacity", self.missing), ("Decimal mark", self.decimal), ("Encoding", self.encoding))
        ):
            grid.addWidget(text_label(title, "muted"), 0, place)
            grid.addWidget(control, 1, place)
            grid.setColumnStretch(place, 1)
        grid.addWidget(self.two_way, 0, 3)
        grid.addWidget(self.keep_ids, 1, 3)
        layout = QVBoxLayout(self)
        layout.addWidget(self.account, 5)
        layout.addWidget(self.preview, 3)
        layout.addLayout(grid)
        layout.addWidget(scrolling(self.summary), 3)
        layout.addLayout(row(0, button("Cancel", self.reject), self.open_button))

    def _connect(self) -> None:
        self.account.role_chosen.connect(lambda column, role: self._read(with_role(self.options, column, role)))
        self.account.unit_chosen.connect(lambda column, unit: self._read(with_unit(self.options, column, unit)))
        self.two_way.clicked.connect(self._set_two_way)
        self.keep_ids.clicked.connect(lambda checked: self._change(keep_ids=checked))
        self.decimal.activated.connect(lambda: self._change(decimal=self.decimal.currentData()))
        self.encoding.activated.connect(lambda: self._change(encoding=self.encoding.currentData()))
        self.worker.failed.connect(lambda error: self._tell(describe(error), "error"))
        self.worker.progressed.connect(self._show_progress)
        self.finished.connect(lambda: self.worker.shut_down())

    def _focus_on(self, outcome: Outcome) -> QWidget:
        """The control that answers the question."""
        if isinstance(outcome, Imported):
            return self.open_button
        choice, account = getattr(outcome, "choice", ""), self.account
        names = [column.name for column in account.account]
        name = next((name for name in names if quoted(name) == outcome.column), names[0] if names else "")
        box = account.unit_box(name) if choice == "units" else account.role_box(name)
        controls = {"missing_capacity": self.missing, "decimal": self.decimal, "encoding": self.encoding}
        return controls.get(choice) or box or self.two_way

    def _set_missing(self, text: str) -> None:
        self._change(missing_capacity=parse_capacity(text) if text.strip() else None)

    def _set_two_way(self, checked: bool) -> None:
        """Undoing one's own choice goes back to what the file says."""
        self._change(two_way=checked if self.options.two_way is None else None)

    def _change(self, **changes: Any) -> None:
        self._read(replace(self.options, **changes))

    def _read(self, options: ReadOptions) -> None:
        self.options, self.imported = options, None
        self.open_button.setEnabled(False)
        self.worker.start("Reading", lambda task: load_or_ask(self._path, options, task.progress), self._show)

    def _show_progress(self) -> None:
        if task := self.worker.task:
            self._tell(f"Reading… {task.fraction:.0%}", "muted")

    def _tell(self, text: str, role: str) -> None:
        self.summary.setText(text)
        restyle(self.summary, "role", role)

    def _show(self, outcome: Outcome) -> None:
        self.imported = outcome if isinstance(outcome, Imported) else None
        self.open_button.setEnabled(self.imported is not None)
        if outcome.account or self.imported:  # a file that could not even be decoded leaves the last account
            self.account.show_account(outcome.account)
            self._show_preview(outcome.preview or Preview([], [], {}))
        self.account.setVisible(bool(self.account.account))
        self.preview.setVisible(bool(self.model.columnCount()))
        if not isinstance(outcome, Imported):
            self._tell(_in_window_terms(outcome), "warning")
            return
        network, notes = outcome.network, outcome.notes
        self.two_way.setChecked(bool(network.two_way.all() if network.arc_count else self.options.two_way))
        self.keep_ids.setVisible(self.options.keep_ids or outcome.joined_ids)
        self._tell("\n".join([f"{network.size_text} were read from {outcome.format}.", *outline(network), *notes]), "")
        self.open_button.setDefault(True)
        if self.missing.hasFocus():
            self.open_button.setFocus()

    def _show_preview(self, preview: Preview) -> None:
        roles = {
            column.name: f"▸ {role_title(column.role)}"
            for column in self.account.account
            if column.owner == "arc" and column.role not in ("", SKIP)
        }
        self.model.clear()
        self.model.setHorizontalHeaderLabels([f"{name}\n{roles.get(name, '')}" for name in preview.columns])
        for cells in preview.rows:
            self.model.appendRow([QStandardItem(cell) for cell in cells])
