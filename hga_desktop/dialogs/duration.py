"""Asks how long an operation takes."""

from PySide6.QtWidgets import QWidget

from hga_desktop.dialogs.base import FormDialog
from hga_desktop.dialogs.forms import form_of
from hga_desktop.widgets.parts import TimeBox, flowing_label
from hga_desktop.widgets.sizes import for_font
from hga_desktop.widgets.words import unit_suffix
from solver import Instance
from solver.model import show_time
from solver.planning import DurationEditor

WIDTH = 380


class DurationDialog(FormDialog):
    def __init__(self, parent: QWidget, editor: DurationEditor, title: str, unit: str) -> None:
        super().__init__(parent, "Change Duration", "Change")
        self._editor = editor
        self._shop: Instance | None = None
        self.duration = TimeBox("Duration", editor.option.duration)
        self.duration.setSuffix(unit_suffix(unit))
        self.remark = flowing_label(_remark(editor), "muted")
        self.fill(flowing_label(title, "heading"), form_of(self.duration), self.remark)
        self.setMinimumWidth(width := for_font(WIDTH))
        self.resize(width, self.heightForWidth(width))
        self.duration.setFocus()
        self.duration.selectAll()

    def check(self) -> None:
        self.duration.interpretText()
        if self.duration.time != self._editor.option.duration:
            self._shop = self._editor.shop_with(self.duration.time)

    def ask(self) -> Instance | None:
        """The changed shop, if anything was changed."""
        return self._shop if self.confirmed() else None


def _remark(editor: DurationEditor) -> str:
    job, option, sentences = editor.job, editor.option, []
    if option.per_piece:
        setup = f"{show_time(option.setup)} of setup and " if option.setup else ""
        each = "batch" if option.batch_size else "piece"
        sentences.append(
            f"Now it is {setup}{show_time(option.cycles(job.quantity))} × {option.per_piece:g} a "
            f"{each}; the time per {each} is adjusted."
        )
    if editor.has_lots:
        sentences.append(f"The other lots of {job.order} change with it.")
    if editor.shares_load:
        sentences.append("It leaves its load, as only steps of one time can share one.")
    if job.part:
        sentences.append(f"Only this order changes, not other orders for {job.part}.")
    if editor.operation.alternatives:
        sentences.append("Its times on other machines stay.")
    return " ".join([*sentences, "The schedule keeps its order and is timed again."])
