"""A what-if and the plan that it is compared with are searched alike."""

from dataclasses import replace
from datetime import datetime

from hga_desktop.project.contents import Data
from solver import Alternative, Instance, Job, Operation, solve


def test_a_new_machine_is_used_although_it_would_not_pay_for_new_lists(app):
    jobs = [Job([Operation("Lathe 1", 6)], name=name, due=500) for name in "ABCD"]
    shop = Instance(jobs, start=datetime(2027, 3, 1, 7), unit="hours")
    app.show(solve(shop, engine="fifo").schedule)
    app.menu("Edit > Duplicate Shop")
    either = Operation("Lathe 1", 6, alternatives=[Alternative("Lathe 2", 6)])
    more = replace(shop, jobs=[replace(job, operations=[either]) for job in jobs], machines=())
    copy = app.project.shop
    app.project.change_shop("Edit", copy, Data(copy.ledger.with_asked(more)))
    run = app.solve(generations=1, margin=10)
    assert (run.follows, run.schedule.makespan) == (None, 12)
    assert "done sooner" in app.workspace.comparison.headline.text()


def test_a_what_if_is_not_credited_with_what_a_free_search_gains(app):
    jobs = [Job([Operation("Saw", 6)], name=name, due=due) for name, due in (("A", 99), ("B", 6))]
    plan = solve(Instance(jobs, start=datetime(2027, 3, 1, 7), unit="hours"), engine="fifo")
    app.show(plan.schedule)
    app.menu("Edit > Duplicate Shop")
    assert (plan.schedule.late_jobs, app.solve(generations=1).schedule.late_jobs) == (1, 0)
    headline = app.workspace.comparison.headline.text()
    assert "searched as freely: none done sooner or later" in headline
    assert "can do better even without the change" in app.banner
