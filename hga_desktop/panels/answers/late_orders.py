"""The late and the tight orders, and those that are not planned."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from hga_desktop.project.contents import OpenInstance
from hga_desktop.project.goals import tight_orders
from hga_desktop.project.project import Focus, Project
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.parts import button, column, flowing_label, label, named, tooltip
from hga_desktop.widgets.words import worded
from solver import Instance, Schedule
from solver.ledger import Ledger
from solver.model import (
    components_by_order,
    held_orders,
    hold_words,
    listed,
    name_within,
    order_tardiness,
)

MOST_ROWS_SHOWN = 6
MOST_LISTED = 200  # while the solver runs
MOST_REASONS = 6  # for which orders are on hold; the exported plan has all
JOB = Qt.ItemDataRole.UserRole
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class LateOrders(QWidget):
    def __init__(self, project: Project, ask_for_help: QAction) -> None:
        super().__init__()
        self._project = project
        self._shown: tuple[Schedule | None, bool] = None, False
        self._ledger: Ledger | None = None
        self._jobs: list[int] = []
        self._components: dict[int, list[int]] = {}
        self.heading, self._hint = label("", "heading"), flowing_label("", "muted")
        self.list = named(QTreeWidget(), "Late orders")
        self.list.setColumnCount(2)
        self.list.setHeaderHidden(True)
        self.list.setIndentation(14)
        self.list.setUniformRowHeights(True)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.help = button("What Would Help?", ask_for_help.trigger)
        self.unplanned = named(flowing_label(), "Orders on hold or short")
        self.setLayout(column(self.heading, self.list, self.unplanned, self.help, self._hint))
        self.hide()
        self.list.expanded.connect(self._fit_list)
        self.list.collapsed.connect(self._fit_list)
        self.list.itemSelectionChanged.connect(self._select_in_project)
        for signal in (project.view_changed, project.progressed, project.focus_changed):
            signal.connect(self._refresh)

    def _refresh(self) -> None:
        project, schedule = self._project, self._project.schedule
        ledger = project.shop.ledger if project.shop else None
        if (
            schedule
            and project.shop
            and (self._shown[0] is not schedule or self._ledger is not ledger)
        ):
            self._ledger = ledger
            self.unplanned.setText(_held_or_short(project.shop, schedule.instance))
        has_news = bool(schedule and (schedule.instance.has_due_dates or self.unplanned.text()))
        self.setVisible(has_news)
        self.unplanned.setVisible(bool(self.unplanned.text()))
        if schedule is None or not has_news:
            self._shown = None, False
            return
        is_live, job = project.running is project.run, project.focused_order
        self.list.blockSignals(True)
        if self._shown[0] is not schedule or self._shown[1] != is_live:
            self._shown = schedule, is_live
            self._fill(schedule, MOST_LISTED if is_live else None)
        self.list.clearSelection()
        if job in self._jobs and (item := self.list.topLevelItem(self._jobs.index(job))):
            pieces = self._components.get(job, [])
            if project.focus.job in pieces and item.isExpanded():
                item = item.child(pieces.index(project.focus.job)) or item
            self.list.setCurrentItem(item)
            item.setSelected(True)
        self.list.blockSignals(False)
        self.help.setVisible(
            schedule.late_jobs > 0 and bool(project.shop and project.shop.is_whole)
        )
        self.help.setEnabled(not (project.running or project.experimenting))
        hint = "Select one to see why." if schedule.late_jobs else "Every job is on time."
        hint = (
            hint.replace("Every job", "All that is planned") if schedule.instance.on_hold else hint
        )
        self._hint.setText(worded(schedule.instance, hint))
        self._hint.setVisible(schedule.instance.has_due_dates and (job is None or not self._jobs))

    def _fill(self, schedule: Schedule, most: int | None) -> None:
        instance, clock = schedule.instance, Clock(schedule.instance)
        tardiness, scroll = order_tardiness(schedule), self.list.verticalScrollBar().value()
        self._jobs = np.argsort(-tardiness, kind="stable")[: schedule.late_jobs][:most].tolist()
        tight = [] if most else tight_orders(schedule)
        heading = f"Late jobs ({schedule.late_jobs:,})" if self._jobs else "Late jobs"
        if tight:
            heading = f"{heading}, tight" if self._jobs else "Tight jobs"
        heading = heading if instance.has_due_dates else "Not planned"
        self.heading.setText(worded(instance, heading) + f" ({len(tight):,})" * bool(tight))
        self._jobs += tight
        self.list.clear()
        self._components = components_by_order(instance)
        self.list.setRootIsDecorated(bool(self._components))
        for job in self._jobs:
            name, late = instance.jobs[job].order, instance.time(tardiness[job])
            item = QTreeWidgetItem(self.list, [name, f"+{clock.span(late)} " if late else "tight "])
            item.setTextAlignment(1, RIGHT)
            item.setToolTip(0, tooltip(name))
            item.setData(0, JOB, job)
            for piece in self._components.get(job, ()):
                child = QTreeWidgetItem(item, [name_within(instance, piece, job)])
                child.setToolTip(0, tooltip(instance.jobs[piece].name))
                child.setData(0, JOB, piece)
        self.list.setVisible(bool(self._jobs))
        self._fit_list()
        self.list.verticalScrollBar().setValue(scroll)

    def _fit_list(self) -> None:
        items = map(self.list.topLevelItem, range(min(len(self._jobs), MOST_ROWS_SHOWN)))
        rows = sum(1 + item.childCount() * item.isExpanded() for item in items if item)
        self.list.setFixedHeight(
            min(rows, MOST_ROWS_SHOWN) * max(self.list.sizeHintForRow(0), 0) + 4
        )

    def _select_in_project(self) -> None:
        for item in self.list.selectedItems():
            self._project.set_focus(Focus(job=item.data(0, JOB)))


def _held_or_short(owner: OpenInstance, shop: Instance) -> str:
    """Name the orders on hold, by their reasons, and those that are short."""
    names: dict[str, list[str]] = {}
    for name, reason in held_orders(shop).items():
        names.setdefault(hold_words(reason), []).append(name)
    lines = [f"{listed(own, 20)} · {why}" for why, own in names.items()][:MOST_REASONS]
    if rest := [name for own in [*names.values()][MOST_REASONS:] for name in own]:
        lines.append(f"Also on hold: {listed(rest, 20)}")
    short = listed(
        [f"{name} is {words}" for name, words in owner.order_notes(shop).short.items()], 20
    )
    return "\n".join(filter(None, [*lines, short]))
