"""Turns the declared commands into actions, which are enabled when they can be carried out."""

from collections.abc import Callable
from operator import attrgetter

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from hga_desktop.menus import MENUS, Command, Keys, Menu
from hga_desktop.project.project import Project
from hga_desktop.widgets import theme
from hga_desktop.widgets.words import worded
from solver.model import ShopKind


def conditions(project: Project) -> set[str]:
    run = project.run
    facts: dict[str, object] = {
        "instance": project.shop,
        "file": project.shop and project.shop.origin,
        "tables": project.shop
        and project.shop.origin
        and not project.shop.understanding.is_benchmark,
        "run": run and project.holds(run),
        "schedule": project.schedule is not None,
        "late": project.schedule and project.schedule.late_jobs,
        "result": run and run.result,
        "history": run and run.history,
        "replanned": project.before is not None,
        "operation": project.focus.operation is not None,
        "movable": project.can_edit and project.focus.operation is not None,
        "machine": project.can_edit and project.focused_names()[1],
        "pinned": project.schedule
        and project.focus.operation in project.schedule.instance.arrays.pins,
        "pins": project.shop and project.shop.ledger.open_pins,
        "whole": project.shop and project.shop.is_whole,
        "worked_to": project.shop and project.shop.is_worked_to,
        "what_if": project.shop and project.shop.what_if,
        "real": project.shop and not project.shop.what_if,
        "baseline": project.shop and project.shop.baseline,
        "routed": project.shop and project.shop.instance.kind is ShopKind.JOB,
        "running": project.running,
        "lab": project.is_in_lab,
        "idle": not (project.running or project.experimenting),
        "living": project.shop and project.shop.is_living,
        "people": project.shop and project.shop.ledger.asked.people,
        "stock": project.shop and project.shop.ledger.asked.stock,
        "past": project.shop and project.shop.ledger.log,
        "pieces": project.shop and project.shop.has_pieces,
        "orders": project.shop and project.shop.has_orders,
        "short": project.shop and project.shop.ledger.shortfalls,
        "held": project.shop and project.shop.ledger.held,
        "told": project.shop and project.shop.morning,
        "unissued": project.open_morning and project.open_morning.unissued,
        "undo": project.undo_stack.canUndo() and project.undo_stack.undoText(),
        "redo": project.undo_stack.canRedo() and project.undo_stack.redoText(),
    }
    if owner := project.schedule or project.shop:
        shop = owner.instance
        facts |= {
            "due": shop.has_due_dates,
            "goals": shop.has_due_dates or not shop.start,
            "families": shop.has_families,
            "colourable": shop.has_due_dates or shop.has_families,
            "alternatives": shop.arrays.has_alternatives,
            "loads": any(each.holds for each in shop.machines),
            "staffed": shop.arrays.crew and shop.arrays.crew.needs_people,
            "tools": shop.arrays.crew and len(shop.arrays.crew.tools),
            "dated": shop.start,
            "closed": shop.start and shop.arrays.calendars,
        }
    return {name for name, holds in facts.items() if holds}


class Actions:
    """The commands as QActions, in the window's menu bar."""

    def __init__(self, window: QMainWindow, project: Project) -> None:
        self._window, self._project = window, project
        self._groups: dict[str, QActionGroup] = {}
        self.by_command: dict[Command, QAction] = {}
        self.menus: dict[Menu, QMenu] = {}
        for menu in MENUS:
            window.menuBar().addMenu(self._menu(menu))
        self._by_name = {command.handler: action for command, action in self.by_command.items()}
        for signal in (project.view_changed, project.focus_changed, project.progressed):
            signal.connect(self.update)
        project.undo_stack.indexChanged.connect(lambda _: self.update())
        self.update()

    def __getitem__(self, handler: str) -> QAction:
        return self._by_name[handler]

    def update(self) -> None:
        holding, stack = conditions(self._project), self._project.undo_stack
        shop = self._project.shop.ledger.asked if self._project.shop else None
        for command, action in self.by_command.items():
            action.setText(worded(shop, command.text))
            if command.keys:
                shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
                action.setToolTip(f"{action.iconText()} ({shortcut})")
            action.setVisible(holding.issuperset(command.only.split()))
            action.setEnabled(holding.issuperset(command.when.split()))
        for menu, widget in self.menus.items():
            widget.setTitle(worded(shop, menu.title))
            widget.menuAction().setVisible(holding.issuperset(menu.only.split()))
        self["project.undo_stack.undo"].setText(f"&Undo {stack.undoText()[:40]}".strip())
        self["project.undo_stack.redo"].setText(f"&Redo {stack.redoText()[:40]}".strip())

    def paint_icons(self) -> None:
        for command, action in self.by_command.items():
            if command.icon:
                action.setIcon(theme.icon(command.icon))
        for menu, widget in self.menus.items():
            if menu.icon:
                widget.setIcon(theme.icon(menu.icon))
                widget.menuAction().setIconVisibleInMenu(False)

    def _menu(self, menu: Menu) -> QMenu:
        widget = self.menus[menu] = QMenu(menu.title, self._window)
        for item in menu.items:
            if item is None:
                widget.addSeparator()
            elif isinstance(item, Menu):
                widget.addMenu(self._menu(item))
            else:
                widget.addAction(self._action(item))
        return widget

    def _action(self, command: Command) -> QAction:
        action = self.by_command[command] = QAction(command.text, self._window)
        action.setObjectName(command.handler)
        action.setMenuRole(command.role)
        action.setIconVisibleInMenu(False)
        bindings = (
            QKeySequence.keyBindings(key) if isinstance(key, Keys) else [QKeySequence(key)]
            for key in command.keys
        )
        action.setShortcuts([sequence for sequences in bindings for sequence in sequences])

        def handler() -> Callable[..., object]:
            return attrgetter(command.handler)(self._window)

        action.setCheckable(command.switch is not None)
        action.setChecked(bool(command.switch))
        is_choice = False
        if command.group:
            group = self._groups.setdefault(command.group, QActionGroup(self._window))
            group.addAction(action)
            if not (is_choice := group.checkedAction() is not None):
                group.setExclusionPolicy(QActionGroup.ExclusionPolicy.ExclusiveOptional)
        if is_choice:
            action.toggled.connect(lambda on: on and handler()())
        elif command.switch is not None:
            action.toggled.connect(lambda on: handler()(on))
        else:
            action.triggered.connect(lambda: handler()())
        return action
