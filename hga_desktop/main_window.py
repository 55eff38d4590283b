"""The main window. It lays out and connects, and nothing else."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow, QSplitter, QStackedWidget

from hga_desktop import APP_NAME
from hga_desktop.actions import Actions
from hga_desktop.controllers.helping import Appearance, Helping
from hga_desktop.controllers.instances import Instances
from hga_desktop.controllers.output.exporting import Exporting
from hga_desktop.controllers.output.printing import Printing
from hga_desktop.controllers.output.saving import Saving
from hga_desktop.controllers.planning.advising import Advising
from hga_desktop.controllers.planning.amending import Amending
from hga_desktop.controllers.planning.editing import Editing
from hga_desktop.controllers.planning.pinning import Pinning
from hga_desktop.controllers.planning.progressing import Progressing
from hga_desktop.controllers.planning.quoting import Quoting
from hga_desktop.controllers.running.own_algorithms import OwnAlgorithms
from hga_desktop.controllers.running.solving import Solving
from hga_desktop.controllers.running.teaching import Teaching
from hga_desktop.controllers.sources.opening import DATED_EXAMPLE, PAPER_EXAMPLE, Opening
from hga_desktop.controllers.sources.reloading import Reloading
from hga_desktop.menus import EXAMPLES, RECENT
from hga_desktop.panels.summary import Status
from hga_desktop.panels.tool_bar import MainToolBar
from hga_desktop.panels.welcome import Welcome
from hga_desktop.panels.workspace import Workspace
from hga_desktop.project.project import Project
from hga_desktop.project.storage import preferences
from hga_desktop.widgets import theme
from hga_desktop.widgets.settings_form import SettingsForm
from hga_desktop.widgets.sizes import open_at


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        theme.apply("system")
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.project = project = Project(self)
        self.commands = Actions(self, project)
        self.settings = SettingsForm(apart=True)
        self.workspace = Workspace(project, self.commands, self.settings)

        self.saving = Saving(self, project)
        self.reloading = Reloading(self, project)
        self.workspace.overview.answered.connect(self.reloading.answer)
        self.reloading.filled_in.connect(self.workspace.show_replan)
        self.progressing = Progressing(self.workspace, project)
        self.amending = Amending(self.workspace, project, self.progressing.begin)
        self.opening = Opening(self, project, self.saving, self.reloading, self.progressing)
        self.instances = Instances(self.workspace, project)
        self.pinning = Pinning(self.workspace, project)
        self.editing = Editing(
            self.workspace.gantt, project, self.commands, self.progressing, self.pinning
        )
        self.quoting = Quoting(self.workspace, project, self.progressing.begin)
        self.advising = Advising(self.workspace, project, self.settings, self.instances)
        self.solving = Solving(
            self.workspace, project, self.settings, self.opening.read_files, self.progressing.begin
        )
        self.algorithms = OwnAlgorithms(self, project, self.settings.engine)
        self.teaching, lab = Teaching(self.workspace, project), self.workspace.lab
        lab.exercise.example_wanted.connect(partial(self.opening.example, PAPER_EXAMPLE))
        lab.parameters.study_wanted.connect(self.solving.experiment)
        self.exporting = Exporting(self, self.workspace, project)
        self.printing = Printing(self, project, self.exporting)
        self.helping = Helping(self, self.commands)
        self.appearance = Appearance(self._repaint)

        self.welcome = Welcome(
            open_file=self.opening.choose_files,
            example=self.opening.example,
            dated_example=partial(self.opening.example, DATED_EXAMPLE),
            new=self.instances.new,
            template=self.exporting.template,
        )
        self.welcome.recent_chosen.connect(self.opening.open_origin)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self.workspace)
        self.setCentralWidget(self._pages)
        self.tool_bar = MainToolBar(project, self.commands, self.settings)
        self.addToolBar(self.tool_bar)
        self.status = Status(project)
        self.statusBar().addWidget(self.status, 1)
        project.contents_changed.connect(self.statusBar().clearMessage)  # it hides the run's line

        recent = self.commands.menus[RECENT]
        recent.aboutToShow.connect(lambda: self.opening.fill_recent(recent))
        self.opening.fill_examples(self.commands.menus[EXAMPLES])
        project.contents_changed.connect(self._show_project)
        project.undo_stack.cleanChanged.connect(self._show_project)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_scheme)
        self._restore_layout()
        self._repaint()
        self._show_project()
        self.welcome.setFocus()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.workspace.finish_typing()
        if not self.saving.may_close():
            event.ignore()
            return
        self.solving.shut_down()
        self.advising.shut_down()
        self.teaching.shut_down()
        self.saving.recovery.close()
        self.project.undo_stack.blockSignals(True)  # it signals even as it is destroyed
        self._store_layout()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _local_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = _local_files(event.mimeData())
        event.acceptProposedAction()
        # Later, or a question about the file would freeze the program that it was dragged from.
        QTimer.singleShot(0, self, lambda: self.opening.open_paths(paths))

    def _show_project(self) -> None:
        project = self.project
        self._pages.setCurrentWidget(self.workspace if project.shops else self.welcome)
        self.setWindowTitle(f"{project.path.stem if project.path else 'Untitled'}[*] – {APP_NAME}")
        self.setWindowModified(project.is_modified)

    def _follow_scheme(self) -> None:
        self.appearance.apply()

    def _repaint(self) -> None:
        for part in (self.commands, self.welcome, self.workspace.details, self.workspace.lab):
            part.paint_icons()
        self.tool_bar.refresh()
        self.project.view_changed.emit()

    def _splitters(self) -> dict[str, QSplitter]:
        return {"columns": self.workspace, "rows": self.workspace.middle}

    def _store_layout(self) -> None:
        stored = preferences()
        stored.setValue("geometry", self.saveGeometry())
        stored.setValue("settings", self.settings.state())
        stored.setValue("settings_unfolded", int(self.workspace.details.fold.isChecked()))
        stored.setValue("by_generation", self.workspace.convergence.axis.currentIndex())
        for name, splitter in self._splitters().items():
            if self.project.shops:  # until then it has never had its real size
                stored.setValue(name, splitter.saveState())
        for command, action in self.commands.by_command.items():
            if command.switch is not None:
                stored.setValue(f"switches/{command.handler}", int(action.isChecked()))

    def _restore_layout(self) -> None:
        stored = preferences()

        def is_on(key: str) -> bool:
            return str(stored.value(key)) == "1"

        open_at(self, 1360, 820)
        if isinstance(geometry := stored.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self.settings.restore(str(stored.value("settings")))
        self.workspace.details.fold.setChecked(is_on("settings_unfolded"))
        self.workspace.convergence.axis.setCurrentIndex(is_on("by_generation"))
        for name, splitter in self._splitters().items():
            if isinstance(state := stored.value(name), QByteArray):
                splitter.restoreState(state)
        for command, action in self.commands.by_command.items():
            if stored.contains(key := f"switches/{command.handler}"):
                action.setChecked(is_on(key))


def _local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
