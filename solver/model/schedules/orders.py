"""Orders as a planner counts them: each once, whatever its lots, deliveries and components."""

from statistics import median_low

import numpy as np
from numpy.typing import NDArray

from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.shop.needs import parents_of
from solver.model.times import Integers, show_time


def order_name(shop: Instance, job: int) -> str:
    """Name a job. The lot that stands for a whole order has that order's name."""
    return shop.jobs[job].order if shop.parents[job] < 0 else shop.jobs[job].name


def component_count(shop: Instance) -> int:
    """Count the components, each once whatever its lots."""
    return len({shop.jobs[at].order for at in np.flatnonzero(shop.is_component).tolist()})


def deliveries_of(shop: Instance) -> Integers:
    """Return for each job the first lot of the delivery that it is for, which has the tardiness."""
    if not shop.has_lots:
        return shop.whole_orders
    lot = np.arange(len(shop.jobs), dtype=np.int64)
    while (is_piece := shop.is_component[lot]).any():
        lot[is_piece] = shop.parents[lot[is_piece]]
    return shop.arrays.lots.lead[lot]


def rush_jobs(shop: Instance) -> NDArray[np.bool_]:
    """Tell for each job whether it weighs at least twice as much as the shop's middling order."""
    weight = shop.arrays.weight
    usual = median_low(weight[shop.parents < 0].tolist())
    is_rush: NDArray[np.bool_] = weight >= max(2 * usual, 1)
    return is_rush


def order_tardiness(schedule: Schedule) -> Integers:
    """Return in ticks how late each order's latest delivery is. Any other job has 0."""
    late = np.zeros_like(schedule.tardiness_ticks)
    np.maximum.at(late, schedule.instance.whole_orders, schedule.tardiness_ticks)
    return late


def latest_delivery(schedule: Schedule, order: int) -> int:
    """Return the first lot of the order's delivery that is most late, or else the order."""
    late = schedule.tardiness_ticks * (schedule.instance.whole_orders == order)
    return int(late.argmax()) if late.any() else order


def held_orders(shop: Instance) -> dict[str, str]:
    """Name each order on hold, with the reason. Of one that is partly planned, name the lots."""
    components = parents_of([*shop.jobs, *shop.on_hold]) if shop.on_hold else {}
    planned = {job.order for job in shop.jobs}
    return {
        job.name if job.order in planned else job.order: job.why_held
        for job in shop.on_hold
        if job.name not in components
    }


def partly_held(shop: Instance) -> set[str]:
    """Name the planned orders of which a lot is on hold, so that the plan doesn't complete them."""
    return {job.order for job in shop.on_hold} & {job.order for job in shop.jobs}


def missed_orders(schedule: Schedule) -> int:
    """Count the orders that are not on time, as they are late or their rest is on hold."""
    shop, held = schedule.instance, partly_held(schedule.instance)
    dated = {job.order for job in shop.jobs if job.order in held and job.due is not None}
    late = {shop.jobs[at].order for at in np.flatnonzero(schedule.tardiness_ticks).tolist()}
    return schedule.late_jobs + len(dated - late)


def hold_words(reason: str) -> str:
    """Say that an order is on hold, and why, unless the reason only repeats that."""
    return "On hold" if reason.casefold() in ("on hold", "hold", "held") else f"On hold: {reason}"


def short_orders(shop: Instance) -> dict[str, str]:
    """Name each order or component that lacks pieces after scrap, with words such as “3 short”."""
    return {job.order: f"{show_time(job.short)} short" for job in shop.jobs if job.short}
