"""What lies under the pointer, in words."""

from PySide6.QtCore import QPointF

from hga_desktop.charts.gantt.bars import Bars
from hga_desktop.charts.gantt.names import describe, verdict
from hga_desktop.charts.gantt.viewport import Viewport
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.words import worded

MOST_DUE_NAMED = 12
GRIP = 6  # pixels to either side of a line or a mark


def label_at(bars: Bars, view: Viewport, position: QPointF) -> int | None:
    """The row whose label is there."""
    row = view.row_at(position.y())
    is_label = row in view.rows(len(bars.row_names)) and position.x() < view.plot.left()
    return row if is_label else None


def tip_at(bars: Bars, view: Viewport, position: QPointF) -> str:
    if (row := label_at(bars, view, position)) is not None:
        return bars.row_names[row]
    if (operation := bars.at(view, position)) is not None:
        return describe(bars.schedule, operation)
    if work := bars.past_at(view, position):
        moment = Clock(bars.schedule.instance).moment
        until = f"Done {moment(work.end)}" if work.is_done else "Still running"
        began = f"Begun {moment(work.start)} on {work.machine}"
        noun = worded(bars.schedule.instance, "Job")
        return f"{noun} {work.order}, step {work.step}\n{began}\n{until}"
    return _due_at(bars, view, position)


def _due_at(bars: Bars, view: Viewport, position: QPointF) -> str:
    instance = bars.schedule.instance
    if not bars.by_job and abs(position.y() - view.plot.top()) > GRIP:
        return ""
    first, last = (view.time_at(position.x() + side) for side in (-GRIP, GRIP))
    lines = [
        f"{job.name} is due {Clock(instance).due(job.due)}: {verdict(bars.schedule, number)}"
        for number, job in enumerate(instance.jobs)
        if job.due is not None and first <= job.due <= last
        if not bars.by_job or number == view.row_at(position.y())
    ]
    return "\n".join(lines[:MOST_DUE_NAMED] + ["…"] * (len(lines) > MOST_DUE_NAMED))
