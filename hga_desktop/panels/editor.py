"""The instance as a table that can be typed and pasted into."""

import csv
import io

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView, QWidget

from hga_desktop.panels.editor_model import EditorModel
from hga_desktop.project.project import Project
from hga_desktop.project.routing_rows import EMPTY_ROW, TITLES, rows_of
from hga_desktop.widgets.parts import button, column, counted, label, row
from hga_desktop.widgets.table_view import style_table
from solver import InputError
from solver.reading import (
    REQUIRED,
    guard_formula,
    header_score,
    likeliest_table,
    load_text,
    unguard_formula,
)

HINT = "One row for each operation, in the order in which its job needs them."


class EditorTable(QTableView):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self.rows = EditorModel(project)
        self.setModel(self.rows)
        style_table(self, "Operations of the shop")
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setSectionResizeMode(len(TITLES) - 1, QHeaderView.ResizeMode.Fixed)
        self.setColumnWidth(len(TITLES) - 1, self.fontMetrics().horizontalAdvance(TITLES[-1]) + 30)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = QKeySequence.StandardKey
        if event.matches(keys.Paste):
            self.paste()
        elif event.matches(keys.Copy) or event.matches(keys.Cut):
            self._copy()
            if event.matches(keys.Cut):
                self._clear()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._clear()
        elif (
            event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
            and self.state() != QTableView.State.EditingState
        ):
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def finish_typing(self) -> None:
        if self.state() == QTableView.State.EditingState:
            self.currentChanged(self.currentIndex(), self.currentIndex())

    def insert_row(self) -> None:
        rows = self.rows.rows
        at = min(self._block()[0].stop, len(rows))
        self.rows.commit("Insert Row", [*rows[:at], EMPTY_ROW, *rows[at:]])
        self.setCurrentIndex(self.rows.index(at, 0))
        self.setFocus()

    def remove_rows(self) -> None:
        chosen, rows = self._block()[0], self.rows.rows
        self.rows.commit("Remove Rows", [*rows[: chosen.start], *rows[chosen.stop :]])
        self.setFocus()

    def paste(self) -> None:
        """A table with a header replaces all rows; bare cells go where the cursor is."""
        text = QApplication.clipboard().text()
        self.setFocus()
        try:
            if header_score(likeliest_table(text)) == len(REQUIRED):
                reading = load_text(text, "")
                self.rows.commit("Paste", rows_of(reading.instances[0]))
                self._project.notice(" ".join(reading.notices))
                return
            lines = csv.reader(io.StringIO(text, newline=""), delimiter="\t")
            cells = [[*map(unguard_formula, line)] for line in lines]
        except (InputError, csv.Error) as error:
            self._project.notice(f"The pasted cells can't be read. {error}")
            return
        rows, columns = self._block()
        self.rows.commit("Paste", self.rows.with_cells(rows.start, columns.start, cells))
        if any(any(line[len(TITLES) - columns.start :]) for line in cells):
            self._project.notice("Pasted cells to the right of the last column were left out.")

    def _block(self) -> tuple[range, range]:
        """The selected rows and columns, or else the empty last row."""
        for part in self.selectionModel().selection().toList():
            return range(part.top(), part.bottom() + 1), range(part.left(), part.right() + 1)
        return range(len(self.rows.rows), len(self.rows.rows) + 1), range(1)

    def _copy(self) -> None:
        rows, columns = self._block()
        text = io.StringIO()
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
            map(guard_formula, line[columns.start : columns.stop])
            for line in self.rows.rows[rows.start : rows.stop]
        )
        QApplication.clipboard().setText(text.getvalue())

    def _clear(self) -> None:
        rows, columns = self._block()
        if len(columns) == len(TITLES):
            self.remove_rows()
        else:
            blank = [[""] * len(columns)] * len(rows)
            self.rows.commit("Clear Cells", self.rows.with_cells(rows.start, columns.start, blank))


class InstanceEditor(QWidget):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self.table = EditorTable(project)
        self.verdict = label(HINT, wrap=True)
        footer = row(
            button("Insert Row", self.table.insert_row),
            button("Remove Rows", self.table.remove_rows),
            button("Paste", self.table.paste),
            margin=6,
        )
        footer.insertWidget(0, self.verdict, 1)
        layout = column(self.table, footer)
        layout.setSpacing(0)
        self.setLayout(layout)
        self.setFocusProxy(self.table)
        self.table.rows.checked.connect(self._show_verdict)
        project.view_changed.connect(self._follow_project)
        self._project = project

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_project()

    def _follow_project(self) -> None:
        if self.isVisible() or self._project.shop is None:
            self.table.rows.follow_project()

    def _show_verdict(self) -> None:
        mistakes = list(self.table.rows.mistakes.values())
        more = f" ({counted(len(mistakes), 'mistake')} in all)" if len(mistakes) > 1 else ""
        self.verdict.setText(mistakes[0] + more if mistakes else HINT)
        self.verdict.setObjectName("warning" if mistakes else "muted")
        self.verdict.style().polish(self.verdict)
