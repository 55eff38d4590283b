"""Choosing what to print, with each page as it will come out."""

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from hga_desktop.charts.paper.contents import PAPERS, Contents
from hga_desktop.charts.paper.printout import Printout
from hga_desktop.dialogs.base import FormDialog
from hga_desktop.dialogs.list_choices import ColumnChoice, DayChoice
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import (
    boxed,
    button,
    choice,
    column,
    count_box,
    flowing_label,
    label,
    row,
)
from hga_desktop.widgets.sizes import open_at
from solver.model import counted


class PaperView(QWidget):
    """Paints one page at a time, so that hundreds cost no more than one."""

    def __init__(self, printout: Printout) -> None:
        super().__init__()
        self.setAccessibleName("Preview of the page")
        self.setMinimumSize(420, 300)
        self._printout, self._number = printout, 0

    def turn_to(self, page: int) -> None:
        self._number = page - 1
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        layout, room = self._printout.layout, QRectF(self.rect()).adjusted(12, 12, -12, -12)
        scale = min(
            room.width() / layout.fullRect().width(), room.height() / layout.fullRect().height()
        )
        paper = QRectF(room.topLeft(), QSizeF(layout.fullRect().size()) * scale)
        paper.moveCenter(room.center())
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.current().line))
            if 0 <= self._number < len(self._printout.pages):
                painter.fillRect(paper, QColor(theme.LIGHT.base))
                self._printout.paint(
                    painter, self._number, paper.marginsRemoved(layout.margins() * scale)
                )
            else:
                painter.drawText(room, Qt.AlignmentFlag.AlignCenter, self._why_empty())

    def _why_empty(self) -> str:
        contents = self._printout.contents
        if self._printout.has_lists and contents.only_changed:
            return "No list has changed since it was issued."
        return "Tick what you want to print."


class PrintPreview(FormDialog):
    """Leaves the choice in the printout."""

    def __init__(self, parent: QWidget, printout: Printout, title: str, verb: str) -> None:
        super().__init__(parent, title, verb)
        self._printout, first = printout, printout.contents
        self.chart, self.orders = QCheckBox("&Chart"), QCheckBox("&Orders")
        has_people, shop = printout.has_people, printout.schedule.instance
        self.work_lists = QCheckBox("&Work lists" + " of machines" * has_people)
        self.people_lists = QCheckBox("Work lists of p&eople")
        everyone = "All of them" if has_people else "All machines"
        self.machine = choice("Whose work list", [everyone, *printout.list_names])
        is_for_the_floor = printout.is_for_the_floor
        days = printout.handouts.working_days if shop.start else []
        self.days = DayChoice(days, first)
        self.only_changed = QCheckBox("Only &lists that changed")
        self.only_changed.setChecked(first.only_changed)
        self.page_each = QCheckBox("&A page for each list")
        self.page_each.setChecked(first.page_each)
        self.changes = flowing_label("", "muted")
        names = printout.optional_columns if is_for_the_floor else []
        self.columns = ColumnChoice(names, first.hidden_columns)
        self.paper = choice("Paper", PAPERS)
        self.paper.setCurrentText(first.paper)
        self.page, self._count = count_box("Page", 1, 1, 1), label()
        self.sheet = PaperView(printout)
        back, forth = (button("&Previous", self.page.stepDown), button("&Next", self.page.stepUp))
        ticks = {
            self.chart: first.chart,
            self.orders: first.orders,
            self.work_lists: first.work_lists,
            self.people_lists: first.people_lists,
        }
        for box, is_ticked in ticks.items():
            box.setChecked(is_ticked)
            box.toggled.connect(self._lay_out)
        for each in (self.machine, self.paper):
            each.currentIndexChanged.connect(self._lay_out)
        for box in (self.only_changed, self.page_each):
            box.toggled.connect(self._lay_out)
        for signal in (self.days.changed, self.columns.itemChanged):
            signal.connect(self._lay_out)
        self.page.valueChanged.connect(self.sheet.turn_to)

        parts = _section("Print", *ticks, self.machine, self.only_changed, self.changes)
        when, which = _section("Days", self.days), _section("Columns", self.columns)
        options = column(parts, when, which, _section("Paper", self.paper, self.page_each))
        options.setSpacing(12)
        options.setStretchFactor(which, 1)
        if not is_for_the_floor:
            options.addStretch(1)
            for part in (self.only_changed, self.changes, which, self.page_each):
                part.hide()
        if not has_people:
            self.people_lists.hide()
        if not days:
            when.hide()
        preview = column(row(None, back, label("Page"), self.page, self._count, forth, None))
        preview.insertWidget(0, self.sheet, 1)
        both = row(options)
        both.addLayout(preview, 1)
        self.fill(both)
        open_at(self, 1080, 650)
        self._lay_out()

    def _lay_out(self) -> None:
        machine = self.machine.currentIndex()
        self._printout.choose(
            Contents(
                paper=self.paper.currentText(),
                chart=self.chart.isChecked(),
                orders=self.orders.isChecked(),
                work_lists=self.work_lists.isChecked(),
                people_lists=self.people_lists.isChecked(),
                machine=machine - 1 if machine else None,
                first_day=self.days.first_day,
                last_day=self.days.last_day,
                only_changed=self.only_changed.isChecked(),
                page_each=self.page_each.isChecked(),
                hidden_columns=self.columns.hidden,
            )
        )
        count = len(self._printout.pages)
        for each in (self.machine, self.columns):
            each.setEnabled(self._printout.has_lists)
        for box in (self.only_changed, self.page_each):
            box.setEnabled(self._printout.has_lists and not machine)
        if self._printout.is_for_the_floor:
            self.changes.setText(_changes(self._printout))
        self.page.setMaximum(max(count, 1))
        self._count.setText(f"of {count:,}")
        self.ok.setEnabled(count > 0)
        self.sheet.update()


def _section(heading: str, *parts: QWidget) -> QWidget:
    return boxed(column(label(heading, "heading"), *parts))


def _changes(printout: Printout) -> str:
    if not printout.shop.issued:
        return "None has been issued yet."
    count = len(printout.changed_lists)
    return (
        f"For these days, {counted(count, 'list') if count else 'no list'} changed since printing."
    )
