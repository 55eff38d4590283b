"""One search tells where an order is, what is next and when it will be complete."""

from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from hga_desktop.project.contents import Data
from hga_desktop.project.project import Focus
from solver import Component, Instance, Job, Machine, Operation, Part, Stock, catalog
from solver.ledger import StepRecord
from solver.model.components import with_components
from tests.desktop.driver import type_into

PIN = [
    Operation("Saw", per_piece=1, step="10"),
    Operation("", wait=24, step="20", details={"Supplier": "Plater"}),
    Operation("Drill", 1, step="30"),
]
ROUTES = {
    "Pin": PIN,
    "Bush": [Operation("Lathe", 2)],
    "Pump": [Operation("Bench", 1)],
    "Rotor": [Operation("Mill", 5)],
    "Cap": [Operation("Press", per_piece=1)],
}


def order(name, part, customer, **fields):
    fields = {"quantity": 4, "due": 48} | fields
    return Job(ROUTES[part], name=name, part=part, details={"Customer": customer}, **fields)


SHOP = with_components(
    Instance(
        [
            order("A-1", "Pin", "<b>North</b> Works", due=21),
            order("A-10", "Bush", "South Works"),
            order("B-2", "Pump", "South Works", due=20),
            order("C-3", "Cap", "East Works", lots=2),
            order("D-4", "Pin", "South Works", hold="no drawing"),
        ],
        parts=[*map(Part, ROUTES, ROUTES.values())],
        machines=[*map(Machine, ("Saw", "Drill", "Lathe", "Bench", "Mill", "Press"))],
        components=[Component("Pump", "Rotor"), Component("Bush", "Bar")],
        stock=[Stock("Bar", 4, expected=30, reference="PO-7")],
        start=datetime(2027, 3, 1),
        unit="hours",
    )
)


@pytest.fixture
def planned(app):
    app.add(SHOP)
    app.solve(engine="edd")
    return app


def ask(app, text):
    app.keys("Ctrl+F")
    type_into(app.workspace.find_box, text)
    QTest.keyClick(QApplication.activePopupWidget() or app.workspace.find_box, Qt.Key.Key_Return)
    return answer(app)


def answer(app):
    panel = app.workspace.details.order
    shown = {name: each.text() for name, each in panel.card.values.items() if each.isVisible()}
    facts = {name: text.replace("•\N{NO-BREAK SPACE}", "") for name, text in shown.items()}
    return (panel.heading.text(), facts) if panel.isVisible() else None


def tell(app, ledger):
    app.project.change_shop("Tell", app.project.shop, Data(ledger))


def test_an_order_is_told_in_full(planned):
    assert ask(planned, "a-1") == (
        "A-1 is 8 h late",
        {
            "Now": "Waiting for Saw; not begun",
            "Next": "Step 10 on Saw, Mon 1 Mar 00:00",
            "Due": "Mon 1 Mar 21:00",
            "Complete": "Tue 2 Mar 05:00",
        },
    )
    assert planned.workspace.details.order.card.what.text() == "4 × Pin · <b>North</b> Works"


@pytest.mark.parametrize(
    ("hour", "text", "title", "fact"),
    [
        (2, "north", "Now", "Step 10 is running on Saw, 2 of 4 done, 2 h left"),
        (2, "north", "Next", "Step 20 outside at Plater, Mon 1 Mar 04:00"),
        (9, "north", "Now", "Step 20 is outside at Plater, back Tue 2 Mar 04:00"),
        (9, "north", "Next", "Step 30 on Drill, Tue 2 Mar 04:00"),
        (0, "bush", "Now", "Waiting for material; not begun"),
        (0, "bush", "Needs", "Bar (PO-7), expected Tue 2 Mar 06:00"),
        (2, "south pump", "Now", "Waiting for components; not begun"),
        (2, "south pump", "Needs", "Rotor, ready Mon 1 Mar 05:00"),
        (0, "south pump", "Next", "Rotor, step 1 on Mill, Mon 1 Mar 00:00"),
        (0, "c-3", "Now", "Waiting for Press; not begun"),
        (
            3,
            "c-3",
            "Now",
            "2 pcs: Finished\n2 pcs: Step 1 is running on Press, 1 of 2 done, 1 h left",
        ),
        (9, "c-3", "Complete", "Mon 1 Mar 04:00"),
        (9, "d-4", "Now", "On hold: no drawing; not begun"),
        (9, "d-4", "Complete", "No date while on hold"),
    ],
)
def test_the_answer_is_that_of_the_real_time(planned, set_time, hour, text, title, fact):
    planned.project.shop.issued = {"Saw": ()}  # the floor works to the plan
    set_time(datetime(2027, 3, 1, hour))
    assert ask(planned, text)[1][title] == fact
    remark = planned.workspace.details.order.card.remark.text()
    assert ("since Mon 1 Mar 00:00 as planned" in remark) == (hour > 0)


def test_a_customer_gets_all_their_orders_and_one_is_chosen(planned):
    planned.keys("Ctrl+F")
    type_into(box := planned.workspace.find_box, "south")
    assert [*box.matches.values()] == ["B-2", "A-10", "D-4"]
    assert [*box.matches][1].splitlines() == [
        "A-10 is on time · 4 × Bush · South Works",
        "Complete: Tue 2 Mar 08:00",
        "Now: Waiting for material; not begun",
        "Next: Step 1 on Lathe, Tue 2 Mar 06:00",
    ]
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Return):
        QTest.keyClick(box.popup, key)
    assert (planned.project.focused_names()[0], box.text()) == ("A-10", "south")


def test_finished_and_cleared_orders_are_found(planned):
    ledger = planned.project.shop.ledger.told([("A-1", 2, StepRecord(done=True))])
    tell(planned, ledger)
    ask(planned, "b-2")
    heading, facts = ask(planned, "north")
    assert (heading, facts["Now"], planned.project.focus) == (
        "A-1 is finished",
        "Finished",
        Focus(),
    )
    QTest.keyClick(planned.workspace.find_box, Qt.Key.Key_Escape)
    assert answer(planned) is None
    tell(planned, ledger.cleared())
    assert ask(planned, "a-1") == ("A-1 is finished", {"Now": "No longer in the shop"})


def test_each_delivery_has_its_dates(app):
    first = order("E", "Cap", "East Works", due=5)
    second = replace(first, name="E #2", lot_of="E", due=30, quantity=6)
    app.add(Instance([first, second], start=SHOP.start, unit="hours"))
    app.solve(engine="edd")
    facts = ask(app, "e")[1]
    assert facts["Due"] == "4 pcs: Mon 1 Mar 05:00\n6 pcs: Tue 2 Mar 06:00"
    assert facts["Complete"] == "4 pcs: Mon 1 Mar 04:00\n6 pcs: Mon 1 Mar 10:00"


def test_an_outdated_run_gives_way_to_the_plan(planned):
    project, old = planned.project, planned.project.run
    tell(planned, project.shop.ledger.told([("A-1", 1, StepRecord(done=True))]))
    project.select(project.shop, old)
    assert ask(planned, "a-1")[1]["Complete"] == "Mon 1 Mar 01:00"


def test_a_re_plan_in_the_side_panel_leaves_the_answer_to_the_banner(planned):
    planned.menu("Solve > Re-plan")
    ask(planned, "d-4")
    assert "D-4 is on hold" in planned.banner
    assert "On hold: no drawing" in planned.banner


def test_a_plain_shop_has_no_card(app):
    app.add(catalog.instance("ft06"))
    app.solve(engine="spt")
    assert (ask(app, "j3"), app.project.focus) == (None, Focus(job=2))


def test_the_orders_number_stays_in_view(planned):
    table = planned.workspace.tables["job"]
    planned.workspace.lower_tabs.setCurrentWidget(table)
    QApplication.processEvents()
    bar, last = table.horizontalScrollBar(), table.table.columnCount() - 1
    bar.setValue(bar.maximum())
    table.horizontalHeader().setSortIndicator(0, Qt.SortOrder.DescendingOrder)
    QApplication.processEvents()
    assert (bar.value() > 0, table.columnAt(1), table.columnViewportPosition(0)) == (True, 0, 0)
    assert table.columnViewportPosition(last) + table.columnWidth(last) <= table.viewport().width()
    table.selectRow(0)
    assert answer(planned)[0] == "D-4 is on hold"
    bar.setValue(0)
    assert [*map(table.horizontalHeader().logicalIndex, range(last + 1))] == [*range(last + 1)]
