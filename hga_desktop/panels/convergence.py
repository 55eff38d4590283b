"""The live convergence plot."""

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFontMetricsF,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QCheckBox, QWidget

from hga_desktop.charts.curves import ConvergencePlot, Curves
from hga_desktop.charts.legend import Key, legend_height, paint_legend
from hga_desktop.project.contents import OpenInstance, Run
from hga_desktop.project.project import Project
from hga_desktop.project.run_lists import COMPARING_TIP, rivals_of
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import boxed, choice, column, scaled_font
from hga_desktop.widgets.words import figure_title
from solver import Progress

MOST_LEGEND_KEYS = 12


class ConvergencePanel(QWidget):
    """A click on the curve, or the arrow keys, go to the best schedule of that moment."""

    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self._keys: list[Key] = []
        self.setFont(scaled_font(self.font(), 0.92))
        self.axis = choice("Horizontal axis", ["By seconds", "By generation"])
        self.plot = ConvergencePlot(titles_time_axis=False)  # the choice above it says it
        self.plot.setFont(self.font())
        self.plot.setToolTip("Click to see the best schedule of that moment.")
        self.plot.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.plot.viewport().installEventFilter(self)
        self.plot.installEventFilter(self)
        self._marker = pg.InfiniteLine(angle=90)
        self.plot.addItem(self._marker, ignoreBounds=True)
        self.setLayout(column(self.plot))
        self.compare, self.zoom = QCheckBox("Compare runs"), QCheckBox("Zoom on the results")
        self.compare.setToolTip(f"All the runs with this shop's data and goal.\n{COMPARING_TIP}")
        self.compare.clicked.connect(self._compare)
        self.zoom.setToolTip("Leave out the first steep fall, to tell close results apart.")
        self.zoom.clicked.connect(self.refresh)
        switches = column(self.compare, self.zoom)
        switches.setSpacing(3)
        self._switches = boxed(switches)
        self._switches.setParent(self)
        self.axis.currentIndexChanged.connect(self.refresh)
        project.view_changed.connect(self.refresh)
        project.progressed.connect(self.refresh)
        project.goal_changed.connect(self.update)

    @property
    def by_seconds(self) -> bool:
        return self.axis.currentIndex() == 0

    @property
    def curves(self) -> Curves:
        curves = Curves.of(self._project)
        return curves._replace(is_zoomed=self.zoom.isChecked() and len(curves.histories) > 1)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        curves, moment = self.curves, self._project.moment
        self.plot.setVisible(bool(curves.histories))
        self._keys = self.plot.draw(curves, self.by_seconds, theme.current())[:MOST_LEGEND_KEYS]
        is_comparing = len(curves.histories) > 1
        self.compare.setVisible(is_comparing or bool(curves.histories and len(self._rivals()) > 1))
        self.compare.setChecked(is_comparing)
        self.zoom.setVisible(is_comparing)
        self._marker.setVisible(moment is not None)
        if moment:
            self._marker.setPen(pg.mkPen(theme.current().text))
            self._marker.setValue(self._position_of(moment))
        self._make_room_for_legend()
        self.update()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._make_room_for_legend()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self._keys:
                paint_legend(painter, self._keys, self._legend_area(), theme.current().text)
            else:
                painter.setPen(QColor(theme.current().muted))
                shop = self._project.shop.instance if self._project.shop else None
                what = f"the {figure_title(shop, self._project.objective).lower()} fall"
                what = "the plan improve" if shop and shop.start and shop.has_due_dates else what
                text = f"Here you can watch {what} while the solver runs."
                if self._project.run and self._project.run is not self._project.running:
                    text = "This schedule came without a history. Solve ▸ Continue starts one."
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, text)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent) and event.buttons() == Qt.MouseButton.LeftButton:
            scene_point = self.plot.mapToScene(event.position().toPoint())
            clicked = self.plot.getViewBox().mapSceneToView(scene_point).x()
            self._go_to(sum(self._position_of(each) <= clicked for each in self._moments()) - 1)
            return True
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            moments, key = self._moments(), Qt.Key(event.key())
            here = next(
                (at for at, m in enumerate(moments) if m is self._project.moment), len(moments)
            )
            targets = {Qt.Key.Key_Left: here - 1, Qt.Key.Key_Right: here + 1, Qt.Key.Key_Home: 0}
            targets |= dict.fromkeys((Qt.Key.Key_End, Qt.Key.Key_Escape), len(moments))
            if key in targets:
                self._go_to(targets[key])
                return True
        return False

    def _rivals(self) -> list[tuple[OpenInstance, Run]]:
        shop, run = self._project.shop, self._project.run
        return [(shop, each) for each in rivals_of(shop, run)] if shop and run else []

    def _compare(self, is_on: bool) -> None:
        self._project.select(self._project.shop, self._project.run, self._rivals() if is_on else ())

    def _moments(self) -> list[Progress]:
        run = self._project.run
        return run.moments if run else []

    def _go_to(self, index: int) -> None:
        moments = self._moments()
        moment = moments[max(index, 0)] if moments and index < len(moments) else None
        if moment is not self._project.moment:
            self._project.show_moment(moment)

    def _position_of(self, moment: Progress) -> float:
        return moment.seconds if self.by_seconds else moment.generation

    def _legend_area(self) -> QRectF:
        taken = 0 if self.compare.isHidden() else self._switches.width()
        return QRectF(self.rect()).adjusted(12, 5, -12 - taken, 0)

    def _make_room_for_legend(self) -> None:
        self._switches.adjustSize()
        self._switches.move(self.width() - self._switches.width() - 8, 3)
        height = legend_height(self._keys, self._legend_area().width(), QFontMetricsF(self.font()))
        self.setContentsMargins(0, max(round(height) + 5, self._switches.height()), 0, 0)
