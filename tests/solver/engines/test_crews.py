"""Shops with people and tools, through every engine."""

from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from solver import Instance, Job, Machine, Operation, Person, Schedule, solve
from solver.model import RUN, Stints
from solver.model.schedules import crew_timetable
from solver.model.schedules.timetable import Timetable, retimed
from tests.crew_rules import assert_keeps_the_crew_rules, can_beat, with_work_everywhere
from tests.crew_shops import crew_shops
from tests.shops import ANY_SHOP_ENGINES
from tests.textbook import OBJECTIVES
from tests.whole_shops import pinned_shops, values

engines = st.sampled_from([*ANY_SHOP_ENGINES, "tabu", "tabu", "classic"])
objectives = st.sampled_from(["makespan", "tardiness"])


def solved(shop, engine="tabu", objective="tardiness", **options):
    return solve(shop, engine=engine, objective=objective, generations=1, threads=1, **options)


@given(crew_shops(needs=True, pins=True), engines, objectives)
def test_every_engine_keeps_the_rules(shop, engine, objective):
    assert_keeps_the_crew_rules(solved(with_work_everywhere(shop), engine, objective).schedule)


@given(crew_shops(needs=True, pins=True), engines, st.sampled_from(OBJECTIVES), st.booleans())
def test_each_objective_is_reported_truly_also_with_a_margin_and_a_plan(
    shop, engine, objective, is_careful
):
    shop = with_work_everywhere(shop)
    options = {"margin": 10, "follow": solved(shop, "lpt").schedule} if is_careful else {}
    result = solved(shop, engine, objective, **options)
    assert_keeps_the_crew_rules(result.schedule)
    figures = values(shop, result.schedule.completion_ticks.tolist())
    assert result.bound <= result.value == figures[objective] == result.history[-1].best


@given(crew_shops(needs=True, pins=True), engines)
def test_a_plan_is_the_same_when_it_is_timed_again(shop, engine):
    plan = solved(shop, engine).schedule
    assert retimed(plan, shop) == plan


def test_steps_are_held_back_again_only_while_that_is_quick(monkeypatch):
    jobs = [Job([Operation("Saw", 2), Operation("Mill", 2)]), Job([Operation("Drill", 1)])]
    machines = [Machine("Saw"), Machine("Mill"), Machine("Drill")]
    shop = Instance(jobs, machines=machines, people=[Person("Ada"), Person("Ben")])

    def starts_when_timed_again():
        rows = [(0, RUN, 0, 0, 2), (1, RUN, 0, 2, 4), (2, RUN, 1, 2, 3)]
        stints = Stints(*np.array(rows, np.int64).T)
        plan = Schedule(shop, stints.start, np.arange(3, dtype=np.int64), stints)
        return retimed(plan, shop).start_ticks.tolist()

    assert starts_when_timed_again() == [0, 2, 2]
    monkeypatch.setattr(crew_timetable, "MOST_STEPS_RUN", 0)
    assert starts_when_timed_again() == [0, 2, 0]


@given(crew_shops(jobs=2, machines=2, needs=True, pins=True), objectives)
def test_no_plan_beats_the_bound(shop, objective):
    shop = with_work_everywhere(shop)
    result = solved(shop, objective=objective)
    bound = result.lower_bound if objective == "makespan" else result.tardiness_bound
    assert not can_beat(shop, objective, bound, int(result.schedule.makespan) + 3)
    assert can_beat(
        shop, objective, result.schedule.value(objective) + 1, int(result.schedule.makespan)
    )


@given(pinned_shops(needs=True))
def test_with_people_to_spare_a_plan_is_timed_as_without_them(shop):
    plan = solved(shop, "edd").schedule
    # Overtime may open a machine while the shop is closed for everyone else.
    people = [Person(each.name, overtime=[(0, 2000)]) for each in shop.machines]
    staffed = Timetable(replace(shop, people=people)).schedule(plan.option[plan.sequence])
    assert staffed.end_ticks.tolist() == plan.end_ticks.tolist()
