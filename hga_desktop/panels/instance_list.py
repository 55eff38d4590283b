"""The open instances, each with its runs beneath it. A planner's earlier runs are folded away."""

from collections.abc import Sequence

from PySide6.QtCore import QItemSelectionModel, QSize, Qt
from PySide6.QtGui import QAction, QColor, QKeyEvent, QPainter, QPalette
from PySide6.QtWidgets import (
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from hga_desktop.project.contents import OpenInstance, Run
from hga_desktop.project.goals import headline, show_value
from hga_desktop.project.project import Project
from hga_desktop.project.run_lists import COMPARING_TIP, notes_on, under_headings
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import scaled_font, tooltip
from hga_desktop.widgets.table_view import LEFT, RIGHT, Index
from solver.engines import Objective
from solver.model import counted

Subject = tuple[OpenInstance, Run | None]
GAP = 4
INDENT = 14
IS_RUN, IS_WHAT_IF, HEADING = (Qt.ItemDataRole.UserRole + at for at in range(3))


class RunPainter(QStyledItemDelegate):
    """A run's name and result, and under them its engine. Its text holds the three as lines."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if index.data(HEADING):
            option.palette.setColor(QPalette.ColorRole.Text, QColor(theme.current().muted))
        elif index.data(IS_WHAT_IF):
            option.icon = theme.icon("flask-outline")
            option.features |= QStyleOptionViewItem.ViewItemFeature.HasDecoration

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if not index.data(IS_RUN):
            super().paint(painter, option, index)
            return
        name, result, origin = index.data().rsplit("\n", 2)
        colours, metrics = theme.current(), option.fontMetrics
        left = GAP
        if index.parent().data(HEADING):  # which has the day; an indent would cut the result off
            left, origin = GAP - INDENT, origin.replace(f"{index.parent().data()} ", "", 1)
        upper = option.rect.adjusted(left, GAP // 2, -GAP, -option.rect.height() // 2)
        # A long result gives way to a short name, and keeps its number.
        room = upper.width() - min(metrics.horizontalAdvance(name), upper.width() // 2) - GAP - 1
        result = metrics.elidedText(result, Qt.TextElideMode.ElideLeft, room)
        beside = upper.adjusted(0, 0, -metrics.horizontalAdvance(result) - GAP, 0)
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(colours.tint))
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QColor(colours.accent))
            painter.drawRect(option.rect.adjusted(0, 0, -1, -1))
        painter.setPen(QColor(colours.text))
        painter.drawText(upper, RIGHT, result)
        name = metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, beside.width())
        painter.drawText(beside, LEFT, name)
        painter.setPen(QColor(colours.muted))
        painter.setFont(scaled_font(option.font, 0.9))
        origin = painter.fontMetrics().elidedText(
            origin, Qt.TextElideMode.ElideRight, upper.width()
        )
        painter.drawText(upper.translated(0, upper.height()), LEFT, origin)
        painter.restore()

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        if not index.data(IS_RUN):
            return super().sizeHint(option, index)
        return QSize(0, 2 * (option.fontMetrics.height() + GAP))


class InstanceList(QTreeWidget):
    def __init__(self, project: Project, menu_actions: Sequence[QAction]) -> None:
        super().__init__()
        self.setObjectName("instances")
        self.setAccessibleName("Shops and runs")
        self.setHeaderHidden(True)
        self.setIndentation(INDENT)
        self.setItemDelegate(RunPainter(self))
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addActions(list(menu_actions))
        self._project = project
        self._rows: list[tuple[QTreeWidgetItem, Subject]] = []
        self._is_selecting = False
        self._unfolded: set[str] = set()  # the keys of headings
        self.itemExpanded.connect(lambda item: self._unfolded.add(item.data(0, HEADING)))
        self.itemCollapsed.connect(lambda item: self._unfolded.discard(item.data(0, HEADING)))
        self.itemClicked.connect(self._toggle_heading)
        self.setExpandsOnDoubleClick(False)  # or the second click would undo the first
        self.itemSelectionChanged.connect(self._select_in_project)
        project.contents_changed.connect(self._rebuild)
        project.view_changed.connect(self._follow_selection)
        project.progressed.connect(self._show_progress)

    def selected_subject(self) -> Subject | None:
        return next((subject for item, subject in self._rows if item is self.currentItem()), None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete and (subject := self.selected_subject()):
            shop, run = subject
            if run is None or self._project.holds(run):  # kept queues go with their edit
                self._project.remove(shop, run)
        else:
            super().keyPressEvent(event)

    def _rebuild(self) -> None:
        scroll = self.verticalScrollBar().value()
        self.blockSignals(True)
        self._rows.clear()
        self.clear()
        for shop in self._project.shops:
            instance = shop.instance
            top = QTreeWidgetItem(self, [instance.name])
            top.setFont(0, scaled_font(self.font(), 1, bold=True))
            top.setToolTip(0, tooltip(instance.name + "\nA what-if" * bool(shop.what_if)))
            top.setData(0, IS_WHAT_IF, shop.what_if is not None)
            top.setExpanded(True)
            self._rows.append((top, (shop, None)))
            for heading, runs in under_headings(shop).items():
                parent = self._heading(top, f"{shop.key} {heading}", heading) if heading else top
                for run in runs:
                    item = QTreeWidgetItem(parent)
                    _describe(item, shop, run)
                    self._rows.append((item, (shop, run)))
        self.verticalScrollBar().setValue(scroll)
        self.blockSignals(False)
        self.setAutoScroll(False)  # or a run that is about to give way would unfold its day
        self._follow_selection()
        self.setAutoScroll(True)

    def _heading(self, top: QTreeWidgetItem, key: str, text: str) -> QTreeWidgetItem:
        item = QTreeWidgetItem(top, [text])
        item.setFlags(Qt.ItemFlag.ItemIsEnabled)
        item.setData(0, HEADING, key)
        item.setExpanded(key in self._unfolded)
        return item

    def _toggle_heading(self, item: QTreeWidgetItem) -> None:
        if item.data(0, HEADING):
            item.setExpanded(not item.isExpanded())

    def _show_progress(self) -> None:
        for item, (shop, run) in self._rows:
            if run and run is self._project.running:
                _describe(item, shop, run)

    def _follow_selection(self) -> None:
        if self._is_selecting:
            return
        project = self._project
        self.blockSignals(True)
        for item, (shop, run) in self._rows:
            is_current = shop is project.shop and run is project.run
            if is_current:
                self.setCurrentItem(item, 0, QItemSelectionModel.SelectionFlag.NoUpdate)
            item.setSelected(is_current or any(run is other for _, other in project.compared))
        self.blockSignals(False)
        self.viewport().update()

    def _select_in_project(self) -> None:
        chosen = [subject for item, subject in self._rows if item.isSelected()]
        current = self.selected_subject()
        if chosen:
            shop, run = (
                current if current and self.currentItem() in self.selectedItems() else chosen[0]
            )
            self._is_selecting = True
            self._project.select(shop, run, [(s, r) for s, r in chosen if r] if run else ())
            self._is_selecting = False


def _describe(item: QTreeWidgetItem, shop: OpenInstance, run: Run) -> None:
    goal, notes, plan = run.objective, notes_on(shop, run), run.schedule
    is_planners = run.instance.start and run.instance.has_due_dates
    if plan and is_planners and len({each.objective for each in shop.runs}) > 1:
        # Plans for different goals can be compared only by the same figures.
        goal = Objective.TARDINESS
        notes += [f"{counted(plan.late_jobs, 'order')} late"] * bool(plan.late_jobs)
    result = show_value(plan, goal) if plan else "…"
    origin = " · ".join([*notes, run.engine_title])
    item.setText(0, f"{run.name}\n{result}\n{origin}")
    item.setData(0, IS_RUN, True)
    seed = f", seed {run.settings.seed}" if run.settings and run.settings.searches else ""
    lines = [run.name, origin + seed]
    lines += [headline(run.schedule, run.objective)] if run.schedule else []
    item.setToolTip(0, tooltip("\n".join(lines + [COMPARING_TIP] * (len(shop.runs) > 1))))
