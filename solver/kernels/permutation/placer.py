"""Keeps a sequence of jobs, and puts a job where it costs least."""

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY
from cython.cimports.solver.kernels.objective import combined, job_cost
from cython.cimports.solver.kernels.random_stream import RandomStream

from solver.kernels.ints import Ints, long_zeros, zeros
from solver.kernels.problem import Problem

MOST_FRONTS = cython.declare(cython.int, 500)  # that one search for a swap tries


class Placer:
    """A score is the makespan; or the jobs' cost, with a fraction that grows with the makespan.

    Row i of `heads` has each machine's end after the first i jobs, and then their makespan; `costs`
    has their cost. Row i of `tails` has the longest paths through the last i jobs, from each
    machine and then from any release. The rows up to
    `timed_heads` and `timed_tails` are up to date.
    """

    def __init__(self, problem: Problem, random: RandomStream) -> None:
        count = problem.job_count
        times = problem.work.reshape(count, -1)
        release = problem.earliest[problem.job_offsets[:count]]
        self.times, self.release, self.machines = times, release, times.shape[1]
        self.due, self.weight, self.fine = problem.due, problem.weight, problem.fine
        self.counts_jobs = problem.objective.counts_jobs
        self.takes_largest = problem.objective.takes_largest
        self.effort = 0
        self.usual_makespan = times.sum() / self.machines + 1
        is_a_sum = self.counts_jobs and not self.takes_largest
        self.by_tails = times.all() and not self.counts_jobs
        self.by_shifts = times.all() and is_a_sum and self.machines == 1 and not release.any()
        self.random, self.jobs, self.free = random, zeros(count), long_zeros(self.machines + 1)
        self.heads, self.tails = np.zeros((2, count + 2, self.machines + 1), np.int64)
        self.costs, self.late_weight = np.zeros((2, count + 2), np.float64)

    def load(self, jobs: cython.int[::1]) -> cython.void:
        self.length, self.timed_heads, self.timed_tails = jobs.shape[0], 0, 0
        for place in range(self.length):
            self.jobs[place] = jobs[place]

    def remove(self, place: cython.int) -> cython.int:
        job = self.jobs[place]
        self.length -= 1
        for at in range(place, self.length):
            self.jobs[at] = self.jobs[at + 1]
        self.timed_heads = min(self.timed_heads, place)
        self.timed_tails = min(self.timed_tails, self.length - place)
        return job

    def insert(self, job: cython.int, place: cython.int) -> cython.void:
        self.timed_heads = min(self.timed_heads, place)
        self.timed_tails = min(self.timed_tails, self.length - place)
        for at in range(self.length, place, -1):
            self.jobs[at] = self.jobs[at - 1]
        self.jobs[place] = job
        self.length += 1

    def place(self, job: cython.int) -> cython.void:
        """Insert a job at one of its best places, chosen at random, and set `score`."""
        self._time_heads()
        self.score = INFINITY
        self.effort += (self.length + 1) * (2 * self.machines + 2)
        if self.by_tails:
            self.insert(job, self._place_by_tails(job))
        elif self.by_shifts:
            self.insert(job, self._place_by_shifts(job))
        else:
            self.insert(job, self._place_by_timing(job))

    def place_foremost(self, job: cython.int) -> Ints:
        """Insert a job at the first of its best places, and return the sequence so far."""
        self.takes_foremost = True
        with cython.nogil:
            self.place(job)
        self.takes_foremost = False
        return np.asarray(self.jobs[: self.length])

    def appraise(self) -> cython.double:
        self._time_heads()
        self.score = self._scored(self.costs[self.length], self.heads[self.length, self.machines])
        return self.score

    def _place_by_tails(self, job: cython.int) -> cython.int:
        """Try all places in the time of three timings (Taillard 1990)."""
        for row in range(self.timed_tails, self.length):
            other = self.jobs[self.length - 1 - row]
            tail: cython.longlong = 0
            for machine in range(self.machines - 1, -1, -1):
                tail = max(tail, self.tails[row, machine]) + self.times[other, machine]
                self.tails[row + 1, machine] = tail
            released: cython.longlong = max(
                self.tails[row, self.machines], self.release[other] + tail
            )
            self.tails[row + 1, self.machines] = released
        self.timed_tails = self.length
        best: cython.int = 0
        ties: cython.int = 0
        for place in range(self.length + 1):
            end: cython.longlong = self.release[job]
            makespan: cython.longlong = self.tails[self.length - place, self.machines]
            for machine in range(self.machines):
                end = max(end, self.heads[place, machine]) + self.times[job, machine]
                makespan = max(makespan, end + self.tails[self.length - place, machine])
            if self._takes(makespan, cython.address(ties)):
                best = place
        return best

    def _place_by_shifts(self, job: cython.int) -> cython.int:
        """On one machine, all jobs behind the new one are later by just its time."""
        work = self.times[job, 0]
        makespan = self.heads[self.length, 0] + work
        behind: cython.double = 0
        best: cython.int = 0
        ties: cython.int = 0
        for place in range(self.length, -1, -1):
            own = self._cost(job, self.heads[place, 0] + work)
            if self._takes(self.costs[place] + own + behind, cython.address(ties)):
                best = place
            if place:
                behind += self._cost(self.jobs[place - 1], self.heads[place, 0] + work)
        self.score = self._scored(self.score, makespan)
        return best

    def _place_by_timing(self, job: cython.int) -> cython.int:
        free: cython.p_longlong = cython.address(self.free[0])
        best: cython.int = 0
        ties: cython.int = 0
        for place in range(self.length, -1, -1):
            end = self._pass(job, cython.address(self.heads[place, 0]), free)
            cost = combined(self.costs[place], self._cost(job, end), self.takes_largest)
            at: cython.int = place
            # No job that is yet to be timed can cost less than it does without the new one.
            rest: cython.double = 0
            while at < self.length and cost + rest <= self.score:
                end = self._pass(self.jobs[at], free, free)
                cost = combined(cost, self._cost(self.jobs[at], end), self.takes_largest)
                at += 1
                rest = 0 if self.takes_largest else self.costs[self.length] - self.costs[at]
            self.effort += (at - place) * (self.machines + 2)
            score = self._scored(cost, free[self.machines])
            if at == self.length and self._takes(score, cython.address(ties)):
                best = place
        return best

    def swap_once(self) -> cython.bint:
        """On one machine, let the first two jobs that gain by it change places. Tell if any did."""
        self._time_heads()
        for place in range(self.length):
            job = self.jobs[place]
            is_late: cython.bint = self.heads[place + 1, 0] > self.due[job]
            self.late_weight[place + 1] = self.late_weight[place] + self.weight[job] * is_late
        offset = self.random.below(self.length)
        for count in range(min(self.length, MOST_FRONTS)):
            front: cython.int = (count + offset) % self.length
            one = self.jobs[front]
            self.effort += 2 * (self.length - front)
            for back in range(front + 2, self.length):
                other = self.jobs[back]
                shift = self.times[other, 0] - self.times[one, 0]
                cost = self._cost(other, self.heads[front + 1, 0] + shift)
                cost += self._cost(one, self.heads[back + 1, 0])
                before = self.costs[back + 1] - self.costs[front]
                # Those in between that are late already lose or gain the whole shift at most.
                least = self.costs[back] - self.costs[front + 1]
                least += shift * (self.late_weight[back] - self.late_weight[front + 1])
                if cost + max(least, 0) >= before:
                    continue
                self.effort += back - front
                for at in range(front + 1, back):
                    cost += self._cost(self.jobs[at], self.heads[at + 1, 0] + shift)
                if cost < before:
                    self.jobs[front], self.jobs[back], self.timed_heads = other, one, front
                    return True
        return False

    def _takes(self, score: cython.double, ties: cython.p_int) -> cython.bint:
        """Tell whether a place is the new choice, and if so make its score the one to beat."""
        if score > self.score:
            return False
        ties[0] = ties[0] + 1 if score == self.score else 1
        self.score = score
        if self.takes_foremost:  # only the way by tails tries the places from the front
            return ties[0] == 1 or not self.by_tails
        return ties[0] == 1 or self.random.below(ties[0]) == 0

    def _time_heads(self) -> cython.void:
        for row in range(self.timed_heads, self.length):
            job = self.jobs[row]
            before: cython.p_longlong = cython.address(self.heads[row, 0])
            end = self._pass(job, before, cython.address(self.heads[row + 1, 0]))
            self.costs[row + 1] = combined(
                self.costs[row], self._cost(job, end), self.takes_largest
            )
        self.timed_heads = self.length

    def _pass(
        self, job: cython.int, before: cython.p_longlong, after: cython.p_longlong
    ) -> cython.longlong:
        """Send a job through the machines, and return its completion."""
        end = self.release[job]
        times: cython.p_longlong = cython.address(self.times[job, 0])
        for machine in range(self.machines):
            if times[machine]:
                after[machine] = end = max(end, before[machine]) + times[machine]
            else:  # it passes this machine by
                after[machine] = before[machine]
        after[self.machines] = max(before[self.machines], end)
        return end

    def _cost(self, job: cython.int, completion: cython.longlong) -> cython.double:
        return job_cost(self.weight[job], self.due[job], completion, self.fine)

    def _scored(self, cost: cython.double, makespan: cython.longlong) -> cython.double:
        return cost + makespan / (makespan + self.usual_makespan) if self.counts_jobs else makespan
