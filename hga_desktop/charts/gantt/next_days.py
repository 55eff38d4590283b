"""Which part of a dated plan the chart opens on."""

import numpy as np
from PySide6.QtGui import QFontMetricsF

from hga_desktop.charts.gantt.bars import Bars
from solver.model import day_edges

NAME_ROOM = "WO-0000"  # that the median bar gets; narrower ones have shorter forms
MOST_PAST = 0.2  # of the view, for the hours of today that are over
STRETCH = 1.2  # rather than leave out the very end of a plan


def next_days(bars: Bars, width: float, metrics: QFontMetricsF) -> tuple[float, float]:
    """Return the places of today's start and of a later day's end, for a plot of this width.

    It holds as many whole days as leave the bars room for their names, and at least one.
    """
    schedule, place = bars.schedule, bars.fold.place
    shop, arrays = schedule.instance, schedule.instance.arrays
    # These don't depend on the search, so the view holds still while that runs.
    works = arrays.option_work[arrays.option_work > 0] / arrays.scale
    if not len(works):
        return 0, bars.length
    reach = max(width, 1) * float(np.median(works)) / metrics.horizontalAdvance(NAME_ROOM)

    ends = place(day_edges(schedule)[1][1:] / arrays.scale)
    now = max(float(bars.start.min()), shop.now)
    midnight = shop.time_of(shop.moment(now).replace(hour=0, minute=0, second=0))
    first = max(place(midnight), place(now) - MOST_PAST * reach, 0)
    if bars.length - first <= STRETCH * reach:
        return max(min(first, bars.length - reach), 0), bars.length  # the past fills spare room
    # The last hour of a day is not yet a day to look at.
    ends = ends[ends >= place(now) + reach / 2]
    return first, float(ends[np.abs(ends - first - reach).argmin()]) if len(ends) else bars.length
