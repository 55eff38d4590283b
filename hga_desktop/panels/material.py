"""The page with the stock, its shortages and its receipts. It needs no plan but for what slips."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from hga_desktop.dialogs.purchase import CHANGE, COME, NEW, PurchaseDialog
from hga_desktop.project.contents import Data
from hga_desktop.project.progress.mornings import changeable
from hga_desktop.project.project import Offer, Project
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.parts import button, column, count_box, flowing_label, label, row
from hga_desktop.widgets.table_view import Column, TableView
from hga_desktop.widgets.words import unit_suffix
from solver import InputError, Schedule, Stock
from solver.ledger import Ledger
from solver.model import SECONDS_IN, counted, listed, rounded
from solver.planning import (
    Balance,
    Change,
    Receipt,
    balances,
    hold_changes,
    receipts,
    slips,
    verdict,
)

REST_MS = 150  # so that going down the list of receipts stays quick
MOST_NAMED = 40  # in a cell, and so in its tip


class MaterialPage(QWidget):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self._shown: tuple[Ledger | None, Schedule | None] = None, None
        self._balances: list[Balance] = []
        self._receipts: list[Receipt] = []
        self.parts, self.receipts = TableView("Stock and shortages"), TableView("Receipts")
        self.slips = TableView("Orders that would slip")
        self.delay = count_box("Delay of the receipt", 1, 100_000, 7)
        self.delay.setKeyboardTracking(False)
        self._heading, self.outcome = label("", "heading"), flowing_label("", "muted")
        self._edits = [
            button("Change…", lambda: self._edit(CHANGE)),
            button("It Has Come…", lambda: self._edit(COME)),
        ]
        layout = column(
            row(self._heading, None, button("Enter a Purchase…", self._buy)),
            self.parts,
            row(label("Receipts", "heading"), None, *self._edits),
            self.receipts,
            row(label("If it comes later by", "heading"), self.delay, None),
            self.outcome,
            self.slips,
            margin=8,
        )
        self.setLayout(layout)
        self.setFocusProxy(self.receipts)
        self._timer = QTimer(self, singleShot=True, interval=REST_MS)
        self._timer.timeout.connect(self._show_slips)
        self.parts.opened.connect(lambda _: self._buy())
        self.receipts.opened.connect(lambda _: self._edit(CHANGE))
        for signal in (self.receipts.selectionModel().selectionChanged, self.delay.valueChanged):
            signal.connect(lambda *_: self._forget_slips())
        for signal in (project.view_changed, project.progressed):
            signal.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    @property
    def _receipt(self) -> Receipt | None:
        return next((self._receipts[at] for at in self.receipts.selected()), None)

    def _refresh(self) -> None:
        project, (shown, shown_plan) = self._project, self._shown
        if not (project.shop and self.isVisible()):
            return
        ledger, plan = project.shop.ledger, None if project.running else project.plan
        self._shown = ledger, plan
        if ledger is not shown:
            self._fill(ledger)
        if ledger is not shown or plan is not shown_plan:
            self._forget_slips()

    def _fill(self, ledger: Ledger) -> None:
        shop, chosen = ledger.asked, self._receipt
        self._balances = sorted(balances(ledger), key=lambda each: not each.lacking)
        self._receipts = receipts(ledger)
        short = sum(each.lacking > 0 for each in self._balances)
        self._heading.setText(f"Stock: {counted(short, 'part')} lacking" if short else "Stock")
        self.parts.set_columns(_part_columns(self._balances))
        self.receipts.set_columns(_receipt_columns(self._receipts, Clock(shop)))
        rows = [each.row for each in self._receipts]
        awaited = (at for at, each in enumerate(self._receipts) if each.orders)
        is_kept = chosen and chosen.row in rows
        self.receipts.choose(rows.index(chosen.row) if chosen and is_kept else next(awaited, None))
        self.delay.setSuffix(unit_suffix("days" if shop.start else shop.unit))

    def _forget_slips(self) -> None:
        for each in (*self._edits, self.delay):
            each.setEnabled(self._receipt is not None)
        self.slips.set_columns(())
        self.outcome.setText("Select a receipt." if self._receipts else "Nothing is expected.")
        if self._receipt:
            self.outcome.setText("Working it out…")
            self._timer.start()

    def _show_slips(self) -> None:
        (ledger, plan), receipt = self._shown, self._receipt
        if not (ledger and receipt):
            return
        shop = ledger.asked
        unit = SECONDS_IN["days"] / SECONDS_IN[shop.unit] if shop.start and shop.unit else 1
        then = (
            max(receipt.stock.expected or 0, shop.time_of(ledger.now)) + self.delay.value() * unit
        )
        try:
            if plan is None:
                raise InputError("This needs a finished plan. Solve first.")
            changes = slips(ledger, plan, receipt.row, then)
        except InputError as error:
            self.outcome.setText(str(error))
            return
        outcome = (
            f"{counted(len(changes), 'order')} would slip" if changes else "no order would slip"
        )
        if late := sum(each.became_late for each in changes):
            outcome += f", and {late:,} would become late"
        self.outcome.setText(
            f"If it came at {Clock(shop).moment(then)} and every list kept its sequence, {outcome}."
        )
        self.slips.set_columns(_slip_columns(changes, Clock(plan.instance)) if changes else ())

    def _buy(self) -> None:
        if ledger := self._shown[0]:
            own, shop = self._balances[next(iter(self.parts.selected()), 0)], ledger.asked
            self._ask(NEW, Stock(own.part, own.lacking, expected=shop.time_of(ledger.now)), None)

    def _edit(self, title: str) -> None:
        if receipt := self._receipt:
            self._ask(title, receipt.stock, receipt.row)

    def _ask(self, title: str, stock: Stock, at: int | None) -> None:
        project = self._project
        with project.refusal_noticed():
            shop = changeable(project)
            old, before = shop.ledger, project.plan
            if (new := PurchaseDialog(self, title, old, stock, at).ask()) and new != old:
                project.change_shop(title, shop, Data(new))
                news = _news(old, new, before, project.plan)
                project.notice(news, Offer("Undo", project.undo_stack.undo))


def _news(old: Ledger, new: Ledger, before: Schedule | None, after: Schedule | None) -> str:
    """Say which orders a change of the stock holds, releases and makes late."""
    news = hold_changes(old, new)
    if old.held.keys() - new.held.keys():
        news.append("Solve to find the best place in the plan.")
    elif before and after:
        news += verdict(before, after)
    return " ".join(["The stock is changed.", *news])


def _part_columns(parts: list[Balance]) -> list[Column]:
    short = [at for at, each in enumerate(parts) if each.lacking]
    return [
        Column("Part", [each.part for each in parts], str, short),
        Column("Counted or received", [each.on_hand for each in parts]),
        Column("Used since", [each.used or None for each in parts]),
        Column("Left", [rounded(each.on_hand - each.used) for each in parts]),
        Column("Expected", [each.expected or None for each in parts]),
        Column("Still needed", [each.needed or None for each in parts]),
        Column("Lacking", [each.lacking or None for each in parts], bold=short),
        Column("On hold for it", [listed(each.held, MOST_NAMED) for each in parts], str),
    ]


def _receipt_columns(found: list[Receipt], clock: Clock) -> list[Column]:
    overdue = [at for at, each in enumerate(found) if each.is_overdue]
    waiting = [
        "Overdue, and taken as there" if each.is_overdue else listed(each.orders, MOST_NAMED)
        for each in found
    ]
    return [
        Column("Part", [each.stock.part for each in found], str),
        Column("Reference", [each.stock.reference for each in found], str),
        Column("Quantity", [each.stock.quantity for each in found]),
        Column("Expected", [each.stock.expected for each in found], clock.moment, overdue),
        Column("Needed for", waiting, str, overdue),
    ]


def _slip_columns(changes: list[Change], clock: Clock) -> list[Column]:
    late = [at for at, each in enumerate(changes) if each.became_late]
    return [
        Column("Order", [each.job for each in changes], str, late),
        Column("Complete now", [each.completion_before for each in changes], clock.moment),
        Column("Complete then", [each.completion for each in changes], clock.moment),
        Column("Slips by", [-(each.gain or 0) for each in changes], clock.span),
        Column("Then late by", [each.tardiness or None for each in changes], clock.span, late),
    ]
