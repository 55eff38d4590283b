"""The table of the Progress page, and what its keys do."""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QContextMenuEvent, QKeyEvent
from PySide6.QtWidgets import QApplication, QMenu

from hga_desktop.panels.editor.clipboard import cells_of
from hga_desktop.panels.editor.grid import MEASURED_ROWS, TypingGrid
from hga_desktop.panels.progress.model import StepModel
from hga_desktop.project.progress.corrections import Cell, mark, tell_cells, tell_pasted
from hga_desktop.project.progress.progress_cells import EDITABLE, MACHINE, PERSON, STATUS, STATUSES
from hga_desktop.project.project import Project
from hga_desktop.widgets.table_view import Index
from solver import InputError
from solver.ledger import Ledger
from solver.planning import Status, Step
from solver.reading import is_progress_text

TYPING_PAUSE = 1.5  # seconds, after which a search begins anew
WIDEST_STATUS = "Partly done   "  # with room for bold letters


class StepTable(TypingGrid):
    """Under Status, D, R and N set it, and other keys find an order. So do keys further left."""

    PADDING = 18  # so that all the columns fit a small laptop

    def __init__(self, project: Project, commands: Sequence[QAction]) -> None:
        self.rows = StepModel()
        super().__init__(self.rows, "Progress of each step")
        self._project, self._commands = project, commands
        self._sought, self._sought_at = "", 0.0
        self.verticalHeader().hide()
        self.rows.typed.connect(
            lambda row, title, text: self._tell([(self.rows.steps[row], title, text)])
        )

    @property
    def current_step(self) -> Step | None:
        at = self.currentIndex()
        return self.rows.steps[at.row()] if at.isValid() else None

    def show_steps(self, ledger: Ledger | None, steps: list[Step]) -> None:
        """The cursor stays with its step, until another day's steps come."""
        if (
            ledger
            and self.rows.ledger
            and ledger.is_later_than(self.rows.ledger)
            and self.rows.steps
        ):
            self.go_to(0, self.rows.header.index(STATUS))
        at, header = self.currentIndex(), self.rows.header
        key, title = (
            (self.rows.steps[at.row()][:2], header[at.column()]) if at.isValid() else (None, STATUS)
        )
        row, scroll = max(at.row(), 0), self.verticalScrollBar().value()
        if not self.rows.show_steps(ledger, steps) and steps:
            header = self.rows.header
            self.verticalScrollBar().setValue(scroll)
            row = next((n for n, step in enumerate(steps) if step[:2] == key), row)
            self.go_to(row, header.index(title if title in header else STATUS))
        sample = steps[:: len(steps) // MEASURED_ROWS + 1]
        self.fit_columns(
            [
                self.rows.headerData(n, Qt.Orientation.Horizontal)
                for n in range(len(self.rows.header))
            ],
            [
                [WIDEST_STATUS if each == STATUS else "" for each in self.rows.header],
                *([self.rows.text(step, each) for each in self.rows.header] for step in sample),
            ],
        )

    def mark(self, status: Status) -> None:
        steps = [self.rows.steps[row] for row in self._block()[0] if row >= 0]
        self._attempt(partial(mark, self._project, steps, status))

    def paste(self) -> None:
        """Cells under a Progress sheet's header find their rows. One cell fills the selection."""
        self.finish_typing()
        self._attempt(partial(self._paste, QApplication.clipboard().text()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        at, text = self.currentIndex(), event.text()
        is_command = event.modifiers() & (
            Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
        )
        title = self.rows.header[at.column()] if at.isValid() else ""
        if (
            is_command
            or not (title and text.strip() and text.isprintable())
            or title in EDITABLE[1:]
        ):
            self._sought = ""
            super().keyPressEvent(event)
        elif title == STATUS and text.casefold() in STATUSES:
            self._sought = ""
            self.mark(STATUSES[text.casefold()])
        else:
            self._find(text)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for status in STATUSES.values():
            menu.addAction(f"&{status.title()}", partial(self.mark, status))
        menu.addSeparator()
        menu.addActions(self._commands)
        menu.popup(event.globalPos())

    def _find(self, sign: str) -> None:
        """Of an order's rows, the last that has begun is the likeliest exception."""
        is_fresh = time.monotonic() - self._sought_at > TYPING_PAUSE
        self._sought, self._sought_at = (
            self._sought * (not is_fresh) + sign.casefold(),
            time.monotonic(),
        )
        column, steps = self.currentIndex().column(), self.rows.steps
        if column == 0:
            rows = [
                n
                for n, step in enumerate(steps)
                if step.machine.casefold().startswith(self._sought)
            ][:1]
        else:
            names = [step.order for step in steps if self._sought in step.order.casefold()]
            name = min(names, key=self._unlikeliness, default="")
            rows = [n for n, step in enumerate(steps) if step.order == name]
        with suppress(ValueError):
            self.go_to(
                max(rows, key=lambda n: (steps[n].expected.has_progress, steps[n].place)), column
            )

    def _unlikeliness(self, name: str) -> tuple[bool, bool]:
        """Prefer a name that ends with what was typed, and then an order to a component."""
        assert self.rows.ledger
        return not name.casefold().endswith(self._sought), self.rows.ledger.order_of(name) != name

    def _paste(self, text: str) -> None:
        if is_progress_text(text):
            tell_pasted(self._project, text)
            return
        (rows, columns), lines = self._block(), cells_of(text)
        if [*map(len, lines)] == [1]:
            lines = [lines[0] * len(columns)] * len(rows)
        steps, titles = self.rows.steps[rows.start :], self.rows.header[columns.start :]
        if len(lines) > len(steps) or any(any(line[len(titles) :]) for line in lines):
            raise InputError("The pasted cells reach beyond the table, so nothing was pasted.")
        self._check_orders(steps, titles, lines)
        cells = (
            (step, title, cell)
            for step, line in zip(steps, lines, strict=False)
            for title, cell in zip(titles, line, strict=False)
            if title in EDITABLE and cell != self.rows.text(step, title)
        )
        tell_cells(self._project, "Paste", cells)

    def _check_orders(
        self, steps: Sequence[Step], titles: Sequence[str], lines: list[list[str]]
    ) -> None:
        """Whole rows must land on their own steps."""
        for step, line in zip(steps, lines, strict=False):
            for title, cell in zip(titles, line, strict=False):
                if title in self.rows.header[1:3] and cell != self.rows.text(step, title):
                    raise InputError(
                        f"The pasted “{cell}” would land on {step.order} step {step.name}, so "
                        "nothing was pasted. With a header, rows find their own steps."
                    )

    def _clear(self) -> None:
        rows, columns = self._block()
        titles = [
            title for title in self.rows.header[columns.start : columns.stop] if title in EDITABLE
        ]
        self._tell(
            (self.rows.steps[row], title, "") for row in rows if row >= 0 for title in titles
        )

    def _names_for(self, index: Index) -> list[str]:
        title, ledger = self.rows.header[index.column()], self.rows.ledger
        if title in (MACHINE, PERSON) and ledger:
            shop = ledger.asked
            return [each.name for each in (shop.people if title == PERSON else shop.machines)]
        return [*STATUSES.values()] if title == STATUS else []

    def _tell(self, cells: Iterable[Cell]) -> None:
        self._attempt(partial(tell_cells, self._project, "Edit Progress", cells))

    def _attempt(self, change: Callable[[], object]) -> None:
        try:
            change()
        except InputError as error:
            self._project.notice(str(error))
