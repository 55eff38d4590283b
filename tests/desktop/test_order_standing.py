"""What the window says of orders that are on hold, short or partly made is true of the ledger."""

from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtWidgets import QLabel, QTabWidget

from hga_desktop.project.contents import Data
from hga_desktop.project.project import Focus
from solver import Component, Instance, Job, Operation, Part, Stock
from solver.ledger import StepRecord, accepted_short, made_again, split
from solver.writing import order_list
from tests.desktop.driver import file_named
from tests.desktop.editing import type_at

SAW = [Operation("Saw", per_piece=1)]
SHOP = Instance(
    [
        Job(SAW, name=name, part="Pin", quantity=10, due=due)
        for name, due in (("A", 100), ("B", 200), ("C", 300))
    ],
    parts=[Part("Pin", SAW)],
    components=[Component("Pin", "Bar")],
    stock=[Stock("Bar", 30)],
    start=datetime(2027, 3, 1),
    unit="hours",
)


def change(app, ledger):
    app.project.change_shop("Change", app.project.shop, Data(ledger))


def orders_table(app):
    app.workspace.show_schedule()
    [table] = [e for e in app.workspace.tables.values() if e.accessibleName() == "Table of jobs"]
    [tabs] = [e for e in app.window.findChildren(QTabWidget) if e.indexOf(table) >= 0]
    tabs.setCurrentWidget(table)
    return table


def shown(app, *titles):
    model = orders_table(app).table
    columns = {each.title: each for each in model.columns}
    return [[columns[title].text(row) for title in titles] for row in model.order]


def printed(app, *titles):
    plan = app.project.plan
    listing = order_list(plan, app.project.shop.order_notes(plan.instance))
    return [[line.cells[listing.headers.index(e)] for e in titles] for line in listing.lines]


def overview(app):
    app.workspace.upper_tabs.setCurrentWidget(app.workspace.overview)
    return "\n".join(each.text() for each in app.workspace.overview.widget().findChildren(QLabel))


@pytest.fixture
def scrapped(app):
    """A is finished, and lacks 2 pieces."""
    app.add(SHOP)
    app.solve(engine="edd")
    change(app, ledger := app.project.shop.ledger.told([("A", 0, StepRecord(done=True, scrap=2))]))
    return ledger


def test_a_finished_order_is_listed_while_it_is_short(app, scrapped):
    side, titles = app.workspace.details.late_orders.unplanned, ("Order", "Status", "Quantity")
    assert side.text() == "A is 2 short"
    assert shown(app, *titles)[-1] == ["A", "Finished, 2 short", "10"]
    assert printed(app, *titles)[0] == ["A", "Finished, 2 short", 10]
    app.project.set_focus(Focus(job=0))
    (table := orders_table(app)).selectRow(2)
    assert (table.selected(), app.project.focus.job) == ([2], None)
    change(app, accepted_short(scrapped, "A"))
    assert (side.text(), shown(app, "Order")) == ("", [["B"], ["C"]])
    app.project.undo_stack.undo()
    assert "A is 2 short" in overview(app)


def test_an_order_shows_what_is_left_of_its_quantity(app, scrapped):
    change(app, made_again(scrapped, "A"))
    assert shown(app, "Order", "Quantity", "Left", "Status") == [
        ["A", "10", "2", ""],
        ["B", "10", "10", ""],
        ["C", "10", "10", "On hold: short of 2 Bar"],
    ]
    assert printed(app, "Order", "Quantity", "Left")[1] == ["A", 10, 2]


def test_an_order_whose_rest_is_on_hold_is_not_on_time(app):
    app.add(SHOP)
    app.solve(engine="edd")
    ledger = split(app.project.shop.ledger.told([("C", 0, StepRecord(done_quantity=1))]), "C")
    ledger = made_again(ledger.told([("C", 0, StepRecord(done=True, scrap=3))]), "C")
    change(app, ledger)
    assert ledger.held == {"C/3": "short of 3 Bar"}
    assert shown(app, "Order", "Status", "Late by", "Quantity", "Left")[2:] == [
        ["C", "Rest on hold", "", "10", "4"],
        ["C/3", "On hold: short of 3 Bar", "", "3", "3"],
    ]
    assert ["C", "Rest on hold"] in printed(app, "Order", "Status")
    assert app.workspace.summary.on_time.value.text() == "2 of 3"
    app.project.set_focus(Focus(job=2))
    assert app.workspace.details.order.heading.text() == "C is partly on hold"


def test_a_remake_says_what_it_waits_for_and_whom_it_puts_on_hold(app, scrapped):
    def remake(*stock):
        change(app, replace(scrapped, asked=replace(scrapped.asked, stock=stock)))
        app.menu("Solve > What Has Happened > Make the Rest Again")
        return app.banner.removeprefix("Of the pieces, A has 8, A/2 has 2. ")

    assert remake(Stock("Bar", 10)) == "Now on hold: A/2 (short of 2 Bar)."
    assert remake(Stock("Bar", 30)) == "Now on hold: C (short of 2 Bar)."
    awaited = Stock("Bar", 10), Stock("Bar", 22, expected=30, reference="PO-1")
    assert remake(*awaited) == "A/2 waits for Bar (PO-1), which comes at Tue 2 Mar 06:00."


def test_a_files_notice_of_a_hold_is_not_told_once_the_order_is_released(app, tmp_path):
    def write(hours, hold):
        rows = (
            f"A,Saw,{hours},2027-03-08,No drawing\nB,Saw,2,2027-03-09,{hold}\nC,Saw,2,2027-03-09,"
        )
        path.write_text(f"Order,Machine,Hours,Due,On hold\n{rows}\n", "utf-8")

    path = tmp_path / "orders.csv"
    write(3, "")
    app.menu("File > Open", file_named(path))
    assert "not planned: “A” (No drawing)" in overview(app)
    app.menu("Solve > What Has Happened > Release")
    assert "No drawing" not in overview(app)
    write(4, "Unpaid")
    app.menu("File > Reload")
    assert "Now on hold: B (Unpaid)." in app.banner
    assert "No drawing" not in app.banner + overview(app)


def test_the_editor_tells_a_shortage_by_the_progress_that_its_sheets_lack(app, scrapped):
    change(app, scrapped.with_stock_counted())  # so the 30 are there for B and C alone
    app.menu("View > Shop Editor")
    type_at(app, 2, "Quantity", "23\n", "Orders")
    assert app.banner == "Now on hold: C (short of 3 Bar)."
