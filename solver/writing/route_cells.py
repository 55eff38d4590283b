"""The columns that tell the floor where a step's pieces come from, and where they go."""

from collections.abc import Sequence

import numpy as np

from solver.ledger.ledger import Ledger
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.uses import BY_HAND, OUTSIDE
from solver.model.shop.jobs import step_names
from solver.model.times import Time


class RouteCells:
    """Follows the pieces through a schedule. Only a ledger knows the steps that are done."""

    def __init__(self, schedule: Schedule, ledger: Ledger | None) -> None:
        self._schedule, self._shop, self._ledger = schedule, schedule.instance, ledger
        arrays, before = self._shop.arrays, schedule.job_predecessor
        self._next: dict[int, list[int]] = {
            ahead: [at] for at, ahead in enumerate(before.tolist()) if ahead >= 0
        }
        for step, job in zip(arrays.needing.tolist(), arrays.needed.tolist(), strict=True):
            self._next.setdefault(int(arrays.first[job + 1]) - 1, []).append(step)
        free = np.array([max(job.release, job.back_on or 0) for job in self._shop.jobs], float)
        free = np.rint(free * arrays.scale).astype(np.int64)[arrays.job]
        arrival = np.where(before >= 0, schedule.passed_ticks[before], free)
        np.maximum.at(arrival, arrays.needing, schedule.completion_ticks[arrays.needed])
        self._arrival = np.maximum(arrival, arrays.supplied) * ~arrays.fixed

    def source(self, operation: int) -> str:
        """Name the place of the step before this one, or return nothing if that is not known."""
        if (before := int(self._schedule.job_predecessor[operation])) >= 0:
            return self._place(before)
        shop, ledger = self._shop, self._ledger
        job = ledger and ledger.orders.get(shop.jobs[shop.arrays.job[operation]].name)
        step = shop.operation(operation).step or str(shop.step(operation))
        if not (ledger and job and step in (names := step_names(job.operations))):
            return ""
        # Two steps may have one number, and then it is the one that is yet to be done.
        left = (at for at in ledger.places_left(job.name) if names[at] == step)
        if not (place := next(left, names.index(step))):
            return "First step"
        done, record = job.operations[place - 1], ledger.records(job.name)[place - 1]
        if done.is_outside or done.is_by_hand:
            return OUTSIDE if done.is_outside else record.person or BY_HAND
        return record.machine or " or ".join(each.machine for each in done.options)

    def arrival(self, operations: Sequence[int]) -> Time | None:
        """Return when the last of what these steps need comes, or None if all of it is there."""
        last = self._shop.time(self._arrival[[*operations]].max())
        return last if last > self._shop.now else None

    def destination(self, operation: int) -> str:
        """Name the place of the next step, or those of the steps that need the finished job."""
        places = map(self._place, self._next.get(operation, ()))
        return " and ".join(dict.fromkeys(places)) or "Finished"

    def _place(self, operation: int) -> str:
        schedule, shop = self._schedule, self._shop
        if shop.arrays.by_hand[operation]:
            return next(iter(schedule.people[operation]), BY_HAND)
        return shop.machine_names[schedule.machine[operation]] or OUTSIDE
