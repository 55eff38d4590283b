"""One order as it was understood, in words, since a planner sees at once when that is wrong."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QFrame, QScrollArea, QToolButton, QWidget

from hga_desktop.widgets import theme
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.parts import boxed, column, flowing_label, label, named, row
from solver import Alternative, Instance, Job, Operation
from solver.ledger import Ledger
from solver.model import UNIT_SYMBOLS, WHOLE_LOT, counted
from solver.reading import Reading, Totals, listed

MOST_STEPS = 50
MOST_CHOICES = 4
Lines = list[tuple[str, str]]  # each with a caption


def worked_out(ledger: Ledger, name: str) -> Lines:
    """Describe each step of an order, beside its number."""
    shop, job, left = ledger.asked, ledger.orders[name], {*ledger.places_left(name)}
    steps, lines = zip(job.operations[:MOST_STEPS], ledger.records(name), strict=False), []
    for at, (step, record) in enumerate(steps):
        made = f" {_number(record.done_quantity)} made already." * bool(record.done_quantity)
        state = made if at in left else " Done." if record.done else " Not planned."
        state += f" {_number(record.scrap)} scrapped." * bool(record.scrap)
        pieces = ledger.pieces_at(name, at)
        text = _step(shop, pieces, job.of_pieces(pieces).operations[at])
        lines.append((f"Step {step.step or at + 1}"[:24], f"{text}.{state}"))
    more = len(job.operations) - MOST_STEPS
    return lines + [("", f"And {counted(more, 'more step')}.")] * (more > 0)


def _order(ledger: Ledger, job: Job) -> str:
    clock, facts = Clock(ledger.asked), []
    if job.part:
        facts.append(f"{_number(job.quantity)} {job.part}")
    elif job.quantity != 1:
        facts.append(f"{_number(job.quantity)} pieces")
    if job.release > 0:
        facts.append(f"not before {clock.moment(job.release)}")
    if job.due is not None:
        facts.append(f"due {clock.due(job.due)}")
    if job.needs:
        facts.append(f"needs {listed([each.job for each in job.needs], MOST_CHOICES)}")
    if len(lots := ledger.lots_of(job.name)) > 1:
        facts.append(f"lot {lots.index(job.name) + 1} of {len(lots)}")
    if why := ledger.held.get(job.name):
        facts.append(f"not planned ({why})")
    return f"{job.name}: {', '.join(facts) or counted(len(job.operations), 'step')}"


def _step(shop: Instance, quantity: float, step: Operation) -> str:
    waits = [Clock(shop).span(step.wait)] * bool(step.wait)
    days = step.working_days
    waits += [f"{_number(days)} working day{'s' * (days != 1)}"] * bool(days)
    if step.is_outside:
        return f"Outside for {' + '.join(waits) or 'no time'}"
    machines: dict[str, list[str]] = {}
    for option in step.options:
        name = f"Machine {option.machine}" if option.machine.isdecimal() else option.machine
        machines.setdefault(_work(shop, quantity, option), []).append(name or "By hand")
    ways = [f"{_either(names)}: {work}" for work, names in machines.items()]
    text = _either(ways, "; or ")
    text += f", by {_either([*step.people])}" * bool(step.people)
    text += f", with {listed([*step.tools])}" * bool(step.tools)
    text += ", without a pause" * step.unbroken
    text += f", passed on {_number(step.transfer)} at a time" * bool(step.transfer)
    return text + f", then a wait of {' + '.join(waits)}" * bool(waits)


def _work(shop: Instance, quantity: float, option: Alternative) -> str:
    def length(time: float) -> str:
        return f"{_number(time)} {UNIT_SYMBOLS.get(shop.unit or '', '')}".strip()

    terms = [f"{length(option.setup_time)} setup"] * bool(option.setup_time)
    if option.per_piece:
        count = _number(option.cycles(quantity))
        if option.batch_size == WHOLE_LOT:
            count += " load"
        elif option.batch_size:
            is_load = any(each.holds for each in shop.machines if each.name == option.machine)
            nouns = ("load", "loads") if is_load else ("batch", "batches")
            count += f" {nouns[count != '1']} of up to {_number(option.batch_size)}"
        terms.append(f"{count} × {length(option.per_piece)}")
    elif option.running_time or not terms:
        terms.append(length(option.running_time) + " for the whole lot" * (quantity != 1))
    is_a_sum = option.per_piece or terms[1:]
    return " + ".join(terms) + f" = {Clock(shop).work(option.duration)}" * bool(is_a_sum)


def _either(items: list[str], word: str = " or ") -> str:
    more = [f"{len(items) - MOST_CHOICES:,} more"] * (len(items) > MOST_CHOICES)
    return word.join([*items[:MOST_CHOICES], *more])


def _number(value: float) -> str:
    return f"{value:,.4f}".rstrip("0").rstrip(".") if value >= 0.01 else f"{value:.2g}"


class WorkedOrder(QWidget):
    """Shows one order at a time, and what became of the rows of each table."""

    def __init__(self) -> None:
        super().__init__()
        self._orders: list[tuple[Ledger, str]] = []
        self._at, self._name = 0, ""
        self.title = named(flowing_label("", "heading"), "One order, worked out")
        self.steps: Lines = []
        self._totals: list[Totals] = []
        self._position = label("", "muted")
        self.arrows = self._arrow("Previous Order", -1), self._arrow("Next Order", 1)
        top = row(self._position, *self.arrows)
        top.setSpacing(2)
        top.insertWidget(0, self.title, 1)
        self.title.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        self._area = named(QScrollArea(widgetResizable=True), "Its steps, and each table's rows")
        self._area.setFrameShape(QFrame.Shape.NoFrame)
        self._area.setMinimumHeight(20)
        self.setLayout(layout := column(top))
        layout.addWidget(self._area, 1)

    def show_reading(self, reading: Reading) -> None:
        """Stay with the order on show if possible, so that an edit's effect can be seen."""
        ledgers = [*map(reading.ledger, reading.instances)]
        self._orders = [(ledger, name) for ledger in ledgers for name in ledger.orders]
        names = [name for _, name in self._orders]
        usual = self._name if self._name in names else reading.instances[0].jobs[0].name
        if names[self._at : self._at + 1] != [usual]:
            self._at = names.index(usual) if usual in names else 0
        self._totals = [*reading.totals]
        self._move(0)

    def _arrow(self, name: str, step: int) -> QToolButton:
        arrow = named(QToolButton(), name)
        arrow.setToolTip(name)
        arrow.setStyleSheet("QToolButton { padding: 0 3px; }")
        arrow.setIcon(theme.icon("chevron-left" if step < 0 else "chevron-right"))
        arrow.clicked.connect(lambda: self._move(step))
        return arrow

    def _move(self, step: int) -> None:
        count = len(self._orders)
        self._at = (self._at + step) % count
        ledger, self._name = self._orders[self._at]
        self.title.setText(_order(ledger, ledger.orders[self._name]))
        self.steps, form = worked_out(ledger, self._name), QFormLayout()
        form.setHorizontalSpacing(12)
        form.setVerticalSpacing(3)
        form.setLabelAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for caption, text in self.steps:
            form.addRow(label(caption, "muted"), flowing_label(text))
        totals = flowing_label("\n".join(f"“{t.table}” has {t}." for t in self._totals), "muted")
        page = column(form, label("What became of the rows", "heading"), totals, None)
        page.insertSpacing(1, 6)
        self._area.setWidget(boxed(page))
        self._position.setText(f"{self._at + 1:,} of {count:,}")
        for each in (self._position, *self.arrows):
            each.setVisible(count > 1)
