"""The signs for closed time, changeovers, waits and due dates, and the key that explains them."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from hga_desktop.charts.gantt.bars import Bars
from hga_desktop.charts.legend import Key
from hga_desktop.widgets.theme import BAR_COLOURS, Theme, mix, translucent

HATCH_SPACING = 7


def paint_closed(painter: QPainter, boxes: Sequence[QRectF], theme: Theme) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(translucent(theme.muted, 0.15))
    painter.drawRects(boxes)


def paint_hatching(painter: QPainter, box: QRectF, colour: str) -> None:
    """Draw it line by line, since SVG and PDF viewers render pattern brushes badly."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.fillRect(box, translucent(colour, 0.1))
    painter.setPen(QPen(QColor(colour), 1))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)
    for offset in range(HATCH_SPACING, int(box.width() + box.height()), HATCH_SPACING):
        across, down = min(offset, box.width()), min(offset, box.height())
        painter.drawLine(
            box.topLeft() + QPointF(across, offset - across),
            box.topLeft() + QPointF(offset - down, down),
        )
    painter.restore()


def paint_overtime(painter: QPainter, boxes: Sequence[QRectF], theme: Theme) -> None:
    """A tinted ground in a frame, which shows without colour too."""
    painter.setPen(QPen(QColor(theme.accent), 1, Qt.PenStyle.DashLine))
    painter.setBrush(translucent(theme.accent, 0.2))
    painter.drawRects(boxes)


def paint_changeovers(painter: QPainter, boxes: Sequence[QRectF], theme: Theme) -> None:
    """A low box, struck through where there is room."""
    inset = 0.22 * boxes[0].height() if boxes else 0
    low = [box.adjusted(0, inset, 0, -inset) for box in boxes]
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(mix(theme.text, theme.base, 0.25))
    painter.drawRects(low)
    painter.setPen(QColor(theme.base))
    painter.drawLines([QLineF(box.bottomLeft(), box.topRight()) for box in low if box.width() > 4])


def paint_waits(painter: QPainter, lines: Sequence[QLineF], theme: Theme) -> None:
    painter.setPen(QPen(QColor(theme.muted), 1, Qt.PenStyle.DotLine))
    painter.drawLines(lines)
    painter.setPen(QColor(theme.muted))
    painter.drawLines([QLineF(line.p2(), line.p2() - QPointF(0, 3)) for line in lines])


def paint_needs(painter: QPainter, lines: Sequence[QLineF], theme: Theme) -> None:
    """Draw dashed arrows, on a pale ground that lets them show over any bar."""
    painter.setPen(QPen(translucent(theme.base, 0.7), 3.5))
    painter.drawLines(lines)
    painter.setPen(QPen(QColor(theme.text), 1.3, Qt.PenStyle.DashLine))
    painter.drawLines(lines)
    painter.setPen(QColor(theme.base))
    painter.setBrush(QColor(theme.text))
    for line in lines:
        barbs = (QLineF.fromPolar(9, line.angle() + turn).p2() + line.p2() for turn in (155, 205))
        painter.drawEllipse(line.p1(), 2.8, 2.8)
        painter.drawPolygon(QPolygonF([line.p2(), *barbs]))


def paint_due(painter: QPainter, at: QPointF, is_missed: bool, theme: Theme) -> None:
    """A diamond, hollow if the date is met."""
    painter.setPen(QColor(theme.warning if is_missed else theme.muted))
    painter.setBrush(QColor(theme.warning if is_missed else theme.base))
    corners = ((0, -4.5), (4, 0), (0, 4.5), (-4, 0))
    painter.drawPolygon(QPolygonF([at + QPointF(*corner) for corner in corners]))


def paint_pin(painter: QPainter, at: QPointF, theme: Theme) -> None:
    """A round head on a needle, whose point is stuck in here."""
    head = at + QPointF(-1.5, -6)
    for colour, width in ((theme.base, 3.5), (theme.text, 1.5)):
        painter.setPen(QPen(QColor(colour), width, c=Qt.PenCapStyle.RoundCap))
        painter.drawLine(QLineF(head, at))
    painter.setPen(QPen(QColor(theme.base), 1))
    painter.setBrush(QColor(theme.text))
    painter.drawEllipse(head, 3.3, 3.3)


def sign_keys(bars: Bars, theme: Theme) -> list[Key]:
    """For the signs that this chart has."""
    instance, arrays = bars.schedule.instance, bars.schedule.instance.arrays

    def late(painter: QPainter, box: QRectF) -> None:
        painter.fillRect(box.adjusted(0, 4, 0, 0), QColor(BAR_COLOURS[9]))
        painter.fillRect(box.adjusted(0, 0, 0, 3 - box.height()), QColor(theme.warning))

    def pause(painter: QPainter, box: QRectF) -> None:
        for margins in ((0, 0, -10, 0), (10, 0, 0, 0), (0, 5, 0, -5)):
            painter.fillRect(box.adjusted(*margins), QColor(BAR_COLOURS[9]))

    def wait(painter: QPainter, box: QRectF) -> None:
        paint_waits(painter, [QLineF(box.bottomLeft(), box.bottomRight()).translated(0, -3)], theme)

    def need(painter: QPainter, box: QRectF) -> None:
        y = box.center().y()
        paint_needs(painter, [QLineF(box.left() - 2, y, box.right() + 2, y)], theme)

    signs = (
        ("Late order", bars.late.any(), late),
        ("Due", instance.has_due_dates, lambda p, box: paint_due(p, box.center(), False, theme)),
        ("Missed", bars.late.any(), lambda p, box: paint_due(p, box.center(), True, theme)),
        ("Pinned", arrays.pins, lambda p, box: paint_pin(p, box.center() + QPointF(1, 5), theme)),
        ("Closed", arrays.calendars, lambda p, box: paint_closed(p, [box], theme)),
        (
            "Down",
            not bars.by_job and any(machine.downtimes for machine in instance.machines),
            lambda p, box: paint_hatching(p, box, theme.warning),
        ),
        (
            "Not yet available",
            not bars.by_job and any(machine.available_from for machine in instance.machines),
            lambda p, box: paint_hatching(p, box, theme.muted),
        ),
        (
            "Overtime",
            not bars.by_job and any(map(bars.overtime, range(len(instance.machines)))),
            lambda p, box: paint_overtime(p, [box], theme),
        ),
        ("Pause", bars.is_paused.any(), pause),
        (
            "Changeover",
            len(bars.changeovers.row) and not bars.by_job,
            lambda p, box: paint_changeovers(p, [box], theme),
        ),
        ("Wait", (bars.schedule.ready_ticks > bars.schedule.end_ticks).any(), wait),
        ("Needed for", len(arrays.needed), need),
    )
    return [Key(text, sign=sign) for text, applies, sign in signs if applies]
