"""Asks what a file can't be read without."""

from PySide6.QtWidgets import QWidget

from hga_desktop.dialogs.base import FormDialog
from hga_desktop.widgets.question_box import QuestionBox
from solver import InputError
from solver.reading import Question


class QuestionDialog(FormDialog):
    def __init__(self, parent: QWidget, source: str, question: Question) -> None:
        super().__init__(parent, f"A Question about {source}", "Open")
        self.box = QuestionBox(question)
        self.box.setMinimumWidth(560)
        self.fill(self.box, None)

    def check(self) -> None:
        if self.box.answer is None:
            raise InputError("Choose an answer.")

    def ask(self) -> str | None:
        return self.box.answer if self.confirmed() else None
