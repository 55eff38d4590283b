"""A small shop's week from Monday to Friday, as its planner and its foreman see it.

Each day opens the project of the evening before. What is asserted follows from the shop's
figures, and so holds for any good plan.
"""

from dataclasses import replace
from datetime import datetime, timedelta

import openpyxl
import pytest

from hga_desktop.panels.instance_list import InstanceList
from hga_desktop.widgets.settings_form import SettingsForm
from solver.planning import reshuffled
from tests.desktop.driver import file_named, message_saying, press, type_into
from tests.desktop.editing import type_at, type_keys
from tests.desktop.test_customer_calls import ask
from tests.desktop.test_printing import page_sizes
from tests.desktop.test_progress import cells, go_to

MONDAY = datetime(2027, 3, 1, 7)
SEED, GENERATIONS = 1, 3
MOST_PAGES = 12  # for the chart, the orders and 14 lists
ROUTINGS = """
Part,Step,Machine,Setup (min),Per piece (min),Per load (min),Family,Wait (working days),Supplier
Shaft,10,Saw,10,1.5
Shaft,20,Lathe,40,9
Shaft,30,Oven,10,,150,Harden
Shaft,40,Grinder,20,4
Bush,10,Saw,10,0.5
Bush,20,Lathe,30,5
Bush,30,Bench,5,1
Bracket,10,Saw,10,1
Bracket,20,Mill,30,6
Bracket,30,Drill,15,2
Bracket,40,,,,,,2,Plater
Bracket,50,Bench,5,1
Pin,10,Lathe,25,3
Pin,20,Oven,10,,150,Harden
Pin,30,Grinder,15,1.5
Housing,10,Mill,45,18
Housing,20,Lathe,30,8
Housing,30,Drill,15,5
Housing,40,Bench,5,4
Roller,10,Lathe,30,10
"""
MACHINES = """
Machine,Count,Calendar,Holds,Attention (%)
Saw,1,Days
Lathe,2,Days
Mill,1,Days,,50
Drill,1,Days
Oven,1,Days,80,0
Grinder,1,Days
Bench,1,Days
"""
PEOPLE = """
Person,Calendar,Can run
Ada,Days,Lathe|Grinder
Ben,Days,Lathe|Saw
Miller,Days,Mill|Drill|Lathe
Fitter,Days,Bench|Drill|Saw|Oven
Hardener,Days,Oven|Grinder|Saw
"""
SPINDLE = "Saw: 10 min + 1 min each\nLathe: 45 min + 6 min each\nOutside at Plater: 2 days"
LOTS = [("Shaft", 25), ("Bush", 40), ("Bracket", 30), ("Pin", 40), ("Housing", 10)]
CUSTOMERS = ["Tarnlow Pumps", "Ossery Winches", "North Works", "East Works"]
DUE = [3, 3, 8, 4, 7, 7, 4, 9, 8, 7, 9, 8, 11, 10, 15, 11, 10, 14, 14, 17, 15, 14, 18, 18, 21]
WAITS_FOR_CASTINGS = "WO-110"  # the one order that is due before they come, once they slip


def day(number):
    return MONDAY.date() + timedelta(number)


def write_workbook(path, castings, more_orders=""):
    orders = "".join(
        f"WO-{101 + at},{part},{pieces},,{day(due)},{CUSTOMERS[at % 4]},D-{part}\n"
        for at, (due, (part, pieces)) in enumerate(zip(DUE, LOTS * 5, strict=True))
    )
    sheets = {
        "Orders": f"Order,Part,Quantity,Release,Due,Customer,Drawing\n{orders}{more_orders}",
        "Routings": ROUTINGS,
        "Machines": MACHINES,
        "Shifts": "Calendar,Days,From,To\nDays,Mon-Fri,07:00,15:30",
        "People": PEOPLE,
        "Components": "Part,Component,Quantity per\nHousing,Casting,1",
        "Stock": f"Part,Quantity,Expected,Reference\nCasting,10\nCasting,40,{castings},PO-77",
        "Plan": f"Start\n{MONDAY}",
    }
    book = openpyxl.Workbook(write_only=True)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.strip().splitlines():
            sheet.append([cell or None for cell in line.split(",")])
    book.save(path)


class Planner:
    """Does what every day has, and keeps the lists that were printed last."""

    def __init__(self, app, folder, set_time):
        self.app, self._folder, self._set_time = app, folder, set_time
        self.workbook, self._project_file = folder / "Works.xlsx", folder / "Works.hga"
        self.lists = {}

    @property
    def advice(self):
        return self.app.workspace.details.next_step.button.text()

    @property
    def late(self):
        orders = self.app.workspace.details.late_orders.list
        items = map(orders.topLevelItem, range(orders.topLevelItemCount()))
        return {item.text(0) for item in items if item.text(1).startswith("+")}

    def steps(self, order):
        return [row for row in self.app.project.schedule if row.job == order]

    def come_in(self, number):
        self._set_time(MONDAY + timedelta(number, minutes=-10))
        self.app.menu("File > Open", file_named(self._project_file if number else self.workbook))

    def solve(self):
        self.app.keys("F5")
        return self.app.wait_for_solver().schedule

    def print_lists(self):
        def read(dialog):
            printout = dialog._printout
            handouts = printout.handouts
            lists = (handouts.listing(at, handouts.days(0, 1)) for at in range(len(handouts.lists)))
            self.lists = {
                each.title: [dict(zip(each.headers, e.cells, strict=True)) for e in each.lines]
                for each in lists
            }
            press(dialog, "Save")

        self.app.menu("File > Print to PDF", read, file_named(path := self._folder / "lists.pdf"))
        assert 3 <= len(page_sizes(path)) <= MOST_PAGES
        path.unlink()

    def lines(self, order):
        return [line for lines in self.lists.values() for line in lines if line["Order"] == order]

    def go_home(self):
        assert self.advice == "Save the Project"
        name = [] if self._project_file.exists() else [file_named(self._project_file)]
        self.app.menu("File > Save Project", *name)
        self.app.menu("File > New Project")


@pytest.fixture
def planner(app, tmp_path, set_time, monkeypatch):
    """The window has its usual settings, but its searches are seeded and end by count."""
    settings = SettingsForm.settings

    def by_count(form, searching=False):
        limits = {"time_limit": None, "auto_time": False, "generations": GENERATIONS}
        return replace(settings(form, searching), threads=1, **limits)

    monkeypatch.setattr(SettingsForm, "settings", by_count)
    app.window.settings.seed.setValue(SEED)
    app.window.resize(1366, 768)
    return Planner(app, tmp_path, set_time)


def monday(app, planner):
    """The first plan has everything on time, and everyone gets a list."""
    write_workbook(planner.workbook, castings=day(2))
    planner.come_in(0)
    planner.solve()
    assert app.workspace.summary.on_time.value.text() == "25 of 25"
    assert planner.advice == "Print the Lists…"
    planner.print_lists()
    assert all(planner.lists[name] for name in ("Saw", "Lathe 1", "Lathe 2", "Mill", "Miller"))
    for line in planner.lists["Saw"]:
        assert line["Customer"] in CUSTOMERS
        assert line["Drawing"] == f"D-{line['Part']}"
        assert line["Goes to"] in ("Lathe 1", "Lathe 2", "Mill")


def tuesday(app, planner):
    """The castings slip by a week, which makes one order late and no other."""
    write_workbook(planner.workbook, castings=day(9))
    planner.come_in(1)
    app.qtbot.waitUntil(lambda: "has changed on disk" in app.banner)
    press(app.workspace.banner, "Reload")
    assert "The stock has changed: Casting" in app.banner
    press(app.workspace.details, "Tell What Has Happened")
    planner.solve()
    assert planner.late == {WAITS_FOR_CASTINGS}
    assert planner.steps(WAITS_FOR_CASTINGS)[0].starts_at.date() == day(9)
    housings = {job.name for job in app.project.shop.instance.jobs if job.part == "Housing"}
    turned = [row for row in app.project.schedule if row.machine.startswith("Lathe")]
    assert {row.job for row in turned if row.starts_at.date() >= day(9)} <= housings
    planner.print_lists()
    assert not planner.lines(WAITS_FOR_CASTINGS)


def wednesday(app, planner):
    """Ben is ill for the day, and a customer rings."""

    def ben(dialog):
        dialog.person.setCurrentText("Ben")
        press(dialog, "Add")

    planner.come_in(2)
    assert planner.advice == "Tell What Has Happened"
    app.keys("Ctrl+R")
    app.menu("Solve > What Has Happened > Someone Is Off", ben)
    plan = planner.solve()
    assert planner.late == {WAITS_FOR_CASTINGS}
    assert reshuffled(app.project.before, plan).mean() < 0.25
    planner.print_lists()
    assert day(2) not in {line["Day"] for line in planner.lists["Ben"]}
    assert day(2) in {line["Day"] for line in planner.lists["Ada"]}

    heading, facts = ask(app, "ossery housing")
    assert heading.startswith(f"{WAITS_FOR_CASTINGS} is")
    assert heading.endswith("late")
    assert facts["Now"].startswith("Waiting for material")
    assert "PO-77" in facts["Needs"]
    assert facts["Next"].startswith("Step 10 on Mill, Wed 10 Mar")


def thursday(app, planner):
    """Three pieces were spoilt, a rush order comes in, and a new part is quoted."""

    def rush(dialog):
        type_into(dialog.name, "WO-200")
        dialog.part.setCurrentText("Bush")
        type_into(dialog.quantity, "20")
        type_into(dialog.due, "Fri 15:00")
        type_into(dialog.fields.own["Customer"], "West Works")
        press(dialog, "Add")

    def quote(dialog):
        type_into(dialog.name, "Q-1")
        dialog.part.setCurrentText("A new part…")
        type_into(dialog.fields.new_part, "Spindle")
        type_into(dialog.quantity, "10")
        dialog.fields.route.setPlainText(SPINDLE)
        app.qtbot.waitUntil(lambda: not dialog._timer.isActive(), timeout=30_000)
        assert dialog.date.text().startswith("Earliest")
        press(dialog, "Accept the Order")

    planner.come_in(3)
    app.keys("Ctrl+R")
    table = app.workspace.progress.table
    due = {job.name: job.due for job in app.project.shop.ledger.asked.jobs if job.part != "Housing"}
    done = [row for row in cells(table, "Order", "Step", "Status") if row[2] == "Done"]
    spoilt, step, _ = max(done, key=lambda row: due.get(row[0], 0))
    go_to(table, spoilt, step, "Scrap")
    table.setFocus()
    type_keys("3\n")
    press(app.workspace.progress, "Make the Rest Again")
    app.menu("Solve > Rush Order", rush)
    before = planner.solve()
    assert planner.late == {WAITS_FOR_CASTINGS}
    assert {job.name: job.quantity for job in before.instance.jobs}[f"{spoilt}/2"] == 3

    app.menu("Solve > Quote a Date", quote)
    plan = app.wait_for_solver().schedule
    assert planner.late == {WAITS_FOR_CASTINGS}
    assert not reshuffled(before, plan).any()
    assert planner.steps("Q-1")[1].ends_at.date() < day(9)  # ahead of the housings
    assert planner.advice == "Print the New Lists…"
    planner.print_lists()
    marks = {(line["Rush"], line["Customer"]) for line in planner.lines("WO-200")}
    assert marks == {("RUSH", "West Works")}
    assert {line["Order"] for line in planner.lists["Saw"] if line["Rush"]} == {"WO-200"}


def friday(app, planner):
    """Three orders each need a lathe for most of the same two days, so a third is tried."""
    rollers = {"WO-301", "WO-302", "WO-303"}
    orders = (f"{name},Roller,75,{day(28)},{day(29)},East Works\n" for name in sorted(rollers))
    write_workbook(planner.workbook, castings=day(9), more_orders="".join(orders))
    planner.come_in(4)
    app.menu("File > Reload")
    app.keys("Ctrl+R")
    planner.solve()
    [late_roller] = planner.late - {WAITS_FOR_CASTINGS}
    assert late_roller in rollers
    real = app.project.shop
    on_the_floor = real.issued

    app.menu("Edit > Duplicate Shop")
    type_at(app, -1, "Machine", "Lathe 3\tLathe\t\tDays\n", "Machines")
    planner.solve()
    assert planner.late == {WAITS_FOR_CASTINGS}
    assert len({planner.steps(name)[0].machine for name in rollers}) == 3
    assert "sooner" in app.workspace.comparison.headline.text()
    assert planner.advice == "Compare"
    assert not app.window.commands["printing.on_paper"].isEnabled()
    assert real.issued == on_the_floor

    news = "?\n\n1 machine is new: Lathe 3.\n\n"
    app.menu("Edit > Adopt the What-If", message_saying(news, "Adopt"))
    assert app.project.shops == [real]
    assert planner.late == {WAITS_FOR_CASTINGS}
    planner.print_lists()
    assert "Lathe 3" in planner.lists
    runs = app.window.findChild(InstanceList).topLevelItem(0)
    folded = [runs.child(at) for at in range(runs.childCount()) if runs.child(at).childCount()]
    assert [each.text(0)[:3] for each in folded][-4:] == ["Thu", "Wed", "Tue", "Mon"]
    assert not any(each.isExpanded() for each in folded)


def test_a_week_on_the_floor(app, planner):
    for live in (monday, tuesday, wednesday, thursday, friday):
        live(app, planner)
        planner.go_home()
