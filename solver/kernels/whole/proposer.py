"""Random moves that start from an operation which delays a late or last job."""

import cython
from cython.cimports.libc.string import memset
from cython.cimports.solver.kernels.random_stream import RandomStream
from cython.cimports.solver.kernels.whole.loader import Loader
from cython.cimports.solver.kernels.whole.retimer import Retimer

from solver.kernels.ints import zeros
from solver.kernels.problem import Problem

LONGEST_WALK = cython.declare(cython.int, 400)

# Of starting anywhere; of another machine, and of a trade with it; of moving whole jobs; of moving
# a run of one family; and of going further.
CHANCES = (0.1, 0.3, 0.3, 0.2, 0.2, 0.4)


class Proposer:
    """Makes its moves in the retimer's queues. The times that it goes by are those before them."""

    def __init__(self, problem: Problem, retimer: Retimer, random: RandomStream) -> None:
        self.retimer = retimer
        self.queues = retimer.queues
        self.timing = retimer.timing
        self.random = random
        self.loader = Loader(retimer, random)
        self.size = problem.size
        self.job_offsets = problem.job_offsets
        self.critical = zeros(problem.size)
        self.is_critical = zeros(problem.size + 1)
        self.blind_chance, self.machine_chance, self.trade_chance = CHANCES[:3]
        self.job_chance, self.run_chance, self.reach_chance = CHANCES[3:]

    def find_critical(self, makespan: cython.longlong) -> cython.void:
        """List what lies on the critical path of a late job, or of one that ends at `makespan`."""
        self.count = 0
        for job in range(self.retimer.job_last.shape[0]):
            last = self.retimer.job_last[job]
            if self.retimer.is_culprit(job) or self.retimer.ready[last] == makespan:
                self._list_path(last)
        memset(cython.address(self.is_critical[0]), 0, 4 * self.size)

    def _list_path(self, operation: cython.int) -> cython.void:
        """Follow what holds an operation up, back to where the path meets one that is listed."""
        while operation < self.size and not self.is_critical[operation]:
            self.is_critical[operation] = 1
            is_queued: cython.int = self._begin(operation) > self.retimer.arrival[operation]
            self.critical[self.count] = operation
            self.count += is_queued | self._has_choice(operation)
            supplier = self.queues.job_predecessor[operation]
            if self.retimer.has_needs:
                supplier = self.retimer.last_to_come(operation)
            operation = supplier + is_queued * (self.queues.ahead[operation] - supplier)

    def propose(self) -> cython.bint:
        """False if nothing was moved."""
        operation = self.random.below(self.size)
        is_blind: cython.bint = self.count == 0 or self.random.fraction() < self.blind_chance
        if not is_blind:
            operation = self.critical[self.random.below(self.count)]
        ahead = self.queues.ahead[operation]
        is_queued: cython.bint = self._begin(operation) > self.retimer.arrival[operation]
        if self._may_share_a_load(operation) and self.random.below(2):
            self.loader.propose(operation, self._reach())
        elif self._has_choice(operation) and (
            not is_queued or self.random.fraction() < self.machine_chance
        ):
            self._change_machine(operation)
        elif ahead == self.size:
            self._delay(operation, self._reach())
        elif self.random.fraction() < self.job_chance:
            self._shift_jobs(operation, ahead)
        elif (
            self.timing.row[self.queues.option[operation]]
            and self.random.fraction() < self.run_chance
        ):
            self._move_run(operation)
        elif self.random.below(2):
            self._advance(operation, self._reach())
        else:
            self._delay(ahead, self._reach())
        return self.queues.logged > 0

    def _may_share_a_load(self, operation: cython.int) -> cython.bint:
        return self.timing.has_loads and self.timing.kind[self.queues.option[operation]] > 0

    def _has_choice(self, operation: cython.int) -> cython.bint:
        return self.timing.option_offsets[operation + 1] > self.timing.option_offsets[operation] + 1

    def _begin(self, operation: cython.int) -> cython.longlong:
        return self.retimer.done[operation] - self.timing.work[self.queues.option[operation]]

    def _start(self, operation: cython.int) -> cython.longlong:
        return self.timing.moment(self.queues.option[operation], self._begin(operation))

    def _reach(self) -> cython.int:
        """How many places to go: mostly few."""
        reach: cython.int = 1
        while self.random.fraction() < self.reach_chance and reach < LONGEST_WALK:
            reach += 1 + self.random.below(reach)
        return reach

    def _advance(self, operation: cython.int, places: cython.int) -> cython.void:
        """It goes no further than past the one at work when its job arrives."""
        ahead = self.queues.ahead[operation]
        while places > 0 and ahead < self.size:
            places -= 1
            ahead = self.queues.ahead[ahead]
            if self.retimer.done[ahead] <= self.retimer.arrival[operation] and self.random.below(4):
                break
        self.queues.move(operation, self.queues.option[operation], ahead)

    def _delay(self, operation: cython.int, places: cython.int) -> cython.void:
        ahead = operation
        while places > 0 and self.queues.behind[ahead] < self.size:
            places -= 1
            ahead = self.queues.behind[ahead]
        self.queues.move(operation, self.queues.option[operation], ahead)

    def _ahead_at(
        self, operation: cython.int, option: cython.int, moment: cython.longlong
    ) -> cython.int:
        """The last other operation on an option's machine that is half done by a moment."""
        machine = self.timing.machine[option]
        place: cython.int = self.queues.position[operation]
        end: cython.int = max(place - LONGEST_WALK, 0)
        while (
            place > end
            and self.timing.machine[self.queues.option[self.queues.sequence[place]]] != machine
        ):
            place -= 1
        ahead = self.queues.sequence[place]
        if self.timing.machine[self.queues.option[ahead]] != machine:
            ahead = self.size
        twice = 2 * self.timing.worked(option, max(moment, 0))
        while ahead < self.size and (
            ahead == operation or self._begin(ahead) + self.retimer.done[ahead] > twice
        ):
            ahead = self.queues.ahead[ahead]
        behind = self.queues.behind[ahead] if ahead < self.size else self.queues.first[machine]
        while behind < self.size and (
            behind == operation or self._begin(behind) + self.retimer.done[behind] <= twice
        ):
            if behind != operation:
                ahead = behind
            behind = self.queues.behind[behind]
        return ahead

    def _change_machine(self, operation: cython.int) -> cython.void:
        """To a place between its arrival and its end; a neighbour there may take its old one."""
        old = self.queues.option[operation]
        old_ahead = self.queues.ahead[operation]
        option = self._other_option(operation)
        rival = self._other_option(operation)
        if self.timing.work[rival] < self.timing.work[option]:
            option = rival
        arrival = self.timing.moment(old, self.retimer.arrival[operation])
        span = self.timing.moment(old, self.retimer.done[operation]) - arrival
        share = self.random.fraction()
        ahead = self._ahead_at(
            operation, option, arrival + cython.cast(cython.longlong, (1 - share * share) * span)
        )
        if (
            not self.queues.move(operation, option, ahead)
            or self.random.fraction() > self.trade_chance
        ):
            return
        other = self.queues.behind[operation] if self.random.below(2) else ahead
        if other < self.size:
            for each in range(
                self.timing.option_offsets[other], self.timing.option_offsets[other + 1]
            ):
                if self.timing.machine[each] == self.timing.machine[old]:
                    self.queues.move(other, each, old_ahead)

    def _other_option(self, operation: cython.int) -> cython.int:
        first = self.timing.option_offsets[operation]
        option = first + self.random.below(self.timing.option_offsets[operation + 1] - first - 1)
        return option + (option >= self.queues.option[operation])

    def _shift_jobs(self, operation: cython.int, ahead: cython.int) -> cython.void:
        """One job goes earlier, or the one that holds it up goes later, or they trade places."""
        for _ in range(self._reach() - 1):
            if self.queues.ahead[ahead] < self.size:
                ahead = self.queues.ahead[ahead]
        span = self.retimer.ready[operation] - self._start(ahead) - self.timing.wait[operation]
        kind = self.random.below(3)
        if kind != 0:
            self._delay_job(ahead, span)
        if kind != 1:
            self._advance_job(operation, span)

    def _advance_job(self, operation: cython.int, span: cython.longlong) -> cython.void:
        """Its job's other operations come along as far as they would hold it up or wait for it."""
        job = self.timing.job[operation]
        first: cython.int = operation
        limit = self._start(operation) - span // 2
        while first > self.job_offsets[job] and self.retimer.ready[first - 1] > limit:
            first -= 1
            limit -= self.retimer.ready[first] - self._start(first)
        end: cython.int = self.job_offsets[job + 1] if self.random.below(2) else operation + 1
        for each in range(first, min(end, first + 64)):
            option = self.queues.option[each]
            moment = self.retimer.ready[each] - self.timing.wait[each] - span
            self.queues.move(each, option, self._ahead_at(each, option, moment))

    def _delay_job(self, operation: cython.int, span: cython.longlong) -> cython.void:
        job = self.timing.job[operation]
        first: cython.int = self.job_offsets[job] if self.random.below(2) else operation
        for each in range(min(self.job_offsets[job + 1], first + 64) - 1, first - 1, -1):
            option = self.queues.option[each]
            self.queues.move(each, option, self._ahead_at(each, option, self._start(each) + span))

    def _move_run(self, operation: cython.int) -> cython.void:
        """Some operations of one family, in a row, go past the next run or several."""
        family = self.timing.column[self.queues.option[operation]]
        is_forward: cython.bint = self.random.below(2)
        anchor = operation
        for _ in range(self._reach()):
            anchor = self._end_of_run(anchor, is_forward)
            beyond = self.queues.behind[anchor] if is_forward else self.queues.ahead[anchor]
            if beyond < self.size:
                anchor = beyond
        anchor = self._end_of_run(anchor, is_forward)
        each = self._end_of_run(operation, is_forward)
        ahead = anchor if is_forward else self.queues.ahead[anchor]
        for _ in range(16):
            following = self.queues.ahead[each] if is_forward else self.queues.behind[each]
            if not self.queues.move(each, self.queues.option[each], ahead):
                return
            if not is_forward:
                ahead = each
            if (
                following == self.size
                or self.timing.column[self.queues.option[following]] != family
            ):
                return
            if each == operation and self.random.below(2):
                return
            each = following

    def _end_of_run(self, operation: cython.int, is_forward: cython.bint) -> cython.int:
        family = self.timing.column[self.queues.option[operation]]
        for _ in range(16):
            beyond = self.queues.behind[operation] if is_forward else self.queues.ahead[operation]
            if beyond == self.size or self.timing.column[self.queues.option[beyond]] != family:
                break
            operation = beyond
        return operation
