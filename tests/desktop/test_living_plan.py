"""The plan outlives a reload, a click on another run, a copy, and closing the project."""

from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtWidgets import QLineEdit

from hga_desktop.project.contents import Data, Run
from solver import Schedule, write_instance
from tests.desktop.driver import button_named, file_named, message_saying, press, type_into
from tests.desktop.importing import on_page
from tests.desktop.plans import PLAN, SHOP
from tests.desktop.test_replan import SCHEDULE, add_event

ROWS = "Job,Machine,Duration\nA,Saw,2\nA,Drill,3\nB,Saw,4\nC,Drill,1\n"


def queue(schedule, machine):
    rows = sorted(schedule, key=lambda row: row.start)
    return [row.job for row in rows if row.machine == machine]


def test_a_changed_file_is_offered_reloaded_and_undone(app, tmp_path):
    path = tmp_path / "shop.csv"
    path.write_text(ROWS, "utf-8")
    app.menu("File > Open", file_named(path))
    before = app.solve(engine="lpt").schedule
    assert queue(before, "Saw") == ["B", "A"]

    (tmp_path / "new").write_text(ROWS.replace("A,Saw,2", "A,Saw,9").replace("C,", "D,"), "utf-8")
    (tmp_path / "new").replace(path)
    app.qtbot.waitUntil(lambda: "changed on disk" in app.banner)
    press(app.workspace.banner, "Reload")
    for news in ("is new: D", "is gone: C", "is changed: A"):
        assert news in app.banner
    assert queue(app.project.schedule, "Saw") == ["B", "A"]
    assert max(row.end for row in app.project.schedule if row.job == "A") == 4 + 9 + 3

    press(app.workspace.banner, "Undo")
    assert app.project.schedule == before


@pytest.mark.parametrize(
    ("answer", "left"),
    [
        ("Done as Planned", {"WO-2402": [2, 1]}),
        ("Go by the File", {"WO-2401": [6], "WO-2402": [3, 1]}),
    ],
)
def test_a_later_start_asks_whether_the_work_was_done(app, tmp_path, answer, left):
    path = tmp_path / "week.xlsx"
    write_instance(SHOP, path)
    app.menu("File > Open", file_named(path))
    shop = app.project.shop
    plan = Schedule(shop.instance, [0, 7, 27])
    app.project.add(
        shop, Run(name="Run", instance=plan.instance, source=plan.instance, schedule=plan)
    )
    write_instance(replace(SHOP, start=datetime(2027, 3, 2, 8)), path)
    app.menu("File > Reload", message_saying("worked on 2 orders", answer))
    assert {
        job.name: [each.duration for each in job.work_left()] for job in shop.instance.jobs
    } == left
    assert min(row.starts_at for row in app.project.schedule) == datetime(2027, 3, 2, 8)


def test_a_reload_that_fails_or_finds_nothing_loses_nothing(app, tmp_path):
    path = tmp_path / "shop.csv"
    path.write_text(ROWS, "utf-8")
    app.menu("File > Open", file_named(path))
    run = app.solve()
    app.keys("Ctrl+Shift+R")
    assert "Nothing in shop.csv" in app.banner
    path.write_text(ROWS.replace("4", "soon"), "utf-8")

    def give_up(page):
        assert "soon" in page.outcome
        page.cancel()

    app.menu("File > Reload", on_page(app, give_up))
    assert app.project.run is run


def test_entered_events_outlast_another_run_and_a_save(app, tmp_path):
    app.show(SCHEDULE)
    shop, first = app.project.shop, app.project.run
    app.solve()
    app.menu("Solve > Re-plan")
    add_event(app, "A Machine Is Down", lambda dialog: type_into(dialog.until, "16"))
    ledger = shop.ledger

    app.project.select(shop, first)
    app.project.select(shop)
    app.menu("Edit > Duplicate Shop")
    app.menu("File > Save Project", file_named(tmp_path / "p.hga"))
    app.menu("File > New Project")
    app.menu("File > Open", file_named(tmp_path / "p.hga"))
    assert [each.ledger.log for each in app.project.shops] == [ledger.log] * 2
    assert app.workspace.replan.events.item(0).text() == "Machine A is down until 16."


def test_escape_leaves_a_replan_but_asks_before_it_loses_events(app):
    app.show(SCHEDULE)
    app.menu("Solve > Re-plan")
    app.keys("Esc")
    assert app.project.open_morning is None

    app.menu("Solve > Re-plan")
    add_event(app, "A Machine Is Down", lambda dialog: type_into(dialog.until, "16"))
    app.expect(button_named("Cancel"))
    app.keys("Esc")
    assert len(app.project.shop.ledger.log.downtimes) == 1


def test_a_rush_order_says_when_it_is_done_and_what_it_made_late(app):
    def rush(dialog):
        type_into(dialog.name, "Hot")
        dialog.due.show_time(shop, 6)
        type_into(dialog.weight, "50")
        press(dialog, "Add")

    shop = replace(SHOP, jobs=SHOP.jobs[:1])
    app.show(Schedule(shop, [0]))
    app.menu("Solve > Rush Order", rush)
    schedule = app.wait_for_solver().schedule
    assert queue(schedule, "Mill 1") == ["Hot", "WO-2401"]
    news = app.workspace.comparison.headline.text()
    assert "Hot will be done" in news
    assert "on time. Made late: WO-2401." in news


def test_a_copy_with_one_change_is_compared_with_the_first(app):
    first, second = SHOP.jobs
    on_one_mill = [replace(second.operations[0], alternatives=()), second.operations[1]]
    shop = replace(SHOP, jobs=[first, replace(second, operations=on_one_mill, due=12)])
    app.show(Schedule(shop, PLAN.start_ticks))
    app.menu("Edit > Duplicate Shop")
    copy = app.project.shop
    always_open = [replace(each, shifts=()) for each in SHOP.machines]
    app.project.change_shop("Edit", copy, Data.of(replace(copy.instance, machines=always_open)))
    app.solve()
    comparison = app.workspace.comparison
    assert comparison.isVisible()
    assert "Against Week 9" in comparison.headline.text()
    assert "No longer late: WO-2402" in comparison.headline.text()
    assert comparison.table.table.index(0, 0).data() == "WO-2402"


def test_a_project_reopens_where_it_was_left(app, tmp_path):
    def save(dialog):
        assert dialog.findChild(QLineEdit, "fileNameEdit").text() == "Week 9.hga"
        file_named(tmp_path / "p.hga")(dialog)

    app.show(SCHEDULE)
    app.show(PLAN)
    app.solve()
    app.project.select(app.project.shop, app.project.shop.runs[0])
    app.menu("File > Save Project", save)
    app.menu("File > New Project")
    app.menu("File > Open", file_named(tmp_path / "p.hga"))
    assert (app.project.shop.instance.name, app.project.run.name) == ("Week 9", "Run 1")
