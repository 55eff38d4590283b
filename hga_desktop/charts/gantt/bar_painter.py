"""The bars and their labels: as shapes when they are few, and as pixels when they are many."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter

from hga_desktop.charts.gantt.bars import Bars
from hga_desktop.charts.gantt.signs import paint_alone, paint_load, paint_setups, paint_waiting
from hga_desktop.charts.gantt.spans import Floats, Spans
from hga_desktop.charts.gantt.viewport import Viewport
from hga_desktop.widgets.theme import BAR_COLOURS, Theme, mix, text_on
from solver.model import Integers

LABEL_MARGIN = 1
PLATE_MARGIN = 16  # beside a load's label, so that its stripes stay in sight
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
    tone = bars.colour if lit is None else bars.colour + len(BAR_COLOURS) * ~lit
    pieces, tones = bars.layout.pieces, _tones(theme)
    at = pieces.within(viewport.rows(len(bars.row_names)), viewport.first_time, viewport.last_time)
    owner, left, right = pieces.operation[at], *map(viewport.xs, (pieces.start[at], pieces.end[at]))
    (top, height), whole = viewport.heights(pieces, at), viewport.row_height - 2 * viewport.padding
    # A late order's bars wear a cap, which shows without colour too.
    usual = whole / bars.storeys
    cap = min(max(0.16 * usual, 2), 4, 0.4 * usual)
    caps = [QColor(theme.warning), mix(theme.warning, theme.base, 0.7)]
    cap_tone = tone // len(BAR_COLOURS)

    if as_shapes:
        paused = visible[bars.is_paused[visible]]
        since, until = viewport.xs(bars.start[paused]), viewport.xs(bars.end[paused])
        middle = viewport.y(0.5) + bars.row[paused] * viewport.row_height
        if pieces.lines > 1:
            middle = np.array(
                [bars.box(viewport, each).center().y() for each in paused.tolist()], float
            )
        fills = [fill for fill, _ in tones]
        _fill(painter, fills, tone[paused], since, middle - 1, until - since, 2)
        _paint_waits(painter, bars, viewport, fills, tone, theme)
        # A hairline of ground shows where one bar ends and the next begins.
        pixel = 1 / painter.device().devicePixelRatioF()
        edge = np.round(left / pixel) * pixel
        width = np.round(right / pixel) * pixel - edge
        width = np.maximum(width - (width > 3), pixel)
        _fill(painter, fills, tone[owner], edge, top, width, height)
        _paint_signs(painter, bars, viewport, [text for _, text in tones], tone)
        late = bars.late[owner]
        x, y, wide, shade = edge[late], top[late], width[late], cap_tone[owner[late]]
        thick = np.minimum(cap, 0.4 * height[late])  # a stripe of a load may be thin
        _fill(painter, [QColor(theme.base)], 0 * shade, x, y, wide, thick / 2 + (height[late] > 6))
        _fill(painter, caps, shade, x, y - thick / 2, wide, thick)
    else:
        colours = np.array([fill.rgba() for fill, _ in tones], np.uint32)[tone]
        capped = np.array([each.rgba() for each in caps], np.uint32)[cap_tone] * bars.late
        _paint_pixels(painter, bars, viewport, colours, capped, cap)

    _paint_labels(painter, bars, viewport, theme, tone)


def _paint_labels(
    painter: QPainter, bars: Bars, viewport: Viewport, theme: Theme, tone: Integers
) -> None:
    """Label each bar. A shared load gets a frame, and one label on a plate over its stripes."""
    pieces, tones, font = bars.layout.whole_pieces, _tones(theme), painter.font()
    at = pieces.within(viewport.rows(len(bars.row_names)), viewport.first_time, viewport.last_time)
    owner, left, right = pieces.operation[at], *map(viewport.xs, (pieces.start[at], pieces.end[at]))
    (top, height), metrics = viewport.heights(pieces, at), QFontMetricsF(font)
    is_load = np.isin(owner, [*bars.lot_facts.loads]) & bars.layout.has_loads
    for place in np.flatnonzero(is_load & (right - left >= 6) & (height >= 6)).tolist():
        box = QRectF(left[place], top[place], right[place] - left[place] - 1, height[place])
        paint_load(painter, box, theme)
        forms = bars.forms(int(owner[place]))
        text, advance = _fitted(forms, box.width() - PLATE_MARGIN, font.toString())
        if text in forms and box.height() >= 0.8 * metrics.height():
            plate = QRectF(0, 0, advance + 6, min(metrics.height(), box.height() - 2))
            plate.moveCenter(box.center())
            painter.fillRect(plate, QColor(theme.base))
            painter.drawText(plate, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)
    is_wide = right - left >= metrics.horizontalAdvance("0") + 2 * LABEL_MARGIN
    roomy = np.flatnonzero(is_wide & ~is_load & (height >= 0.62 * metrics.height()))
    roomy = roomy[np.argsort(tone[owner[roomy]], kind="stable")]
    baseline = top + (height + metrics.capHeight()) / 2 + bars.late[owner]
    pen = None
    columns = (owner, tone[owner], left, right, baseline)
    font_key = font.toString()
    for operation, each, x0, x1, y in zip(*(a[roomy].tolist() for a in columns), strict=True):
        text, advance = _fitted(bars.forms(operation), x1 - x0 - 2 * LABEL_MARGIN, font_key)
        if text:
            if each != pen:
                painter.setPen(tones[pen := each][1])
            painter.drawText(QPointF((x0 + x1 - advance) / 2, y), text)


def _by_tone(
    spans: Spans, bars: Bars, viewport: Viewport, tone: Integers, narrowest: float
) -> Iterable[tuple[int, list[QRectF]]]:
    """Group the boxes of those spans that are in view, and wide enough for a sign."""
    groups = defaultdict(list)
    if len(spans):
        at = viewport.shown(spans, len(bars.row_names), narrowest)
        pairs = zip(tone[spans.operation[at]].tolist(), viewport.boxes(spans, at), strict=True)
        for each, box in pairs:
            groups[each].append(box)
    return groups.items()


def _paint_waits(
    painter: QPainter,
    bars: Bars,
    viewport: Viewport,
    fills: list[QColor],
    tone: Integers,
    theme: Theme,
) -> None:
    for each, boxes in _by_tone(bars.layout.waits, bars, viewport, tone, 3):
        paint_waiting(painter, boxes, fills[each], theme)


def _paint_signs(
    painter: QPainter, bars: Bars, viewport: Viewport, inks: list[QColor], tone: Integers
) -> None:
    for spans, paint in ((bars.layout.unattended, paint_alone), (bars.layout.setups, paint_setups)):
        for each, boxes in _by_tone(spans, bars, viewport, tone, 4):
            paint(painter, boxes, inks[each])


def paint_past(painter: QPainter, bars: Bars, viewport: Viewport, theme: Theme) -> None:
    """Work that is done has the dimmed tone of its colour."""
    tones, font = _tones(theme)[len(BAR_COLOURS) :], painter.font().toString()
    rows, metrics = viewport.rows(len(bars.row_names)), QFontMetricsF(painter.font())
    forms = bars.past_names
    pieces = ((bar, piece) for bar in bars.past if bar.row in rows for piece in bar.pieces)
    for bar, (start, end) in pieces:
        work, colour = bar.work, bar.colour
        if end < viewport.first_time or start > viewport.last_time:
            continue
        box = bar.box(viewport, start, end).intersected(viewport.plot)
        painter.fillRect(box.adjusted(0, 0, -(box.width() > 3), 0), tones[colour][0])
        own = forms[work.machine if bars.by_job else work.order]
        if bar.lanes > 1 and not bars.by_job and box.height() < metrics.height():
            if bar.lane < bar.lanes - 1:
                continue
            # The last stripe of a crowded load labels all of it.
            own = [f"{bar.lanes} lots"]
            box.setTop(box.bottom() - bar.lanes * box.height())
        text, _ = _fitted(own, box.width() - 2 * LABEL_MARGIN, font)
        if text and box.height() >= 0.62 * metrics.height():
            painter.setPen(QColor(theme.muted))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def _fill(
    painter: QPainter,
    colours: list[QColor],
    tone: Integers,
    left: Floats,
    top: Floats,
    width: Floats,
    height: Floats | float,
) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    places = np.column_stack([left, top, width, np.broadcast_to(height, len(left))])
    for each in np.unique(tone):
        painter.setBrush(colours[each])
        painter.drawRects([QRectF(*place) for place in places[tone == each].tolist()])


@cache
def _metrics(font_key: str) -> QFontMetricsF:
    font = QFont()
    font.fromString(font_key)
    return QFontMetricsF(font)


@lru_cache(maxsize=8192)
def _advance(name: str, font_key: str) -> float:
    return _metrics(font_key).horizontalAdvance(name)


def _fitted(forms: list[str], room: float, font_key: str) -> tuple[str, float]:
    """A form of the name, a part of it that still says something, or nothing; and its width."""
    for form in forms:
        if _advance(form, font_key) <= room:
            return form, _advance(form, font_key)
    name = forms[-1]
    if len(name) <= LEAST_ELIDED_LETTERS + 2 or room < _advance(
        name[:LEAST_ELIDED_LETTERS], font_key
    ):
        return "", 0
    text = _metrics(font_key).elidedText(name, Qt.TextElideMode.ElideRight, room)
    return (text, _advance(text, font_key)) if len(text) > LEAST_ELIDED_LETTERS else ("", 0)


def _paint_pixels(
    painter: QPainter,
    bars: Bars,
    viewport: Viewport,
    colours: NDArray[np.uint32],
    caps: NDArray[np.uint32],
    cap_height: float,
) -> None:
    """Looks up the operation behind each pixel, so the cost doesn't grow with their number."""
    plot, rows = viewport.plot, viewport.rows(len(bars.row_names))
    width = max(round(plot.width() * abs(painter.deviceTransform().m11())), 1)
    middles = np.arange(0.5, width, dtype=float)
    times = viewport.time_at(plot.left() + middles * plot.width() / width)
    step = max(1 / viewport.row_height, 1)
    sampled = np.arange(rows.start, rows.stop, step, dtype=float).astype(np.int64)
    operations, lines = bars.layout.pieces.grid(sampled, times), bars.layout.pieces.lines
    pixels = np.append(colours, np.uint32(0))[operations]
    ends = (operations[:, 3:-1] != operations[:, 4:]) & (operations[:, 3:-1] == operations[:, :-4])
    pixels[:, 3:-1][ends] = 0
    image = _image(pixels)
    if not viewport.padding:
        height = len(rows) * viewport.row_height
        painter.drawImage(QRectF(plot.left(), viewport.y(rows.start), plot.width(), height), image)
        return
    by_row = operations.reshape(-1, lines, width)
    capped = _image(np.append(caps, np.uint32(0))[by_row].max(axis=1)) if caps.any() else None
    for line, row in enumerate(rows):
        target = viewport.box(row, viewport.first_time, viewport.last_time)
        painter.drawImage(target, image, QRectF(0, line * lines, width, lines))
        if capped:
            target.setHeight(cap_height)
            painter.drawImage(
                target.translated(0, -cap_height / 2), capped, QRectF(0, line, width, 1)
            )


def _image(pixels: NDArray[np.uint32]) -> QImage:
    height, width = pixels.shape
    return QImage(pixels.data, width, height, QImage.Format.Format_ARGB32_Premultiplied).copy()
