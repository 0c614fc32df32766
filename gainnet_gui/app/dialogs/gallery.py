"""The samples, each with a picture and its notes."""

from pathlib import Path

from PySide6.QtCore import QSize, QSizeF, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from gainnet_gui import formats
from gainnet_gui.app.canvas import shapes
from gainnet_gui.app.canvas.camera import Camera
from gainnet_gui.app.places import sample_files
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.theme import current_theme
from gainnet_gui.app.widgets import button, row, scrolling, text_label
from gainnet_gui.network import Network
from gainnet_gui.solvers.problems import PROBLEMS

_PICTURE = QSize(170, 76)


def _sketch(network: Network, ratio: float) -> QIcon:
    theme, picture = current_theme(), QPixmap(_PICTURE * ratio)
    picture.setDevicePixelRatio(ratio)
    picture.fill(theme.color("canvas"))
    camera = Camera().fitted(network.x, network.y, QSizeF(_PICTURE), margin=QSizeF(18, 16))
    x, y = camera.to_screen(network.x, network.y, QSizeF(_PICTURE))
    at = x + 1j * y
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(shapes.pen(theme.color("arc"), 1 if network.arc_count < 100 else 0.3))
        shapes.draw_segments(painter, at[network.tail], at[network.head])
        if network.node_count < 100:
            shapes.draw_dots(painter, at, theme.color("rim"), 6)
        ends = [network.index[end] for role in ("source", "sink") for end in network.ends(role)]
        shapes.draw_dots(painter, at[ends or (network.supply > 0) | (network.demand > 0)], theme.color("answer"), 9)
    icon = QIcon(picture)
    icon.addPixmap(picture, QIcon.Mode.Selected)
    return icon


class GalleryDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Samples")
        self.resize(1060, 600)
        self._samples = [(path, formats.read(path).network) for path in sample_files()]
        self.list = with_properties(QListWidget(), accessibleName="Samples", wordWrap=True, iconSize=_PICTURE)
        self.list.setViewMode(QListWidget.ViewMode.IconMode)
        self.list.setMovement(QListWidget.Movement.Static)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setGridSize(_PICTURE + QSize(14, 3 * self.fontMetrics().height() + 6))
        for _, network in self._samples:
            self.list.addItem(
                QListWidgetItem(_sketch(network, self.devicePixelRatioF()), network.notes.partition("\n")[0])
            )
        self._question, self._notes, side = text_label(role="headline"), text_label(), QWidget()
        column = QVBoxLayout(side)
        column.addWidget(self._question)
        column.addWidget(self._notes)
        column.addStretch(1)
        about = scrolling(side)
        about.setFixedWidth(270)
        self.open_button = button("Open", self.accept, primary=True)
        self.open_button.setDefault(True)
        layout = QVBoxLayout(self)
        layout.addLayout(row(self.list, 1, about), 1)
        layout.addLayout(row(0, button("Cancel", self.reject), self.open_button))
        self.list.currentRowChanged.connect(self._describe)
        self.list.itemDoubleClicked.connect(self.accept)
        self.list.setCurrentRow(0)
        self.list.setFocus(Qt.FocusReason.OtherFocusReason)

    @property
    def chosen(self) -> Path:
        return self._samples[self.list.currentRow()][0]

    def _describe(self, index: int) -> None:
        network = self._samples[index][1]
        self._question.setText(PROBLEMS[network.problem or ""].question)
        self._notes.setText(f"{network.notes.partition(chr(10))[2].strip()}\n\n{network.size_text}.")
