"""Opens the Lab, and breeds its run in the background."""

from collections.abc import Callable
from threading import Event

from PySide6.QtCore import QObject, QTimer

from hga_desktop.controllers.runner import Runner
from hga_desktop.panels.workspace import Workspace
from hga_desktop.project.contents import OpenInstance
from hga_desktop.project.project import Project
from solver import catalog

REDRAW_MS = 200
FIRST_SHOP = "ft06"


class Teaching(QObject):
    def __init__(self, workspace: Workspace, project: Project) -> None:
        super().__init__(workspace)
        self._workspace, self._lab, self._project = workspace, workspace.lab, project
        self._runner: Runner | None = None
        self._redraw = QTimer(self, interval=REDRAW_MS)
        self._redraw.timeout.connect(self._show_bred)
        self._lab.trace_changed.connect(self._breed)
        self._lab.example_wanted.connect(self._open_example)

    def open_lab(self) -> None:
        if self._project.shop is None:
            self._open_example()
        self._workspace.show_lab()

    def shut_down(self) -> None:
        if runner := self._runner:
            runner.stop.set()
            runner.wait()
            runner.deleteLater()
        self._runner = None
        self._redraw.stop()

    def _open_example(self) -> None:
        self._project.add(OpenInstance.opened(catalog.instance(FIRST_SHOP)))

    def _breed(self) -> None:
        self.shut_down()
        if trace := self._lab.trace:

            def work(stop: Event, report: Callable[[object], None]) -> None:
                for _ in trace:
                    if stop.is_set():
                        break

            self._runner = Runner(work)
            self._runner.start()
            self._redraw.start()

    def _show_bred(self) -> None:
        if self._runner and self._runner.isFinished():
            self.shut_down()
        self._lab.show_bred()
