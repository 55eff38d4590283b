"""Shops to test on, and slow but obvious ways to judge schedules. No solver logic is used here."""

from functools import cache
from itertools import pairwise

from hypothesis import strategies as st

from solver import Instance, Job, Machine, Operation

ANY_SHOP_ENGINES = ["tabu", "classic", "spt", "lpt", "mwkr", "fifo", "edd", "wspt"]


def shop(*routes, releases=(), **options):
    """`shop("A3 B2", "B4")` has two jobs; a letter is a machine, and the rest its duration."""
    releases = [*releases, *[0] * len(routes)]
    jobs = [
        Job([Operation(step[0], float(step[1:])) for step in route.split()], release=release)
        for route, release in zip(routes, releases, strict=False)
    ]
    return Instance(jobs, **options)


@st.composite
def shops(draw, jobs=5, steps=5, machines=4, shortest=0, longest=6):
    """With repeated machines, zero and equal durations, releases, one job or one machine."""
    names = [f"M{number}" for number in range(draw(st.integers(1, machines)))]
    waits = st.sampled_from([0, 0, 3, 8, 20]) if draw(st.booleans()) else st.just(0)
    operation = st.builds(Operation, st.sampled_from(names), st.integers(shortest, longest))
    job = st.builds(Job, st.lists(operation, min_size=1, max_size=steps), release=waits)
    return Instance(
        draw(st.lists(job, min_size=1, max_size=jobs)),
        machines=[Machine(name, available_from=draw(waits)) for name in names],
    )


tiny_shops = shops(jobs=3, steps=3, machines=3)


def notices_of(reading):
    return [*map(str, reading.notices)]


def routes_of(instance):
    return [[(op.machine, op.duration) for op in job.operations] for job in instance.jobs]


def assert_feasible(schedule):
    instance, rows = schedule.instance, list(schedule)
    available = {machine.name: machine.available_from for machine in instance.machines}
    for job in instance.jobs:
        own = [row for row in rows if row.job == job.name]
        assert [(row.machine, row.duration) for row in own] == [
            (o.machine, o.duration) for o in job.operations
        ]
        assert own[0].start >= job.release
        assert all(one.end <= other.start for one, other in pairwise(own))
    for name, opens in available.items():
        spans = sorted((row.start, row.end) for row in rows if row.machine == name and row.duration)
        assert all(end <= start for (_, end), (start, _) in pairwise([(0, opens), *spans]))
    assert schedule.makespan == max(row.end for row in rows)


def shortest_makespan(routes, job_ready, machine_ready):
    """Tries every order in which the operations could be started."""
    machines = list(machine_ready)

    @cache
    def search(done, jobs_free, machines_free):
        options = []
        for job, step in enumerate(done):
            if step < len(routes[job]):
                name, duration = routes[job][step]
                machine = machines.index(name)
                end = max(jobs_free[job], machines_free[machine] if duration else 0) + duration
                held = _with(machines_free, machine, end) if duration else machines_free
                rest = search(_with(done, job, step + 1), _with(jobs_free, job, end), held)
                options.append(max(end, rest))
        return min(options, default=0)

    return search((0,) * len(routes), tuple(job_ready), tuple(machine_ready.values()))


def optimum(instance):
    available = {machine.name: machine.available_from for machine in instance.machines}
    return shortest_makespan(routes_of(instance), [job.release for job in instance.jobs], available)


def _with(values, index, value):
    return (*values[:index], value, *values[index + 1 :])
