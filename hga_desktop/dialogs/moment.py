"""Asks for one moment."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtWidgets import QWidget

from hga_desktop.dialogs.base import FormDialog
from hga_desktop.dialogs.forms import form_of
from hga_desktop.widgets.moments import MomentBox
from hga_desktop.widgets.parts import label
from hga_desktop.widgets.sizes import for_font
from solver.ledger import Moment

T = TypeVar("T")


class MomentDialog(FormDialog, Generic[T]):
    """`use` makes something of the moment, or raises `InputError` to keep the dialog open."""

    def __init__(
        self, parent: QWidget, title: str, remark: str, box: MomentBox, use: Callable[[Moment], T]
    ) -> None:
        super().__init__(parent, title, "Pin")
        self.setMinimumWidth(for_font(380))
        self.box, self._use = box, use
        self._outcome: T | None = None
        self.fill(label(remark, "muted", wrap=True), form_of(box))

    def check(self) -> None:
        self._outcome = self._use(self.box.moment)

    def ask(self) -> T | None:
        return self._outcome if self.confirmed() else None
