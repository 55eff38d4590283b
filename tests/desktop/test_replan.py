import csv
import re

from solver import Schedule, catalog
from tests.desktop.driver import button_named, file_named, plain, press, type_into
from tests.desktop.editing import type_at
from tests.shops import shop

# Job 2 waits on B behind job 1, which is a waste once A is down.
SCHEDULE = Schedule(shop("A4 B2", "B3 C4", releases=[0, 3]), [0, 4, 6, 9])


def add_event(app, title, fill):
    def answer(dialog):
        fill(dialog)
        press(dialog, "Add")

    app.expect(answer)
    press(app.workspace.replan, title)
    app.settle()


def test_from_a_breakdown_to_an_export(app, tmp_path):
    app.show(SCHEDULE)
    app.menu("Solve > Re-plan")
    app.drag(app.point(app.project.schedule.instance.now, 2), app.point(2, 2))
    assert app.workspace.replan.now.time == 2

    def repair_too_early_then_right(dialog):
        type_into(dialog.until, "2")
        press(dialog, "Add")
        assert "not after now" in dialog.problem.text()
        type_into(dialog.until, "6")
        dialog.running.setCurrentText("Is scrapped, and starts afresh")

    add_event(app, "A Machine Is Down", repair_too_early_then_right)
    assert app.starts == [6, 10, 12, 15]
    assert "from 13 to 19" in app.workspace.replan.verdict.text()
    press(app.workspace.replan, "Re-plan")
    app.wait_for_solver()
    facts = [value.text() for value in app.workspace.details.replan.values.values()]
    assert facts == ["13", "19", "12", "4 of 4"]
    again = app.solve()
    assert (again.name, again.schedule.makespan, again.instance.now) == ("Re-plan 2", 12, 2)

    app.menu("View > Old Positions")
    app.menu("File > Export > Schedule", file_named(tmp_path / "s.csv"))
    assert [
        row["start"] for row in csv.DictReader((tmp_path / "s.csv").read_text("utf-8").splitlines())
    ] == ["6", "10", "3", "6"]
    app.menu("File > Export > Gantt Chart", file_named(tmp_path / "g.svg"))
    assert ">Down<" in (tmp_path / "g.svg").read_text("utf-8")
    app.menu("File > Open", file_named(tmp_path / "s.csv"))
    assert app.project.schedule.instance.now == 2


def test_a_replan_is_editable_after_now_and_open_to_another(app):
    app.show(SCHEDULE)
    app.menu("Solve > Re-plan")
    type_into(app.workspace.replan.now, "1\r")
    add_event(app, "Work Takes Longer", lambda dialog: type_into(dialog.extra, "3"))
    add_event(app, "A New Job Arrives", lambda dialog: dialog.model.setCurrentIndex(1))
    press(app.workspace.replan, "Re-plan")
    run = app.wait_for_solver()
    assert [(row.start, row.end) for row in run.schedule if row.machine == "A"] == [(1, 7), (7, 11)]
    assert [(bar.work.start, bar.work.end) for bar in app.gantt.bars.past] == [(0, 1)]

    app.drag(app.point(3, 0), app.point(10.5, 0))
    assert "is running, so it stays" in app.banner
    app.drag(app.point(4, 1), app.point(8.8, 1))
    assert run.is_edited

    app.menu("Solve > Re-plan")
    type_into(app.workspace.replan.now, "2\r")
    add_event(app, "A Job Is Cancelled", lambda dialog: dialog.job.setCurrentText("New job 1"))
    press(app.workspace.replan, "Re-plan")
    assert [job.name for job in app.wait_for_solver().instance.jobs] == ["1", "2"]


def test_cancel_takes_back_all_that_was_told(app):
    app.show(SCHEDULE)
    app.menu("Solve > Re-plan")
    add_event(app, "A Machine Is Down", lambda dialog: type_into(dialog.until, "6"))
    app.expect(button_named("Discard"))
    press(app.workspace.replan, "Cancel")
    assert (app.project.schedule, bool(app.project.shop.ledger.log)) == (SCHEDULE, False)


def test_an_edit_keeps_the_new_job_the_breakdown_and_the_past(app):
    app.show(Schedule(shop("A4 B2", "B1 C4"), [0, 4, 0, 1]))
    app.menu("Solve > Re-plan")
    type_into(app.workspace.replan.now, "2\r")
    add_event(app, "A Machine Is Down", lambda dialog: type_into(dialog.until, "6"))
    add_event(app, "A New Job Arrives", lambda dialog: dialog.model.setCurrentIndex(1))
    press(app.workspace.replan, "Re-plan")
    app.wait_for_solver()
    type_at(app, 2, "Duration", "8\n")
    assert app.banner == "Work that is done stays done: 2."
    type_at(app, 1, "Duration", "9\n")
    rows = [(row.job, row.machine, row.start, row.end) for row in app.solve().schedule]
    assert rows[:3] == [("1", "A", 6, 8), ("1", "B", 8, 17), ("2", "C", 2, 5)]
    assert len(rows) == 5

    app.menu("Solve > What Has Happened > Forget", button_named("Forget"))
    assert (app.project.shop.instance.has_past, app.project.shop.instance.operation_count) == (
        False,
        6,
    )


def test_a_benchmark_shows_no_trace_of_progress(app):
    app.add(catalog.instance("ft10"))
    app.solve()
    tabs = app.workspace.upper_tabs
    assert [tabs.tabText(at) for at in range(tabs.count()) if tabs.isTabVisible(at)] == [
        "Schedule",
        "Shop",
    ]
    menus = app.window.commands.menus.values()
    words = [
        a.text() for m in menus if m.menuAction().isVisible() for a in m.actions() if a.isVisible()
    ]
    assert not [
        each for each in words if re.search("Progress|Overtime|Happened|Mark|Done", plain(each))
    ]
