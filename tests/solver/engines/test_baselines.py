"""Each baseline against a result worked out by hand, a theorem, or a plain twin."""

import math
import threading
from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from itertools import count, permutations

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from solver import InputError, Instance, Job, Machine, Operation, Person, catalog, solve
from solver import solve_by_rules as by_rules
from solver.engines import engines_for, rules_left_out
from solver.engines.baselines.carlier import best_queue
from solver.model.generator import random_shop
from tests.shops import assert_feasible, shop, shops
from tests.textbook import OBJECTIVES, completions_by, is_of_its_kind, optima, shops_of_kind
from tests.whole_shops import lived_shops, pinned_shops, whole_shops

RULES = ["spt", "lpt", "mwkr", "fifo", "edd", "wspt", "slack", "atc"]
textbook_shops = st.one_of([shops_of_kind(kind, 6) for kind in ("job", "permutation", "open")])


def table(*rows, kind="job", **columns):
    """Each row has a job's times, and each column one field of all jobs."""
    jobs = [
        Job(
            [Operation(f"M{number}", time) for number, time in enumerate(row, 1)],
            **{name: values[at] for name, values in columns.items()},
        )
        for at, row in enumerate(rows)
    ]
    return Instance(jobs, kind=kind)


def run(instance, engine, machine="M1", **options):
    """Return a machine's queue of jobs, and the schedule."""
    schedule = solve(instance, engine=engine, **options).schedule
    rows = sorted(schedule, key=lambda row: row.start)
    return "".join(row.job for row in rows if row.machine == machine), schedule


def test_wspt_by_hand():
    # The ratios are 2.5, 1, 2 and 2, and the tie goes to job 3: 3·3 + 4·11 + 1·13 + 2·18.
    queue, schedule = run(table([5], [3], [8], [2], weight=[2, 3, 4, 1]), "wspt")
    assert (queue, schedule.value("completion")) == ("2341", 102)


def test_minimum_slack_by_hand():
    # At 0 the slacks are 4, 3, 1 and 9. At 6, jobs 1 and 2 have none left, so job 1 wins the tie.
    exercise = table([2], [4], [6], [1], due=[6, 7, 7, 10])
    assert run(exercise, "slack")[0] == "3124"
    assert run(exercise, "edd", objective="completion")[0] == "1234"


def test_atc_by_hand():
    # At 0, with K p̄ = 8, the indices are e^-2 / 2 = 0.07, e^0 / 4 = 0.25 and 3 e^-1 / 6 = 0.18.
    # At 4 they are e^-1.5 / 2 = 0.11 for job 1, and 3 e^-0.5 / 6 = 0.30 for job 3.
    exercise = table([2], [4], [6], due=[18, 4, 14], weight=[1, 1, 3])
    assert [run(exercise, name)[0] for name in ("atc", "wspt")] == ["231", "132"]


@pytest.mark.parametrize("kind", ["job", "permutation"])
def test_johnson_by_hand(kind):
    # Jobs 3, 1 and 4 are shorter on M1, which ends them at 1, 4, 10; then 5 at 17, and 2 at 22.
    queue, schedule = run(table([3, 6], [5, 2], [1, 2], [6, 7], [7, 5], kind=kind), "johnson")
    assert (queue, schedule.makespan) == ("31452", 24)


@pytest.mark.parametrize("kind", ["job", "permutation"])
def test_neh_by_hand(kind):
    # By their totals the jobs come as 2, 1, 3. Then 21 takes 13 and 12 takes 18; and 321 takes
    # 14, while 231 and 213 take 16.
    queue, schedule = run(table([5, 3, 1], [2, 4, 6], [1, 1, 3], kind=kind), "neh")
    assert (queue, schedule.makespan) == ("321", 14)


def test_the_shifting_bottleneck_by_hand():
    # A and B tie at 27, and A goes first with 123. Then B has 28 with 213. On C, both come at 18.
    exercise = shop("A10 B8 C4", "B8 A3 D5 C6", "A4 B7 D3")
    assert [run(exercise, "sb", machine)[0] for machine in "ABC"] == ["123", "213", "12"]
    assert run(exercise, "sb")[1].makespan == 28


def test_a_permutation_shop_ranks_whole_jobs():
    exercise = table([1, 9], [4, 1], [3, 4], kind="permutation")
    assert [run(exercise, name, "M2")[0] for name in ("spt", "lpt")] == ["231", "132"]


def test_an_open_shop_starts_any_operation_of_a_free_job():
    schedule = run(table([3, 3], [3, 3], kind="open"), "spt")[1]
    assert [row.start for row in schedule] == [0, 3, 3, 0]


@given(shops_of_kind("job", jobs=6, machines=1))
def test_on_one_machine_wspt_and_the_shifting_bottleneck_are_optimal(exercise):
    exercise = replace(exercise, kind="permutation")
    least = optima(exercise)["max-lateness"]
    assert (
        solve(replace(exercise, kind="job"), engine="sb", objective="max-lateness").value == least
    )
    exercise = replace(exercise, jobs=[replace(job, release=0) for job in exercise.jobs])
    least = optima(exercise)["completion"]
    assert run(exercise, "wspt")[1].value("completion") == least


@given(
    st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=1, max_size=4)
    | st.lists(
        st.tuples(*(st.integers(*r) for r in [(4, 9), (1, 4), (1, 9)])), min_size=1, max_size=3
    )
    | st.lists(
        st.tuples(*(st.integers(*r) for r in [(1, 9), (1, 4), (4, 9)])), min_size=1, max_size=3
    )
)
def test_johnsons_rule_is_optimal_even_if_jobs_may_pass(rows):
    assert solve(table(*rows), engine="johnson").value == optima(table(*rows))["makespan"]


def key_of(rule, job, work, left, since, now, mean):
    slack = math.inf if job.due is None else max(job.due - left - now, 0)
    ratio = Fraction(work, int(job.weight)) if job.weight else math.inf
    return {
        "spt": work,
        "lpt": -work,
        "mwkr": -left,
        "fifo": since,
        "edd": math.inf if job.due is None else job.due,
        "wspt": ratio,
        "slack": slack,
        "atc": (math.log(ratio) if ratio else -math.inf) + min(slack / (2 * (mean or 1)), 1e6),
    }[rule]


def by_the_clock(exercise, rule):
    """Dispatch tick by tick, as one would on paper, and return the jobs' completions."""
    jobs, free = exercise.jobs, dict.fromkeys(exercise.machine_names, 0)
    ready = [job.release for job in jobs]
    rest = [[each for each in job.operations if each.duration] for job in jobs]
    reach = None if exercise.kind == "open" else 1
    for now in count():
        for machine in free:
            waiting = [
                (at, each)
                for at, own in enumerate(rest)
                for each in own[:reach]
                if each.machine == machine and max(ready[at], free[machine]) <= now
            ]
            if waiting:
                mean = sum(each.duration for _, each in waiting) / len(waiting)
                left = [sum(each.duration for each in own) for own in rest]
                keys = [
                    key_of(rule, jobs[at], each.duration, left[at], ready[at], now, mean)
                    for at, each in waiting
                ]
                at, chosen = waiting[keys.index(min(keys))]
                rest[at].remove(chosen)
                ready[at] = free[machine] = now + chosen.duration
        if not any(rest):
            break
    return tuple(ready)


def by_whole_jobs(exercise, rule):
    jobs, now, steps = dict(enumerate(exercise.jobs)), 0, []
    while jobs:
        now = max(now, min(job.release for job in jobs.values()))
        totals = {
            at: sum(each.duration for each in job.operations)
            for at, job in jobs.items()
            if job.release <= now
        }
        mean = sum(totals.values()) / len(totals)
        keys = {
            a: key_of(rule, jobs[a], t, t, jobs[a].release, now, mean) for a, t in totals.items()
        }
        job = jobs.pop(at := min(keys, key=keys.get))
        steps += [(at, each) for each in job.operations]
        now += job.operations[0].duration
    return completions_by(exercise, steps)


@pytest.mark.parametrize("rule", RULES)
@given(textbook_shops, st.sampled_from(OBJECTIVES), st.randoms())
def test_a_rule_does_what_one_would_on_paper(rule, exercise, objective, random):
    jobs = [replace(exercise.jobs[0], due=12), *exercise.jobs[1:]]
    if exercise.kind == "job":
        routes = [random.sample(job.operations, len(job.operations)) for job in jobs]
        jobs = [replace(job, operations=own) for job, own in zip(jobs, routes, strict=True)]
    exercise = replace(exercise, jobs=jobs)
    schedule = solve(exercise, engine=rule, objective=objective).schedule
    twin = by_whole_jobs if exercise.kind == "permutation" else by_the_clock
    assert tuple(schedule.completion_ticks) == twin(exercise, rule)


@given(shops_of_kind("job", 6) | shops_of_kind("permutation", 6))
def test_neh_takes_the_first_of_the_best_places(exercise):
    if "neh" not in engines_for(exercise):
        assert len(exercise.machines) == 1
        return
    jobs, sequence = exercise.jobs, []

    def ends(some):
        return completions_by(exercise, [(at, o) for at in some for o in jobs[at].operations])

    for new in sorted(
        range(len(jobs)), key=lambda at: -sum(o.duration for o in jobs[at].operations)
    ):
        tries = [[*sequence[:at], new, *sequence[at:]] for at in range(len(sequence) + 1)]
        sequence = min(tries, key=lambda some: max(ends(some)[at] for at in some))
    assert tuple(solve(exercise, engine="neh").schedule.completion_ticks) == ends(sequence)


def test_neh_inserts_by_the_objective():
    exercise = table([1, 5], [2, 1], due=[9, 3])
    queues = [run(exercise, "neh", objective=name)[0] for name in OBJECTIVES]
    assert queues == ["12", "21", "21", "21", "21"]


@given(st.lists(st.tuples(*[st.integers(1, 12)] * 3), min_size=1, max_size=6), st.booleans())
def test_carlier_agrees_with_brute_force(jobs, has_paths):
    heads, work, tails = np.array(jobs, np.int64).T
    precedes = ((heads + work)[:, None] <= heads) & (tails[:, None] >= tails + work) & has_paths

    def value(queue):
        now, ends = 0, []
        for place, at in enumerate(queue):
            now = max(now, heads[at]) + work[at]
            ends.append(math.inf if precedes[at, [*queue[:place]]].any() else now + tails[at])
        return max(ends)

    least, queue = best_queue(heads, work, tails, precedes if has_paths else None)
    assert least == value(queue) == min(map(value, permutations(range(len(jobs)))))


def test_the_shifting_bottleneck_is_near_its_authors_enumerative_version():
    """These are the figures of SBII, as Cai, Wang and Hu list them. It tries many SBI runs."""
    published = {"ft06": 55, "la01": 666, "la02": 669, "la17": 787, "la21": 1084, "la29": 1239}
    for name, makespan in published.items():
        assert solve(catalog.instance(name), engine="sb").value <= 1.05 * makespan


@example(shop("A9 A20 A1 C3 B1", "A20 B20 C2 A20 C20"))  # A's best queue by itself is a cycle
@given(shops(jobs=6, steps=7, machines=3, longest=30))
def test_the_shifting_bottleneck_closes_no_cycle_where_jobs_return(instance):
    assert_feasible(solve(instance, engine="sb").schedule)


@given(
    textbook_shops | lived_shops() | pinned_shops() | whole_shops(jobs=4, needs=True),
    st.sampled_from(OBJECTIVES[1:]),
)
def test_every_rule_that_is_offered_runs_and_ignores_the_objective(instance, objective):
    pairs = [*zip(by_rules(instance), by_rules(instance, objective), strict=True)]
    assert [one.settings.engine for one, _ in pairs] == engines_for(instance)[2:]
    for one, other in pairs:
        engine = one.settings.engine
        if engine != "neh" and (engine, objective) != ("sb", "max-lateness"):
            assert one.schedule == other.schedule
        if instance.kind != "job":
            assert is_of_its_kind(instance, [row.start for row in other.schedule])


@pytest.mark.parametrize(
    ("engine", "instance", "cause"),
    [
        ("slack", shop("A1"), "Minimum slack needs due dates"),
        ("atc", Instance([Job([Operation("A", 1)], due=1)], people=[Person("Ada")]), "people"),
        ("neh", shop("A1 B1", "B1 A1"), "jobs 1 and 2 differ in route"),
        ("neh", shop("A1 B1 A1"), "visit a machine twice"),
        ("neh", shop("A1"), "two machines or more"),
        ("neh", table([1, 1], kind="open"), "this is an open shop"),
        (
            "neh",
            shop("A1 B1", machines=[Machine("A"), Machine("B", available_from=3)]),
            "available-from",
        ),
        ("johnson", table([1, 1, 1, 1]), "has 4 machines"),
        ("johnson", table([1, 2, 1]), "the middle one"),
        ("johnson", table([1, 1], release=[2]), "release times"),
        ("sb", table([1, 1], kind="permutation"), "this is a permutation shop"),
        ("sb", Instance([Job([Operation("A", 1, wait=1)])]), "can't take waits"),
        ("sb", random_shop(51, 50, 1), "has 2,550"),
    ],
)
def test_a_baseline_is_refused_with_the_reason(engine, instance, cause):
    assert engine not in engines_for(instance)
    with pytest.raises(InputError, match=cause):
        solve(instance, engine=engine)


@pytest.mark.parametrize(
    ("engine", "kind"), [("sb", "job"), ("neh", "job"), ("atc", "job"), ("spt", "open")]
)
def test_stop_cuts_a_baseline_short_and_a_time_limit_does_not(engine, kind):
    exercise, stop = table([3, 6], [5, 2], [1, 2], kind=kind, due=[20, 9, 3]), threading.Event()
    whole = solve(exercise, engine=engine, stop=stop)
    assert solve(exercise, engine=engine, time_limit=1e-9).schedule == whole.schedule
    stop.set()
    assert solve(exercise, engine=engine, stop=stop).stopped and not whole.stopped
    assert by_rules(exercise, stop=stop) == []


def test_a_rule_that_comes_too_late_to_a_machine_is_named():
    machines = [Machine("A"), Machine("B", overtime=[(0, 4)], overtime_only=True)]
    instance = shop("A1 B2", "A9", machines=machines, start=datetime(2027, 3, 1), unit="hours")
    results = by_rules(instance)
    assert [each.settings.engine for each in results] == ["spt", "fifo"]
    assert rules_left_out(instance, results).endswith("by lpt, mwkr.")
