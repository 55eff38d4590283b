"""Tuesday morning: the plan is told what really happened."""

import csv
from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from hga_desktop.project.contents import Run
from solver import Instance, Job, Machine, Operation, Schedule, Settings, write_instance
from solver.ledger import Downtime
from solver.ledger.counting import recounted
from solver.writing import work_lists
from tests.desktop.driver import button_named, file_named, message_saying, plain, press
from tests.desktop.editing import paste, type_at, type_keys
from tests.desktop.importing import accepting
from tests.desktop.plans import DAYS
from tests.samples import PROGRESS, progress_sample, shared_file

MONDAY, TUESDAY = datetime(2027, 3, 1, 8), datetime(2027, 3, 2, 8)
MILLS = ("Mill 1", "Mill 2")


def order(name, hours, *rest):
    mill = Operation("Mill 1", setup=1, per_piece=hours / 100, step="20")
    mill = mill.with_options([*mill.options, mill.option_on("Mill 2")])
    return Job([Operation("Saw", 1, step="10"), mill, *rest], name=name, quantity=100, due=100)


PLATING = Operation("", working_days=2, step="30")
SHOP = Instance(
    [
        order("WO-11", 3, PLATING, Operation("Saw", 1, step="40")),
        order("WO-12", 10),
        order("WO-13", 4),
    ],
    machines=[Machine(name, shifts=DAYS) for name in ("Saw", *MILLS)],
    name="week",
    start=MONDAY,
    unit="hours",
)
# By Tuesday, WO-11 is at the plater's, WO-12 has 2 of its 10 hours on Mill 1, and WO-13 is done.
STARTS, MACHINES = [0, 1, 5, 53, 1, 5, 2, 3], [0, 1, 3, 0, 0, 1, 0, 2]


@pytest.fixture
def today(monkeypatch):
    monkeypatch.setattr("hga_desktop.project.today.real_time", lambda: TUESDAY.replace(minute=5))


@pytest.fixture
def path(app, tmp_path):
    write_instance(SHOP, path := tmp_path / "week.xlsx")
    app.menu("File > Open", file_named(path))
    shop = app.project.shop
    plan = Schedule(shop.instance, STARTS, MACHINES)
    app.project.add(
        shop, Run(name="Run", instance=plan.instance, source=plan.instance, schedule=plan)
    )
    app.workspace.show_schedule()
    return path


@pytest.fixture
def table(app, path, today):
    app.keys("Ctrl+R")
    return app.workspace.progress.table


def cells(table, *titles):
    return [[table.rows.text(step, title) for title in titles] for step in table.rows.steps]


def go_to(table, name, step, title):
    table.go_to(cells(table, "Order", "Step").index([name, step]), table.rows.header.index(title))


def left(app):
    return [(r.job, r.step, r.machine, r.duration) for r in app.project.schedule]


def choose_in_chart(app, time, row, text, *answers):
    app.workspace.show_schedule()
    QApplication.processEvents()
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point := app.point(time, row), point)
    QApplication.sendEvent(app.gantt.viewport(), event)
    menu = app.window.editing.menu
    menu.hide()
    app.expect(*answers)
    next(each for each in menu.actions() if plain(each.text()) == text).trigger()
    app.settle()


@pytest.mark.parametrize(("name", "objective", "value"), PROGRESS)
def test_each_sample_gives_its_result_and_outlasts_an_edit(app, name, objective, value):
    doubts = [accepting(app, "“Calendar”")] * (name == "working-saturday")
    app.menu("File > Open", file_named(progress_sample(name)), *doubts)
    shop = app.project.shop.instance
    assert app.solve(objective=objective, generations=1).schedule.value(objective) == value
    app.keys("Ctrl+6")
    assert not app.window.grab().isNull()
    app.keys("Ctrl+2")
    app.workspace.editor._book._commit("Edit", app.workspace.editor._book.sheets)
    assert app.project.shop.instance == shop


def test_the_page_lists_what_the_plan_has_done_machine_by_machine(app, table):
    assert QApplication.focusWidget() is table
    assert cells(table, "Machine", "Order", "Status", "Done quantity", "Time left") == [
        ["Saw", "WO-11", "Done", "", ""],
        ["Saw", "WO-12", "Done", "", ""],
        ["Saw", "WO-13", "Done", "", ""],
        ["Saw", "WO-11", "Not begun", "", ""],
        ["Mill 1", "WO-11", "Done", "", ""],
        ["Mill 1", "WO-12", "Running", "20", "8 h"],
        ["Mill 2", "WO-13", "Done", "", ""],
        ["Outside", "WO-11", "Outside", "", ""],
    ]
    assert left(app) == [
        ("WO-11", "30", "", 0),
        ("WO-11", "40", "Saw", 1),
        ("WO-12", "20", "Mill 1", 8),
    ]


@pytest.mark.parametrize(
    ("name", "title", "keys", "row"),
    [
        ("WO-13", "Status", "n", ("Mill 2", 5)),
        ("WO-13", "Status", "r", ("Mill 2", 4)),
        ("WO-13", "Done quantity", "75\n", ("Mill 2", 2)),
        ("WO-13", "Time left", "90 min\n", ("Mill 2", 1.5)),
        ("WO-12", "Done quantity", "60 of 100\n", ("Mill 1", 4)),
        ("WO-12", "Done quantity", "+10\n", ("Mill 1", 7)),
        ("WO-12", "Time left", "+2\n", ("Mill 1", 10)),
        ("WO-12", "On machine", "mill 2\n", ("Mill 2", 8)),
        ("WO-12", "On machine", "\b", ("Mill 1", 9)),
    ],
)
def test_an_exception_is_typed_and_undone(app, table, name, title, keys, row):
    before = app.project.shop.ledger
    go_to(table, name, "20", title)
    type_keys(keys)
    assert (name, "20", *row) in left(app)
    assert app.workspace.replan.events.item(0).text().startswith(f"{name}: step 20")
    app.keys("Ctrl+Z")
    assert app.project.shop.ledger == before


@pytest.mark.parametrize("text", ["Thu", "thursday 00:00", "2027-03-04", "4 Mar"])
def test_an_order_is_back_from_the_plater_on_thursday(app, table, text):
    go_to(table, "WO-11", "30", "Back on")
    type_keys(f"{text}\n")
    assert [r.starts_at for r in app.project.schedule if r.step == "40"] == [
        datetime(2027, 3, 4, 8)
    ]


@pytest.mark.parametrize(
    ("title", "text", "words"),
    [
        ("Done quantity", "120", "from 0 to 100"),
        ("On machine", "Lathe", "no machine “Lathe”"),
        ("Time left", "soon", "not a number"),
        ("Back on", "2027-03-01", "not after now"),
        ("Back on", "1 Mar", "not after now"),
    ],
)
def test_a_cell_that_cannot_be_read_changes_nothing(app, table, title, text, words):
    before = app.project.shop.ledger
    go_to(table, "WO-12", "20", title)
    type_keys(f"{text}\n")
    assert app.banner.startswith("WO-12 step 20: ")
    assert words in app.banner
    assert app.project.shop.ledger is before


def test_what_follows_from_an_exception_is_said(app, table):
    go_to(table, "WO-11", "20", "Status")
    type_keys("r")
    assert app.banner == "Not begun either: WO-11 step 30, WO-12 step 20."
    assert ("WO-12", "20", "Mill 1", 11) in left(app)
    go_to(table, "WO-11", "10", "Status")
    type_keys("r")
    press(app.workspace.banner, "They Have Not Begun")
    assert len(left(app)) == SHOP.operation_count


def test_a_step_that_is_not_done_after_all_may_still_be_on_its_machine(app, table):
    go_to(table, "WO-11", "20", "Done quantity")
    type_keys("5\n")
    assert "off the machine, and to need the setup again: WO-11 step 20." in app.banner
    press(app.workspace.banner, "It Is Still Running")
    record = app.project.shop.ledger.records("WO-11")[1]
    assert (record.machine, record.done_quantity) == ("Mill 1", 5)
    assert not app.project.shop.ledger.records("WO-12")[1].has_progress


def test_pasted_cells_go_to_the_cursor_or_find_their_own_steps(app, table):
    go_to(table, "WO-12", "20", "Done quantity")
    paste(app, "50\tMill 2\n")
    assert ("WO-12", "20", "Mill 2", 5) in left(app)
    paste(app, "Order\tStep\tDone quantity\tOn machine\nWO-13\t20\t25\tMill 1\n")
    assert ("WO-13", "20", "Mill 1", 3) in left(app)


def test_another_now_keeps_the_exceptions_and_the_date_of_a_repair(app, table):
    go_to(table, "WO-13", "20", "Status")
    type_keys("n")
    app.menu("Solve > What Has Happened > Breakdown", button_named("Add"))
    app.workspace.replan.set_now(TUESDAY.replace(hour=10))
    assert left(app)[2:] == [("WO-12", "20", "Mill 1", 6), ("WO-13", "20", "Mill 2", 5)]
    assert list(app.project.schedule)[-1].starts_at == TUESDAY.replace(hour=12)


def test_a_bars_menu_tells_the_same_and_finished_work_has_one_too(app, table):
    choose_in_chart(app, 3, 1, "Done")
    assert [job for job, *_ in left(app)] == ["WO-11"] * 2
    assert app.gantt.bars.row_names == ["Saw", *MILLS, "Outside"]
    app.gantt.fit()  # the chart opens on today
    choose_in_chart(app, -18, 2, "Running")
    assert ("WO-13", "20", "Mill 2", 4) in left(app)


def test_past_work_is_not_drawn_over_the_night(app, table):
    app.workspace.show_schedule()
    [running] = (bar for bar in app.gantt.bars.past if not bar.work.is_done)
    assert running.pieces == [[-19, -16]]


def test_overtime_from_the_charts_menu_is_not_folded_away(app, path):
    choose_in_chart(app, 7.5, 1, "Overtime", button_named("Add"))
    assert app.project.shop.instance.machines[1].overtime == ((8, 10),)
    assert [row.end for row in app.project.schedule if row.job == "WO-12"][-1] == 30
    fold = app.gantt.bars.fold
    assert fold.place(10.0) - fold.place(8.0) == pytest.approx(2)


def test_a_progress_sheet_is_exported_filled_in_and_opened(app, path, today, tmp_path):
    app.menu("File > Export > Progress Sheet", file_named(sheet := tmp_path / "floor.csv"))
    rows = list(csv.DictReader(sheet.read_text("utf-8").splitlines()))
    told = {
        ("WO-11", "20"): {"Done": "x"},
        ("WO-12", "20"): {"Done quantity": 10, "On machine": "Mill 2"},
    }
    with sheet.open("w", newline="", encoding="utf-8") as file:
        filled = ((row | told.get((row["Order"], row["Step"]), {})).values() for row in rows)
        csv.writer(file).writerows([rows[0].keys(), *filled])
    app.menu("File > Open", file_named(sheet))
    assert [(job, step, work) for job, step, _, work in left(app)] == [
        *(("WO-11", "30", 0), ("WO-11", "40", 1), ("WO-12", "20", 9)),
        *(("WO-13", "10", 1), ("WO-13", "20", 5)),
    ]


def test_finished_orders_are_cleared_away_for_good(app, table, path):
    press(app.workspace.progress, "Clear Finished Orders")
    write_instance(replace(SHOP, jobs=[replace(job, due=50) for job in SHOP.jobs]), path)
    app.menu("File > Reload")
    assert [(job.name, job.due) for job in app.project.shop.ledger.asked.jobs] == [
        ("WO-11", 50),
        ("WO-12", 50),
    ]


def test_with_everything_done_the_page_still_takes_an_exception(app, table):
    app.workspace.replan.set_now(datetime(2027, 3, 9, 8))
    app.keys("F5")
    assert (app.project.schedule, "nothing is left to plan" in app.banner) == (None, True)
    go_to(table, "WO-11", "40", "Status")
    type_keys("n")
    assert len(app.solve().schedule) == 1


def test_a_typed_start_offers_the_work_as_done_and_outlasts_a_reload(app, path):
    type_at(app, 0, "Start", "2027-03-02 08:00\n", "Plan")
    assert len(left(app)) == SHOP.operation_count
    press(app.workspace.banner, "It Was Done as Planned")
    write_instance(replace(SHOP, jobs=[replace(SHOP.jobs[0], weight=3), *SHOP.jobs[1:]]), path)
    app.menu("File > Reload")
    shop = app.project.shop.instance
    assert (shop.start, shop.jobs[0].weight, shop.operation_count) == (TUESDAY, 3, 3)


def test_what_the_file_reports_counts_before_what_the_plan_expected(app, table, path):
    running = replace(SHOP.jobs[2], operations=SHOP.jobs[2].operations[1:], done_quantity=50)
    write_instance(replace(SHOP, jobs=[*SHOP.jobs[:2], running]), path)
    app.menu("File > Reload")
    assert left(app)[2:] == [("WO-12", "20", "Mill 1", 8), ("WO-13", "20", "Mill 2", 3)]


def test_a_field_that_both_changed_is_asked_about_once(app, path):
    def keep_here(dialog):
        assert [dialog.conflicts.item(0, at).text() for at in range(3)] == [
            "Order WO-11: weight",
            "5",
            "3",
        ]
        press(dialog, "All from Here")
        press(dialog, "Reload")

    type_at(app, 0, "Weight", "5\n", "Orders")
    for due, answers in ((60, [keep_here]), (70, [])):
        write_instance(
            replace(SHOP, jobs=[replace(SHOP.jobs[0], weight=3, due=due), *SHOP.jobs[1:]]), path
        )
        app.menu("File > Reload", *answers)
        job = app.project.shop.instance.jobs[0]
        assert (job.weight, job.due) == (5, due)


def test_shifts_that_run_out_are_refused_with_the_machine(app):
    saw = Machine("Saw", overtime=[(0, 4)], overtime_only=True)
    app.add(Instance([Job([Operation("Saw", 5)])], machines=[saw], start=MONDAY, unit="hours"))
    app.expect(message_saying("Saw runs out of shifts"))
    app.solve()
    app.settle()
    assert app.project.shop.runs == []


def test_one_morning_on_works_30_from_exceptions_to_printed_lists(app, monkeypatch, tmp_path):
    app.menu("File > Open", file_named(shared_file("benchmarks/shops/works-30.xlsx")))
    monday = app.solve(objective="tardiness", generations=1).schedule
    app.window.settings.show_settings(Settings(objective="tardiness", generations=1))
    now = datetime(2027, 3, 2, 6)
    monkeypatch.setattr("hga_desktop.project.today.real_time", lambda: now)
    last = {row.job: row for row in monday if row.starts_at < now}
    slow, long, *_ = (row for row in last.values() if row.ends_at > now)
    skipped = next(row for row in last.values() if row.ends_at <= now)
    presses = []

    def keys(text):
        presses.extend(text)
        type_keys(text)

    def shortcut(sequence, *answers):
        presses.append(sequence)
        app.expect(*answers)
        app.keys(sequence)
        app.settle()

    def enter(dialog):
        presses.append("Enter")
        QTest.keyClick(dialog.focusWidget() or dialog, Qt.Key.Key_Return)

    def save(dialog):
        presses.append("Enter")
        file_named(tmp_path / "lists.pdf")(dialog)

    shortcut("Ctrl+R")
    keys(f"{skipped.job[-2:]}n")
    keys(f"{long.job[-2:]}\t\t\t+2h\n")
    # Typing what is filled in already would correct nothing.
    [filled] = (job for job in app.project.shop.instance.jobs if job.name == slow.job)
    made = 4 if filled.done_quantity == 5 else 5
    keys(f"{slow.job[-2:]}\t{made}\n")
    shortcut("Up")
    shortcut("Ctrl+B", enter)
    shortcut("F5")
    tuesday = app.wait_for_solver().schedule
    shortcut("Ctrl+Shift+P", enter, save)
    assert len(presses) == 25

    rows = {(row.job, row.step): row for row in tuesday}
    assert rows[skipped.job, skipped.step].duration in [
        o.duration
        for j in monday.instance.jobs
        if j.name == skipped.job
        for op in j.operations
        for o in op.options
    ]
    assert rows[slow.job, slow.step].machine == slow.machine
    assert rows[slow.job, slow.step].starts_at >= now.replace(hour=10)
    assert rows[long.job, long.step].ends_at > long.ends_at
    done = {(row.job, row.step) for row in monday if row.ends_at <= now} - {
        (skipped.job, skipped.step)
    }
    assert rows.keys() == {(row.job, row.step) for row in monday} - done
    lists = {each.title: each for each in work_lists(tuesday)}
    first_line = " ".join(map(str, lists[slow.machine].lines[0].cells))
    assert f"Machine down until Tue 2 Mar 10:00, running, {made} done already" in first_line
    assert (tmp_path / "lists.pdf").read_bytes().startswith(b"%PDF")


def test_yesterdays_project_offers_the_morning(app, path, today, tmp_path):
    app.menu("File > Save Project", file_named(tmp_path / "week.hga"))
    app.menu("File > Open", file_named(tmp_path / "week.hga"))
    press(app.workspace.banner, "Tell What Has Happened")
    assert (app.project.shop.ledger.now, app.workspace.progress.isVisible()) == (TUESDAY, True)


def test_solving_yesterdays_plan_asks_first(app, path, today):
    app.menu("Solve > Solve", button_named("Tell What Has Happened"))
    assert (app.project.shop.ledger.now, len(app.project.shop.runs)) == (TUESDAY, 1)
    app.keys("Esc")
    app.expect(button_named("Solve Anyway"))
    assert [app.solve().schedule.instance.start for _ in range(2)] == [MONDAY] * 2


def test_a_rush_order_on_a_new_day_waits_for_the_rest_of_the_news(app, path, today):
    app.menu("Solve > Rush Order", button_named("Add"))
    assert (len(app.project.shop.runs), app.workspace.progress.isVisible()) == (1, True)


def test_a_start_without_a_time_is_caught_up_with(app, path, today):
    write_instance(recounted(SHOP, TUESDAY.replace(hour=0), "hours"), path)
    app.menu("File > Reload", button_named("Done as Planned"))
    assert app.project.shop.ledger.now == TUESDAY
    app.keys("Ctrl+Z")
    assert app.project.shop.ledger.now == MONDAY


def test_a_machine_outside_the_routing_is_pointed_out(app, table):
    go_to(table, "WO-12", "20", "On machine")
    type_keys("Saw\n")
    assert "The routing lacks that machine" in app.banner


def test_a_repair_can_be_sooner_than_was_thought(app, table):
    def repaired_at_nine(dialog):
        dialog.until.show_time(dialog.instance, 25, 24)
        press(dialog, "Add")

    go_to(table, "WO-12", "20", "Status")
    for answer in (button_named("Add"), repaired_at_nine):
        app.menu("Solve > What Has Happened > Breakdown", answer)
    assert app.project.shop.ledger.log.downtimes == (
        Downtime("Mill 1", TUESDAY, TUESDAY.replace(hour=9)),
    )


def test_a_cancelled_order_can_leave_its_machine_at_once(app, table):
    def stop_it(dialog):
        dialog.stops.click()
        press(dialog, "Add")

    go_to(table, "WO-12", "20", "Status")
    app.expect(stop_it)
    press(app.workspace.replan, "An Order Is Cancelled")
    app.settle()
    assert {job for job, *_ in left(app)} == {"WO-11"}


def test_a_sheet_with_no_news_says_so(app, table):
    paste(app, "Order\tStep\tDone quantity\nWO-13\t10\t\n")
    assert app.banner == "The sheet shows no work on these: “WO-13” step 10."
