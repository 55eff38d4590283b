"""The searches for shops with people: the pool, the annealer, following and the margin."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import Instance, Job, Machine, Operation, Person, catalog, read, solve
from solver.engines import Objective
from solver.engines.crew_encoding import encoding_of
from solver.engines.tabu.sizing import suits_pool
from solver.kernels.crew.annealer import CrewAnnealer
from solver.kernels.crew.genes import chained_genes, loosened
from solver.kernels.crew.pool import PoolAnnealer
from solver.model import random_shop
from solver.model.schedules.job_costs import JobCosts
from solver.planning import carry_over
from solver.resource_files import RESOURCES
from tests.crew_rules import assert_keeps_the_crew_rules, with_work_everywhere
from tests.crew_shops import crew_shops

QUICK = {"objective": "tardiness", "generations": 1, "threads": 1}


def week():
    return read(RESOURCES / "examples" / "Gearbox works.xlsx")


def staffed(shop, count):
    return replace(shop, people=[Person(f"P{number}") for number in range(count)])


@pytest.mark.parametrize(("people", "optimum"), [(1, 197), (2, 99), (6, 55)])
def test_a_pool_reaches_the_work_shared_out_or_the_plain_optimum(people, optimum):
    shop = staffed(catalog.instance("ft06"), people)
    plan = solve(shop, generations=3).schedule
    assert suits_pool(encoding_of(shop).problem)
    assert plan.makespan == optimum


@settings(max_examples=20)
@given(st.integers(1, 6), st.integers(0, 1000), st.integers(1, 9))
def test_the_floor_is_no_slower_than_the_pool_says(people, seed, sweeps):
    encoding = encoding_of(staffed(random_shop(8, 5, seed=seed), people))
    pool = PoolAnnealer(encoding.problem)
    pool.start(np.arange(40, dtype=np.int32), seed, 0)
    pool.run(sweeps, 0.05, 0.01)
    genes = chained_genes(np.argsort(pool.best_start, kind="stable").astype(np.int32))
    assert encoding.schedule_of(genes).makespan <= pool.best_makespan


@pytest.mark.parametrize(
    "change", [{"tools": ["Jig"]}, {"attention": 50}, {"people": ["P0"]}, {"wait": 1}], ids=str
)
def test_the_pool_takes_no_shop_with_a_further_rule(change):
    shop = staffed(catalog.instance("ft06"), 3)
    first, *rest = shop.jobs[0].operations
    jobs = [replace(shop.jobs[0], operations=[replace(first, **change), *rest]), *shop.jobs[1:]]
    assert not suits_pool(encoding_of(replace(shop, jobs=jobs)).problem)


@pytest.mark.parametrize("is_loose", [True, False])
def test_annealing_from_kept_moments_gives_the_figures_of_a_whole_run(is_loose):
    plan = solve(week(), engine="edd").schedule
    encoding = encoding_of(plan.instance, Objective.TARDINESS)
    genes, annealer = encoding.sequence_of(plan), CrewAnnealer(encoding.problem)
    annealer.start(loosened(genes, encoding.problem.size) if is_loose else genes, 0, 0.01, 1, 1)
    for _ in range(20):
        annealer.run(300_000, 500, 100)
        best = encoding.schedule_of(np.array(annealer.best_genes, np.int32))
        assert (
            JobCosts(plan.instance, Objective.TARDINESS).value(annealer.best_tardiness)
            == best.weighted_tardiness
        )
    assert best.weighted_tardiness < plan.weighted_tardiness


def test_a_seed_gives_the_same_plan_on_any_number_of_threads():
    one, other = (solve(week(), **QUICK | {"threads": count}).schedule for count in (1, 3))
    assert one == other


@settings(max_examples=50)
@given(crew_shops(needs=True, pins=True), st.sampled_from([0, 10]), st.integers(1, 9))
def test_a_followed_plan_keeps_the_rules_when_someone_is_off(shop, margin, hours):
    shop = with_work_everywhere(shop)
    plan = solve(shop, engine="edd").schedule
    changed = replace(shop, people=[replace(shop.people[0], closed=[(0, hours)]), *shop.people[1:]])
    assert_keeps_the_crew_rules(solve(changed, follow=plan, margin=margin, **QUICK).schedule)


def two_orders(dues, works, people):
    jobs = [
        Job([Operation(m, work)], due=due) for m, due, work in zip("AB", dues, works, strict=True)
    ]
    return Instance(jobs, machines=[Machine("A"), Machine("B")], people=people)


def test_a_persons_list_is_kept_unless_a_change_pays():
    ada, ben = Person("Ada", can_run=["A", "B"]), Person("Ben", can_run=["A", "B"])
    plan = solve(two_orders([50, 50], [4, 4], [ada, ben]), **QUICK).schedule
    swapped = solve(two_orders([50, 50], [4, 4], [ben, ada]), follow=plan, **QUICK).schedule
    assert swapped.people == plan.people
    alone = two_orders([50, 50], [4, 4], [replace(ada, closed=[(0, 99)]), ben])
    assert solve(alone, follow=plan, **QUICK).schedule.people == [("Ben",), ("Ben",)]


def test_a_margin_puts_first_the_order_that_would_only_just_be_on_time():
    for dues in ([21, 40], [40, 21]):
        plan = solve(two_orders(dues, [10, 10], [Person("Ada")]), margin=10, **QUICK).schedule
        assert plan.completion_ticks[dues.index(21)] == 10


def test_a_carried_step_does_not_begin_sooner_if_that_takes_a_person_from_an_urgent_one():
    jobs = [Job([Operation("A", 9)], due=30), Job([Operation("B", 2)], release=5, due=7)]
    shop = Instance(jobs, people=[Person("Ada", closed=[(0, 5)])])
    plan, sooner = solve(shop, **QUICK).schedule, replace(shop, people=[Person("Ada")])
    assert carry_over(plan, sooner).start_ticks.tolist() == [7, 5]
    assert solve(sooner, follow=plan, **QUICK).schedule.late_jobs == 0
