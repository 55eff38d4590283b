"""Shops, schedules and what can be said about them."""

from solver.model.figures import (
    arrival_ticks,
    components_by_order,
    gap,
    job_times,
    machine_loads,
    name_within,
    orders_of,
    supplies_of,
)
from solver.model.generator import random_shop
from solver.model.hours import (
    DailyLoads,
    Pieces,
    changeover_pieces,
    closed_times,
    daily_loads,
    quiet_times,
    work_pieces,
)
from solver.model.instance import machines_of, natural_key
from solver.model.jobs import Details
from solver.model.needs import components_under, parents_of, without_loose_needs
from solver.model.spans import without
from solver.model.stretching import TIGHT_PERCENT, tight_jobs
from solver.model.times import (
    DECIMALS,
    MAX_HORIZON,
    SECONDS_IN,
    Integers,
    Time,
    rounded,
    show_duration,
    show_time,
)

__all__ = [
    "DECIMALS",
    "MAX_HORIZON",
    "SECONDS_IN",
    "TIGHT_PERCENT",
    "DailyLoads",
    "Details",
    "Integers",
    "Pieces",
    "Time",
    "arrival_ticks",
    "changeover_pieces",
    "closed_times",
    "components_by_order",
    "components_under",
    "daily_loads",
    "gap",
    "job_times",
    "machine_loads",
    "machines_of",
    "name_within",
    "natural_key",
    "orders_of",
    "parents_of",
    "quiet_times",
    "random_shop",
    "rounded",
    "show_duration",
    "show_time",
    "supplies_of",
    "tight_jobs",
    "without",
    "without_loose_needs",
    "work_pieces",
]
