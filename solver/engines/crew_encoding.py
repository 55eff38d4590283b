"""An encoding for a shop with people or tools, in which genes stand for the sequences."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.engines.costs import MOST_TIMED, CrewAppraiser
from solver.engines.encoding import PROMISE_WEIGHT, Encoding
from solver.kernels.crew.floor import Floor
from solver.kernels.crew.genes import placed_ahead
from solver.kernels.ints import Ints
from solver.kernels.objective import Objective
from solver.kernels.problem import Problem
from solver.model.instance import Instance
from solver.model.schedules.crew_timetable import CrewTimetable
from solver.model.schedules.schedule import Schedule
from solver.model.times import Integers

GAPS_TRIED = 3  # for each step; where people are short, most gaps are of no use


class _Times(NamedTuple):
    """What a run of the floor gave each operation."""

    arrival: Integers
    start: Integers
    end: Integers
    option: Integers

    @classmethod
    def of(cls, floor: Floor) -> "_Times":
        columns = floor.arrival, floor.start, floor.end, floor.option
        return cls(*(np.array(each, np.int64) for each in columns))


def encoding_of(
    instance: Instance, objective: Objective = Objective.MAKESPAN, follow: Schedule | None = None
) -> Encoding:
    has_work_for_a_crew = instance.arrays.crew and not instance.arrays.timed.all()
    return (CrewEncoding if has_work_for_a_crew else Encoding)(instance, objective, follow)


class CrewEncoding(Encoding):
    @cached_property
    def _crew(self) -> CrewTimetable:
        return CrewTimetable(self.instance, self._options, self.problem)

    def keep_margin(self, percent: float) -> None:
        """Bring each due date forward, so that it holds if all until then takes that much longer.

        To stretch the work instead would give stints that don't fit the stated times.
        """
        arrays, problem = self.instance.arrays, self.problem
        last = self._options[problem.option_offsets[problem.job_last]]
        machine, wait = arrays.option_machine[last], problem.wait[problem.job_last]
        end = (problem.due - wait).clip(0, arrays.limit // 2)
        hours = arrays.worked(machine, end)
        sooner = arrays.opening(machine, (hours / (1 + percent / 100)).astype(np.int64))
        self._search(replace(problem, due=problem.due - (end - sooner).clip(0)))

    def keep_promises(self, stated: Encoding, sequence: Ints) -> None:
        problem = stated.problem
        is_on_time = stated.appraiser.completions(sequence) <= problem.due
        weight = PROMISE_WEIGHT * problem.weight * is_on_time
        self._search(replace(self.problem, promised=replace(problem, weight=weight)))

    def _search(self, problem: Problem) -> None:
        self.problem, self.appraiser = problem, CrewAppraiser(problem)

    def sequence_of(self, schedule: Schedule) -> Ints:
        sequence = super().sequence_of(schedule)
        if len(sequence) < self.problem.size:  # it has steps on machines that have no hours left
            return sequence[:0]
        return self._crew.genes_of(schedule, sequence)

    def sequence_from(self, other: Encoding, sequence: Ints) -> Ints:
        return sequence  # a margin changes only the due dates

    def without_gaps(self, sequence: Ints) -> Ints:
        """Also try each step in the gaps that are long enough, as far as the people allow."""
        size, floor = self.problem.size, Floor(self.problem)
        genes = self._held(super().without_gaps(sequence))
        floor.work_through(genes)
        times, tries, before = _Times.of(floor), MOST_TIMED // size, None
        while genes is not before:  # a step that has moved leaves a gap, and frees a person
            before = genes
            for operation in np.argsort(times.start, kind="stable").tolist():
                for behind in self._gaps_for(operation, times)[:tries].tolist() if tries else ():
                    tries -= 1
                    tried = placed_ahead(genes, size, operation, times.option[operation], behind)
                    is_harmless = floor.work_through(tried) and (floor.end <= times.end).all()
                    if is_harmless and floor.end[operation] < times.end[operation]:
                        genes, times = tried, _Times.of(floor)
                        break
        return super().without_gaps(genes)

    def _held(self, genes: Ints) -> Ints:
        """Hold everyone to the plan of some genes, so that a step can move by itself."""
        plan = self.schedule_of(genes)
        firm = self.sequence_of(plan)
        return firm if (self.schedule_of(firm).end_ticks <= plan.end_ticks).all() else genes

    def _gaps_for(self, operation: int, times: _Times) -> Integers:
        """List the first few steps ahead of which an operation's machine has time for it."""
        problem, arrays, option = self.problem, self.instance.arrays, times.option[operation]
        is_ahead = problem.machine[times.option] == problem.machine[option]
        queue = np.flatnonzero(is_ahead & (times.start < times.start[operation]))
        queue = queue[np.argsort(times.start[queue], kind="stable")]
        free = np.append(0, times.end[queue])[:-1].clip(times.arrival[operation])
        machine = np.full(len(queue), arrays.option_machine[self._options[option]], np.int64)
        hours = arrays.worked(machine, times.start[queue]) - arrays.worked(machine, free)
        return queue[hours >= max(problem.work[option], 1)][:GAPS_TRIED]

    def schedule_of(self, sequence: Ints, delayed: Problem | None = None) -> Schedule:
        """Work the genes through, in the problem or in a copy of it with later earliest starts."""
        crew = CrewTimetable(self.instance, self._options, delayed) if delayed else self._crew
        return crew.schedule(sequence)
