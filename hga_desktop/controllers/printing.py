"""The plan on paper, or in a PDF file."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QMainWindow, QProgressDialog

from hga_desktop.charts.paper.printout import Contents, Printout, usual_paper
from hga_desktop.controllers.destinations import choose_safe_destination
from hga_desktop.controllers.exporting import MESSAGE_MS, Exporting
from hga_desktop.dialogs.base import complain
from hga_desktop.dialogs.print_preview import PrintPreview
from hga_desktop.project.project import Project
from hga_desktop.widgets.parts import counted
from solver import InputError


class Printing:
    def __init__(self, window: QMainWindow, project: Project, exporting: Exporting) -> None:
        self._window, self._project, self._exporting = window, project, exporting
        self._chosen = Contents(paper=usual_paper())

    def printout(self) -> Printout:
        """Of the schedule on show, with no pages yet."""
        assert self._project.shop
        return Printout(self._project.shop.instance.name, self._exporting.gantt_picture())

    def on_paper(self) -> None:
        if not (printout := self._preview("Print", "Print…")):
            return
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageLayout(printout.layout)
        printer.setDocName(printout.name)
        dialog = QPrintDialog(printer, self._window)
        dialog.setMinMax(1, len(printout.pages))
        is_accepted = dialog.exec()
        dialog.deleteLater()
        ranges, numbers = printer.pageRanges(), list(range(len(printout.pages)))
        numbers = [at for at in numbers if ranges.isEmpty() or ranges.contains(at + 1)]
        if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
            numbers.reverse()
        if not printer.supportsMultipleCopies():
            numbers *= printer.copyCount()

        def send(goes_on: Callable[[int], bool]) -> bool:
            # It must be aborted while it is active, or the pages so far would be sent.
            return printout.print_on(
                printer, numbers, lambda done: goes_on(done) or _abort(printer)
            )

        if is_accepted and numbers:
            self._carry_out(send, len(numbers), f"Printed {counted(len(numbers), 'page')}")

    def to_pdf(self) -> None:
        if not (printout := self._preview("Print to PDF", "Save…")):
            return
        name, kinds = f"{printout.name} plan", {".pdf": "PDF document"}
        if path := choose_safe_destination(
            self._window, self._project, "Print to PDF", name, kinds
        ):
            self._carry_out(partial(printout.write_pdf, path), len(printout.pages), f"Saved {path}")

    def _preview(self, title: str, verb: str) -> Printout | None:
        printout = self.printout()
        printout.contents = self._chosen
        if not PrintPreview(self._window, printout, title, verb).confirmed():
            return None
        self._chosen = replace(printout.contents, machine=None)
        return printout

    def _carry_out(
        self, work: Callable[[Callable[[int], bool]], bool], pages: int, message: str
    ) -> None:
        progress = QProgressDialog("Printing…", "Cancel", 0, pages, self._window)
        progress.setWindowModality(Qt.WindowModality.WindowModal)
        progress.setMinimumDuration(500)

        def goes_on(done: int) -> bool:
            progress.setValue(done)
            return not progress.wasCanceled()

        try:
            try:
                if work(goes_on):
                    self._window.statusBar().showMessage(message, MESSAGE_MS)
            finally:
                progress.reset()
                progress.deleteLater()
        except InputError as error:
            complain(self._window, "The plan wasn't printed.", error)


def _abort(printer: QPrinter) -> bool:
    printer.abort()
    return False
