"""One of the book's sheets, as Qt's tables want it."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from hga_desktop.panels.editor.book import Book
from hga_desktop.project.typed.typed_shops import OPERATIONS, PLAN
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import tooltip
from hga_desktop.widgets.table_view import LEFT, NO_PARENT, RIGHT, Index, Role, TitledModel

_NUMBERS = (
    "Quantity",
    "Weight",
    "Count",
    "Duration",
    "Setup",
    "Per piece",
    "Per load",
    "Transfer quantity",
    "Holds",
    "Lots",
    "Wait",
    "Changeover",
    "Attention",
)


class SheetModel(TitledModel):
    """Below the last row there is an empty one to type in. The Plan has just one row."""

    def __init__(self, book: Book, title: str) -> None:
        super().__init__()
        self.title = title
        self.rows: list[list[str]] = []
        self.mistakes: dict[tuple[int, int], str] = {}
        self._book = book

    @property
    def can_grow(self) -> bool:
        return self.title != PLAN

    def follow_book(self) -> None:
        """Without a reset if the columns stay, so that the cursor stays too."""
        _, header, rows = self._book.sheet(self.title)
        self.mistakes = {
            (each.row, column): each.text
            for each in self._book.findings.mistakes
            if each.sheet == self.title and each.row is not None
            for column in (range(len(header)) if each.column is None else [each.column])
        }
        old, new = (len(self.rows), len(rows)) if self.can_grow else (0, 0)
        if len(header) != len(self.header):
            self.beginResetModel()
            self.header, self.rows = header, rows
            self.endResetModel()
            return
        if new > old:
            self.beginInsertRows(NO_PARENT, old + 1, new)
        elif new < old:
            self.beginRemoveRows(NO_PARENT, new + 1, old)
        self.header, self.rows = header, rows
        if new > old:
            self.endInsertRows()
        elif new < old:
            self.endRemoveRows()
        if header:
            self.dataChanged.emit(self.index(0, 0), self.index(new, len(header) - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, new)
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(header) - 1)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows) * self.can_grow + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, Role.EditRole):
            return self.rows[index.row()][index.column()] if index.row() < len(self.rows) else ""
        if role == Role.TextAlignmentRole:
            return self.alignment(index.column())
        mistake = self.mistakes.get((index.row(), index.column()))
        if mistake and role == Role.BackgroundRole:
            return QColor(theme.current().warning_tint)
        if mistake and role == Role.DecorationRole:
            return theme.icon("alert-circle", theme.current().warning)
        if mistake and role in (Role.ToolTipRole, Role.AccessibleDescriptionRole):
            return tooltip(mistake) if role == Role.ToolTipRole else mistake
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self._book.type_cell(self.title, index.row(), index.column(), str(value))
        return True

    def headerData(self, at: int, side: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if side == Qt.Orientation.Horizontal:
            return super().headerData(at, side, role)
        number = str(at + 1) if at < len(self.rows) else "+"
        return (
            number
            if role == Role.DisplayRole
            else RIGHT
            if role == Role.TextAlignmentRole
            else None
        )

    def alignment(self, column: int) -> Qt.AlignmentFlag:
        if self.title == OPERATIONS:
            return LEFT if self.header[column] in ("Job", "Machine") else RIGHT
        return RIGHT if self.header[column].startswith(_NUMBERS) else LEFT
