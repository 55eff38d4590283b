"""Under the chart: the bars' names, which select them, and a key to the colours and signs."""

from typing import Any

from PySide6.QtCore import QAbstractListModel, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QIcon, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QListView, QWidget

from hga_desktop.charts.gantt.signs import sign_keys
from hga_desktop.charts.gantt.view import GanttView
from hga_desktop.charts.legend import Key, legend_height, paint_legend
from hga_desktop.project.project import Focus, Project
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import column, named, scaled_font, tooltip
from hga_desktop.widgets.sizes import for_font
from hga_desktop.widgets.table_view import NO_PARENT, Index, Role

MOST_LINES = 2
WIDEST_NAME = 130
MARGIN = 8


def _swatch(colour: int) -> QIcon:
    picture, icon = QPixmap(32, 32), QIcon()
    picture.fill(QColor(theme.BAR_COLOURS[colour]))
    for mode in (QIcon.Mode.Normal, QIcon.Mode.Selected):  # or Qt would tint the selected one
        icon.addPixmap(picture, mode)
    return icon


class Names(QAbstractListModel):
    def __init__(self) -> None:
        super().__init__()
        self.names: list[str] = []
        self.colours: list[int] = []  # empty while the colours mean something else

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.names)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DecorationRole and self.colours:
            return _swatch(self.colours[index.row()] % len(theme.BAR_COLOURS))
        if role == Role.ToolTipRole:
            return tooltip(self.names[index.row()])
        return self.names[index.row()] if role == Role.DisplayRole else None


class ChartLegend(QWidget):
    def __init__(self, project: Project, gantt: GanttView) -> None:
        super().__init__()
        self._project, self._gantt = project, gantt
        self.keys: list[Key] = []
        self.setFont(scaled_font(self.font(), 0.85))
        self._names = Names()
        self._listed: list[int] = []  # each name's job or machine
        self.list = named(QListView(), "Legend")
        self.list.setObjectName("legend")
        self.list.setModel(self._names)
        self.list.setFont(self.font())
        self.list.setFlow(QListView.Flow.LeftToRight)
        self.list.setWrapping(True)
        self.list.setResizeMode(QListView.ResizeMode.Adjust)
        self.list.setIconSize(QSize(10, 10))
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setLayout(column(self.list))
        self.list.selectionModel().selectionChanged.connect(self._select)
        gantt.bars_changed.connect(self._refresh)
        project.view_changed.connect(self._refresh)
        project.focus_changed.connect(self._follow_focus)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def paintEvent(self, event: QPaintEvent) -> None:
        area = QRectF(self.rect()).adjusted(MARGIN, self.list.height(), -MARGIN, 0)
        with QPainter(self) as painter:
            paint_legend(painter, self.keys, area, theme.current().muted)

    def _refresh(self) -> None:
        bars, model = self._gantt.bars, self._names
        if bars is None:
            return
        self.keys = bars.colour_keys + sign_keys(bars, theme.current())
        self._listed = bars.listed
        colours = [] if bars.colour_keys else bars.colour_number[bars.listed].tolist()
        shown = [bars.listed_name(at) for at in bars.listed], colours
        if shown != (model.names, model.colours):
            model.beginResetModel()
            model.names, model.colours = shown
            model.endResetModel()
            self.list.scrollToTop()
            metrics = self.fontMetrics()
            widest = max(map(metrics.horizontalAdvance, sorted(model.names, key=len)[-20:]))
            self.list.setGridSize(
                QSize(min(widest, for_font(WIDEST_NAME)) + 24, metrics.height() + 2)
            )
        self._follow_focus()
        self._lay_out()

    def _lay_out(self) -> None:
        width, cell = self.width() - 2 * MARGIN, self.list.gridSize()
        per_line = max((width - 20) // max(cell.width(), 1), 1)
        lines = min(-(-len(self._names.names) // per_line), MOST_LINES)
        self.list.setFixedHeight(max(lines * cell.height() + 2, 0))
        keys = legend_height(self.keys, width, QFontMetricsF(self.font()))
        self.setContentsMargins(MARGIN, 0, MARGIN, round(keys) + 2)
        self.update()

    def _focused(self) -> int | None:
        return self._project.focus.machine if self._gantt.by_job else self._project.focused_order

    def _select(self) -> None:
        for index in self.list.selectedIndexes():
            if (row := self._listed[index.row()]) != self._focused():
                by_job = self._gantt.by_job
                self._project.set_focus(Focus(machine=row) if by_job else Focus(job=row))

    def _follow_focus(self) -> None:
        if (row := self._focused()) is None or row not in self._listed:
            self.list.clearSelection()
        else:
            self.list.setCurrentIndex(self._names.index(self._listed.index(row)))
