"""The commands that split an order, hold it, rework it, or settle what it is short of."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

from hga_desktop.dialogs.events.lots import HoldDialog, OrderChoice, ReworkDialog, SplitDialog
from hga_desktop.panels.workspace import Workspace
from hga_desktop.project.contents import Data
from hga_desktop.project.progress import mornings
from hga_desktop.project.progress.corrections import show_lots
from hga_desktop.project.project import Project
from hga_desktop.widgets.clock import Clock
from solver import InputError
from solver.ledger import Ledger, Renaming, accepted_short, made_again, pieces_to_split, with_hold
from solver.planning import hold_changes, name_receipt

Form = TypeVar("Form", bound=OrderChoice)


class Amending:
    """`begin` fills in the progress until now, which a decision has to start from."""

    def __init__(self, workspace: Workspace, project: Project, begin: Callable[[], bool]) -> None:
        self._workspace, self._project, self._begin = workspace, project, begin

    def split(self) -> None:
        def lots(ledger: Ledger) -> Iterable[str]:
            return (name for name in ledger.orders if pieces_to_split(ledger, name) > 1)

        if form := self._ask(SplitDialog, "Split an Order", lots):
            self._change("Split", ledger := form.changed(), show_lots(ledger, form.name))

    def rework(self) -> None:
        def lots(ledger: Ledger) -> Iterable[str]:
            return (name for name in ledger.orders if not ledger.is_cancelled(name))

        if form := self._ask(ReworkDialog, "Add a Rework Step", lots):
            ledger, renaming = form.changed()
            self._change("Add a Rework Step", ledger, f"{form.name} has a further step.", renaming)

    def hold(self) -> None:
        def orders(ledger: Ledger) -> Iterable[str]:
            names = filter(ledger.has_work, ledger.asked_orders)
            return (name for name in names if not ledger.orders[name].hold)

        if form := self._ask(HoldDialog, "Hold an Order", orders):
            self._change("Hold", form.changed(), f"{form.name} is on hold.", but=form.name)

    def release(self) -> None:
        def orders(ledger: Ledger) -> Iterable[str]:
            return (job.name for job in ledger.asked.jobs if job.hold)

        if form := self._ask(OrderChoice, "Release an Order", orders):
            ledger = with_hold(form.ledger, form.name, "")
            why = ledger.held.get(form.name)
            text = f"{form.name} is released" + f", but is not planned: {why}" * bool(why)
            self._change("Release", ledger, f"{text}.", but=form.name)

    def make_again(self) -> None:
        if form := self._ask(OrderChoice, "Make the Rest Again", lambda each: each.shortfalls):
            ledger = made_again(form.ledger, form.name)
            lot = ledger.lots_of(form.name)[-1]
            news = [show_lots(ledger, lot), *_wait_for_material(ledger, lot)]
            self._change("Make the Rest Again", ledger, " ".join(news))

    def accept_short(self) -> None:
        if form := self._ask(OrderChoice, "Accept the Shortfall", lambda each: each.shortfalls):
            text = f"{form.name} does without {form.ledger.shortfalls[form.name]:,g} of its pieces."
            self._change("Accept the Shortfall", accepted_short(form.ledger, form.name), text)

    def _ask(
        self, kind: type[Form], title: str, orders: Callable[[Ledger], Iterable[str]]
    ) -> Form | None:
        """Return the form once it is filled in. A mere choice of one order is not shown."""
        project, page = self._project, self._workspace.progress
        step = page.table.current_step if page.isVisible() else None
        selected = step.order if step else project.focused_names()[0]
        with project.refusal_noticed():
            self._workspace.finish_typing()
            if mornings.is_behind_the_floor(project) and not self._begin():
                return None
            ledger = mornings.changeable(project).ledger
            if not (names := [*orders(ledger)]):
                raise InputError("That applies to none of the orders.")
            own = selected, ledger.launch.source_of(selected), ledger.order_of(selected)
            chosen = next((each for each in own if each in names), names[0])
            form = kind(self._workspace, title, ledger, names, chosen)
            if kind is OrderChoice and len(names) == 1:
                form.deleteLater()
                return form
            return form if form.confirmed() else None
        return None

    def _change(
        self, title: str, ledger: Ledger, news: str, renaming: Renaming | None = None, but: str = ""
    ) -> None:
        """Make a change, and tell its `news` and the holds that follow, but for those of `but`."""
        shop = mornings.changeable(self._project)
        holds = hold_changes(shop.ledger, ledger, ledger.order_of(but))
        typed = shop.data if ledger.asked is shop.ledger.asked else Data(ledger)
        self._project.change_shop(title, shop, replace(typed, ledger=ledger), renaming)
        self._project.notice(" ".join([news, *holds]))


def _wait_for_material(ledger: Ledger, lot: str) -> list[str]:
    """Return a sentence on the last receipt that a lot or its own components wait for."""
    own = {lot}
    for name in sorted(ledger.launch.parents, key=len):
        own |= {name} if ledger.launch.parents[name] in own else set()
    awaited = [e for name in own for e in ledger.material.shares.get(name, ()) if e.arrives]
    if lot in ledger.held or not awaited:
        return []
    last = max(awaited, key=lambda each: (each.arrives, each.part))
    receipt, comes = (
        name_receipt(last.part, last.reference),
        Clock(ledger.asked).moment(last.arrives or 0),
    )
    return [f"{lot} waits for {receipt}, which comes at {comes}."]
