"""Overtime that would bring the selected late order forward, and a button to add it."""

from contextlib import suppress

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from hga_desktop.charts.gantt.names import verdict
from hga_desktop.project.contents import Data
from hga_desktop.project.progress.mornings import changeable, current_plan
from hga_desktop.project.project import Focus, Offer, Project
from hga_desktop.widgets.clock import Clock, show_hour
from hga_desktop.widgets.parts import button, column, flowing_label, named
from solver import InputError, Schedule
from solver.planning import Remedy, overtime_for

REST_MS = 150  # so that going down the list of late orders stays quick


class RemedyOffer(QWidget):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self._asked: tuple[Schedule | None, int | None, bool] = None, None, False
        self._remedy: Remedy | None = None
        self.text = named(flowing_label(), "Overtime that would help")
        self.setLayout(column(self.text, button("Add This Overtime", self._take)))
        self.hide()
        self._timer = QTimer(self, singleShot=True, interval=REST_MS)
        self._timer.timeout.connect(self._try)
        for signal in (project.view_changed, project.focus_changed, project.progressed):
            signal.connect(self._forget)

    def _forget(self) -> None:
        asked = self._project.schedule, self._project.focused_order, bool(self._project.running)
        if asked[0] is not self._asked[0] or asked[1:] != self._asked[1:]:
            self._asked, self._remedy = asked, None
            self.hide()
            self._timer.start()

    def _try(self) -> None:
        project, job = self._project, self._project.focused_order
        with suppress(InputError):
            plan = current_plan(project)
            if job is not None and plan.tardiness_ticks[job]:
                self._remedy = overtime_for(changeable(project).ledger, plan, job)
        if self._remedy and job is not None:
            self.text.setText(_effect(self._remedy, job))
            self.show()

    def _take(self) -> None:
        project, remedy, job = self._project, self._remedy, self._project.focused_order
        if remedy is None or job is None:
            return
        with project.refusal_noticed():
            project.change_shop("Add Overtime", changeable(project), Data(remedy.ledger))
            project.set_focus(Focus(job=job))
            name = remedy.schedule.instance.jobs[job].name
            project.notice(
                f"Overtime is added on {remedy.machine}, and {name} is now "
                f"{verdict(remedy.schedule, job)}.",
                Offer("Undo", project.undo_stack.undo),
            )


def _effect(remedy: Remedy, job: int) -> str:
    plan, shop = remedy.schedule, remedy.schedule.instance
    moment = Clock(shop).moment
    return (
        f"With overtime on {remedy.machine} from {moment(shop.time_of(remedy.since))} to "
        f"{show_hour(remedy.until)}, it would be complete at "
        f"{moment(shop.time(plan.delivery_ticks[job]))}, {verdict(plan, job)}."
    )
