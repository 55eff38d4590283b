"""A shop's moments and durations in words, in the user's locale."""

import re
from datetime import date, datetime, time, timedelta

from PySide6.QtCore import QDate, QLocale, QTime

from solver import Instance
from solver.model import show_duration, show_time


def this_year() -> int:
    return date.today().year


def _fields(form: QLocale.FormatType) -> str:
    """List the day, month and year as the locale's format has them, such as "dMy"."""
    pattern = re.sub(r"'.*?'|d{3,}", "", QLocale().dateFormat(form))  # words, and the weekday
    return "".join(dict.fromkeys(re.findall("[dMy]", pattern)))


def day_comes_first() -> bool:
    """Tell whether 5/3 is the fifth of March in the user's locale."""
    fields = _fields(QLocale.FormatType.ShortFormat)
    if fields.startswith("y"):  # Sweden writes 2027-03-05 as Japan does, but says 5 March
        fields = _fields(QLocale.FormatType.LongFormat)
    return fields.find("d") < fields.find("M")


def show_day(day: date, pattern: str = "ddd d MMM") -> str:
    """Write a day by Qt's `pattern`. A day and month outside this year get their year."""
    if pattern.endswith(("d MMM", "d MMMM")) and day.year != this_year():
        pattern += " yyyy"
    if not _fields(QLocale.FormatType.LongFormat).replace("y", "").startswith("d"):
        pattern = re.sub(r"\bd (MMM+)", r"\1 d", pattern)
    return QLocale().toString(QDate(day.year, day.month, day.day), pattern)


def show_hour(clock: datetime | time, seconds: bool = False) -> str:
    locale = QLocale()
    pattern = re.sub(r"[:.]ss", "", locale.timeFormat(QLocale.FormatType.ShortFormat))
    pattern = pattern.replace("mm", "mm:ss") if seconds else pattern
    return locale.toString(QTime(clock.hour, clock.minute, clock.second), pattern)


def show_dated(moment: datetime) -> str:
    """Write a real moment in full, as on paper that may be read in another year."""
    return f"{show_day(moment, 'ddd d MMM yyyy')} {show_hour(moment)}"


class Clock:
    """In a shop without dates or a unit, everything is a plain number."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance

    def moment(self, since_start: float) -> str:
        """“Thu 11 Mar 14:20”."""
        if self._instance.start is None:
            return show_time(since_start)
        moment = self._minute(since_start)
        return f"{show_day(moment)} {show_hour(moment, seconds=moment.second > 0)}"

    def due(self, since_start: float) -> str:
        """Show a due date, which is a bare day if it lies at that day's end."""
        day = self._instance.due_day(since_start)
        return show_day(day) if day else self.moment(since_start)

    def span(self, length: float) -> str:
        """Time by the clock: “2 d 3 h”."""
        return show_duration(length, self._instance.unit)

    def work(self, length: float) -> str:
        """Working time, where a day would be ambiguous: “51 h 20 min”."""
        return show_duration(length, self._instance.unit, in_days=False)

    def _minute(self, since_start: float) -> datetime:
        """Thousandths of an hour can't hit every minute, and 07:59:59 would show as 07:59."""
        if self._instance.unit == "seconds":
            return self._instance.moment(since_start)
        return (self._instance.moment(since_start) + timedelta(seconds=30)).replace(second=0)
