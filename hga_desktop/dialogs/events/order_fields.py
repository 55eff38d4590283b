"""The fields that say what a new order is for: a part or a typed route, and the own columns."""

from collections.abc import Sequence
from statistics import median_low

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCompleter, QLineEdit, QPlainTextEdit, QWidget

from hga_desktop.dialogs.forms import form_of
from hga_desktop.widgets.parts import TimeBox, choice, label, named
from solver import InputError, Instance, Job, Part
from solver.model import Time, likeness, orders_of
from solver.reading import read_route

ROUTE_LINES = 5


class OrderFields(QWidget):
    """In a shop without parts, a new order takes the routing of one that is there."""

    work_changed = Signal()

    def __init__(self, shop: Instance, name: QLineEdit, others: Sequence[QWidget]) -> None:
        super().__init__()
        self._shop, self._parts = shop, _parts_of(shop)
        titles = [*(each.name for each in self._parts), "A new part…"]
        self.part = choice("Part" if shop.parts else "Route like", titles)
        self.new_part, self.route = named(QLineEdit(), "New part"), named(QPlainTextEdit(), "Route")
        self.route.setTabChangesFocus(True)
        self.route.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.route.setFixedHeight(ROUTE_LINES * self.fontMetrics().lineSpacing() + 12)
        self._hint = label(_hint_for(shop), "muted", wrap=True)
        self.quantity = TimeBox("Quantity", 1)
        self.quantity.setMinimum(0.001)
        self._is_by_piece = any(each.per_piece for part in self._parts for each in part.operations)
        self.quantity.setValue(median_low(shop.jobs[at].quantity for at in orders_of(shop)))
        self.own = _own_fields(shop)
        self.form = form_of(name, self.part, self.new_part, self.route, self.quantity, *others)
        self.form.insertRow(4, "", self._hint)
        for title, field in self.own.items():
            self.form.addRow(label(title), field)
        self.form.setContentsMargins(0, 0, 0, 0)
        self.setLayout(self.form)
        if shop.components:  # the first parts are likely to be components, which nobody orders
            self.part.setCurrentText(shop.jobs[orders_of(shop)[0]].part)
        self.part.currentIndexChanged.connect(self._show_rows)
        for signal in (
            self.part.currentIndexChanged,
            self.new_part.textChanged,
            self.route.textChanged,
            self.quantity.valueChanged,
        ):
            signal.connect(lambda *_: self.work_changed.emit())
        self._show_rows()

    def job(self, name: str, release: Time) -> Job:
        """Where times are for a whole lot, the new lot is as large as the one that it is like."""
        shop, at, quantity = self._shop, self.part.currentIndex(), self.quantity.time
        if self._is_new:
            part, route = self._new_name(), read_route(self.route.toPlainText(), shop)
        else:
            part = self._parts[at].name if shop.parts else shop.jobs[at].part
            route = [*self._parts[at].operations]
            alike = (
                (job for job in shop.jobs if job.part == part) if shop.parts else [shop.jobs[at]]
            )
            if not self._is_by_piece:
                quantity = next((job.quantity for job in alike), 1)
        details = {title: field.text().strip() for title, field in self.own.items()}
        return Job(route, name=name, release=release, part=part, quantity=quantity, details=details)

    @property
    def _is_new(self) -> bool:
        return self.part.currentIndex() == len(self._parts)

    def _new_name(self) -> str:
        shop, name = self._shop, " ".join(self.new_part.text().split())
        if shop.parts and not name:
            raise InputError("Give the new part a name.")
        for known in (*(p.name for p in self._parts), *(each.name for each in shop.components)):
            if shop.parts and (likeness(known) or known) == (likeness(name) or name):
                raise InputError(f"The shop already has a part “{known}”. Give another name.")
        return name

    def _show_rows(self) -> None:
        self.form.setRowVisible(self.new_part, self._is_new and bool(self._shop.parts))
        for widget in (self.route, self._hint):
            self.form.setRowVisible(widget, self._is_new)
        self.form.setRowVisible(self.quantity, self._is_new or self._is_by_piece)


def _hint_for(shop: Instance) -> str:
    """Explain how a route is typed, by an example with one of the shop's own machines."""
    names = [each.group or each.name for each in shop.machines if not each.holds]
    times, away = ("30 min + 2 min each", "3 days") if shop.unit else ("30 + 2 each", "50")
    return (
        f"A line for each step, such as\n    {next(iter(names), 'Saw')}: {times}\n"
        f"    Outside: {away}\nA time without “each” is for the lot, or for a load. "
        "After a comma, add “wait” and a time, or “family” and a name."
    )


def _parts_of(shop: Instance) -> list[Part]:
    """List the routings, and after them those that were typed for an earlier order."""
    if not shop.parts:
        return [Part(job.name, job.operations) for job in shop.jobs]
    known = {"", *(part.name for part in shop.parts)}
    typed = {job.part: job.operations for job in shop.jobs if job.part not in known}
    return [*shop.parts, *map(Part, typed, typed.values())]


def _own_fields(shop: Instance) -> dict[str, QLineEdit]:
    """Make a field for each of the planner's own columns, which offers what other orders have."""
    texts: dict[str, set[str]] = {}
    for title, text in (pair for job in shop.jobs for pair in dict(job.details).items()):
        texts.setdefault(title, set()).add(text)
    fields = {title: named(QLineEdit(), title) for title in texts}
    for title, field in fields.items():
        completer = QCompleter(sorted(texts[title]), field)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        field.setCompleter(completer)
    return fields
