"""Says when a new order could be done without harming another, and takes it if that suits."""

from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import QTimer

from hga_desktop.dialogs.events.orders import OrderDialog, end_of_day
from hga_desktop.dialogs.forms import form_of
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.moments import MomentBox
from hga_desktop.widgets.parts import count_box, label, named, scaled_font
from solver import Arrival, InputError, Job
from solver.ledger import moment_in
from solver.model import MAX_LOTS, TIGHT_PERCENT, FormatError, Time
from solver.planning import Event, Quote, name_receipt, promise

REST_MS = 120  # after a key, before the date is worked out again


class QuoteDialog(OrderDialog):
    TITLE, VERB, NAME = "Quote a Date", "Accept the Order", "New order"

    def build(self) -> None:
        shop = self.instance
        self.release = MomentBox("Can begin", shop, self.now, self.now)
        self.due = MomentBox("Promise for", shop, self.now, self.now)
        self.date, self.remark = named(label(), "Earliest date"), label("", "muted", wrap=True)
        self.date.setFont(scaled_font(self.font(), 1.25, bold=True))
        self.found: Quote | None = None
        self._quoted: Job | None = None
        self.lots = count_box("Lots", 1, MAX_LOTS, 1)
        fields, form = self.order_fields(self.lots, self.release), form_of()
        self.fields.form.setRowVisible(self.lots, self.ledger.work_left.has_lots)
        form.addRow(self.date)
        form.addRow(self.remark)
        form.addRow(self.due.accessibleName(), self.due)
        self.unsolved, self._form = label("", "warning", wrap=True), form
        self.fill(fields, form, self.unsolved)
        self._timer = QTimer(self, singleShot=True, interval=REST_MS)
        self._timer.timeout.connect(self._show_quote)
        for signal in (
            self.name.textChanged,
            self.fields.work_changed,
            self.lots.valueChanged,
            self.release.changed,
        ):
            signal.connect(lambda *_: self._timer.start())
        self._show_quote()

    def order(self) -> Job:
        order = replace(super().order(), lots=self.lots.value())
        return replace(order, release=self.release.time) if self.release.time > self.now else order

    def entered(self) -> Event:
        return Arrival(replace(self.order(), due=self.due_in(self.due)))

    def check(self) -> None:
        if self._quote():  # nobody should accept a date that they have not seen
            raise InputError("The date is now that of the changed order. Accept it if it suits.")
        if self.instance.stock and self.found:  # the promise decides its share of the stock
            shown, self.found = self.found, self._as_promised()
            if self.found.completion != shown.completion:
                self._show_date(self.found)
                raise InputError(
                    "With this promise it gets other stock. Accept the date if it suits."
                )
        super().check()

    def _as_promised(self) -> Quote:
        assert self.plan
        order = replace(self.order(), due=self.due_in(self.due))
        return promise(self.ledger, self.plan, order).quote

    def _show_quote(self) -> None:
        self.problem.hide()
        try:
            self._quote()
        except InputError as error:
            self.date.setText("No date")
            is_mistake = isinstance(error, FormatError)
            self.remark.setText(str(error) * (not is_mistake))
            self.problem.setText(str(error))
            self.problem.setVisible(is_mistake)
            self._quoted = None
        self.ok.setEnabled(self._quoted is not None)
        self._form.setRowVisible(self.due, self._quoted is not None)
        self._form.setRowVisible(self.remark, bool(self.remark.text()))
        self.unsolved.setVisible(bool(self._quoted and self.unsolved.text()))
        self.make_room()

    def warn_of_unsolved_plan(self) -> None:
        self.unsolved.setText(
            "The plan has not been solved since the shop changed, so this date may be far too "
            "late. For a better one, cancel and solve first."
        )
        self._show_quote()

    def _quote(self) -> bool:
        """False if the date on show is this order's already."""
        order = self.order()
        if self._quoted and replace(self._quoted, name=order.name, details=order.details) == order:
            return False
        assert self.plan
        self._quoted = None
        found, earliest = promise(self.ledger, self.plan, order)
        self._quoted, self.found, shop, asked = order, found, found.schedule.instance, self.instance
        done, wise = (
            asked.time_of(moment_in(shop, each))
            for each in (found.completion, found.safe_completion or found.completion)
        )
        self._show_date(found, earliest if earliest > done else None)
        wise = max(wise, earliest)
        self.due.show_time(asked, max(end_of_day(asked, wise), wise), earliest)
        if asked.stock:
            with suppress(InputError):
                if self._as_promised().completion == found.completion:
                    return True
            self.due.show_time(asked, earliest, earliest)  # any later, and it loses its share
        return True

    def _show_date(self, found: Quote, first_promise: Time | None = None) -> None:
        show, safe = Clock(found.schedule.instance).moment, found.safe_completion
        self.date.setText(f"Earliest: {show(found.completion)}")
        remark = (
            "Every list keeps its sequence. Other orders may end later, but none becomes late, "
            "and no late one gets later."
        )
        if safe and safe > found.completion:
            remark += f" If all work took {TIGHT_PERCENT} % longer, it would be {show(safe)}."
        if share := found.receipt:
            receipt = name_receipt(share.part, share.reference)
            remark += f" It waits for {receipt}, which comes at {show(share.arrives or 0)}."
        if first_promise is not None:
            remark += (
                f" If it were due before {Clock(self.instance).due(first_promise)}, it would take "
                "material that another order can't spare."
            )
        self.remark.setText(remark)
