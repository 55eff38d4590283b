"""Asks what is bought, how much of it, and when it comes."""

from PySide6.QtWidgets import QLineEdit, QWidget

from hga_desktop.dialogs.base import FormDialog
from hga_desktop.dialogs.forms import form_of
from hga_desktop.widgets.moments import MomentBox
from hga_desktop.widgets.parts import TimeBox, choice, label, named
from hga_desktop.widgets.sizes import for_font
from solver import InputError, Stock
from solver.ledger import Ledger
from solver.planning import received, with_purchase

NEW, CHANGE, COME = "Enter a Purchase", "Change the Purchase", "It Has Come"
_REMARKS = {
    NEW: "The orders take it in the order of their due dates.",
    CHANGE: "All orders that wait for it move with it. A quantity of 0 cancels it.",
    COME: "It is added to what is on hand. If only a part has come, the rest is still expected.",
}


class PurchaseDialog(FormDialog):
    """The `title` says what is asked. `row` is the purchase's place in the stock, if it has one."""

    def __init__(
        self, parent: QWidget, title: str, ledger: Ledger, stock: Stock, row: int | None
    ) -> None:
        super().__init__(parent, title, "OK")
        self.setMinimumWidth(for_font(380))
        self._ledger = self._changed = ledger
        self._title, self._row, shop = title, row, ledger.asked
        now, expected = shop.time_of(ledger.now), stock.expected or 0
        self.part = choice("Part", dict.fromkeys(each.part for each in shop.stock))
        self.part.setCurrentText(stock.part)
        self.part.setEnabled(row is None)
        self.quantity = TimeBox("Quantity", stock.quantity)
        self._given = stock.quantity, self.quantity.time  # the box may have rounded it
        self.expected = MomentBox("Expected", shop, expected, min(now, expected))
        self.reference = named(QLineEdit(stock.reference), "Reference")
        fields = [self.part, self.quantity, *[self.expected, self.reference] * (title != COME)]
        self.fill(form_of(*fields), label(_REMARKS[title], "muted", wrap=True))
        (self.quantity if title == COME else self.expected).setFocus()

    def check(self) -> None:
        exact, shown = self._given
        quantity = exact if self.quantity.time == shown else self.quantity.time
        if not quantity and self._title != CHANGE:
            raise InputError("Give a quantity above 0.")
        if self._title == COME and self._row is not None:
            self._changed = received(self._ledger, self._row, quantity)
        else:
            part, reference = self.part.currentText(), self.reference.text().strip()
            purchase = Stock(part, quantity, expected=self.expected.time, reference=reference)
            self._changed = with_purchase(self._ledger, purchase, self._row)

    def ask(self) -> Ledger | None:
        return self._changed if self.confirmed() else None
