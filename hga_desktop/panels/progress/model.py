"""The steps on the Progress page, as Qt's tables want them."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFont

from hga_desktop.project.progress.progress_cells import (
    BACK,
    EDITABLE,
    LEFT,
    MADE,
    PERSON,
    SCRAP,
    STATUS,
    editable,
    shown,
)
from hga_desktop.widgets import table_view, theme
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.parts import tooltip
from hga_desktop.widgets.table_view import NO_PARENT, Index, Role, TitledModel
from solver.ledger import Ledger
from solver.model import show_time
from solver.planning import Step, show_record

PLANNED, QUANTITY = "Planned end", "Quantity"


class StepModel(TitledModel):
    typed = Signal(int, str, str)  # a row, a column's title and the text

    def __init__(self) -> None:
        super().__init__()
        self.ledger: Ledger | None = None
        self.steps: list[Step] = []

    def show_steps(self, ledger: Ledger | None, steps: list[Step]) -> bool:
        """Whether the rows are the same steps as before, so that the cursor has stayed."""
        header = _header(ledger) if ledger else []
        is_same = header == self.header and [s[:2] for s in steps] == [s[:2] for s in self.steps]
        if not is_same:
            self.beginResetModel()
        self.ledger, self.steps, self.header = ledger, steps, header
        if not is_same:
            self.endResetModel()
        elif steps:
            self.dataChanged.emit(self.index(0, 0), self.index(len(steps) - 1, len(header) - 1))
        return is_same

    def text(self, step: Step, title: str) -> str:
        assert self.ledger
        asked = self.ledger.asked
        if title in EDITABLE:
            text = shown(self.ledger, step, title)
            needs_lot = text and title == MADE and QUANTITY not in self.header
            return f"{text} of {self.text(step, QUANTITY)}" if needs_lot else text
        if title == PLANNED:
            return Clock(asked).moment(asked.time_of(step.planned.end)) if step.planned else ""
        if title == QUANTITY:
            return "" if step.operation.is_outside else show_time(self.ledger.pieces_at(*step[:2]))
        place = step.machine or ("By hand" if step.operation.is_by_hand else "Outside")
        words = {"Machine": place, "Step": step.name}
        return words.get(title, step.order)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.steps)

    def flags(self, index: Index) -> Qt.ItemFlag:
        is_editable = index.isValid() and self.header[index.column()] in EDITABLE
        return super().flags(index) | (
            Qt.ItemFlag.ItemIsEditable if is_editable else Qt.ItemFlag.NoItemFlags
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        assert self.ledger
        step, title, colours = self.steps[index.row()], self.header[index.column()], theme.current()
        is_corrected = step.record != step.expected
        if role == Role.DisplayRole:
            return self.text(step, title)
        if role == Role.EditRole:
            return editable(self.ledger, step, title) if title in EDITABLE else ""
        if role == Role.TextAlignmentRole:
            return self.alignment(index.column())
        if role == Role.BackgroundRole and title not in EDITABLE:
            return QColor(colours.stripe)
        if role == Role.ForegroundRole:
            is_repeat = (
                title == "Machine"
                and index.row()
                and self.text(self.steps[index.row() - 1], title) == self.text(step, title)
            )
            if is_repeat or title in (PLANNED, QUANTITY):
                return QColor(colours.muted)
            return QColor(colours.accent) if is_corrected and title in EDITABLE else None
        if role == Role.FontRole and is_corrected and title == STATUS:
            font = QFont()
            font.setWeight(QFont.Weight.DemiBold)
            return font
        if role == Role.ToolTipRole and index.column() == 1:
            return tooltip(_show_lot(self.ledger, step.order))
        if role == Role.ToolTipRole and is_corrected and title in EDITABLE:
            return tooltip(
                f"As planned, {show_record(self.ledger, step.order, step.place, step.expected)}."
            )
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.typed.emit(index.row(), self.header[index.column()], str(value))
        return True

    def headerData(self, at: int, side: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        given = super().headerData(at, side, role)
        return "Pieces done" if given == MADE else given

    def alignment(self, column: int) -> Qt.AlignmentFlag:
        is_number = self.header[column] in (QUANTITY, MADE, SCRAP, LEFT)
        return table_view.RIGHT if is_number else table_view.LEFT


def _show_lot(ledger: Ledger, name: str) -> str:
    part, lots = ledger.orders[name].part, ledger.lots_of(name)
    words = [part] * bool(part)
    words += [f"lot {lots.index(name) + 1} of the {len(lots)} of {lots[0]}"] * (len(lots) > 1)
    words += [ledger.held[name]] if name in ledger.held else []
    return f"{name}: {', '.join(words)}" if words else name


def _header(ledger: Ledger) -> list[str]:
    """A shop gets only the columns that it needs."""
    asked = ledger.asked
    has_pieces = any(job.quantity != 1 for job in asked.jobs)
    needed = dict.fromkeys([MADE, SCRAP, QUANTITY], has_pieces) | {BACK: not asked.is_plain}
    if asked.people:  # a small laptop has no room for both
        needed[QUANTITY] = False
    needed[PERSON] = bool(asked.people)
    titles = ["Machine", "Job" if asked.is_plain else "Order", "Step", QUANTITY, PLANNED, *EDITABLE]
    return [title for title in titles if needed.get(title, True)]
