"""A key to a chart's colours and lines, the same in the window and in exports."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

SWATCH = 18
GAP = 14
WIDEST_TEXT = 400


class Key(NamedTuple):
    text: str
    colour: str | None = None
    line: Qt.PenStyle | None = None  # None for a filled square
    sign: Callable[[QPainter, QRectF], None] | None = None  # paints itself instead


def legend_height(keys: Sequence[Key], width: float, metrics: QFontMetricsF) -> float:
    return max(
        (box.bottom() for _, _, box in _placed(keys, QRectF(0, 0, width, 0), metrics)), default=0
    )


def paint_legend(painter: QPainter, keys: Sequence[Key], area: QRectF, text_colour: str) -> None:
    for key, text, box in _placed(keys, area, QFontMetricsF(painter.font())):
        middle = box.center().y()
        swatch = QRectF(box.left() + 4, middle - 6, SWATCH - 4, 12)
        if key.sign:
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            key.sign(painter, swatch)
            painter.restore()
        elif key.colour and key.line is None:
            painter.fillRect(swatch, QColor(key.colour))
        elif key.colour and key.line:
            painter.setPen(QPen(QColor(key.colour), 2, key.line, Qt.PenCapStyle.FlatCap))
            painter.drawLine(QLineF(box.left(), middle, box.left() + SWATCH, middle))
        painter.setPen(QColor(text_colour))
        flags = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine
        painter.drawText(box.adjusted(SWATCH + 5, 0, GAP, 0), flags, text)


def _placed(
    keys: Sequence[Key], area: QRectF, metrics: QFontMetricsF
) -> Iterator[tuple[Key, str, QRectF]]:
    x, y, height = area.left(), area.top(), metrics.height() + 4
    for key in keys:
        text = metrics.elidedText(key.text, Qt.TextElideMode.ElideMiddle, WIDEST_TEXT)
        width = SWATCH + 5 + metrics.horizontalAdvance(text)
        if x > area.left() and x + width > area.right():
            x, y = area.left(), y + height
        yield key, text, QRectF(x, y, width, height)
        x += width + GAP
