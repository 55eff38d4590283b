"""Putting a printout's pages on a printer or into a PDF file."""

import sys
from collections.abc import Callable, Sequence
from itertools import chain
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QPointF, QRectF, QSizeF
from PySide6.QtGui import (
    QPagedPaintDevice,
    QPageLayout,
    QPageRanges,
    QPainter,
    QPdfWriter,
    QPicture,
)
from PySide6.QtPrintSupport import QPrintEngine, QPrinter

from hga_desktop import APP_NAME
from hga_desktop.charts.paper.printout import Printout
from hga_desktop.charts.picture_files import SCREEN_DPI
from solver import InputError
from solver.writing import write_atomically

GoesOn = Callable[[int], bool]  # is told how many pages are done, and says False to stop
CUPS_OPTIONS = 0xFE00  # the key under which Qt's engine keeps them, each name before its value


def set_up(printer: QPrinter, layout: QPageLayout) -> None:
    # One by one, since `setPageLayout` drops it all if the printer can't keep the margins.
    printer.setPageSize(layout.pageSize())
    printer.setPageOrientation(layout.orientation())
    printer.setPageMargins(layout.margins(), layout.units())


def take_chosen_pages(printer: QPrinter, count: int) -> list[int]:
    """Return the pages to send, counted from 0, and leave the printer none to filter out."""
    numbers = _within(printer.pageRanges(), range(count))
    if printer.outputFormat() == QPrinter.OutputFormat.NativeFormat and sys.platform == "linux":
        # Here the dialog's "Pages" and "Page Set" go to CUPS, and `pageRanges` knows of neither.
        engine, key = printer.printEngine(), QPrintEngine.PrintEnginePropertyKey(CUPS_OPTIONS)
        stored = engine.property(key) or []
        options = dict(zip(stored[::2], stored[1::2], strict=True))
        side = options.pop("page-set", "all")
        numbers = {"odd": numbers[::2], "even": numbers[1::2]}.get(side, numbers)
        numbers = _within(QPageRanges.fromString(options.pop("page-ranges", "")), numbers)
        engine.setProperty(key, [*chain.from_iterable(options.items())])
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        numbers.reverse()
    return numbers if printer.supportsMultipleCopies() else numbers * printer.copyCount()


def _within(ranges: QPageRanges, numbers: Sequence[int]) -> list[int]:
    return [at for at in numbers if ranges.isEmpty() or ranges.contains(at + 1)]


def write_pdf(printout: Printout, path: Path, goes_on: GoesOn = lambda done: True) -> int:
    """Write all pages or none, and return their number."""
    buffer, count = QBuffer(), len(printout.pages)
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    pdf = QPdfWriter(buffer)
    pdf.setResolution(SCREEN_DPI)
    pdf.setTitle(printout.title)
    pdf.setCreator(APP_NAME)
    pdf.setPageLayout(printout.layout)
    if _paint_pages(pdf, range(count), printout.paint, goes_on) < count:
        return 0
    write_atomically(path, bytes(buffer.data().data()))
    return count


def print_pages(
    printout: Printout, printer: QPrinter, numbers: Sequence[int], goes_on: GoesOn
) -> int:
    """Return how many pages the printer got. `goes_on` hears of each twice: drawn, then sent."""
    # Qt can't abort a job on Windows or CUPS, so none is begun until every page is drawn.
    drawn: dict[int, QPicture] = {}
    page = QRectF(QPointF(), printout.size)
    for done, number in enumerate(numbers):
        if not goes_on(done):
            return 0
        if number not in drawn:
            drawn[number] = QPicture()
            with QPainter(drawn[number]) as painter:
                printout.paint(painter, number, page)
    if not goes_on(len(numbers)):
        return 0

    def play(painter: QPainter, number: int, target: QRectF) -> None:
        scale = min(target.width() / page.width(), target.height() / page.height())
        picture = drawn[number]
        # A picture scales itself by the ratio of the resolutions.
        painter.scale(
            scale * picture.logicalDpiX() / printer.logicalDpiX(),
            scale * picture.logicalDpiY() / printer.logicalDpiY(),
        )
        painter.drawPicture(0, 0, picture)

    def sends_on(done: int) -> bool:
        if not done or goes_on(len(numbers) + done):
            return True
        printer.abort()
        return False

    # The print dialog may have turned the paper upright, as when another printer is chosen.
    printer.setPageOrientation(printout.layout.orientation())
    sent = _paint_pages(printer, numbers, play, sends_on)
    if printer.printerState() == QPrinter.PrinterState.Error:
        raise InputError("The printer reported an error. See which pages have come out.")
    return 0 if printer.printerState() == QPrinter.PrinterState.Aborted else sent


def _paint_pages(
    device: QPagedPaintDevice,
    numbers: Sequence[int],
    paint: Callable[[QPainter, int, QRectF], None],
    goes_on: GoesOn,
) -> int:
    painter, done = QPainter(), 0
    if not painter.begin(device):
        raise InputError("The printer didn't accept the pages.")
    try:
        while done < len(numbers) and goes_on(done):
            if done and not device.newPage():
                raise InputError(f"The printer took only {done:,} of {len(numbers):,} pages.")
            size = QSizeF(device.width(), device.height())
            painter.save()
            if size.height() > size.width():  # a printer that insists on upright paper
                painter.translate(0, size.height())
                painter.rotate(-90)
                size.transpose()
            paint(painter, numbers[done], QRectF(QPointF(), size))
            painter.restore()
            done += 1
    finally:
        is_ended = painter.end()
    if done == len(numbers) and not is_ended:
        raise InputError("The printer didn't finish the pages.")
    return done
