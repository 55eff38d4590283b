"""An operation on its way to another place in its machine's queue, or to another machine."""

from functools import reduce

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from hga_desktop.charts.gantt.bars import Bars
from hga_desktop.charts.gantt.viewport import Viewport
from hga_desktop.project.goals import effect_of_move
from hga_desktop.widgets.sizes import for_font
from hga_desktop.widgets.theme import Theme, translucent
from solver import InputError, Schedule
from solver.engines import Objective
from solver.model import ShopKind
from solver.planning import QueueEditor, machines_for

CAPTION_WIDTH = 340


class Drag:
    """Raises `InputError` if the operation can't be moved at all."""

    def __init__(self, bars: Bars, operation: int, grabbed_at: float, goal: Objective) -> None:
        self._bars, self._goal = bars, goal
        self._operation = operation
        self._editor = QueueEditor(bars.schedule, operation)
        self._row = self._own_row = int(bars.row[operation])
        able = bars.layout.first_row[machines_for(bars.schedule, operation)]
        self._rows = [self._row] if bars.by_job or len(able) == 1 else sorted(able.tolist())
        self._grabbed_at = self._time = grabbed_at
        self._place = self._editor.place
        self._moves_job = bars.schedule.instance.kind is ShopKind.PERMUTATION
        self.outcome: Schedule | None = None  # None while the place is the old one, or refused
        self.refusal, self._is_barred = "", False

    def move_to(self, time: float, row: int) -> None:
        """An operation that has only one row stays there, however the pointer strays."""
        bars, self._time = self._bars, time
        row = min(max(row, 0), len(bars.row_names) - 1) if len(self._rows) > 1 else self._own_row
        changes_row, self._row = row != self._row, row
        if row not in self._rows:
            able = ", ".join(bars.row_names[each] for each in self._rows[:6])
            more = "…" if len(self._rows) > 6 else "."
            self.outcome = None
            self.refusal = f"{bars.row_names[row]} can't do this operation. These can: {able}{more}"
            return
        try:
            if changes_row or self._is_barred:
                machine = int(bars.layout.resource[row])
                self._editor, changes_row = (
                    QueueEditor(bars.schedule, self._operation, machine),
                    True,
                )
        except InputError as error:  # the rest of its load can't go there
            self.outcome, self.refusal, self._is_barred = None, str(error), True
            return
        self._is_barred = False
        others = self._editor.queue[self._editor.queue != self._operation]
        place = int((bars.start[others] + bars.end[others] < 2 * time).sum())
        if place == self._place and not changes_row:
            return
        self._place, self.outcome, self.refusal = place, None, ""
        try:
            if place != self._editor.place or self._editor.changes_machine:
                self.outcome = self._editor.moved_to(place)
        except InputError as error:
            self.refusal = str(error)

    @property
    def caption(self) -> str:
        if self.outcome is None:
            if self._moves_job:
                return "Drag it past another job. Its job moves on all machines."
            elsewhere = ", or to another marked row" * (len(self._rows) > 1)
            return self.refusal or f"Drag it past another operation of its machine{elsewhere}."
        return effect_of_move(self._bars.schedule, self.outcome, self._operation, self._goal)

    def paint(self, painter: QPainter, viewport: Viewport, theme: Theme) -> None:
        bars, plot = self._bars, viewport.plot
        colour = theme.warning if self.refusal else theme.accent
        moved = self._editor.moved
        moved = moved[bars.row[moved] == self._own_row]
        ghost = reduce(QRectF.united, bars.boxes(viewport, moved))
        down = viewport.y(self._row) - viewport.y(self._own_row)
        ghost.translate(across := viewport.x(self._time) - viewport.x(self._grabbed_at), down)
        painter.setPen(QPen(QColor(theme.accent), 1, Qt.PenStyle.DashLine))
        painter.setBrush(translucent(theme.accent, 0.08))
        for row in self._rows if len(self._rows) > 1 else ():
            band = QRectF(plot.left(), viewport.y(row), plot.width(), viewport.row_height)
            painter.drawRect(band.intersected(plot))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(colour), 1.5))
        painter.setBrush(translucent(colour, 0.35))
        painter.drawRect(ghost.intersected(plot))
        job = bars.schedule.instance.arrays.job
        for other in (job == job[self._operation]).nonzero()[0] if self._moves_job else ():
            if other != self._operation:
                painter.drawRect(bars.box(viewport, other).translated(across, 0).intersected(plot))
        if self._row in self._rows and self._place != self._editor.place:
            other = self._editor.queue[self._place]
            anchor = viewport.box(bars.row[other], bars.start[other], bars.end[other])
            x = anchor.right() if self._place > self._editor.place else anchor.left()
            painter.setPen(QPen(QColor(colour), 3))
            painter.drawLine(QLineF(x, anchor.top() - 4, x, anchor.bottom() + 4))

        room = QRectF(0, 0, for_font(CAPTION_WIDTH), plot.height())
        text = QFontMetricsF(painter.font()).boundingRect(
            room, Qt.TextFlag.TextWordWrap, self.caption
        )
        bubble = text.adjusted(-8, -5, 9, 5)
        left = viewport.x(self._time) - bubble.width() / 2
        bubble.moveLeft(max(min(left, plot.right() - bubble.width()), plot.left()))
        bubble.moveBottom(ghost.top() - 8)
        if bubble.top() < 0:
            bubble.moveTop(ghost.bottom() + 8)
        painter.setPen(QColor(colour))
        painter.setBrush(QColor(theme.warning_tint if self.refusal else theme.base))
        painter.drawRoundedRect(bubble, 5, 5)
        painter.setPen(QColor(theme.text))
        painter.drawText(bubble.adjusted(8, 5, -8, -4), Qt.TextFlag.TextWordWrap, self.caption)
