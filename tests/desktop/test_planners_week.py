"""A planner's week, from the workbook to the next morning, through the real controls."""

import shutil
from datetime import datetime, timedelta

import openpyxl
from PySide6.QtTest import QTest

from hga_desktop.controllers.sources.opening import DATED_EXAMPLE, EXAMPLES
from hga_desktop.project.contents import KEPT
from solver.model import tight_jobs
from tests.desktop.driver import LEFT, button_named, file_named, press
from tests.desktop.editing import sheet, type_at
from tests.desktop.test_printing import page_sizes

SATURDAY = 5


def solved(app):
    app.start(generations=3, threads=2)
    return app.wait_for_solver().schedule


def weekdays_worked(schedule):
    return {moment.weekday() for row in schedule for moment in (row.starts_at, row.ends_at)}


def add_an_order(path):
    book = openpyxl.load_workbook(path)
    orders = book["Orders"]
    cells = {"Order": "GW-200", "Part": "Pinion", "Quantity": 10, "Due": datetime(2027, 3, 12)}
    orders.append([cells.get(title.value) for title in orders[1]])
    book.save(path)


def test_from_the_workbook_to_the_next_morning(app, tmp_path):
    workbook = shutil.copy(EXAMPLES[DATED_EXAMPLE], tmp_path / "week.xlsx")
    app.menu("File > Open", file_named(workbook))
    assert app.workspace.overview.isVisible()
    first = solved(app)
    assert app.workspace.summary.on_time.value.text() == f"{24 - first.late_jobs} of 24"
    assert SATURDAY not in weekdays_worked(first)

    late = app.workspace.details.late_orders
    assert late.list.topLevelItemCount() == first.late_jobs + tight_jobs(first).sum()
    assert first.late_jobs
    worst = late.list.topLevelItem(0)
    QTest.mouseClick(late.list.viewport(), LEFT, pos=late.list.visualItemRect(worst).center())
    assert app.workspace.details.order.heading.text().startswith(f"{worst.text(0)} is")
    assert app.workspace.details.order.reasons.text()

    app.menu("Edit > Duplicate Shop")
    for row in range(len(sheet(app, "Shifts").rows.rows)):
        type_at(app, row, "Days", "Mon-Sat\n", "Shifts")
    assert app.project.run.name == KEPT
    with_saturday = solved(app)
    assert SATURDAY in weekdays_worked(with_saturday)
    assert with_saturday.weighted_tardiness < first.weighted_tardiness
    assert "done sooner" in app.workspace.comparison.headline.text()

    app.menu("Edit > Adopt the What-If", button_named("Adopt"))

    def work_lists_only(dialog):
        dialog.chart.click()
        dialog.orders.click()
        dialog.page_each.click()
        press(dialog, "Save")

    tomorrow = with_saturday.instance.start.date() + timedelta(1)
    busy = {row.machine for row in with_saturday if row.starts_at.date() <= tomorrow}
    app.menu("File > Print to PDF", work_lists_only, file_named(tmp_path / "lists.pdf"))
    assert len(page_sizes(tmp_path / "lists.pdf")) >= len(busy)

    before = list(app.project.shops)
    app.menu("File > Save Project", file_named(tmp_path / "week.hga"))
    app.menu("File > New Project")
    add_an_order(workbook)
    app.menu("File > Open", file_named(tmp_path / "week.hga"))
    assert app.project.schedule == with_saturday
    for old, new in zip(before, app.project.shops, strict=True):
        for part in ("instance", "as_read", "origin", "understanding", "baseline"):
            assert getattr(new, part) == getattr(old, part)
        assert new.data.sheets == old.data.sheets
        assert [run.schedule for run in new.runs] == [run.schedule for run in old.runs]

    app.qtbot.waitUntil(lambda: "week.xlsx has changed on disk" in app.banner)
    press(app.workspace.banner, "Reload")
    assert "1 order is new: GW-200" in app.banner
    assert SATURDAY in weekdays_worked(app.project.schedule)
    assert "GW-200" in {row.job for row in solved(app)}
