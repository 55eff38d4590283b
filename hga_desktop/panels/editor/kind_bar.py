"""Above the table of a shop without dates: its kind, and how many machines have a column."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QWidget

from hga_desktop.panels.editor.book import Book
from hga_desktop.project.typed.routing_rows import machine_columns
from hga_desktop.project.typed.typed_shops import is_single
from hga_desktop.widgets.parts import choice, count_box, label, row
from solver.model import ShopKind

MOST_MACHINES = 100  # that can be asked for here
_TITLES = {
    ShopKind.JOB: "Job shop",
    ShopKind.PERMUTATION: "Permutation flow shop",
    ShopKind.OPEN: "Open shop",
}


class KindBar(QWidget):
    def __init__(self, book: Book) -> None:
        super().__init__()
        self._book = book
        self.kind = choice("Kind of shop", _TITLES.values())
        self.kind.setSizeAdjustPolicy(self.kind.SizeAdjustPolicy.AdjustToContents)
        self.kind.setToolTip(
            "Job shop: each job keeps a route of its own.\n"
            "Permutation flow shop: one route, and one sequence of jobs on all machines.\n"
            "Open shop: a job's operations run in any sequence, one at a time."
        )
        self.machines = count_box("Machines", 1, MOST_MACHINES, 1)
        self.machines.setKeyboardTracking(False)  # or typing 12 would first leave one machine
        self._count_title = label(" Machines", "muted")
        parts = label("Kind of shop", "muted"), self.kind, self._count_title, self.machines
        self.setLayout(row(*parts, None, margin=6))
        self.kind.currentIndexChanged.connect(lambda at: book.set_kind([*_TITLES][at]))
        self.machines.valueChanged.connect(book.set_machine_count)
        book.changed.connect(self._follow_book)

    def _follow_book(self) -> None:
        if (shop := self._book.project.shop) is None:
            return
        asked = shop.ledger.asked
        count = len(machine_columns(asked)) * is_single(self._book.sheets)
        with QSignalBlocker(self.kind), QSignalBlocker(self.machines):
            self.kind.setCurrentIndex([*_TITLES].index(asked.kind))
            self.machines.setMaximum(max(count, MOST_MACHINES))
            self.machines.setValue(count)
        self.setVisible(asked.start is None)
        for part in (self._count_title, self.machines):
            part.setVisible(count > 0)
