"""An exercise's one table, or a whole shop's sheets as tabs."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QIcon, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from hga_desktop.panels.editor.book import Book
from hga_desktop.panels.editor.footer import Footer
from hga_desktop.panels.editor.kind_bar import KindBar
from hga_desktop.panels.editor.table import SheetTable
from hga_desktop.project.project import Project
from hga_desktop.project.typed.typed_shops import OPERATIONS
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import column, named


class InstanceEditor(QWidget):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project, self._book = project, Book(project)
        self._titles: list[str] = []
        self._tables: dict[str, SheetTable] = {}
        self.tabs = named(QTabBar(), "Sheets of the shop")
        self.tabs.setExpanding(False)
        self.tabs.setDrawBase(False)
        self.tabs.setStyleSheet("QTabBar::tab { padding: 6px 7px; }")  # so that twelve fit
        self.tabs.hide()
        self._pages = QStackedWidget()
        self.table = self._table(OPERATIONS)  # the sheet on show, or the last that was
        self._footer = Footer(self._book, lambda: self.table, self.show_mistake, self._add)
        self.verdict = self._footer.verdict
        self.kind_bar = KindBar(self._book)
        layout = column(self.kind_bar, self.tabs, self._footer)
        layout.insertWidget(2, self._pages, 1)
        layout.setSpacing(0)
        self.setLayout(layout)
        self._turn_page()
        for keys, step in (("Ctrl+PgDown", 1), ("Ctrl+PgUp", -1)):
            shortcut = QShortcut(QKeySequence(keys), self)
            shortcut.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            shortcut.activated.connect(partial(self._step, step))
        self.tabs.currentChanged.connect(self._change_sheet)
        self._book.changed.connect(self._follow_book)
        project.view_changed.connect(self._follow_project)

    def show_sheet(self, title: str) -> None:
        self.tabs.setCurrentIndex(self._titles.index(title))

    def show_mistake(self) -> None:
        for mistake in self._book.findings.mistakes[:1]:
            if mistake.sheet in self._titles:
                self.show_sheet(mistake.sheet)
                if mistake.row is not None:
                    self.table.go_to(mistake.row, mistake.column or 0)
                self.table.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_project()

    def hideEvent(self, event: QHideEvent) -> None:
        self.table.finish_typing()

    @property
    def _title(self) -> str:
        return self._titles[self.tabs.currentIndex()] if self._titles else OPERATIONS

    def _add(self, title: str) -> None:
        self.table.finish_typing()
        self._book.add_sheets(title)
        if title in self._titles:
            self.show_sheet(title)
            self.table.go_to(0, 0)
            self.table.setFocus()

    def _table(self, title: str) -> SheetTable:
        if title not in self._tables:
            self._tables[title] = SheetTable(self._book, title)
            self._pages.addWidget(self._tables[title])
        return self._tables[title]

    def _follow_project(self) -> None:
        if self.isVisible() or self._project.shop is None:
            self._book.follow_project()

    def _follow_book(self) -> None:
        titles = [sheet.title for sheet in self._book.sheets]
        for title in dict.fromkeys([*self._tables, *titles]):
            self._table(title).follow_book()
        if titles != self._titles:
            self._set_tabs(titles)
        faulty = {mistake.sheet for mistake in self._book.findings.mistakes}
        for at, title in enumerate(titles):
            is_faulty = title in faulty
            icon = theme.icon("alert-circle", theme.current().warning) if is_faulty else QIcon()
            self.tabs.setTabIcon(at, icon)
        self._turn_page()

    def _set_tabs(self, titles: list[str]) -> None:
        shown, self._titles = self._title, titles
        self.tabs.blockSignals(True)
        while self.tabs.count():
            self.tabs.removeTab(0)
        for title in titles:
            self.tabs.addTab(title)
        self.tabs.setCurrentIndex(titles.index(shown) if shown in titles else 0)
        self.tabs.blockSignals(False)
        self.tabs.setVisible(len(titles) > 1)

    def _step(self, step: int) -> None:
        self.tabs.setCurrentIndex(self.tabs.currentIndex() + step)

    def _change_sheet(self) -> None:
        self.table.finish_typing()
        self._turn_page()

    def _turn_page(self) -> None:
        self.table = self._table(self._title)
        self._footer.show_sheet(self._title)
        had_focus = self.hasFocus()
        self.setFocusProxy(self.table)
        if self.table is not self._pages.currentWidget():
            self._pages.setCurrentWidget(self.table)
            if had_focus:
                self.table.setFocus()
