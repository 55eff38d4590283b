"""Paints the whole chart."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from hga_desktop.charts.gantt.axes import paint_axes
from hga_desktop.charts.gantt.bar_painter import paint_bars, paint_past
from hga_desktop.charts.gantt.bars import Bars
from hga_desktop.charts.gantt.shop_painter import ShopPainter
from hga_desktop.charts.gantt.signs import paint_hatching, paint_release
from hga_desktop.charts.gantt.viewport import Viewport
from hga_desktop.charts.legend import GAP, SWATCH, Key, paint_legend
from hga_desktop.project.project import Focus
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.theme import Theme, translucent
from solver import Machine, Person
from solver.model import Integers, ShopKind, Time

MAX_OUTLINES = 3000  # more than these would only be a smear


@dataclass(frozen=True)
class Marks:
    """What is pointed out in the chart."""

    focus: Focus = field(default_factory=Focus)
    hovered_job: int | None = None
    critical: bool = False
    old_positions: bool = False
    now: Time | None = None  # a line that is being placed; otherwise the instance's own


class ChartPainter:
    def __init__(
        self, painter: QPainter, bars: Bars, viewport: Viewport, theme: Theme, marks: Marks
    ) -> None:
        self.painter, self.bars, self.viewport = painter, bars, viewport
        self.theme, self.marks = theme, marks
        self.instance = bars.schedule.instance
        self.rows = viewport.rows(len(bars.row_names))
        self.piece = marks.focus.job if marks.hovered_job is None else marks.hovered_job
        # An order is lit as a whole, whichever of its components is pointed at.
        self.job = None if self.piece is None else int(self.instance.whole_orders[self.piece])
        self.delivery = None if self.piece is None else int(bars.delivery[self.piece])
        self.now = marks.now
        if self.now is None and (self.instance.has_past or bars.history):
            self.now = self.instance.now

    def paint(self, area: QRectF, most_shapes: int) -> None:
        painter, bars, viewport, focus = self.painter, self.bars, self.viewport, self.marks.focus
        paint_axes(painter, area, bars, viewport, self.theme, bars.row_of(focus))
        visible = bars.within(self.rows, viewport.first_time, viewport.last_time)

        painter.save()
        painter.setClipRect(viewport.plot)
        shop = ShopPainter(painter, bars, viewport, self.theme)
        shop.closed_time()
        shop.overtime()
        paint_past(painter, bars, viewport, self.theme)
        if self.marks.old_positions and bars.before and not bars.by_crew:
            self._old_positions()
        self._unavailable_times()
        paint_bars(
            painter, bars, viewport, self.theme, visible, self._lit(), len(visible) <= most_shapes
        )
        shop.changeovers()
        shop.waits(self.job)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._instants()
        if not bars.by_crew:
            self._releases()
        shop.pins()
        if self.now is not None:
            past = QRectF(viewport.plot)
            past.setRight(max(viewport.x(self.now), past.left()))
            painter.fillRect(past, translucent(self.theme.muted, 0.08 if bars.history else 0.25))
        if self.job is not None:
            self._route(self.job, visible)
        if self.marks.critical:
            self._outline(visible[bars.schedule.slack_ticks[visible] == 0], self.theme.text, 2)
        if self.job is not None:
            shop.needs(self.job)
            if focus.job is not None and self.job == self.instance.whole_orders[focus.job]:
                shop.reasons(int(bars.delivery[focus.job]))
        if focus.operation is not None:
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(QPen(QColor(self.theme.accent), 2.5))
            for box in bars.boxes(viewport, np.array([focus.operation], np.int64)):
                painter.drawRoundedRect(box.adjusted(-2, -2, 1.5, 2), 3, 3)
        painter.restore()
        self._flags(area)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        shop.due_dates()
        painter.restore()

    def _lit(self) -> NDArray[np.bool_] | None:
        focus = self.marks.focus
        groups = []
        if self.job is not None:
            groups.append(self.bars.order == self.job)
        elif focus.machine is not None:
            groups.append(self.bars.operations_of(focus.machine))
        if self.marks.critical:
            groups.append(self.bars.schedule.slack_ticks == 0)
        return np.logical_or.reduce(groups) if groups else None

    def _outline(self, operations: Integers, colour: str, width: float) -> None:
        boxes = self.bars.boxes(self.viewport, operations[:MAX_OUTLINES])
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        # Around a thin bar a thick line would hide the colour, and is slow in great numbers.
        for pen_width, chosen in (
            (width, [box for box in boxes if box.width() >= 6]),
            (0, [box for box in boxes if box.width() < 6]),
        ):
            self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            self.painter.setPen(QPen(QColor(colour), pen_width, j=Qt.PenJoinStyle.MiterJoin))
            self.painter.drawRects(chosen)
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _route(self, job: int, visible: Integers) -> None:
        """Mark a job in the colour of selections. Outlines in ink mean the critical path."""
        arrays, accent = self.instance.arrays, self.theme.accent
        self._outline(visible[self.bars.order[visible] == job], accent, 1)
        if self.piece != job:
            self._outline(visible[arrays.job[visible] == self.piece], accent, 2)
        # The routes of all components at once would hide the bars.
        steps = self.bars.schedule.route(job if self.piece is None else self.piece)[:MAX_OUTLINES]
        boxes = self.bars.boxes(self.viewport, steps)
        links = [  # a step that overlaps gets its first pieces from the middle of the one before
            QLineF(
                min(one.right(), other.left()), one.center().y(), other.left(), other.center().y()
            )
            for one, other in pairwise(boxes)
        ]
        self.painter.setPen(QPen(QColor(accent), 1.5, Qt.PenStyle.DotLine))
        self.painter.drawLines(links)

    def _unavailable_times(self) -> None:
        for row in () if self.bars.by_job else self.rows:
            if (worker := self.bars.worker(int(self.bars.layout.resource[row]))) is None:
                continue
            if isinstance(worker, Machine) and worker.available_from:
                self._hatch(self.viewport.box(row, 0, worker.available_from), self.theme.muted)
            absences = worker.closed if isinstance(worker, Person) else ()
            for start, end in (*worker.downtimes, *absences):
                self._hatch(self.viewport.box(row, start, end), self.theme.warning)

    def _hatch(self, box: QRectF, colour: str) -> None:
        paint_hatching(self.painter, box.intersected(self.viewport.plot), colour)

    def _in_view(self, operations: Integers) -> list[int]:
        row = self.bars.row[operations]
        return operations[(row >= self.rows.start) & (row < self.rows.stop)][:MAX_OUTLINES].tolist()

    def _instants(self) -> None:
        """An operation of zero length is a dot on its row's upper edge."""
        self.painter.setPen(QColor(self.theme.base))
        self.painter.setBrush(QColor(self.theme.text))
        for operation in self._in_view(self.bars.instants):
            self.painter.drawEllipse(self.bars.box(self.viewport, operation).topLeft(), 3, 3)

    def _releases(self) -> None:
        """A wedge at each job's release time, on the row of its first operation."""
        arrays = self.instance.arrays
        schedule = self.bars.schedule
        has_work = schedule.holds_machine | (self.instance.kind is not ShopKind.OPEN)
        firsts = np.flatnonzero((schedule.job_predecessor < 0) & has_work)
        if self.instance.has_due_dates and not (self.bars.by_job or self.instance.is_exercise):
            firsts = firsts[arrays.job[firsts] == self.job]  # all would crowd the due dates
        for operation in self._in_view(firsts[arrays.earliest[firsts] > 0]):
            if release := self.instance.jobs[arrays.job[operation]].release:
                tip = QPointF(
                    self.viewport.x(release), self.viewport.y(self.bars.row[operation]) + 8
                )
                paint_release(self.painter, tip, self.theme)

    def _old_positions(self) -> None:
        """Behind the bars and a little taller, so that they never cross a label."""
        bars, margin = self.bars, max(0.6 * self.viewport.padding, 1.5)
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        self.painter.setPen(QPen(QColor(self.theme.text), 1, Qt.PenStyle.DashLine))
        moved = ~np.isnan(bars.old_start)
        if self.job is not None:
            moved &= bars.order == self.job
        for operation in self._in_view(np.flatnonzero(moved)):
            start, length = bars.old_start[operation], bars.end[operation] - bars.start[operation]
            box = self.viewport.box(bars.row[operation], start, start + length)
            if box.intersects(self.viewport.plot):
                self.painter.drawRect(box.adjusted(0, -margin, 0, margin))

    def _flags(self, area: QRectF) -> None:
        """The lines of now, of the lit job's due date and of the end, labelled above the plot."""
        clock, theme, end = Clock(self.instance), self.theme, self.bars.schedule.makespan
        taken: list[QRectF] = []
        if self.now is not None:
            taken.append(
                self._flag(area, self.now, f"Now {clock.moment(self.now)}", taken, theme.accent)
            )
        if (job := self.delivery) is not None and (due := self.instance.jobs[job].due) is not None:
            fill = theme.warning if self.bars.schedule.tardiness_ticks[job] else theme.muted
            taken.append(self._flag(area, due, f"Due {clock.due(due)}", taken, fill))
        title = "Done" if self.instance.start else "Makespan"
        taken.append(self._flag(area, end, f"{title} {clock.moment(end)}", taken))
        if self.piece is not None:
            self._name_route(area, self.bars.job_names[self.piece], taken)

    def _name_route(self, area: QRectF, job: str, taken: list[QRectF]) -> None:
        """Say above the plot what the lit bars are, unless a flag is in the way."""
        key = Key(f"Route of {job}", self.theme.accent, Qt.PenStyle.DotLine)
        metrics = QFontMetricsF(self.painter.font())
        width = SWATCH + GAP + metrics.horizontalAdvance(key.text)
        box = QRectF(self.viewport.plot.left(), area.top() + 2, width, metrics.height())
        if not any(map(box.intersects, taken)):
            paint_legend(self.painter, [key], box, self.theme.text)

    def _flag(
        self, area: QRectF, time: Time, text: str, taken: list[QRectF], strong: str = ""
    ) -> QRectF:
        painter, plot, x = self.painter, self.viewport.plot, round(self.viewport.x(time))
        if not plot.left() - 1 <= x <= plot.right() + 1:
            return QRectF()
        colour = QColor(strong or self.theme.muted)
        painter.setPen(QPen(colour, 2) if strong else QPen(colour, 1, Qt.PenStyle.DashLine))
        painter.drawLine(QLineF(x, plot.top() - 3, x, plot.bottom()))
        metrics = QFontMetricsF(painter.font())
        box = QRectF(0, area.top() + 3, metrics.horizontalAdvance(text) + 12, metrics.height() + 2)
        box.moveLeft(min(max(x - box.width() / 2, area.left()), area.right() - box.width()))
        if any(map(box.intersects, taken)):
            return box
        if strong:
            painter.fillRect(box, colour)
            painter.setPen(QColor(self.theme.on_accent))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        return box
