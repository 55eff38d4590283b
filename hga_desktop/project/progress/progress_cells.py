"""Between a step's record and the cells of the Progress page."""

import re
from dataclasses import replace
from datetime import datetime

from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.typed_dates import typed_date
from solver import InputError
from solver.ledger import Ledger, Moment, StepRecord, is_before
from solver.model import SECONDS_IN, Place, rounded, show_time
from solver.planning import Status, Step, record_for, with_person
from solver.reading import TimeReader, listed

STATUS, MADE, MACHINE, PERSON, LEFT, BACK, SCRAP = EDITABLE = (
    "Status",
    "Done quantity",
    "On machine",
    "Person",
    "Time left",
    "Back on",
    "Scrap",
)
STATUSES: dict[str, Status] = {"d": "Done", "r": "Running", "n": "Not begun"}
_OTHER_WORDS: dict[str, Status] = {
    "x": "Done",
    "yes": "Done",
    "no": "Not begun",
    "": "Not begun",
    "outside": "Running",
}
_PARTLY, _SETTING_UP = "Partly done", "Setting up"


def shown(ledger: Ledger, step: Step, column: str) -> str:
    record, clock = step.record, Clock(ledger.asked)
    is_away = record.back_on is not None and is_before(ledger.now, record.back_on)
    if column == STATUS:
        if record.done or (record.back_on is not None and step.operation.is_outside):
            return "Outside" if is_away and not record.done else "Done"
        if ledger.is_cancelled(step.order) and not record.is_running:
            return "Cancelled"
        if record.is_running:
            return _SETTING_UP if record.setup_left else "Running"
        if step.order in ledger.held:
            return "On hold"
        is_partly = record.done_quantity or record.scrap or record.time_left
        return _PARTLY if is_partly else "Not begun"
    if column == SCRAP:
        return show_time(record.scrap) if record.scrap else ""
    if column == PERSON:
        is_off = record.is_running and record.person in _people_off(ledger)
        return record.person + " (off)" * is_off
    if column == BACK:
        return (
            clock.moment(ledger.asked.time_of(record.back_on))
            if is_away and record.back_on is not None
            else ""
        )
    if record.done or step.operation.is_outside:
        return ""
    if column == MADE:
        return show_time(record.done_quantity) if record.done_quantity else ""
    if column == MACHINE:
        return record.machine
    has_begun = record.is_running or record.done_quantity or record.time_left
    return clock.work(_work_left(ledger, step)) if has_begun else ""


def editable(ledger: Ledger, step: Step, column: str) -> str:
    """The cell's text in a form that `typed` reads."""
    text, back_on = shown(ledger, step, column), step.record.back_on
    if column == BACK and text and isinstance(back_on, datetime):
        return f"{back_on:%Y-%m-%d %H:%M}"
    return text.replace(",", "") if column in (MADE, SCRAP, LEFT, BACK) else text


def typed(ledger: Ledger, step: Step, column: str, text: str) -> StepRecord:
    """The step's record after this was typed. Raises `InputError` if it can't be read."""
    text, record = " ".join(text.split()), step.record
    if text in (shown(ledger, step, column), editable(ledger, step, column)):
        return record
    record = replace(record, is_estimate=False)
    if column == STATUS:
        return _status(ledger, step, text)
    if column == SCRAP:
        return _with_scrap(ledger, step, text)
    if column == BACK:
        back_on = _moment(ledger, text) if text else None
        if step.operation.is_outside:
            began = record.began if back_on else None
            return StepRecord(back_on=back_on, began=began, scrap=record.scrap)
        return replace(record if record.done else record.off_its_machine(), back_on=back_on)
    if step.operation.is_outside:
        raise InputError("Outside work has no pieces, machine or hours. Say when it is back.")
    if column == PERSON:
        if text:
            told, machine = (step.order, step.place, record), record.machine or step.machine
            return with_person(ledger, told, machine, _person(ledger, text))
        return replace(record, person="") if record.done else record.without_its_person()
    if record.done:
        record = StepRecord(began=record.began, scrap=record.scrap)
    if column == MADE:
        most = ledger.pieces_at(step.order, step.place + 1)
        made = _pieces(text, step.record.done_quantity, most, "The quantity done")
        setup = 0 if made else record.setup_left
        return replace(record, done_quantity=made, time_left=None, setup_left=setup)
    if column == MACHINE and step.operation.is_by_hand:
        raise InputError("Work by hand needs no machine. Say under Person who is on it.")
    if column == MACHINE:
        if not text:
            return record.off_its_machine()
        machine = _named(text, [each.name for each in ledger.asked.machines], "machine", "machines")
        is_same = machine == step.record.machine
        return replace(record if is_same else record.off_its_machine(), machine=machine)
    if not text:
        return replace(record, time_left=None)
    left = _length(ledger, text.lstrip("+ "))
    if text.startswith("+") and not step.record.done:
        left += _work_left(ledger, step)
    if not (record.is_running or record.done_quantity or record.time_left):
        record = replace(record, machine=step.machine, person=step.person)
    setup = record.setup_left if record.setup_left < left else 0
    return replace(record, time_left=rounded(left - setup), setup_left=setup)


def _work_left(ledger: Ledger, step: Step) -> float:
    return ledger.time_left(step.order, step.place) + step.record.setup_left


def _people_off(ledger: Ledger) -> set[str]:
    return {each.person for each in ledger.lasting_downtimes() if each.person}


def _status(ledger: Ledger, step: Step, text: str) -> StepRecord:
    word = text.casefold()
    if word == _PARTLY.casefold():
        return step.record.off_its_machine()
    begun = (status for status in STATUSES.values() if status.casefold().startswith(word))
    if status := _OTHER_WORDS.get(word) or next(begun, None):
        return record_for(ledger, step, status)
    raise InputError(f"“{text}” is no status. Write Done, Running or Not begun.")


def _with_scrap(ledger: Ledger, step: Step, text: str) -> StepRecord:
    record, pieces = step.record, ledger.pieces_at(step.order, step.place)
    # Pieces that are counted as good, here or at a later step, were not scrapped.
    later = ledger.records(step.order)[step.place :]
    counted = max((each.done_quantity for each in later if not each.is_estimate), default=0)
    good = max(counted, sum(each.scrap for each in later[1:]))
    scrap = _pieces(text, record.scrap, pieces - good, "The scrap")
    if record.done:
        return replace(record, scrap=scrap)
    if step.operation.is_outside:
        raise InputError("Mark outside work as done first, and then give its scrap.")
    made = min(record.done_quantity, pieces - scrap)
    return replace(record, scrap=scrap, done_quantity=made)


def _pieces(text: str, before: float, most: float, what: str) -> float:
    count = re.split(r" ?(?:/|of) ?", text)[0].strip("+% ") or "0"
    number = TimeReader([count], None, None).number(count, Place(what))
    if number is not None and text.endswith("%"):
        number *= most / 100
    if number is not None and text.startswith("+"):
        number += before
    if number is None or not 0 <= number <= most:
        raise InputError(f"{what} must be a number from 0 to {show_time(most)}, not “{text}”.")
    return number


def _person(ledger: Ledger, text: str) -> str:
    name = _named(text, [each.name for each in ledger.asked.people], "person", "people")
    if name in _people_off(ledger):
        raise InputError(f"{name} is off. If they are back, take that back in the side panel.")
    return name


def _named(text: str, names: list[str], noun: str, plural: str) -> str:
    for name in (each for each in names if each.casefold() == text.casefold()):
        return text if text in names else name
    raise InputError(f"There is no {noun} “{text}”. The {plural} are {listed(names, 12)}.")


def _length(ledger: Ledger, text: str) -> float:
    """Read a time such as 90, 2 h or 1:30. A plain number is in the shop's unit."""
    unit = ledger.asked.unit
    if unit and ":" in text:
        hours = TimeReader([text], None, "hours").read(text, Place(LEFT), "time")
        return hours * SECONDS_IN["hours"] / SECONDS_IN[unit]
    return TimeReader([text], None, unit).read(text, Place(LEFT), "time")


def _moment(ledger: Ledger, text: str) -> Moment:
    now = ledger.now
    moment: Moment | None
    if not isinstance(now, datetime):
        moment = _length(ledger, text)
    elif not (moment := typed_date(text, now)):
        raise InputError(f"“{text}” is no date. Write it like Thursday, Thu 14:00 or 2027-03-04.")
    if not is_before(now, moment):
        shown_now = Clock(ledger.asked).moment(ledger.asked.time_of(now))
        raise InputError(
            f"“{text}” is not after now, {shown_now}. If the order is back, mark the step as done."
        )
    return moment
