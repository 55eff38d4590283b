"""What lies under the pointer, in words."""

import numpy as np
from PySide6.QtCore import QPointF

from hga_desktop.charts.gantt.bars import Bars
from hga_desktop.charts.gantt.names import describe, verdict
from hga_desktop.charts.gantt.spans import Spans
from hga_desktop.charts.gantt.viewport import Viewport
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.words import worded
from solver.model import DOES, WHOLE_PERSON, crew_uses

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
    layout, clock = bars.layout, Clock(bars.schedule.instance)

    def times(spans: Spans, at: int) -> str:
        return f"{clock.moment(spans.start[at])} to {clock.moment(spans.end[at])}"

    if (wait := view.span_at(layout.waits, position)) is not None:
        operation = int(layout.waits.operation[wait])
        machine = bars.resources.names[layout.station[operation]]
        first = f"{machine} waits for someone, {times(layout.waits, wait)}"
        if layout.waits.start[wait] <= view.time_at(position.x()) < layout.waits.end[wait]:
            return f"{first}\n{describe(bars.schedule, operation)}"
    if (bar := view.span_at(layout.bars, position)) is not None:
        text = describe(bars.schedule, int(layout.bars.operation[bar]))
        if bars.by != "person":
            return text
        return f"{_task(bars, bar)}, {times(layout.bars, bar)}\n{text}"
    if work := bars.past_at(view, position):
        moment = clock.moment
        until = f"Done {moment(work.end)}" if work.is_done else "Still running"
        began = f"Begun {moment(work.start)} on {work.machine}"
        noun = worded(bars.schedule.instance, "Job")
        return f"{noun} {work.order}, step {work.step}\n{began}\n{until}"
    return _due_at(bars, view, position)


def _task(bars: Bars, bar: int) -> str:
    """Say what a person does in one of their bars: “Ada runs Lathe (50 % attention)”."""
    spans, uses = bars.layout.bars, crew_uses(bars.schedule)
    operation = bars.schedule.load_leader[spans.operation[bar]]
    start = spans.start[bar] * bars.schedule.instance.arrays.scale
    # People come before tools, and a step has one stint at a time.
    at = np.flatnonzero((uses.operation == operation) & (uses.start == round(start)))[0]
    does = f"{DOES[uses.kind[at]]} {bars.resources.names[bars.layout.station[operation]]}"
    does = does if bars.schedule.holds_machine[operation] else "works by hand"
    share = f" ({uses.share[at]} % attention)" * bool(uses.share[at] < WHOLE_PERSON)
    return f"{bars.row_names[spans.row[bar]]} {does}{share}"


def _due_at(bars: Bars, view: Viewport, position: QPointF) -> str:
    instance = bars.schedule.instance
    if not bars.by_job and abs(position.y() - view.plot.top()) > GRIP:
        return ""
    first, last = (view.time_at(position.x() + side) for side in (-GRIP, GRIP))
    lines = [
        f"{job.name} is due {Clock(instance).due(job.due)}: {verdict(bars.schedule, number)}"
        for number, job in enumerate(instance.jobs)
        if job.due is not None and first <= job.due <= last
        if number == (view.row_at(position.y()) if bars.by_job else bars.delivery[number])
    ]
    return "\n".join(lines[:MOST_DUE_NAMED] + ["…"] * (len(lines) > MOST_DUE_NAMED))
