"""What the forms of all events share."""

from collections.abc import Iterable
from typing import ClassVar

import numpy as np
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from hga_desktop.dialogs.base import FormDialog
from hga_desktop.widgets.parts import choice, named
from hga_desktop.widgets.sizes import for_font
from hga_desktop.widgets.words import worded
from solver import Schedule
from solver.ledger import Ledger
from solver.planning import Event, after_events


class EventDialog(FormDialog):
    """`selected` names the job, the machine and the person that the user is at.

    Its times are those of what the ledger asks.
    """

    TITLE: ClassVar[str]
    VERB: ClassVar[str] = "Add"
    NAME: ClassVar[str] = "Rush order"

    def __init__(
        self, parent: QWidget, ledger: Ledger, plan: Schedule | None, selected: tuple[str, str, str]
    ) -> None:
        super().__init__(parent, worded(ledger.asked, self.TITLE), self.VERB)
        self.setMinimumWidth(for_font(380))
        self.ledger, self.plan, self.instance = ledger, plan, ledger.asked
        self.now = ledger.asked.time_of(ledger.now)
        self.selected_job, self.selected_machine, self.selected_person = selected
        self.usual_duration = self.instance.time(
            max(int(np.median(self.instance.arrays.duration)), 1)
        )
        self.build()

    def build(self) -> None:
        raise NotImplementedError

    def entered(self) -> Event:
        raise NotImplementedError

    def told(self) -> Ledger:
        return after_events(self.ledger, [self.entered()])

    def check(self) -> None:
        self.told()

    def ask(self) -> Ledger | None:
        return self.told() if self.confirmed() else None

    def name_field(self) -> QLineEdit:
        taken = {*self.ledger.orders, *self.ledger.log.ended, *self.ledger.log.steps}
        # Without dates nothing is urgent, and a new job may well be planned last.
        stem = self.NAME if self.instance.has_due_dates or self.instance.start else "New job"
        names = (f"{stem} {number}" for number in range(1, len(taken) + 2))
        return named(QLineEdit(next(name for name in names if name not in taken)), "Name")

    def machine_choice(self, preferred: str) -> QComboBox:
        box = choice("Machine", (machine.name for machine in self.instance.machines))
        box.setCurrentText(preferred)
        return box

    def job_choice(self, names: Iterable[str], otherwise: str) -> QComboBox:
        box = choice(worded(self.instance, "Job"), names)
        box.setCurrentText(self.selected_job)
        box.setPlaceholderText(otherwise)
        self.ok.setEnabled(box.count() > 0)
        return box
