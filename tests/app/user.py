"""A person at the window, who acts only through mouse and key events."""

from functools import partial

from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLineEdit, QMenu, QMessageBox

from gainnet_gui.app.tasks import Worker
from gainnet_gui.formats.clipboard import network_text
from tests.support import CASES, ROOT

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
PLAIN, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier
PATIENCE = 400_000  # a first solve compiles


def point(at):
    return at.toPoint() if isinstance(at, QPointF) else at if isinstance(at, QPoint) else QPoint(*at)


class User:
    def __init__(self, qtbot, window, unfolded=True):
        self.qtbot, self.window = qtbot, window
        self.document, self.session, self.playback = window.document, window.session, window.playback
        self.stage, self.canvas, self.selection = window.stage, window.stage.canvas, window.document.selection
        self._answers, self._surprises = [], []
        self._dialogs = QTimer(interval=5, timeout=self._answer_dialog)
        self._dialogs.start()
        window.resize(1366, 744)
        window.show()
        if unfolded:
            window.show_details("Arcs")
            self.canvas.setFocus()
        self.activate()

    def activate(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def leave(self):
        """Return the dialogs that came unexpectedly, or never came."""
        self._dialogs.stop()
        return self._surprises + self._answers

    @property
    def network(self):
        return self.document.network

    @property
    def text(self):
        return network_text(self.network)

    @property
    def solution(self):
        return self.session.result.solution

    @property
    def sentence(self):
        """Of the present step, as it reads."""
        return self.window.playback_bar.sentence.text().replace("\N{NO-BREAK SPACE}", " ")

    @property
    def undo_name(self):
        return self.document.history.undoText()

    def wait(self):
        self.qtbot.wait(1)
        workers = self.window.findChildren(Worker)
        self.qtbot.waitUntil(lambda: not any(worker.busy for worker in workers), timeout=PATIENCE)
        self.activate()

    def open(self, name):
        self.window.files.open(CASES / f"{name}.gainnet" if isinstance(name, str) else name)
        self.wait()

    def open_sample(self, words):
        self.open(next((ROOT / "sample_networks").glob(f"*{words}*")))

    def follow(self, text, within):
        """Click the link that reads `text` in a text browser."""
        cursor = within.document().find(text)
        assert cursor.charFormat().isAnchor(), text
        cursor.setPosition(cursor.selectionStart() + 1)
        within.setTextCursor(cursor)
        self.click(within.cursorRect(cursor).center(), on=within.viewport())

    def column(self, table, name):
        return next(column for column in self.window.details.page(table).model.columns if column.name == name).values

    def solve(self, problem=None, algorithm=None):
        for box, value in ((self.window.question.problem, problem), (self.window.question.algorithm, algorithm)):
            if value:
                self.pick(box, box.findData(value))
        self.press(self.window.question.solve_button)
        self.wait()
        assert not self.session.failure
        return self.solution

    def pick(self, box, index):
        assert index >= 0
        for _ in range(box.count()):
            if box.currentIndex() != index:
                QTest.keyClick(box, Qt.Key.Key_Down if box.currentIndex() < index else Qt.Key.Key_Up)
        assert box.currentIndex() == index

    def press(self, button):
        QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))

    def press_named(self, parent, text):
        self.press(next(b for b in parent.findChildren(QAbstractButton) if b.text() == text and b.isVisible()))

    def key(self, *keys):
        for key in keys:
            QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(key))

    def type(self, text, field=None):
        """Replace a field's text, by default the focused one's, and press Enter."""
        if field:
            field.setFocus()
        field = field or QApplication.focusWidget()
        assert isinstance(field, QLineEdit), field
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Delete)
        for letter in text:
            QTest.sendKeyEvent(
                QTest.KeyAction.Click, field, Qt.Key.Key_unknown, letter, PLAIN
            ) if letter.isascii() else field.insert(letter)
        if field.completer():
            field.completer().popup().hide()
        QTest.keyClick(field, Qt.Key.Key_Return)

    def action(self, title):
        return next(action for action in self.window.commands if action.data() == title)

    def command(self, name):
        """Click an item of the menus."""
        action = self.action(name)
        assert action.isEnabled(), name
        self.choose(next(menu for menu in action.associatedObjects() if isinstance(menu, QMenu)), action)

    def choose(self, menu, action):
        menu.popup(self.window.mapToGlobal(QPoint(5, 5)))
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())

    def context(self, at, name):
        self.click(at, button=RIGHT)
        menu = QApplication.activePopupWidget()
        assert self.action(name) in menu.actions()
        self.choose(menu, self.action(name))
        self.activate()

    def node(self, node_id):
        return self.canvas.node_point(self.network.node(node_id))

    def rim(self, node_id):
        return self.node(node_id) + QPointF(self.canvas.drawing.geometry.radius, 0)

    def arc(self, number):
        return self.canvas.arc_point(number)

    def click(self, at, keys=PLAIN, button=LEFT, on=None):
        (on or self.canvas).setFocus()
        QTest.mouseClick(on or self.canvas, button, keys, point(at))

    def double_click(self, at, on=None):
        self.click(at, on=on)
        QTest.mouseDClick(on or self.canvas, LEFT, PLAIN, point(at))

    def drag(self, start, *stops, keys=PLAIN, button=LEFT, release=True, on=None):
        widget = on or self.canvas
        widget.setFocus()
        QTest.mousePress(widget, button, keys, point(start))
        for stop in stops:
            QTest.mouseMove(widget, point(stop))
        if release:
            QTest.mouseRelease(widget, button, keys, point(stops[-1]))

    def release(self, at, on=None):
        QTest.mouseRelease(on or self.canvas, LEFT, PLAIN, point(at))

    def expect(self, *answers):
        """How to answer the next dialogs: a button's text, a file's path, or a function of the dialog."""
        self._answers += answers

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog.property("answered"):
            return
        dialog.setProperty("answered", True)
        if not self._answers:
            self._surprises.append(dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle())
            dialog.reject()
        else:
            QTimer.singleShot(0, partial(self._give, dialog, self._answers.pop(0)))

    def _give(self, dialog, answer):
        try:
            if isinstance(dialog, QFileDialog):
                self.type(str(answer), dialog.findChild(QLineEdit, "fileNameEdit"))
            elif isinstance(answer, str):
                self.press(
                    next(
                        b
                        for b in dialog.buttons()
                        if answer in b.text().replace("&", "") or dialog.standardButton(b).name == answer
                    )
                )
            else:
                answer(dialog)
        except BaseException:
            dialog.reject()
            raise
