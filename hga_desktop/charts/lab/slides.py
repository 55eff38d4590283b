"""Slides and chapters, and a slide as an exported picture."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from hga_desktop.charts.lab.sketch import Cast, Sketch
from hga_desktop.charts.pictures import frame
from hga_desktop.widgets.theme import LIGHT

CAPTION_LINES = 2


class Slide(NamedTuple):
    caption: str  # what happens in this very picture
    draw: Callable[[Sketch, QRectF], object]  # may change the area that it is given
    has_legend: bool = True  # of the jobs' colours


class Chapter(NamedTuple):
    title: str
    about: str  # what the step does in general
    length: int
    slide: Callable[[int], Slide]

    @classmethod
    def of(cls, title: str, about: str, *slides: Slide) -> "Chapter":
        return cls(title, about, len(slides), slides.__getitem__)


@dataclass(frozen=True)
class SlidePicture:
    title: str
    subtitle: str
    slide: Slide
    cast: Cast

    def natural_size(self) -> QSize:
        return QSize(1024, 576)  # as wide as a lecture's slides

    def paint(self, painter: QPainter, page: QRectF) -> None:
        area = frame(
            painter, page, self.title, self.subtitle, [*self.cast.keys] * self.slide.has_legend
        )
        height = CAPTION_LINES * QFontMetricsF(painter.font()).lineSpacing()
        painter.setPen(QColor(LIGHT.text))
        flags = Qt.TextFlag.TextWordWrap | Qt.TextFlag.TextDontClip
        painter.drawText(area.adjusted(0, area.height() - height, 0, 0), flags, self.slide.caption)
        self.slide.draw(Sketch(painter, LIGHT, self.cast), area.adjusted(0, 10, 0, -height - 10))
