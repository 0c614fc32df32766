"""The light and dark themes, and icons in their colours."""

import json
from functools import cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from gainnet_gui.app.places import shipped

_Role = QPalette.ColorRole
_ROLES = {
    "panel": (_Role.Window, _Role.AlternateBase),
    "button": (_Role.Button,),
    "field": (_Role.Base, _Role.ToolTipBase),
    "text": (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText),
    "muted": (_Role.PlaceholderText,),
    "answer": (_Role.Highlight, _Role.Link, _Role.Accent),
    "on_accent": (_Role.HighlightedText,),
    "border": (_Role.Mid, _Role.Dark, _Role.Light, _Role.Midlight),
}


class Theme:
    """Colours by what they mean: a *tone* such as "answer". The accents are safe for colour blindness."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._icons: dict[str, QIcon] = {}
        self.tones: dict[str, str] = json.loads((shipped("resources") / "themes" / f"{name}.json").read_text("utf-8"))

    def color(self, tone: str, alpha: float = 1.0) -> QColor:
        color = QColor(self.tones[tone])
        color.setAlphaF(alpha)
        return color

    def tint(self, tone: str, strength: float) -> QColor:
        """A tone mixed into the canvas, for fills that text must stay readable on."""
        return self.mix("canvas", tone, strength)

    def mix(self, first: str, second: str, share: float) -> QColor:
        pairs = zip(self.color(first).getRgbF(), self.color(second).getRgbF(), strict=True)  # type: ignore
        return QColor.fromRgbF(*(start + (end - start) * share for start, end in pairs))

    def shade(self, share: float, scale: str = "scale") -> QColor:
        """From low (0) to high (1), and so also from light to dark or back. The scale "line" suits thin lines."""
        start, end = ("low", "middle") if share < 0.5 else ("middle", "high")
        return self.mix(f"{scale}_{start}", f"{scale}_{end}", 2 * share - (share >= 0.5))

    def icon(self, name: str) -> QIcon:
        if name not in self._icons:
            self._icons[name] = self._drawn(name)
        return self._icons[name]

    def _drawn(self, name: str) -> QIcon:
        drawing = (shipped("resources") / "icons" / f"{name}.svg").read_text("utf-8")
        icon = QIcon()
        for mode, tone in ((QIcon.Mode.Normal, "text"), (QIcon.Mode.Disabled, "disabled")):
            renderer = QSvgRenderer(drawing.replace("currentColor", self.tones[tone]).encode())
            for size in (18, 36, 72):
                pixmap = QPixmap(size, size)
                pixmap.fill(Qt.GlobalColor.transparent)
                with QPainter(pixmap) as painter:
                    renderer.render(painter)
                icon.addPixmap(pixmap, mode)
        return icon

    def apply(self) -> None:
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        if application.property("theme") == self.name:
            return
        palette = QPalette(self.color("panel"))
        for tone, roles in _ROLES.items():
            for role in roles:
                palette.setColor(role, self.color(tone))
        for role in _ROLES["text"]:
            palette.setColor(QPalette.ColorGroup.Disabled, role, self.color("disabled"))
        if application.property("theme") is None:
            application.setStyle("Fusion")
        application.setProperty("theme", self.name)
        application.setPalette(palette)
        sheet = (shipped("resources") / "themes" / "style.qss").read_text("utf-8")
        icons = (shipped("resources") / "icons").as_posix()
        application.setStyleSheet(Template(sheet).substitute(self.tones, icons=icons))


@cache
def theme_named(name: str) -> Theme:
    """ "light", "dark", or anything else for the system's choice when GainNet started."""
    if name not in ("light", "dark"):
        return theme_named("dark" if QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else "light")
    return Theme(name)


def current_theme() -> Theme:
    application = QApplication.instance()
    return theme_named((application and application.property("theme")) or "light")
