"""The earliest date that a new order can be promised for without harming another."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.engines.crew_encoding import CrewEncoding, encoding_of
from solver.kernels.ints import Ints
from solver.kernels.objective import Objective
from solver.kernels.problem import Problem
from solver.kernels.shortcuts import with_shortcuts
from solver.kernels.timing import Timing
from solver.kernels.whole.retimer import Retimer
from solver.ledger.carrying import carry_over
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stretching import TIGHT_PERCENT, with_more_work
from solver.model.schedules.timetable import retimed
from solver.model.shop.stock import Share
from solver.model.times import NEVER, Integers, Time
from solver.planning.reasons.accounts import TimeAccount
from solver.planning.what_if.crew_quoting import fitted_in
from solver.planning.what_if.harm import with_harm_as_tardiness

MOST_TRIES = 60_000  # places that are timed, after which only the best so far is completed
OPERATIONS_PER_TRY = 2000  # in a larger shop a try costs more, and so there are fewer


@dataclass(frozen=True)
class Quote:
    """A plan that has the old queues, with a new order's steps put in between."""

    schedule: Schedule

    @property
    def job(self) -> int:
        """The new order's number. Its further lots and its components are the jobs after it."""
        return int(self.schedule.instance.whole_orders[-1])

    @property
    def completion(self) -> Time:
        return self.schedule.instance.time(self.schedule.delivery_ticks[self.job])

    @property
    def receipt(self) -> Share | None:
        """The share of a receipt that the order, or a component that holds it up, waits for."""
        return TimeAccount(self.schedule, self.schedule.last_lot(self.job)).chain[-1].receipt

    @cached_property
    def safe_completion(self) -> Time | None:
        """The order's completion if all work took a tenth longer, or None if hours run out."""
        try:
            longer = with_more_work(self.schedule, TIGHT_PERCENT)
        except InputError:
            return None
        return longer.instance.time(longer.delivery_ticks[self.job])

    def accepted(self, shop: Instance) -> Schedule:
        """Return the plan for the shop in which the order has got its name and its due date."""
        plan = self.schedule
        # Timed again, a crew might work otherwise. But a due date may change the tick.
        is_alike = shop.arrays.scale == plan.instance.arrays.scale
        return plan.moved_to(shop) if is_alike else retimed(plan, shop)


def quote(plan: Schedule, shop: Instance) -> Quote:
    """Fit a new order into a plan so that it is complete as soon as it can be without harm.

    `shop` is the plan's shop, with the new order and then its components as its last jobs. Every
    other step keeps its machine, its turn and its load, and no other order ends after both its due
    date and its planned completion. Small shops without a crew are searched to the end. `promise`
    also shares out the stock.
    """
    carried, encoding = carry_over(plan, shop), encoding_of(shop, Objective.TARDINESS)
    new_jobs = len(shop.jobs) - int(shop.whole_orders[-1])
    if not shop.arrays.duration[shop.arrays.first[-2] :].any() and encoding.plain:
        return Quote(carried)
    if isinstance(encoding, CrewEncoding):
        return Quote(fitted_in(encoding, plan, carried, new_jobs))
    search = _Insertion(encoding.problem, encoding.sequence_of(carried), shop, new_jobs)
    return Quote(encoding.schedule_of(search.best()))


class _Insertion:
    """A branch and bound search for the place of each new step in the queues.

    The steps that have no place yet stand at the end of the sequence. One of them may yet shorten
    a changeover, so until it has its place, that changeover is taken to be as short.
    """

    def __init__(self, problem: Problem, sequence: Ints, shop: Instance, new_jobs: int) -> None:
        job = problem.job_count - new_jobs
        self._problem = problem
        times = problem.shortest + problem.wait
        # The steps with the longest way ahead choose their places first.
        steps = problem.needed_first[problem.job[problem.needed_first] >= job]
        self._steps = steps[np.argsort(-problem.onward(times)[steps], kind="stable")]
        if problem.overlaps:  # only the work on its last pieces is sure to follow the step before
            after = problem.work - problem.overlaps.ahead
            times = np.minimum.reduceat(after, problem.option_offsets[:-1]) + problem.wait
        self._tails = problem.onward(times) - times
        self._ends = problem.job_last[job:]
        self._turn = np.full(problem.size, -1, np.int64)
        self._turn[self._steps] = np.arange(len(steps), dtype=np.int64)
        self._best = sequence[np.argsort(self._turn[problem.operation[sequence]], kind="stable")]
        plain = Retimer(problem)
        plain.load(self._best)
        completions = np.array(plain.ready, np.int64)[problem.job_last]
        self._retimers = self._by_turn(with_harm_as_tardiness(problem, shop, completions, job))
        self._soonest = int(completions[job:].max())
        self._timing = Timing(problem)
        self._loads = self._old_loads(problem.job < job)
        self._tries = MOST_TRIES * min(OPERATIONS_PER_TRY / problem.size, 1)
        self._has_dived = False

    def _by_turn(self, problem: Problem) -> list[Retimer]:
        """Make a retimer for each turn, with the shortcuts that the later steps could give."""
        retimers, turns = [Retimer(problem)] * len(self._steps), self._turn[problem.operation]
        for turn in range(len(self._steps)):
            if (hopeful := with_shortcuts(problem, np.flatnonzero(turns > turn))) is problem:
                break
            retimers[turn] = Retimer(hopeful)
        return retimers

    def _old_loads(self, is_old: NDArray[np.bool_]) -> Integers:
        """Pair each old step that rides in a load with the one ahead of it, in two rows."""
        problem = self._problem
        if not problem.loads:
            return np.zeros((2, 0), np.int64)
        options = self._best[is_old[problem.operation[self._best]]]
        options = options[np.argsort(problem.machine[options], kind="stable")]
        queue, starts = problem.operation[options], self._starts(self._best)
        rides = (np.diff(starts[queue]) == 0) & (np.diff(problem.machine[options]) == 0)
        rides &= problem.loads.kind[options[1:]] > 0
        return np.array([queue[1:][rides], queue[:-1][rides]], np.int64)

    def _starts(self, sequence: Ints) -> Integers:
        return np.array(self._timing.starts(sequence), np.int64)

    def best(self) -> Ints:
        """Search depth first until the tries run out, and return the best sequence found."""
        branches = [self._placings(self._best, 0)]
        while branches and (self._tries > 0 or not self._has_dived):
            if (placing := next(branches[-1], None)) is None:
                self._has_dived = True
                branches.pop()
            elif len(branches) < len(self._steps):
                branches.append(self._placings(placing[1], len(branches)))
            elif placing[0] < self._soonest:
                self._soonest, self._best = placing
        return self._best

    def _placings(self, sequence: Ints, turn: int) -> Iterator[tuple[int, Ints]]:
        """Yield each placing of one step that harms no order and may yet beat the best.

        A placing is the order's completion with it, and the sequence. That in which the step's
        job can go on soonest comes first.
        """
        problem, retimer, found = self._problem, self._retimers[turn], []
        operation = int(self._steps[turn])
        retimer.load(sequence)
        ready, machines = np.asarray(retimer.ready), problem.machine[sequence]
        is_placed = self._turn[problem.operation[sequence]] < turn
        if not retimer.tardiness:
            found.append((int(ready[operation]), 0, -1, -1))  # it stays last
        for option in range(*problem.option_offsets[operation : operation + 2]):
            queue = problem.operation[sequence[is_placed & (machines == problem.machine[option])]]
            for place, ahead in enumerate([problem.size, *queue.tolist()]):
                self._tries -= 1
                if retimer.queues.move(operation, option, ahead) and retimer.update(0, NEVER):
                    found.append((int(ready[operation]), -place, option, ahead))
                retimer.undo()
        tail = int(self._tails[operation])
        for moment, _, option, ahead in sorted(found):
            if moment + tail >= self._soonest:
                return
            placed = sequence.copy()
            retimer.load(sequence)
            if option >= 0:
                retimer.queues.move(operation, option, ahead)
                retimer.queues.store(placed)
                if self._loads.size and np.diff(self._starts(placed)[self._loads], axis=0).any():
                    continue  # it would break up a load
                retimer.update(0, NEVER)
            yield int(ready[self._ends].max()), placed
