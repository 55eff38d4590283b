"""The forms for an order that is new, is cancelled or takes longer."""

from dataclasses import replace
from datetime import datetime, timedelta
from datetime import time as time_of_day
from math import ceil

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QHeaderView, QLineEdit, QTableWidget, QWidget

from hga_desktop.dialogs.events.base import EventDialog
from hga_desktop.dialogs.events.order_fields import OrderFields
from hga_desktop.dialogs.forms import form_of
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.moments import MomentBox
from hga_desktop.widgets.parts import TimeBox, button, choice, label, row
from hga_desktop.widgets.sizes import TallArea, room_on_screen
from hga_desktop.widgets.table_view import style_table
from hga_desktop.widgets.words import unit_suffix, worded
from solver import Arrival, Cancellation, InputError, Instance, Job, Operation, Overrun
from solver.ledger import Ledger, Told, moment_in
from solver.model import Time
from solver.planning import Event
from solver.reading import listed

LAST_MINUTE = time_of_day(23, 59)


class ArrivalDialog(EventDialog):
    TITLE = "A New Job Arrives"

    def build(self) -> None:
        self.name = self.name_field()
        self.arrival = TimeBox("Arrives at", self.now)
        self.arrival.setMinimum(self.now)
        self.model = choice(
            "Route like", ["A route of its own", *(j.name for j in self.instance.jobs)]
        )
        self.steps = QTableWidget(0, 2)
        style_table(self.steps, "The new job's operations")
        self.steps.setHorizontalHeaderLabels(["Machine", "Duration"])
        self.steps.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.steps.verticalHeader().setDefaultSectionSize(self.arrival.sizeHint().height() + 2)
        self._controls: list[tuple[QComboBox, TimeBox]] = []
        tools = row(
            button("Add Operation", self._add_step), button("Remove Last", self._remove_step), None
        )
        self.fill(form_of(self.name, self.arrival, self.model), self.steps, tools)
        self.model.currentIndexChanged.connect(self._copy_route)
        self._add_step()

    def entered(self) -> Event:
        operations = [
            Operation(machine.currentText(), time.time) for machine, time in self._controls
        ]
        return Arrival(Job(operations, name=_name_in(self.name), release=self.arrival.time))

    def _add_step(self, like: Operation | None = None) -> None:
        machine = self.machine_choice(like.machine if like else "")
        time = TimeBox("Duration", like.duration if like else self.usual_duration)
        self.steps.setRowCount(len(self._controls) + 1)
        self.steps.setCellWidget(len(self._controls), 0, machine)
        self.steps.setCellWidget(len(self._controls), 1, time)
        self._controls.append((machine, time))

    def _remove_step(self) -> None:
        del self._controls[-1:]
        self.steps.setRowCount(len(self._controls))

    def _copy_route(self, index: int) -> None:
        if index:
            self._controls.clear()
            self.steps.setRowCount(0)
            for operation in self.instance.jobs[index - 1].operations:
                self._add_step(operation)


class OrderDialog(EventDialog):
    """A form for a new order. Its fields scroll if the screen has no room for them all."""

    def order_fields(self, *others: QWidget) -> QWidget:
        self.name = self.name_field()
        self.fields = OrderFields(self.instance, self.name, others)
        self.part, self.quantity = self.fields.part, self.fields.quantity
        self.part.currentIndexChanged.connect(self.make_room)
        self._area = TallArea(self.fields, "The order")
        return self._area

    def order(self) -> Job:
        return self.fields.job(_name_in(self.name), 0 if self.instance.start else self.now)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.make_room()

    def make_room(self) -> None:
        """Take the height that the rows on show need, and stay on the screen."""
        if not (self.isVisible() and (layout := self.layout())):
            return
        wanted = self.fields.heightForWidth(self._area.width())
        self._area.setFixedHeight(wanted if wanted > 0 else self.fields.sizeHint().height())
        whole, room = self.heightForWidth(self.width()), room_on_screen(self).height()
        self._area.setFixedHeight(self._area.height() - max(whole - room, 0))
        layout.activate()
        self.resize(self.width(), min(whole, room))
        below = self.frameGeometry().bottom() - self.screen().availableGeometry().bottom()
        if below > 0:
            self.move(self.x(), self.y() - below)

    def due_in(self, box: MomentBox) -> Time:
        """A box shows the end of a day as 23:59, but the order is due on that day as a whole."""
        if isinstance(moment := box.moment, datetime) and moment.time() == LAST_MINUTE:
            return self.instance.time_of(moment + timedelta(minutes=1))
        return box.time


class RushOrderDialog(OrderDialog):
    TITLE = "A Rush Order"

    def build(self) -> None:
        shop, now, plan = self.instance, self.now, self.plan
        end = shop.time_of(moment_in(plan.instance, plan.makespan)) if plan else now
        self.due = MomentBox("Due", shop, end_of_day(shop, now + max(end - now, 0) / 3), now)
        self.weight = TimeBox(
            "Importance", min(2 * max(job.weight for job in shop.jobs), 1_000_000)
        )
        remark = "Importance is the order's weight: at 2, each hour that it is late counts twice."
        self.fill(self.order_fields(self.due, self.weight), label(remark, "muted", wrap=True))

    def entered(self) -> Event:
        return Arrival(replace(self.order(), due=self.due_in(self.due), weight=self.weight.time))


class CancellationDialog(EventDialog):
    TITLE = "A Job Is Cancelled"

    def build(self) -> None:
        ledger, shop, own = (
            self.ledger,
            self.instance,
            self.ledger.launch.source_of(self.selected_job),
        )
        names = [*filter(ledger.has_work, ledger.asked_orders)]
        self.selected_job = own if own in names else ledger.order_of(own)
        self.job = self.job_choice(names, worded(shop, "Every job is finished by now"))
        self.stops = QCheckBox(worded(shop, "&Stop the operation that is running, too"))
        self.remark = label("", "muted", wrap=True)
        self.fill(self.remark, form_of(self.job), self.stops)
        self.job.currentTextChanged.connect(self._show_effect)
        self._show_effect()

    def _show_effect(self) -> None:
        ledger, name = self.ledger, self.job.currentText()
        pieces = self._pieces()
        text = worded(self.instance, "Its operations that have not started are dropped")
        further = ["lots"] * any(ledger.orders[each].lot_of == name for each in pieces)
        further += ["components"] * (not pieces.isdisjoint(ledger.launch.parents))
        text += f", and so are those of its {' and '.join(further)}." if further else "."
        users = [
            job.name
            for job in self.instance.jobs
            if job.name not in pieces and any(need.job in pieces for need in job.needs)
            if ledger.places_left(job.name)
        ]
        self.remark.setText(text + f" {listed(users)} will no longer wait for it." * bool(users))
        self.stops.setEnabled(bool(self._stopped()))

    def entered(self) -> Event:
        return Cancellation(self.job.currentText())

    def told(self) -> Ledger:
        return super().told().told(self._stopped() if self.stops.isChecked() else [])

    def _pieces(self) -> set[str]:
        """Name the order, and the lots and components that are cancelled with it."""
        was, name = self.ledger, self.job.currentText()
        own = (job.name for job in was.asked.jobs if name in (job.name, job.order))
        new = was.with_log(ended={**was.log.ended, **dict.fromkeys(own, "cancelled")})
        return {name, *(n for n in new.orders if new.is_cancelled(n) > was.is_cancelled(n))}

    def _stopped(self) -> list[Told]:
        pieces = self._pieces()
        return [
            (order, place, record.off_its_machine())
            for order, place, record in self.ledger.under_way()
            if order in pieces
        ]


class OverrunDialog(EventDialog):
    TITLE = "Work Takes Longer"

    def build(self) -> None:
        running = {order for order, _, _ in self.ledger.under_way()}
        names = (name for name in self.ledger.orders if name in running)
        self.job = self.job_choice(names, "Nothing is running now")
        self.extra = TimeBox("Extra time", self.usual_duration)
        self.extra.setSuffix(unit_suffix(self.instance.unit))
        now = Clock(self.instance).moment(self.now)
        remark = worded(self.instance, f"These jobs have an operation running now ({now}).")
        self.fill(label(remark, "muted", wrap=True), form_of(self.job, self.extra))

    def entered(self) -> Event:
        return Overrun(self.job.currentText(), self.extra.time)


def _name_in(field: QLineEdit) -> str:
    if not field.text().strip():
        raise InputError("Give the job a name.")
    return field.text().strip()


def end_of_day(shop: Instance, time: float) -> Time:
    """In a dated shop, the end of that day. In any other, the next whole number."""
    if shop.start is None:
        return ceil(time)
    return shop.time_of(datetime.combine(shop.moment(time), LAST_MINUTE))
