"""Asks which order of the file is one that the shop knows by another number."""

from PySide6.QtWidgets import QWidget

from hga_desktop.dialogs.base import FormDialog
from hga_desktop.dialogs.forms import form_of
from hga_desktop.widgets.parts import choice, label
from hga_desktop.widgets.sizes import for_font
from solver import InputError
from solver.ledger import Ledger, Renaming
from solver.planning import as_same_order


class SameOrderDialog(FormDialog):
    """Making one raises `InputError` if every order has the number that the file gives it."""

    def __init__(self, parent: QWidget, ledger: Ledger, as_read: Ledger) -> None:
        self._ledger = ledger
        orders = ledger.asked_orders
        self._filed = [name for name in orders if name in as_read.orders][::-1]  # the latest first
        # Components go with their orders.
        left = [name for name in ledger.log.gone if name.rpartition("/")[0] not in ledger.log.gone]
        self._unfiled = [name for name in (*left, *orders) if name not in as_read.orders][::-1]
        if not (self._unfiled and self._filed):
            raise InputError("Every order has the number that the file gives it.")
        super().__init__(parent, "Same Order", "Same Order")
        self._joined: tuple[Ledger, Renaming] | None = None
        self.earlier = choice("This order", map(self._title, self._unfiled))
        self.later = choice("is in the file as", ())
        self.earlier.setMinimumWidth(for_font(320))
        self.earlier.currentIndexChanged.connect(self._list_filed)
        self._list_filed()
        remark = (
            "The file's order takes the other's progress, its pins and its place in the plan. Its "
            "quantity and due date are the file's."
        )
        self.fill(form_of(self.earlier, self.later), label(remark, "muted", wrap=True))

    @property
    def names(self) -> tuple[str, str]:
        return self._unfiled[self.earlier.currentIndex()], self.later.currentData()

    def check(self) -> None:
        self._joined = as_same_order(self._ledger, *self.names)

    def ask(self) -> tuple[Ledger, Renaming, tuple[str, str]] | None:
        return (*self._joined, self.names) if self.confirmed() and self._joined else None

    def _title(self, name: str) -> str:
        job = self._ledger.job_on_record(name)
        lot = f": {job.quantity:g} × {job.part}" if job and job.part else ""
        return name + lot + ", no longer in the shop" * (name not in self._ledger.orders)

    def _list_filed(self) -> None:
        """List the file's orders, beginning with the latest of those that are most alike."""
        own, orders = self._ledger.job_on_record(self.names[0]), self._ledger.launch.wanted
        assert own
        self.later.clear()
        gaps = {name: abs(orders[name].quantity - own.quantity) for name in self._filed}
        for name in sorted(gaps, key=lambda name: (orders[name].part != own.part, gaps[name])):
            self.later.addItem(self._title(name), name)
