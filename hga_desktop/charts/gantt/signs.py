"""The signs for closed time, changeovers, people, waits and due dates, and the key to them."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from hga_desktop.charts.gantt.bars import Bars
from hga_desktop.charts.legend import Key
from hga_desktop.widgets.theme import BAR_COLOURS, Theme, mix, text_on, translucent
from hga_desktop.widgets.words import worded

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
    low = [_lowered(box) for box in boxes]
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(mix(theme.text, theme.base, 0.25))
    painter.drawRects(low)
    painter.setPen(QColor(theme.base))
    painter.drawLines([QLineF(box.bottomLeft(), box.topRight()) for box in low if box.width() > 4])


def paint_waiting(painter: QPainter, boxes: Sequence[QRectF], colour: QColor, theme: Theme) -> None:
    """A low, hollow box, where a machine waits for someone."""
    painter.setPen(mix(colour.name(), theme.text, 0.25))  # a pale colour alone would vanish
    painter.setBrush(QColor(theme.base))
    painter.drawRects([_lowered(box).adjusted(0, 0, -1, -1) for box in boxes])


def paint_alone(painter: QPainter, boxes: Sequence[QRectF], ink: QColor) -> None:
    """A dashed line along the foot of a bar, where a machine runs by itself."""
    width = min(max(0.08 * boxes[0].height(), 1), 2) if boxes else 0
    pen = QPen(ink, width, c=Qt.PenCapStyle.FlatCap)
    pen.setDashPattern([2, 1.5])
    painter.setPen(pen)
    feet = (box.adjusted(1, 0, -1, -1.25 * width) for box in boxes)
    painter.drawLines([QLineF(box.bottomLeft(), box.bottomRight()) for box in feet])


def paint_setups(painter: QPainter, boxes: Sequence[QRectF], ink: QColor) -> None:
    """A filled corner at the foot of a bar."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(ink)
    for box in boxes:
        side, corner = min(box.width() - 1, 0.6 * box.height(), 7), box.bottomLeft()
        ends = corner + QPointF(side, 0), corner - QPointF(0, side)
        painter.drawPolygon(QPolygonF([corner, *ends]))


def paint_load(painter: QPainter, box: QRectF, theme: Theme) -> None:
    """A frame, which holds the stripes of a shared load together."""
    painter.setPen(QColor(theme.text))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)


def _lowered(box: QRectF) -> QRectF:
    return box.adjusted(0, 0.22 * box.height(), 0, -0.22 * box.height())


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


def paint_release(painter: QPainter, tip: QPointF, theme: Theme) -> None:
    """A wedge that points down at the time."""
    painter.setPen(QColor(theme.base))
    painter.setBrush(QColor(theme.text))
    painter.drawPolygon(QPolygonF([tip, tip + QPointF(-5, -8), tip + QPointF(5, -8)]))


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

    layout, grey = bars.layout, QColor(BAR_COLOURS[9])
    is_by_machine, is_by_person = bars.by == "machine", bars.by == "person"

    def marked(sign: Callable[..., None]) -> Callable[[QPainter, QRectF], None]:
        def paint(painter: QPainter, box: QRectF) -> None:
            painter.fillRect(box, grey)
            sign(painter, [box], text_on(grey))

        return paint

    def half(painter: QPainter, box: QRectF) -> None:
        painter.fillRect(box.adjusted(0, 0, 0, -box.height() / 2), grey)

    def load(painter: QPainter, box: QRectF) -> None:
        half(painter, box)
        paint_load(painter, box, theme)

    def late(painter: QPainter, box: QRectF) -> None:
        painter.fillRect(box.adjusted(0, 4, 0, 0), grey)
        painter.fillRect(box.adjusted(0, 0, 0, 3 - box.height()), QColor(theme.warning))

    def pause(painter: QPainter, box: QRectF) -> None:
        for margins in ((0, 0, -10, 0), (10, 0, 0, 0), (0, 5, 0, -5)):
            painter.fillRect(box.adjusted(*margins), grey)

    def wait(painter: QPainter, box: QRectF) -> None:
        paint_waits(painter, [QLineF(box.bottomLeft(), box.bottomRight()).translated(0, -3)], theme)

    def need(painter: QPainter, box: QRectF) -> None:
        y = box.center().y()
        paint_needs(painter, [QLineF(box.left() - 2, y, box.right() + 2, y)], theme)

    has_waits = (bars.schedule.ready_ticks > bars.schedule.end_ticks).any()
    signs = (
        (worded(instance, "Late job"), bars.late.any(), late),
        (
            "Release",
            any(job.release for job in instance.jobs) and not bars.by_crew,
            lambda p, box: paint_release(p, box.center() + QPointF(0, 4), theme),
        ),
        ("Due", instance.has_due_dates, lambda p, box: paint_due(p, box.center(), False, theme)),
        ("Missed", bars.late.any(), lambda p, box: paint_due(p, box.center(), True, theme)),
        ("Pinned", arrays.pins, lambda p, box: paint_pin(p, box.center() + QPointF(1, 5), theme)),
        (
            "Off work" if is_by_person else "Closed",
            arrays.calendars and bars.by != "tool",
            lambda p, box: paint_closed(p, [box], theme),
        ),
        (
            "Absent",
            is_by_person and any(each.closed or each.downtimes for each in instance.people),
            lambda p, box: paint_hatching(p, box, theme.warning),
        ),
        (
            "Down",
            is_by_machine and any(machine.downtimes for machine in instance.machines),
            lambda p, box: paint_hatching(p, box, theme.warning),
        ),
        (
            "Not yet available",
            is_by_machine and any(machine.available_from for machine in instance.machines),
            lambda p, box: paint_hatching(p, box, theme.muted),
        ),
        (
            "Overtime",
            any(map(bars.overtime, layout.resource.tolist())),
            lambda p, box: paint_overtime(p, [box], theme),
        ),
        ("Pause", bars.is_paused.any(), pause),
        ("Changeover", len(layout.changeovers), lambda p, box: paint_changeovers(p, [box], theme)),
        ("Setup", len(layout.setups), marked(paint_setups)),
        (
            "Part of their attention" if is_by_person else "One of several",
            bars.by_crew and bars.storeys > 1,
            half,
        ),
        ("Steps overlap", layout.overlaps, half),
        ("Shared load", layout.has_loads, load),
        (
            "Waits for someone",
            len(layout.waits),
            lambda p, box: paint_waiting(p, [box], QColor(theme.muted), theme),
        ),
        ("Runs by itself", len(layout.unattended), marked(paint_alone)),
        ("Wait", has_waits and not bars.by_crew, wait),
        ("Needed for", len(arrays.needed) and not bars.by_crew, need),
    )
    return [Key(text, sign=sign) for text, applies, sign in signs if applies]
