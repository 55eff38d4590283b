"""Times as people and spreadsheets write them: 1.5, 1,5, 1 200, 1:30, 45 min."""

import datetime
import re
from collections.abc import Iterable

from solver.model.times import DECIMALS, MAX_HORIZON, Time, loses_digits, rounded
from solver.reading.errors import FormatError, quoted

SECONDS_IN = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}
UNITS = {
    word: unit
    for unit, words in {
        "seconds": "s sec secs second seconds sek sekunden secondes segundos",
        "minutes": "min mins minute minutes minuten minutos minuti",
        "hours": "h hr hrs hour hours stunden heures horas ore",
        "days": "day days tage jours dias",
    }.items()
    for word in words.split()
}

_CLOCK = re.compile(r"([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]+)?))?")
_WITH_UNIT = re.compile(r"(.*[0-9]) ?([a-zA-Z]+)\.?")
_SPACED = re.compile(r"-?[0-9]{1,3}(?:[ '’][0-9]{3})+(?:[.,][0-9]+)?")
_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_GROUPED = {mark: re.compile(rf"-?[1-9][0-9]{{0,2}}(?:[{mark}][0-9]{{3}})+") for mark in ".,"}
_OTHER_MARK = {".": ",", ",": "."}
_EITHER_WAY = re.compile(r"-?[1-9][0-9]{0,2}[.,][0-9]{3}")


class Rounder:
    """Checks times, and gives one notice for all that had to be rounded."""

    def __init__(self, notices: list[str]) -> None:
        self._notices = notices
        self._has_rounded = False

    def time(self, value: float, place: str, what: str) -> Time:
        if value < 0:
            raise FormatError(f"{place}: the {what} {value} is negative. Make it 0 or more.")
        if value != value:
            raise FormatError(f"{place}: the {what} is not a number. Correct it.")
        if value > MAX_HORIZON:
            raise FormatError(
                f"{place}: the {what} {quoted(value)} is past the limit of {MAX_HORIZON:,}. "
                "Use a larger unit."
            )
        if loses_digits(value) and not self._has_rounded:
            self._has_rounded = True
            self._notices.append(
                f"Times were rounded to {DECIMALS} decimals. "
                f"The first is {value:.10g}, now {rounded(value)} ({place})."
            )
        return rounded(value)


class TimeReader:
    """Reads a table's times. They share one unit and one decimal mark."""

    def __init__(
        self, cells: Iterable[object], delimiter: str | None, unit: str | None, notices: list[str]
    ) -> None:
        self._unit = unit
        self._notices = notices
        self._rounder = Rounder(notices)
        self._has_read_clock = False
        self._usual_mark = "," if delimiter == ";" else "."
        marks = {
            max(".,", key=cell.rfind)
            for cell in cells
            if isinstance(cell, str) and ("." in cell or "," in cell) and _shows_its_mark(cell)
        }
        self._shown_mark = marks.pop() if len(marks) == 1 else None

    def read(self, cell: object, place: str, what: str) -> Time:
        if cell is None:
            raise FormatError(f"{place}: the {what} is missing. Fill it in.")
        value: float | None = None
        if isinstance(cell, str):
            value = self._from_text(cell.replace("−", "-"), place) if len(cell) < 50 else None
        elif isinstance(cell, int | float) and not isinstance(cell, bool):
            value = cell
        elif isinstance(cell, datetime.time):
            since_midnight = (
                datetime.datetime.combine(datetime.date.min, cell) - datetime.datetime.min
            )
            value = self._from_seconds(since_midnight.total_seconds(), cell)
        elif isinstance(cell, datetime.timedelta):
            value = self._from_seconds(cell.total_seconds(), cell)
        if value is None:
            kind = "a date" if isinstance(cell, datetime.date) else "not a number"
            raise FormatError(
                f"{place}: the {what} {quoted(cell)} is {kind}. Write it like 12, 1.5 or 1:30."
            )
        return self._rounder.time(value, place, what)

    def _from_text(self, text: str, place: str) -> float | None:
        if (suffixed := _WITH_UNIT.fullmatch(text)) and suffixed[2].lower() in UNITS:
            text, unit = suffixed[1], UNITS[suffixed[2].lower()]
            if self._unit not in (None, unit):
                raise FormatError(
                    f"{place}: this time is in {unit} and others are in {self._unit}. Use one unit."
                )
            self._unit = unit
        if clock := _CLOCK.fullmatch(text):
            if clock[3] is None and self._unit in ("minutes", "seconds"):
                raise FormatError(
                    f"{place}: in a column of {self._unit}, {text} could be hours and minutes or "
                    "minutes and seconds. Write it as a plain number."
                )
            seconds = float((clock[3] or "0").replace(",", "."))
            return self._from_seconds(int(clock[1]) * 3600 + int(clock[2]) * 60 + seconds, text)
        if _SPACED.fullmatch(text):
            text = re.sub("[ '’]", "", text)
        mark = self._decimal_mark(text, place)
        whole, _, fraction = text.partition(mark)
        if _GROUPED[_OTHER_MARK[mark]].fullmatch(whole):
            whole = whole.replace(_OTHER_MARK[mark], "")
        text = f"{whole}.{fraction}" if mark in text else whole
        if not _PLAIN.fullmatch(text):
            return None
        return int(text) if text.lstrip("+-").isdigit() else float(text)

    def _decimal_mark(self, text: str, place: str) -> str:
        last = max(".,", key=text.rfind)
        if not _EITHER_WAY.fullmatch(text):
            return _OTHER_MARK[last] if text.count(last) > 1 else last
        if self._shown_mark is None and last != self._usual_mark:
            raise FormatError(
                f"{place}: {text} could mean {text.replace(last, '')} or a little over "
                f"{text.partition(last)[0]}. Write it without a thousands separator, "
                f"and with “{self._usual_mark}” before any decimals."
            )
        return self._shown_mark or last

    def _from_seconds(self, seconds: float, cell: object) -> float:
        unit = self._unit or "hours"
        value = seconds / SECONDS_IN[unit]
        if not self._has_read_clock and value:
            self._has_read_clock = True
            self._notices.append(f"Clock times were read as {unit}: {cell} is {rounded(value)}.")
        return value


def _shows_its_mark(cell: str) -> bool:
    """1,5 shows that the comma marks decimals; 1,500 and 1,500,000 don't."""
    number = cell.rstrip("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ ")
    return number[-1:].isdigit() and not any(form.fullmatch(number) for form in _GROUPED.values())
