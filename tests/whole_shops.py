"""Tiny shops that mix all the rules, and the rules worked out hour by hour with no solver logic."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, time, timedelta
from functools import cache, lru_cache

from hypothesis import strategies as st

from solver import Alternative, InputError, Instance, Job, Machine, Need, Operation, Pin, Shift

START = datetime(2027, 3, 5, 10)  # a Friday
FAMILIES = ["", "red", "blue", "white"]
CALENDARS = [
    [],
    [Shift(range(5), time(8), time(12)), Shift(range(4), time(13), time(16))],
    [Shift([0, 4, 6], time(22), time(6))],
    [Shift(range(7), time(11), time(14)), Shift([4], time(12), time(12))],
]


@st.composite
def whole_shops(draw, jobs=3, steps=2, machines=3, needs=False):
    """Changeovers are random, so many break the triangle inequality."""
    names = [f"M{number}" for number in range(draw(st.integers(1, machines)))]
    is_dated, work, family = draw(st.booleans()), st.integers(0, 6), st.sampled_from(FAMILIES)
    seldom = st.sampled_from([0, 0, 0, 2, 7])

    def machine(name):
        closures = draw(st.lists(st.tuples(st.integers(-2, 12), st.integers(1, 5)), max_size=2))
        return Machine(
            name,
            available_from=draw(seldom),
            shifts=draw(st.sampled_from(CALENDARS)) if is_dated else [],
            closed=[(start, start + length) for start, length in closures],
            changeovers=draw(st.dictionaries(st.tuples(family, family), st.integers(0, 9))),
            set_up_for=draw(family),
        )

    def operation():
        own, *others = draw(st.lists(st.sampled_from(names), min_size=1, max_size=2, unique=True))
        alternatives = [Alternative(name, draw(work)) for name in others]
        return Operation(
            own, draw(work), alternatives=alternatives, wait=draw(seldom), family=draw(family)
        )

    def job():
        return Job(
            [operation() for _ in range(draw(st.integers(1, steps)))],
            release=draw(seldom),
            due=draw(st.none() | st.integers(-3, 30)),
            weight=draw(st.sampled_from([1, 1, 0, 2, 5])),
        )

    made = [job() for _ in range(draw(st.integers(1, jobs)))]
    return Instance(
        draw(with_needs(made)) if needs else made,
        machines=[machine(name) for name in names],
        start=START if is_dated else None,
        unit="hours",
    )


@st.composite
def with_needs(draw, jobs):
    """Any job may need any other at any step, but in no circle."""
    sequence, linked = draw(st.permutations(range(len(jobs)))), list(jobs)
    for place, at in enumerate(sequence):
        step = st.integers(1, len(jobs[at].operations))
        others = [other for other in sequence[:place] if draw(st.integers(0, 2))]
        linked[at] = replace(jobs[at], needs=[Need(str(each + 1), draw(step)) for each in others])
    return linked


@st.composite
def lived_shops(draw, jobs=3, steps=2, machines=3, progress=True, needs=False):
    """Whole shops with overtime, outside work, waits in working days, and work under way."""
    shop = draw(whole_shops(jobs, steps, machines, needs))
    spans = st.lists(st.tuples(st.integers(-2, 60), st.integers(1, 9)), max_size=2)
    holiday = draw(st.sampled_from([[], [(62, 86)]]))  # Monday
    free = {machine.name for machine in shop.machines}

    def machine(old):
        overtime = [(start, start + length) for start, length in draw(spans)]
        return replace(old, overtime=overtime, closed=[*old.closed, *holiday])

    def operation(old):
        days = draw(st.sampled_from([0, 0, 0.25, 1])) if shop.start else 0
        if draw(st.integers(0, 4)) == 0:
            return Operation("", wait=old.wait or int(not days), working_days=days)
        setup = draw(st.integers(0, 2))
        options = [
            Alternative(o.machine, setup=setup, per_piece=o.duration // 2) for o in old.options
        ]
        return replace(old.with_options(options) if draw(st.booleans()) else old, working_days=days)

    def job(old):
        new = replace(old, operations=[*map(operation, old.operations)], quantity=2)
        first, kind = new.operations[0], draw(st.integers(0, 4 * progress))
        if kind == 1:
            return replace(new, back_on=draw(st.integers(1, 30)), release=0)
        if kind < 2 or first.is_outside or not all(o.running_time for o in first.options):
            return new
        name = draw(st.sampled_from(first.options)).machine
        name = name if kind > 2 and name in free else ""
        free.discard(name)
        is_even = all(o.running_time % 2 == 0 for o in first.options)
        made = draw(st.integers(0, int(is_even)))
        left = draw(st.none() | st.integers(1, 5))
        return replace(new, done_quantity=made, on_machine=name, time_left=left, release=0)

    return replace(shop, jobs=[*map(job, shop.jobs)], machines=[*map(machine, shop.machines)])


@st.composite
def pins_for(draw, shop):
    """Random pins that fit their own steps, but may well contradict each other."""
    pins, places = [], Counter()
    steps = [(job, at) for job in shop.jobs for at in range(begun(job), len(job.operations))]
    for job, at in draw(st.permutations(steps))[: draw(st.integers(1, 4))]:
        machine, work = draw(st.sampled_from([*works_of(job, at).items()]))
        has_place = bool(work) and draw(st.integers(0, 3)) > 0
        places[machine] += has_place
        time = draw(st.sampled_from([None, None, 3, 11]))
        place = places[machine] * has_place
        pins.append(Pin(job.name, at + 1, machine=machine, place=place, not_before=time))
    return pins


@st.composite
def pinned_shops(draw, jobs=3, steps=2, machines=3, needs=False):
    shop = draw(lived_shops(jobs, steps, machines, needs=needs))
    pins = draw(pins_for(shop))
    while True:
        with suppress(InputError):
            return replace(shop, pins=pins)
        pins.pop()


def pin_on(pins, job, step):
    found = (pin for pin in pins if (pin.job, pin.step) == (job.name, str(step + 1)))
    return next(found, Pin(job.name, step + 1))


@cache
def is_open(machine, hour):
    if any(start <= hour < end for start, end in machine.overtime):
        return True
    if any(start <= hour < end for start, end in machine.closed):
        return False
    moment = START + timedelta(hours=hour)
    for shift in machine.shifts:
        for days_ago in (0, 1):
            begins = datetime.combine(moment.date() - timedelta(days_ago), shift.start)
            length = timedelta(hours=(shift.end.hour - shift.start.hour) % 24 or 24)
            if begins.weekday() in shift.days and begins <= moment < begins + length:
                return True
    return not machine.shifts


@lru_cache(maxsize=1000)
def after_working(machine, hour, work):
    while work:
        work, hour = work - is_open(machine, hour), hour + 1
    return hour


def after_waiting(shop, operation, hour):
    closures = tuple(machine.closed for machine in shop.machines)
    return after_working_days(closures, hour + operation.wait, operation.working_days)


@lru_cache(maxsize=1000)
def after_working_days(closures, hour, days):
    left = round(24 * days)
    while left:
        is_shut = all(any(a <= hour < b for a, b in closed) for closed in closures)
        left -= (START + timedelta(hours=hour)).weekday() < 5 and not is_shut
        hour += 1
    return hour


def works_of(job, step):
    """The work of a step on each of its machines, after what is done of it."""
    operation = job.operations[step]
    if step != len(job.started) or not job.has_progress or operation.is_outside:
        return {option.machine: option.duration for option in operation.options}
    works = {}
    for option in operation.options:
        left = (option.duration - option.setup) * (job.quantity - job.done_quantity) // job.quantity
        left = left if job.time_left is None else job.time_left
        works[option.machine] = left + option.setup * (not job.on_machine)
    return works


def begun(job):
    """How many of its steps have started or are under way."""
    rest = job.operations[len(job.started) :]
    is_away = job.back_on is not None and rest[0].is_outside
    return len(job.started) + bool(job.on_machine or is_away)


def needed_at(shop, job, step):
    """The numbers of the jobs that a step waits for."""
    names, own = [each.name for each in shop.jobs], job.operations[step].step or str(step + 1)
    is_here = [need for need in job.needs if need.at == own or (not need.at and step == 0)]
    return [names.index(need.job) for need in is_here]


def supplied(shop, job, step, done, ready):
    """When a step has all that it needs, or None if a job that it needs is not yet timed."""
    others = needed_at(shop, job, step)
    if any(done[each] < len(shop.jobs[each].operations) for each in others):
        return None
    return max((ready[each] for each in others), default=0)


def next_open(machine, hour):
    return after_working(machine, hour, 1) - 1


def earliest_start(machine, state, family, job_ready):
    """`state` is when the machine is free, its family, and the changeover that it has begun."""
    free, before, begun = state
    changeover = machine.changeovers.get((before, family), 0)
    if begun and begun[0] == family:
        changeover = max(changeover - begun[1], 0)
    return next_open(machine, max(after_working(machine, free, changeover), job_ready))


def present(shop):
    """Each machine's state and each job's ready time, once what has started is over."""
    machines = {machine.name: machine for machine in shop.machines}
    held, ready = {name: [] for name in machines}, []
    for job in shop.jobs:
        complete = job.release
        for start, operation in zip(job.started, job.operations, strict=False):
            end = after_working(machines.get(operation.machine), start, operation.duration)
            if operation.duration:
                held[operation.machine].append((end, operation.family))
            complete = after_waiting(shop, operation, end)
        if machine := machines.get(job.on_machine):
            step = len(job.started)
            free = max(shop.now, machine.available_from, *(end for _, end in machine.downtimes))
            end = after_working(machine, free, works_of(job, step)[machine.name])
            held[machine.name].append((end, job.operations[step].family))
            complete = after_waiting(shop, job.operations[step], end)
        complete = max(complete, job.back_on or 0)
        ready.append(max(complete, shop.now * (begun(job) < len(job.operations))))
    states = {}
    for name, machine in machines.items():
        end, family = max(held[name], default=(0, machine.set_up_for))
        free = max(
            end, shop.now, machine.available_from, *(until for _, until in machine.downtimes)
        )
        states[name] = free, family, machine.changing_to
    return machines, states, ready


def figures(shop, completions):
    pairs = zip(shop.jobs, completions, strict=True)
    late = sum(job.weight * max(end - job.due, 0) for job, end in pairs if job.due is not None)
    return late, max(completions)


def values(shop, completions):
    """Every objective's figure, for a shop without components."""
    pairs = [*zip(shop.jobs, completions, strict=True)]
    lateness = [(job.weight, end - job.due) for job, end in pairs if job.due is not None]
    return {
        "makespan": max(completions),
        "tardiness": figures(shop, completions)[0],
        "completion": sum(job.weight * end for job, end in pairs),
        "max-lateness": max((late for _, late in lateness), default=0),
        "late-jobs": sum(weight for weight, late in lateness if late > 0),
    }


def every_outcome(shop, pins=None, figures=figures):
    """The weighted tardiness and makespan of every order and every choice of machines.

    There is none if the pins contradict.
    """
    machines, states, ready = present(shop)
    pins = shop.pins if pins is None else pins
    numbers = {job.name: at for at, job in enumerate(shop.jobs)}

    def has_its_turn(pin, name, done):
        waiting = [
            p.place
            for p in pins
            if p.place and p.machine == name and done[numbers[p.job]] < int(p.step)
        ]
        return pin.place == min(waiting, default=0)

    @cache
    def outcomes(done, ready, states):
        if all(at == len(job.operations) for at, job in zip(done, shop.jobs, strict=True)):
            return {figures(shop, ready)}
        found = set()
        for at, job in enumerate(shop.jobs):
            for operation in job.operations[done[at] :][:1]:
                pin = pin_on(pins, job, done[at])
                if (supply := supplied(shop, job, done[at], done, ready)) is None:
                    continue
                for name, work in works_of(job, done[at]).items():
                    if pin.machine not in ("", name) or (
                        work and not has_its_turn(pin, name, done)
                    ):
                        continue
                    end, after = max(ready[at], supply, pin.not_before or 0), dict(states)
                    if work:
                        start = earliest_start(machines[name], after[name], operation.family, end)
                        end = after_working(machines[name], start, work)
                        after[name] = end, operation.family, None
                    found |= outcomes(
                        (*done[:at], done[at] + 1, *done[at + 1 :]),
                        (*ready[:at], after_waiting(shop, operation, end), *ready[at + 1 :]),
                        tuple(after.items()),
                    )
        return found

    return outcomes(tuple(map(begun, shop.jobs)), tuple(ready), tuple(states.items()))


def broken_rule(shop, placed):
    """`placed` has a machine and a start for each operation, job by job. None if all is well."""
    machines, states, ready = present(shop)
    queues, places = {name: [] for name in machines}, iter(placed)
    completions, waiting = [], []
    for job, job_ready in zip(shop.jobs, ready, strict=True):
        for step, operation in enumerate(job.operations):
            name, start = next(places)
            if step < begun(job):
                continue
            work = works_of(job, step).get(name)
            if work is None or start < job_ready:
                return "route"
            pin = pin_on(shop.pins, job, step)
            if pin.machine not in ("", name) or start < (pin.not_before or 0):
                return "pin"
            end = after_working(machines.get(name), start, work)
            if work:
                queues[name].append((start, end, operation.family, pin.place))
            job_ready = after_waiting(shop, operation, end)
            waiting += [(other, start) for other in needed_at(shop, job, step)]
        completions.append(job_ready)
    if any(start < completions[other] for other, start in waiting):
        return "needs"
    for name, queue in queues.items():
        state = states[name]
        pinned = sum(bool(place) for *_, place in queue)
        if [place for *_, place in sorted(queue)[:pinned]] != [*range(1, pinned + 1)]:
            return "pin"
        for start, end, family, _ in sorted(queue):
            if earliest_start(machines[name], state, family, start) != start:
                return "queue"
            state = end, family, None
    return None


def places_of(schedule):
    return [(row.machine, row.start) for row in schedule]


def assert_keeps_the_rules(schedule):
    shop, rows = schedule.instance, list(schedule)
    assert broken_rule(shop, places_of(schedule)) is None
    machines = {machine.name: machine for machine in shop.machines}
    jobs, ready = {job.name: job for job in shop.jobs}, {}
    for row in rows:
        job = jobs[row.job]
        end = after_working(machines.get(row.machine), row.start, row.duration)
        ready[row.job] = after_waiting(shop, job.operations[row.operation - 1], end)
        if not row.machine and len(job.started) < row.operation <= begun(job):
            ready[row.job] = job.back_on
        assert row.end == (end if row.machine else ready[row.job])
    completions = list(ready.values())
    assert (schedule.weighted_tardiness, schedule.makespan) == figures(shop, completions)


def assert_nothing_can_start_earlier(schedule):
    """With every other operation left where it is."""
    shop, placed = schedule.instance, places_of(schedule)
    for at, (name, start) in enumerate(placed):
        for earlier in () if shop.arrays.fixed[at] else range(max(start - 100, 0), start):
            assert broken_rule(shop, [*placed[:at], (name, earlier), *placed[at + 1 :]])


def queues_of(schedule):
    rows = sorted(enumerate(schedule), key=lambda pair: pair[1].start)
    return {
        m.name: [at for at, row in rows if row.machine == m.name and row.duration]
        for m in schedule.instance.machines
    }


def completions_by_queues(shop, queues, machine_of):
    """Each job's completion with these queues, or None if they deadlock or break a pin."""
    machines, states, ready = present(shop)
    firsts = [sum(len(job.operations) for job in shop.jobs[:at]) for at in range(len(shop.jobs))]
    done = [*map(begun, shop.jobs)]
    over = {first + at for first, count in zip(firsts, done, strict=True) for at in range(count)}
    queues = {name: [at for at in queue if at not in over] for name, queue in queues.items()}
    taken = Counter()
    for _ in range(shop.operation_count):
        for at, job in enumerate(shop.jobs):
            for operation in job.operations[done[at] :][:1]:
                name = machine_of[number := firsts[at] + done[at]]
                work, pin = works_of(job, done[at])[name], pin_on(shop.pins, job, done[at])
                supply = supplied(shop, job, done[at], done, ready)
                if supply is None or (work and queues[name][0] != number):
                    continue
                end = max(ready[at], supply, pin.not_before or 0)
                if work:
                    queues[name].pop(0)
                    taken[name] += 1
                    if pin.place not in (0, taken[name]):
                        return None
                    start = earliest_start(machines[name], states[name], operation.family, end)
                    end = after_working(machines[name], start, work)
                    states[name] = end, operation.family, None
                ready[at], done[at] = after_waiting(shop, operation, end), done[at] + 1
    return ready if done == [len(job.operations) for job in shop.jobs] else None
