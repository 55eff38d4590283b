"""The plan on paper, or in a PDF file."""

import sys
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QMainWindow, QProgressDialog

from hga_desktop.charts.paper.contents import remember_contents
from hga_desktop.charts.paper.devices import (
    GoesOn,
    print_pages,
    set_up,
    take_chosen_pages,
    write_pdf,
)
from hga_desktop.charts.paper.printout import Printout
from hga_desktop.controllers.output.destinations import choose_safe_destination
from hga_desktop.controllers.output.exporting import MESSAGE_MS, Exporting
from hga_desktop.dialogs.base import complain
from hga_desktop.dialogs.print_preview import PrintPreview
from hga_desktop.project.project import Offer, Project
from solver import InputError
from solver.model import counted

PATIENCE_MS = 300  # before the progress, and its Cancel, are shown


class Printing:
    def __init__(self, window: QMainWindow, project: Project, exporting: Exporting) -> None:
        self._window, self._project, self._exporting = window, project, exporting

    def printout(self) -> Printout:
        """Of the schedule on show, with no pages yet."""
        assert self._project.shop
        return Printout(self._project.shop, self._exporting.gantt_picture())

    def on_paper(self) -> None:
        if not (printout := self._preview("Print", "Print…")):
            return
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        set_up(printer, printout.layout)
        printer.setDocName(printout.name)
        dialog = QPrintDialog(printer, self._window)
        dialog.setMinMax(1, len(printout.pages))
        is_accepted = dialog.exec()
        dialog.deleteLater()
        # Without a printer, Windows' dialog closes at once.
        if not is_accepted and sys.platform == "win32" and not QPrinterInfo.availablePrinterNames():
            self._project.notice("No printer was found.", Offer("Print to PDF…", self.to_pdf))
        if is_accepted and (numbers := take_chosen_pages(printer, len(printout.pages))):
            work = partial(print_pages, printout, printer, numbers)
            sent = self._carry_out(work, 2 * len(numbers))
            self._conclude(printout, numbers, sent, f"Printed {counted(len(numbers), 'page')}")

    def to_pdf(self) -> None:
        if not (printout := self._preview("Print to PDF", "Save…")):
            return
        name, kinds = f"{printout.name} plan", {".pdf": "PDF document"}
        if path := choose_safe_destination(
            self._window, self._project, "Print to PDF", name, kinds
        ):
            numbers = range(len(printout.pages))
            sent = self._carry_out(partial(write_pdf, printout, path), len(numbers))
            self._conclude(printout, numbers, sent, f"Saved {path}")

    def _preview(self, title: str, verb: str) -> Printout | None:
        printout = self.printout()
        if not PrintPreview(self._window, printout, title, verb).confirmed():
            return None
        remember_contents(printout.contents)
        return printout

    def _carry_out(self, work: Callable[[GoesOn], int], steps: int) -> int | None:
        """Return how many pages went out, or None after a failure."""
        progress = QProgressDialog("Printing…", "Cancel", 0, steps, self._window)
        progress.setWindowModality(Qt.WindowModality.WindowModal)
        progress.setMinimumDuration(PATIENCE_MS)

        def goes_on(done: int) -> bool:
            progress.setValue(done)
            return not progress.wasCanceled()

        try:
            try:
                return work(goes_on)
            finally:
                progress.reset()
                progress.deleteLater()
        except InputError as error:
            complain(self._window, "The plan wasn't printed.", error)
            return None

    def _conclude(
        self, printout: Printout, numbers: Sequence[int], sent: int | None, success: str
    ) -> None:
        if sent is None:
            return
        if issued := printout.issued_with(numbers[:sent]):
            self._project.record_issue(printout.shop, *issued)
        if sent == len(numbers):
            self._window.statusBar().showMessage(success, MESSAGE_MS)
        elif sent:
            self._project.notice(
                f"Printing was cancelled, but the printer already had {counted(sent, 'page')}."
            )
        else:
            self._window.statusBar().showMessage("Cancelled. Nothing was printed.", MESSAGE_MS)
