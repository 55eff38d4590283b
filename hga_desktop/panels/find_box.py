"""Finds a job, a machine, a person or a tool by name, or by what the planner's own columns say.

A planner's orders are listed with how they stand.
"""

from collections.abc import Iterator

from PySide6.QtCore import QRect, QSize, QStringListModel, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QCompleter,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from hga_desktop.charts.gantt.names import operation_title
from hga_desktop.panels.answers.order_card import Enquiries, in_brief
from hga_desktop.project.project import Focus, Project
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import scaled_font
from hga_desktop.widgets.sizes import for_font
from hga_desktop.widgets.table_view import LEFT, Index
from hga_desktop.widgets.words import worded
from solver import Schedule
from solver.model import Resources, order_name, stations

MOST_MATCHES = 50
Match = Focus | str  # an order goes by its name, as the schedule may lack it


class _MatchPainter(QStyledItemDelegate):
    """Writes a match of several lines with the first as a heading."""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, (index.data().count("\n") + 1) * option.fontMetrics.height() + 10)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        lines, colours = index.data().split("\n"), theme.current()
        painter.save()
        if option.state & (QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_MouseOver):
            painter.fillRect(option.rect, QColor(colours.tint))
        box = option.rect.adjusted(8, 5, -8, 0)
        box.setHeight(option.fontMetrics.height())
        for at, line in enumerate(lines):
            painter.setFont(scaled_font(option.font, 1, bold=len(lines) > 1 and not at))
            painter.setPen(QColor(colours.muted if at else colours.text))
            text = painter.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, box.width())
            painter.drawText(box.translated(0, at * box.height()), LEFT, text)
        painter.restore()


class FindBox(QLineEdit):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project, self._enquiries = project, Enquiries(project)
        self._reword()
        widest = self.fontMetrics().horizontalAdvance("Find order or machine")
        self.setFixedWidth(widest + 24)
        self.matches: dict[str, Match] = {}
        self._names = QStringListModel(self)
        # It only lists. As the field's own completer, it would write over what was typed.
        self._completer = QCompleter(self._names, self)
        self._completer.setWidget(self)
        popup = self._completer.popup()
        assert popup
        self.popup = popup
        popup.setObjectName("matches")
        popup.setItemDelegate(_MatchPainter(self))
        self.textEdited.connect(self._offer)
        self._completer.activated.connect(self._go_to)
        self.returnPressed.connect(self._go)
        project.view_changed.connect(self._reword)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)
            return
        self.clear()
        self._offer()
        self._project.set_focus(Focus())
        self._project.order_asked.emit("")

    def _worded(self, text: str) -> str:
        shop = self._project.shop
        return worded(shop.ledger.asked if shop else None, text)

    def _reword(self) -> None:
        self.setAccessibleName(self._worded("Find a job or machine"))
        self.setPlaceholderText(self._worded("Find job or machine"))

    def _offer(self) -> None:
        self._search()
        self._names.setStringList(list(self.matches))
        if self.matches:
            width = for_font(540 if any("\n" in each for each in self.matches) else 320)
            rows = map(self.popup.sizeHintForRow, range(len(self.matches)))
            # Qt would take all rows to be as tall as the first.
            self.popup.setFixedHeight(min(sum(rows) + 2 * self.popup.frameWidth(), for_font(380)))
            self._completer.complete(QRect(self.width() - width, 0, width, self.height()))
        else:
            self.popup.hide()

    def _search(self) -> None:
        schedule, wanted = self._project.schedule, self.text().strip().casefold()
        exact: dict[str, Match] = {}
        partial: dict[str, Match] = {}
        if schedule and wanted:
            if enquiry := self._enquiries.current():
                asked = wanted.removeprefix("order ")
                for order in enquiry.find(asked)[:MOST_MATCHES]:
                    title = in_brief(order, enquiry.about(order))
                    (exact if order.casefold() == asked else partial)[title] = order
            shop, resources = schedule.instance, Resources(schedule.instance)
            names = {"job": {at: order_name(shop, at) for at in range(len(shop.jobs))}}
            names["lot"] = {at: job.name for at, job in enumerate(shop.jobs) if job.lot_of}
            for at in names["lot"]:  # a further lot is listed as that, and its order only once
                if shop.parents[at] >= 0:
                    del names["job"][at]
            if enquiry:  # which has listed the orders
                names["job"] = {at: n for at, n in names["job"].items() if shop.parents[at] >= 0}
            for kind, numbers in resources.kinds.items():
                names[kind] = {at: resources.names[at] for at in numbers}
            for kind in names:
                noun = self._worded(kind)
                for number, name in names[kind].items():
                    folded = name.casefold()
                    is_exact = wanted in (folded, kind[0] + folded, f"{noun} {folded}")
                    if is_exact or (wanted in folded and len(partial) < MOST_MATCHES):
                        matches = exact if is_exact else partial
                        matches[f"{noun.capitalize()} {name}"] = (
                            Focus(job=number) if kind in ("job", "lot") else Focus(machine=number)
                        )
            for title, text, focus in _own_texts(schedule, enquiry is None):
                if len(partial) >= MOST_MATCHES:
                    break
                if wanted in text.casefold():
                    partial.setdefault(f"{title}: {text}", focus)
        self.matches = exact | partial

    def _go_to(self, title: str) -> None:
        project, match = self._project, self.matches[title]
        if isinstance(match, Focus):
            project.set_focus(match)
            return
        if project.schedule is not project.plan:  # the answer is that of today's plan
            project.select(project.shop)
        assert project.schedule
        shop = project.schedule.instance
        numbers = (at for at, job in enumerate(shop.jobs) if job.order == match)
        project.set_focus(Focus(job=next(numbers, None)))
        project.order_asked.emit(match)
        if project.open_morning:  # the side panel has the re-plan then
            project.notice(". ".join(title.splitlines()) + ".")

    def _go(self) -> None:
        if self.popup.isVisible() and self.popup.currentIndex().isValid():
            return  # the list goes there
        self.popup.hide()
        self._search()
        if self.matches:
            self._go_to(next(iter(self.matches)))
        elif self.text().strip():
            self._project.notice(
                f"No {self._worded('job')} or machine is named like “{self.text()}”."
            )


def _own_texts(schedule: Schedule, with_orders: bool) -> Iterator[tuple[str, str, Focus]]:
    """Parts, families and own columns: whose they are, their text, and what to select."""
    jobs, places = schedule.instance.jobs, stations(schedule)
    for number, job in enumerate(jobs):
        lot = [job.part, f"quantity {job.quantity}" * (job.quantity != 1)]
        is_wanted = with_orders or schedule.instance.is_component[number]
        for text in filter(None, [*lot, *dict(job.details).values()] if is_wanted else lot[1:]):
            yield f"{worded(schedule.instance, 'Job')} {job.order}", text, Focus(job=number)
    operations = ((at, each) for at, job in enumerate(jobs) for each in job.operations)
    for number, (at, each) in enumerate(operations):
        if each.step or each.family or each.details:
            focus = Focus(number, at, int(places[number]))
            title = operation_title(schedule, number)
            step = each.step and f"step {each.step}"
            for text in filter(None, [each.family, *dict(each.details).values(), step]):
                yield title, text, focus
