"""Shops, schedules and what can be said about them."""

from solver.model.figures import gap, job_times, machine_loads
from solver.model.generator import random_shop
from solver.model.instance import machines_of, natural_order
from solver.model.times import DECIMALS, MAX_HORIZON, Integers, Time, rounded, show_time

__all__ = [
    "DECIMALS",
    "MAX_HORIZON",
    "Integers",
    "Time",
    "gap",
    "job_times",
    "machine_loads",
    "machines_of",
    "natural_order",
    "random_shop",
    "rounded",
    "show_time",
]
