"""An operation on its way to another place in its machine's queue."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from hga_desktop.charts.gantt.bars import Bars, Viewport
from hga_desktop.charts.gantt.painter import translucent
from hga_desktop.widgets.theme import Theme
from solver import InputError, Schedule
from solver.model import show_time
from solver.planning import QueueEditor

CAPTION_WIDTH = 340


class Drag:
    """Raises `InputError` if the operation can't be moved at all."""

    def __init__(self, bars: Bars, operation: int, grabbed_at: float) -> None:
        self._bars = bars
        self._operation = operation
        self._editor = QueueEditor(bars.schedule, operation)
        self._grabbed_at = self._time = grabbed_at
        self._place = self._editor.place
        self.outcome: Schedule | None = None  # None while the place is the old one, or refused
        self.refusal = ""

    def move_to(self, time: float) -> None:
        self._time = time
        others = self._editor.queue[self._editor.queue != self._operation]
        place = int((self._bars.start[others] + self._bars.end[others] < 2 * time).sum())
        if place == self._place:
            return
        self._place, self.outcome, self.refusal = place, None, ""
        try:
            if place != self._editor.place:
                self.outcome = self._editor.moved_to(place)
        except InputError as error:
            self.refusal = str(error)

    @property
    def caption(self) -> str:
        if self.outcome is None:
            return self.refusal or "Drag it past another operation of its machine."
        change = self.outcome.makespan - self._bars.schedule.makespan
        verdict = f"{show_time(abs(change))} {'longer' if change > 0 else 'shorter'}"
        return f"Makespan {show_time(self.outcome.makespan)} ({verdict if change else 'the same'})"

    def paint(self, painter: QPainter, viewport: Viewport, theme: Theme) -> None:
        bars, plot = self._bars, viewport.plot
        colour = theme.warning if self.refusal else theme.accent
        ghost = bars.box(viewport, self._operation)
        ghost.translate((self._time - self._grabbed_at) * viewport.pixels_per_time, 0)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(colour), 1.5))
        painter.setBrush(translucent(colour, 0.35))
        painter.drawRect(ghost.intersected(plot))
        if self._place != self._editor.place:
            anchor = bars.box(viewport, self._editor.queue[self._place])
            x = anchor.right() if self._place > self._editor.place else anchor.left()
            painter.setPen(QPen(QColor(colour), 3))
            painter.drawLine(QLineF(x, anchor.top() - 4, x, anchor.bottom() + 4))

        room = QRectF(0, 0, CAPTION_WIDTH, plot.height())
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
