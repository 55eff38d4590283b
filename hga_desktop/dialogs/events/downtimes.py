"""The forms for a machine that is down, and for someone who is off."""

from dataclasses import replace
from datetime import timedelta
from typing import Literal

from hga_desktop.dialogs.events.base import EventDialog
from hga_desktop.dialogs.forms import form_of
from hga_desktop.project.progress.mornings import next_morning
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.moments import MomentBox
from hga_desktop.widgets.parts import choice, label
from solver import Absence, Breakdown, Machine, Person
from solver.ledger import Downtime, Ledger
from solver.model import counted
from solver.planning import Event, after_events
from solver.reading import listed

USUAL_REPAIR = timedelta(hours=4)
RUNNING: dict[str, Literal["resume", "take_off", "restart"]] = {
    "Goes on after the repair": "resume",
    "Is taken off, with what is done": "take_off",
    "Is scrapped, and starts afresh": "restart",
}


class DowntimeDialog(EventDialog):
    """Takes a machine or a person out of action. If they are so already, the new time counts."""

    def resource(self) -> Machine | Person:
        raise NotImplementedError

    def told(self) -> Ledger:
        now, lasting = self.ledger.now, self._lasting()
        over = (
            replace(each, until=now) if each in lasting else each
            for each in self.ledger.log.downtimes
        )
        downtimes = tuple(each for each in over if each.since != each.until)
        return after_events(self.ledger.with_log(downtimes=downtimes), [self.entered()])

    def remark(self, state: str, work: str, pinned: int) -> str:
        """Say from or until when the `state` holds, and what is bound to wait for its end."""
        show = Clock(self.instance).moment
        when = f"{state} from now, {show(self.now)}."
        if ends := [self.instance.time_of(each.until) for each in self._lasting()]:
            when = f"{state} until {show(max(ends))}, and this time replaces that."
        whom = "them" if isinstance(self.resource(), Person) else "it"
        waiting = f" Pinned to {whom}, and so bound to wait: {counted(pinned, 'step')}."
        return f"{when} {work}" + waiting * bool(pinned)

    def _lasting(self) -> list[Downtime]:
        return [each for each in self.ledger.lasting_downtimes() if each.is_of(self.resource())]


class BreakdownDialog(DowntimeDialog):
    TITLE = "A Machine Is Down"

    def build(self) -> None:
        self.machine = self.machine_choice(self.selected_machine)
        repair = self.now + 2 * self.usual_duration
        if self.instance.start:
            repair = self.instance.time_of(self.instance.moment(self.now) + USUAL_REPAIR)
        self.until = MomentBox("Repaired at", self.instance, repair, self.now)
        self.running = choice("What it is running", RUNNING)
        self._remark = label("", "muted", wrap=True)
        self.fill(self._remark, form_of(self.machine, self.until, self.running))
        self.machine.currentTextChanged.connect(self._show_running)
        self._show_running()

    def entered(self) -> Event:
        running = RUNNING[self.running.currentText()]
        return Breakdown(self.machine.currentText(), self.until.moment, running=running)

    def resource(self) -> Machine:
        return Machine(self.machine.currentText())

    def _show_running(self) -> None:
        order = listed(
            [name for name, *_ in self.ledger.running().get(self.machine.currentText(), [])]
        )
        what = (
            f"It is running {'job ' * self.instance.is_plain}{order}."
            if order
            else "It is running nothing."
        )
        pinned = sum(p.machine == self.machine.currentText() for p in self.ledger.open_pins)
        self._remark.setText(self.remark("It is down", what, pinned))
        self.running.setEnabled(bool(order))


class AbsenceDialog(DowntimeDialog):
    """It suggests that the person is back for their first shift after today."""

    TITLE = "Someone Is Off"

    def build(self) -> None:
        self.person = choice("Person", (each.name for each in self.instance.people))
        self.person.setCurrentText(self.selected_person)
        self.until = MomentBox(
            "Back at", self.instance, self.now + 2 * self.usual_duration, self.now
        )
        self._is_typed = False
        self.until.changed.connect(lambda: setattr(self, "_is_typed", True))
        self._remark = label("", "muted", wrap=True)
        self.fill(self._remark, form_of(self.person, self.until))
        self.person.currentTextChanged.connect(self._show_person)
        self._show_person()

    def entered(self) -> Event:
        return Absence(self.person.currentText(), self.until.moment)

    def resource(self) -> Person:
        return Person(self.person.currentText())

    def _show_person(self) -> None:
        shop, ledger, name = self.instance, self.ledger, self.person.currentText()
        self.until.finish_typing()
        if shop.start and not self._is_typed:
            self.until.show_time(shop, shop.time_of(next_morning(ledger, name)), self.now)
        orders = [order for order, _, record in ledger.under_way() if record.person == name]
        work = "They have no step in hand."
        if orders:
            work = (
                f"What is left of {listed(orders)} passes to whoever else can do it, or waits. "
                "The work until now counts as the page Progress has it."
            )
        pinned = sum(pin.person == name for pin in ledger.open_pins)
        self._remark.setText(self.remark(f"{name} is off", work, pinned))
