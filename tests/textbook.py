"""Tiny shops of each kind, and all their schedules, worked out with no solver logic."""

from itertools import pairwise, permutations

from hypothesis import strategies as st

from solver import Instance, Job, Operation
from tests.whole_shops import every_outcome, values

OBJECTIVES = ["makespan", "tardiness", "completion", "max-lateness", "late-jobs"]


@st.composite
def shops_of_kind(draw, kind, jobs=4, machines=3):
    """An open shop has 7 operations at most, as all their sequences are tried."""
    names = [f"M{number}" for number in range(draw(st.integers(1, machines)))]
    most = min(jobs, 7 // len(names)) if kind == "open" else jobs
    return Instance(
        [
            Job(
                [Operation(name, draw(st.integers(0, 9))) for name in names],
                release=draw(st.sampled_from([0, 0, 0, 2, 7])),
                due=draw(st.none() | st.integers(-3, 30)),
                weight=draw(st.sampled_from([1, 1, 0, 2, 5])),
            )
            for _ in range(draw(st.integers(1, most)))
        ],
        kind=kind,
    )


def completions_by(shop, steps):
    """Start each step, a job's number and an operation, as soon as those before it allow."""
    ready, free = [job.release for job in shop.jobs], {}
    for job, operation in steps:
        if operation.duration:
            start = max(ready[job], free.get(operation.machine, 0))
            ready[job] = free[operation.machine] = start + operation.duration
    return tuple(ready)


def all_completions(shop):
    routes = [[(at, each) for each in job.operations] for at, job in enumerate(shop.jobs)]
    if shop.kind == "permutation":
        lists = ([step for route in each for step in route] for each in permutations(routes))
    elif shop.kind == "open":
        lists = permutations([step for route in routes for step in route if step[1].duration])
    else:
        return every_outcome(shop, figures=lambda _, completions: completions)
    return {completions_by(shop, steps) for steps in lists}


def optima(shop):
    outcomes = [values(shop, completions) for completions in all_completions(shop)]
    return {name: min(each[name] for each in outcomes) for name in OBJECTIVES}


def is_of_its_kind(shop, starts):
    """`starts` has one for each operation, job by job."""
    steps = [(at, each) for at, job in enumerate(shop.jobs) for each in job.operations]
    spans = [
        (job, each.machine, start, start + each.duration)
        for (job, each), start in zip(steps, starts, strict=True)
    ]
    if any(start < shop.jobs[job].release for job, _, start, _ in spans):
        return False
    busy = [each for each in spans if each[2] < each[3]]
    for one, other in permutations(busy, 2):
        if (one[0] == other[0] or one[1] == other[1]) and one[2] <= other[2] < one[3]:
            return False
    if shop.kind == "open":
        return True
    if any(a[0] == b[0] and b[2] < a[3] for a, b in pairwise(spans)):
        return False
    ahead = [(a[0], b[0]) for a, b in permutations(busy, 2) if a[1] == b[1] and a[2] < b[2]]
    return any(
        all(jobs.index(a) < jobs.index(b) for a, b in ahead)
        for jobs in permutations(range(len(shop.jobs)))
    )
