"""Pictures of a scene, the playback as a GIF, and results and steps as CSV."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QBuffer, QMarginsF, QRect, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QFontMetrics, QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from gainnet_gui.app.canvas.camera import Camera
from gainnet_gui.app.canvas.drawing import Drawing
from gainnet_gui.app.canvas.labels import canvas_font
from gainnet_gui.app.canvas.motion import paint_motion
from gainnet_gui.app.canvas.scene import Scene
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.panels.steps import step_header, step_row
from gainnet_gui.app.session import Result
from gainnet_gui.app.theme import Theme
from gainnet_gui.formats.clipboard import table_text
from gainnet_gui.formats.writing import saving
from gainnet_gui.network import Array, InputError
from gainnet_gui.solvers.recording.trace import Trace
from gainnet_gui.solvers.report import result_table

PICTURES = (".png", ".svg", ".pdf")
MOST_FRAMES = 150
_LEAST_FOOTER, _MOST_FOOTER, _SENTENCE_SIZE = 44, 120, 13  # pixels
Progress = Callable[[float], None]


class Frame(NamedTuple):
    """How scenes are shown: side by side, each in `size`."""

    camera: Camera
    size: QSize
    theme: Theme
    footer: int = 0  # the height for a sentence under the drawing; 0 fits it to the sentence

    def with_footer(self, scenes: Sequence[Scene], sentences: Iterable[str]) -> "Frame":
        return self._replace(footer=self.footer or footer_height(self.size.width() * len(scenes), sentences))

    def whole(self, scenes: Sequence[Scene], sentence: str) -> QSize:
        return QSize(
            self.size.width() * len(scenes),
            self.size.height() + (self.with_footer(scenes, [sentence]).footer if sentence else 0),
        )


def footer_height(width: int, sentences: Iterable[str]) -> int:
    metrics, room = QFontMetrics(canvas_font(_SENTENCE_SIZE)), QRect(0, 0, width - 20, _MOST_FOOTER)
    tallest = max(metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, text).height() for text in sentences)
    return min(max(tallest + 12, _LEAST_FOOTER), _MOST_FOOTER)


def _paint(
    device: QPaintDevice, frame: Frame, scenes: Sequence[Scene], sentence: str, seconds: float | None = None
) -> None:
    whole = frame.whole(scenes, sentence)
    with QPainter(device) as painter:
        for scene in scenes:
            painter.fillRect(QRect(0, 0, frame.size.width(), frame.size.height()), frame.theme.color("canvas"))
            drawing = Drawing(scene, frame.camera, QSizeF(frame.size), frame.theme)
            painter.setClipRect(0, 0, frame.size.width(), frame.size.height())
            drawing.paint(painter)
            if seconds is not None:
                paint_motion(painter, drawing, seconds)
            drawing.paint_text(painter)
            painter.setClipping(False)
            painter.translate(frame.size.width(), 0)
        painter.resetTransform()
        if sentence:
            footer = QRectF(0, frame.size.height(), whole.width(), whole.height() - frame.size.height())
            painter.fillRect(footer, frame.theme.color("panel"))
            painter.setPen(frame.theme.color("text"))
            painter.setFont(canvas_font(_SENTENCE_SIZE))
            painter.drawText(
                footer.adjusted(10, 0, -10, 0), Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap, sentence
            )


def picture(
    frame: Frame, scenes: Sequence[Scene], sentence: str = "", scale: int = 1, seconds: float | None = None
) -> QImage:
    image = QImage(frame.whole(scenes, sentence) * scale, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(scale)
    _paint(image, frame, scenes, sentence, seconds)
    return image


def _gif_frame(image: QImage) -> Any:
    from PIL import Image  # Qt reads GIF but does not write it

    image = image.convertToFormat(QImage.Format.Format_RGB888)
    pixels = Image.frombytes(
        "RGB", (image.width(), image.height()), bytes(image.constBits()), "raw", "RGB", image.bytesPerLine()
    )
    return pixels.quantize(255, Image.Quantize.FASTOCTREE)


def save_picture(path: Path, frame: Frame, scenes: Sequence[Scene], sentence: str = "", scale: int = 1) -> None:
    whole, suffix, buffer = frame.whole(scenes, sentence), path.suffix.lower(), QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if suffix == ".png":
        picture(frame, scenes, sentence, scale).save(buffer, "PNG")  # type: ignore[call-overload]
    elif suffix == ".gif":
        with saving(path) as stream:
            _gif_frame(picture(frame, scenes, sentence)).save(stream, "GIF")
        return
    elif suffix == ".svg":
        svg = QSvgGenerator()
        svg.setOutputDevice(buffer)
        svg.setResolution(96)
        svg.setSize(whole)
        svg.setViewBox(QRect(0, 0, whole.width(), whole.height()))
        svg.setTitle("GainNet")
        svg.setDescription("")
        _paint(svg, frame, scenes, sentence)
    elif suffix == ".pdf":
        pdf = QPdfWriter(buffer)
        pdf.setResolution(96)
        pdf.setPageSize(QPageSize(QSizeF(whole) * 0.75, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
        pdf.setPageMargins(QMarginsF())
        _paint(pdf, frame, scenes, sentence)
    else:
        raise InputError(f"{path}: a picture's name must end in {', '.join(PICTURES)} or .gif")
    with saving(path) as stream:
        stream.write(buffer.data().data())


def frame_sentences(trace: Trace, stops: Array) -> dict[int, str]:
    """By step: of each stop but the last, or of an even choice of `MOST_FRAMES` of them."""
    chosen = np.unique(np.linspace(0, len(stops) - 1, MOST_FRAMES).round().astype(int))[:-1]
    return {int(stops[at]): f"{at + 1:,} / {len(stops):,}   {trace.sentence(int(stops[at]))}" for at in chosen}


def _reading_time(sentence: str) -> int:
    """In milliseconds."""
    return max(1400, 30 * len(sentence))


def save_animation(
    path: Path,
    frame: Frame,
    scenes_at: Callable[[int | None], Sequence[Scene]],
    trace: Trace,
    stops: Array,
    progress: Progress,
) -> None:
    """The run, and then the answer in motion."""
    chosen, answer = frame_sentences(trace, stops), scenes_at(None)
    frame = frame.with_footer(answer, [*chosen.values(), trace.closing])
    moments = np.arange(0, 3, 0.1).tolist() if any(scene.moves for scene in answer) else [None]
    frames: list[Any] = []

    def add(scenes: Sequence[Scene], sentence: str, seconds: float | None = None) -> None:
        progress(len(frames) / (len(chosen) + len(moments)))
        frames.append(_gif_frame(picture(frame, scenes, sentence, seconds=seconds)))

    for step, sentence in chosen.items():
        add(scenes_at(step), sentence)
    for seconds in moments:
        add(answer, trace.closing, seconds)
    durations = [_reading_time(sentence) if len(chosen) <= 40 else 400 for sentence in chosen.values()]
    durations += [3000 // len(moments)] * len(moments)
    with saving(path) as stream:
        frames[0].save(stream, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)


def _save_rows(
    path: Path, header: Sequence[str], rows: Iterable[Sequence[object]], count: int, progress: Progress
) -> None:
    lines, done = chain([header], rows), 0
    with saving(path) as stream:
        stream.write("\ufeff".encode())  # without it, Excel takes UTF-8 for a code page
        while batch := list(islice(lines, 500)):
            progress(done / max(count, 1))
            stream.write(table_text(batch, ",").encode(errors="backslashreplace"))
            done += len(batch)


def save_results(path: Path, result: Result, progress: Progress) -> None:
    """An answer that has no table is one row: its status and value."""
    solution = result.solution
    table = {name: column.tolist() for name, column in result_table(result.network, solution).items()}
    table = table or {"status": [str(solution.status)], "value": ["" if solution.value is None else solution.value]}
    _save_rows(path, list(table), zip(*table.values(), strict=True), max(map(len, table.values())), progress)


def save_table(path: Path, owner: str, columns: Sequence[Attribute], progress: Progress) -> None:
    items = np.arange(len(columns[0].values))
    rows = zip(items.tolist(), *(column.at(items).tolist() for column in columns), strict=True)
    _save_rows(path, [owner.title(), *(column.name for column in columns)], rows, len(items), progress)


def save_steps(path: Path, trace: Trace, stops: Array, progress: Progress) -> None:
    rows = ([number, *step_row(trace, step)] for number, step in enumerate(stops.tolist(), 1))
    _save_rows(path, ["Step", *step_header(trace)], rows, len(stops), progress)
