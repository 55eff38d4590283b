"""A quote or a rush order for a part that the shop has no routing for."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication, QLabel

from hga_desktop.project.contents import Data
from hga_desktop.project.typed.typed_shops import read_typed, sheets_of
from solver import Instance, Job, Operation, Part, Person
from solver.ledger import Ledger, StepRecord
from tests.desktop.driver import answering, file_named, press, type_into

ORDERS = "Order,Part,Quantity,Due,Customer,Drawing\nA,Pin,10,2027-03-05,North Works,D-1\n"
ROUTINGS = "Part,Step,Machine,Setup (min),Per piece (min)\nPin,10,Saw,10,1\nPin,20,Mill,10,2\n"
ROUTE = "Mill: 30 min + 3 min each\nOutside: 2 days\nSaw: 1 h"
FORMS = [("Quote a Date", "Accept the Order"), ("Rush Order", "Add")]


@pytest.fixture
def folder(app, tmp_path):
    (folder := tmp_path / "shop").mkdir()
    sheets = {"Orders": ORDERS, "Routings": ROUTINGS, "Plan": "Start\n2027-03-01 07:00\n"}
    for title, text in sheets.items():
        (folder / f"{title}.csv").write_text(text, "utf-8")
    app.window.opening.open_paths([folder])
    app.solve(engine="edd")
    return folder


def fill_in(dialog, route=ROUTE, part="Spindle"):
    type_into(dialog.name, "N")
    dialog.part.setCurrentIndex(dialog.part.count() - 1)
    type_into(dialog.fields.new_part, part)
    dialog.fields.route.setPlainText(route)
    type_into(dialog.fields.own["Customer"], "West <Works>")
    type_into(dialog.fields.own["Drawing"], "X-9")


def take_order(app, command="Quote a Date", verb="Accept the Order"):
    def accept(dialog):
        fill_in(dialog)
        if command == "Quote a Date":
            app.qtbot.waitUntil(lambda: dialog.date.text().startswith("Earliest: Wed"))
            type_into(dialog.fields.own["Drawing"], "X-2")  # which leaves the date as it is
        dialog.fields.own["Drawing"].setText("X-2")
        press(dialog, verb)

    app.menu(f"Solve > {command}", accept)
    app.wait_for_solver()
    return app.project.shop.ledger.orders["N"]


@pytest.mark.parametrize(("command", "verb"), FORMS)
def test_a_new_part_is_planned_and_survives(app, folder, tmp_path, command, verb):
    order = take_order(app, command, verb)
    assert [(e.step, e.machine, e.duration, e.working_days) for e in order.operations] == [
        ("10", "Mill", 60, 0),
        ("20", "", 0, 2),
        ("30", "Saw", 60, 0),
    ]
    assert (order.part, dict(order.details)) == (
        "Spindle",
        {"Customer": "West <Works>", "Drawing": "X-2"},
    )
    shop, stack = app.project.shop, app.project.undo_stack
    assert "N" in {row.job for row in app.project.schedule}
    edited, _ = read_typed(sheets_of(shop.data), shop.ledger, {})
    assert edited.ledger.orders["N"] == order
    end = stack.index()
    while "N" in shop.ledger.orders:
        stack.undo()
    stack.setIndex(end)
    (folder / "Orders.csv").write_text(f"{ORDERS}B,Pin,5,2027-03-09,,\n", "utf-8")
    app.menu("File > Reload")
    app.menu("File > Save Project", file_named(tmp_path / "week.hga"))
    app.window.opening.open_paths([tmp_path / "week.hga"])
    orders = app.project.shop.ledger.orders
    assert app.project.shop is not shop
    assert ({*orders}, orders["N"]) == ({"A", "B", "N"}, order)


@pytest.mark.parametrize("part", ["Spindle", "SP-100"])
def test_the_office_gives_it_a_number_and_a_routing(app, folder, part):
    take_order(app)
    ledger = app.project.shop.ledger.told([("N", 0, StepRecord(done_quantity=4))])
    app.project.change_shop("Tell", app.project.shop, Data(ledger))
    (folder / "Orders.csv").write_text(f"{ORDERS}B,{part},10,2027-03-09,West Ltd,\n", "utf-8")
    (folder / "Routings.csv").write_text(f"{ROUTINGS}{part},10,Mill,20,4\n", "utf-8")
    if part == "Spindle":
        app.menu("File > Reload", answering("Same Order: now B"))
    else:
        app.menu("File > Reload")
        app.menu("Solve > Same Order", lambda dialog: press(dialog, "Same Order"))
    orders = app.project.shop.ledger.orders
    assert ({*orders}, len(orders["B"].operations)) == ({"A", "B"}, 1)
    assert dict(orders["B"].details) == {"Customer": "West Ltd", "Drawing": "X-2"}
    assert app.project.shop.ledger.records("B")[0].done_quantity == 4


@pytest.mark.parametrize(("command", "verb"), FORMS)
@pytest.mark.parametrize(
    ("route", "part", "message"),
    [
        ("Saw: 1 h\nMil: 2 h", "Spindle", "Route, line 2: the shop has no machine “Mil”."),
        ("Saw: 1 h", "pin", "The shop already has a part “Pin”."),
    ],
)
def test_a_mistake_is_told_once_and_loses_nothing(app, folder, command, verb, route, part, message):
    def look(dialog):
        fill_in(dialog, route, part)
        dialog.accept()
        app.qtbot.waitUntil(lambda: command == "Rush Order" or dialog.date.text() == "No date")
        shown = [each.text() for each in dialog.findChildren(QLabel) if each.isVisible()]
        assert sum(each.startswith(message) for each in shown) == 1
        typed = dialog.fields.route.toPlainText(), dialog.fields.own["Drawing"].text()
        assert (dialog.isVisible(), *typed) == (True, route, "X-9")
        dialog.reject()

    app.menu(f"Solve > {command}", look)
    assert [*app.project.shop.ledger.orders] == ["A"]


def test_a_typed_part_is_offered_for_the_next_order(app, folder):
    def again(dialog):
        dialog.part.setCurrentText("Spindle")
        type_into(dialog.quantity, "20")
        assert [each.duration for each in dialog.order().operations] == [90, 0, 60]
        dialog.reject()

    take_order(app)
    app.menu("Solve > Rush Order", again)


def test_many_own_columns_scroll(app):
    def look(dialog):
        dialog.part.setCurrentIndex(1)
        QApplication.processEvents()
        assert dialog.height() < dialog.screen().availableSize().height()
        assert len(dialog.fields.own) == 40
        dialog.reject()

    details = {f"Column {at}": "x" for at in range(40)}
    app.add(Instance([Job([Operation("Saw", 1, wait=1)], due=5, details=details)]))
    app.solve(engine="edd")
    app.menu("Solve > Quote a Date", look)


@pytest.mark.parametrize("last", [Operation("", wait=9), Operation("", 9, people=["Ada"])])
def test_a_route_of_its_own_with_a_step_on_no_machine_leaves_the_shop_editable(last):
    saw = Operation("Saw", 5, step="10")
    jobs = [
        Job([saw], name="A", part="Pin"),
        Job([saw, replace(last, step="20")], name="N", part="Spindle"),
    ]
    parts = [Part(name, [saw]) for name in ("Pin", "Bush")]
    shop = Instance(jobs, parts=parts, people=[Person("Ada")], unit="hours")
    edited, findings = read_typed(sheets_of(Data(Ledger(shop))), Ledger(shop), {})
    assert not findings.mistakes
    assert [len(job.operations) for job in edited.instance.jobs] == [1, 2]
