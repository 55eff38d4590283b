"""Getting schedules, charts and instances out."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QMainWindow

from hga_desktop.charts.animations import spread, write_animation
from hga_desktop.charts.paper.contents import remembered_contents
from hga_desktop.charts.picture_files import IMAGE_KINDS, SHARPNESS, to_image, write_picture
from hga_desktop.charts.pictures import ConvergencePicture, GanttPicture, Picture
from hga_desktop.controllers.output.destinations import choose_safe_destination
from hga_desktop.controllers.runner import in_background
from hga_desktop.dialogs.base import Role, ask, complain
from hga_desktop.dialogs.forms import ImageSizeDialog
from hga_desktop.panels.lab import Stage
from hga_desktop.panels.summary import account_of
from hga_desktop.panels.workspace import Workspace
from hga_desktop.project.goals import headline
from hga_desktop.project.project import Project
from hga_desktop.project.storage import remember_file
from solver import InputError, Schedule, write_schedule
from solver.planning import IssuedPlan
from solver.writing import (
    FileHeld,
    is_for_a_planner,
    save_instance,
    write_history,
    write_progress_sheet,
    write_template,
)

_CSV, _XLSX = {".csv": "CSV"}, {".xlsx": "Excel workbook"}
MESSAGE_MS = 5000


class Exporting:
    def __init__(self, window: QMainWindow, workspace: Workspace, project: Project) -> None:
        self._window, self._workspace, self._project = window, workspace, project

    def schedule(self) -> None:
        if (schedule := self._project.schedule) and (shop := self._project.shop):
            paper, short = remembered_contents().paper, shop.ledger.shortfalls

            def write(path: Path) -> None:
                if shop.what_if and path.suffix.lower() in _XLSX:
                    raise InputError("A workbook has work lists, so adopt this what-if first.")
                write_schedule(schedule, path, paper=paper, short=short, ledger=shop.ledger)

            kinds = _CSV | ({} if shop.what_if else _XLSX) | {".json": "JSON"}
            path = self._export("Schedule", kinds, write)
            if path and path.suffix.lower() in _XLSX:  # only a workbook has work lists
                self._issue(schedule)

    def progress_sheet(self) -> None:
        if (shop := self._project.shop) and (plan := self._project.plan):
            paper = remembered_contents().paper
            write = partial(write_progress_sheet, shop.ledger, plan, paper=paper)
            if self._export("Progress", _XLSX | _CSV, write):
                self._issue(plan)

    def history(self) -> None:
        if run := self._project.run:
            self._export("History", _CSV | _XLSX, partial(write_history, list(run.history)))

    def instance(self) -> None:
        if (shop := self._project.shop) and shop.data.problem:
            self._project.notice(shop.data.problem)
        elif shop:
            self._export(
                "Shop",
                _XLSX | _CSV | {".txt": "OR-Library text", ".fjs": "Flexible job shop text"},
                partial(save_instance, shop.instance, ledger=shop.ledger),
            )

    def template(self) -> None:
        if not (path := self._export("Template", _XLSX | _CSV, write_template, name="My shop")):
            return
        remember_file(path)
        answer = ask(
            self._window,
            f"{path.name} is ready to be filled in.",
            "Replace its examples with your own orders and routings. The plan starts next Monday, "
            "unless you change that in the sheet Plan. Save it, and open it here: it is first "
            "among the recent files.",
            {"&Edit It Now": Role.AcceptRole, "Later": Role.RejectRole},
            is_warning=False,
        )
        if answer == "Edit It Now" and not QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
            complain(self._window, "No spreadsheet program was found.", f"The template is {path}.")

    def gantt(self) -> None:
        self._export_picture("Gantt Chart", self.gantt_picture())

    def convergence(self) -> None:
        self._export_picture("Convergence Chart", self.convergence_picture())

    def lab_picture(self) -> None:
        if stage := self._lab_stage():
            self._export_picture("Lab Picture", stage.picture(stage.slider.value()))

    def copy_lab_picture(self) -> None:
        if stage := self._lab_stage():
            self._copy(stage.picture(stage.slider.value()))

    def lab_animation(self) -> None:
        """Export the generations, or the chapter on show, at the speed that is chosen there."""
        if stage := self._lab_stage():
            pictures = [stage.picture(at) for at in spread(stage.chapter.length)]
            write = partial(write_animation, pictures, stage.milliseconds)
            self._export("Animation", {".gif": "GIF animation"}, write)

    def copy_gantt(self) -> None:
        self._copy(self.gantt_picture())

    def copy_convergence(self) -> None:
        self._copy(self.convergence_picture())

    def gantt_picture(self) -> GanttPicture:
        run, view = self._project.run, self._workspace.gantt
        assert view.bars and run
        title = f"{self._name()}: {headline(view.bars.schedule, self._project.objective)}"
        subtitle = account_of(run, in_full=run.instance.start is None)
        return GanttPicture(title, subtitle, view.bars, view.switches)

    def convergence_picture(self) -> Picture:
        runs = [run for _, run in self._project.compared]
        panel = self._workspace.convergence
        curves, by_seconds = panel.curves, panel.by_seconds
        measure = curves.title.partition(" (")[0].lower()
        subtitle = (
            account_of(runs[0])
            if len(runs) == 1
            else f"The best {measure} of {len(curves.histories)} runs"
        )
        return ConvergencePicture(f"{self._name()}: convergence", subtitle, curves, by_seconds)

    def _issue(self, plan: Schedule) -> None:
        """Note that the floor works to a plan. What it holds on paper is not known to change."""
        if (shop := self._project.shop) and is_for_a_planner(plan.instance):
            self._project.record_issue(shop, shop.issued, IssuedPlan(plan))

    def _lab_stage(self) -> Stage | None:
        if stage := self._workspace.lab.stage:
            stage.set_playing(False)
        else:
            self._project.notice("This page of the Lab has no picture.")
        return stage

    def _name(self) -> str:
        return self._project.shop.instance.name if self._project.shop else ""

    def _copy(self, picture: Picture) -> None:
        QApplication.clipboard().setImage(to_image(picture))
        self._window.statusBar().showMessage("Copied the chart", MESSAGE_MS)

    def _export(
        self,
        what: str,
        kinds: Mapping[str, str],
        write: Callable[[Path], list[str] | None],
        name: str = "",
    ) -> Path | None:
        """Ask where to write, and return that path if the write succeeds."""
        if (path := self._destination(what, kinds, name)) is None:
            return None
        work = partial(in_background, self._window, "Writing…", partial(write, path))
        return path if self._write(path, work) else None

    def _export_picture(self, what: str, picture: Picture) -> None:
        path, size = self._destination(what, IMAGE_KINDS), None
        if path and path.suffix.lower() == ".png":
            size = ImageSizeDialog(self._window, picture.natural_size() * SHARPNESS).ask()
            if size is None:
                return
        if path:
            self._write(path, partial(write_picture, picture, path, size))

    def _destination(self, what: str, kinds: Mapping[str, str], name: str = "") -> Path | None:
        name = name or f"{self._name()} {what.lower()}"
        return choose_safe_destination(self._window, self._project, f"Export {what}", name, kinds)

    def _write(self, path: Path, write: Callable[[], list[str] | None]) -> bool:
        while True:
            try:
                notices = write()
                break
            except InputError as error:
                answers = {"OK": Role.AcceptRole}
                if isinstance(error, FileHeld):
                    answers = {"&Try Again": Role.AcceptRole, "Cancel": Role.RejectRole}
                if ask(self._window, "The export failed.", str(error), answers) != "Try Again":
                    return False
        self._window.statusBar().showMessage(f"Exported {path}", MESSAGE_MS)
        if notices:
            self._project.notice(" ".join(notices))
        return True
