"""Quoting a date for a new order, taking the order into the plan, and giving it its number."""

from collections.abc import Callable

from hga_desktop.dialogs.quote import QuoteDialog
from hga_desktop.dialogs.same_order import SameOrderDialog
from hga_desktop.panels.workspace import Workspace
from hga_desktop.project.contents import QUOTE, Data, OpenInstance, Run
from hga_desktop.project.progress import mornings
from hga_desktop.project.project import Focus, Offer, Project
from hga_desktop.widgets.clock import Clock
from solver import InputError, Schedule
from solver.ledger import Ledger
from solver.planning import Quote, happenings


class Quoting:
    def __init__(
        self, workspace: Workspace, project: Project, begin_morning: Callable[[], bool]
    ) -> None:
        self._workspace, self._project, self._begin_morning = workspace, project, begin_morning

    def quote(self) -> None:
        """The date counts from the time now, with the work until then taken as planned."""
        project, was_open = self._project, self._project.open_morning is not None
        has_more_to_tell = was_open or mornings.is_new_day(project)
        unsolved = project.run.before if project.run and project.run.awaits_solving else None
        has_slipped = _has_slipped(project)
        if not (was_open or self._begin_morning()):
            return
        try:
            shop = mornings.changeable(project)
            if shop.data.problem or project.plan is None:
                raise InputError(shop.data.problem or "A quote needs a plan. Solve first.")
            dialog = QuoteDialog(self._workspace, shop.ledger, project.plan, ("", "", ""))
            if has_slipped:
                dialog.warn_of_unsolved_plan()
            if (ledger := dialog.ask()) and dialog.found:
                self._accept(shop, ledger, dialog.found, has_more_to_tell, unsolved)
                return
            refusal = ""
        except InputError as error:
            refusal = str(error)
        if not was_open:
            mornings.take_back_morning(project)
        project.notice(refusal)

    def same_order(self) -> None:
        """Join an order that the file lacks with the one that it has under another number."""
        project = self._project
        with project.refusal_noticed():
            shop = mornings.changeable(project)
            as_read = shop.as_read or shop.ledger
            if joined := SameOrderDialog(self._workspace, shop.ledger, as_read).ask():
                ledger, renaming, (earlier, later) = joined
                project.change_shop("Same Order", shop, Data(ledger), renaming)
                project.notice(f"{earlier} is now {later}.", Offer("Undo", project.undo_stack.undo))

    def _accept(
        self,
        shop: OpenInstance,
        ledger: Ledger,
        quote: Quote,
        has_more_to_tell: bool,
        before: Schedule | None,
    ) -> None:
        """`before` is the last solved plan, if the shop has changed since it was made."""
        project, left = self._project, ledger.work_left
        plan, new = quote.accepted(left), quote.job
        with project.as_one_step("Accept the Order"):
            mornings.tell(project, "Accept the Order", ledger)
            project.add(
                shop,
                Run(
                    name=shop.next_name(QUOTE),
                    instance=left,
                    source=left,
                    schedule=plan,
                    before=before,
                ),
            )
            if not has_more_to_tell:
                mornings.close_morning(project, shop)
        project.set_focus(Focus(job=new))
        order, clock = left.jobs[new], Clock(left)
        project.notice(
            f"{order.name} is promised for {clock.due(order.due or 0)}, and will be done "
            f"{clock.moment(left.time(plan.delivery_ticks[new]))}.",
            Offer("Undo", project.undo_stack.undo),
        )


def _has_slipped(project: Project) -> bool:
    """Tell whether the plan has only been timed again since a change, and not solved."""
    shop, run = project.shop, project.run
    if not (shop and run):
        return False
    if project.open_morning:  # work that went as planned leaves the plan as good as it was
        report = mornings.report_of(project)
        is_changed = report is not None and report.ledger.asked != shop.ledger.asked
        return is_changed or bool(happenings(shop.ledger, report))
    return run.awaits_solving or not project.holds(run)
