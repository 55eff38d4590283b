"""The timing rule where work needs people or tools: the floor, run from event to event.

A step takes its machine for a changeover, a setup and a run. Each is worked in stints, and a stint
lasts until that work is done, its person leaves or its machine closes. Whenever something ends, the
steps that wait are served by their turns. So nobody is idle beside a step that they could take up,
unless the genes hold it back. Without people or tools, firm genes give the times of `Timing`.

A step that begins a load takes along those that wait and fit, as *riders*, which need no person of
their own. A step that overlaps arrives so as not to run dry if the one before goes on as it now
does. If that is held up after all, it pauses before its last pieces until they have come.

All that changes during a run lies in one block of memory. A search can so keep the floor as it is
at some moment, and try many ways on from there.
"""

import cython
import numpy as np
from cython.cimports.libc.limits import LLONG_MAX
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.string import memcpy
from cython.cimports.solver.kernels.crew.bits import Word, has_bit, lowest_bit, meet, set_bit
from cython.cimports.solver.kernels.crew.gene_codes import (
    CHANGEOVER,
    EARLY,
    FIRM,
    LEADER_SHIFT,
    OTHER,
    PATIENT,
    PUNCTUAL,
    RUN,
    SETUP,
    SPACING,
    TIED,
    USUAL,
)
from cython.cimports.solver.kernels.crew.state import (
    ARRIVED,
    AWAITED,
    BEGUN,
    FED_EARLY,
    FINISHED,
    HANDS,
    HOPELESS,
    PASSED,
    QUEUED,
    REFUSED,
    SETTING,
    SOME,
    STAFFED,
    STARTED,
    TAKEN,
    WHOLE,
    Event,
    Place,
    Step,
    Tally,
    Worker,
)
from cython.cimports.solver.kernels.objective import combined, job_cost
from cython.cimports.solver.kernels.sorting import sort_by
from cython.cimports.solver.kernels.timing import Timing

from solver.kernels.crew.stations import Stations
from solver.kernels.ints import Longs, long_zeros, zeros
from solver.kernels.problem import Problem

FAR = cython.declare(cython.longlong, 68_719_476_736)  # below every turn
PATIENCE = cython.declare(cython.int, 16)  # units of waiting that are worth one of work


class Floor:
    """Afterwards, the arrays have each operation's times, and `sequence` the options by start.

    `person` is who began its run, or else its setup. An event's item is a machine whose stint ends,
    then a calendar that opens or closes, then an operation whose job arrives, and last the
    coming of some step's last pieces.
    """

    def __init__(self, problem: Problem, stations: Stations | None = None) -> None:
        crew, stations = problem.crew, stations or Stations(problem)
        assert crew
        self.timing = Timing(problem)
        self.size, self.machines = problem.size, problem.machine_count
        self.people, self.calendars = len(crew.calendar), len(problem.calendars)
        self.callers = stations.count
        self.by_arrival = False  # if set, each step is given its turn as it arrives
        self.has_changeovers = len(problem.changeovers) > 1
        self.job_successor, self.job_offsets = problem.job_successor, problem.job_offsets
        self.user_offsets, self.users = problem.users
        self.place = problem.place[problem.option_offsets[: self.size]]
        self.setup, self.first_changeover = problem.setup, crew.first_changeover
        self.release = np.minimum.reduceat(problem.earliest, problem.option_offsets[: self.size])
        self.machine_free = crew.machine_free
        # The last calendar stands for those who are always there.
        self.machine_calendar = problem.calendar % np.int32(self.calendars + 1)
        self.person_calendar = crew.calendar % np.int32(self.calendars + 1)
        self.setters, self.runners, self.attention = crew.setters, crew.runners, crew.attention
        self.tool_offsets, self.tools = crew.tools
        self.tool_counts = crew.tool_counts
        self.is_running, self.at_work = crew.is_running, crew.at_work
        promised = problem.promised or problem
        self.promised = promised.due
        self.promise_weight = promised.weight * (promised is not problem)
        self.option_station, self.operation_station = stations.of_option, stations.of_operation
        self.teams, self.station_machines = stations.teams, stations.machines
        self.by_machine, self.by_person = stations.by_machine, stations.by_person
        self.demand = stations.demand
        self.person_words, self.machine_words = self.teams.shape[1], self.station_machines.shape[1]
        self.caller_words = self.by_machine.shape[1]

        self.by_rank, self.scratch = zeros(self.size), zeros(self.size)
        self.identity = np.arange(self.size, dtype=np.int32)
        self.rank = long_zeros(self.size)
        self.candidates, self.cursors = zeros(self.callers), zeros(self.callers)
        self.keys = long_zeros(self.callers)
        self.arrival, self.start, self.end = [long_zeros(self.size) for _ in range(3)]
        self.option, self.person, self.sequence = [zeros(self.size) for _ in range(3)]
        self.carrier = self.identity.copy()  # the step whose stints each one shares
        self.log = np.zeros((0, 5), np.int64)
        self._lay_out_state(problem.job_count)
        self._prepare_first_state(stations.team, stations.need)

    def _lay_out_state(self, jobs: cython.int) -> None:
        overlapping: cython.int = self.size * self.timing.has_overlaps
        lengths = [
            cython.sizeof(Tally),
            cython.sizeof(Place) * self.machines,
            cython.sizeof(Worker) * self.people,
            cython.sizeof(Step) * self.size,
            cython.sizeof(Event) * (self.machines + self.calendars + jobs + overlapping + 1),
            8 * jobs,
            8 * (self.calendars + 1),
            4 * (self.calendars + 1),
            4 * self.tool_counts.shape[0],
            *[4 * self.callers] * 3,
            8 * 3 * self.person_words,
            8 * self.machine_words,
            *[8 * self.caller_words] * 2,
            8 * overlapping,
        ]
        at: cython.longlong[::1] = np.cumsum([0, *[n // 8 + 1 for n in lengths]], dtype=np.int64)
        self.state = long_zeros(at[len(lengths)])
        base = cython.address(self.state[0])
        self.tally = cython.cast(cython.pointer(Tally), base)
        self.places = cython.cast(cython.pointer(Place), base + at[1])
        self.workers = cython.cast(cython.pointer(Worker), base + at[2])
        self.steps = cython.cast(cython.pointer(Step), base + at[3])
        self.events = cython.cast(cython.pointer(Event), base + at[4])
        self.job_ready = base + at[5]
        self.until = base + at[6]  # when each calendar next opens or closes
        self.is_open = cython.cast(cython.p_int, base + at[7])
        self.spare_tools = cython.cast(cython.p_int, base + at[8])
        self.first = cython.cast(cython.p_int, base + at[9])  # of the steps at each station
        self.team = cython.cast(cython.p_int, base + at[10])  # that each caller calls on
        self.need = cython.cast(cython.p_int, base + at[11])
        self.available = cython.cast(cython.pointer(Word), base + at[12])  # people, by the need
        self.idle = cython.cast(cython.pointer(Word), base + at[13])  # open machines with no step
        self.waiting = cython.cast(cython.pointer(Word), base + at[14])  # callers with a step
        self.touched = cython.cast(cython.pointer(Word), base + at[15])  # those with a new chance
        self.delivered = base + at[16]  # when each step's last pieces come, once that is known

    def _prepare_first_state(self, team: cython.int[::1], need: cython.int[::1]) -> None:
        """Set up the floor as it is at the plan's start, as far as no gene has a say in that."""
        for caller in range(self.callers):
            self.first[caller], self.team[caller], self.need[caller] = (
                -1,
                team[caller],
                need[caller],
            )
        for machine in range(self.machines):
            place = cython.address(self.places[machine])
            place.operation = place.last = place.person = place.next_firm = -1
            if self.machine_free[machine] > 0:
                place.operation = self.size  # it is down, as if with a step
                self._push(self.machine_free[machine], machine)
        for tool in range(self.tool_counts.shape[0]):
            self.spare_tools[tool] = self.tool_counts[tool]
        offsets = self.timing.supplier_offsets
        for operation in range(self.size):
            self.steps[operation].lacking = 1 + offsets[operation + 1] - offsets[operation]
            for at in range(self.tool_offsets[operation], self.tool_offsets[operation + 1]):
                self.spare_tools[self.tools[at]] -= self.is_running[operation]
        for calendar in range(self.calendars + 1):
            self._turn_calendar(calendar)
        self.tally.makespan = self.timing.floor
        self.first_state = self.state.copy()

    def work_through(self, genes: cython.int[::1]) -> bool:
        """Run the floor to its end. Return False if the genes make steps wait for each other."""
        with cython.nogil:
            self.begin(genes)
            is_done: cython.bint = self.run(LLONG_MAX, INFINITY)
        return is_done

    def stints(self, genes: cython.int[::1]) -> Longs | None:
        """Run the floor, and list each stint's operation, kind, person, start and end."""
        if not self.work_through(genes):
            return None
        self.log = log = np.zeros((self.tally.stints, 5), np.int64)
        self.work_through(genes)
        self.log = log[:0]
        carrier = np.asarray(self.carrier)
        riders = np.flatnonzero(carrier != self.identity)
        if not len(riders):
            return log
        log = log[np.argsort(log[:, 0], kind="stable")]
        firsts, ends = (
            np.searchsorted(log[:, 0], carrier[riders], each) for each in ("left", "right")
        )
        copies = log[np.concatenate([*map(np.arange, firsts, ends)])]
        copies[:, 0] = riders.repeat(ends - firsts)
        return np.vstack([log, copies])

    def completions(self) -> Longs:
        jobs = self.job_offsets.shape[0] - 1
        return np.array([self.job_ready[job] for job in range(jobs)], np.int64)

    @property
    def tardiness(self) -> float:
        return self.tally.tardiness

    @property
    def makespan(self) -> int:
        return self.tally.makespan

    def begin(self, genes: cython.int[::1]) -> cython.void:
        """Go back to the plan's start. The floor reads the genes as it runs, and keeps no copy."""
        self.option_genes = cython.address(genes[0])
        self.turn, self.ties = self.option_genes + self.size, self.option_genes + 2 * self.size
        self.habit_offsets = self.option_genes + 3 * self.size
        self.habits = self.habit_offsets + self.size + 1
        self.moments = self.option_genes + genes.shape[0] - self.size
        self.return_to(cython.address(self.first_state[0]))
        count: cython.int = 0
        for operation in range(self.size):
            if self.ties[operation] & FIRM or self.place[operation]:
                self.rank[operation] = self._rank(operation)
                self.by_rank[count] = operation
                count += 1
        sort_by(self.by_rank[:count], self.identity, self.rank, self.scratch)
        for at in range(count - 1, -1, -1):
            operation = self.by_rank[at]
            option = self.option_genes[operation]
            if self.timing.work[option] > 0:
                place = cython.address(self.places[self.timing.machine[option]])
                self.steps[operation].firm_behind, place.next_firm = place.next_firm, operation
        for machine in range(self.machines if count else 0):
            self._call_next_firm(machine, self.places[machine].next_firm)
        for job in range(self.job_offsets.shape[0] - 1):
            self._send(self.job_offsets[job], 0)

    def run(self, until: cython.longlong, limit: cython.double) -> cython.bint:
        """Run up to a moment. Return False if stuck, or as soon as the tardiness passes a limit."""
        tally = self.tally
        while tally.finished < self.size:
            while tally.events and self.events[0].moment <= tally.now:
                item = self._pop()
                if item < self.machines:
                    self._end_stint(item)
                elif item < self.machines + self.calendars:
                    self._turn_calendar(item - self.machines)
                elif item < self.machines + self.calendars + self.size:
                    self._arrive(item - self.machines - self.calendars)
                else:
                    self._touch_all()
            self._serve()
            is_idle: cython.bint = tally.pending == 0 and tally.finished < self.size
            if tally.tardiness > limit or (is_idle and (tally.events == 0 or self._is_stuck())):
                return False
            if tally.events == 0 or self.events[0].moment >= until:
                break
            tally.now = self.events[0].moment
        return True

    def keep(self, copy: cython.p_longlong) -> cython.void:
        memcpy(copy, self.tally, 8 * self.state.shape[0])

    def return_to(self, copy: cython.p_longlong) -> cython.void:
        """Go back to a kept moment. Only loose steps that arrive later may have new genes."""
        memcpy(self.tally, copy, 8 * self.state.shape[0])

    # Events

    def _push(self, moment: cython.longlong, item: cython.int) -> cython.void:
        hole: cython.int = self.tally.events
        self.tally.events += 1
        self.tally.pending += not self.machines <= item < self.machines + self.calendars
        while hole > 0 and self.events[(hole - 1) >> 1].moment > moment:
            self.events[hole] = self.events[(hole - 1) >> 1]
            hole = (hole - 1) >> 1
        self.events[hole].moment, self.events[hole].item = moment, item

    def _pop(self) -> cython.int:
        events, item = self.events, self.events[0].item
        self.tally.events -= 1
        self.tally.pending -= not self.machines <= item < self.machines + self.calendars
        length = self.tally.events
        hole: cython.int = 0
        while 2 * hole + 1 < length:
            child: cython.int = 2 * hole + 1
            child += events[child + 1].moment < events[child].moment
            if events[length].moment <= events[child].moment:
                break
            events[hole] = events[child]
            hole = child
        events[hole] = events[length]
        return item

    def _turn_calendar(self, calendar: cython.int) -> cython.void:
        now = self.tally.now
        is_always: cython.bint = calendar == self.calendars
        self.is_open[calendar] = is_always or self.timing.is_open(calendar, now)
        self.until[calendar] = LLONG_MAX if is_always else self.timing.next_change(calendar, now)
        if self.until[calendar] < LLONG_MAX:
            self._push(self.until[calendar], self.machines + calendar)
        for machine in range(self.machines):
            if self.machine_calendar[machine] == calendar and self.places[machine].operation < 0:
                set_bit(self.idle, machine, self.is_open[calendar])
        for person in range(self.people):
            if self.person_calendar[person] == calendar:
                self._note_person(person)
        if self.is_open[calendar]:
            self._touch_all()

    def _note_person(self, person: cython.int) -> cython.void:
        worker, words = self.workers[person], self.person_words
        room: cython.int = (100 - worker.load) * self.is_open[self.person_calendar[person]]
        set_bit(self.available + SOME * words, person, room > 0)
        set_bit(self.available + HANDS * words, person, room >= SETTING and not worker.is_setting)
        set_bit(self.available + WHOLE * words, person, room == 100)

    def _touch(self, callers: cython.pointer[Word]) -> cython.void:
        for word in range(self.caller_words):
            self.touched[word] |= callers[word]

    def _touch_all(self) -> cython.void:
        self._touch(self.waiting)

    # A step's way to its machine

    def _send(self, operation: cython.int, ready: cython.longlong) -> cython.void:
        """Note that one more of an operation's predecessors lets it begin. The last tells when.

        `ready` is when its job's previous step does, or 0 if this is about another job.
        """
        job = self.timing.job[operation]
        self.job_ready[job] = max(self.job_ready[job], ready)
        self.steps[operation].lacking -= 1
        if self.steps[operation].lacking > 0:
            return
        ready = max(self.job_ready[job], self.release[operation])
        for at in range(
            self.timing.supplier_offsets[operation], self.timing.supplier_offsets[operation + 1]
        ):
            ready = max(ready, self.job_ready[self.timing.job[self.timing.suppliers[at]]])
        if self.ties[operation] & PUNCTUAL:
            ready = max(ready, self.moments[operation])
        if ready > self.tally.now or self.timing.work[self.option_genes[operation]] == 0:
            self._push(ready, self.machines + self.calendars + operation)
        else:
            self._arrive(operation)

    def _arrive(self, operation: cython.int) -> cython.void:
        step, option = cython.address(self.steps[operation]), self.option_genes[operation]
        self.arrival[operation] = self.tally.now
        step.stage |= ARRIVED
        if self.timing.work[option] == 0:
            self._note_begun(operation, option)
            self._finish(operation)
        elif step.stage & TAKEN:
            if self.places[self.timing.machine[option]].kind != CHANGEOVER:
                set_bit(self.touched, self.timing.machine[option], True)
        elif step.stage & QUEUED:
            set_bit(self.touched, step.station, True)
        else:
            if self.by_arrival:
                self.tally.arrivals += 1
                self.turn[operation] = self.tally.arrivals * SPACING
            self._enqueue(operation)

    def _enqueue(self, operation: cython.int) -> cython.void:
        step, rank = cython.address(self.steps[operation]), self._rank(operation)
        step.stage |= QUEUED
        step.station = self.operation_station[operation]
        if self.ties[operation] & TIED:
            step.station = self.option_station[self.option_genes[operation]]
        link = self.first + step.station
        while link[0] >= 0 and self._rank(link[0]) < rank:
            link = cython.address(self.steps[link[0]].behind)
        step.behind, link[0] = link[0], operation
        set_bit(self.waiting, step.station, True)
        set_bit(self.touched, step.station, True)

    def _rank(self, operation: cython.int) -> cython.longlong:
        """Return what decides between steps at one machine: pinned places, and then turns."""
        if self.place[operation]:
            return self.place[operation] - (FAR << 24)
        return cython.cast(cython.longlong, self.turn[operation]) * (1 << 24) + operation

    def _call_next_firm(self, machine: cython.int, operation: cython.int) -> cython.void:
        """Have a machine wait for this firm step, or for the next that it has yet to take."""
        while operation >= 0 and self.steps[operation].stage & TAKEN:
            operation = self.steps[operation].firm_behind
        self.places[machine].next_firm = operation
        is_early: cython.bint = operation >= 0 and self.ties[operation] & EARLY
        if is_early and self.has_changeovers and not self.steps[operation].stage & QUEUED:
            self._enqueue(operation)

    # Serving those who wait

    def _serve(self) -> cython.void:
        """Give each waiting step, by its turn, the machine and the person that it can have now."""
        count = self._list_candidates()
        while count:
            best: cython.int = 0
            for at in range(1, count):
                best = at if self.keys[at] < self.keys[best] else best
            caller, operation = self.candidates[best], self.cursors[best]
            following: cython.int = -1
            if caller < self.machines:
                outcome: cython.int = STARTED if self._work(caller) else HOPELESS
            else:
                following = self.steps[operation].behind
                outcome = self._offer(operation)
            if outcome == HOPELESS or following < 0:
                count -= 1
                self.candidates[best], self.cursors[best] = (
                    self.candidates[count],
                    self.cursors[count],
                )
                self.keys[best] = self.keys[count]
            else:
                self.cursors[best], self.keys[best] = following, self._key(caller, following)
            if outcome == STARTED and self.tally.has_freed:
                for at in range(count):
                    set_bit(self.touched, self.candidates[at], True)
                count = self._list_candidates()
            elif outcome == STARTED:
                left: cython.int = 0
                for at in range(count):
                    self.candidates[left], self.cursors[left] = (
                        self.candidates[at],
                        self.cursors[at],
                    )
                    self.keys[left] = self.keys[at]
                    left += self._has_a_chance(self.candidates[at])
                count = left

    def _list_candidates(self) -> cython.int:
        count: cython.int = 0
        self.tally.has_freed = False
        for word in range(self.caller_words):
            bits: Word = self.touched[word] & self.waiting[word]
            self.touched[word] = 0
            while bits:
                caller: cython.int = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                if self._has_a_chance(caller):
                    is_machine: cython.bint = caller < self.machines
                    operation = self.places[caller].operation if is_machine else self.first[caller]
                    self.candidates[count], self.cursors[count] = caller, operation
                    self.keys[count] = self._key(caller, operation)
                    count += 1
        return count

    def _has_a_chance(self, caller: cython.int) -> cython.bint:
        """Tell quickly whether a caller has an open machine, and someone who may have room."""
        team, words = self.team[caller], self.person_words
        people = self.available + self.need[caller] * words
        if team and not meet(cython.address(self.teams[team, 0]), people, words):
            return False
        if caller < self.machines:
            return self.is_open[self.machine_calendar[caller]]
        return meet(cython.address(self.station_machines[caller, 0]), self.idle, self.machine_words)

    def _key(self, caller: cython.int, operation: cython.int) -> cython.longlong:
        """Return the turn of a step's next stint.

        Whoever is at work at the plan's start stays with it. Other running steps come next, unless
        an earlier plan had them wait for a person.
        """
        turn: cython.longlong = self.turn[operation]
        is_machine: cython.bint = caller < self.machines
        person: cython.int = -1 if is_machine else self.at_work[operation]
        if person >= 0 and self.is_open[self.person_calendar[person]]:
            turn -= FAR
        elif self.ties[operation] & USUAL:
            habit = self.places[caller].habit if is_machine else self.habit_offsets[operation]
            turn += self.habits[3 * habit + 2]
        elif not is_machine and self.is_running[operation]:
            turn -= FAR // 2
        return turn * (1 << 24) + operation

    def _may_begin(self, operation: cython.int) -> cython.bint:
        """Tell whether a step's job is there, its leader has begun and its tools are free."""
        if not self.steps[operation].stage & ARRIVED or self.is_running[operation]:
            return self.steps[operation].stage & ARRIVED
        leader: cython.int = (self.ties[operation] >> LEADER_SHIFT) - 1
        if leader >= 0 and not self.steps[leader].stage & BEGUN:
            self.steps[leader].stage |= AWAITED
            return False
        for at in range(self.tool_offsets[operation], self.tool_offsets[operation + 1]):
            if self.spare_tools[self.tools[at]] <= 0:
                return False
        return True

    def _is_next(self, operation: cython.int, machine: cython.int) -> cython.bint:
        """Tell whether a machine may take a step, as it waits for no firm one before that."""
        firm = self.places[machine].next_firm
        return firm < 0 or firm == operation or self._rank(operation) < self._rank(firm)

    def _changeover(self, option: cython.int) -> cython.longlong:
        if not self.has_changeovers:
            return 0
        last = self.places[self.timing.machine[option]].last
        if last < 0:
            return self.first_changeover[option]
        return self.timing.changeovers[self.timing.row[last] + self.timing.column[option]]

    def _offer(self, operation: cython.int) -> cython.int:
        """Start a step on the quickest of its machines that is idle and has someone for it.

        The outcome is hopeless if those behind it at its station can't start either.
        """
        is_early: cython.bint = not self.steps[operation].stage & ARRIVED
        first, end = (
            self.timing.option_offsets[operation],
            self.timing.option_offsets[operation + 1],
        )
        if self.ties[operation] & TIED:
            first, end = self.option_genes[operation], self.option_genes[operation] + 1
        is_let: cython.bint = is_early or self._may_begin(operation)
        outcome: cython.int = HOPELESS
        best: cython.int = -1
        least: cython.longlong = LLONG_MAX
        for option in range(first, end):
            machine = self.timing.machine[option]
            if not (has_bit(self.idle, machine) and self._is_next(operation, machine)):
                continue
            outcome, changeover = REFUSED, self._changeover(option)
            if not is_let or self.timing.work[option] == 0 or (is_early and changeover == 0):
                continue
            kind: cython.int = CHANGEOVER if changeover else SETUP if self.setup[option] else RUN
            if not self._lasts(option, kind, self.machine_calendar[machine]):
                continue
            if changeover + self.timing.work[option] < least and self._has_someone(option, kind):
                best, least = option, changeover + self.timing.work[option]
        if best < 0:
            return outcome
        if (
            end - first > 1
            and self.ties[operation] & PATIENT
            and self._waits_for_quicker(operation, least)
        ):
            return REFUSED
        self._take(operation, best)
        return STARTED

    def _waits_for_quicker(self, operation: cython.int, length: cython.longlong) -> cython.bint:
        """Tell whether a step had better wait for a busy machine than take so long on another."""
        for option in range(
            self.timing.option_offsets[operation], self.timing.option_offsets[operation + 1]
        ):
            place = cython.address(self.places[self.timing.machine[option]])
            # A step that has begun is sure to end, so this never waits for ever.
            if 0 <= place.operation < self.size and self.steps[place.operation].stage & BEGUN:
                changeover = self.timing.changeovers[
                    self.timing.row[place.option] + self.timing.column[option]
                ]
                wait: cython.longlong = max(place.ends - self.tally.now, 0) // PATIENCE
                if wait + changeover + self.timing.work[option] < length:
                    return True
        return False

    def _take(self, operation: cython.int, option: cython.int) -> cython.void:
        """Move a step from its station to its machine, and begin its first stint."""
        machine = self.timing.machine[option]
        self._dequeue(operation)
        set_bit(self.idle, machine, False)
        place = cython.address(self.places[machine])
        place.operation, place.option, place.left = operation, option, self._changeover(option)
        place.kind, place.person = CHANGEOVER, -1
        place.habit = self.habit_offsets[operation] if self.ties[operation] & USUAL else -1
        self._pass_what_is_done(machine)
        self._work(machine)

    def _dequeue(self, operation: cython.int) -> cython.void:
        """Take a step from its station. From now on, `behind` leads to the riders of its load."""
        step = cython.address(self.steps[operation])
        link = self.first + step.station
        while link[0] != operation:
            link = cython.address(self.steps[link[0]].behind)
        link[0], step.behind = step.behind, -1
        set_bit(self.waiting, step.station, self.first[step.station] >= 0)
        step.stage |= TAKEN

    def _fill_load(self, machine: cython.int) -> cython.void:
        """Add to the load that a machine begins the waiting steps that fit, by their turns."""
        carrier, option = self.places[machine].operation, self.places[machine].option
        room = self.timing.full - self.timing.fill[option]
        while True:
            best = self._best_rider(machine, room)
            if best < 0:
                return
            rider = self.timing.operation[best]
            self._dequeue(rider)
            self._note_begun(rider, best)
            self.carrier[rider], self.tally.has_freed = carrier, True
            self.steps[rider].behind, self.steps[carrier].behind = self.steps[carrier].behind, rider
            room -= self.timing.fill[best]

    def _best_rider(self, machine: cython.int, room: cython.longlong) -> cython.int:
        """Return the option of the first step in turn that can join a machine's load, or -1."""
        kind, firm = self.timing.kind[self.places[machine].option], self.places[machine].next_firm
        while firm >= 0 and self.steps[firm].stage & TAKEN:
            firm = self.steps[firm].firm_behind
        best: cython.int = -1
        for word in range(self.caller_words):
            bits: Word = self.by_machine[machine, word] & self.waiting[word]
            while bits:
                step = self.first[64 * word + lowest_bit(bits)]
                bits &= bits - 1
                while step >= 0 and (
                    best < 0 or self._rank(step) < self._rank(self.timing.operation[best])
                ):
                    for option in range(
                        self.timing.option_offsets[step], self.timing.option_offsets[step + 1]
                    ):
                        if (
                            self.timing.kind[option] == kind
                            and self.timing.fill[option] <= room
                            and (option == self.option_genes[step] or not self.ties[step] & TIED)
                            and (step == firm or not self.place[step])
                            and self._may_begin(step)
                        ):
                            best = option
                    step = self.steps[step].behind
        return best

    # A step on its machine

    def _pass_what_is_done(self, machine: cython.int) -> cython.void:
        """Move a machine's step on to the kind of work that it has left, and to that's habit."""
        place = cython.address(self.places[machine])
        while place.left == 0 and place.kind <= RUN:
            place.kind += 1
            place.left = self.setup[place.option]
            if place.kind != SETUP:
                place.left = (self.timing.work[place.option] - place.left) * (place.kind == RUN)
        if place.habit >= 0:
            first = self.habit_offsets[place.operation]
            last = self.habit_offsets[place.operation + 1] - 1
            while place.habit < last and self.habits[3 * place.habit] < place.kind:
                place.habit += 1
            if place.habit > last or (
                place.habit > first and self.habits[3 * place.habit] > place.kind
            ):
                place.habit -= 1  # the work takes more stints than it did

    def _work(self, machine: cython.int) -> cython.bint:
        """Begin a stint of a machine's step, if it can have a person."""
        place, now = cython.address(self.places[machine]), self.tally.now
        operation, option, kind = place.operation, place.option, place.kind
        begins: cython.bint = kind != CHANGEOVER and not self.steps[operation].stage & BEGUN
        if begins and not self._may_begin(operation):
            return False
        until, length = self.until[self.machine_calendar[machine]], place.left
        if self.timing.has_flow and kind == RUN:
            length = self._run_at_hand(machine)
            if length == 0 or not self._lasts(option, kind, self.machine_calendar[machine]):
                return False
        person: cython.int = -1
        if self._team(option, kind):
            usual = self.habits[3 * place.habit + 1] if place.habit >= 0 else -1
            person = self.at_work[operation] if begins else -1
            if person < 0 or self._choose(machine, person) != person:
                person = self._choose(machine, usual)
            if person < 0:
                return False
            until = min(until, self.until[self.person_calendar[person]])
            place.share = self.attention[option] if kind == RUN else SETTING
            self.workers[person].load += place.share
            self.workers[person].is_setting |= kind != RUN
            self._note_person(person)
        if begins:
            self._note_begun(operation, option)
            if self.timing.has_loads and self.timing.kind[option]:
                self._fill_load(machine)
        if person >= 0 and kind != CHANGEOVER and not self.steps[operation].stage & STAFFED:
            self.person[operation] = person
            self.steps[operation].stage |= STAFFED * (kind == RUN)
        run = self.timing.work[option] - self.setup[option]
        place.ends = now + place.left + run * (kind == SETUP)  # if nothing stops it
        length = min(length, until - now)
        place.left -= length
        if self.timing.has_overlaps and self.timing.rest[option] and kind != CHANGEOVER:
            self._pass_pieces_on(machine, length)
        place.person = person
        set_bit(self.waiting, machine, False)
        self._push(now + length, machine)
        if self.tally.stints < self.log.shape[0]:
            row = cython.address(self.log[self.tally.stints, 0])
            row[0], row[1], row[2], row[3], row[4] = operation, kind, person, now, now + length
        self.tally.stints += 1
        self.tally.trace = 1_000_003 * self.tally.trace + (option << 10) + person + now
        return True

    def _run_at_hand(self, machine: cython.int) -> cython.longlong:
        """Return how much of its run a machine's step can do without running dry."""
        place = cython.address(self.places[machine])
        operation, option = place.operation, place.option
        if self.timing.ahead[option] == 0 or not self.steps[operation].stage & FED_EARLY:
            return place.left
        at_hand = max(place.left - self.timing.work[option] + self.timing.ahead[option], 0)
        is_delivered: cython.bint = 0 < self.delivered[operation] <= self.tally.now + at_hand
        return place.left if is_delivered else at_hand

    def _pass_pieces_on(self, machine: cython.int, length: cython.longlong) -> cython.void:
        """Send a job's next step on its way, if the stint that begins now is to let it begin."""
        place, now = cython.address(self.places[machine]), self.tally.now
        option, following = place.option, place.operation + 1
        left: cython.longlong = place.left
        if place.kind == SETUP:
            left += self.timing.work[option] - self.setup[option]
        stops = self.timing.worked(option, now) + length
        ready = self.timing.ready(option, stops + left)
        if left == 0:
            self.delivered[following] = ready
        if self.steps[following].stage & FED_EARLY or left > self.timing.rest[option]:
            return
        job, own = self.timing.job[following], self.option_genes[following]
        if not self.steps[place.operation].stage & PASSED:
            self.steps[place.operation].stage |= PASSED
            self.job_ready[job] = self.timing.passed(option, stops + left)
        arrival = max(self.job_ready[job], now)
        dry = self.timing.worked(own, ready) - self.timing.ahead[own]
        if dry > self.timing.worked(own, arrival):
            arrival = self.timing.moment(own, dry)
        if left == 0 or arrival <= self.timing.moment(option, stops):
            self.steps[following].stage |= FED_EARLY
            self._send(following, arrival)
            self.tally.has_freed = True

    def _lasts(self, option: cython.int, kind: cython.int, calendar: cython.int) -> cython.bint:
        """Tell whether a calendar stays open for long enough, if this is an unbroken run."""
        if not self.timing.has_unbroken or kind != RUN or self.tally.now >= self.timing.limit:
            return True
        return self.until[calendar] - self.tally.now >= self.timing.unbroken[option]

    def _team(self, option: cython.int, kind: cython.int) -> cython.int:
        return self.runners[option] if kind == RUN else self.setters[option]

    def _need(self, option: cython.int, kind: cython.int) -> cython.int:
        return HANDS if kind != RUN else WHOLE if self.attention[option] == 100 else SOME

    def _has_someone(self, option: cython.int, kind: cython.int) -> cython.bint:
        team, need = self._team(option, kind), self._need(option, kind)
        for word in range(self.person_words if team else 0):
            bits: Word = self.teams[team, word] & self.available[need * self.person_words + word]
            while bits:
                person: cython.int = 64 * word + lowest_bit(bits)
                has_room: cython.bint = (
                    need != SOME or self.workers[person].load + self.attention[option] <= 100
                )
                if has_room and self._lasts(option, kind, self.person_calendar[person]):
                    return True
                bits &= bits - 1
        return team == 0

    def _choose(self, machine: cython.int, usual: cython.int) -> cython.int:
        """Return who takes up a machine's work, or -1.

        That is the usual person if they can. Otherwise it is the one with the least room to spare,
        then whoever was at the machine last, and then the one who is least in demand.
        """
        place = cython.address(self.places[machine])
        team, need = self._team(place.option, place.kind), self._need(place.option, place.kind)
        share = self.attention[place.option] if place.kind == RUN else SETTING
        sign: cython.int = -1 if self.ties[place.operation] & OTHER else 1
        best: cython.int = -1
        most: cython.int = 0
        for word in range(self.person_words):
            bits: Word = self.teams[team, word] & self.available[need * self.person_words + word]
            while bits:
                person: cython.int = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                load = self.workers[person].load
                stays = self._lasts(place.option, place.kind, self.person_calendar[person])
                if load + share > 100 or not stays:
                    continue
                if person == usual:
                    return person
                merit: cython.int = 2 * load + (person == place.person)
                merit = sign * ((merit << 11) - self.demand[person])
                if best < 0 or merit > most:
                    best, most = person, merit
        return best

    def _note_begun(self, operation: cython.int, option: cython.int) -> cython.void:
        self.start[operation], self.option[operation] = self.tally.now, option
        self.person[operation], self.carrier[operation] = -1, operation
        self.sequence[self.tally.listed] = option
        self.tally.listed += 1
        if self.steps[operation].stage & AWAITED:
            self.tally.has_freed = True
            self._touch_all()
        self.steps[operation].stage |= BEGUN
        if self.timing.work[option] > 0 and not self.is_running[operation]:
            for at in range(self.tool_offsets[operation], self.tool_offsets[operation + 1]):
                self.spare_tools[self.tools[at]] -= 1

    def _end_stint(self, machine: cython.int) -> cython.void:
        place = cython.address(self.places[machine])
        operation = place.operation
        if place.person >= 0:
            self.workers[place.person].load -= place.share
            self.workers[place.person].is_setting &= place.kind == RUN
            self._note_person(place.person)
            self._touch(cython.address(self.by_person[place.person, 0]))
        if operation < self.size:
            place.habit += place.habit >= 0
            self._pass_what_is_done(machine)
            if place.kind <= RUN:
                self.team[machine] = self._team(place.option, place.kind)
                self.need[machine] = self._need(place.option, place.kind)
                set_bit(self.waiting, machine, True)
                set_bit(self.touched, machine, True)
                return
            place.last = place.option
            if place.next_firm >= 0 and self.steps[place.next_firm].stage & TAKEN:
                self._call_next_firm(machine, place.next_firm)
            while operation >= 0:
                for at in range(self.tool_offsets[operation], self.tool_offsets[operation + 1]):
                    self.spare_tools[self.tools[at]] += 1
                    self._touch_all()
                self.person[operation] = self.person[place.operation]
                self._finish(operation)
                operation = self.steps[operation].behind
        place.operation = -1
        set_bit(self.idle, machine, self.is_open[self.machine_calendar[machine]])
        self._touch(cython.address(self.by_machine[machine, 0]))

    def _finish(self, operation: cython.int) -> cython.void:
        tally, job = self.tally, self.timing.job[operation]
        self.end[operation] = tally.now
        ready = self.timing.after_wait(operation, tally.now)
        tally.finished += 1
        self.steps[operation].stage |= FINISHED
        if self.job_successor[operation] < self.size:
            if self.steps[operation + 1].stage & FED_EARLY:
                self._push(ready, self.machines + self.calendars + self.size)
            else:
                self._send(operation + 1, ready)
            return
        self.job_ready[job] = ready
        tally.makespan = max(tally.makespan, ready)
        tally.completions += ready
        for at in range(self.user_offsets[operation], self.user_offsets[operation + 1]):
            self._send(self.users[at], 0)
        lot = self.timing.next_lot[job]
        while lot != job:
            if not self.steps[self.job_offsets[lot + 1] - 1].stage & FINISHED:
                return
            ready, lot = max(ready, self.job_ready[lot]), self.timing.next_lot[lot]
        cost = job_cost(self.timing.weight[job], self.timing.due[job], ready, self.timing.fine)
        cost += job_cost(self.promise_weight[job], self.promised[job], ready, self.timing.fine)
        tally.tardiness = combined(tally.tardiness, cost, self.timing.takes_largest)

    def _is_stuck(self) -> cython.bint:
        """Tell whether no step could start even if all were open and everyone were in."""
        for machine in range(self.machines):
            operation = self.places[machine].operation
            if operation >= 0 and (
                self.places[machine].kind == CHANGEOVER
                or self.steps[operation].stage & BEGUN
                or self._may_begin(operation)
            ):
                return False
        for station in range(self.machines, self.callers):
            operation = self.first[station]
            while operation >= 0:
                is_early: cython.bint = not self.steps[operation].stage & ARRIVED
                for option in range(
                    self.timing.option_offsets[operation], self.timing.option_offsets[operation + 1]
                ):
                    machine = self.timing.machine[option]
                    if (
                        (option == self.option_genes[operation] or not self.ties[operation] & TIED)
                        and self.timing.work[option] > 0
                        and self.places[machine].operation < 0
                        and self._is_next(operation, machine)
                        and (
                            self._changeover(option) > 0 if is_early else self._may_begin(operation)
                        )
                    ):
                        return False
                operation = self.steps[operation].behind
        return True
