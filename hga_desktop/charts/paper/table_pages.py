"""Listings as tables on pages. Text wraps, and columns without room go beneath their lines."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cache, lru_cache
from itertools import starmap
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from hga_desktop.charts.pictures import MARGIN, picture_font
from hga_desktop.widgets.clock import show_day, show_hour
from hga_desktop.widgets.parts import scaled_font
from hga_desktop.widgets.theme import LIGHT
from solver.writing import Line, Listing, show_cell

PADDING = QSizeF(4, 3)
TITLE_HEIGHT = 26
GAP = 26  # between two tables, with the line to cut along
NARROWEST_TEXT, WIDEST_TEXT = 76, 200  # the range of what a column that wraps can insist on
ROOM_TO_WRITE = QSizeF(52, 26)
MOST_SPARE = 48  # for each column; more would part a line's cells too far
NOTE_INDENT = 24
_LEFT, _RIGHT = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight


class PrintedColumn(NamedTuple):
    width: float
    is_numeric: bool
    padding: float  # on each side
    is_box: bool


class PrintedRow(NamedTuple):
    texts: Sequence[str]
    line: Line
    height: float
    is_bold: bool


@dataclass(frozen=True, eq=False)
class Table:
    """A listing, or as much of one as a page holds."""

    title: str
    subtitle: str
    columns: Sequence[PrintedColumn]
    rows: Sequence[PrintedRow]  # the header first
    is_whole: bool = True

    @property
    def height(self) -> float:
        return TITLE_HEIGHT + sum(row.height for row in self.rows)

    def paint(self, painter: QPainter, area: QRectF) -> None:
        self._paint_titles(painter, area)
        box = QRectF(area.left(), area.top(), sum(c.width for c in self.columns), TITLE_HEIGHT)
        for at, row in enumerate(self.rows):
            box, line = QRectF(box.left(), box.bottom(), box.width(), row.height), row.line
            if line.is_urgent or line.is_changeover:
                tint = LIGHT.warning_tint if line.is_urgent else LIGHT.window
                painter.fillRect(box, QColor(tint))
            if at == 1 or (at and not line.is_component):
                is_strong = at == 1 or line.begins_day
                painter.setPen(QPen(QColor(LIGHT.text if is_strong else LIGHT.line), 0.8))
                painter.drawLine(QLineF(box.topLeft(), box.topRight()))
            self._paint_row(painter, row, box, has_boxes=bool(at) and not line.is_changeover)

    def _paint_titles(self, painter: QPainter, area: QRectF) -> None:
        base, left = area.top() + TITLE_HEIGHT - 9, area.left() + PADDING.width()
        for text, colour, font, end in (
            (self.title, LIGHT.text, scaled_font(picture_font(), 1.35, True), area.center().x()),
            (self.subtitle, LIGHT.muted, _font(False), area.right()),
        ):
            metrics = QFontMetricsF(font)
            fitting = metrics.elidedText(text, Qt.TextElideMode.ElideRight, end - left)
            painter.setFont(font)
            painter.setPen(QColor(colour))
            painter.drawText(QPointF(left, base), fitting)
            left += metrics.horizontalAdvance(fitting) + 16

    def _paint_row(self, painter: QPainter, row: PrintedRow, box: QRectF, has_boxes: bool) -> None:
        texts, line, height, is_bold = row
        own, note = _heights(texts, line, self.columns, is_bold)
        drop = max((height - own - note) / 2, PADDING.height())
        painter.setPen(QPen(QColor(LIGHT.muted if line.is_component else LIGHT.text), 0.6))
        is_italic, cell = line.is_changeover or line.is_component, QRectF(box)
        for text, column in zip(texts, self.columns, strict=True):
            cell.setWidth(column.width)
            if column.is_box and has_boxes:
                painter.drawRect(cell.adjusted(3, 2.5, 0, -2.5))
            inner = cell.adjusted(column.padding, drop, -column.padding, 0)
            _write(painter, inner, text, _RIGHT if column.is_numeric else _LEFT, is_bold, is_italic)
            cell.moveLeft(cell.right())
        inner = box.adjusted(NOTE_INDENT, drop + own, 0, 0)
        inner.setWidth(_note_width(self.columns))
        painter.setPen(QColor(LIGHT.muted))
        _write(painter, inner, line.note, _LEFT, False, is_italic)


@dataclass(frozen=True)
class TablePage:
    tables: list[Table]

    def paint(self, painter: QPainter, page: QRectF) -> None:
        area = page.adjusted(MARGIN, MARGIN, -MARGIN, -MARGIN)
        for at, table in enumerate(self.tables):
            if at:
                cut = area.top() - GAP / 2
                painter.setPen(QPen(QColor(LIGHT.muted), 0.6, Qt.PenStyle.DashLine))
                painter.drawLine(QLineF(page.left(), cut, page.right(), cut))
            table.paint(painter, area)
            area.setTop(area.top() + table.height + GAP)


def table_pages(tables: Iterable[Table], page: QSizeF, may_share: bool) -> list[TablePage]:
    """Put each table on a new page, or if it may share one, on the first that has room for it."""
    pages, left = list[TablePage](), list[float]()
    for table in tables:
        roomy = (at for at, room in enumerate(left) if table.height <= room)
        at = next(roomy, len(pages)) if may_share and table.is_whole else len(pages)
        if at == len(pages):
            pages.append(TablePage([]))
            left.append(page.height() - 2 * MARGIN)
        pages[at].tables.append(table)
        left[at] -= table.height + GAP
    return pages


def tables_of(listing: Listing, subtitle: str, page: QSizeF) -> Iterator[Table]:
    """Fit a listing to the page's width, and cut it only if it is longer than a page."""
    listing = listing if listing.boxes else listing.without_empty_columns()
    if not listing.lines:
        yield Table(listing.title, f"Nothing is planned · {subtitle}", [], [])
        return
    width, room = page.width() - 2 * MARGIN, page.height() - 2 * MARGIN - TITLE_HEIGHT
    least, full = zip(*_widths(listing), strict=True)
    listing = listing.within(width, least, full, _text)
    columns = _columns(listing, width)

    def printed(line: Line, is_bold: bool) -> PrintedRow:
        texts = [*map(_text, line.cells)]
        height = sum(_heights(texts, line, columns, is_bold)) + 2 * PADDING.height()
        lowest = ROOM_TO_WRITE.height() if listing.boxes and not line.is_changeover else 0
        return PrintedRow(texts, line, min(max(height, lowest), room / 2), is_bold)

    header = printed(Line(listing.headers), True)
    sheets, left = [[header]], room - header.height
    for row in (printed(line, line.is_urgent) for line in listing.lines):
        if row.height > left:
            sheets.append([header])
            left = room - header.height
        sheets[-1].append(row)
        left -= row.height
    for number, sheet in enumerate(sheets, 1):
        note = f"Sheet {number} of {len(sheets)} · " * (len(sheets) > 1)
        yield Table(listing.title, note + subtitle, columns, sheet, len(sheets) == 1)


def _text(cell: object) -> str:
    if isinstance(cell, datetime):
        return f"{show_day(cell)} {show_hour(cell)}"
    if isinstance(cell, timedelta) and cell.days == 0:  # a time of day; midnight stays 24:00
        return show_hour(datetime.min + cell)
    return show_day(cell) if isinstance(cell, date) else " ".join(show_cell(cell).split())


def _font(is_bold: bool) -> QFont:
    return scaled_font(picture_font(), 0.92, is_bold)


@cache
def _metrics(is_bold: bool) -> QFontMetricsF:
    return QFontMetricsF(_font(is_bold))


@lru_cache(maxsize=16_384)
def _width(text: str, is_bold: bool) -> float:
    return _metrics(is_bold).horizontalAdvance(text) + 1


def _wrapping(text: str, width: float, is_bold: bool) -> int:
    if _width(text, is_bold) <= width + 0.01:
        return Qt.TextFlag.TextSingleLine.value
    fits = all(_width(word, is_bold) <= width + 0.01 for word in text.split())
    return (Qt.TextFlag.TextWordWrap if fits else Qt.TextFlag.TextWrapAnywhere).value


def _write(
    painter: QPainter,
    box: QRectF,
    text: str,
    side: Qt.AlignmentFlag,
    is_bold: bool,
    is_italic: bool,
) -> None:
    if text:
        font = _font(is_bold)
        font.setItalic(is_italic)
        painter.setFont(font)
        painter.drawText(box, side.value | _wrapping(text, box.width(), is_bold), text)


def _height(text: str, width: float, is_bold: bool) -> float:
    if _width(text, is_bold) <= width + 0.01:
        return _metrics(is_bold).height() if text else 0
    box = QRectF(0, 0, width - 1, 10_000)
    return _metrics(is_bold).boundingRect(box, _wrapping(text, width, is_bold), text).height()


def _heights(
    texts: Sequence[str], line: Line, columns: Sequence[PrintedColumn], is_bold: bool
) -> tuple[float, float]:
    """Return the height of a line's cells, and that of its note."""
    cells = zip(texts, columns, strict=True)
    own = max(_height(text, each.width - 2 * each.padding, is_bold) for text, each in cells)
    return own, _height(line.note, _note_width(columns), False)


def _note_width(columns: Sequence[PrintedColumn]) -> float:
    return sum(each.width for each in columns if not each.is_box) - NOTE_INDENT - PADDING.width()


def _widths(listing: Listing) -> Iterator[tuple[float, float]]:
    """Yield each column's least width, at which most texts take two lines, and its full one."""
    padding = 2 * PADDING.width()
    for at, header in enumerate(listing.headers):
        cells = {(_text(line.cells[at]), line.is_urgent) for line in listing.lines}
        words = [(word, is_bold) for text, is_bold in cells for word in text.split()]
        word = max(starmap(_width, [*words, *((each, True) for each in header.split())]))
        full = padding + max(word, *starmap(_width, cells))
        if at >= len(listing.headers) - listing.boxes:
            full = max(full, ROOM_TO_WRITE.width())
        yield min(full, max(NARROWEST_TEXT, padding + word, 0.6 * full), WIDEST_TEXT), full


def _columns(listing: Listing, room: float) -> list[PrintedColumn]:
    """Share out the room. Those that lack least are served first, so that few columns wrap."""
    widths, full = map(list, zip(*_widths(listing), strict=True))
    for at in sorted(range(len(widths)), key=lambda at: full[at] - widths[at]):
        widths[at] = min(full[at], widths[at] + room - sum(widths))
    rest = min((room - sum(widths)) / len(widths), MOST_SPARE)
    return [
        PrintedColumn(
            width + rest,
            any(isinstance(line.cells[at], int | float) for line in listing.lines),
            PADDING.width() + rest / 2,
            at >= len(widths) - listing.boxes,
        )
        for at, width in enumerate(widths)
    ]
