"""A small form for each kind of thing that can go wrong."""

from statistics import median_low
from typing import ClassVar

import numpy as np
from PySide6.QtWidgets import QComboBox, QHeaderView, QLineEdit, QTableWidget, QWidget

from hga_desktop.dialogs.base import FormDialog
from hga_desktop.dialogs.forms import form_of
from hga_desktop.project.project import ReplanDraft
from hga_desktop.widgets.moments import MomentBox
from hga_desktop.widgets.parts import TimeBox, button, choice, counted, label, named, row
from hga_desktop.widgets.table_view import style_table
from solver import (
    Arrival,
    Breakdown,
    Cancellation,
    InputError,
    Instance,
    Job,
    Operation,
    Overrun,
    Part,
    Schedule,
)
from solver.model import Time, show_time
from solver.planning import Event, push

RUSH_ORDER = 1  # its place among the event dialogs


def describe(event: Event, shop: Instance) -> str:
    match event:
        case Breakdown(machine, until):
            return f"Machine {machine} is down until {shop.show_moment(shop.time_of(until))}."
        case Arrival(job) if job.part:
            due = "" if job.due is None else f", due {shop.show_moment(job.due)}"
            return f"{job.name}: {job.quantity:g} × {job.part}{due}."
        case Arrival(job):
            steps = counted(len(job.operations), "operation")
            return f"Job {job.name} arrives at {shop.show_moment(job.release)} ({steps})."
        case Cancellation(name):
            return f"Job {name} is cancelled."
        case Overrun(name, extra):
            amount = f"{show_time(extra)} {shop.unit or ''}".strip()
            return f"Job {name}'s running operation takes {amount} longer."


class EventDialog(FormDialog):
    """`selected` holds the names of the job and the machine that are selected in the chart."""

    TITLE: ClassVar[str]

    def __init__(
        self, parent: QWidget, schedule: Schedule, draft: ReplanDraft, selected: tuple[str, str]
    ) -> None:
        super().__init__(parent, self.TITLE, "Add")
        self.setMinimumWidth(380)
        self.schedule, self.instance, self.draft = schedule, schedule.instance, draft
        self.selected_job, self.selected_machine = selected
        arrays = self.instance.arrays
        self.usual_duration = self.instance.time(max(int(np.median(arrays.duration)), 1))
        self.is_unfinished = schedule.end_ticks / arrays.scale > draft.now
        self.build()

    def build(self) -> None:
        raise NotImplementedError

    def entered(self) -> Event:
        raise NotImplementedError

    def check(self) -> None:
        push(self.schedule, self.draft.now, [*self.draft.events, self.entered()])

    def ask(self) -> Event | None:
        return self.entered() if self.confirmed() else None

    def name_field(self) -> QLineEdit:
        taken = {job.name for job in self.instance.jobs}
        taken |= {event.job.name for event in self.draft.events if isinstance(event, Arrival)}
        names = (f"Rush order {number}" for number in range(1, len(taken) + 2))
        return named(QLineEdit(next(name for name in names if name not in taken)), "Name")

    def machine_choice(self, preferred: str) -> QComboBox:
        box = choice("Machine", (machine.name for machine in self.instance.machines))
        box.setCurrentText(preferred)
        return box

    def job_choice(self, having: np.ndarray, otherwise: str) -> QComboBox:
        """The jobs that have one of these operations."""
        numbers = np.unique(self.instance.arrays.job[having])
        box = choice("Job", (self.instance.jobs[number].name for number in numbers))
        box.setCurrentText(self.selected_job)
        box.setPlaceholderText(otherwise)
        self.ok.setEnabled(box.count() > 0)
        return box


class BreakdownDialog(EventDialog):
    TITLE = "A Machine Is Down"

    def build(self) -> None:
        self.machine = self.machine_choice(self.selected_machine)
        self.until = MomentBox(
            "Repaired at", self.instance, self.draft.now + 2 * self.usual_duration
        )
        remark = (
            f"It is down from now ({self.instance.show_moment(self.draft.now)}). "
            "What it was running starts afresh after the repair."
        )
        self.fill(label(remark, "muted", wrap=True), form_of(self.machine, self.until))

    def entered(self) -> Event:
        return Breakdown(self.machine.currentText(), self.until.time)


class ArrivalDialog(EventDialog):
    TITLE = "A New Job Arrives"

    def build(self) -> None:
        self.name = self.name_field()
        self.arrival = TimeBox("Arrives at", self.draft.now)
        self.arrival.setMinimum(self.draft.now)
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


class RushOrderDialog(EventDialog):
    """In a shop without parts, the new order takes the routing of one that is there."""

    TITLE = "A Rush Order"

    def build(self) -> None:
        shop, now = self.instance, self.draft.now
        self._parts = shop.parts or [Part(job.name, job.operations) for job in shop.jobs]
        self.name = self.name_field()
        self.part = choice("Part" if shop.parts else "Route like", (p.name for p in self._parts))
        self.quantity = TimeBox("Quantity", median_low(job.quantity for job in shop.jobs))
        self.quantity.setMinimum(0.001)
        self.due = MomentBox(
            "Due", shop, _round_moment(shop, now + max(self.schedule.makespan - now, 0) / 3)
        )
        self.weight = TimeBox(
            "Importance", min(2 * max(job.weight for job in shop.jobs), 1_000_000)
        )
        has_pieces = any(each.per_piece for part in self._parts for each in part.operations)
        fields = [self.name, self.part, *[self.quantity] * has_pieces, self.due, self.weight]
        for unused in {self.quantity} - {*fields}:
            unused.setValue(1)
        remark = "Importance is the order's weight: at 2, each hour that it is late counts twice."
        self.fill(form_of(*fields), label(remark, "muted", wrap=True))

    def entered(self) -> Event:
        part = self._parts[self.part.currentIndex()]
        job = Job(
            part.operations,
            name=_name_in(self.name),
            release=self.draft.now,
            due=self.due.time,
            weight=self.weight.time,
            part=part.name if self.instance.parts else "",
            quantity=self.quantity.time,
        )
        return Arrival(job)


class CancellationDialog(EventDialog):
    TITLE = "A Job Is Cancelled"

    def build(self) -> None:
        self.job = self.job_choice(self.is_unfinished, "Every job is finished by now")
        self.fill(
            label("Its operations that have not started are dropped.", "muted", wrap=True),
            form_of(self.job),
        )

    def entered(self) -> Event:
        return Cancellation(self.job.currentText())


class OverrunDialog(EventDialog):
    TITLE = "Work Takes Longer"

    def build(self) -> None:
        has_begun = self.schedule.start_ticks / self.instance.arrays.scale < self.draft.now
        self.job = self.job_choice(has_begun & self.is_unfinished, "Nothing is running now")
        self.extra = TimeBox("Extra time", self.usual_duration)
        self.extra.setSuffix(f" {self.instance.unit}" if self.instance.unit else "")
        now = self.instance.show_moment(self.draft.now)
        remark = f"These jobs have an operation running now ({now})."
        self.fill(label(remark, "muted", wrap=True), form_of(self.job, self.extra))

    def entered(self) -> Event:
        return Overrun(self.job.currentText(), self.extra.time)


def event_dialogs(shop: Instance) -> list[type[EventDialog]]:
    arrival = ArrivalDialog if shop.is_plain and not shop.parts else RushOrderDialog
    return [BreakdownDialog, arrival, CancellationDialog, OverrunDialog]


def _name_in(field: QLineEdit) -> str:
    if not field.text().strip():
        raise InputError("Give the job a name.")
    return field.text().strip()


def _round_moment(shop: Instance, time: float) -> Time:
    """In a dated shop, the end of that day."""
    if shop.start is None:
        return round(time)
    return shop.time_of(shop.moment(time).replace(hour=23, minute=59, second=0))
