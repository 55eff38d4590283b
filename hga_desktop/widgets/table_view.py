"""A sortable, read-only table that stays quick with 100,000 rows."""

from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    QRect,
    Qt,
    Signal,
)
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetrics,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import tooltip
from hga_desktop.widgets.sizes import for_font
from solver.model import natural_key, show_time

Index = QModelIndex | QPersistentModelIndex
NO_PARENT = QModelIndex()
Role = Qt.ItemDataRole
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
WIDEST_COLUMN = 260
FOLD_WIDTH = 26  # of the arrow before a row that has others beneath it


class Column(NamedTuple):
    title: str
    values: Sequence[Any] | np.ndarray
    show: Callable[[Any], str] = show_time  # `str` marks a column of words
    bold: Collection[int] = ()  # rows
    group: str = ""  # a title above its own, which it shares with its neighbours

    def text(self, row: int) -> str:
        return "" if self.values[row] is None else self.show(self.values[row])

    def order(self) -> np.ndarray:
        if self.show is str:
            ranks = {name: at for at, name in enumerate(sorted(set(self.values), key=natural_key))}
            return np.argsort([ranks[name] for name in self.values], kind="stable")
        return np.argsort(np.array(self.values, float), kind="stable")


class TitledModel(QAbstractTableModel):
    """A table whose columns have titles. A subclass adds `rowCount`, `data` and `alignment`."""

    header: Sequence[str] = ()
    alignment: Callable[..., Qt.AlignmentFlag]  # of a column

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.header)

    def headerData(self, at: int, side: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if side != Qt.Orientation.Horizontal or at >= len(self.header):
            return None
        if role == Role.TextAlignmentRole:
            return self.alignment(at)
        return self.header[at] if role == Role.DisplayRole else None


class ColumnModel(TitledModel):
    def __init__(self) -> None:
        super().__init__()
        self.columns: Sequence[Column] = ()
        self.order = np.arange(0, dtype=np.int64)
        self.beneath: Mapping[int, Sequence[int]] = {}  # the rows that fold away under a row
        self.above: dict[int, int] = {}
        self.unfolded: set[str] = set()  # by the first cell, which outlasts new columns

    def is_unfolded(self, row: int) -> bool:
        return self.columns[0].text(row) in self.unfolded

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return self.columns[index.column()].text(self.order[index.row()])
        if role == Role.TextAlignmentRole:
            return self.alignment(index.column())
        if role == Role.ToolTipRole and len(text := self.data(index)) > 20:
            return tooltip(text)
        row = int(self.order[index.row()])
        if role == Role.FontRole and row in self.columns[index.column()].bold:
            (font := QFont()).setBold(True)
            return font
        if role == Role.ForegroundRole and row in self.above:
            return QColor(theme.current().muted)
        if role == Role.DecorationRole and self.beneath and not index.column():
            if row in self.beneath:
                return theme.icon("chevron-down" if self.is_unfolded(row) else "chevron-right")
            return QColor(Qt.GlobalColor.transparent)
        return None

    def alignment(self, column: int) -> Qt.AlignmentFlag:
        return LEFT if self.columns[column].show is str else RIGHT


class _Header(QHeaderView):
    """Writes the title of each group of columns on the line above their own titles."""

    def __init__(self, table: ColumnModel) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._table = table

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        columns, metrics = self._table.columns, self.fontMetrics()
        with QPainter(self.viewport()) as painter:
            for group, own in groupby(range(len(columns)), lambda at: columns[at].group):
                if group and (places := [e for e in own if self.sectionViewportPosition(e) >= 0]):
                    left = self.sectionViewportPosition(places[0])
                    box = QRect(left, 3, sum(map(self.sectionSize, places)), metrics.height())
                    text = metrics.elidedText(group, Qt.TextElideMode.ElideMiddle, box.width() - 8)
                    painter.setPen(QColor(theme.current().text))
                    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
                    painter.setPen(QColor(theme.current().line))
                    painter.drawLine(left, 0, left, self.height())


class TableView(QTableView):
    """Rows are known by their place in the columns that were given, however they are sorted.

    The first column names its row, and stays in view while the others scroll.
    """

    chosen = Signal(int)
    opened = Signal(int)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.table = ColumnModel()
        self.setHorizontalHeader(_Header(self.table))
        self.setModel(self.table)
        style_table(self, name)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerItem)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        header = self.horizontalHeader()
        header.setSectionsClickable(True)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(lambda *_: self._sort())
        self.doubleClicked.connect(
            lambda index: self.opened.emit(int(self.table.order[index.row()]))
        )
        self.selectionModel().selectionChanged.connect(lambda *_: self._report_choice())
        self._widths: list[int] = []
        self._is_quiet = False

    def selected(self) -> list[int]:
        return [
            int(self.table.order[index.row()]) for index in self.selectionModel().selectedRows()
        ]

    def set_columns(
        self, columns: Sequence[Column], beneath: Mapping[int, Sequence[int]] | None = None
    ) -> None:
        """`beneath` gives the rows that are folded under a row, and sorted only with it."""
        self.table.beneath = beneath or {}
        self.table.above = {row: top for top, rows in self.table.beneath.items() for row in rows}
        scroll = self.verticalScrollBar().value()
        self._arrange(columns)
        metrics = self.fontMetrics()
        self._widths = []
        for each in columns:
            rows = np.unique(
                np.linspace(0, len(each.values) - 1, min(len(each.values), 100)).astype(np.int64)
            )
            longest = max(map(each.text, rows), key=len, default="")
            title = max(map(metrics.horizontalAdvance, each.title.split("\n"))) + 34
            if each.group:  # its columns together have room for its title
                shares = sum(other.group == each.group for other in columns)
                whole = min(metrics.horizontalAdvance(each.group), for_font(WIDEST_COLUMN)) + 12
                title = max(title, whole // shares)
            (font := self.font()).setBold(bool(each.bold))
            width = QFontMetrics(font).horizontalAdvance(longest) + 24
            self._widths.append(max(title, min(width, for_font(WIDEST_COLUMN))))
        if beneath:
            self._widths[0] += FOLD_WIDTH
        self._share_width()
        self.verticalScrollBar().setValue(scroll)

    def unfold(self, row: int, is_open: bool = True) -> None:
        if row in self.table.beneath and is_open != self.table.is_unfolded(row):
            self.table.unfolded ^= {self.table.columns[0].text(row)}
            scroll = self.verticalScrollBar().value()
            self._sort()
            self.updateGeometries()
            self.verticalScrollBar().setValue(scroll)

    def choose(self, row: int | None) -> None:
        """Selects a row without sending `chosen`."""
        if self.selected() == ([] if row is None else [row]):
            return
        if row is not None and row in self.table.above:
            self.unfold(self.table.above[row])
        self._is_quiet = True
        self.clearSelection()
        for place in np.flatnonzero(self.table.order == row):
            self.setCurrentIndex(self.table.index(int(place), max(self.currentIndex().column(), 0)))
            self.selectRow(int(place))
        self._is_quiet = False

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def scrollContentsBy(self, across: int, down: int) -> None:
        super().scrollContentsBy(across, down)
        if across:
            self._keep_first_column()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        point = event.position().toPoint()
        if (index := self.indexAt(point)).isValid() and point.x() < self.columnViewportPosition(
            0
        ) + FOLD_WIDTH:
            row = int(self.table.order[index.row()])
            self.unfold(row, not self.table.is_unfolded(row))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        header, rows = self.horizontalHeader(), self.selected()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and rows:
            self.opened.emit(rows[0])
        elif event.text() in ("+", "-") and rows and rows[0] in self.table.beneath:
            self.unfold(rows[0], event.text() == "+")
        elif event.key() == Qt.Key.Key_Space:
            column = max(self.currentIndex().column(), 0)
            again = (
                header.sortIndicatorSection() == column and not header.sortIndicatorOrder().value
            )
            header.setSortIndicator(column, Qt.SortOrder(int(again)))
        elif event.matches(QKeySequence.StandardKey.Copy):
            lines = ("\t".join(each.text(row) for each in self.table.columns) for row in rows)
            QApplication.clipboard().setText("\n".join(lines))
        else:
            super().keyPressEvent(event)

    def _sort(self) -> None:
        self._arrange(self.table.columns)
        self._share_width()

    def _arrange(self, columns: Sequence[Column]) -> None:
        header, rows, current = (
            self.horizontalHeader(),
            self.selected(),
            self.currentIndex().column(),
        )
        order = np.arange(len(columns[0].values) if columns else 0, dtype=np.int64)
        if 0 <= header.sortIndicatorSection() < len(columns):
            order = columns[header.sortIndicatorSection()].order()
            if header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder:
                order = order[::-1]
        if beneath := self.table.beneath:
            tops = (row for row in order.tolist() if row not in self.table.above)
            shown = {
                row: own
                for row, own in beneath.items()
                if columns[0].text(row) in self.table.unfolded
            }
            order = np.array([row for top in tops for row in (top, *shown.get(top, ()))], np.int64)
        is_grouped = any(each.group for each in columns)
        header.moveSection(header.visualIndex(0), 0)  # or fewer columns would stay out of turn
        self.table.beginResetModel()
        self.table.columns, self.table.order = columns, order
        self.table.header = ["\n" * is_grouped + each.title for each in columns]
        self.table.endResetModel()
        self._is_quiet = True
        for place in np.flatnonzero(order == rows[0]) if rows else ():
            self.setCurrentIndex(self.table.index(int(place), max(current, 0)))
        self._is_quiet = False

    def _keep_first_column(self) -> None:
        """Move the first column to just behind those that have scrolled out of view."""
        header = self.horizontalHeader()
        place = min(self.horizontalScrollBar().value(), header.count() - 1)
        header.moveSection(header.visualIndex(0), place)
        header.setOffsetToSectionPosition(place)  # at its end, Qt would align the last column
        self.viewport().update()

    def _share_width(self) -> None:
        spare = max(self.viewport().width() - sum(self._widths), 0)
        for at, width in enumerate(self._widths):
            self.setColumnWidth(at, width + spare // len(self._widths))
        self._keep_first_column()

    def _report_choice(self) -> None:
        if not self._is_quiet and (rows := self.selected()):
            self.chosen.emit(rows[0])


def style_table(view: QTableView, name: str) -> None:
    view.setAccessibleName(name)
    view.setWordWrap(False)
    view.setTabKeyNavigation(False)
    view.setCornerButtonEnabled(False)
    view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    view.horizontalHeader().setHighlightSections(False)
    view.verticalHeader().setHighlightSections(False)
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 7)
