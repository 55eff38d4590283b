"""The searches for shops that one sequence of jobs decides."""

import random
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import Instance, Job, Operation, solve
from solver.engines.tabu import sizing
from solver.kernels.ints import zeros
from solver.kernels.permutation.beam import Beam
from tests.textbook import OBJECTIVES, completions_by, is_of_its_kind, optima, shops_of_kind
from tests.whole_shops import lived_shops

objectives = st.sampled_from(OBJECTIVES)


def seeded(jobs, machines, seed, releases=False):
    rng = random.Random(seed)
    made = [
        Job(
            [Operation(f"M{at}", rng.randint(1, 30)) for at in range(machines)],
            release=rng.randint(0, 5 * jobs) * releases,
            due=rng.randint(0, 12 * (jobs + machines)),
            weight=rng.randint(1, 5),
        )
        for _ in range(jobs)
    ]
    return Instance(made, kind="permutation" if machines > 1 else "job")


@given(shops_of_kind("permutation", jobs=5) | lived_shops(5, 1, 1, progress=False), objectives)
def test_small_exercises_are_solved_exactly(shop, objective):
    result = solve(shop, objective=objective, generations=0)
    assert result.value == optima(shop)[objective]
    if any(row.duration for row in result.schedule):
        assert result.optimal and result.ending == "solved exactly"


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize(("machines", "releases"), [(1, False), (1, True), (4, False), (4, True)])
def test_the_search_reaches_the_proven_optimum_of_ten_jobs(
    monkeypatch, objective, machines, releases
):
    shops = [seeded(10, machines, seed, releases) for seed in range(3)]
    exact = [solve(shop, objective=objective) for shop in shops]
    assert all(each.optimal for each in exact)
    monkeypatch.setattr(sizing, "MOST_EXACT_JOBS", 0)
    found = [solve(shop, objective=objective, generations=2) for shop in shops]
    assert [each.value for each in found] == [each.value for each in exact]


@given(shops_of_kind("permutation", jobs=5), objectives)
def test_the_search_minds_jobs_that_pass_a_machine_by(shop, objective):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sizing, "MOST_EXACT_JOBS", 0)
        assert solve(shop, objective=objective, generations=0).value == optima(shop)[objective]


@pytest.mark.parametrize("seed", range(8))
def test_a_beam_that_leaves_nothing_out_has_the_optimum(seed):
    shop = seeded(6, 4, seed)

    def makespan(jobs):
        return max(
            completions_by(shop, [(j, each) for j in jobs for each in shop.jobs[j].operations])
        )

    least = min(map(makespan, permutations(range(6))))
    beam = Beam(shop.arrays.duration.reshape(6, 4), zeros(1))
    assert makespan(beam.search(720, 10_000, 1)) == least and beam.is_exhaustive
    assert beam.search(720, least, 1) is None and beam.is_exhaustive
    assert sorted(beam.search(2, 10_000, 1)) == [*range(6)] and not beam.is_exhaustive


@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
def test_threads_change_no_seeded_result(objective):
    shop = seeded(25, 12, 1)
    one, three = (solve(shop, objective=objective, generations=2, threads=n) for n in (1, 3))
    assert np.array_equal(one.schedule.start_ticks, three.schedule.start_ticks)


def test_a_followed_sequence_is_kept_where_a_change_does_not_pay():
    shop = seeded(12, 3, 2)
    plan = solve(shop, generations=2).schedule
    renamed = replace(shop, name="Tomorrow")
    assert solve(renamed, follow=plan, generations=1, seed=5).moved == 0


@pytest.mark.parametrize("seed", range(3))
def test_the_fewest_late_jobs_on_one_machine_are_those_of_lawler_and_moore(seed):
    shop, on_time = seeded(60, 1, seed), {0: 0}  # the most weight for each sum of work
    for job in sorted(shop.jobs, key=lambda job: job.due):
        for work, weight in [*on_time.items()]:
            if (end := work + job.operations[0].duration) <= job.due:
                on_time[end] = max(on_time.get(end, 0), weight + job.weight)
    least = sum(job.weight for job in shop.jobs) - max(on_time.values())
    assert solve(shop, objective="late-jobs", generations=0).value == least


@pytest.mark.parametrize("engine", ["tabu", "classic", "spt", "fifo"])
@pytest.mark.parametrize("seed", range(5))
def test_no_job_passes_another_for_the_sake_of_a_followed_plan(engine, seed):
    shop = seeded(6, 4, seed, releases=True)
    free = solve(replace(shop, kind="job"), objective="completion", generations=0).schedule
    plan = solve(shop, engine=engine, objective="completion", follow=free, generations=1).schedule
    assert is_of_its_kind(shop, plan.start_ticks.tolist())
