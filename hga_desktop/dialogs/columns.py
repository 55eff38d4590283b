"""Lets the user say which column of a table is which."""

from PySide6.QtWidgets import QFormLayout, QWidget

from hga_desktop.dialogs.base import FormDialog
from hga_desktop.widgets.parts import choice, label
from hga_desktop.widgets.table_view import Column, TableView
from solver import InputError
from solver.reading import REQUIRED, Columns, ColumnsNeeded, letter

_TITLES = {
    "job": "Job",
    "machine": "Machine",
    "duration": "Duration",
    "step": "Step (optional)",
    "release": "Release time (optional)",
}


class ColumnsDialog(FormDialog):
    def __init__(self, parent: QWidget, question: ColumnsNeeded) -> None:
        super().__init__(parent, "Assign the Columns", "Open")
        names = [
            f"{letter(at)}: {title}" if title else f"Column {letter(at)}"
            for at, title in enumerate(question.header)
        ]
        preview = TableView("The first rows")
        preview.set_columns(
            [
                Column(name, [[*row, *[""] * len(names)][at] for row in question.preview], str)
                for at, name in enumerate(names)
            ]
        )
        form = QFormLayout()
        self.roles = {
            role: choice(title, ["Choose…" if role in REQUIRED else "None", *names])
            for role, title in _TITLES.items()
        }
        for role, box in self.roles.items():
            box.setCurrentIndex(question.guesses.get(role, -1) + 1)
            form.addRow(_TITLES[role], box)
        self.fill(label(f"{question} Each row should be one operation.", wrap=True), preview, form)
        self.resize(680, 520)

    def check(self) -> None:
        for role in REQUIRED:
            if not self.roles[role].currentIndex():
                raise InputError(f"Choose the column that holds the {role}.")
        chosen = [box.currentIndex() for box in self.roles.values() if box.currentIndex()]
        if len(set(chosen)) < len(chosen):
            raise InputError("A column can have only one role.")

    def ask(self) -> Columns | None:
        if not self.confirmed():
            return None
        return {role: box.currentIndex() or "" for role, box in self.roles.items()}
