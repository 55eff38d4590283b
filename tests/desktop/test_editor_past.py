from dataclasses import replace

import pytest

from solver import Schedule, Settings
from tests.desktop.driver import press, type_into
from tests.desktop.editing import sheet, tabs, type_at, verdict
from tests.desktop.plans import PLAN, SHOP
from tests.shops import shop


def add_event(app, title, fill):
    app.expect(lambda dialog: (fill(dialog), press(dialog, "Add")))
    press(app.workspace.replan, title)
    app.settle()


def replan(app):
    app.window.settings.show_settings(Settings(time_limit=0.1))
    press(app.workspace.replan, "Re-plan")
    app.wait_for_solver()
    return app.project.shop.instance


def past_of(instance):
    return (
        instance.now,
        {job.name: job.started for job in instance.jobs},
        [machine.downtimes for machine in instance.machines],
    )


@pytest.fixture
def plain(app):
    app.show(Schedule(shop("A4 B2", "B3 C4"), [0, 4, 0, 3]))
    app.menu("Solve > Re-plan")
    type_into(app.workspace.replan.now, "2\r")
    add_event(app, "A Machine Is Down", lambda dialog: type_into(dialog.until, "6"))
    add_event(app, "A New Job Arrives", lambda dialog: dialog.model.setCurrentIndex(1))
    return replan(app)


@pytest.fixture
def dated(app):
    app.show(PLAN)
    app.menu("Solve > Re-plan")
    app.workspace.replan.drag_now(2)
    add_event(app, "A Machine Is Down", lambda dialog: dialog.machine.setCurrentText("Saw"))
    add_event(app, "A Rush Order", lambda dialog: dialog.part.setCurrentIndex(1))
    return replan(app)


def test_an_edit_keeps_the_new_job_the_breakdown_and_the_past(app, plain):
    assert (plain.now, len(plain.jobs), plain.machines[0].downtimes) == (2, 3, ((2, 6),))
    type_at(app, 3, "Duration", "9\n")
    assert tabs(app) == ["Operations", "So far"]
    assert past_of(app.project.schedule.instance) == past_of(plain)
    solved = app.solve().schedule.instance
    assert (past_of(solved), solved.jobs[1].operations[1].duration) == (past_of(plain), 9)


def test_an_edit_keeps_the_rush_order_of_a_dated_shop(app, dated):
    assert (dated.now, len(dated.jobs), len(dated.machines[2].downtimes)) == (2, 3, 1)
    type_at(app, 3, "Duration", "2\n", "Routings")
    assert past_of(app.project.schedule.instance) == past_of(dated)
    solved = app.solve().schedule.instance
    assert (past_of(solved), solved.jobs[1].operations[1].duration) == (past_of(dated), 2)
    assert solved.jobs[2] == dated.jobs[2]


def test_an_edit_to_begun_work_is_turned_down_aloud(app, plain):
    table = type_at(app, 2, "Duration", "8\n")
    assert app.banner == "Work that has begun stays as it was: 2."
    assert (table.rows.rows[2][2], app.project.shop.instance) == ("3", plain)


def test_the_past_is_shown_and_can_be_forgotten(app, plain):
    sheet(app, "So far")
    page = app.workspace.editor.so_far
    assert page.now.text().startswith("It is now 2.")
    assert [each.text(0) for each in page.table.table.columns] == [
        *("Breakdown", "", "", "A", "2", "6")
    ]
    press(page, "Forget the Past")
    assert (tabs(app), len(app.project.shop.instance.jobs)) == ([], 3)
    assert not app.project.schedule.instance.has_past
    app.menu("Edit > Undo")
    assert app.project.shop.instance == plain


def test_forgetting_the_past_frees_an_edit_that_it_blocked(app):
    jobs = [replace(job, started=[at]) for job, at in zip(SHOP.jobs, (0, 7), strict=True)]
    app.add(replace(SHOP, jobs=jobs, now=8))
    type_at(app, 0, "Days", "Tue-Fri\n", "Shifts")
    assert "work that has begun" in verdict(app)
    sheet(app, "So far")
    press(app.workspace.editor, "Forget the Past")
    assert not app.project.shop.data.has_mistakes
    assert app.project.shop.instance.machines[0].shifts[0].days == (1, 2, 3, 4)


def test_work_finished_before_a_later_start_does_not_come_back(app, dated):
    type_at(app, 0, "Start", "2027-03-02 08:00\n", "Plan")
    assert "finished work was left out" in app.banner
    type_at(app, 0, "Weight", "5\n", "Orders")
    jobs = app.project.shop.instance.jobs
    assert [(job.name, job.weight) for job in jobs] == [("WO-2402", 5), ("Rush order 1", 2)]
