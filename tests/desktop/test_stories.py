"""Three newcomers, from the first screen on. HGA_PICTURES names a folder for what they see."""

from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from PySide6.QtGui import QDesktopServices, QImage
from PySide6.QtWidgets import QApplication

from solver import Instance, Job, Operation
from tests.desktop.driver import (
    button_named,
    file_named,
    message_saying,
    press,
    right_click,
    type_into,
)
from tests.desktop.editing import type_keys
from tests.desktop.importing import write
from tests.desktop.test_printing import page_sizes
from tests.desktop.tour import keep_picture

EXPORTS = {
    "Work orders": """\
Work order;Item;Qty;Due date;Customer
WO-501;BR-20;60;02.03.2027;Tarnlow Pumps
WO-502;SH-35;25;03.03.2027;Ossery Winches
WO-503;FL-80;40;03.03.2027;Tarnlow Pumps
WO-504;SH-35;50;04.03.2027;Fennwick Hoists
WO-505;BR-20;120;05.03.2027;Fennwick Hoists
WO-506;FL-80;30;15.03.2027;Ossery Winches
""",
    "Operations": """\
Item;Op;Description;Work centre;Setup (min);Run per piece (min)
BR-20;10;Cut;SAW;10;1,5
BR-20;20;Mill;MILL;30;6
BR-20;30;Drill;DRILL;15;2
SH-35;10;Cut;SAW;10;2
SH-35;20;Turn;LATHE;45;14
SH-35;30;Keyway;MILL;20;4
FL-80;10;Cut;SAW;10;3
FL-80;20;Turn;LATHE;30;8
FL-80;30;Drill;DRILL;15;5
""",
    "Work centres": """\
Work centre;Count;Days;From;To
SAW;1;Mon-Fri;07:00;15:30
LATHE;1;Mon-Fri;07:00;15:30
MILL;1;Mon-Fri;07:00;15:30
DRILL;1;Mon-Fri;07:00;15:30
""",
}
MONDAY, TUESDAY = datetime(2027, 3, 1, 6, 40), datetime(2027, 3, 2, 6, 40)


@pytest.fixture
def look(app, request):
    count = iter(range(1, 99))

    def take(name, window=None):
        for _ in range(3):  # each round of events lays out one more level
            QApplication.processEvents()
        keep_picture(window or app.window, f"{request.node.name[5:25]} {next(count):02} {name}")

    return take


def then(look, name, answer):
    return lambda dialog: (look(name, dialog), answer(dialog))


def solve(app, seconds=0.2):
    """With a short time limit and a seed, which a newcomer would leave alone."""
    app.window.settings.time_limit.setValue(seconds)
    app.window.settings.seed.setValue(1)
    app.keys("F5")
    return app.wait_for_solver().schedule


def shown_tabs(tabs):
    return [tabs.tabText(at) for at in range(tabs.count()) if tabs.isTabVisible(at)]


def test_a_student_solves_ft10_drags_a_bar_and_exports_a_picture(app, look, tmp_path):
    look("welcome")
    app.menu("File > Open Example > Benchmark ft10")
    look("opened")
    best = solve(app)
    look("solved")
    assert shown_tabs(app.workspace.upper_tabs) == ["Schedule", "Shop"]
    assert not app.window.settings.goal.isVisible()

    first, second = sorted((row for row in best if row.machine == "0"), key=lambda r: r.start)[:2]
    app.drag(app.point((second.start + second.end) / 2, 0), app.point(first.start + 1, 0))
    look("dragged")
    assert (
        min((r for r in app.project.schedule if r.machine == "0"), key=lambda r: r.start).job
        == second.job
    )

    picture = tmp_path / "ft10.png"
    app.menu(
        "File > Export > Gantt", file_named(picture), then(look, "size", button_named("Export"))
    )
    assert QImage(str(picture)).width() == 2400


def test_a_planner_brings_three_exports_and_comes_back(app, look, tmp_path, set_time):
    set_time(MONDAY)
    app.window.opening.open_paths(write(tmp_path / "ERP", **EXPORTS))
    look("opened")
    monday = solve(app)
    look("solved")
    assert (monday.instance.start.date(), len(monday)) == (MONDAY.date(), 18)
    print_lists(app, look, "Print the Lists", tmp_path / "Monday.pdf")
    do_next(app, "Save the Project", file_named(tmp_path / "week.hga"))
    assert "Tomorrow" in app.workspace.details.next_step.text.text()
    app.window.close()

    set_time(TUESDAY)
    app.open_window()
    app.window.resize(1280, 720)
    look("next morning")
    press(app.window.welcome, "week.hga")
    look("reopened")
    do_next(app, "Tell What Has Happened")
    look("progress")
    app.activate()
    begun = sorted((row for row in monday if row.starts_at < TUESDAY), key=lambda row: row.start)
    last_on = {row.machine: row for row in begun}
    skipped, slow = last_on["LATHE"], last_on["SAW"]
    type_keys(f"{skipped.job[-3:]}n")
    type_keys(f"{slow.job[-3:]}\t2\n")
    breakdown = then(look, "breakdown", lambda dialog: down(dialog, "MILL"))
    app.menu("Solve > What Has Happened > Breakdown", breakdown)
    look("told")
    tuesday = solve(app)
    look("re-planned")
    steps = {(row.job, row.step): row for row in tuesday}
    assert steps[skipped.job, skipped.step].duration == skipped.duration
    pieces = next(job.quantity for job in monday.instance.jobs if job.name == slow.job)
    per_piece = (slow.duration - 10) / pieces  # the saw's setup is 10 minutes
    assert steps[slow.job, slow.step].duration == per_piece * (pieces - 2)
    assert min(row.starts_at for row in tuesday if row.machine == "MILL") > TUESDAY.replace(hour=9)

    lathe = app.gantt.bars.row_names.index("LATHE")
    urgent = sorted((row for row in tuesday if row.machine == "LATHE"), key=lambda r: r.start)[1]
    right_click(app, urgent.end - 1, lathe)["Do Next"].trigger()
    look("pinned")
    do_next(app, "Solve Again")
    on_the_lathe = [row for row in app.wait_for_solver().schedule if row.machine == "LATHE"]
    assert min(on_the_lathe, key=lambda row: row.start).job == urgent.job

    def accept(dialog):
        type_into(dialog.name, "WO-507")
        look("quote", dialog)
        press(dialog, "Accept the Order")

    app.menu("Solve > Quote a Date", accept)
    look("quoted")
    assert "WO-507 is promised" in app.banner
    print_lists(app, look, "Print the New Lists", tmp_path / "Tuesday.pdf")
    do_next(app, "Save the Project")
    assert not app.window.isWindowModified()


def do_next(app, text, *answers):
    """Press what the window suggests, which must be this."""
    app.expect(*answers)
    press(app.workspace.details.next_step, text)
    app.settle()


def print_lists(app, look, text, path):
    """There is no printer here, so the lists go to a file."""
    do_next(app, text, then(look, "print", button_named("Cancel")))
    app.menu("File > Print to PDF", button_named("Save"), file_named(path))
    assert len(page_sizes(path)) >= 3  # the chart, the orders and the lists


def down(dialog, machine):
    dialog.machine.setCurrentText(machine)
    dialog.accept()


def test_a_planner_starts_from_the_template(app, look, tmp_path, monkeypatch):
    edited = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: not edited.append(url))
    workbook = tmp_path / "My shop.xlsx"
    app.expect(file_named(workbook), then(look, "written", button_named("Edit It Now")))
    press(app.window.welcome, "Start from a spreadsheet template")
    app.settle()
    assert [Path(url.toLocalFile()) for url in edited] == [workbook]

    book = openpyxl.load_workbook(workbook)
    due = book["Orders"]["E3"].value
    for title, rows in {
        "Orders": [("1001", "Gate", 4, None, due), ("1002", "Gate", 2, None, due)],
        "Routings": [("Gate", 10, "Laser", 15, 20), ("Gate", 20, "Welding", 30, 90)],
        "Machines": [("Laser", None, 1, "Day shift"), ("Welding", None, 2, "Day shift")],
    }.items():
        book[title].delete_rows(2, 99)
        for number, row in enumerate(rows, 2):
            for column, value in enumerate(row, 1):
                book[title].cell(number, column, value)
    book.save(workbook)

    look("welcome")
    press(app.window.welcome, workbook.name)
    look("opened")
    assert app.project.shop.understanding.notices == ()
    plan = solve(app)
    look("solved")
    assert (len(plan), plan.late_jobs) == (4, 0)
    assert {row.machine for row in plan} == {"Laser", "Welding 1", "Welding 2"}


def test_a_first_plan_of_the_afternoon_is_not_printed_for_the_morning(app, tmp_path, set_time):
    set_time(afternoon := MONDAY.replace(hour=14))
    app.window.opening.open_paths(write(tmp_path / "ERP", **EXPORTS))
    solve(app)
    do_next(app, "Start It Now")
    do_next(app, "Solve Again")
    plan = app.wait_for_solver().schedule
    assert (len(plan), min(row.starts_at for row in plan)) == (18, afternoon)
    assert app.workspace.details.next_step.button.text() == "Print the Lists…"


def test_a_newer_export_that_is_simply_opened_updates_the_shop(app, tmp_path, set_time):
    set_time(MONDAY)
    app.window.opening.open_paths(write(tmp_path / "Monday", **EXPORTS))
    solve(app)
    set_time(TUESDAY)
    orders = EXPORTS["Work orders"] + "WO-507;BR-20;10;16.03.2027;Tarnlow Pumps\n"
    app.expect(message_saying("same orders", "Update the Shop"), button_named("Done as Planned"))
    app.window.opening.open_paths(write(tmp_path / "Tuesday", **EXPORTS | {"Work orders": orders}))
    app.settle()
    [shop] = app.project.shops
    assert (shop.ledger.now, "WO-507" in shop.ledger.orders) == (TUESDAY, True)
    assert "start of today" not in app.banner


def test_a_quote_does_not_pass_an_unsolved_change_off_as_a_plan(app, tmp_path, set_time):
    set_time(MONDAY)
    app.window.opening.open_paths(write(tmp_path / "ERP", **EXPORTS))
    plan = solve(app)
    last = max((row for row in plan if row.machine == "LATHE"), key=lambda row: row.start)
    offered = right_click(app, last.end - 1, app.gantt.bars.row_names.index("LATHE"))
    assert {"Pin", "Move Step Earlier", "Select Its Order"} <= offered.keys()
    offered["Do Next"].trigger()

    app.menu("Solve > Quote a Date", button_named("Accept the Order"))
    shop = app.project.schedule.instance
    assert shop.due_day(shop.jobs[-1].due) is not None
    do_next(app, "Solve Again")
    assert app.wait_for_solver().schedule.instance.jobs[-1].name == "New order 1"
    assert app.workspace.details.next_step.button.text() == "Print the Lists…"


def test_an_order_routed_like_another_is_as_large_as_that(app):
    lot = Job([Operation("Saw", 30)], name="A", part="Gate", quantity=12, due=500)
    app.add(Instance([lot], unit="minutes", start=MONDAY))
    solve(app)
    app.menu("Solve > Quote a Date", button_named("Accept the Order"))
    new = app.project.schedule.instance.jobs[-1]
    assert (new.name, new.part, new.quantity) == ("New order 1", "Gate", 12)
