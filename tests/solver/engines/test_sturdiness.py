from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import InputError, Instance, Job, Operation, Settings, solve
from solver.engines.tabu import steadying
from solver.model import random_shop, tight_jobs
from solver.model.schedules.stretching import stretched, with_more_work
from tests.shops import ANY_SHOP_ENGINES
from tests.whole_shops import (
    START,
    assert_keeps_the_rules,
    assert_nothing_can_start_earlier,
    pinned_shops,
)


def orders(*facts):
    return Instance([Job([Operation("Saw", work)], due=due, weight=w) for work, due, w in facts])


def test_a_margin_chooses_for_longer_work_and_reports_the_stated_times():
    shop = orders((10, 15, 1), (10, 20, 9))
    plain, careful = (solve(shop, objective="tardiness", generations=2, margin=m) for m in (0, 10))
    assert ([row.start for row in plain.schedule], plain.value) == ([0, 10], 0)
    assert ([row.start for row in careful.schedule], careful.value) == ([10, 0], 5)
    assert careful.history[-1].best == 5
    assert (careful.lower_bound, careful.optimal) == (20, False)
    assert tight_jobs(plain.schedule).tolist() == [False, True]
    assert tight_jobs(careful.schedule).tolist() == [False, False]


def test_each_shop_and_percentage_is_stretched_by_its_own_figures():
    short, long = orders((10, 15, 1)), orders((20, 15, 1))
    asked = [(short, 10), (short, 10), (short, 50), (long, 50), (short, 50)]
    works = [stretched(shop, percent).jobs[0].operations[0].duration for shop, percent in asked]
    assert works == [11, 11, 15, 30, 15]


def test_a_margin_does_not_give_up_a_date_that_the_followed_plan_keeps():
    shop = orders((10, 15, 1), (10, 20, 9))
    plan = solve(shop, engine="fifo").schedule
    result = solve(shop, objective="tardiness", generations=2, margin=10, follow=plan)
    assert (result.moved, result.value) == (0, 0)


@given(pinned_shops(), st.sampled_from(ANY_SHOP_ENGINES))
def test_a_plan_with_a_margin_keeps_the_stated_rules(shop, engine):
    result = solve(shop, engine=engine, objective="tardiness", generations=1, threads=1, margin=35)
    assert result.schedule.instance is shop
    assert_keeps_the_rules(result.schedule)
    assert_nothing_can_start_earlier(result.schedule)
    assert result.history[-1].best == result.value


@pytest.mark.parametrize("margin", [-1, 101, float("nan"), "ten"])
def test_a_margin_is_a_percentage(margin):
    with pytest.raises(InputError, match="margin must be"):
        Settings(margin=margin)


def test_the_last_stage_gives_a_plan_that_is_no_worse_and_survives_more_work(monkeypatch):
    shop = random_shop(20, 5, 1)
    jobs = [replace(job, due=350 + 55 * at) for at, job in enumerate(shop.jobs)]
    shop = replace(shop, jobs=jobs, start=START, unit="minutes")
    settings = Settings(objective="tardiness", generations=2)
    sturdy = solve(shop, settings).schedule
    assert solve(shop, replace(settings, threads=1)).schedule == sturdy
    monkeypatch.setattr(steadying, "steady", lambda search: None)
    brittle = solve(shop, settings).schedule
    assert sturdy.rank("tardiness") <= brittle.rank("tardiness")
    late = [with_more_work(each, 10).weighted_tardiness for each in (sturdy, brittle)]
    assert late[0] < late[1]
