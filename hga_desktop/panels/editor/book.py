"""The sheets on show. Each edit goes to the project, and comes back from there."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication

from hga_desktop.panels.editor.names import Speller, holds_names, known_names
from hga_desktop.project.contents import Data, OpenInstance
from hga_desktop.project.project import Project
from hga_desktop.project.typed.routing_rows import header_of, with_machine_count
from hga_desktop.project.typed.typed_shops import (
    PEOPLE,
    PLAN,
    STOCK,
    Findings,
    Sheets,
    is_single,
    read_typed,
    sheets_of,
    whole_sheets,
    with_plan,
)
from solver import InputError, Instance
from solver.ledger import Ledger
from solver.model import Message, Place, ShopKind
from solver.reading import STANDING
from solver.writing import ShopSheet

QUICK_ROWS = 1500  # up to so many are read just for their notices
REMEMBERED_READINGS = 20


class Book(QObject):
    """A new row is held back until the cursor leaves it, since half a row means nothing yet."""

    changed = Signal()

    def __init__(self, project: Project) -> None:
        super().__init__()
        self.project = project
        self.sheets: Sheets = ()
        self.findings = Findings()
        self.new_row: tuple[str, int] | None = None
        self._data: Data | None = None
        self._is_committing = False
        self._told: Sequence[Message] = ()  # the notices of the last sound reading
        self._respelled: list[str] = []
        self._readings: deque[tuple[Sheets, Findings]] = deque(maxlen=REMEMBERED_READINGS)

    def sheet(self, title: str) -> ShopSheet:
        found = (sheet for sheet in self.sheets if sheet.title == title)
        return next(found, ShopSheet(title, [], []))

    def follow_project(self) -> None:
        data = self.project.shop.data if self.project.shop else None
        if data is self._data or self._is_committing:
            return
        self._data, self.new_row, self._respelled = data, None, []
        self.sheets = sheets_of(data) if data else ()
        self.findings = self._findings_of(data) if data else Findings()
        self._told = self.findings.notices
        self.changed.emit()

    def type_cell(self, title: str, row: int, column: int, text: str) -> None:
        old = self.sheet(title).rows
        is_new = title != PLAN and not (row < len(old) and any(old[row]))
        rows = self.with_cells(title, row, column, [[text]])
        if rows == old:
            self._tell()
        elif is_new or self.new_row == (title, row):
            self.sheets, self.new_row = self._with_rows(title, rows), (title, row)
            self.changed.emit()
        else:
            self.set_rows("Edit Cell", title, rows)

    def finish_row(self) -> None:
        if self.new_row:
            self._commit("Add Row", self.sheets)

    def set_rows(self, text: str, title: str, rows: list[list[str]]) -> None:
        if rows != self.sheet(title).rows:
            self._commit(text, self._with_rows(title, rows))

    def with_cells(
        self, title: str, top: int, left: int, cells: Sequence[Sequence[str | None]]
    ) -> list[list[str]]:
        """A sheet's rows with a block written over them. None leaves a cell as it is."""
        _, header, old = self.sheet(title)
        rows = [*old, *([""] * len(header) for _ in range(top + len(cells) - len(old)))]
        block = range(top, top + len(cells))
        spellers = {
            column: Speller(known_names(self.sheets, (title, header[column]), block))
            for column in range(left, len(header))[: max(map(len, cells), default=0)]
            if holds_names((title, header[column]))
        }
        for at, line in enumerate(cells, top):
            rows[at] = [*rows[at]]
            for column, cell in zip(range(left, len(header)), line, strict=False):
                if cell is not None and (text := " ".join(cell.split())) != rows[at][column]:
                    rows[at][column] = spellers[column].spell(text) if column in spellers else text
                    if rows[at][column] != text:
                        self._respelled.append(f"“{text}” was taken as “{rows[at][column]}”.")
        while len(rows) > len(old) and not any(rows[-1]):
            rows.pop()
        return rows

    def paste_shop(self, read: Ledger, notices: Sequence[Message]) -> None:
        """Replace the shop by a pasted one, with its unit and any due dates and progress."""
        if shop := self.project.shop:
            old = shop.ledger.asked
            kind = old.kind if read.asked.kind is ShopKind.JOB else read.asked.kind
            pasted = replace(read.asked, name=old.name, unit=read.asked.unit or old.unit, kind=kind)
            sheets = sheets_of(Data(Ledger(pasted)))
            if shop.ledger.log and not read.log:  # the pasted shop lacks the progress
                notices = [each for each in notices if each.subject != STANDING]
            self._commit(
                "Paste", sheets, notices, (read if read.log else shop.ledger).with_asked(pasted)
            )

    def add_sheets(self, title: str = "") -> None:
        """Show the shop as whole sheets, and People or Stock with all that goes with it."""
        self.finish_row()
        if (shop := self.project.shop) and shop.data.has_mistakes:
            self.project.notice("Mend the marked cells first.")
        elif shop:
            titles = {title, *(sheet.title for sheet in self.sheets)}
            sheets = whole_sheets(shop.ledger.asked, PEOPLE in titles, STOCK in titles)
            self._commit("Add Sheets", sheets)

    def set_kind(self, kind: ShopKind) -> None:
        def changed(shop: OpenInstance) -> Instance:
            replace(shop.instance, kind=kind)  # the work that is left has the pins and the past
            if shop.ledger.log:
                raise InputError(f"{kind.noun.capitalize()} can't have progress. Forget it first.")
            return replace(shop.ledger.asked, kind=kind)

        self._reshape("Change Kind of Shop", changed)

    def set_machine_count(self, count: int) -> None:
        self._reshape("Change Machines", lambda shop: with_machine_count(shop.ledger.asked, count))

    def _reshape(self, text: str, changed: Callable[[OpenInstance], Instance]) -> None:
        """Make a change that gives the table other columns, or say why it can't be made."""
        self.finish_row()
        with self.project.refusal_noticed():
            if (shop := self.project.shop) and shop.data.has_mistakes:
                raise InputError("Mend the marked cells first.")
            if shop:
                self.project.change_shop(text, shop, Data.of(changed(shop)), morning=None)
        self.changed.emit()

    def answer(self, value: str) -> None:
        """The unit has a cell to stand in. Other answers hold for the edits that follow."""
        if question := self.findings.question:
            sheets = with_plan(self.sheets, "Unit", value if question.key == "unit" else "")
            if sheets == self.sheets:
                answers = {**self.findings.answers, question.key: value}
                self.findings = replace(self.findings, answers=answers)
            self._commit("Answer", sheets)

    @property
    def _is_quick(self) -> bool:
        return sum(len(sheet.rows) for sheet in self.sheets) <= QUICK_ROWS

    def _with_rows(self, title: str, rows: list[list[str]]) -> Sheets:
        return tuple(s._replace(rows=rows) if s.title == title else s for s in self.sheets)

    def _findings_of(self, data: Data) -> Findings:
        for sheets, findings in self._readings:
            if sheets is data.sheets and bool(findings.mistakes) == data.has_mistakes:
                return findings
        if not data.has_mistakes and (is_single(self.sheets) or not self._is_quick):
            return Findings()
        _, findings = read_typed(self.sheets, data.ledger, {})
        return findings if data.has_mistakes else Findings(notices=findings.notices)

    def _commit(
        self, text: str, sheets: Sheets, notices: Sequence[Message] = (), old: Ledger | None = None
    ) -> None:
        """Read the sheets into the project. `old` has what they don't tell, if not the shop."""
        shop, self.new_row = self.project.shop, None
        if shop is None or shop.data is not self._data:
            return
        old, self._is_committing = old or shop.ledger, True
        QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            data, self.findings = read_typed(sheets, old, self.findings.answers)
            self.project.change_shop(text, shop, data, self.findings.renaming)
        finally:
            self._is_committing = False
            QGuiApplication.restoreOverrideCursor()
        self._data, self.sheets = shop.data, data.sheets or sheets
        if data.sheets:
            self._readings.append((data.sheets, self.findings))
        elif header_of(data.ledger.asked) != header_of(old.asked):
            # Rows aren't stored, so they must not show what the shop doesn't hold.
            self.sheets, self._told = sheets_of(data), ()
        self.changed.emit()
        told = {*map(_without_rows, self._told)}
        news = [each for each in self.findings.notices if _without_rows(each) not in told]
        self._tell(*notices, *news)
        if not data.has_mistakes:
            self._told = self.findings.notices

    def _tell(self, *notices: Message) -> None:
        respelled, self._respelled = [*dict.fromkeys(self._respelled)], []
        if len(respelled) > 3:
            respelled[3:] = ["Other names were spelled alike too."]
        if respelled or notices:
            self.project.notice(" ".join([*respelled, *map(str, notices)]))


def _without_rows(notice: Message) -> tuple[object, ...]:
    """Return what stays the same of a notice when its rows move, as that doesn't make it new."""
    return tuple((p.sheet, p.column) if isinstance(p, Place) else p for p in notice.parts)
