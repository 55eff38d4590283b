"""Under a sheet: what is wrong or else how it is filled in, and its buttons."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QToolButton, QWidget

from hga_desktop.panels.editor.book import Book
from hga_desktop.panels.editor.table import SheetTable
from hga_desktop.project.typed.routing_rows import machine_columns
from hga_desktop.project.typed.typed_shops import OPERATIONS, PEOPLE, PLAN, STOCK
from hga_desktop.widgets.parts import button, column, flowing_label, named, row, tooltip
from solver.model import ShopKind, counted

ADD_SHEETS = "Add Calendar Dates, Shifts and More"
ADD_CREW = "Add People and Tools"
ADD_LOTS = "Add Lots, Loads and Stock"
HINTS = {
    OPERATIONS: "One row for each operation, in the order in which its job needs them. "
    "If there is only one machine, name it once.",
    "Orders": "One row for each order. Write dates like 2027-03-05 or 2027-03-05 14:00.",
    "Routings": "The steps of each part or order. Rows with the same step are alternatives. "
    "Outside work has a wait and no machine.",
    "Components": "What goes into one piece of a part. A component with a routing is made for "
    "each order, and any other is bought.",
    STOCK: "What there is of each component. With a date, it is expected then. Lots, loads and "
    "holds are columns of Orders, Routings and Machines.",
    "Machines": "A routing may name a machine or its group. The calendar is one from Shifts.",
    PEOPLE: "List machines or groups, or write none. Without Can set up, a person sets up what "
    "they run. With both lists empty, they can do everything.",
    "Tools": "How many there are of each fixture, mould or gauge. Routings say which a step needs.",
    "Absences": "When a person is away. A date alone is the whole day.",
    "Shifts": "Such as Mon-Fri, 06:00, 14:00. Without a calendar or a machine, it holds for all.",
    "Closed": "Holidays and service. Without a machine, the whole shop is closed.",
    "Overtime": "Hours on top of the shifts, such as 2027-03-06 08:00 to 2027-03-06 12:00.",
    "Changeovers": "The time that a machine takes from one family to another.",
    PLAN: "Nothing is planned before the start. Write it like 2027-03-01 06:00.",
}
_MATRIX_HINTS = {
    ShopKind.PERMUTATION: "One row for each job, with its time on each machine. 0 passes one by.",
    ShopKind.OPEN: "One row for each job, with its time on each machine that it needs.",
}
_CREW_HINTS = {
    "Routings": " Work by hand has a person and no machine.",
    "Machines": " Attention is the share of a person that it takes; at 0 it runs by itself.",
}
_LOT_HINTS = {
    "Orders": " Any text under On hold keeps an order out of the plan.",
    "Routings": " The next step may begin after the transfer quantity.",
    "Machines": " Holds is the pieces of one load.",
}


class Footer(QWidget):
    def __init__(
        self,
        book: Book,
        table: Callable[[], SheetTable],
        show_mistake: Callable[[], object],
        add: Callable[[str], object],
    ) -> None:
        super().__init__()
        self._book = book
        self.verdict = flowing_label()
        self.verdict.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        self._show = button("Show", show_mistake)
        self._answers: list[QPushButton] = []
        self._verdict_row = row(self._show)
        self._verdict_row.insertWidget(0, self.verdict, 1)
        self._row_buttons = (
            button("Insert Row", lambda: table().insert_row()),
            button("Remove Rows", lambda: table().remove_rows()),
        )
        paste = button("Paste", lambda: table().paste())
        self._notes = _quiet("Notes", self._tell_notices)
        self._more = _quiet(ADD_SHEETS, book.add_sheets)
        self._crew = _quiet(ADD_CREW, partial(add, PEOPLE))
        self._lots = _quiet(ADD_LOTS, partial(add, STOCK))
        tools = row(
            *self._row_buttons, paste, None, self._notes, self._more, self._crew, self._lots
        )
        self.setLayout(column(self._verdict_row, tools, margin=6))

    def show_sheet(self, title: str) -> None:
        findings = self._book.findings
        mistakes, notices = findings.mistakes, findings.notices
        more = f" ({counted(len(mistakes), 'mistake')} in all)" if len(mistakes) > 1 else ""
        has_crew = bool(self._book.sheet(PEOPLE).header)
        hint = HINTS.get(title, "") + _CREW_HINTS.get(title, "") * has_crew
        has_lots = bool(self._book.sheet(STOCK).header)
        hint += _LOT_HINTS.get(title, "") * has_lots
        asked = shop.ledger.asked if (shop := self._book.project.shop) else None
        if title == OPERATIONS and asked and machine_columns(asked):
            hint = _MATRIX_HINTS[asked.kind]
        may_grow = asked is not None and asked.kind is ShopKind.JOB
        self.verdict.setText(mistakes[0].text + more if mistakes else hint)
        self.verdict.setObjectName("warning" if mistakes else "muted")
        self.verdict.style().polish(self.verdict)
        self._show.setVisible(bool(mistakes and mistakes[0].sheet and not findings.question))
        for each in self._row_buttons:
            each.setEnabled(title != PLAN)
        self._notes.setVisible(bool(notices))
        doubts = sum(bool(each.doubt) for each in notices)
        counts = {"Doubt": doubts, "Note": len(notices) - doubts}
        self._notes.setText(", ".join(counted(n, noun) for noun, n in counts.items() if n))
        self._notes.setToolTip(tooltip("\n".join(map(str, notices))))
        self._more.setVisible(may_grow and title == OPERATIONS)
        self._crew.setVisible(may_grow and title != OPERATIONS and not has_crew)
        self._lots.setVisible(may_grow and title != OPERATIONS and not has_lots)
        self._offer_answers()

    def _tell_notices(self) -> None:
        self._book.project.notice(" ".join(map(str, self._book.findings.notices)))

    def _offer_answers(self) -> None:
        for old in self._answers:
            old.hide()
            old.deleteLater()
        question, self._answers = self._book.findings.question, []
        for choice in question.choices if question else ():
            answer = button(choice.title, partial(self._book.answer, choice.value))
            answer.setToolTip(tooltip(choice.consequence))
            self._verdict_row.addWidget(answer)
            self._answers.append(answer)


def _quiet(text: str, on_click: Callable[[], object]) -> QToolButton:
    widget = named(QToolButton(), text)
    widget.setText(text)
    widget.setStyleSheet("QToolButton { color: palette(link); }")
    widget.clicked.connect(lambda: on_click())
    return widget
