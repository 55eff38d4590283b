"""Asks what a file can't be read without."""

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from hga_desktop.dialogs.base import FormDialog
from hga_desktop.widgets.parts import button
from hga_desktop.widgets.question_box import QuestionBox
from hga_desktop.widgets.sizes import for_font
from solver import InputError
from solver.reading import Question


class QuestionDialog(FormDialog):
    def __init__(
        self, parent: QWidget, source: str, question: Question, has_tables: bool = False
    ) -> None:
        super().__init__(parent, f"A Question about {source}", "Open")
        self.box = QuestionBox(question)
        self.box.setMinimumWidth(for_font(560))
        self.wants_tables = False
        if has_tables:
            tables = button("Show the &Tables…", self._leave_for_tables)
            self.buttons.addButton(tables, QDialogButtonBox.ButtonRole.ResetRole)
        self.fill(self.box, None)

    def _leave_for_tables(self) -> None:
        self.wants_tables = True
        self.reject()

    def check(self) -> None:
        if self.box.answer is None:
            raise InputError("Choose an answer.")

    def ask(self) -> str | None:
        return self.box.answer if self.confirmed() else None
