"""Asks which machines work overtime, and when."""

from datetime import datetime, time, timedelta
from typing import cast

from PySide6.QtWidgets import QWidget

from hga_desktop.dialogs.base import FormDialog
from hga_desktop.dialogs.forms import form_of
from hga_desktop.widgets.moments import MomentBox
from hga_desktop.widgets.parts import choice, label
from hga_desktop.widgets.sizes import for_font
from solver import Instance, Machine
from solver.planning import with_overtime

AFTER_A_SHIFT, ON_A_DAY_OFF = timedelta(hours=2), timedelta(hours=4)


class OvertimeDialog(FormDialog):
    """It suggests the hours after the machine's shift on the given day."""

    def __init__(
        self, parent: QWidget, shop: Instance, machine: str, day: datetime, now: datetime
    ) -> None:
        super().__init__(parent, "Overtime", "Add")
        self.setMinimumWidth(for_font(380))
        self._shop = self._changed = shop
        self._scopes = {each.name: [each.name] for each in shop.machines}
        for group in dict.fromkeys(each.group for each in shop.machines if each.group):
            if len(members := [each.name for each in shop.machines if each.group == group]) > 1:
                self._scopes.setdefault(f"Every {group}", members)
        self._scopes.setdefault("All machines", [each.name for each in shop.machines])
        self.machine = choice("Machine", self._scopes)
        self.machine.setCurrentText(machine)
        own = next((each for each in shop.machines if each.name == machine), shop.machines[0])
        since, until = (shop.time_of(each) for each in _suggestion(own, day))
        self.since = MomentBox("From", shop, since, shop.time_of(now))
        self.until = MomentBox("To", shop, until, shop.time_of(now))
        remark = "These hours come on top of the shifts. Shop ▸ Overtime lists them."
        self.fill(form_of(self.machine, self.since, self.until), label(remark, "muted", wrap=True))

    def check(self) -> None:
        since, until = (cast(datetime, box.moment) for box in (self.since, self.until))
        self._changed = with_overtime(
            self._shop, self._scopes[self.machine.currentText()], since, until
        )

    def ask(self) -> Instance | None:
        return self._changed if self.confirmed() else None


def _suggestion(machine: Machine, day: datetime) -> tuple[datetime, datetime]:
    ends = [
        datetime.combine(day + timedelta(shift.end <= shift.start), shift.end)
        for shift in machine.shifts
        if day.weekday() in shift.days
    ]
    if ends:
        return max(ends), max(ends) + AFTER_A_SHIFT
    start = datetime.combine(day, min((shift.start for shift in machine.shifts), default=time(8)))
    return start, start + ON_A_DAY_OFF
