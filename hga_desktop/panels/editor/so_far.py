"""What has happened in a shop: the time now, breakdowns, and the work that has begun."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.parts import button, column, label, row
from hga_desktop.widgets.table_view import Column, TableView
from solver import Instance
from solver.planning import begun_work


class SoFar(QWidget):
    def __init__(self, forget: Callable[[], object]) -> None:
        super().__init__()
        self.now = label(wrap=True)
        self.table = TableView("What has happened")
        self.table.setFrameShape(TableView.Shape.NoFrame)
        footer = row(button("Forget the Past", forget), margin=6)
        footer.insertWidget(0, self.now, 1)
        layout = column(self.table, footer)
        layout.setSpacing(0)
        self.setLayout(layout)
        self.setFocusProxy(self.table)

    def show_shop(self, shop: Instance) -> None:
        clock = Clock(shop)
        self.now.setText(
            f"It is now {clock.moment(shop.now)}. Edits keep all this, and Solve plans from here."
        )
        lines = [
            ("Breakdown", "", "", machine.name, start, end)
            for machine in shop.machines
            for start, end in machine.downtimes
        ]
        lines += [
            ("Running" if work.end > shop.now else "Done", *work)
            for work in sorted(begun_work(shop), key=lambda work: -work.end)
        ]
        titles = ("What", "Job" if shop.is_plain else "Order", "Step", "Machine", "From", "Until")
        self.table.set_columns(
            [
                Column(title, [line[at] for line in lines], str if at < 4 else clock.moment)
                for at, title in enumerate(titles)
            ]
        )
