"""Refuses a shop in which no plan could find the hours for some work."""

import numpy as np

from solver.model.errors import FitsNowhere, OutOfHours
from solver.model.instance import Instance
from solver.model.ticks.limits import running_out, unavoidable_work
from solver.model.times import Index, show_duration


def check_hours_suffice(shop: Instance) -> None:
    """Raise `OutOfHours` if no schedule could do the work before a machine closes for good."""
    arrays, machines = shop.arrays, shop.machines
    if not arrays.may_run_out:
        return
    first = arrays.option_first[:-1]
    for at in np.flatnonzero(~np.logical_or.reduceat(arrays.unbroken_chances[0], first)):
        job, machine = shop.jobs[arrays.job[at]], arrays.option_machine[first[at]]
        raise FitsNowhere(fitting_nowhere(shop, first[at]), job.name, shop.machine_names[machine])
    numbers, loads, ends = unavoidable_work(arrays)
    for at in np.flatnonzero(arrays.is_out_of_hours(numbers, ends, loads)):
        raise OutOfHours(running_out(machines[int(at)]))
    for at in np.flatnonzero(np.logical_and.reduceat(arrays.option_is_void, first)):
        raise OutOfHours(running_out(machines[arrays.option_machine[first[at]]]))


def fitting_nowhere(shop: Instance, option: Index) -> str:
    """Return the message that no stretch of time is left for an option's unbroken run."""
    arrays = shop.arrays
    operation, machine = (
        arrays.option_operation[option],
        shop.machine_names[arrays.option_machine[option]],
    )
    run = show_duration(shop.time(arrays.lots.run[option]), shop.unit, in_days=False)
    is_attended = arrays.crew and arrays.crew.runners[option]
    who = [f"{machine} is open"] * bool(machine) + ["one person stays with it"] * bool(is_attended)
    own = shop.operation(operation).option_on(machine)
    loads = own.cycles(shop.jobs[arrays.job[operation]].quantity) if own.batch_size else 1
    remedy = (
        f"Its {loads:g} loads count as one run, so make it in {loads:g} lots"
        if loads > 1
        else "Let it pause"
    )
    return (
        f"J{shop.describe(operation)[1:]} runs unbroken for {run}, and there is no stretch of that "
        f"length in which {' and '.join(who)}. {remedy}, or add hours."
    )
