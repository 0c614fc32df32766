"""Several algorithms and devices on this network, side by side."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QVBoxLayout, QWidget

from gainnet_gui.app.panels.table_view import TableView
from gainnet_gui.app.session import COSMETIC, Question, Result, Session, answer, compile_for
from gainnet_gui.app.tasks import Task, Worker, describe
from gainnet_gui.app.widgets import button, row, text_label, tooltip
from gainnet_gui.formats.clipboard import table_text
from gainnet_gui.network import Network
from gainnet_gui.network.numbers import short
from gainnet_gui.network.patch import Patch
from gainnet_gui.solvers.catalogue import algorithms_for

_HEADER = ("Algorithm", "Device", "Status", "Value", "Steps", "Time (ms)", "Check")
_DEFAULT_SECONDS = 30.0


def _timed(network: Network, question: Question, task: Task) -> Result:
    """The best of a few runs when they are short, so that the first does not pay for building the adjacency."""
    compile_for(network, question, task)  # uncompiled times would mean nothing
    runs = [answer(network, question, task, trace=False)]
    while len(runs) < 4 and runs[-1].solution.seconds < 0.3 and not task.control.cancelled:
        runs.append(answer(network, question, task, trace=False))
    task.checkpoint()
    return min(runs, key=lambda run: run.solution.seconds)


class ComparePanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.worker = Worker(self)
        self.model = QStandardItemModel(0, len(_HEADER), self)
        self.model.setHorizontalHeaderLabels(_HEADER)
        self.view = TableView("Comparison of algorithms", self.model)
        self.view.verticalHeader().hide()
        self.view.setEditTriggers(TableView.EditTrigger.NoEditTriggers)
        self.view.horizontalHeader().setStretchLastSection(True)
        self.view.setColumnWidth(0, 200)
        self.run_button = button("Run the ticked ones", self._run_or_cancel)
        self._status = text_label(role="muted", wrap=False)
        self.tools = QWidget()
        self.tools.setLayout(row(self._status, self.run_button, margin=2))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.view)
        self._waiting: list[int] = []
        self._listed: object = None
        self._network = session.document.network
        self.view.copy_wanted.connect(self._copy)
        self.worker.failed.connect(lambda error: self._finished(describe(error)))
        self.worker.progressed.connect(self._show_progress)
        session.question_changed.connect(self.refresh)
        session.document.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        """List the algorithms anew, without figures, when what would be solved has changed."""
        network, question = self._session.document.network, self._session.question
        listed = (question.problem, question.path, *self._session.devices.values())
        edited, self._network = Patch(self._network, network).changed - COSMETIC, network
        if edited or listed != self._listed:
            unticked = {
                self._name(at)
                for at in range(self.model.rowCount())
                if self.model.item(at).isEnabled() and not self._ticked(at)
            }
            self._listed, self._waiting = listed, []
            self.worker.abandon()
            self.model.setRowCount(0)
            for algorithm in algorithms_for(question.problem):
                for device in algorithm.devices:
                    reason = algorithm.obstacle(network) or self._session.device_obstacle(algorithm, device)
                    items = [
                        QStandardItem(text)
                        for text in (
                            algorithm.name,
                            device,
                            "",
                            "",
                            "",
                            "",
                            (reason and f"Cannot be used: {reason}.") or "",
                        )
                    ]
                    items[0].setCheckable(True)
                    items[0].setToolTip(tooltip(algorithm.origin))
                    if not reason and (algorithm.name, device) not in unticked:
                        items[0].setCheckState(Qt.CheckState.Checked)
                    for column, item in enumerate(items):
                        item.setEnabled(not reason)
                        if 3 <= column <= 5:
                            item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                    self.model.appendRow(items)
        self._show_progress()

    def _name(self, at: int) -> tuple[str, str]:
        return self.model.item(at, 0).text(), self.model.item(at, 1).text()

    def _ticked(self, at: int) -> bool:
        return self.model.item(at).checkState() == Qt.CheckState.Checked

    def _run_or_cancel(self) -> None:
        running = self.worker.busy
        self.worker.abandon()
        self._waiting = [] if running else [at for at in range(self.model.rowCount()) if self._ticked(at)]
        self._run_next()

    def _run_next(self) -> None:
        if self._waiting:
            algorithm, device = self._name(self._waiting[0])
            question = self._session.question
            question = replace(
                question, algorithm=algorithm, device=device, time_limit=question.time_limit or _DEFAULT_SECONDS
            )
            self.worker.start(
                f"Running {algorithm}", partial(_timed, self._session.document.network, question), self._finished
            )

    def _finished(self, outcome: Result | str) -> None:
        at = self._waiting.pop(0)
        if isinstance(outcome, str):
            cells = ["error", "", "", "", outcome]
        else:
            solution = outcome.solution
            value = "" if solution.value is None else short(solution.value, 10)
            cells = [str(solution.status), value, f"{solution.steps:,}", short(solution.seconds * 1000, 3)]
            cells.append(" ".join([*solution.notes, outcome.verdict.text]))
        for column, text in enumerate(cells, 2):
            self.model.item(at, column).setText(text)
            self.model.item(at, column).setToolTip(tooltip(text))
        self._run_next()

    def _show_progress(self) -> None:
        task = self.worker.task
        obstacle = None if task else self._session.obstacle()
        limit = short(self._session.question.time_limit or _DEFAULT_SECONDS)
        self._status.setText(f"{task.stage}…" if task else f"At most {limit} s each")
        self.run_button.setText("Cancel" if task else "Run the ticked ones")
        self.run_button.setEnabled(not obstacle)
        self.run_button.setToolTip(tooltip(obstacle or ""))

    def _copy(self) -> None:
        rows = (
            [self.model.item(at, column).text() for column in range(len(_HEADER))]
            for at in range(self.model.rowCount())
        )
        QGuiApplication.clipboard().setText(table_text([_HEADER, *rows], "\t"))
