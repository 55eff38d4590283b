"""The searches for open shops."""

import random
import threading
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import Instance, Job, Operation, solve, solve_by_rules
from solver.engines.encoding import Encoding
from solver.kernels.ints import zeros
from solver.kernels.objective import Objective
from solver.kernels.open.brancher import Brancher
from tests.textbook import OBJECTIVES, is_of_its_kind, optima, shops_of_kind

objectives = st.sampled_from(OBJECTIVES)


def seeded(jobs, machines, seed, releases=False):
    rng = random.Random(seed)
    made = [
        Job(
            [Operation(f"M{at}", rng.randint(1, 99)) for at in range(machines)],
            release=rng.randint(0, 20 * jobs) * releases,
            due=rng.randint(0, 40 * (jobs + machines)),
            weight=rng.randint(1, 5),
        )
        for _ in range(jobs)
    ]
    return Instance(made, kind="open")


def revisiting(jobs, steps):
    """Each job draws its machines, so it may visit one twice and another not at all."""
    step = st.builds(Operation, st.sampled_from("ABC"), st.integers(0, 9))
    job = st.builds(
        Job,
        st.lists(step, min_size=1, max_size=steps),
        release=st.sampled_from([0, 0, 3]),
        due=st.integers(0, 20),
        weight=st.integers(1, 3),
    )
    return st.lists(job, min_size=1, max_size=jobs).map(lambda jobs: Instance(jobs, kind="open"))


tiny_shops = shops_of_kind("open") | revisiting(3, 2) | revisiting(2, 3)


@given(tiny_shops, objectives, st.sampled_from(["tabu", "classic"]))
def test_both_searches_find_what_brute_force_does(shop, objective, engine):
    result = solve(shop, engine=engine, objective=objective, generations=3)
    assert result.bound <= result.value == optima(shop)[objective]


@given(tiny_shops, st.sampled_from(["makespan", "max-lateness"]), st.randoms())
def test_the_constraint_search_alone_ends_at_the_optimum(shop, objective, rng):
    encoding = Encoding(shop, Objective(objective))
    problem = encoding.problem
    brancher = Brancher(problem, zeros(1))
    brancher.start(np.array(rng.sample(range(problem.size), problem.size), np.int32), 1, 2)
    brancher.run(10**8)
    schedule = encoding.schedule_of(np.array(brancher.best_sequence))
    assert brancher.is_refuted and schedule.value(objective) == optima(shop)[objective]


def of_times(rows, unit=1):
    jobs = [[Operation(f"M{at}", time * unit) for at, time in enumerate(row)] for row in rows]
    return Instance([Job(each, due=at) for at, each in enumerate(jobs)], kind="open")


@pytest.mark.parametrize("unit", [1, 10**8])
def test_an_optimum_above_the_bound_is_proven(unit):
    rows = [[10, 10, 10], [1, 12, 17], [19, 8, 3]]
    least = optima(of_times(rows))["makespan"]
    result = solve(of_times(rows, unit), generations=5)
    assert least > 30 and result.value == result.lower_bound == least * unit
    assert result.ending == "solved exactly"


@pytest.mark.parametrize("unit", [1, 2 * 10**7])
def test_two_machines_take_as_long_as_the_busier_one(unit):
    """That is the theorem of Gonzalez and Sahni. The longer times nearly reach a shop's limit."""
    rows = np.random.default_rng(1).integers(50, 100, (330, 2))
    result = solve(of_times(rows.tolist(), unit), generations=1)
    assert result.value == rows.sum(axis=0).max() * unit


def test_one_machine_takes_the_shortest_first_however_long_the_times():
    times = np.random.default_rng(1).integers(50, 100, 600) * 2 * 10**7
    result = solve(of_times(times[:, None].tolist()), objective="completion", generations=0)
    assert result.value == np.sort(times).cumsum().sum()


@given(revisiting(4, 4), objectives, st.sampled_from(["tabu", "classic", "spt", "lpt"]))
def test_no_operation_could_start_earlier_by_itself(shop, objective, engine):
    schedule = solve(shop, engine=engine, objective=objective, generations=0).schedule
    starts = [row.start for row in schedule]
    moments = {0, 3, *(row.end for row in schedule)}
    for at, start in enumerate(starts):
        for earlier in (each for each in moments if each < start):
            assert not is_of_its_kind(shop, [*starts[:at], earlier, *starts[at + 1 :]])


@pytest.mark.parametrize("engine", ["tabu", "classic"])
@pytest.mark.parametrize("objective", ["makespan", "tardiness", "max-lateness"])
def test_threads_change_no_seeded_result(engine, objective):
    rng = np.random.default_rng(1)  # all jobs and machines are equally busy, which is hard
    shop = of_times(sum(rng.permutation(np.eye(7, dtype=int)) * at for at in range(30)).tolist())
    one, three = (
        solve(shop, engine=engine, objective=objective, generations=2, threads=n) for n in (1, 3)
    )
    assert np.array_equal(one.schedule.start_ticks, three.schedule.start_ticks)
    assert one.history[-1].evaluations > 100 and one.generations == 2


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize(("jobs", "machines"), [(150, 5), (25, 25)])
def test_no_rule_beats_a_short_search(objective, jobs, machines):
    shop = seeded(jobs, machines, 3)
    by_rules = [each.value for each in solve_by_rules(shop, objective=objective)]
    assert solve(shop, objective=objective, generations=0).value <= min(by_rules)


@pytest.mark.parametrize("engine", ["tabu", "classic"])
def test_a_search_that_is_stopped_has_a_schedule(engine):
    stop = threading.Event()
    result = solve(
        seeded(40, 30, 1),
        engine=engine,
        objective="completion",
        time_limit=3600,
        stop=stop,
        on_progress=lambda _: stop.set(),
    )
    assert result.stopped and len(result.schedule) == 1200


@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
def test_a_followed_plan_is_kept_where_a_change_does_not_pay(objective):
    shop = seeded(5, 4, 2, releases=True)
    plan = solve(shop, objective=objective, generations=3).schedule
    renamed = replace(shop, name="Tomorrow")
    assert solve(renamed, objective=objective, follow=plan, generations=1, seed=5).moved == 0
