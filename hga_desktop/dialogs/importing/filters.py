"""Lets the user tick the values of the rows that are to be read."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QListWidget, QListWidgetItem, QWidget

from hga_desktop.dialogs.base import FormDialog
from hga_desktop.dialogs.importing.boxes import Box, column_title
from hga_desktop.widgets.parts import button, label, named, row
from hga_desktop.widgets.sizes import open_at
from solver import InputError
from solver.reading import ColumnView, Listing, listed

Where = dict[str, tuple[str, ...]]
ANY = "*"
MOST_STATES = 30  # a column with more values, such as dates, gains new ones every day
_TICKS = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}


def filter_text(where: Where, unless: Where | None = None) -> str:
    words = {ANY: "not empty", "": "empty"}
    others = {name: values for name, values in (unless or {}).items() if name not in where}
    return "; ".join(
        f"{name} {verb} {listed([words.get(each, each) for each in values], 4)}"
        for verb, own in (("is", where), ("is not", others))
        for name, values in own.items()
    )


def _without(values: Sequence[str], others: Sequence[str]) -> tuple[str, ...]:
    folded = {each.casefold() for each in others}
    return tuple(each for each in values if each.casefold() not in folded)


class FilterDialog(FormDialog):
    def __init__(self, parent: QWidget, columns: Sequence[ColumnView], listing: Listing) -> None:
        super().__init__(parent, "Filter the Rows", "Filter")
        self._columns = {str(each.names[0]): each for each in columns}
        names = {str(name).casefold(): key for key, c in self._columns.items() for name in c.names}
        self._listing = listing
        self._where, self._unless = (
            {names.get(name.casefold(), name): values for name, values in own.items()}
            for own in (listing.where, listing.unless)
        )
        for name in self._unless.keys() & self._columns.keys() - self._where.keys():
            if values := _without(self._columns[name].values, self._unless[name]):
                self._where[name] = values
        self._cells: list[str] = []
        self.column = Box("Column", lambda _: self._show_values(), 24)
        self.column.offer(
            {str(each.names[0]): column_title(each, at) for at, each in enumerate(columns)},
            next((key for key in self._where if key in self._columns), next(iter(self._columns))),
        )
        self.values = named(QListWidget(), "Values to read")
        self.filled = named(QCheckBox("Any cell that isn't &empty"), "Any cell that isn't empty")
        self._hint, self._summary = label("", wrap=True), label("", "muted", wrap=True)
        ticks = row(
            button("&All", lambda: self._tick_all(True)),
            button("&None", lambda: self._tick_all(False)),
            None,
        )
        chooser = row(label("Column"), self.column, None)
        self.fill(chooser, self._hint, self.values, self.filled, ticks, self._summary)
        open_at(self, 420, 460)
        self.values.itemChanged.connect(self._take)
        self.filled.clicked.connect(self._take)
        self._show_values()

    def check(self) -> None:
        for name in (name for name, values in self._where.items() if not values):
            raise InputError(f"Tick at least one value of “{name}”.")

    def ask(self) -> Listing | None:
        """What was left unticked is kept too, so that a value that is new tomorrow stands out."""
        if not self.confirmed():
            return None
        unless = dict(self._unless)
        for name, column in self._columns.items():
            read = self._where.get(name, column.values)
            known = column.values if len(column.values) <= MOST_STATES and ANY not in read else ()
            unless[name] = _without([*dict.fromkeys((*unless.get(name, ()), *known))], read)
        unless = {name: values for name, values in unless.items() if values}
        return replace(self._listing, where=self._where, unless=unless)

    def _show_values(self) -> None:
        known, wanted = self._columns[self.column.value].values, self._where.get(self.column.value)
        ticked = {each.casefold() for each in (known if wanted is None else wanted)}
        folded = {ANY, *(each.casefold() for each in known)}
        self._cells = [*known, *(each for each in wanted or () if each.casefold() not in folded)]
        self.values.clear()
        for cell in self._cells:
            item = QListWidgetItem(cell or "(empty)")
            item.setCheckState(_TICKS[cell.casefold() in ticked])
            self.values.addItem(item)
        self.filled.setChecked(ANY in (wanted or ()))
        self._hint.setText(
            "Tick the values of the rows to read." if known else "It has too many values to list."
        )
        self._show_summary()

    def _tick_all(self, is_ticked: bool) -> None:
        self.values.blockSignals(True)
        for at in range(self.values.count()):
            self.values.item(at).setCheckState(_TICKS[is_ticked])
        self.values.blockSignals(False)
        self.values.viewport().update()
        self.filled.setChecked(False)
        self._take()

    def _take(self) -> None:
        items, name = map(self.values.item, range(self.values.count())), self.column.value
        states = (item.checkState() == Qt.CheckState.Checked for item in items)
        ticked = tuple(cell for cell, is_on in zip(self._cells, states, strict=True) if is_on)
        self._where[name] = (ANY,) if self.filled.isChecked() else ticked
        if [*self._where[name]] == self._columns[name].values:
            del self._where[name]
        self._show_summary()

    def _show_summary(self) -> None:
        self.values.setEnabled(not self.filled.isChecked())
        text = filter_text({name: own for name, own in self._where.items() if own})
        self._summary.setText(f"Only rows where {text}." if text else "All rows are read.")
