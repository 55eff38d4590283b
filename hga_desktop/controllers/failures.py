"""What happens on an error that nobody expected: it is logged and shown, and the work survives."""

import logging
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from hga_desktop.dialogs.base import complain
from hga_desktop.project.storage import data_folder

log = logging.getLogger("hga_desktop")


def log_file() -> Path:
    return data_folder() / "errors.log"


def unexpected(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "There was not enough memory."
    return f"This is a fault in the application. The details are in {log_file()}."


class FailureReporter:
    def __init__(self, window: QWidget, keep_work: Callable[[], object]) -> None:
        self._window, self._keep_work = window, keep_work
        self._is_showing = False

    def install(self) -> None:
        with suppress(OSError):
            handler = RotatingFileHandler(
                log_file(), maxBytes=2**20, backupCount=1, encoding="utf-8"
            )
            handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
            log.addHandler(handler)
        sys.excepthook = self.report

    def report(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        log.error("Unexpected error", exc_info=(kind, error, trace))
        if not self._is_showing:
            self._is_showing = True
            # Later, since the error may have come from the middle of painting.
            QTimer.singleShot(0, self._window, lambda: self._show(error))

    def _show(self, error: BaseException) -> None:
        with suppress(Exception):
            self._keep_work()
        details = "".join(traceback.format_exception(error))
        complain(
            self._window,
            "Something went wrong, but your work is still here.",
            unexpected(error),
            details,
        )
        self._is_showing = False
