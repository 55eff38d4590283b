"""The bar of the commands that are used most."""

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

from hga_desktop.actions import Actions
from hga_desktop.menus import EXPORT
from hga_desktop.project.project import Project
from hga_desktop.widgets import theme
from hga_desktop.widgets.goal_box import usual_goal
from hga_desktop.widgets.parts import button, label, named
from hga_desktop.widgets.settings_form import SettingsForm
from hga_desktop.widgets.sizes import for_font
from solver.engines import Objective
from solver.model import ShopKind


class MainToolBar(QToolBar):
    def __init__(self, project: Project, actions: Actions, settings: SettingsForm) -> None:
        super().__init__("Tool bar")
        self.setObjectName("main")
        self.setMovable(False)
        self.setIconSize(QSize(for_font(18), for_font(18)))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggleViewAction().setVisible(False)
        self._project = project
        self._solve, self._stop = actions["solving.solve"], actions["solving.stop"]

        self.addActions([actions["opening.choose_files"], actions["opening.catalog"]])
        self.addSeparator()
        self._settings = settings
        self._goal = [self.addWidget(label(" Goal", "muted")), self.addWidget(settings.goal)]
        self._usual_for: tuple[int, Objective] | None = None
        self._followed_run = 0  # its id, so that a removed run is freed
        self._is_goal_wanted = False
        for title, control in ((" Engine", settings.engine), (" Time", settings.time_limit)):
            self.addWidget(label(title, "muted"))
            self.addWidget(control)
        self.solve_button = button("Solve", self._solve_or_stop, primary=True)
        self.solve_button.setMinimumWidth(for_font(92))
        self.addWidget(self.solve_button)
        self.addActions([actions["solving.continue_run"], actions["progressing.begin_replan"]])
        if isinstance(tool := self.widgetForAction(actions["solving.continue_run"]), QToolButton):
            tool.released.connect(self.solve_button.setFocus)  # which is Stop by then
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(spacer)
        self.addAction(actions["printing.on_paper"])
        self._export = named(QToolButton(), "Export")
        self._export.setText("Export")
        self._export.setToolTip("Export")
        self._export.setToolButtonStyle(self.toolButtonStyle())
        self._export.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._export.setMenu(actions.menus[EXPORT])
        export = self.addWidget(self._export)
        # Where room is short, these give up their words, one after another.
        self._may_lose_words = [
            actions["opening.catalog"],
            actions["solving.continue_run"],
            actions["opening.choose_files"],
            actions["printing.on_paper"],
            export,
            actions["progressing.begin_replan"],
        ]

        for action in (self._solve, self._stop):
            action.enabledChanged.connect(self.refresh)
        project.view_changed.connect(self._offer_goal)
        settings.goal.currentIndexChanged.connect(lambda: project.aim_at(settings.objective))
        self._offer_goal()

    def refresh(self) -> None:
        running = self._project.running is not None
        action = self._stop if running else self._solve
        self.solve_button.setText(action.iconText())
        self.solve_button.setAccessibleName(action.iconText())
        self.solve_button.setToolTip(action.toolTip())
        # Stop is enabled a moment after Solve is disabled, and in between the focus would move on.
        self.solve_button.setEnabled(running or action.isEnabled())
        self.solve_button.setIcon(
            theme.icon("stop" if running else "play", theme.current().on_accent)
        )
        self._export.setIcon(theme.icon("tray-arrow-up"))

    def choose_goal(self) -> None:
        """Open the list of goals, which a benchmark's window doesn't show until it is asked to."""
        self._is_goal_wanted = True
        self._offer_goal()
        self._settings.goal.setFocus()
        QTimer.singleShot(0, self, self._settings.goal.showPopup)  # once it has its place

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        super().resizeEvent(event)

    def _fit(self) -> None:
        tools = map(self.widgetForAction, self._may_lose_words)
        buttons = [tool for tool in tools if isinstance(tool, QToolButton)]
        for tool in buttons:
            tool.setToolButtonStyle(self.toolButtonStyle())
        for tool in buttons:
            if self.sizeHint().width() > self.width():
                tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)

    def _offer_goal(self) -> None:
        """The goal starts at the shop's usual one, and follows the run that is put on show."""
        shop, run, box = self._project.shop, self._project.run, self._settings.goal
        shops = [each.instance for each in (shop, run) if each]
        self._settings.offer_for(shops, bool(shop and shop.is_whole))
        if self._usual_for != (usual := (id(shop), usual_goal(shops))):
            self._usual_for = usual
            box.choose(usual[1])
        if run and run.settings and id(run) != self._followed_run:
            box.choose(run.objective)
        self._followed_run = id(run)
        self._project.aim_at(box.chosen)
        is_of_use = any(
            each.has_due_dates
            or each.has_weights
            or len(each.machines) == 1
            or each.kind is not ShopKind.JOB
            for each in shops
        )
        is_wanted = is_of_use or self._is_goal_wanted or box.chosen.counts_jobs
        for part in self._goal:
            part.setVisible(is_wanted and box.count() > 1)
        self._fit()

    def _solve_or_stop(self) -> None:
        (self._stop if self._project.running else self._solve).trigger()
