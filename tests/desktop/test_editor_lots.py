"""Lots, loads and stock in the editor and on the Import page."""

from hga_desktop.dialogs.importing.worked_order import worked_out
from solver.reading import load_text
from tests.desktop.driver import press
from tests.desktop.editing import cursor, sheet, tabs, type_at, verdict
from tests.desktop.plans import PLAN


def test_a_planner_adds_lots_and_stock_and_the_plan_follows(app):
    app.show(PLAN)
    assert "Stock" not in tabs(app)
    assert {"Lots", "On hold", "Lot of", "Short"}.isdisjoint(sheet(app, "Orders").rows.header)
    press(app.workspace.editor, "Add People and Tools")
    press(app.workspace.editor, "Add Lots, Loads and Stock")
    assert {"People", "Stock"} < {*tabs(app)}

    type_at(app, 0, "Quantity", "4\n", "Orders")
    type_at(app, 0, "Lots", "5\n", "Orders")
    assert "can't be made in 5 lots" in verdict(app)
    press(app.workspace.editor, "Show")
    table = app.workspace.editor.table
    assert cursor(table) == (0, table.rows.header.index("Lots"))
    type_at(app, 0, "Lots", "2\n", "Orders")
    type_at(app, 1, "On hold", "No drawing\n", "Orders")
    type_at(app, 0, "Part", "Shaft\n", "Orders")
    type_at(app, -1, "Part", "Shaft\tBar\t1\n", "Components")
    type_at(app, -1, "Part", "b\t4\t2027-03-03\tPO-1\n", "Stock")
    plan, (first, second, *_) = app.project.schedule, PLAN.instance.jobs
    assert [job.name for job in plan.instance.jobs[:2]] == [first.name, f"{first.name}/2"]
    assert [job.name for job in plan.instance.on_hold] == [second.name]
    assert min(row.starts_at for row in plan if row.job == first.name).day == 3


def test_the_worked_order_tells_of_transfers_and_scrap():
    text = (
        "Order,Quantity,Machine,Per piece (min),Transfer quantity,Unbroken,Scrap quantity\n"
        "A,10,Saw,2,5,,1\nA,10,Mill,3,,yes,\n"
    )
    first, second = (line for _, line in worked_out(load_text(text, "Shop").ledgers[0], "A"))
    assert first.endswith("passed on 5 at a time. 1 scrapped.")
    assert second == "Mill: 9 × 3 min = 27 min, without a pause."
