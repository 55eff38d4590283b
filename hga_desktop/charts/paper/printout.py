"""The pages of a plan, for a preview, a printer or a PDF file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QBuffer, QIODevice, QLocale, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QFontMetricsF,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)

from hga_desktop import APP_NAME
from hga_desktop.charts.paper.chart_pages import chart_pages
from hga_desktop.charts.paper.table_pages import table_pages
from hga_desktop.charts.picture_files import SCREEN_DPI
from hga_desktop.charts.pictures import MARGIN, GanttPicture, picture_font
from hga_desktop.widgets.clock import show_day, show_hour
from hga_desktop.widgets.parts import scaled_font
from hga_desktop.widgets.theme import LIGHT
from solver import InputError
from solver.writing import Listing, order_list, work_lists, write_atomically

PAPERS = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}
LETTER_TERRITORIES = "BZ CA CL CO CR GT MX NI PA PH PR SV US VE"
EDGE_MM = 7  # that printers can't reach
FOOTER = 10


class Page(Protocol):
    def paint(self, painter: QPainter, page: QRectF) -> None: ...


def usual_paper() -> str:
    territory = QLocale.territoryToCode(QLocale().territory())
    return "Letter" if territory in LETTER_TERRITORIES.split() else "A4"


@dataclass(frozen=True, kw_only=True)
class Contents:
    paper: str
    chart: bool = True
    orders: bool = True
    work_lists: bool = True
    machine: int | None = None  # the only one whose work list is wanted


class Printout:
    """`choose` lays out the pages."""

    def __init__(self, name: str, chart: GanttPicture) -> None:
        self.name, self.schedule = name, chart.bars.schedule
        self._chart, self._made = chart, datetime.now()
        self.contents = Contents(paper=usual_paper())
        self.pages: list[Page] = []

    @property
    def layout(self) -> QPageLayout:
        return QPageLayout(
            QPageSize(PAPERS[self.contents.paper]),
            QPageLayout.Orientation.Landscape,
            QMarginsF(EDGE_MM, EDGE_MM, EDGE_MM, EDGE_MM),
            QPageLayout.Unit.Millimeter,
        )

    @property
    def size(self) -> QSizeF:
        """Within the margins, in pixels of a screen."""
        return QSizeF(self.layout.paintRectPixels(SCREEN_DPI).size())

    def choose(self, contents: Contents) -> None:
        self.contents, self.pages = contents, []
        body = self.size - QSizeF(0, FOOTER)
        if contents.chart:
            self.pages += chart_pages(self._chart, body)
        if contents.orders:
            self.pages += table_pages(order_list(self.schedule), self._chart.title, body)
        for at, each in enumerate(self._work_lists if contents.work_lists else ()):
            if at == contents.machine or (contents.machine is None and each.lines):
                machine = f"machine {each.title}" if each.title.isdecimal() else each.title
                listing = replace(each, title=f"Work list for {machine}")
                self.pages += table_pages(listing, self.name, body)

    def paint(self, painter: QPainter, number: int, target: QRectF) -> None:
        """A page, counted from 0, as large as the target allows."""
        size = self.size
        scale = min(target.width() / size.width(), target.height() / size.height())
        painter.save()
        painter.translate(target.topLeft())
        painter.scale(scale, scale)
        painter.setRenderHint(QPainter.RenderHint.TextAntialiasing)
        self.pages[number].paint(painter, QRectF(0, 0, size.width(), size.height() - FOOTER))
        painter.setFont(font := scaled_font(picture_font(), 0.85))
        painter.setPen(QColor(LIGHT.muted))
        foot = QRectF(MARGIN, size.height() - 20, size.width() - 2 * MARGIN, 20)
        name = QFontMetricsF(font).elidedText(self.name, Qt.TextElideMode.ElideRight, 400)
        made = f"{show_day(self._made, 'ddd d MMM yyyy')} {show_hour(self._made)}"
        painter.drawText(foot, Qt.AlignmentFlag.AlignLeft, f"{name} · printed {made}")
        painter.drawText(
            foot, Qt.AlignmentFlag.AlignRight, f"Page {number + 1} of {len(self.pages)}"
        )
        painter.restore()

    def print_on(
        self,
        device: QPagedPaintDevice,
        numbers: Sequence[int],
        goes_on: Callable[[int], bool] = lambda done: True,
    ) -> bool:
        """False if `goes_on`, which is told how many pages are done, stopped it."""
        painter = QPainter()
        if not painter.begin(device):
            raise InputError("The printer didn't accept the pages.")
        try:
            for done, number in enumerate(numbers):
                if not goes_on(done):
                    return False
                if done:
                    device.newPage()
                self.paint(painter, number, QRectF(0, 0, device.width(), device.height()))
        finally:
            painter.end()
        return True

    def write_pdf(self, path: Path, goes_on: Callable[[int], bool] = lambda done: True) -> bool:
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        pdf = QPdfWriter(buffer)
        pdf.setResolution(SCREEN_DPI)
        pdf.setTitle(self._chart.title)
        pdf.setCreator(APP_NAME)
        pdf.setPageLayout(self.layout)
        if is_whole := self.print_on(pdf, range(len(self.pages)), goes_on):
            write_atomically(path, bytes(buffer.data().data()))
        return is_whole

    @cached_property
    def _work_lists(self) -> list[Listing]:
        return work_lists(self.schedule)
