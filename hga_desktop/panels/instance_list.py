"""The open instances, each with its runs beneath it."""

from collections.abc import Sequence

from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from hga_desktop.project.contents import OpenInstance, Run
from hga_desktop.project.goals import headline, show_value
from hga_desktop.project.project import Project
from hga_desktop.widgets.parts import scaled_font, tooltip

Subject = tuple[OpenInstance, Run | None]


class InstanceList(QTreeWidget):
    def __init__(self, project: Project, menu_actions: Sequence[QAction]) -> None:
        super().__init__()
        self.setObjectName("instances")
        self.setAccessibleName("Shops and runs")
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setIndentation(14)
        self.setUniformRowHeights(True)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addActions(list(menu_actions))
        self._project = project
        self._rows: list[tuple[QTreeWidgetItem, Subject]] = []
        self._is_selecting = False
        self.itemSelectionChanged.connect(self._select_in_project)
        project.contents_changed.connect(self._rebuild)
        project.view_changed.connect(self._follow_selection)
        project.progressed.connect(self._show_progress)

    def selected_subject(self) -> Subject | None:
        return next((subject for item, subject in self._rows if item is self.currentItem()), None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete and (subject := self.selected_subject()):
            self._project.remove(*subject)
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
            top.setToolTip(0, tooltip(instance.name))
            top.setFirstColumnSpanned(True)
            self._rows.append((top, (shop, None)))
            for run in reversed(shop.runs):
                item = QTreeWidgetItem(top)
                item.setTextAlignment(
                    1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                )
                _describe(item, shop, run)
                self._rows.append((item, (shop, run)))
        self.expandAll()
        self.verticalScrollBar().setValue(scroll)
        self.blockSignals(False)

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
    notes = ["edited"] * run.is_edited + ["old data"] * (not shop.is_current(run))
    item.setText(0, f"{run.name} ({', '.join(notes)})" if notes else run.name)
    item.setText(1, f"{show_value(run.schedule, run.objective) if run.schedule else '…'} ")
    seed = f", seed {run.settings.seed}" if run.settings else ""
    item.setToolTip(1, tooltip(headline(run.schedule)) if run.schedule else "")
    item.setToolTip(0, tooltip(f"{item.text(0)}\n{run.engine_title}{seed}"))
