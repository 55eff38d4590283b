"""The chart in the window: shows the project's schedule, and takes the mouse and the keys."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip

from hga_desktop.charts.gantt.bars import Bars
from hga_desktop.charts.gantt.canvas import Canvas
from hga_desktop.charts.gantt.drag import Drag
from hga_desktop.charts.gantt.names import describe
from hga_desktop.charts.gantt.painter import ChartPainter, Marks
from hga_desktop.charts.gantt.spans import Spans
from hga_desktop.charts.gantt.tips import GRIP, label_at, tip_at
from hga_desktop.project.project import Focus, Project
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import scaled_font, tooltip
from solver import InputError, Machine
from solver.ledger import Ledger
from solver.planning import PastWork

MOST_SHAPES = 1500
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Spot(NamedTuple):
    """What a menu is asked for: the selected bar, work of the past, or else a machine's time."""

    is_on_bar: bool = False
    past: PastWork | None = None
    machine: str = ""
    time: float = 0


class GanttView(Canvas):
    now_dragged = Signal(float)
    bars_changed = Signal()
    bar_opened = Signal()  # the selected one
    bar_dropped = Signal(object)  # the selected one, with the schedule that comes of it
    menu_asked = Signal(QPoint, object)  # where on the screen, and the Spot there

    def __init__(self, project: Project) -> None:
        super().__init__()
        self.setAccessibleName("Gantt chart")
        self.setFont(scaled_font(self.font(), 0.92))
        self.viewport().setMouseTracking(True)
        self._by, self._folded = "machine", True
        self._colouring = "job"
        self.switches = Marks()
        self.drag: Drag | None = None
        self._project = project
        self._hovered_job: int | None = None
        self._gesture = ""  # "press", "pan", "drag" or "now" while a button is down
        self._pointer = QPointF()
        self._pressed: int | None = None
        self._bar: int | None = None  # the last one chosen, as an operation may have several
        self._shop_shown = 0
        self._was_live = False
        self._ledger: Ledger | None = None
        project.view_changed.connect(self.refresh)
        project.progressed.connect(self.refresh)
        project.focus_changed.connect(self._reveal_focus)

    @property
    def by_job(self) -> bool:
        return self._by == "job"

    def set_by_job(self, is_on: bool) -> None:
        self._arrange("job", is_on)

    def set_by_person(self, is_on: bool) -> None:
        self._arrange("person", is_on)

    def set_by_tool(self, is_on: bool) -> None:
        self._arrange("tool", is_on)

    def _arrange(self, by: str, is_on: bool) -> None:
        if is_on or self._by == by:
            self._by = by if is_on else "machine"
            self.refresh(afresh=True)
            self.tighten()

    def set_folded(self, folded: bool) -> None:
        self._folded = folded
        self.refresh(afresh=True)
        self.tighten()

    def colour_by_job(self) -> None:
        self._colour_by("job")

    def colour_by_family(self) -> None:
        self._colour_by("family")

    def colour_by_lateness(self) -> None:
        self._colour_by("lateness")

    def _colour_by(self, colouring: str) -> None:
        self._colouring = colouring
        self.refresh(afresh=True)

    def set_critical(self, shown: bool) -> None:
        self.switches = replace(self.switches, critical=shown)
        self.viewport().update()

    def set_old_positions(self, shown: bool) -> None:
        self.switches = replace(self.switches, old_positions=shown)
        self.viewport().update()

    def set_all_rows(self, shown: bool) -> None:
        self.squeezes_rows = shown
        self.lay_out()

    def refresh(self, afresh: bool = False) -> None:
        project, old = self._project, self.bars
        schedule = project.schedule
        ledger = project.shop.ledger if project.shop else None
        if afresh or not (old and old.schedule is schedule and self._ledger is ledger):
            self._ledger, self._bar = ledger, None
            if self._gesture == "drag":
                self._gesture, self.drag = "", None
            if not (old and schedule and old.schedule.instance is schedule.instance):
                self._hovered_job = self._pressed = None
            looks = self._by, project.before, self._colouring, self._folded
            colours = project.shop.colours if project.shop else None
            bars = Bars(schedule, *looks, ledger, colours) if schedule else None
            self.set_bars(bars, keep_place=old is not None and self._shop_shown == id(project.shop))
            self._shop_shown = id(project.shop)
            self.bars_changed.emit()
            self._follow_machine()
        if self._was_live and project.running is None:
            self.tighten()
        self._was_live = project.running is not None and project.running is project.run
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        with QPainter(self.viewport()) as painter:
            area = QRectF(self.viewport().rect())
            painter.fillRect(area, QColor(colours.base))
            if self.bars is None:
                return
            painter.setFont(self.font())
            marks = replace(
                self.switches,
                focus=self._project.focus,
                hovered_job=self._hovered_job,
                now=self._now_line(),
            )
            ChartPainter(painter, self.bars, self.view, colours, marks).paint(area, MOST_SHAPES)
            if self.drag:
                self.drag.paint(painter, self.view, colours)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            bars = None if self._gesture else self.bars
            text = tip_at(bars, self.view, QPointF(event.pos())) if bars else ""
            QToolTip.showText(event.globalPos(), tooltip(text) if text else "", self)
            return True
        if event.type() == QEvent.Type.Leave:
            self._hover(None)
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.bars is None or self._gesture or event.button() == Qt.MouseButton.RightButton:
            return
        self._pointer, self._pressed = event.position(), None
        if event.button() != Qt.MouseButton.LeftButton:
            self._gesture = "pan"
        elif self._is_on_now_line(event.position()):
            self._gesture = "now"
            self.viewport().update()
        else:
            self._gesture = "press"
            self._bar = self.view.span_at(self.bars.layout.bars, event.position())
            if self._bar is not None:
                self._pressed = int(self.bars.layout.bars.operation[self._bar])
                self._project.focus_operation(self._pressed)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.bars is None:
            return
        position = event.position()
        moved = position - self._pointer
        if self._gesture == "press" and moved.manhattanLength() >= QApplication.startDragDistance():
            self._begin_drag(self.bars)
        if self._gesture == "pan":
            self._pointer = position
            self.pan(moved)
        elif self._gesture == "now":
            self._pointer = position
            self.viewport().update()
        elif self.drag:
            self.drag.move_to(self.view.time_at(position.x()), self.view.row_at(position.y()))
            self.viewport().update()
        elif not self._gesture:
            self._hover(self.bars.at(self.view, position))
        self._set_cursor(position)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, drag = self._gesture, self.drag
        self._gesture, self.drag = "", None
        if drag and drag.outcome:
            self.bar_dropped.emit(drag.outcome)
        elif drag and drag.refusal:
            self._project.notice(drag.refusal)
        elif gesture == "now":
            self.now_dragged.emit(self.view.time_at(event.position().x()))
        elif gesture == "press" and self._pressed is None and self.bars:
            row = label_at(self.bars, self.view, event.position())
            self._project.set_focus(Focus() if row is None else self.bars.focus_on(row))
        self._set_cursor(event.position())
        self.viewport().update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
        if self._gesture == "press" and self._pressed is not None:
            self._gesture = ""
            self.bar_opened.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.bars is None or self._gesture:
            return
        place, operation, spot = event.globalPos(), self._project.focus.operation, Spot()
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            operation = self.bars.at(self.view, point := QPointF(event.pos()))
            spot = self._spot_at(self.bars, point)
        elif operation is not None:
            box = self.bars.box(self.view, operation).intersected(self.view.plot)
            place = self.viewport().mapToGlobal(box.center().toPoint())
        if operation is not None:
            self._project.focus_operation(operation)
        self.menu_asked.emit(place, spot._replace(is_on_bar=operation is not None))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if self.bars and key in _ARROWS:
            self._hovered_job = None
            self._step(self.bars.layout.bars, *_ARROWS[key])
        elif key == Qt.Key.Key_Escape and self.drag:
            self._gesture, self.drag = "", None
            self.viewport().update()
        elif key == Qt.Key.Key_Escape:
            self._project.set_focus(Focus())
        else:
            super().keyPressEvent(event)

    def _step(self, bars: Spans, along: int, across: int) -> None:
        if len(bars):
            bar = self._selected_bar(bars)
            self._bar = (
                self._nearest_bar(bars) if bar is None else bars.neighbour(bar, along, across)
            )
            self._project.focus_operation(int(bars.operation[self._bar]))

    def _nearest_bar(self, bars: Spans) -> int:
        """To a selected operation that has no bar of its own, or else the first of all."""
        if self.bars is None or (operation := self._project.focus.operation) is None:
            return 0
        ahead = np.abs(bars.start - self.bars.start[operation])
        return int(np.lexsort((ahead, bars.row != self.bars.row[operation]))[0])

    def _selected_bar(self, bars: Spans) -> int | None:
        """Of the selected operation's bars, the one that was chosen, or else the first."""
        own = np.flatnonzero(bars.operation == self._project.focus.operation)
        if self._bar is not None and self._bar in own:
            return self._bar
        return int(own[bars.start[own].argmin()]) if len(own) else None

    def _follow_machine(self) -> None:
        """The selected operation may have gone to another one."""
        operation, _, machine = self._project.focus
        if self.bars and operation is not None and machine != self.bars.layout.station[operation]:
            self._project.focus_operation(operation)

    def _begin_drag(self, bars: Bars) -> None:
        self._gesture = "pan"
        if self._pressed is None or not self._project.can_edit:
            return
        if bars.by_crew:  # a drag changes a machine's queue, which these rows don't show
            self._project.notice("Drag a bar in rows by machine, or right-click it for commands.")
            return
        try:
            time = self.view.time_at(self._pointer.x())
            self.drag = Drag(bars, self._pressed, time, self._project.objective)
            self._gesture = "drag"
        except InputError as error:
            self._project.notice(str(error))

    def _hover(self, operation: int | None) -> None:
        job = None
        if self.bars and operation is not None:
            job = int(self.bars.schedule.instance.arrays.job[operation])
        if job != self._hovered_job:
            self._hovered_job = job
            self.viewport().update()

    def _spot_at(self, bars: Bars, point: QPointF) -> Spot:
        row, resources = self.view.row_at(point.y()), bars.layout.resource
        worker = bars.worker(int(resources[row])) if 0 <= row < len(resources) else None
        machine = worker.name if isinstance(worker, Machine) else ""
        return Spot(False, bars.past_at(self.view, point), machine, self.view.time_at(point.x()))

    def _now_line(self) -> float | None:
        """Where it stands or is being dragged to, while progress is told."""
        if self._gesture == "now":
            return round(self.view.time_at(self._pointer.x()), 1)
        return self.bars.schedule.instance.now if self.bars and self._project.open_morning else None

    def _is_on_now_line(self, position: QPointF) -> bool:
        if (now := self._now_line()) is None:
            return False
        return abs(position.x() - self.view.x(now)) <= GRIP or position.y() < self.view.plot.top()

    def _set_cursor(self, position: QPointF) -> None:
        shape = Qt.CursorShape.ArrowCursor
        if self.drag and self.drag.refusal:
            shape = Qt.CursorShape.ForbiddenCursor
        elif self._gesture in ("pan", "drag"):
            shape = Qt.CursorShape.ClosedHandCursor
        elif self._gesture == "now" or self._is_on_now_line(position):
            shape = Qt.CursorShape.SplitHCursor
        elif self._hovered_job is not None and self._project.can_edit:
            is_fixed = self.bars and self.bars.by_crew
            shape = Qt.CursorShape.ArrowCursor if is_fixed else Qt.CursorShape.OpenHandCursor
        self.viewport().setCursor(shape)

    def _reveal_operation(self, bars: Bars, operation: int) -> None:
        spans = bars.layout.bars
        if (bar := self._selected_bar(spans)) is not None:
            self.reveal(spans.row[bar], spans.start[bar], spans.end[bar])
        elif bars.row[operation] >= 0:
            self.reveal(bars.row[operation], bars.start[operation], bars.end[operation])

    def _reveal_focus(self) -> None:
        bars, focus = self.bars, self._project.focus
        if bars is None:
            return
        operation, row = focus.operation, bars.row_of(focus)
        if focus == Focus():
            self.come_back()
        elif operation is None and focus.job is not None:
            self.take_in(*bars.extent(focus.job))
            operation = int(bars.schedule.route(focus.job)[0]) if row is None else None
        if operation is not None:
            self.setAccessibleDescription(describe(bars.schedule, operation))
            if not self._gesture:
                self._reveal_operation(bars, operation)
        elif row is not None:
            self.reveal(row)
        self.viewport().update()
