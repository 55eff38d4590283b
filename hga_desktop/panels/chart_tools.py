"""The tools beside the chart's tabs. Each is in the View menu too."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QToolBar, QToolButton, QWidget

from hga_desktop.actions import Actions
from hga_desktop.menus import COLOURS

_WITH_WORDS = ("set_by_job", "set_by_person", "set_critical")
_OTHERS = (
    "set_folded",
    "set_old_positions",
    "set_all_rows",
    "zoom_out",
    "zoom_in",
    "fit",
    "show_next_days",
)
# Where room is short, the words go first, and then these tools.
_LEAST_NEEDED = ("set_all_rows", "set_old_positions", "zoom_out", "zoom_in", "set_critical")


class ChartTools(QToolBar):
    def __init__(self, actions: Actions, find_box: QWidget) -> None:
        super().__init__()
        self.setAccessibleName("Chart tools")
        self.setObjectName("chart")
        side = self.fontMetrics().height() + 2  # any higher, and the tabs would cut the tools off
        self.setIconSize(QSize(side, side))
        self._tools = {name: actions[f"workspace.gantt.{name}"] for name in _WITH_WORDS}
        self._tools["colours"] = actions.menus[COLOURS].menuAction()
        self._tools |= {name: actions[f"workspace.gantt.{name}"] for name in _OTHERS}
        self._find = self.addWidget(find_box)
        self._show_all()
        if isinstance(button := self.widgetForAction(self._tools["colours"]), QToolButton):
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._fitted_for: tuple[int, list[bool]] | None = None

    def fit_into(self, room: int) -> None:
        situation = room, [tool.isVisible() for tool in self._tools.values()]
        if situation == self._fitted_for:
            return
        self._fitted_for = situation
        self._show_all()
        self._set_style(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        if self.sizeHint().width() > room:
            self._set_style(Qt.ToolButtonStyle.ToolButtonIconOnly)
        for name in _LEAST_NEEDED:
            if self.sizeHint().width() > room:
                self.removeAction(self._tools[name])

    def _show_all(self) -> None:
        following = self._find
        for action in reversed(self._tools.values()):
            if action not in self.actions():
                self.insertAction(following, action)
            following = action

    def _set_style(self, style: Qt.ToolButtonStyle) -> None:
        for name in _WITH_WORDS:
            if isinstance(button := self.widgetForAction(self._tools[name]), QToolButton):
                button.setToolButtonStyle(style)
