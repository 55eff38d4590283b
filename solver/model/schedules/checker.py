"""The rules of a shop, checked without any help from the kernels."""

from graphlib import CycleError, TopologicalSorter
from itertools import chain, pairwise

import numpy as np

from solver.model.errors import InvalidSchedule, OutOfHours, listed
from solver.model.instance import Instance
from solver.model.schedules.crew_checker import CrewChecker, check_shape, ends_of
from solver.model.schedules.lot_checker import LotChecker, load_leaders
from solver.model.schedules.stints import Stints
from solver.model.shop.kinds import ShopKind
from solver.model.ticks.limits import running_out
from solver.model.times import MAX_HORIZON, NEVER, Index, Integers


def options_on(instance: Instance, machine: Integers | None) -> Integers:
    """Return each operation's option on the machine given for it, or else on its own.

    Raise `InvalidSchedule` if an operation can't run on the machine given.
    """
    arrays = instance.arrays
    if machine is None:
        return arrays.option_first[:-1]
    _check_count(instance, machine)
    options = np.flatnonzero(arrays.option_machine == machine[arrays.option_operation])
    for stray in np.flatnonzero(
        np.bincount(arrays.option_operation[options], minlength=len(machine)) == 0
    ):
        is_known = 0 <= machine[stray] < len(instance.machines)
        name = instance.machine_names[machine[stray]] if is_known else f"number {machine[stray]}"
        pin = arrays.pins.get(int(stray))
        why = f": it is pinned to {pin.machine}" if pin and pin.machine else ""
        raise InvalidSchedule(f"J{instance.describe(stray)[1:]} can't run on machine {name}{why}.")
    return options


def machine_queues(instance: Instance, start: Integers, option: Integers) -> Integers:
    """Return the operations that occupy a machine, sorted by machine and then by start."""
    arrays = instance.arrays
    busy = np.flatnonzero(arrays.option_holds[option])
    place = np.where(arrays.place[busy] > 0, arrays.place[busy], NEVER)  # decides within a load
    return busy[np.lexsort((place, start[busy], arrays.option_machine[option[busy]]))]


def job_sequence(instance: Instance, start: Integers, option: Integers) -> list[int]:
    """Return a sequence of the jobs that all queues keep, or else raise `InvalidSchedule`."""
    arrays, queue = instance.arrays, machine_queues(instance, start, option)
    machine, job = arrays.option_machine[option[queue]], arrays.job[queue]
    pairs = np.column_stack([job[:-1], job[1:], machine[1:]])[machine[:-1] == machine[1:]]
    where = {(ahead, behind): on for ahead, behind, on in pairs.tolist()}
    sorter = TopologicalSorter[int](dict.fromkeys(range(len(instance.jobs)), ()))
    for ahead, behind in where:
        sorter.add(behind, ahead)
    try:
        return [*sorter.static_order()]
    except CycleError as error:
        turns = [
            f"machine {instance.machine_names[where[pair]]} takes job "
            + " before job ".join(instance.jobs[each].name for each in pair)
            for pair in pairwise(error.args[1])
        ]
        raise InvalidSchedule(
            f"A permutation shop has one sequence of jobs for all machines, but {listed(turns)}."
        ) from None


def check(instance: Instance, start: Integers, option: Integers, stints: Stints | None) -> None:
    """Raise InvalidSchedule for the first rule that these start times, in ticks, break.

    A shop with a crew needs its stints, sorted, and any other has none.
    """
    if any(job.lots > 1 or job.hold for job in instance.jobs):
        raise InvalidSchedule("This shop has lots or holds. Schedule `launched(shop)` instead.")
    _check_count(instance, start)
    if stints is not None:
        check_shape(instance, stints)
    elif instance.arrays.crew:
        raise InvalidSchedule("This shop has people or tools, so its schedule needs its stints.")
    checker = _Checker(instance, start, option, stints)
    checker.check_needs()
    checker.check_starts()
    if instance.kind is ShopKind.OPEN:
        checker.check_one_at_a_time()
    else:
        checker.check_routes()
    checker.check_queues()
    if instance.kind is ShopKind.PERMUTATION:
        job_sequence(instance, start, option)
    checker.check_pins()
    checker.check_lots(stints)
    if stints is not None:
        queue, ahead = checker.queue, np.full(len(start), -1, np.int64)
        follows = checker.machine[queue[:-1]] == checker.machine[queue[1:]]
        ahead[queue[1:][follows]] = queue[:-1][follows]
        CrewChecker(instance, start, option, ahead[checker.leader], checker.leader, stints).check()


def _check_count(instance: Instance, values: Integers) -> None:
    if values.shape != instance.arrays.job.shape:
        raise InvalidSchedule(
            f"The schedule has {values.size:,} operations, "
            f"and the shop {instance.operation_count:,}."
        )


class _Checker:
    def __init__(
        self, instance: Instance, start: Integers, option: Integers, stints: Stints | None
    ) -> None:
        self.instance, self.arrays = instance, instance.arrays
        self.start, self.option = start, option
        self.machine = self.arrays.option_machine[option]
        self.work = self.arrays.option_work[option]
        self.end = self.arrays.end_of(self.machine, start.clip(0, NEVER), self.work)
        if stints is not None:
            self.end = np.maximum(self.end, ends_of(start, stints))
        queue = machine_queues(instance, start, option)
        self.leader = load_leaders(instance, start, option, queue)
        self.queue = queue[self.leader[queue] == queue]  # one step stands for each load
        self.whole_queue = queue

    def check_needs(self) -> None:
        arrays = self.arrays
        last = arrays.first[arrays.needed + 1] - 1
        complete = arrays.after_wait(last, self.end[last])
        for early in np.flatnonzero(self.start[arrays.needing] < complete):
            name = self.instance.jobs[arrays.needed[early]].name
            raise self._broken(
                arrays.needing[early],
                f"before job {name}, which it needs, is complete at {self._at(complete[early])}",
            )

    def check_starts(self) -> None:
        instance, arrays, start = self.instance, self.arrays, self.start
        earliest = arrays.option_earliest[self.option]
        for late in np.flatnonzero(
            self.end > (MAX_HORIZON if instance.has_plain_timing else NEVER - 1)
        ):
            raise self._broken(late, "which is past the longest horizon")
        for moved in np.flatnonzero(arrays.timed & (start != earliest)):
            fact = "is under way, so it goes on" if arrays.under_way[moved] else "began"
            raise self._broken(moved, f"but it {fact} at {self._at(earliest[moved])}")
        for stranded in np.flatnonzero(arrays.is_out_of_hours(self.machine, self.end, self.work)):
            raise OutOfHours(running_out(instance.machines[self.machine[stranded]]))
        for early in np.flatnonzero(start < earliest):
            job = instance.jobs[arrays.job[early]]
            held = instance.pinned_until(early)
            if instance.time(start[early]) < held:
                cause = f"its pin lets it, at {instance.show_moment(held)}"
            elif instance.time(start[early]) < job.release:
                cause = f"the job is released at {instance.show_moment(job.release)}"
            elif start[early] < arrays.supplied[early]:
                cause = f"its material comes at {self._at(arrays.supplied[early])}"
            elif job.back_on is not None and instance.time(start[early]) < job.back_on:
                cause = f"the job is back at {instance.show_moment(job.back_on)}"
            elif instance.time(start[early]) < instance.now:
                cause = f"the re-plan at {instance.show_moment(instance.now)}"
            else:
                cause = (
                    f"its job and {self._machine(early)} are free at {self._at(earliest[early])}"
                )
            raise self._broken(early, f"before {cause}")
        is_closed = arrays.worked(self.machine, start + 1) == arrays.worked(self.machine, start)
        for shut in np.flatnonzero(is_closed & (self.work > 0) & ~arrays.fixed):
            raise self._broken(shut, f"while {self._machine(shut)} is closed")

    def check_routes(self) -> None:
        arrays, ready = self.arrays, self.arrays.after_wait(slice(None), self.end)
        same_job = (arrays.job[1:] == arrays.job[:-1]) & (arrays.lots.rest[self.option[:-1]] == 0)
        for previous in np.flatnonzero(same_job & (self.start[1:] < ready[:-1])):
            what = "the wait after " * bool(ready[previous] > self.end[previous])
            what += self.instance.name_step(previous)
            raise self._broken(previous + 1, f"before {what} ends at {self._at(ready[previous])}")

    def check_one_at_a_time(self) -> None:
        job, busy = self.arrays.job, np.flatnonzero(self.work)
        turns = busy[np.lexsort((self.start[busy], job[busy]))]
        earlier, later = turns[:-1], turns[1:]
        for at in np.flatnonzero(
            (job[earlier] == job[later]) & (self.start[later] < self.end[earlier])
        ):
            raise self._broken(
                later[at],
                f"while its job is on {self._machine(earlier[at])} "
                f"until {self._at(self.end[earlier[at]])}",
            )

    def check_queues(self) -> None:
        arrays, machine, queue = self.arrays, self.machine, self.queue
        follows = machine[queue[:-1]] == machine[queue[1:]]
        ahead, behind = queue[:-1][follows], queue[1:][follows]
        for clash in np.flatnonzero(self.start[behind] < self.end[ahead]):
            raise self._broken(
                behind[clash],
                f"while {self._machine(ahead[clash])} runs {self.instance.describe(ahead[clash])} "
                f"until {self._at(self.end[ahead[clash]])}",
            )
        if not arrays.changeovers or arrays.crew:  # then the stints tell
            return
        # On each machine's own clock:
        changed_over = arrays.option_opening[self.option]
        is_planned = ~arrays.fixed[ahead]
        ahead, behind = ahead[is_planned], behind[is_planned]
        changed_over[behind] = arrays.worked(machine[ahead], self.end[ahead])
        changed_over[behind] += arrays.changeovers.between(self.option[ahead], self.option[behind])
        changed_over = changed_over[self.leader]
        for hasty in np.flatnonzero(arrays.worked(machine, self.start) < changed_over):
            ready = arrays.opening(machine[[hasty]], changed_over[[hasty]])[0]
            raise self._broken(
                hasty,
                f"but {self._machine(hasty)} is not changed over for it until {self._at(ready)}",
            )

    def check_pins(self) -> None:
        arrays, machine = self.arrays, self.machine
        if not arrays.place.any():
            return
        # A step without a place may join any load.
        queue = self.whole_queue
        queue = queue[
            ~arrays.fixed[queue] & ((self.leader[queue] == queue) | (arrays.place[queue] > 0))
        ]
        place = np.where(arrays.place[queue] > 0, arrays.place[queue], NEVER)
        follows = machine[queue[:-1]] == machine[queue[1:]]
        for at in np.flatnonzero(follows & (place[:-1] > place[1:])):
            raise self._broken(
                queue[at],
                f"ahead of {self.instance.describe(queue[at + 1])}, which is pinned to place "
                f"{place[at + 1]} on {self._machine(queue[at])}",
            )

    def check_lots(self, stints: Stints | None) -> None:
        lots = self.arrays.lots
        if lots.rest.any() or lots.kind.any() or lots.run.any():
            checker = LotChecker(self.instance, self.start, self.end, self.option, stints)
            for fault in chain(
                checker.unbroken_faults(),
                checker.overlap_faults(),
                checker.load_faults(self.leader),
            ):
                raise self._broken(*fault)

    def _at(self, ticks: Index) -> str:
        return self.instance.show_moment(self.instance.time(ticks))

    def _machine(self, operation: Index) -> str:
        name = self.instance.machine_names[self.machine[operation]]
        return f"machine {name}" if name else "the outside"

    def _broken(self, operation: Index, rule: str) -> InvalidSchedule:
        """Make the error for an operation whose start breaks a rule."""
        name = self.instance.describe(operation)
        return InvalidSchedule(f"J{name[1:]} starts at {self._at(self.start[operation])}, {rule}.")
