"""The forms for what a planner decides about one order: a split, rework or a hold."""

from collections.abc import Sequence

from PySide6.QtWidgets import QLineEdit, QRadioButton, QWidget

from hga_desktop.dialogs.base import FormDialog
from hga_desktop.dialogs.forms import form_of
from hga_desktop.widgets.parts import TimeBox, choice, count_box, flowing_label, named
from hga_desktop.widgets.sizes import for_font
from hga_desktop.widgets.words import unit_suffix
from solver import InputError, Operation
from solver.ledger import Ledger, Renaming, pieces_to_split, split, with_hold, with_rework
from solver.model import MAX_LOTS, step_names

WIDTH = 420


class OrderChoice(FormDialog):
    """Asks which of some orders a command is for. Other forms add their fields to it."""

    def __init__(
        self, parent: QWidget, title: str, ledger: Ledger, orders: Sequence[str], chosen: str
    ) -> None:
        super().__init__(parent, title, title.split()[0])
        self.setMinimumWidth(for_font(WIDTH))
        self.ledger, self.order = ledger, choice("Order", orders)
        self.order.setCurrentText(chosen)
        self.build()

    @property
    def name(self) -> str:
        return self.order.currentText()

    def build(self) -> None:
        self.fill(form_of(self.order))


class SplitDialog(OrderChoice):
    def build(self) -> None:
        self.equally, self.apart = QRadioButton("&Equal lots"), QRadioButton("&Pieces apart")
        self.lots = count_box("Equal lots", 2, MAX_LOTS, 2)
        self.pieces = TimeBox("Pieces apart", 1)
        self.remark, form = flowing_label("", "muted"), form_of(self.order)
        for way, box in ((self.equally, self.lots), (self.apart, self.pieces)):
            way.setMinimumHeight(box.sizeHint().height())
            form.addRow(way, box)
        self.fill(form, self.remark)
        self.order.currentTextChanged.connect(self._show_order)
        self._show_order()
        self.equally.setChecked(True)
        self.lots.valueChanged.connect(lambda: self.equally.setChecked(True))
        self.pieces.valueChanged.connect(lambda: self.apart.setChecked(True))

    def _show_order(self) -> None:
        left = pieces_to_split(self.ledger, self.name)
        self.pieces.setValue(left // 2)
        self.remark.setText(
            f"Its next step has {left:,g} pieces to make. From there on, each lot goes through the "
            "route by itself, with its own setups."
        )

    def changed(self) -> Ledger:
        pieces = self.pieces.time if self.apart.isChecked() else None
        return split(self.ledger, self.name, self.lots.value(), pieces)

    def check(self) -> None:
        self.changed()


class HoldDialog(OrderChoice):
    def build(self) -> None:
        self.reason = named(QLineEdit(placeholderText="Optional"), "Reason")
        remark = "It keeps its progress, leaves its machines, and is not planned until released."
        self.fill(form_of(self.order, self.reason), flowing_label(remark, "muted"))
        self.reason.setFocus()

    def changed(self) -> Ledger:
        return with_hold(self.ledger, self.name, self.reason.text().strip() or "on hold")


class ReworkDialog(OrderChoice):
    def build(self) -> None:
        shop = self.ledger.asked
        self.after = choice("After step", [])
        self.machine = choice("Machine", (each.name for each in shop.machines))
        self.work = TimeBox("Work", 1)
        self.work.setSuffix(unit_suffix(shop.unit))
        remark = "Only this order gains the step. If it has several lots, they share the work."
        fields = form_of(self.order, self.after, self.machine, self.work)
        self.fill(fields, flowing_label(remark, "muted"))
        self.order.currentTextChanged.connect(self._show_order)
        self._show_order()

    def _show_order(self) -> None:
        route, records = self.ledger.orders[self.name].operations, self.ledger.records(self.name)
        self.after.clear()
        for name, step in zip(step_names(route), route, strict=True):
            self.after.addItem(f"{name} {step.machine}".strip())
        begun = (at for at, each in enumerate(records) if each.has_progress)
        self.after.setCurrentIndex(max(begun, default=0))

    def changed(self) -> tuple[Ledger, Renaming]:
        if not self.work.time:
            raise InputError("Say how long the rework takes.")
        step = Operation(self.machine.currentText(), self.work.time, details={"Note": "Rework"})
        return with_rework(self.ledger, self.name, self.after.currentIndex(), step)

    def check(self) -> None:
        self.changed()
