import csv

from solver import Schedule
from tests.desktop.driver import file_named, press, type_into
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
    app.drag(app.point(app.project.replan.now, 2), app.point(2, 2))
    assert app.workspace.replan.now.time == 2

    def repair_too_early_then_right(dialog):
        type_into(dialog.until, "1")
        press(dialog, "Add")
        assert "not after now" in dialog.problem.text()
        type_into(dialog.until, "6")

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
    assert "Hatched: machine not available" in (tmp_path / "g.svg").read_text("utf-8")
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
    assert [(row.start, row.end) for row in run.schedule if row.machine == "A"] == [(0, 7), (7, 11)]

    app.drag(app.point(3, 0), app.point(10.5, 0))
    assert "had started" in app.banner
    app.drag(app.point(4, 1), app.point(8.8, 1))
    assert run.is_edited

    app.menu("Solve > Re-plan")
    type_into(app.workspace.replan.now, "2\r")
    add_event(app, "A Job Is Cancelled", lambda dialog: dialog.job.setCurrentText("Rush order 1"))
    press(app.workspace.replan, "Re-plan")
    assert [job.name for job in app.wait_for_solver().instance.jobs] == ["1", "2"]


def test_an_event_that_now_has_overtaken_blocks_the_replan(app):
    app.show(SCHEDULE)
    app.menu("Solve > Re-plan")
    add_event(app, "A Machine Is Down", lambda dialog: type_into(dialog.until, "6"))
    type_into(app.workspace.replan.now, "8\r")
    assert not app.workspace.replan.start_button.isEnabled()
    press(app.workspace.replan, "Cancel")
    assert app.project.schedule == SCHEDULE
