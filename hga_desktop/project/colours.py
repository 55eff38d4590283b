"""Which of the bars' colours each order has. Once given, a colour stays with its order."""

import math
from bisect import bisect_left, insort
from collections.abc import Mapping, Sequence

from hga_desktop.widgets.theme import BAR_COLOURS, HUES
from solver import Instance
from solver.model import orders_of

Colours = Mapping[str, int]  # by the order's name; those that have left the shop stay in it


def with_new_orders(colours: Colours, shop: Instance) -> Colours:
    """Give each order without a colour the one that is least like those of orders due near it."""
    orders = [shop.jobs[at] for at in orders_of(shop)]
    if all(job.order in colours for job in orders):
        return colours
    jobs = sorted(orders, key=lambda job: math.inf if job.due is None else job.due)
    if not any(job.order in colours for job in jobs):
        return {**colours, **{job.order: at % len(BAR_COLOURS) for at, job in enumerate(jobs)}}
    given = dict(colours)
    holders: list[list[int]] = [[] for _ in BAR_COLOURS]
    for place, job in enumerate(jobs):
        if job.order in given:
            holders[given[job.order]].append(place)
    for place, job in enumerate(jobs):
        if job.order not in given:
            given[job.order] = _farthest(holders, place)
            insort(holders[given[job.order]], place)
    return given


def _farthest(holders: Sequence[Sequence[int]], place: int) -> int:
    """Find the colour, and among equals the hue, whose nearest holder is farthest from a place."""
    gaps = [_gap(places, place) for places in holders]
    hue_gaps = [min(gaps[hue::HUES]) for hue in range(HUES)]
    return max(range(len(gaps)), key=lambda colour: (gaps[colour], hue_gaps[colour % HUES]))


def _gap(places: Sequence[int], place: int) -> float:
    at = bisect_left(places, place)
    return min((abs(each - place) for each in places[max(at - 1, 0) : at + 1]), default=math.inf)
