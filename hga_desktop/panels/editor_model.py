"""The instance editor's rows. Each edit goes to the project, and comes back from there."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor

from hga_desktop.project.contents import Data, TextRows
from hga_desktop.project.project import Project
from hga_desktop.project.routing_rows import DURATION, EMPTY_ROW, TITLES, parse, rows_of
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import tooltip
from hga_desktop.widgets.table_view import LEFT, NO_PARENT, RIGHT, Index, Role


class EditorModel(QAbstractTableModel):
    """Below the last row there is always an empty one, for the next operation."""

    checked = Signal()

    def __init__(self, project: Project) -> None:
        super().__init__()
        self.rows: TextRows = ()
        self.mistakes: dict[tuple[int, int], str] = {}
        self._project = project
        self._data: Data | None = None

    def follow_project(self) -> None:
        data = self._project.shop.data if self._project.shop else None
        if data is self._data:
            return
        rows = () if data is None else rows_of(data.instance) if data.draft is None else data.draft
        self._show(
            data,
            rows,
            parse(rows, data.instance).mistakes if data and data.draft is not None else {},
        )

    def commit(self, text: str, rows: Sequence[tuple[str, ...]]) -> None:
        """Rows with mistakes are kept as a draft beside the last instance that was sound."""
        shop, rows = self._project.shop, tuple(rows)
        if shop is None or rows == self.rows:
            return
        parsed = parse(rows, shop.instance)
        data = Data(parsed.instance) if parsed.instance else Data(shop.instance, rows)
        self._show(data, rows, parsed.mistakes)
        self._project.assign(text, shop, None, data=data)
        if parsed.notices:
            self._project.notice(" ".join(parsed.notices))

    def with_cells(
        self, top: int, left: int, cells: Sequence[Sequence[str]]
    ) -> list[tuple[str, ...]]:
        rows = [*self.rows, *[EMPTY_ROW] * (top + len(cells) - len(self.rows))]
        for at, line in enumerate(cells, top):
            texts = (" ".join(text.split()) for text in line)
            rows[at] = (*rows[at][:left], *texts, *rows[at][left + len(line) :])[: len(TITLES)]
        while len(rows) > len(self.rows) and rows[-1] == EMPTY_ROW:
            rows.pop()
        return rows

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows) + 1

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(TITLES)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, Role.EditRole):
            return self.rows[index.row()][index.column()] if index.row() < len(self.rows) else ""
        if role == Role.TextAlignmentRole:
            return LEFT if index.column() < DURATION else RIGHT
        mistake = self.mistakes.get((index.row(), index.column()))
        if mistake and role == Role.BackgroundRole:
            return QColor(theme.current().warning_tint)
        if mistake and role == Role.DecorationRole:
            return theme.icon("alert-circle", theme.current().warning)
        if mistake and role in (Role.ToolTipRole, Role.AccessibleDescriptionRole):
            return tooltip(mistake) if role == Role.ToolTipRole else mistake
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.commit("Edit Cell", self.with_cells(index.row(), index.column(), [[str(value)]]))
        return True

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        if role == Role.TextAlignmentRole:
            return LEFT if across and section < DURATION else RIGHT
        if role != Role.DisplayRole:
            return None
        return TITLES[section] if across else str(section + 1) if section < len(self.rows) else "+"

    def _show(
        self, data: Data | None, rows: TextRows, mistakes: dict[tuple[int, int], str]
    ) -> None:
        """Without a reset, so that the cursor and an open cell editor stay where they are."""
        old, new = len(self.rows), len(rows)
        if new > old:
            self.beginInsertRows(NO_PARENT, old + 1, new)
        elif new < old:
            self.beginRemoveRows(NO_PARENT, new + 1, old)
        self._data, self.rows, self.mistakes = data, rows, mistakes
        if new > old:
            self.endInsertRows()
        elif new < old:
            self.endRemoveRows()
        self.dataChanged.emit(self.index(0, 0), self.index(new, len(TITLES) - 1))
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, new)
        self.checked.emit()
