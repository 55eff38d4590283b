"""Moving an operation to another place in its machine's queue, or to another machine."""

from itertools import groupby

import numpy as np

from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.schedules.checker import options_on
from solver.model.schedules.crew_timetable import habits_of
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.timetable import Timetable
from solver.model.shop.kinds import ShopKind
from solver.model.shop.loads import FULL
from solver.model.times import Integers
from solver.planning.by_hand.loads import timed_in_loads


def machines_for(schedule: Schedule, operation: int) -> list[int]:
    """Return the sorted numbers of the machines that can do an operation."""
    arrays = schedule.instance.arrays
    first, end = arrays.option_first[operation : operation + 2]
    return sorted(arrays.option_machine[first:end].tolist())


class QueueEditor:
    """Tries places for one operation of a schedule, on its present machine or on the one given.

    Its load moves with it, unless it goes `alone`, and all other loads stay as they are. Raises
    `InputError` if it can't go there at all.
    """

    def __init__(
        self, schedule: Schedule, operation: int, machine: int | None = None, alone: bool = False
    ) -> None:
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
        # Each load is known by one of its steps, and that which moves by the operation itself.
        self._load = load = schedule.load_leader.copy()
        members = np.flatnonzero(load == load[operation])
        if alone and len(rest := members[members != operation]):
            load[rest] = rest[0]
        self.moved = moved = np.array([operation], np.int64) if alone else members
        load[moved] = operation
        self._machine = schedule.machine.copy()
        self._machine[moved] = schedule.machine[operation] if machine is None else machine
        for step in moved.tolist():
            _check_free(schedule, step, int(self._machine[step]), step == operation)
        self._option = options_on(instance, self._machine)
        if not self._fits(moved):
            name = instance.machine_names[self._machine[operation]]
            raise InputError(f"These steps can't share one load on {name}. Move them one by one.")
        holds = arrays.option_holds[self._option]
        self.changes_machine = bool(self._machine[operation] != schedule.machine[operation])
        if not (holds[operation] or self.changes_machine):
            raise InputError("This operation takes no time, so it has no place in a queue.")
        self._schedule, self._timetable = schedule, Timetable(instance)
        self._running = np.flatnonzero(arrays.fixed & ~arrays.timed)
        self._sequence = sequence = schedule.sequence[~arrays.fixed[schedule.sequence]]
        self._operation = operation
        # Where it takes no time, it queues with nothing.
        self._machine[~holds] = -1 - arrays.job[~holds]
        if (load != np.arange(len(load), dtype=np.int64)).any():  # a load's steps stand together
            turn = np.zeros_like(load)
            turn[load[sequence]] = np.arange(len(sequence), dtype=np.int64)
            self._sequence = sequence = sequence[np.argsort(turn[load[sequence]], kind="stable")]
        is_queued = self._machine[sequence] == self._machine[operation]
        self.queue = sequence[is_queued & (load[sequence] == sequence)]
        self._own_place = int(np.flatnonzero(self.queue == operation)[0])
        self._pins = self.queue[np.isin(self.queue, load[arrays.place > 0])]
        self._pinned = len(self._pins)
        self.place = max(self._own_place, self._pinned)  # the free place nearest to its start

    def moved_to(self, place: int, into: int | None = None) -> Schedule:
        """Return the schedule timed again with the operation at this place of `queue`.

        With `into`, which is the step at that place, it joins that step's load.
        Raises `InputError`, with the reason, if the shop would deadlock or a pin is in the way.
        """
        if place < self._pinned:
            ahead = self._pins[place]
            raise InputError(
                f"It can't go before {self._instance.describe(ahead)}, which is pinned there."
            )
        later = place > self._own_place
        sequence = self._sequence if later else self._sequence[::-1]
        low = np.flatnonzero(self._load[sequence] == self._operation)[0]
        high = np.flatnonzero(self._load[sequence] == self.queue[place])[-1]
        if self._instance.kind is ShopKind.PERMUTATION:  # the whole job passes the whole other one
            job = self._instance.arrays.job[sequence]
            low, high = np.flatnonzero(job == job[low])[0], np.flatnonzero(job == job[high])[-1]
        carried = self._carried(sequence[low : high + 1].tolist(), later)
        between = sequence[low : high + 1]
        sequence = np.concatenate(
            [sequence[:low], between[~carried], between[carried], sequence[high + 1 :]]
        )
        sequence = np.concatenate([self._running, sequence if later else sequence[::-1]])
        if not self._instance.arrays.lots.kind.any():
            return self._timetable.schedule(self._option[sequence], habits_of(self._schedule))
        load = self._load.copy()
        load[self.moved] = self._operation if into is None else into
        return timed_in_loads(self._schedule, self._option[sequence], load)

    def taken_out(self) -> Schedule:
        """Return the schedule in which a step that goes alone runs right after its former load."""
        leader = self._schedule.load_leader
        [own] = np.nonzero(leader[self.queue] == leader[self._operation])
        if len(own) < 2:
            raise InputError("This step shares no load with another.")
        return self.moved_to(int(own[-1]))

    def put_into_load(self, side: int) -> Schedule:
        """Return the schedule with it in the nearest load with room, before (-1) or after (1)."""
        leader = self._schedule.load_leader
        for place in range(self._own_place + side, len(self.queue) if side > 0 else -1, side):
            other = int(self.queue[place])
            steps = np.append(np.flatnonzero(self._load == other), self.moved)
            if leader[other] != leader[self._operation] and self._fits(steps):
                plan = self.moved_to(place, other)
                if len({*plan.load_leader[steps].tolist()}) > 1:
                    name = self._instance.describe(other)
                    raise InputError(f"People, tools or pins keep it out of the load of {name}.")
                return plan
        raise InputError(
            f"No {'later' if side > 0 else 'earlier'} load of its family and time has room for it."
        )

    def _fits(self, steps: Integers) -> bool:
        """Tell whether these steps can be one load on their machine."""
        lots, options = self._instance.arrays.lots, self._option[steps]
        kinds = {*lots.kind[options].tolist()}
        return len(steps) < 2 or (
            len(kinds) == 1 and 0 not in kinds and lots.fill[options].sum() <= FULL
        )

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
        for _, group in groupby(between, self._load.__getitem__):  # a load goes or stays as one
            other, *_ = steps = [*group]
            own, machine = arrays.job[steps].tolist(), int(self._machine[other])
            needed = (
                [n for at in steps for n in arrays.needed_by(at).tolist()]
                if len(arrays.needed)
                else []
            )
            is_linked = not jobs.isdisjoint([*own, *needed] if later else own)
            goes = not carried or is_linked or machine in machines
            if goes and carried and machine == own_machine:
                raise InputError(self._deadlock_message(steps, later))
            carried += [goes] * len(steps)
            if goes:
                jobs.update(own if later else [*own, *needed])
                machines.update([machine] if machine != own_machine else [])
        return np.array(carried, bool)

    def _deadlock_message(self, load: list[int], later: bool) -> str:
        """Return the message that says why the operation can't pass another in its queue."""
        instance, job = self._instance, self._instance.arrays.job
        other = max(load, key=lambda step: job[step] in job[self.moved])
        name, side = instance.describe(other), "after" if later else "before"
        if job[other] in job[self.moved]:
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


def _check_free(schedule: Schedule, step: int, machine: int, is_chosen: bool) -> None:
    """Raise `InputError` if a step can't move to a machine, or on it. It may be another's mate."""
    shop, pin = schedule.instance, schedule.instance.arrays.pins.get(step)
    it = "It" if is_chosen else f"Its load has {shop.describe(step)}, which"
    if pin and (pin.place or (pin.machine and machine != schedule.machine[step])):
        where = "its place on " * bool(pin.place)
        raise InputError(f"{it} is pinned to {where}{pin.machine}. Unpin it first.")
    if not is_chosen and machine not in machines_for(schedule, step):
        raise InputError(f"{it} can't run on {shop.machine_names[machine]}.")


def _needed_up_to(instance: Instance, operation: int) -> set[int]:
    """Return the jobs that must be complete before an operation, by routes and needs alone."""
    arrays, found, ends = instance.arrays, set[int](), [operation]
    for end in ends:
        is_before = (arrays.needing <= end) & (arrays.needing >= arrays.first[arrays.job[end]])
        new = {*arrays.needed[is_before].tolist()} - found
        found |= new
        ends += [int(arrays.first[job + 1]) - 1 for job in new]
    return found
