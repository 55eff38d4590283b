"""What a whole shop adds to the chart. A plain shop has none of it."""

from itertools import groupby

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from hga_desktop.charts.gantt import signs
from hga_desktop.charts.gantt.bars import Bars
from hga_desktop.charts.gantt.names import verdict
from hga_desktop.charts.gantt.viewport import Viewport
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.theme import Theme

MOST_SIGNS = 1500
PIN_ROOM = 9  # pixels
LATENESS_DROP = 15  # of the line from due to complete, below the plot's top
DUE_RISE = 1  # of the due dates' line above the plot


class ShopPainter:
    def __init__(self, painter: QPainter, bars: Bars, viewport: Viewport, theme: Theme) -> None:
        self._painter, self._bars, self._viewport, self._theme = painter, bars, viewport, theme
        self._instance = bars.schedule.instance
        self._rows = viewport.rows(len(bars.row_names))

    def closed_time(self) -> None:
        bars, viewport, arrays = self._bars, self._viewport, self._instance.arrays
        if not arrays.calendars:
            return
        boxes = []
        resources = bars.layout.resource.tolist()
        for calendar, group in groupby(
            self._rows, lambda row: None if bars.by_job else bars.calendar_of(resources[row])
        ):
            if calendar == -1:
                continue
            rows = list(group)
            edges = np.rint(viewport.xs(bars.closed(None if bars.by_job else resources[rows[0]])))
            top, height = viewport.y(rows[0]), len(rows) * viewport.row_height
            wide = edges[edges[:, 1] - edges[:, 0] >= 2].tolist()
            boxes += [QRectF(left, top, right - left, height) for left, right in wide]
        signs.paint_closed(self._painter, boxes, self._theme)

    def overtime(self) -> None:
        bars, viewport = self._bars, self._viewport
        boxes = [
            viewport.box(row, start, end).adjusted(0, -viewport.padding, 0, viewport.padding)
            for row in (() if bars.by_job else self._rows)
            for start, end in bars.overtime(int(bars.layout.resource[row]))
        ]
        signs.paint_overtime(self._painter, boxes, self._theme)

    def changeovers(self) -> None:
        spans, viewport = self._bars.layout.changeovers, self._viewport
        boxes = viewport.boxes(spans, viewport.shown(spans, len(self._bars.row_names), 1))
        signs.paint_changeovers(self._painter, boxes, self._theme)

    def waits(self, job: int | None) -> None:
        """Under the bars, since the machine goes on with other work. Only the lit job's, if any."""
        bars, viewport, arrays = self._bars, self._viewport, self._instance.arrays
        if bars.by_crew or (job is None and viewport.padding < 1):  # no room between the rows
            return
        ready = bars.schedule.ready_ticks
        waits = ready > bars.schedule.end_ticks
        own = np.flatnonzero(waits if job is None else waits & (bars.order == job))
        own = own[(bars.row[own] >= self._rows.start) & (bars.row[own] < self._rows.stop)]
        left = viewport.xs(bars.end[own])
        right = viewport.xs(ready[own] / arrays.scale)
        y = np.rint(np.add(*viewport.bands(bars.row[own]))) + 1.5
        places = np.column_stack([left, right, y])[right - left >= 4][:MOST_SIGNS].tolist()
        signs.paint_waits(self._painter, [QLineF(a, y, b, y) for a, b, y in places], self._theme)

    def needs(self, order: int) -> None:
        """Draw an arrow from each completion to the step that needs it, for one order."""
        bars, viewport, arrays = self._bars, self._viewport, self._instance.arrays
        if bars.by_crew:
            return
        lasts = arrays.first[arrays.needed + 1] - 1
        own = (bars.order[arrays.needing] == order) | (bars.order[lasts] == order)
        lines = []
        for last, step in np.column_stack([lasts, arrays.needing])[own][:MOST_SIGNS].tolist():
            done, box = bars.schedule.ready_ticks[last] / arrays.scale, bars.box(viewport, step)
            since = QPointF(viewport.x(done), bars.box(viewport, last).center().y())
            lines.append(QLineF(since, QPointF(box.left(), box.center().y())))
        signs.paint_needs(self._painter, lines, self._theme)

    def pins(self) -> None:
        """Where bars are too thin for a pin each, one stands for several."""
        bars, viewport, last = self._bars, self._viewport, dict[int, float]()
        for operation in sorted(self._instance.arrays.pins, key=bars.start.__getitem__):
            if (row := int(bars.row[operation])) not in self._rows:
                continue
            box = bars.box(viewport, operation)
            left = max(box.left(), viewport.plot.left())
            x = left + min((box.right() - left) / 2 + 1, 6)
            if left <= min(box.right(), viewport.plot.right()) and x >= last.get(row, 0) + PIN_ROOM:
                last[row] = x
                signs.paint_pin(self._painter, QPointF(x, box.top() + 7), self._theme)

    def due_dates(self) -> None:
        """On each job's row, or else along the top of the plot."""
        bars, viewport, plot = self._bars, self._viewport, self._viewport.plot
        if not self._instance.has_due_dates:
            return
        x, is_late = (
            np.rint(viewport.xs(bars.due)),
            bars.schedule.tardiness_ticks[bars.delivery] > 0,
        )
        jobs = np.flatnonzero((bars.due >= viewport.first_time) & (bars.due <= viewport.last_time))
        if bars.by_job:
            middles = ((job, viewport.y(job + 0.5)) for job in jobs.tolist() if job in self._rows)
            places = {(is_late[j], x[j], y) for j, y in middles if plot.top() < y < plot.bottom()}
        else:
            marks = zip(is_late[jobs].tolist(), x[jobs].tolist(), strict=True)
            places = {(late, across, plot.top() - DUE_RISE) for late, across in marks}
        for is_missed, across, down in sorted(places):
            signs.paint_due(self._painter, QPointF(across, down), is_missed, self._theme)

    def reasons(self, job: int) -> None:
        """Where a late job, or what holds it up, stands in a queue, and for how much open time."""
        bars, viewport, clock = self._bars, self._viewport, Clock(self._instance)
        if not bars.schedule.tardiness_ticks[job]:
            return
        chain = [] if bars.by_crew else bars.account(job).chain
        for delay in (
            d for each in chain for d in each.delays if d.operation >= each.first_decisive
        ):
            start = bars.start[delay.operation]
            box = viewport.box(bars.row[delay.operation], delay.since, start)
            lost = clock.work(delay.lost)
            when = " of open time" * (not self._instance.is_exercise)
            self._measure(box, f"waits {lost}{when}", f"waits {lost}", lost)
        done = self._instance.time(bars.schedule.delivery_ticks[job])
        box = viewport.box(0, bars.due[job], done)
        box.moveCenter(QPointF(box.center().x(), viewport.plot.top() + LATENESS_DROP))
        self._measure(
            box,
            verdict(bars.schedule, job),
            "late" if self._instance.start else "tardy",
            filled=True,
        )

    def _measure(self, box: QRectF, *texts: str, filled: bool = False) -> None:
        """A dimension line across the box, with the first of the texts that fits."""
        painter, theme = self._painter, self._theme
        shown, y = box.intersected(self._viewport.plot), box.center().y()
        if shown.width() < 2:
            return
        painter.setPen(QPen(QColor(theme.warning), 2))
        painter.drawLine(QLineF(shown.left(), y, shown.right(), y))
        painter.drawLines([QLineF(x, y - 4, x, y + 4) for x in (box.left(), box.right())])
        metrics = QFontMetricsF(painter.font())
        for text in texts:
            tag = QRectF(0, 0, metrics.horizontalAdvance(text) + 8, metrics.height())
            if tag.width() + 4 <= shown.width():
                tag.moveCenter(QPointF(shown.center().x(), y))
                painter.setPen(QColor(theme.warning))
                painter.setBrush(QColor(theme.warning if filled else theme.warning_tint))
                painter.drawRoundedRect(tag, 4, 4)
                painter.setPen(QColor(theme.base if filled else theme.text))
                painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, text)
                return
