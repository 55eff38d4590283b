"""The bars and their labels: as shapes when they are few, and as pixels when they are many."""

from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter

from hga_desktop.charts.gantt.bars import Bars, Viewport
from hga_desktop.widgets.theme import BAR_COLOURS, Theme, mix, text_on
from solver.model import Integers

LABEL_MARGIN = 2
LEAST_ELIDED_LETTERS = 4


@cache
def _tones(theme: Theme) -> list[tuple[QColor, QColor]]:
    """Fill and text for each colour, and then for each colour dimmed."""
    plain = [(QColor(colour), text_on(QColor(colour))) for colour in BAR_COLOURS]
    dim_text = mix(theme.text, theme.base, 0.2)
    ground = mix(theme.base, theme.line, 0.45).name()
    return plain + [(mix(colour, ground, 0.74), dim_text) for colour in BAR_COLOURS]


def paint_bars(
    painter: QPainter,
    bars: Bars,
    viewport: Viewport,
    theme: Theme,
    visible: Integers,
    lit: NDArray[np.bool_] | None,
    as_shapes: bool,
) -> None:
    """Operations that aren't `lit` are dimmed."""
    tone = bars.colour_number[bars.kind] % len(BAR_COLOURS)
    if lit is not None:
        tone = tone + len(BAR_COLOURS) * ~lit
    plot = viewport.plot
    left, right = (
        np.clip(
            plot.left() + (times[visible] - viewport.first_time) * viewport.pixels_per_time,
            plot.left() - 2,
            plot.right() + 2,
        )
        for times in (bars.start, bars.end)
    )
    top = viewport.y(0) + bars.row[visible] * viewport.row_height + viewport.padding
    height = viewport.row_height - 2 * viewport.padding
    tones = _tones(theme)

    if as_shapes:
        # A hairline of ground shows where one bar ends and the next begins.
        pixel = 1 / painter.device().devicePixelRatioF()
        edge = np.round(left / pixel) * pixel
        width = np.round(right / pixel) * pixel - edge
        width = np.maximum(width - (width > 3), pixel)
        painter.setPen(Qt.PenStyle.NoPen)
        for each in np.unique(tone[visible]):
            chosen = tone[visible] == each
            places = zip(*(a[chosen].tolist() for a in (edge, top, width)), strict=True)
            painter.setBrush(tones[each][0])
            painter.drawRects([QRectF(x, y, w, height) for x, y, w in places])
    else:
        _paint_pixels(
            painter, bars, viewport, np.array([t[0].rgba() for t in tones], np.uint32)[tone]
        )

    font = painter.font()
    metrics = QFontMetricsF(font)
    if height < 0.62 * metrics.height():
        return
    roomy = np.flatnonzero(right - left >= 1.6 * metrics.averageCharWidth() + 2 * LABEL_MARGIN)
    roomy = roomy[np.argsort(tone[visible[roomy]], kind="stable")]
    baseline = (height + metrics.capHeight()) / 2
    pen = None
    columns = (bars.kind[visible], tone[visible], left, right, top)
    font_key = font.toString()
    for kind, each, x0, x1, y in zip(*(a[roomy].tolist() for a in columns), strict=True):
        name, room = bars.kind_names[kind], int(x1 - x0) - 2 * LABEL_MARGIN
        if _advance(name, font_key) > room:
            name = name[bars.shared_start :]
        text, advance = _fitted(name, room, font_key)
        if text:
            if each != pen:
                painter.setPen(tones[pen := each][1])
            painter.drawText(QPointF((x0 + x1 - advance) / 2, y + baseline), text)


@cache
def _metrics(font_key: str) -> QFontMetricsF:
    font = QFont()
    font.fromString(font_key)
    return QFontMetricsF(font)


@lru_cache(maxsize=8192)
def _advance(name: str, font_key: str) -> float:
    return _metrics(font_key).horizontalAdvance(name)


def _fitted(name: str, room: int, font_key: str) -> tuple[str, float]:
    """The name, a part of it that still says something, or nothing; and its width."""
    if _advance(name, font_key) <= room:
        return name, _advance(name, font_key)
    if len(name) <= LEAST_ELIDED_LETTERS + 2:
        return "", 0
    text = _metrics(font_key).elidedText(name, Qt.TextElideMode.ElideRight, room)
    return (text, _advance(text, font_key)) if len(text) > LEAST_ELIDED_LETTERS else ("", 0)


def _paint_pixels(
    painter: QPainter, bars: Bars, viewport: Viewport, colours: NDArray[np.uint32]
) -> None:
    """Looks up the operation behind each pixel, so the cost doesn't grow with their number."""
    plot, rows = viewport.plot, viewport.rows(len(bars.row_names))
    width = max(round(plot.width() * abs(painter.deviceTransform().m11())), 1)
    step = (viewport.last_time - viewport.first_time) / width
    sampled = np.arange(rows.start, rows.stop, max(1 / viewport.row_height, 1)).astype(np.int64)
    operations = bars.grid(sampled, viewport.first_time + (np.arange(width) + 0.5) * step)
    pixels = np.append(colours, np.uint32(0))[operations]
    ends = (operations[:, 3:-1] != operations[:, 4:]) & (operations[:, 3:-1] == operations[:, :-4])
    pixels[:, 3:-1][ends] = 0
    image = QImage(
        pixels.data, width, len(sampled), QImage.Format.Format_ARGB32_Premultiplied
    ).copy()
    if not viewport.padding:
        height = len(rows) * viewport.row_height
        painter.drawImage(QRectF(plot.left(), viewport.y(rows.start), plot.width(), height), image)
        return
    for line, row in enumerate(rows):
        target = viewport.box(row, viewport.first_time, viewport.last_time)
        painter.drawImage(target, image, QRectF(0, line, width, 1))
