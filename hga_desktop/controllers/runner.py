"""Work that runs in a QThread: the solver, and anything else that may take a while."""

import logging
import threading
from collections import deque
from collections.abc import Callable
from typing import Any, TypeVar, cast

from PySide6.QtCore import QEventLoop, Qt, QThread, QTimer, Signal
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from solver import InputError

T = TypeVar("T")
Work = Callable[[threading.Event, Callable[[Any], None]], Any]

log = logging.getLogger(__name__)


class Runner(QThread):
    """Calls `work(stop, report)`. Reports stream to the GUI thread, batched if it falls behind."""

    reported = Signal()

    def __init__(self, work: Work) -> None:
        super().__init__()
        self.stop = threading.Event()
        self.outcome: Any = None
        self.error: Exception | None = None
        self._work = work
        self._reports: deque[Any] = deque()
        self._announced = False

    def run(self) -> None:
        try:
            self.outcome = self._work(self.stop, self._report)
        except Exception as error:
            self.error = error
            if not isinstance(error, InputError):
                log.exception("A worker failed")

    def take_reports(self) -> list[Any]:
        self._announced = False
        return [self._reports.popleft() for _ in range(len(self._reports))]

    def _report(self, update: Any) -> None:
        self._reports.append(update)
        if not self._announced:
            self._announced = True
            self.reported.emit()


def in_background(
    window: QWidget, caption: str, work: Callable[[], T], stop: threading.Event | None = None
) -> T:
    """Returns what `work` returns, or raises what it raises. The window keeps painting.

    If the work watches an event to `stop`, a button sets that.
    """
    runner = Runner(lambda stop, report: work())
    loop = QEventLoop()
    runner.finished.connect(loop.quit)
    runner.start()
    if not runner.wait(300 if stop else 30):
        dialog = QProgressDialog(caption, "Stop", 0, 0, window)
        dialog.setWindowTitle(QApplication.applicationDisplayName())
        dialog.setWindowModality(Qt.WindowModality.WindowModal)
        delay = QTimer(dialog, singleShot=True)
        delay.timeout.connect(dialog.show)
        if stop:
            dialog.canceled.connect(stop.set)
            dialog.canceled.connect(loop.quit)  # as the dialog no longer shields the window
            dialog.show()
            loop.exec()
        else:
            dialog.setCancelButton(None)
            delay.start(300)
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        runner.wait()
        delay.stop()  # the dialog may outlive this call, if another one opens straight away
        dialog.reset()
        dialog.deleteLater()
    # An error's traceback keeps both in a cycle. Left to Python, they would be destroyed by
    # whichever thread collects garbage next, and that can deadlock with the GUI thread.
    for each in (runner, loop):
        each.deleteLater()
    outcome, runner.outcome = runner.outcome, None
    if runner.error:
        raise runner.error
    return cast(T, outcome)
