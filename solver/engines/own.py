"""Runs a user's own algorithm, and checks what it reports.

The function runs on a thread of its own, and waits at each report until the caller's thread has
dealt with it. So a run ends on time even if the function is caught in a loop.
"""

import ctypes
import math
import threading
import time
import traceback
from collections.abc import Callable
from dataclasses import replace
from numbers import Integral, Real
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import NamedTuple

from solver.engines import algorithms
from solver.engines.algorithms import Algorithm
from solver.engines.reporter import thinned
from solver.engines.result import LARGEST_FIGURE, OTHER_COSTS, Progress, Result
from solver.engines.search import POLL_SECONDS
from solver.engines.settings import Settings
from solver.kernels.objective import Objective
from solver.model.errors import InputError, InvalidSchedule, quoted
from solver.model.instance import Instance
from solver.model.schedules.bounds import Bounds
from solver.model.schedules.schedule import Schedule

GRACE_SECONDS = 0.2  # for the function's `finally` blocks
MOST_REFUSALS = 100  # of reports after the end


class AlgorithmError(InputError):
    """A user's algorithm failed. `result` has the best schedule until then, if there was one."""

    result: Result | None = None


class _RunIsOver(SystemExit):
    """Unwinds the function. `except Exception` lets it pass, and a thread ends on it quietly."""


class _Entry(NamedTuple):
    better: Schedule | None
    mean: float | None
    evaluations: int | None


class Report:
    """What an algorithm calls after each generation. The call doesn't return once the run is over.

    `settings` has the run's objective and limits.
    """

    def __init__(self, shop: Instance, settings: Settings) -> None:
        self.settings = settings
        self._shop = shop
        self._best: Schedule | None = None
        self._entries: SimpleQueue[_Entry | BaseException | None] = SimpleQueue()
        self._answers: SimpleQueue[None] = SimpleQueue()
        self._is_over = False
        self._refusals = 0

    def __call__(
        self, schedule: Schedule, mean: float | None = None, evaluations: int | None = None
    ) -> None:
        """Report a schedule, the population's mean, and how many schedules were timed so far."""
        if not self._is_over:
            self._entries.put(self._checked(schedule, mean, evaluations))
            self._answers.get()
        if self._is_over:
            self._refusals += 1
            if self._refusals > MOST_REFUSALS:  # a bare `except` in a loop would spin for ever
                threading.Event().wait()
            raise _RunIsOver

    def _checked(self, schedule: Schedule, mean: float | None, evaluations: int | None) -> _Entry:
        if not isinstance(schedule, Schedule):
            raise InputError(
                f"Report a Schedule, not {quoted(repr(schedule))}. Make one with "
                "decode(shop, chromosome) or Schedule.from_starts(shop, starts)."
            )
        if not self._shop.is_same_shop(schedule.instance):
            raise InputError("The reported schedule belongs to another shop.")
        for name, kind, figure in (("mean", Real, mean), ("evaluations", Integral, evaluations)):
            least = -LARGEST_FIGURE * (kind is Real and self.settings.objective.takes_largest)
            if not (
                figure is None or (isinstance(figure, kind) and least <= figure <= LARGEST_FIGURE)
            ):
                wanted = "a number" if kind is Real else "a whole number"
                raise InputError(f"“{name}” must be {wanted} from 0, not {quoted(repr(figure))}.")
        objective, better = self.settings.objective, None
        if self._best is None or schedule.rank(objective) < self._best.rank(objective):
            better = self._best = schedule.moved_to(self._shop)  # which runs the checker again
        return _Entry(
            better,
            None if mean is None else float(mean),
            None if evaluations is None else int(evaluations),
        )

    def _call(self, function: Callable[..., object]) -> None:
        try:
            if isinstance(last := function(self._shop, self.settings.seed, self), Schedule):
                self(last)
            self._entries.put(None)
        except BaseException as error:
            self._entries.put(error)

    def _end(self, thread: threading.Thread) -> None:
        self._is_over = True
        self._answers.put(None)
        thread.join(POLL_SECONDS)
        if thread.is_alive() and not self._refusals:
            # Python has no other way to end a thread that doesn't ask.
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(thread.ident or 0), ctypes.py_object(_RunIsOver)
            )
        thread.join(GRACE_SECONDS)


def run(
    algorithm: Algorithm,
    shop: Instance,
    settings: Settings,
    stop: threading.Event,
    listener: Callable[[Progress], None] | None,
) -> Result:
    """Return the best schedule that the algorithm reports, exactly as it was reported."""
    if algorithm.function is None:
        raise AlgorithmError(
            f"{algorithm} is not loaded, since saved work never runs code. Load its file again."
        )
    tally, report = _Tally(shop, settings), Report(shop, settings)
    thread = threading.Thread(target=report._call, args=[algorithm.function], daemon=True)
    failure: BaseException | None = None
    thread.start()
    try:
        while not tally.is_over(stop):
            try:
                entry = report._entries.get(timeout=POLL_SECONDS)
            except Empty:
                continue
            if not isinstance(entry, _Entry):
                failure = entry
                break
            progress = tally.add(entry)
            if listener:
                listener(progress)
            if not tally.is_over(stop):
                report._answers.put(None)
        result = tally.result(stopped=tally.was_stopped or failure is not None)
    finally:
        report._end(thread)
    if failure is not None:
        error = AlgorithmError(_in_words(failure, algorithm))
        error.result = result
        raise error from failure
    if result is None:
        when = "before it was stopped" if tally.was_stopped else f"in {tally.seconds:.1f} s"
        raise AlgorithmError(
            f"{algorithm} reported no schedule {when}. Have it call report(schedule) as it goes."
        )
    return result


class _Tally:
    """The course of a run so far. Each report is a generation, and the first is generation 0."""

    def __init__(self, shop: Instance, settings: Settings) -> None:
        bounds = Bounds(shop)
        self._bound = shop.time(bounds.makespan())
        self._tardiness_bound = bounds.value(Objective.TARDINESS)
        objective = settings.objective
        self._cost_bound = bounds.value(objective) if objective in OTHER_COSTS else None
        self._settings = settings
        self._history: list[Progress] = []
        self._best: Result | None = None
        self._began = time.perf_counter()
        self.was_stopped = False

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    def add(self, entry: _Entry) -> Progress:
        generation = self._history[-1].generation + 1 if self._history else 0
        seconds = self.seconds
        if entry.better is not None:
            self._best = Result(
                schedule=entry.better,
                settings=self._settings,
                lower_bound=self._bound,
                tardiness_bound=self._tardiness_bound,
                cost_bound=self._cost_bound,
                generations=generation,
                seconds=seconds,
                seconds_to_best=seconds,
            )
        assert self._best
        progress = Progress(
            generation=generation,
            seconds=seconds,
            best=self._best.value,
            mean=entry.mean,
            lower_bound=self._bound,
            evaluations=entry.evaluations,
        )
        self._history.append(progress)
        self._history = thinned(self._history)
        return replace(progress, schedule=entry.better)

    def is_over(self, stop: threading.Event) -> bool:
        settings, best = self._settings, self._best
        if best and (
            best.optimal
            or (settings.target is not None and best.value <= settings.target)
            or self._history[-1].generation == settings.generations
        ):
            return True
        self.was_stopped = stop.is_set()
        return self.was_stopped or self.seconds >= (settings.seconds_allowed or math.inf)

    def result(self, stopped: bool) -> Result | None:
        return self._best and replace(
            self._best,
            generations=self._history[-1].generation,
            seconds=self.seconds,
            stopped=stopped,
            history=tuple(self._history),
        )


def _in_words(error: BaseException, algorithm: Algorithm) -> str:
    """Name the cause, and the last line of the user's own file that led to it."""
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if frame.filename not in (__file__, algorithms.__file__)
    ]
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    place = f"{Path(own[-1].filename).name}, line {own[-1].lineno}" if own else algorithm.name
    if isinstance(error, InputError):
        return f"{place}: {'The schedule is invalid. ' * isinstance(error, InvalidSchedule)}{error}"
    cause = ": ".join(filter(None, [type(error).__name__, " ".join(str(error).split())[:500]]))
    if isinstance(error, ModuleNotFoundError):
        cause += ". An algorithm is one file, and imports only what HGA Desktop's Python has"
    return f"{place}: {cause.rstrip('.')}."
