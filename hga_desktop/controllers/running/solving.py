"""Starting and stopping runs, and bringing their progress into the project."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from threading import Event

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from hga_desktop.controllers.failures import unexpected
from hga_desktop.controllers.runner import Runner, in_background
from hga_desktop.controllers.running.experimenting import Experimenting
from hga_desktop.dialogs.base import Role, ask, complain
from hga_desktop.dialogs.events import EventKind
from hga_desktop.panels.answers.comparison import baseline_of
from hga_desktop.panels.workspace import Workspace
from hga_desktop.project.contents import Baseline, Morning, OpenInstance, Replanning, Run
from hga_desktop.project.goals import tight_orders
from hga_desktop.project.progress.mornings import (
    close_morning,
    is_behind_the_floor,
    is_new_day,
    take_back_morning,
)
from hga_desktop.project.project import Project
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.engine_box import loaded_algorithms
from hga_desktop.widgets.settings_form import SettingsForm
from solver import (
    AlgorithmError,
    InputError,
    Instance,
    Progress,
    Result,
    Settings,
    solve,
    solve_by_rules,
)
from solver.engines import rules_left_out
from solver.ledger import Moment
from solver.planning import carry_over, happenings, plan_to_follow

REDRAW_MS = 80
REST_FACTOR = 4  # after a slow redraw, the next waits this many times as long


class Solving(QObject):
    def __init__(
        self,
        workspace: Workspace,
        project: Project,
        form: SettingsForm,
        read_files: Callable[[QWidget], Sequence[Instance]],
        begin_morning: Callable[[], bool],
    ) -> None:
        super().__init__(workspace)
        self._workspace, self._project, self._form = workspace, project, form
        self._read_files, self._begin_morning = read_files, begin_morning
        self._runner: Runner | None = None
        self.experimenting: Experimenting | None = None
        self._redraw = QTimer(self, singleShot=True)
        self._redraw.timeout.connect(self._take_progress)
        self._rest_ms = 0
        self._is_among_rules = False  # the search that runs now
        self._remark = ""  # for when it has ended
        self._solved_from: set[Moment] = set()  # past starts that the user has insisted on
        project.contents_changed.connect(self._stop_if_removed)

    def solve(self, afresh: bool = False) -> None:
        """Start a run. If people work to the last plan, the default engine builds on it.

        Any other run, and one that starts `afresh`, is its engine's own work. What has happened,
        and the pins, hold either way.
        """
        if not self._workspace.finish_typing():
            return
        shop, shown = self._project.shop, self._project.run
        if shop is None or self._is_unfit(shop) or not self._may_solve(shop):
            return
        shown = shown if shown and shop.is_current(shown) else None
        settings = self._settings()
        if self._project.is_in_lab and self._workspace.lab.trace and settings.engine == "classic":
            watched = self._workspace.lab.parameters.settings()
            settings = replace(watched, time_limit=settings.time_limit, threads=settings.threads)
        is_telling = bool(shop.morning and shop.morning.is_open)
        if shop.morning and is_telling:
            self._project.select(shop, shown)
            run, settings = self._replan(shop, shop.morning), self._search_settings()
        elif shown and (shown.replanning or shown.follows):
            run = _successor(shop, shown)
            run.initial = shown.replanning.pushed if shown.replanning else shown.initial
        else:
            run = Run(name=shop.next_name("Run"), instance=shop.instance, source=shop.instance)
            # A plan that no search has made was carried over from one that people know.
            if shown and shown.schedule and not shown.settings and shop.is_worked_to:
                run.initial, run.before = shown.schedule, shown.before or shown.schedule
                run.follows = plan_to_follow(run.before, run.initial)
        if afresh or not (shop.is_worked_to and (is_telling or settings.engine == "tabu")):
            run.initial = run.follows = run.before = None
        elif not shop.is_whole:
            run.follows = run.before = None
        if shop.what_if:  # nobody works to it, and old lists would keep a new machine empty
            run.follows = None
            if run.initial and not any(each.settings for each in shop.runs):
                self._remark = self._search_baseline(shop, settings)
        self._start(shop, run, settings)

    def _search_baseline(self, copy: OpenInstance, settings: Settings) -> str:
        """Search the plan that a what-if is compared with, or the change would get that gain.

        Return a remark if there is such a gain.
        """
        if not copy.baseline:
            return ""
        (name, plan), stop, goal = copy.baseline, Event(), settings.objective
        work = partial(solve, plan.instance, settings, initial=plan, stop=stop)
        try:
            found = in_background(self._workspace, "First without the change…", work, stop).schedule
        except InputError:  # with a margin, that shop may have no plan
            return ""
        if found != plan:
            copy.baseline = Baseline(f"{name}, searched as freely", found)
        if found.value(goal) >= plan.value(goal):
            return ""
        return (
            f"{name} can do better even without the change, if its lists may all change. "
            "Compare shows only what the change adds."
        )

    def solve_afresh(self) -> None:
        self.solve(afresh=True)

    def compare(self) -> None:
        """Add a run of each rule that applies, and start the search afresh beside them."""
        if not self._workspace.finish_typing():
            return
        if self._project.open_morning:
            self._project.notice("Re-plan first, so that the plan has what you have told.")
            return
        shop, settings, stop = self._project.shop, self._settings(), Event()
        if shop is None or self._is_unfit(shop) or not self._may_solve(shop):
            return
        instance, settings = (
            shop.instance,
            settings if settings.searches else self._search_settings(),
        )
        work = partial(solve_by_rules, instance, settings.objective, stop=stop)
        try:
            results = in_background(self._workspace, "Running the rules…", work, stop)
        except InputError as error:
            complain(self._workspace, "There is no plan.", error)
            return
        if stop.is_set():
            return
        with self._project.as_one_step("Compare with the Rules"):
            for result in results:
                run = Run(name=shop.next_name("Run"), instance=instance, source=instance)
                run.settings, run.result, run.schedule = result.settings, result, result.schedule
                run.history = [*result.history]
                self._project.add(shop, run)
            run = Run(name=shop.next_name("Run"), instance=instance, source=instance)
            self._start(shop, run, settings)
        self._workspace.show_runs()
        self._is_among_rules = self._runner is not None
        if note := rules_left_out(instance, results):
            self._project.notice(note)

    def continue_run(self) -> None:
        """From the schedule on show, edits included. A dispatch rule can't improve one."""
        shop, run, schedule = self._project.shop, self._project.run, self._project.schedule
        if shop and run and schedule:
            successor = replace(_successor(shop, run), initial=schedule)
            if shop.what_if or not (shop.is_worked_to and shop.is_whole):
                successor.follows = None
            elif run.is_edited or not run.settings:
                successor.before = run.result.schedule if run.result else run.before or schedule
                successor.follows = plan_to_follow(successor.before, schedule)
            self._start(shop, successor, self._search_settings())

    def repeat(self) -> None:
        shop, run = self._project.shop, self._project.run
        if shop and run and run.settings:
            again = replace(_successor(shop, run), initial=run.initial, follows=run.follows)
            self._start(shop, again, run.settings, is_repeat=True)

    def rush_order(self) -> None:
        project, was_open = self._project, self._project.open_morning is not None
        has_more_to_tell = was_open or is_new_day(project)
        if not (was_open or self._begin_morning()):
            return
        if not self._workspace.replan.add_event(EventKind.ARRIVAL):
            if not was_open:
                take_back_morning(project)
        elif has_more_to_tell:
            self._workspace.show_replan()
        else:
            self.solve()

    def _may_solve(self, shop: OpenInstance) -> bool:
        """Yesterday's plan, solved again, would shuffle work that is done by now."""
        if not is_behind_the_floor(self._project) or shop.ledger.now in self._solved_from:
            return True
        tell, anyway = "&Tell What Has Happened", "&Solve Anyway"
        answer = ask(
            self._workspace,
            f"This plan is from {Clock(shop.instance).moment(shop.instance.now)}.",
            "Solving it again would plan from then, as if no work had been done since.",
            {tell: Role.AcceptRole, anyway: Role.ActionRole, "Cancel": Role.RejectRole},
        )
        if answer == "Solve Anyway":
            self._solved_from.add(shop.ledger.now)
        elif answer != "Cancel" and self._begin_morning():
            self._workspace.show_replan()
        return answer == "Solve Anyway"

    def _replan(self, shop: OpenInstance, morning: Morning) -> Run:
        """From the last plan's queues, with the work merely slipping."""
        ledger, slipped, show = shop.ledger, self._project.plan, Clock(shop.ledger.asked).moment
        run = Run(name=shop.next_name("Re-plan"), instance=shop.instance, source=shop.instance)
        if slipped:
            told = (each.text for each in happenings(ledger, morning.report, show))
            events = (f"Now is {show(ledger.asked.time_of(ledger.now))}.", *told)
            slipped = (
                slipped if slipped.instance is run.instance else carry_over(slipped, run.instance)
            )
            run.initial, run.replanning = slipped, Replanning(morning.before, slipped, events)
            run.follows = plan_to_follow(morning.before, slipped)
        return run

    def experiment(self) -> None:
        if self.experimenting is None:
            self.experimenting = Experimenting(self._project, self._read_files)
            self.experimenting.schedule_opened.connect(self._come_forward)
        self.experimenting.present()

    def stop(self) -> None:
        if self._runner:
            self._runner.stop.set()

    def shut_down(self) -> None:
        if self.experimenting:
            self.experimenting.shut_down()
            self.experimenting = None
        self.stop()
        self._finish()

    def _is_unfit(self, shop: OpenInstance) -> bool:
        """Whether the shop has mistakes, or nothing to plan. If so, that is shown."""
        if shop.data.has_mistakes:
            self._workspace.show_instance()
            self._project.notice("Mend the marked cells before you solve.")
        elif shop.data.problem:
            self._project.notice(shop.data.problem)
        return shop.data.has_mistakes or bool(shop.data.problem)

    def _settings(self) -> Settings:
        return replace(self._form.settings(), seed=self._form.next_seed())

    def _search_settings(self) -> Settings:
        return replace(self._form.settings(searching=True), seed=self._form.next_seed())

    def _come_forward(self) -> None:
        self._workspace.show_schedule()
        self._workspace.window().raise_()
        self._workspace.window().activateWindow()

    def _start(
        self, shop: OpenInstance, run: Run, settings: Settings, is_repeat: bool = False
    ) -> None:
        if self._runner:
            return
        loaded = loaded_algorithms()
        try:
            settings = (loaded.for_same_run if is_repeat else loaded.for_new_run)(settings)
        except InputError as error:
            complain(self._workspace, "The algorithm can't be run.", error)
            return
        run.settings, run.schedule = settings, run.initial
        instance, initial, follow = run.instance, run.initial, run.follows

        def work(stop: Event, report: Callable[[Progress], None]) -> Result:
            result = solve(
                instance, settings, initial=initial, follow=follow, stop=stop, on_progress=report
            )
            tight_orders(result.schedule)  # remembered, so that the window doesn't stall for them
            return result

        self._runner = Runner(work)
        self._runner.reported.connect(self._plan_redraw)
        self._runner.finished.connect(self._finish)
        self._rest_ms = 0
        self._project.running = run
        with self._project.as_one_step(f"Add {run.name}"):
            self._project.add(shop, run)
            if shop.is_current(run):
                close_morning(self._project, shop)
        self._workspace.upper_tabs.setCurrentIndex(0)
        self._runner.start()

    def _plan_redraw(self) -> None:
        if not self._redraw.isActive():
            self._redraw.start(self._rest_ms)

    def _take_progress(self) -> None:
        run, began = self._project.running, time.perf_counter()
        if run and self._runner:
            for progress in self._runner.take_reports():
                run.record(progress)
            self._project.progressed.emit()
            self._rest_ms = max(
                REDRAW_MS, round(1000 * REST_FACTOR * (time.perf_counter() - began))
            )

    def _stop_if_removed(self) -> None:
        if self._project.running and not self._project.holds(self._project.running):
            self.stop()

    def _finish(self) -> None:
        project, runner, run = self._project, self._runner, self._project.running
        if runner is None or run is None:
            return
        runner.wait()
        for progress in runner.take_reports():
            run.record(progress)
        run.result = runner.outcome or run.result_so_far()
        if run.result:
            run.schedule, run.history = run.result.schedule, list(run.result.history)
        self._runner = project.running = None
        if project.holds(run) and project.undo_stack.isClean():
            project.undo_stack.resetClean()  # it was saved in mid-run
        if run.schedule is None and project.holds(run):
            project.remove(next(s for s in project.shops if any(run is r for r in s.runs)), run)
        project.contents_changed.emit()
        project.view_changed.emit()
        if self._is_among_rules:
            self._is_among_rules = False
        elif run is project.run and run.instance.has_due_dates and baseline_of(project):
            self._workspace.show_comparison()
        if remark := self._remark:
            self._remark = ""
            project.notice(remark)
        if runner.error:
            kept = " The best schedule so far is kept." if run.schedule else ""
            cause = (
                runner.error if isinstance(runner.error, InputError) else unexpected(runner.error)
            )
            headline = (
                "The solver stopped early."
                if run.schedule or cause is not runner.error or isinstance(cause, AlgorithmError)
                else "There is no plan."
            )
            complain(self._workspace, headline, f"{cause}{kept}")


def _successor(shop: OpenInstance, run: Run) -> Run:
    name = shop.next_name("Re-plan" if run.replanning else "Run")
    follows = run.schedule if run.follows and run.is_edited else run.follows
    return Run(
        name=name,
        instance=run.instance,
        source=run.source,
        follows=follows,
        before=run.before,
        replanning=run.replanning,
    )
