"""Moving an operation to another place in its machine's queue, or to another machine."""

import numpy as np

from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.schedules.checker import options_on
from solver.model.schedules.crew_timetable import habits_of
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.timetable import Timetable
from solver.model.shop.kinds import ShopKind


def machines_for(schedule: Schedule, operation: int) -> list[int]:
    """Return the sorted numbers of the machines that can do an operation."""
    arrays = schedule.instance.arrays
    first, end = arrays.option_first[operation : operation + 2]
    return sorted(arrays.option_machine[first:end].tolist())


class QueueEditor:
    """Tries places for one operation of a schedule, on its present machine or on the one given.

    Raises `InputError` if it can't go there at all.
    """

    def __init__(self, schedule: Schedule, operation: int, machine: int | None = None) -> None:
        self._instance = instance = schedule.instance
        arrays = instance.arrays
        if arrays.outside[operation]:
            raise InputError("Outside work needs no machine, so it has no place in a queue.")
        if arrays.by_hand[operation]:
            raise InputError("Work by hand needs no machine, so it has no place in a queue.")
        if arrays.under_way[operation]:
            raise InputError("This operation is running, so it stays. Progress can change that.")
        if arrays.fixed[operation]:
            raise InputError("This operation had started before the re-plan, so it stays.")
        pin = arrays.pins.get(int(operation))
        if pin and (
            pin.place or (pin.machine and machine not in (None, schedule.machine[operation]))
        ):
            where = "its place on " * bool(pin.place)
            raise InputError(f"It is pinned to {where}{pin.machine}. Unpin it first.")
        self._machine = schedule.machine.copy()
        self._machine[operation] = schedule.machine[operation] if machine is None else machine
        self._option = options_on(instance, self._machine)
        holds = arrays.option_holds[self._option]
        self.changes_machine = bool(self._machine[operation] != schedule.machine[operation])
        if not (holds[operation] or self.changes_machine):
            raise InputError("This operation takes no time, so it has no place in a queue.")
        self._timetable, self._habits = Timetable(instance), habits_of(schedule)
        self._running = np.flatnonzero(arrays.fixed & ~arrays.timed)
        self._sequence = sequence = schedule.sequence[~arrays.fixed[schedule.sequence]]
        self._operation = operation
        # Where it takes no time, it queues with nothing.
        self._machine[~holds] = -1 - arrays.job[~holds]
        self.queue = sequence[self._machine[sequence] == self._machine[operation]]
        self._own_place = int(np.flatnonzero(self.queue == operation)[0])
        self._pinned = int(np.count_nonzero(arrays.place[self.queue]))
        self.place = max(self._own_place, self._pinned)  # the free place nearest to its start

    def moved_to(self, place: int) -> Schedule:
        """Return the schedule timed again with the operation at this place of `queue`.

        Raises `InputError`, with the reason, if the shop would deadlock or a pin is in the way.
        """
        if place < self._pinned:
            ahead = self.queue[self._instance.arrays.place[self.queue] > 0][place]
            raise InputError(
                f"It can't go before {self._instance.describe(ahead)}, which is pinned there."
            )
        later = place > self._own_place
        sequence = self._sequence if later else self._sequence[::-1]
        low, high = (
            int(np.flatnonzero(sequence == self.queue[at])[0]) for at in (self._own_place, place)
        )
        if self._instance.kind is ShopKind.PERMUTATION:  # the whole job passes the whole other one
            job = self._instance.arrays.job[sequence]
            low, high = np.flatnonzero(job == job[low])[0], np.flatnonzero(job == job[high])[-1]
        carried = self._carried(sequence[low : high + 1].tolist(), later)
        between = sequence[low : high + 1]
        sequence = np.concatenate(
            [sequence[:low], between[~carried], between[carried], sequence[high + 1 :]]
        )
        sequence = np.concatenate([self._running, sequence if later else sequence[::-1]])
        return self._timetable.schedule(self._option[sequence], self._habits)

    def _carried(self, between: list[int], later: bool) -> np.ndarray:
        """Tell which of these operations must move with the first, as they are chained to it.

        Raise `InputError` if one of them is in the first one's own queue, which is a deadlock.
        """
        arrays = self._instance.arrays
        if self._instance.kind is ShopKind.PERMUTATION:
            return np.isin(arrays.job[between], arrays.job[self._operation])
        if self._instance.kind is ShopKind.OPEN:  # with no routes, nothing is chained
            return np.isin(between, self._operation)
        own_machine = self._machine[self._operation]
        jobs, machines, carried = set[int](), set[int](), list[bool]()
        for other, job, machine in zip(
            between, arrays.job[between].tolist(), self._machine[between].tolist(), strict=True
        ):
            needed = arrays.needed_by(other).tolist() if len(arrays.needed) else []
            is_linked = job in jobs or (later and not jobs.isdisjoint(needed))
            carried.append(not carried or is_linked or machine in machines)
            if carried[-1] and machine == own_machine and other != self._operation:
                raise InputError(self._deadlock_message(other, later))
            if carried[-1]:
                jobs.update([job] if later else [job, *needed])
                machines.update([machine] if machine != own_machine else [])
        return np.array(carried, bool)

    def _deadlock_message(self, other: int, later: bool) -> str:
        """Return the message that says why the operation can't pass another in its queue."""
        instance, job = self._instance, self._instance.arrays.job
        name, side = instance.describe(other), "after" if later else "before"
        if job[other] == job[self._operation]:
            return f"It can't go {side} {name}: a job's operations keep their order."
        own, theirs = (f"job {instance.jobs[job[op]].name}" for op in (self._operation, other))
        first, second = (own, theirs) if later else (theirs, own)
        front, back = (self._operation, other) if later else (other, self._operation)
        if job[front] in _needed_up_to(instance, back):
            return f"It can't go {side} {name}, as {second} needs {first}."
        return (
            f"It can't go {side} {name}. On other machines {second} already waits for {first}, "
            "so each would wait for the other."
        )


def _needed_up_to(instance: Instance, operation: int) -> set[int]:
    """Return the jobs that must be complete before an operation, by routes and needs alone."""
    arrays, found, ends = instance.arrays, set[int](), [operation]
    for end in ends:
        is_before = (arrays.needing <= end) & (arrays.needing >= arrays.first[arrays.job[end]])
        new = {*arrays.needed[is_before].tolist()} - found
        found |= new
        ends += [int(arrays.first[job + 1]) - 1 for job in new]
    return found
