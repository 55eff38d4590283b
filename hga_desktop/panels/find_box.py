"""Finds a job, a machine, a person or a tool by name, or by what the planner's own columns say."""

from collections.abc import Iterator

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit

from hga_desktop.charts.gantt.names import operation_title
from hga_desktop.project.project import Focus, Project
from hga_desktop.widgets.sizes import for_font
from hga_desktop.widgets.words import worded
from solver import Schedule
from solver.model import Resources, held_orders, hold_words, order_name, stations

MOST_MATCHES = 50


class FindBox(QLineEdit):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self._reword()
        widest = self.fontMetrics().horizontalAdvance("Find order or machine")
        self.setFixedWidth(widest + 24)
        self._matches: dict[str, Focus] = {}
        self._names = QStringListModel(self)
        completer = QCompleter(self._names, self)
        completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.setCompleter(completer)
        if popup := completer.popup():
            popup.setMinimumWidth(for_font(320))
        self.textEdited.connect(self._search)
        completer.activated.connect(self._go_to)
        self.returnPressed.connect(self._go)
        project.view_changed.connect(self._reword)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)
            return
        if popup := self.completer().popup():
            popup.hide()
        self.clear()
        self._search()
        self._project.set_focus(Focus())

    def _worded(self, text: str) -> str:
        shop = self._project.shop
        return worded(shop.ledger.asked if shop else None, text)

    def _reword(self) -> None:
        self.setAccessibleName(self._worded("Find a job or machine"))
        self.setPlaceholderText(self._worded("Find job or machine"))

    def _search(self) -> None:
        schedule, wanted = self._project.schedule, self.text().strip().casefold()
        exact: dict[str, Focus] = {}
        partial: dict[str, Focus] = {}
        if schedule and wanted:
            shop, resources = schedule.instance, Resources(schedule.instance)
            names = {"job": {at: order_name(shop, at) for at in range(len(shop.jobs))}}
            names["lot"] = {at: job.name for at, job in enumerate(shop.jobs) if job.lot_of}
            for at in names["lot"]:  # a further lot is listed as that, and its order only once
                if shop.parents[at] >= 0:
                    del names["job"][at]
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
            for title, text, focus in _own_texts(schedule):
                if len(partial) >= MOST_MATCHES:
                    break
                if wanted in text.casefold():
                    partial.setdefault(f"{title}: {text}", focus)
        self._matches = exact | partial
        self._names.setStringList(list(self._matches))

    def _go_to(self, match: str) -> None:
        if match in self._matches:
            self._project.set_focus(self._matches[match])

    def _go(self) -> None:
        if self.text() in self._matches:  # chosen from the list
            self._go_to(self.text())
            return
        self._search()
        schedule, wanted = self._project.schedule, self.text().strip().casefold()
        held = held_orders(schedule.instance) if schedule and wanted else {}
        # The name of an order on hold may be part of another's.
        found = [
            n
            for n in held
            if wanted == n.casefold() or (not self._matches and wanted in n.casefold())
        ]
        if found:
            self._project.notice(f"{found[0]} is not planned. {hold_words(held[found[0]])}.")
        elif self._matches:
            self._project.set_focus(next(iter(self._matches.values())))
        elif self.text().strip():
            self._project.notice(
                f"No {self._worded('job')} or machine is named like “{self.text()}”."
            )


def _own_texts(schedule: Schedule) -> Iterator[tuple[str, str, Focus]]:
    """Parts, families and own columns: whose they are, their text, and what to select."""
    jobs, places = schedule.instance.jobs, stations(schedule)
    for number, job in enumerate(jobs):
        lot = [job.part, f"quantity {job.quantity}" * (job.quantity != 1)]
        for text in filter(None, [*lot, *dict(job.details).values()]):
            yield f"{worded(schedule.instance, 'Job')} {job.order}", text, Focus(job=number)
    operations = ((at, each) for at, job in enumerate(jobs) for each in job.operations)
    for number, (at, each) in enumerate(operations):
        if each.step or each.family or each.details:
            focus = Focus(number, at, int(places[number]))
            title = operation_title(schedule, number)
            step = each.step and f"step {each.step}"
            for text in filter(None, [each.family, *dict(each.details).values(), step]):
                yield title, text, focus
