"""The commands by which a planner tells what has happened."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

from hga_desktop.controllers.planning.progress_doubts import are_accepted
from hga_desktop.controllers.runner import in_background
from hga_desktop.dialogs.base import Role, ask, choose_files, complain
from hga_desktop.dialogs.events import EventKind
from hga_desktop.dialogs.overtime import OvertimeDialog
from hga_desktop.dialogs.question import QuestionDialog
from hga_desktop.panels.workspace import Workspace
from hga_desktop.project.contents import Data
from hga_desktop.project.progress import mornings
from hga_desktop.project.progress.corrections import mark, steps_of
from hga_desktop.project.project import Offer, Project
from hga_desktop.widgets.clock import Clock
from solver import InputError, Schedule
from solver.ledger import Ledger
from solver.model import ShopKind, counted
from solver.planning import Planned, Status, places_planned, verdict
from solver.reading import AnswerNeeded, ProgressReading, load_progress

PROGRESS_KINDS = "Progress sheets (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt)"


class Progressing:
    def __init__(self, workspace: Workspace, project: Project) -> None:
        self._workspace, self._project = workspace, project
        project.start_moved.connect(self._offer_as_planned)

    def begin(self) -> bool:
        """Fill in what the plan has done by now. False if the shop can't be told anything."""
        with self._project.refusal_noticed():
            self._workspace.finish_typing()
            if (shop := self._project.shop) and (kind := shop.instance.kind) is not ShopKind.JOB:
                raise InputError(
                    f"{kind.noun.capitalize()} can't be re-planned. Make it a job shop in the "
                    "Shop tab first."
                )
            mornings.set_now(self._project, mornings.likely_now(self._project))
            return True
        return False

    def begin_replan(self) -> None:
        if self.begin():
            self._workspace.show_replan()

    def start_now(self) -> None:
        """Move the plan's start to the real time, with the same work left."""
        if shop := self._project.shop:
            now = mornings.likely_now(self._project)
            self._change("Start Now", partial(shop.ledger.at, now))

    def offer_morning(self) -> None:
        """For a project whose plan was made on an earlier day."""
        if (shop := self._project.shop) and mornings.is_new_day(self._project):
            text = f"This plan is from {Clock(shop.instance).moment(shop.instance.now)}."
            self._project.notice(text, Offer("Tell What Has Happened", self.begin_replan))

    def breakdown(self) -> None:
        self._add_event(EventKind.BREAKDOWN)

    def absence(self) -> None:
        self._add_event(EventKind.ABSENCE)

    def mark_done(self) -> None:
        self._mark_selected("Done")

    def mark_running(self) -> None:
        self._mark_selected("Running")

    def mark_not_begun(self) -> None:
        self._mark_selected("Not begun")

    def mark_step(self, order: str, place: int, status: Status, machine: str = "") -> None:
        """`machine` is where the chart shows it, which may not be where the last plan had it."""
        for step in (each for each in steps_of(self._project) if each[:2] == (order, place)):
            if machine and machine != step.machine and self._project.shop:
                now = self._project.shop.ledger.now
                step = step._replace(planned=Planned(machine, now, now), expected=step.record)
            with self._project.refusal_noticed():
                mark(self._project, [step], status)

    def all_as_planned(self) -> None:
        if (shop := self._project.shop) and (report := mornings.report_of(self._project)):
            with self._project.refusal_noticed():
                mornings.tell(self._project, "All as Planned", report.filled(shop.ledger))

    def go_by_latest_plan(self) -> None:
        with self._project.refusal_noticed():
            mornings.go_by_latest_plan(self._project)

    def clear_finished(self) -> None:
        if (shop := self._project.shop) is None:
            return
        if not (count := len(shop.ledger.orders_to_clear())):
            self._project.notice("No order is finished or cancelled.")
        elif self._change("Clear Finished Orders", shop.ledger.cleared):
            self._project.notice(
                f"Cleared away {counted(count, 'order')}. No reload brings that work back.",
                Offer("Undo", self._project.undo_stack.undo),
            )

    def forget_past(self) -> None:
        if (shop := self._project.shop) is None:
            return
        answers = {"Forget": Role.DestructiveRole, "Cancel": Role.RejectRole}
        events = (
            "progress, breakdowns and sick days"
            if shop.ledger.asked.people
            else "progress and breakdowns"
        )
        text = "Every step is then to be done again, from the plan's start. New orders stay."
        if ask(self._workspace, f"Forget all {events}?", text, answers) == "Forget":
            blank = Ledger(shop.ledger.asked)  # without the lots that were split off
            pins = [pin for pin in shop.ledger.open_pins if pin.job in blank.orders]
            forgotten = partial(blank.with_pins, pins)
            self._change("Forget All Progress", forgotten, morning=None)

    def overtime(self, machine: str = "", day: datetime | None = None) -> None:
        if (shop := self._project.shop) and isinstance(now := shop.ledger.now, datetime):
            machine = machine or self._project.focused_names()[1]
            chosen = machine, self._project.focused_person()
            dialog = OvertimeDialog(
                self._workspace, shop.ledger.asked, chosen, max(day or now, now), now
            )
            before = self._project.plan
            if (asked := dialog.ask()) and self._change(
                "Add Overtime", partial(shop.ledger.with_asked, asked)
            ):
                self._tell_effect(before)

    def choose_file(self) -> None:
        for path in choose_files(self._workspace, "Read Progress", PROGRESS_KINDS, several=False):
            self.read_file(path)

    def read_file(self, path: Path) -> None:
        """What the sheet says takes the place of what the plan had expected."""
        project = self._project
        if not (project.shop and (project.open_morning or self.begin())):
            return
        try:
            reading = self._read(path, project.shop.ledger)
            if reading and are_accepted(self._workspace, path, reading.notices):
                mornings.tell(project, "Read Progress", reading.ledger)
                self._workspace.show_replan()
                notices = (str(each) for each in reading.notices if not each.doubt)
                project.notice(" ".join([f"Read {path.name}.", *notices]))
        except InputError as error:
            complain(self._workspace, f"{path.name} was not read.", str(error.message))

    def _add_event(self, kind: EventKind) -> None:
        if self._project.open_morning or self.begin():
            self._workspace.show_replan(turns_page=False)
            self._workspace.replan.add_event(kind)

    def _read(self, path: Path, ledger: Ledger) -> ProgressReading | None:
        report, answers = mornings.report_of(self._project), dict[str, str]()
        read = partial(
            load_progress,
            path,
            ledger,
            report.beginning(ledger) if report else None,
            answers=answers,
        )
        while True:
            try:
                return in_background(self._workspace, "Reading…", read)
            except AnswerNeeded as needed:
                if not (
                    answer := QuestionDialog(self._workspace, path.name, needed.question).ask()
                ):
                    return None
                answers[needed.question.key] = answer

    def _tell_effect(self, before: Schedule | None) -> None:
        if before and (after := self._project.plan):
            news = verdict(before, after)[after.instance.has_due_dates :]
            done = f"all is done {Clock(after.instance).moment(after.makespan)}"
            self._project.notice(
                " ".join([f"With the queues as they are, {done}.", *news, "Solve may gain more."])
            )

    def _mark_selected(self, status: Status) -> None:
        project = self._project
        if project.shop is None or (operation := project.focus.operation) is None:
            return
        with self._project.refusal_noticed():
            schedule = mornings.current_plan(project)
            planned = schedule.instance
            job = planned.jobs[planned.arrays.job[operation]]
            place = places_planned(project.shop.ledger, job)[planned.step(operation) - 1]
            machine = planned.machine_names[schedule.machine[operation]]
            self.mark_step(job.name, place, status, machine)

    def _change(self, text: str, ledger: Callable[[], Ledger], **fields: object) -> bool:
        with self._project.refusal_noticed():
            shop = mornings.changeable(self._project)
            self._project.change_shop(text, shop, Data(ledger()), None, **fields)
            return True
        return False

    def _offer_as_planned(self) -> None:
        if shop := self._project.shop:
            start = Clock(shop.instance).moment(shop.instance.now)
            self._project.notice(
                f"The plan now starts {start}, with the same work left.",
                Offer("It Was Done as Planned", self._take_as_planned),
            )

    def _take_as_planned(self) -> None:
        self.all_as_planned()
        self._workspace.show_replan()
