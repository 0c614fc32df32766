"""The tabs under the canvas. The chart tabs are made when first shown, since pyqtgraph is slow to load."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QGraphicsView, QTabWidget, QVBoxLayout, QWidget

from gainnet_gui.app.panels.compare import ComparePanel
from gainnet_gui.app.panels.findings import FindingsPanel
from gainnet_gui.app.panels.steps import StepsTable
from gainnet_gui.app.panels.tables import NetworkTable
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.stage import Stage
from gainnet_gui.app.widgets import column, row

_FOLDING_BUTTON = 36  # pixels, with the margins


class Details(QTabWidget):
    wanted = Signal()  # a page must be seen

    def __init__(self, stage: Stage) -> None:
        super().__init__()
        with_properties(self, accessibleName="Tables and charts")
        self._stage = stage
        session, playback = stage.session, stage.playback
        self._makers: dict[str, Callable[[], QWidget]] = {
            "Arcs": lambda: self._table("arc"),
            "Nodes": lambda: self._table("node"),
            "Steps": lambda: StepsTable(playback),
            "Intervals": self._intervals,
            "Charts": self._charts,
            "Compare": lambda: ComparePanel(session),
            "Shortfall": lambda: FindingsPanel(stage),
            "Outages": self._outages,
            "Capacity": self._capacity,
        }
        self.names = list(self._makers)
        self._pages: dict[str, QWidget] = {}
        self.corner = QWidget()
        self.corner.setLayout(corner := row())
        corner.setContentsMargins(0, 0, 4, 0)
        self.setCornerWidget(self.corner)
        self.tabBar().setAccessibleName("Tables and charts")
        for name in self.names:
            self.addTab(column(), name)
        self.currentChanged.connect(lambda index: self.page(self.names[index]))
        stage.document.replaced.connect(self._leave_answer)
        self.page("Arcs")

    def page(self, name: str) -> QWidget:
        """Show a tab, with its own tools."""
        holder = self.widget(self.names.index(name))
        layout = holder.layout() if holder else None
        assert holder and isinstance(layout, QVBoxLayout)
        if name not in self._pages:
            self._pages[name] = page = self._makers[name]()
            layout.addWidget(page, 1)
            for chart in page.findChildren(QGraphicsView):  # a table has its own use for plain keys
                chart.addActions(self._stage.actions())
            page.show()
        self.setCurrentWidget(holder)
        self._place_tools()
        self.wanted.emit()
        return self._pages[name]

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_tools()

    def _place_tools(self) -> None:
        """Beside the tabs if there is room, and otherwise above their page."""
        room = self.width() - self.tabBar().sizeHint().width() - _FOLDING_BUTTON
        for name, page in self._pages.items():
            if tools := getattr(page, "tools", None):
                home = self.corner if room >= tools.sizeHint().width() else page.parentWidget()
                if tools.parentWidget() is not home and home and isinstance(layout := home.layout(), QBoxLayout):
                    layout.insertWidget(0, tools, alignment=Qt.AlignmentFlag.AlignRight)
                tools.setVisible(name == self.names[self.currentIndex()])

    def _leave_answer(self) -> None:
        """Another file must not inherit a tab that sets long work going."""
        if self.names[self.currentIndex()] in ("Shortfall", "Outages", "Capacity"):
            with QSignalBlocker(self):
                self.page("Arcs")

    def _table(self, kind: str) -> NetworkTable:
        stage = self._stage
        table = NetworkTable(kind, stage)
        table.failed.connect(lambda message: stage.banner.tell(message, error=True))
        table.activated.connect(stage.zoom_to_selection)
        return table

    def _intervals(self) -> QWidget:
        from gainnet_gui.app.panels.intervals import IntervalChart

        return IntervalChart(self._stage)

    def _charts(self) -> QWidget:
        from gainnet_gui.app.panels.charts import Charts

        return Charts(self._stage.session, self._stage.playback, self._stage.what_if.chart_study)

    def _outages(self) -> QWidget:
        from gainnet_gui.app.panels.outages import OutagesPanel

        return OutagesPanel(self._stage)

    def _capacity(self) -> QWidget:
        from gainnet_gui.app.panels.capacity import CapacityPanel

        return CapacityPanel(self._stage)
