"""When only the arcs' directions keep the sink from being reached, say so and offer to make them two-way."""

from PySide6.QtCore import QObject

from gainnet_gui.app.stage import Stage


class TwoWayOffer(QObject):
    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        self._stage, self._offer = stage, ""
        stage.session.solved.connect(self._consider)
        stage.document.changed.connect(self._withdraw)

    def _consider(self) -> None:
        if (result := self._stage.session.result) and result.arrows:
            self._offer = f"{result.arrows} Do these links run both ways?"
            self._stage.banner.tell(self._offer, ("Make all arcs two-way", self._accept))

    def _withdraw(self) -> None:
        if self._offer and self._stage.banner.text == self._offer and self._stage.session.outdated:
            self._stage.banner.hide()

    def _accept(self) -> None:
        document = self._stage.document
        network = document.committed
        document.edit("Make all arcs two-way", network.replace(two_way=network.minimum == 0))
        self._stage.session.solve()
