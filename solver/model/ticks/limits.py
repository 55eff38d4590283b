"""Checks that a shop's work fits into ticks, into the years of its calendar and into its hours."""

from collections.abc import Sequence

import numpy as np

from solver.model.errors import InputError
from solver.model.shop.machines import Machine
from solver.model.shop.resources import Resource
from solver.model.ticks.arrays import Arrays
from solver.model.times import MAX_HORIZON, MAX_WHOLE_HORIZON, MAX_YEARS, NEVER, Integers, show_time


def check_horizon(arrays: Arrays, is_plain: bool) -> None:
    """Raise `InputError` if all the work, done end to end, takes more ticks than kernels hold."""
    longest = np.maximum.reduceat(arrays.option_work, arrays.option_first[:-1])
    changeovers = len(longest) * float(arrays.changeovers.times.max())
    waits = (arrays.wait + arrays.working_wait).sum(dtype=float)
    work = longest.sum(dtype=float) + waits + changeovers
    horizon = float(arrays.option_earliest.max()) + work
    limit = MAX_HORIZON if is_plain else MAX_WHOLE_HORIZON
    if horizon > limit:
        raise InputError(
            f"The times add up to {show_time(horizon / arrays.scale)}, and the limit at this "
            f"precision is {limit // arrays.scale:,}. Use a larger unit or fewer decimals."
        )
    if any(work * each.week / each.weekly > NEVER / 2 for each in arrays.calendars):
        raise past_the_years("The work would end")


def check_years(arrays: Arrays, machines: Sequence[Machine]) -> None:
    """Raise `InputError` if some work of a dated shop can't end within `MAX_YEARS`."""
    numbers, loads, ends = unavoidable_work(arrays)
    # A machine whose hours run out is no fault yet, as its work may be done already.
    ends[arrays.is_out_of_hours(numbers, ends, loads)] = 0
    if ends.max() > arrays.limit:
        raise past_the_years(f"The work on machine {machines[int(ends.argmax())].name} would end")
    ends = arrays.end_of(arrays.option_machine, arrays.option_earliest, arrays.option_work)
    ends[arrays.is_out_of_hours(arrays.option_machine, ends, arrays.option_work)] = 0
    soonest = np.minimum.reduceat(ends, arrays.option_first[:-1])
    if arrays.after_wait(slice(None), soonest).max() > arrays.limit:
        raise past_the_years("An operation would end")


def running_out(machine: Resource) -> str:
    """Return the message that a machine or a person is gone for good before the work is done."""
    if not isinstance(machine, Machine):
        return (
            f"{machine.name} has no hours left for work that nobody else can do. Give them more, "
            "or list someone else for it."
        )
    if machine.overtime_only:
        return (
            f"Machine {machine.name} runs out of shifts before its work is done, as it is open "
            "only on the dates that are listed. Add later dates, or give it weekly shifts."
        )
    return (
        f"Machine {machine.name} is closed for good before its work is done. End that closure, "
        "or give the work another machine."
    )


def unavoidable_work(arrays: Arrays) -> tuple[Integers, Integers, Integers]:
    """Return each machine's number, the work that only it can do, and when that would end."""
    is_only = np.diff(arrays.option_first)[arrays.option_operation] == 1
    numbers = np.arange(len(arrays.calendar_number), dtype=np.int64)
    loads = np.bincount(
        arrays.option_machine, arrays.option_work * is_only * arrays.lots.fill, len(numbers)
    )
    work = loads.astype(np.int64)
    return numbers, work, arrays.end_of(numbers, np.zeros_like(numbers), work)


def past_the_years(what: str) -> InputError:
    return InputError(
        f"{what} more than {MAX_YEARS} years after the plan's start, which is the limit. "
        "Check the dates, the quantities and the unit."
    )
