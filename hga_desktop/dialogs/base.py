"""What all dialogs share: messages, questions, file choosers and the OK–Cancel frame."""

import re
from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QWidget,
)

from hga_desktop.project.storage import preferences
from hga_desktop.widgets.parts import Part, column, label, named
from hga_desktop.widgets.sizes import for_font
from solver import InputError
from solver.reading import is_file

Role = QMessageBox.ButtonRole


def ask(
    parent: QWidget | None,
    headline: str,
    text: str,
    answers: Mapping[str, QMessageBox.ButtonRole],
    details: str = "",
    *,
    is_warning: bool = True,
) -> str:
    """The chosen answer. The first is the default, and Escape gives the one that rejects."""
    icon = QMessageBox.Icon.Warning if is_warning else QMessageBox.Icon.Information
    box = QMessageBox(icon, "", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{headline}\n\n{text}")
    box.setDetailedText(details)
    buttons = {box.addButton(answer, role): answer for answer, role in answers.items()}
    box.setDefaultButton(next(iter(buttons)))
    way_out = next((a for a in answers if answers[a] == Role.RejectRole), list(answers)[-1])
    box.setEscapeButton(next(b for b, a in buttons.items() if a == way_out))
    box.exec()
    chosen = next((a for b, a in buttons.items() if b is box.clickedButton()), way_out)
    box.deleteLater()
    return chosen.replace("&", "")


def complain(parent: QWidget | None, headline: str, text: object, details: str = "") -> None:
    ask(parent, headline, str(text), {"OK": Role.AcceptRole}, details)


def choose_files(parent: QWidget, title: str, kinds: str, several: bool = True) -> list[Path]:
    dialog = QFileDialog(parent, title, _last_folder(), f"All files (*);;{kinds}")
    dialog.setFileMode(
        QFileDialog.FileMode.ExistingFiles if several else QFileDialog.FileMode.ExistingFile
    )
    return _chosen(dialog)


def choose_folder(parent: QWidget, title: str) -> list[Path]:
    dialog = QFileDialog(parent, title, _last_folder())
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    return _chosen(dialog)[:1]


def choose_destination(
    parent: QWidget, title: str, name: str | Path, kinds: Mapping[str, str]
) -> Path | None:
    """`kinds` describes each extension. A name without one gets that of the chosen kind."""
    filters = {f"{text} (*{extension})": extension for extension, text in kinds.items()}
    dialog = QFileDialog(parent, title, _last_folder(), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    last = str(preferences().value(key := f"kinds/{title}"))
    usual = last if last in kinds else next(iter(kinds))
    dialog.selectNameFilter(list(filters)[list(kinds).index(usual)])
    dialog.setDefaultSuffix(usual)
    dialog.filterSelected.connect(
        lambda chosen: dialog.setDefaultSuffix(filters.get(chosen, usual))
    )
    if isinstance(name, Path):
        dialog.setDirectory(str(name.parent))
        dialog.selectFile(name.name)
    else:
        dialog.selectFile(file_stem(name) + usual)
    if (path := next(iter(_chosen(dialog)), None)) is None:
        return None
    # Windows may add the chosen kind's extension to one that was typed, as in plan.xlsx.csv. The
    # dialog has not asked about replacing the shorter name, so that must be a new one.
    typed = path.with_suffix("")
    if typed.suffix.lower() in kinds and not is_file(typed):
        path = typed
    preferences().setValue(key, path.suffix.lower())
    return path


def file_stem(name: str) -> str:
    """Turn a shop's name into a file's that Windows takes too."""
    stem = re.sub(r'[\\/:*?"<>|.\s\x00-\x1f]+', " ", name)[:100].strip() or "Untitled"
    is_a_device = re.fullmatch(r"CON|PRN|AUX|NUL|(COM|LPT)\d", stem, re.IGNORECASE)
    return f"{stem}_" if is_a_device else stem


def ask_text(parent: QWidget, title: str, prompt: str, text: str) -> str:
    dialog, field = FormDialog(parent, title, title), named(QLineEdit(text), prompt)
    field.setMinimumWidth(for_font(300))
    field.selectAll()
    dialog.fill(label(prompt), field)
    return " ".join(field.text().split()) if dialog.confirmed() else ""


def _last_folder() -> str:
    return str(preferences().value("folder", ""))


def _chosen(dialog: QFileDialog) -> list[Path]:
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    if paths:
        preferences().setValue("folder", str(paths[0].parent))
    # After a path is typed, Qt's own dialog may add a file that was selected in another folder.
    return [path for path in paths if path.parent == paths[0].parent]


class FormDialog(QDialog):
    """Shows a problem with what was entered in place, and stays open."""

    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.problem = label("", "warning", wrap=True)
        self.problem.hide()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.ok = self.buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.ok.setObjectName("primary")
        self.ok.setDefault(True)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def fill(self, *parts: Part) -> None:
        layout = column(*parts, self.problem, self.buttons, margin=14)
        layout.setSpacing(10)
        self.setLayout(layout)

    def check(self) -> None:
        """Raises `InputError` if what was entered can't be used."""

    def accept(self) -> None:
        try:
            self.check()
        except InputError as error:
            self.problem.setText(str(error))
            self.problem.show()
            self.make_room()
        else:
            super().accept()

    def make_room(self) -> None:
        """Grow, or else a message of several lines would take its room from the fields."""
        if self.isVisible():
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))

    def confirmed(self) -> bool:
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return accepted
