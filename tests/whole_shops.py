"""Tiny shops that mix all the rules, and the rules worked out hour by hour with no solver logic."""

from datetime import datetime, time, timedelta
from functools import cache

from hypothesis import strategies as st

from solver import Alternative, Instance, Job, Machine, Operation, Shift

START = datetime(2027, 3, 5, 10)  # a Friday
FAMILIES = ["", "red", "blue", "white"]
CALENDARS = [
    [],
    [Shift(range(5), time(8), time(12)), Shift(range(4), time(13), time(16))],
    [Shift([0, 4, 6], time(22), time(6))],
    [Shift(range(7), time(11), time(14)), Shift([4], time(12), time(12))],
]


@st.composite
def whole_shops(draw, jobs=3, steps=2, machines=3):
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

    return Instance(
        [job() for _ in range(draw(st.integers(1, jobs)))],
        machines=[machine(name) for name in names],
        start=START if is_dated else None,
        unit="hours",
    )


@cache
def is_open(machine, hour):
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


def after_working(machine, hour, work):
    while work:
        work, hour = work - is_open(machine, hour), hour + 1
    return hour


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
            end = after_working(machines[operation.machine], start, operation.duration)
            held[operation.machine] += [(end, operation.family)] * (operation.duration > 0)
            complete = end + operation.wait
        ready.append(max(complete, shop.now * (len(job.started) < len(job.operations))))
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


def every_outcome(shop):
    """The weighted tardiness and makespan of every order and every choice of machines."""
    machines, states, ready = present(shop)

    @cache
    def outcomes(done, ready, states):
        found = set()
        for at, job in enumerate(shop.jobs):
            for operation in job.operations[done[at] :][:1]:
                for option in operation.options:
                    end, after = ready[at], dict(states)
                    if option.duration:
                        machine = machines[option.machine]
                        start = earliest_start(
                            machine, after[option.machine], operation.family, end
                        )
                        end = after_working(machine, start, option.duration)
                        after[option.machine] = end, operation.family, None
                    found |= outcomes(
                        (*done[:at], done[at] + 1, *done[at + 1 :]),
                        (*ready[:at], end + operation.wait, *ready[at + 1 :]),
                        tuple(after.items()),
                    )
        return found or {figures(shop, ready)}

    return outcomes(
        tuple(len(job.started) for job in shop.jobs), tuple(ready), tuple(states.items())
    )


def broken_rule(shop, placed):
    """`placed` has a machine and a start for each operation, job by job. None if all is well."""
    machines, states, ready = present(shop)
    queues, places = {name: [] for name in machines}, iter(placed)
    for job, job_ready in zip(shop.jobs, ready, strict=True):
        for step, operation in enumerate(job.operations):
            name, start = next(places)
            if step < len(job.started):
                continue
            work = {option.machine: option.duration for option in operation.options}.get(name)
            if work is None or start < job_ready:
                return "route"
            end = after_working(machines[name], start, work)
            queues[name] += [(start, end, operation.family)] * (work > 0)
            job_ready = end + operation.wait
    for name, queue in queues.items():
        state = states[name]
        for start, end, family in sorted(queue):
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
    assert all(
        row.end == after_working(machines[row.machine], row.start, row.duration) for row in rows
    )
    ends = {row.job: row.end for row in rows}
    completions = [ends[job.name] + job.operations[-1].wait for job in shop.jobs]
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
