import re
from dataclasses import replace
from unittest.mock import Mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtCore import QSizeF
from PySide6.QtGui import QPageLayout, QPageRanges
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QDialog, QProgressDialog

from hga_desktop.charts.gantt.bars import Bars
from hga_desktop.charts.gantt.painter import Marks
from hga_desktop.charts.paper import devices
from hga_desktop.charts.paper.contents import Contents, remembered_contents
from hga_desktop.charts.paper.devices import write_pdf
from hga_desktop.charts.paper.printout import Printout
from hga_desktop.charts.paper.table_pages import table_pages, tables_of
from hga_desktop.charts.pictures import GanttPicture
from hga_desktop.controllers.output import printing
from hga_desktop.project.contents import OpenInstance
from hga_desktop.project.project import Focus
from hga_desktop.self_test import self_test
from solver import Instance, Job, Operation, solve
from solver.model import random_shop
from solver.writing import Line, Listing
from tests.crew_shops import crew_shops
from tests.desktop.driver import button_named, file_named, message_saying, press
from tests.desktop.plans import PLAN, SHOP
from tests.whole_shops import whole_shops


def page_sizes(path):
    boxes = re.findall(rb"/MediaBox \[0 0 (\d+)[\d.]* (\d+)", path.read_bytes())
    return [(int(width), int(height)) for width, height in boxes]


def test_the_chosen_parts_go_to_a_pdf_on_the_chosen_paper(app, tmp_path):
    def choose(dialog):
        assert dialog.page.maximum() == 3  # the chart, the orders, and two short lists
        assert not dialog.grab().isNull()
        dialog.paper.setCurrentText("Letter")
        dialog.chart.click()
        dialog.machine.setCurrentText("Mill 1")
        press(dialog, "Save")

    app.show(PLAN)
    app.menu("File > Print to PDF", choose, file_named(tmp_path / "plan.pdf"))
    assert page_sizes(tmp_path / "plan.pdf") == [(792, 612)] * 2


@pytest.fixture
def printer(tmp_path, monkeypatch):
    """A printer that writes printed.pdf, and whose dialog turns the paper upright."""

    class ToFile(QPrinter):
        pages, fails, stays_upright = (0, 0), False, False

        def newPage(self):
            return not self.fails and super().newPage()

        def setPageOrientation(self, orientation):
            return not self.stays_upright and super().setPageOrientation(orientation)

    class Dialog(QDialog):
        def __init__(self, printer, parent):
            super().__init__(parent)
            printer.setOutputFormat(QPrinter.OutputFormat.PdfFormat)
            printer.setOutputFileName(str(tmp_path / "printed.pdf"))
            printer.setFromTo(*printer.pages)
            printer.setPageOrientation(QPageLayout.Orientation.Portrait)
            self.setMinMax, self.exec = lambda *_: None, lambda: 1

    monkeypatch.setattr(printing, "QPrinter", ToFile)
    monkeypatch.setattr(printing, "QPrintDialog", Dialog)
    return ToFile


def a_page_each(dialog):
    dialog.page_each.setChecked(True)
    press(dialog, "Print")


def test_short_lists_share_a_page_unless_each_is_to_have_its_own(app, tmp_path, printer):
    printer.pages = 3, 3
    app.show(PLAN)
    app.menu("File > Print", button_named("Print"))
    assert list(app.project.shop.issued) == ["Mill 1", "Saw"]
    printer.pages = 0, 0
    for answer in (a_page_each, button_named("Print")):  # the choice is remembered
        app.menu("File > Print", answer)
        assert len(page_sizes(tmp_path / "printed.pdf")) == 4


@pytest.mark.parametrize(
    ("options", "span", "order", "expected"),
    [
        ([], (0, 0), "FirstPageFirst", [0, 1, 2, 3, 4]),
        (["page-ranges", "2,4-9"], (0, 0), "FirstPageFirst", [1, 3, 4]),
        (["page-ranges", "1-2"], (0, 0), "LastPageFirst", [1, 0]),
        (["page-set", "even"], (0, 0), "FirstPageFirst", [1, 3]),
        (["page-ranges", "2-5", "page-set", "odd"], (0, 0), "FirstPageFirst", [2, 4]),
        # Qt turns "odd" into "even" when the first page that is sent has an even number.
        (["page-set", "even"], (2, 5), "FirstPageFirst", [2, 4]),
    ],
)
def test_pages_that_cups_would_drop_are_not_sent(monkeypatch, options, span, order, expected):
    ranges, printer = QPageRanges(), Mock(spec=QPrinter)
    if any(span):
        ranges.addRange(*span)
    printer.pageRanges.return_value = ranges
    printer.pageOrder.return_value = QPrinter.PageOrder[order]
    printer.outputFormat.return_value = QPrinter.OutputFormat.NativeFormat
    printer.printEngine().property.return_value = ["job-priority", "50", *options]
    monkeypatch.setattr(devices, "sys", Mock(platform="linux"))
    assert devices.take_chosen_pages(printer, 5) == expected
    assert printer.printEngine().setProperty.call_args.args[1] == ["job-priority", "50"]


def test_a_list_of_several_pages_is_issued_only_with_all_of_them(app):
    jobs = [
        Job([Operation(name, 1)], quantity=2)
        for name in ["Drill", *["Mill"] * 30, *["Saw"] * 9, "Tap"]
    ]
    app.show(solve(Instance(jobs), engine="spt").schedule)
    printout = app.window.printing.printout()
    printout.choose(Contents(paper="A4", chart=False, orders=False))
    titles = [[each.title.split()[-1] for each in page.tables] for page in printout.pages]
    assert titles == [["Drill", "Saw", "Tap"], ["Mill"], ["Mill"]]
    assert printout.issued_with([1]) is None
    assert list(printout.issued_with([0, 2])[0]) == ["Drill", "Saw", "Tap"]
    assert list(printout.issued_with([1, 2])[0]) == ["Mill"]


def test_a_printer_gets_the_pages_that_its_dialog_asks_for(app, tmp_path, printer):
    printer.pages = 2, 3
    app.show(PLAN)
    app.menu("File > Print", a_page_each)
    sizes = page_sizes(tmp_path / "printed.pdf")
    assert [width > height for width, height in sizes] == [True, True]
    assert list(app.project.shop.issued) == ["Mill 1"]


def test_a_page_that_the_printer_refuses_is_reported(app, printer):
    printer.fails = True
    app.show(PLAN)
    app.menu("File > Print", button_named("Print"), message_saying("took only 1 of 3 pages"))
    assert "Printed" not in app.window.statusBar().currentMessage()
    assert not app.project.shop.issued


@pytest.mark.parametrize(("step", "pages"), [(0, 0), (2, 0), (4, 0), (7, 3)])
def test_cancel_stops_the_printing(app, tmp_path, printer, monkeypatch, step, pages):
    class Impatient(QProgressDialog):
        def setValue(self, value):
            super().setValue(value)
            if value == step:
                self.canceled.emit()

    monkeypatch.setattr(printing, "QProgressDialog", Impatient)
    app.show(PLAN)
    app.menu("File > Print", a_page_each)
    path = tmp_path / "printed.pdf"
    assert (len(page_sizes(path)) if path.exists() else 0) == pages
    assert ("already had 3 pages" in app.banner) == bool(pages)
    assert list(app.project.shop.issued) == ["Mill 1"] * bool(pages)


def test_a_printer_that_stays_upright_still_gets_its_pages(app, tmp_path, printer):
    printer.stays_upright = True
    app.show(PLAN)
    app.menu("File > Print", button_named("Print"))
    sizes = page_sizes(tmp_path / "printed.pdf")
    assert [width < height for width, height in sizes] == [True] * 3


def test_the_paper_follows_the_locale(use_locale):
    papers = []
    for name in ("en_US", "fr_CA", "en_GB", "de_DE"):
        use_locale(name)
        papers.append(remembered_contents().paper)
    assert papers == ["Letter", "Letter", "A4", "A4"]


def test_a_large_chart_takes_pages_that_together_show_every_bar(app):
    app.show(schedule := solve(random_shop(40, 40, 1), engine="spt").schedule)
    printout = app.window.printing.printout()
    printout.choose(Contents(paper="A4", orders=False, work_lists=False))
    shown = {bar for page in printout.pages for bar in page.bars.within(page.rows, *page.times)}
    assert len(printout.pages) > 2
    assert len(shown) == len(schedule)


def test_a_long_and_wide_table_fits_the_pages_width_and_loses_no_cell(qapp):
    headers, size = ["Order", *(f"Column {number}" for number in range(20))], QSizeF(1000, 700)
    lines = [Line([f"WO-{at}", *[f"some longer words of {at}."] * 20]) for at in range(60)]
    pages = table_pages(tables_of(Listing("Orders", headers, lines), "", size), size, True)
    tables = [table for page in pages for table in page.tables]
    printed = [" ".join([*row.texts, row.line.note]) for each in tables for row in each.rows[1:]]
    assert [text.count(f"words of {at}.") for at, text in enumerate(printed)] == [20] * 60
    assert max(sum(column.width for column in each.columns) for each in tables) < 1000
    assert max(sum(each.height for each in page.tables) for page in pages) < 700


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_wide_list_keeps_its_boxes_beside_its_orders(app, paper):
    details = {f"Note {at}": "Tarnlow Pumps and Compressors" for at in range(8)}
    shop = replace(SHOP, jobs=[replace(job, details=details) for job in SHOP.jobs])
    app.show(PLAN.moved_to(shop))
    printout = app.window.printing.printout()
    printout.choose(Contents(paper=paper, chart=False, orders=False))
    tables = [each for page in printout.pages for each in page.tables]
    assert [each.title for each in tables] == ["Work list for Mill 1", "Work list for Saw"]
    for each in tables:
        assert each.rows[0].texts[-2:] == ["Pieces done", "Scrap"]
        assert [column.is_box for column in each.columns[-3:]] == [False, True, True]
        assert sum(column.width for column in each.columns) < printout.size.width()
        assert "Note 7: Tarnlow Pumps and Compressors" in each.rows[1].line.note


@settings(max_examples=25, deadline=None)
@given(
    whole_shops() | crew_shops(),
    st.sampled_from(["machine", "job", "person", "tool"]),
    st.sampled_from(["job", "family", "lateness"]),
)
def test_any_shop_can_be_printed(qapp, tmp_path_factory, shop, rows, colouring):
    bars = Bars(solve(shop, engine="edd").schedule, rows, None, colouring, folded=True)
    printout = Printout(
        OpenInstance.opened(shop), GanttPicture("Shop", "", bars, Marks(focus=Focus(job=0)))
    )
    printout.choose(printout.contents)
    write_pdf(printout, path := tmp_path_factory.mktemp("any") / "plan.pdf")
    assert len(page_sizes(path)) == len(printout.pages) >= 2


def test_a_cancelled_pdf_leaves_no_file(app, tmp_path):
    app.show(PLAN)
    printout = app.window.printing.printout()
    printout.choose(replace(printout.contents, chart=False))
    assert not write_pdf(printout, tmp_path / "plan.pdf", lambda done: done < 1)
    assert not (tmp_path / "plan.pdf").exists()


def test_the_self_test_prints_the_plan(app, tmp_path):
    assert self_test(app.window, [], tmp_path) == 0
    assert len(page_sizes(tmp_path / "plan.pdf")) > 2
