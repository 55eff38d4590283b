"""A field for a moment in a shop: a date and time, or a plain number."""

from datetime import datetime
from typing import cast

from PySide6.QtCore import QDate, QDateTime, QLocale, QTime, QTimeZone, Signal
from PySide6.QtWidgets import QDateTimeEdit, QWidget

from hga_desktop.widgets.parts import TimeBox, named, row
from solver import Instance
from solver.model import Time

_WALL_CLOCK = QTimeZone(QTimeZone.Initialization.UTC)  # in which no hour is ever skipped


class MomentBox(QWidget):
    changed = Signal()

    def __init__(
        self, name: str, shop: Instance | None = None, time: Time = 0, earliest: Time = 0
    ) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.number, self.date = TimeBox(name), named(QDateTimeEdit(), name)
        self.date.setTimeZone(_WALL_CLOCK)
        self.date.setCalendarPopup(True)
        day = QLocale().dateFormat(QLocale.FormatType.ShortFormat)
        day = day if "yyyy" in day else day.replace("yy", "yyyy")
        day = "yyyy-MM-dd" if QLocale().language() == QLocale.Language.C else day
        self.date.setDisplayFormat(f"{day} HH:mm")
        self.setLayout(row(self.number, self.date))
        self._shop: Instance | None = None
        self.show_time(shop, time, earliest)
        for box, signal in (
            (self.number, self.number.valueChanged),
            (self.date, self.date.dateTimeChanged),
        ):
            box.setKeyboardTracking(False)
            signal.connect(self.changed)

    @property
    def moment(self) -> datetime | Time:
        if self._shop is None:
            self.number.interpretText()
            return self.number.time
        self.date.interpretText()
        return cast(datetime, self.date.dateTime().toPython()).replace(tzinfo=None)

    @property
    def time(self) -> Time:
        return self._shop.time_of(self.moment) if self._shop else cast(Time, self.moment)

    def show_time(self, shop: Instance | None, time: Time, earliest: Time = 0) -> None:
        """Sends no signal."""
        self._shop = shop if shop and shop.start else None
        self.number.setVisible(self._shop is None)
        self.date.setVisible(self._shop is not None)
        self.setFocusProxy(self.date if self._shop else self.number)
        self.blockSignals(True)
        if self._shop:
            self.date.setMinimumDateTime(_for_qt(self._shop.exact_moment(earliest)))
            self.date.setDateTime(_for_qt(self._shop.exact_moment(time)))
        else:
            self.number.setMinimum(earliest)
            self.number.setValue(time)
        self.blockSignals(False)


def _for_qt(moment: datetime) -> QDateTime:
    day = QDate(moment.year, moment.month, moment.day)
    return QDateTime(day, QTime(moment.hour, moment.minute, moment.second), _WALL_CLOCK)
