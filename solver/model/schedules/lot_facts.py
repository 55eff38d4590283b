"""What the rules of lots mean for each step of a schedule, in words for tips and work lists."""

from collections.abc import Callable

import numpy as np

from solver.model.errors import counted
from solver.model.schedules.schedule import Schedule
from solver.model.shop.jobs import Job, Need
from solver.model.shop.needs import place_of
from solver.model.times import Time, show_time


class LotFacts:
    """Tells of a schedule's loads, transfers, unbroken runs and material, step by step."""

    def __init__(self, schedule: Schedule) -> None:
        self._schedule, self._shop, leader = schedule, schedule.instance, schedule.load_leader
        self.loads: dict[int, list[int]] = {}  # the steps of each shared load, by its leader
        for step in np.flatnonzero(np.bincount(leader)[leader] > 1).tolist():
            self.loads.setdefault(int(leader[step]), []).append(step)

    def job(self, operation: int) -> Job:
        return self._shop.jobs[int(self._shop.arrays.job[operation])]

    def members(self, operation: int) -> list[int]:
        """List the steps that run as one with this step, itself included."""
        return self.loads.get(int(self._schedule.load_leader[operation]), [operation])

    def fullness(self, operation: int) -> str:
        """Say how full a step's load is, “90 %”, or how many it takes. Others have nothing."""
        if not (holds := self._holds(operation)):
            return ""
        pieces = sum(self.job(each).quantity for each in self.members(operation))
        if (loads := int(np.ceil(pieces / holds - 1e-9))) > 1:
            return counted(loads, "load")
        # Neither a load with room nor one with a piece is rounded to the extreme.
        percent = round(100 * pieces / holds, 6)
        return f"{min(max(round(percent), 1), 99) if 0 < percent < 100 else percent:g} %"

    def load(self, operation: int) -> str:
        """Say what goes into a step's load: “18 of 20 (90 %): 10 of A, 8 of B”."""
        if not (full := self.fullness(operation)):
            return ""
        jobs, holds = [*map(self.job, self.members(operation))], self._holds(operation)
        if not full.endswith("%"):
            return f"{full} of up to {show_time(holds)}"
        parts = ", ".join(f"{show_time(job.quantity)} of {job.name}" for job in jobs)
        pieces = show_time(sum(job.quantity for job in jobs))
        return f"{pieces} of {show_time(holds)} ({full})" + f": {parts}" * (len(jobs) > 1)

    def flow(self, operation: int) -> list[str]:
        """Say whether a step overlaps with its neighbours, and whether its run is unbroken."""
        schedule, shop, step = self._schedule, self._shop, self._shop.operation(operation)
        notes, before = [], schedule.job_predecessor[operation]
        if before >= 0 and schedule.start_ticks[operation] < schedule.ready_ticks[before]:
            is_running = schedule.start_ticks[operation] < schedule.end_ticks[before]
            name = shop.name_step(before)
            notes.append(f"gets pieces {f'while {name} still runs' if is_running else 'in parts'}")
        if shop.arrays.lots.rest[schedule.option[operation]]:
            notes.append(f"passes pieces on, {show_time(step.transfer or 1)} at a time")
        if schedule.work_ticks[operation]:
            machine = shop.machines[schedule.machine[operation] :][:1]  # none for work by hand
            notes += ["unbroken"] * (step.unbroken or any(each.unbroken for each in machine))
        return notes

    def material(self, operation: int, show: Callable[[Time], str]) -> list[str]:
        """Name each receipt that a step needs, with its time: “Bar (PO-7, Mon 8 Mar 07:00)”."""
        job, place = self.job(operation), self._shop.step(operation) - 1
        return [
            f"{share.part} ({', '.join(filter(None, (share.reference, show(share.arrives))))})"
            for share in job.shares
            if share.arrives is not None and place_of(Need("", share.at), job) == place
        ]

    def _holds(self, operation: int) -> float:
        if not self._schedule.holds_machine[operation]:
            return 0
        return self._shop.machines[self._schedule.machine[operation]].holds or 0
