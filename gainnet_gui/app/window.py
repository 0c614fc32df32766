"""The main window: it makes the parts, docks them and connects them."""

from pathlib import Path
from typing import ClassVar

from PySide6.QtCore import QByteArray, QPoint, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QDockWidget, QMainWindow, QProgressBar, QTabWidget, QWidget

from gainnet_gui import formats
from gainnet_gui.app.arrows import TwoWayOffer
from gainnet_gui.app.commands import Commands
from gainnet_gui.app.dialogs.asking import run
from gainnet_gui.app.dialogs.gallery import GalleryDialog
from gainnet_gui.app.dialogs.generate import GenerateDialog
from gainnet_gui.app.dialogs.help import PageDialog
from gainnet_gui.app.dialogs.resources import ResourcesDialog
from gainnet_gui.app.document import Document
from gainnet_gui.app.editing import Editing
from gainnet_gui.app.exports.exporting import Exporting
from gainnet_gui.app.lessons import Lessons
from gainnet_gui.app.menus import add_menus
from gainnet_gui.app.menus.context import context_menu
from gainnet_gui.app.panels.details import Details
from gainnet_gui.app.panels.finder import Finder
from gainnet_gui.app.panels.folding import OPEN_HEIGHT, Folding
from gainnet_gui.app.panels.inspector import Inspector
from gainnet_gui.app.panels.playback_bar import PlaybackBar
from gainnet_gui.app.panels.pseudocode import Pseudocode
from gainnet_gui.app.panels.question import QuestionPanel
from gainnet_gui.app.places import sample_files, settings, shipped
from gainnet_gui.app.playback import Playback
from gainnet_gui.app.predict import Prediction
from gainnet_gui.app.presenters import presenter_of
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.session import Session
from gainnet_gui.app.stage import Stage
from gainnet_gui.app.storage.files import Files
from gainnet_gui.app.tasks import Worker, describe
from gainnet_gui.app.theme import theme_named
from gainnet_gui.app.widgets import button, scrolling, text_label

_Area = Qt.DockWidgetArea
_PLAYBACK = ("first-step", "step-back", "play", "step-forward", "last-step")
_LEAST_INSPECTOR = 140
_ROOM_FOR_ALL_PANELS = 480  # in a lower window they would leave no canvas


class MainWindow(QMainWindow):
    open_windows: ClassVar[list["MainWindow"]] = []

    def __init__(self) -> None:
        super().__init__()
        self.theme_choice = str(settings().value("theme", "system"))
        theme_named(self.theme_choice).apply()
        self.setWindowIcon(QIcon(str(shipped("resources") / "icons" / "gainnet.svg")))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAcceptDrops(True)
        self.document = Document(self)
        self.session = Session(self.document)
        self.playback = Playback(self.session)
        self.stage = Stage(self.session, self.playback)
        self.prediction, self.lessons = Prediction(self.playback, self.document), Lessons(self)
        self.editing, self.files, self.exporting = Editing(self.stage), Files(self.stage), Exporting(self.stage)
        self.question = QuestionPanel(self.session, self.stage.what_if, self.prediction)
        self.inspector = Inspector(self.stage)
        TwoWayOffer(self.stage)
        self.pseudocode, self.details = Pseudocode(self.session, self.playback), Details(self.stage)
        self.finder = Finder(self.stage)
        self.setCentralWidget(self.stage)
        self._dock_panels()
        self.folding = Folding(self, self.docks[2], self.details)
        self.commands = Commands(self, self.stage)
        add_menus(self)
        moves = [self.commands[name] for name in _PLAYBACK]
        self.playback_bar = PlaybackBar(self.playback, moves, self.prediction, self.commands["predict"])
        self.stage.column.addWidget(self.playback_bar)
        self._fill_status_bar()
        self._connect()
        self._restore()
        self.commands.recolour()
        self._refresh()
        self.stage.canvas.setFocus()
        MainWindow.open_windows.append(self)

    def _dock_panels(self) -> None:
        self.side_tabs = with_properties(QTabWidget(), accessibleName="Selection and pseudocode")
        self.side_tabs.tabBar().setAccessibleName("Selection and pseudocode")
        self.side_tabs.addTab(scrolling(self.inspector), "Selection")
        self.side_tabs.addTab(scrolling(self.pseudocode), "Pseudocode")
        self.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        self.docks: list[QDockWidget] = []
        self._question_area = scrolling(self.question)
        for title, widget in (
            ("Question", self._question_area),
            ("Inspector", self.side_tabs),
            ("Tables and charts", self.details),
        ):
            self.docks.append(dock := with_properties(QDockWidget(title, self), objectName=title))
            dock.setWidget(widget)
        self.docks[2].setFeatures(self.docks[2].features() | QDockWidget.DockWidgetFeature.DockWidgetVerticalTitleBar)

    def reset_panels(self) -> None:
        for dock, area in zip(
            self.docks, (_Area.RightDockWidgetArea, _Area.RightDockWidgetArea, _Area.BottomDockWidgetArea), strict=True
        ):
            dock.setFloating(False)
            self.addDockWidget(area, dock)
            dock.show()
        self.resizeDocks(self.docks[:1], [self.fontMetrics().averageCharWidth() * 8 + 290], Qt.Orientation.Horizontal)
        self.resizeDocks(self.docks, [400, 280, OPEN_HEIGHT], Qt.Orientation.Vertical)
        self.folding.set_folded(True)
        if self.height() < _ROOM_FOR_ALL_PANELS:
            for dock in self.docks[1:]:
                dock.hide()

    def _fill_status_bar(self) -> None:
        self.hint, self._counts, self._activity = (
            text_label(role="muted", wrap=False),
            text_label(role="muted", wrap=False),
            text_label(wrap=False),
        )
        self.hint.setMinimumWidth(1)
        self._progress = with_properties(QProgressBar(textVisible=False), accessibleName="Progress", maximumWidth=140)
        self.cancel_button = button("Cancel", self.cancel_work)
        self.cancel_button.setFixedHeight(self.fontMetrics().height() + 2)
        self.statusBar().addWidget(self.hint, 1)
        for widget in (self._activity, self._progress, self.cancel_button, self._counts):
            self.statusBar().addPermanentWidget(widget)
        self._show_activity()

    def _connect(self) -> None:
        document, session = self.document, self.session
        for signal in (document.changed, document.renamed, document.history.indexChanged, session.result_changed):
            signal.connect(self._refresh)
        for signal in (
            document.selection.changed,
            self.stage.view_changed,
            self.files.opener.opened,
            self.playback.mode_changed,
            self.question.live.toggled,
            self.folding.changed,
        ):
            signal.connect(self._refresh)
        for worker in (*self._background_workers(), session.worker):
            worker.progressed.connect(self._show_activity)
        for worker in self._file_workers():
            worker.failed.connect(lambda error: self.stage.banner.tell(describe(error), error=True))
        for interaction in self.stage.interactions:
            interaction.hinted.connect(self.hint.setText)
            interaction.editor.given_up.connect(lambda reason: self.stage.banner.tell(reason, error=True))
            interaction.menu_wanted.connect(self._show_context_menu)
        document.selection.changed.connect(self._inspect)
        document.replaced.connect(lambda: self.side_tabs.setCurrentIndex(0))
        self.playback.moved.connect(lambda: None if self.playback.at_end else self.side_tabs.setCurrentIndex(1))
        self.inspector.refused.connect(lambda reason: self.stage.banner.tell(reason, error=True))
        self.question.answer.named.connect(self.stage.point_out_named)
        self.question.leads.tab_wanted.connect(self.show_details)
        self.question.resources_wanted.connect(self.edit_resources)
        for pressed in (self.question.solve_button, self.question.reveal):
            pressed.clicked.connect(self.stage.canvas.setFocus)
        session.solved.connect(self._show_chart)
        session.solved.connect(lambda: QTimer.singleShot(0, self, self._make_room_for_answer))
        for signal in (session.solved, document.replaced):
            signal.connect(self.hint.clear)

    def _inspect(self) -> None:
        if self.document.selection and not self.prediction.choice:
            self.side_tabs.setCurrentIndex(0)

    def _restore(self) -> None:
        saved = settings()
        screen = self.screen().availableSize()
        self.resize((screen * 0.8).expandedTo(QSize(1366, 768)).boundedTo(screen - QSize(0, 24)))
        self.reset_panels()
        for key, restore in (("geometry", self.restoreGeometry), ("panels", self.restoreState)):
            if isinstance(value := saved.value(key), QByteArray):
                restore(value)
        self.folding.set_folded(bool(saved.value("folded", saved.value("panels") is None, bool)))
        self._apply_settings()

    def _apply_settings(self) -> None:
        for canvas in (self.stage.canvas, self.stage.twin):
            canvas.shows_grid = bool(settings().value("grid", False, bool))
            canvas.animated = bool(settings().value("motion", True, bool))
            canvas.redraw()

    def toggle_setting(self, name: str) -> None:
        settings().setValue(name, not (self.stage.canvas.shows_grid if name == "grid" else self.stage.canvas.animated))
        self._apply_settings()

    def set_theme(self, name: str) -> None:
        settings().setValue("theme", name)
        theme_named(name).apply()
        for window in MainWindow.open_windows:
            window.theme_choice = name
            window.commands.recolour()
            window.commands.refresh()
            window.stage.canvas.redraw()
            window.stage.twin.redraw()
            window.question.refresh()

    def _refresh(self) -> None:
        document, network = self.document, self.document.network
        self.setWindowTitle(f"{document.name.replace('[*]', '[*][*]')}[*] – GainNet")
        self.setWindowModified(document.modified)
        self._counts.setText(network.size_text)
        self.commands.set_icon("play", "pause" if self.playback.playing else "play")
        self.commands.refresh()

    def _file_workers(self) -> list[Worker]:
        return [self.files.loader, self.exporting.worker, self.editing.layouts]

    def _background_workers(self) -> list[Worker]:
        """Those whose progress shows in the status bar."""
        studies = (study.worker for study in self.stage.what_if.studies)
        return [*self._file_workers(), *studies, self.files.saver.worker]

    def running_workers(self) -> list[Worker]:
        return [worker for worker in (*self._background_workers(), self.session.worker) if worker.busy]

    def cancel_work(self) -> None:
        if self.running_workers() == [self.files.saver.worker]:  # a save outlasts the cancelling of anything else
            self.files.saver.worker.cancel()
        self.session.worker.cancel()
        for worker in self._file_workers():
            worker.abandon()
        for study in self.stage.what_if.studies:
            study.cancel()

    def _show_activity(self) -> None:
        task = next((worker.task for worker in self._background_workers() if worker.task), None)
        for widget in (self._activity, self._progress, self.cancel_button):
            widget.setVisible(task is not None)
        if task:
            self._activity.setText(f"{task.stage}…")
            self._progress.setValue(int(100 * task.fraction))
        if self.commands["cancel"].isEnabled() != bool(self.running_workers()):
            self.commands.refresh()

    def _show_chart(self) -> None:
        if self.playback.at_end and (result := self.session.shown) and (tab := presenter_of(result).first_tab()):
            if presenter_of(result).findings:  # the answer's sentence is not whole without them
                self.docks[2].show()
            self.details.page(tab)

    def _make_room_for_answer(self) -> None:
        """In a low window the inspector gives up what it can spare."""
        question, inspector = self.docks[:2]
        lacking = self.question.heightForWidth(self.question.width()) - self._question_area.height()
        if inspector.isVisible() and (more := min(lacking, inspector.height() - _LEAST_INSPECTOR)) > 0:
            heights = [question.height() + more, inspector.height() - more]
            self.resizeDocks([question, inspector], heights, Qt.Orientation.Vertical)

    def _show_context_menu(self, at: QPoint) -> None:
        context_menu(self).popup(at)

    def solve(self) -> None:
        self.document.flush.emit()
        if obstacle := self.session.obstacle():
            self.docks[0].show()
            self.hint.setText(obstacle)
        self.session.solve()

    def show_details(self, name: str) -> None:
        self.docks[2].show()
        page: QWidget = self.details.page(name)
        getattr(page, "view", page).setFocus()

    def show_page(self, title: str, page: str) -> None:
        run(PageDialog(self, title, page))

    def edit_resources(self) -> None:
        run(ResourcesDialog(self, self.document))

    def generate(self) -> None:
        dialog = GenerateDialog(self)
        if run(dialog) and dialog.network:
            self.files.show_made(dialog.family.currentText(), dialog.network)

    def show_gallery(self) -> None:
        dialog = GalleryDialog(self)
        if run(dialog):
            self.files.open(dialog.chosen, sample=True)

    def welcome(self) -> None:
        """On the very first start, show a sample that is ready to solve."""
        if not settings().value("welcomed", False, bool):
            settings().setValue("welcomed", True)
            network = formats.read(first := sample_files()[0]).network
            self.document.load(network, first.name)
            choices = ("Solve", self.solve), ("Samples…", self.show_gallery), ("Draw my own", self.files.new)
            self.stage.banner.tell("Welcome. This sample is ready: solve it, then press Space to watch how.", *choices)

    def open_another(self) -> None:
        window = MainWindow()
        window.session.devices = self.session.devices
        window.question.refresh()
        window.move(self.pos() + QPoint(30, 30))
        window.show()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.files.open(Path(next(url for url in event.mimeData().urls() if url.isLocalFile()).toLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        saved = settings()
        saved.setValue("geometry", self.saveGeometry())
        saved.setValue("panels", self.saveState())
        saved.setValue("folded", self.folding.folded)
        self.playback.pause()
        self.session.set_live(False)
        self.stage.what_if.blockSignals(True)
        self.files.autosave.clear()
        for worker in self.findChildren(Worker):
            worker.shut_down()
        # The history clears itself as it is destroyed, and must not tell widgets that are already gone.
        self.document.history.blockSignals(True)
        if self in MainWindow.open_windows:
            MainWindow.open_windows.remove(self)
