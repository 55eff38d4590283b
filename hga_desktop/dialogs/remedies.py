"""The remedies for late orders, ranked while they are being tried."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from hga_desktop.project.goals import show_figure
from hga_desktop.widgets.parts import button, column, flowing_label, label, named, row
from hga_desktop.widgets.sizes import for_font, open_at
from hga_desktop.widgets.table_view import Column, TableView
from hga_desktop.widgets.words import figure_title
from solver import Schedule
from solver.engines import Objective
from solver.model import counted
from solver.planning import Advice, Estimate, verdict

_CAVEAT = (
    "These are estimates from short searches, and another try may differ by an order or two. "
    "Each remedy is set against the same search of the shop as it is."
)
_NO_GAIN = "The short search found no gain, but may miss a small one. Open it and solve to see."
_NOTHING = (
    "The late orders don't wait for anything that one of the usual remedies would "
    "bring. Select one to see why it is late."
)


class RemediesDialog(QDialog):
    stop_asked = Signal()
    retry_asked = Signal()
    opened = Signal(Estimate)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("What Would Help?")
        open_at(self, 720, 420)
        self._estimates: tuple[Estimate, ...] = ()
        self._details: list[str] = []
        self._chosen = ""  # by its title, as the rows change places
        self.headline, self.remark = flowing_label("", "heading"), flowing_label("", "muted")
        self.table = TableView("Remedies")
        self.detail = named(flowing_label(), "The selected remedy")
        self.detail.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        self._bar = named(QProgressBar(textVisible=False), "Progress of the tries")
        self._bar.setFixedWidth(for_font(140))
        self.status = label("", "muted")
        self._stop = button("Stop", self.stop_asked.emit)
        self._retry = button("Try Again", self.retry_asked.emit)
        self._open = button("Open as What-If", self._open_chosen, primary=True)
        self._open.setToolTip("Open a copy of the shop with this change. Your plan stays as it is.")
        footer = row(self._bar, self.status, None, self._stop, self._retry)
        for each in (button("Close", self.reject), self._open):
            footer.addWidget(each)
        layout = column(
            self.headline, self.remark, self.table, self.detail, None, footer, margin=14
        )
        layout.setSpacing(8)
        layout.setStretchFactor(self.table, 100)
        self.setLayout(layout)
        self.table.chosen.connect(self._choose)
        self.table.opened.connect(lambda _: self._open_chosen())

    def show_advice(self, plan: Schedule, advice: Advice, is_running: bool) -> None:
        self._estimates = advice.estimates
        remedies = [*(each.remedy for each in advice.estimates), *advice.untried]
        titles = [each.title for each in remedies]
        self._details = [each.detail for each in remedies]
        self.headline.setText(_headline(plan, advice.unchanged))
        is_hopeless = advice.fraction_done == 1 and not remedies
        self.remark.setText(_NOTHING if is_hopeless else _CAVEAT)
        self.table.setVisible(not is_hopeless)
        self.table.set_columns([Column("Remedy", titles, str), *_figures(advice)])
        self._show_row(titles.index(self._chosen) if self._chosen in titles else 0)
        self._bar.setValue(round(100 * advice.fraction_done))
        self.status.setText(_status(advice, is_running))
        for widget in (self._bar, self._stop):
            widget.setVisible(is_running)
        self._retry.setVisible(not is_running)

    def _choose(self, at: int) -> None:
        self._chosen = self.table.table.columns[0].text(at)
        self._show_row(at)

    def _show_row(self, at: int) -> None:
        self.table.choose(at if self._details else None)
        sentences = self._details[at : at + 1]
        for each in self._estimates[at : at + 1]:
            gains = verdict(each.unchanged, each.schedule)[::-1]
            sentences.append(" ".join(gains) if each.helps else _NO_GAIN)
        self.detail.setText("\n".join(sentences))
        self._open.setEnabled(at < len(self._estimates))

    def _open_chosen(self) -> None:
        for at in self.table.selected():
            if at < len(self._estimates):
                self.opened.emit(self._estimates[at])


def _headline(plan: Schedule, searched: Schedule) -> str:
    text = f"{plan.instance.name} has {counted(plan.late_jobs, 'late order')}."
    if searched.late_jobs != plan.late_jobs:
        text += f" Searched further with no change, it has {searched.late_jobs:,}."
    return text


def _figures(advice: Advice) -> list[Column]:
    """Make the columns of numbers. They are blank for a remedy that is yet to be tried."""
    blanks, before = [None] * len(advice.untried), advice.unchanged
    late = [(each.schedule if each.helps else before).late_jobs for each in advice.estimates]
    saved = [max(each.lateness_saved, 0) for each in advice.estimates]

    def orders(number: int) -> str:
        return f"{abs(number):,} {'more' if number > 0 else 'fewer'}" if number else "no change"

    def less(amount: float) -> str:
        share = amount / (before.weighted_tardiness or 1)
        figure = show_figure(before.instance, Objective.TARDINESS, amount)
        return f"{figure} less ({100 * share:.0f} %)" if amount else "no gain found"

    return [
        Column("Orders on time", [*(before.late_jobs - each for each in late), *blanks], orders),
        Column("Still late", [*late, *blanks]),
        Column(figure_title(before.instance, Objective.TARDINESS), [*saved, *blanks], less),
    ]


def _status(advice: Advice, is_running: bool) -> str:
    if not is_running:
        return "Stopped early, so the figures are rougher." * (advice.fraction_done < 1)
    if advice.untried:
        return f"{len(advice.untried):,} more to try…"
    return "Searching further…" if advice.estimates else "Looking at the waits…"
