"""The searches for open shops."""

import random
import threading
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import Instance, Job, Operation, solve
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


@given(revisiting(4, 4), objectives, st.sampled_from(["tabu", "classic", "spt", "lpt"]))
def test_no_operation_could_start_earlier_by_itself(shop, objective, engine):
    schedule = solve(shop, engine=engine, objective=objective, generations=0).schedule
    starts = [row.start for row in schedule]
    moments = {0, 3, *(row.end for row in schedule)}
    for at, start in enumerate(starts):
        for earlier in (each for each in moments if each < start):
            assert not is_of_its_kind(shop, [*starts[:at], earlier, *starts[at + 1 :]])


@pytest.mark.parametrize("engine", ["tabu", "classic"])
@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
def test_threads_change_no_seeded_result(engine, objective):
    shop = seeded(9, 9, 1)
    one, three = (
        solve(shop, engine=engine, objective=objective, generations=2, threads=n) for n in (1, 3)
    )
    assert np.array_equal(one.schedule.start_ticks, three.schedule.start_ticks)
    assert one.history[-1].evaluations > 100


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
