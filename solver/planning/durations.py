"""Changing how long one operation of a schedule takes."""

from dataclasses import replace
from typing import TypeVar

from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.jobs import Alternative
from solver.model.schedule import Schedule
from solver.model.times import Time, checked_time

Option = TypeVar("Option", bound=Alternative)


class DurationEditor:
    """For one operation, on the machine that it is on. Raises `InputError` if it has begun."""

    def __init__(self, schedule: Schedule, operation: int) -> None:
        self._shop = shop = schedule.instance
        if shop.arrays.fixed[operation]:
            raise InputError(
                "This operation has begun, so its duration stays. If it takes longer, re-plan."
            )
        self._job_number, self._step = int(shop.arrays.job[operation]), shop.step(operation) - 1
        self.job, self.operation = shop.jobs[self._job_number], shop.operation(operation)
        machine = shop.machines[schedule.machine[operation]].name
        self.option = next(each for each in self.operation.options if each.machine == machine)

    def shop_with(self, duration: Time) -> Instance:
        """Other machines, other jobs and the part's routing keep their times."""
        duration, old = checked_time(duration, "A duration"), self.operation
        if self.option is old:
            new = self._lasting(old, duration)
        else:
            changed = self._lasting(self.option, duration)
            others = [changed if each is self.option else each for each in old.alternatives]
            new = replace(old, alternatives=others)
        jobs, operations = list(self._shop.jobs), list(self.job.operations)
        operations[self._step] = new
        jobs[self._job_number] = replace(self.job, operations=operations)
        return replace(self._shop, jobs=jobs)

    def _lasting(self, option: Option, duration: Time) -> Option:
        """Work by the piece still follows the quantity afterwards, if the setup leaves it room."""
        if option.per_piece and self.job.quantity and duration > option.setup:
            return replace(option, per_piece=(duration - option.setup) / self.job.quantity)
        return replace(
            option, duration=duration, setup=duration if option.setup else 0, per_piece=0
        )
