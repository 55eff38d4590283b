"""Shows the fields that were changed both here and in the file, and asks which side holds."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from hga_desktop.dialogs.base import FormDialog
from hga_desktop.widgets.parts import button, label, row, tooltip
from hga_desktop.widgets.sizes import open_at
from hga_desktop.widgets.table_view import style_table
from solver.model import counted
from solver.planning import Conflict

HERE, IN_FILE = 1, 2
_STATES = Qt.CheckState.Unchecked, Qt.CheckState.Checked


class ConflictsDialog(FormDialog):
    def __init__(self, parent: QWidget, name: str, conflicts: Sequence[Conflict]) -> None:
        super().__init__(parent, "Changed in Both Places", "Reload")
        self._conflicts = conflicts
        self.table = table = QTableWidget(len(conflicts), 3)
        style_table(table, "Fields that were changed here and in the file")
        table.setHorizontalHeaderLabels(["What", "Here", "In the file"])
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        table.verticalHeader().hide()
        table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        table.setWordWrap(True)
        table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        for at, conflict in enumerate(conflicts):
            for column, text in enumerate((conflict.subject, conflict.here, conflict.in_file)):
                item = QTableWidgetItem(text)
                item.setToolTip(tooltip(text))
                table.setItem(at, column, item)
            self.choose(at, HERE if conflict.keeps_here else IN_FILE)
        table.itemChanged.connect(self._follow_tick)
        table.cellClicked.connect(lambda at, column: self.choose(at, column) if column else None)
        table.setCurrentCell(0, HERE)
        were = "was" if len(conflicts) == 1 else "were"
        text = (
            f"{counted(len(conflicts), 'thing')} {were} changed both here and in {name}. Tick what "
            "holds. All other changes, of either side, are kept."
        )
        sides = (
            button(title, partial(self._choose_all, side))
            for title, side in (("All from &Here", HERE), ("All from the &File", IN_FILE))
        )
        self.fill(label(text, wrap=True), table, row(*sides, None))
        open_at(self, 760, min(220 + 44 * len(conflicts), 560))

    def choose(self, at: int, side: int) -> None:
        was_blocked = self.table.blockSignals(True)
        for column in (HERE, IN_FILE):
            if item := self.table.item(at, column):
                item.setCheckState(_STATES[column == side])
        self.table.blockSignals(was_blocked)

    def ask(self) -> list[Conflict] | None:
        """Those in which this side holds, or None if the user would rather not reload."""
        if not self.confirmed():
            return None
        items = (self.table.item(at, HERE) for at in range(len(self._conflicts)))
        pairs = zip(self._conflicts, items, strict=True)
        return [each for each, item in pairs if item and item.checkState() == Qt.CheckState.Checked]

    def _follow_tick(self, item: QTableWidgetItem) -> None:
        self.choose(item.row(), item.column())

    def _choose_all(self, side: int) -> None:
        for at in range(len(self._conflicts)):
            self.choose(at, side)
