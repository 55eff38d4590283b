"""The Material page, and quotes in a shop with stock, in the real window."""

from dataclasses import replace
from datetime import datetime

import pytest

from hga_desktop.project.contents import Data
from hga_desktop.project.project import Focus
from solver import Component, Instance, Job, Operation, Part, Stock
from solver.ledger import StepRecord, made_again
from tests.desktop.driver import press, type_into

SAW = [Operation("Saw", per_piece=1)]
SHOP = Instance(
    [
        Job(SAW, name=name, part="Pin", quantity=quantity, due=due)
        for name, quantity, due in (("A", 4, 24), ("<b>B", 3, 72), ("C", 3, 240), ("D", 9, 300))
    ],
    parts=[Part("Pin", SAW)],
    components=[Component("Pin", "Bar")],
    stock=[Stock("Bar", 4), Stock("Bar", 8, expected=48, reference="PO-1")],
    start=datetime(2027, 3, 1),
    unit="hours",
)


def rows(view):
    columns = view.table.columns
    return [[each.text(at) for each in columns] for at in range(len(view.table.order))]


def confirming(**typed):
    def answer(dialog):
        for name, text in typed.items():
            type_into(getattr(dialog, name), text)
        dialog.accept()
        assert not dialog.isVisible(), dialog.problem.text()

    return answer


@pytest.fixture
def page(app):
    app.add(SHOP)
    app.solve(engine="edd")
    app.menu("View > Material")
    return app.workspace.material


def completions(app):
    plan = app.project.plan
    return [plan.instance.time(each) for each in plan.completion_ticks]


def test_only_a_shop_with_stock_has_the_page(app):
    app.add(replace(SHOP, stock=()))
    tabs = app.workspace.upper_tabs
    assert not tabs.isTabVisible(tabs.indexOf(app.workspace.material))


def test_it_shows_what_is_lacking_and_what_would_slip(app, page):
    assert rows(page.parts) == [["Bar", "4", "", "4", "8", "19", "7", "D"]]
    assert [each[-1] for each in rows(page.receipts)] == ["<b>B, C"]
    page.delay.setValue(2)
    app.qtbot.waitUntil(
        lambda: "2 orders would slip, and 1 would become late" in page.outcome.text()
    )
    assert [each[::3] for each in rows(page.slips)] == [["<b>B", "2 d"], ["C", "2 d"]]


def test_a_purchase_is_moved_received_and_entered_each_in_one_step(app, page):
    def postpone(dialog):
        dialog.expected.show_time(SHOP, 96)
        dialog.accept()

    app.expect(postpone)
    press(page, "Change")
    assert completions(app) == [4, 99, 102]
    assert "Made late: <b>B." in app.banner
    app.project.undo_stack.undo()
    assert completions(app) == [4, 51, 54]
    app.expect(confirming(quantity="3"))
    press(page, "It Has Come")
    assert completions(app) == [4, 7, 51]
    app.expect(confirming(reference="PO-2"))
    press(page, "Enter a Purchase")
    assert "No longer on hold: D." in app.banner
    assert rows(page.parts) == [["Bar", "7", "", "7", "12", "19", "", ""]]
    assert [each[-1] for each in rows(page.receipts)] == ["C, D", "D"]
    assert len(completions(app)) == 4


def test_a_quote_names_its_receipt_or_its_shortage_and_is_kept(app, page):
    def answer(dialog):
        dialog.quantity.setValue(3)
        app.qtbot.waitUntil(lambda: "Enter a purchase of 10 Bar" in dialog.remark.text())
        assert "short of" not in dialog.remark.text()
        assert not (dialog.ok.isEnabled() or dialog.due.isVisible() or dialog.unsolved.isVisible())
        dialog.quantity.setValue(2)
        app.qtbot.waitUntil(lambda: "It waits for Bar (PO-1)" in dialog.remark.text())
        assert dialog.found.completion == 50
        dialog.accept()
        assert not dialog.isVisible(), dialog.problem.text()

    app.menu("Solve > Quote a Date", answer)
    assert completions(app) == [4, 53, 56, 50]


def test_a_quote_on_a_plan_that_wants_solving_says_so(app, page):
    def warns():
        seen = []
        app.menu("Solve > Quote", lambda d: (seen.append(d.unsolved.isVisible()), d.reject()))
        return seen[0]

    app.expect(confirming(quantity="50"))
    press(page, "Enter a Purchase")
    assert warns()
    app.solve(engine="edd")
    assert not warns()
    app.menu("Solve > Re-plan")
    assert not warns()


def test_a_late_order_says_that_its_remake_waits_for_a_receipt(app, page):
    shop = app.project.shop
    scrapped = shop.ledger.told([("A", 0, StepRecord(done=True, scrap=1))])
    app.project.change_shop("Scrap", shop, Data(made_again(scrapped, "A")))
    app.project.set_focus(Focus(job=0))
    reasons = app.workspace.details.order.reasons.text()
    assert "A/2, which makes scrapped pieces again" in reasons
    assert "for Bar (PO-1), which comes at" in reasons
