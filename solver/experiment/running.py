"""Runs an experiment's trials on an executor."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from os import PathLike
from pathlib import Path
from queue import Empty, SimpleQueue

from solver.engines.result import Result
from solver.engines.settings import Settings, available_cores
from solver.engines.solve import solve
from solver.experiment.curves import improvements
from solver.experiment.journal import Journal
from solver.experiment.plan import Experiment, Trial
from solver.model.errors import InputError
from solver.model.instance import Instance


def run_experiment(
    experiment: Experiment,
    *,
    store: str | PathLike[str] | None = None,
    executor: Executor | None = None,
    stop: threading.Event | None = None,
    on_trial: Callable[[Trial], None] | None = None,
) -> list[Trial]:
    """The trials that have ended, in the experiment's order. A failed one carries its error.

    Each finished run is added to the file `store` at once, and runs found there aren't repeated.
    Without an `executor`, runs share this machine's cores.
    """
    journal = Journal(Path(store)) if store else None
    ended: list[Trial] = []
    waiting: list[Trial] = []

    def end(trial: Trial) -> None:
        ended.append(trial)
        if on_trial:
            on_trial(trial)

    for trial in experiment.trials():
        if journal and (found := _looked_up(experiment, trial, journal)).result:
            end(found)
        else:
            waiting.append(trial)

    with ExitStack() as cleanup:
        halt = None  # an event can't travel to the caller's executor
        if executor is None:
            halt = threading.Event()
            executor = cleanup.enter_context(_own_executor(experiment))
            cleanup.callback(halt.set)
        futures: dict[Future[Result], Trial] = {}
        cleanup.callback(lambda: [future.cancel() for future in futures])
        for trial in waiting:
            instance = experiment.instances[trial.instance]
            futures[executor.submit(run_one, instance, experiment.settings_of(trial), halt)] = trial
        for future in _as_they_end(list(futures), stop or threading.Event()):
            trial = _outcome(experiment, futures.pop(future), future)
            if journal and trial.result:
                journal.add(experiment.key_of(trial), trial.result)
            end(trial)
    return sorted(ended, key=lambda trial: (trial.instance, trial.setting, trial.seed))


def stored_trials(experiment: Experiment, store: str | PathLike[str]) -> list[Trial]:
    """The trials that the file `store` holds. Nothing is run."""
    journal = Journal(Path(store))
    found = (_looked_up(experiment, trial, journal) for trial in experiment.trials())
    return [trial for trial in found if trial.result]


def _looked_up(experiment: Experiment, trial: Trial, journal: Journal) -> Trial:
    instance = experiment.instances[trial.instance]
    return replace(trial, result=journal.find(experiment.key_of(trial), instance))


def run_one(instance: Instance, settings: Settings, stop: threading.Event | None) -> Result:
    result = solve(instance, settings, stop=stop)
    return replace(result, history=improvements(result.history))


def _own_executor(experiment: Experiment) -> Executor:
    if experiment.runs_at_once == 0:
        raise InputError(f"A run can have {available_cores()} threads at most on this machine.")
    # Threads will do, because the kernels release the GIL.
    return ThreadPoolExecutor(experiment.runs_at_once, "experiment")


def _as_they_end(futures: list[Future[Result]], stop: threading.Event) -> Iterator[Future[Result]]:
    done: SimpleQueue[Future[Result]] = SimpleQueue()
    for future in futures:
        future.add_done_callback(done.put)
    left = len(futures)
    while left and not (stop.is_set() and done.empty()):
        try:
            future = done.get(timeout=0.05)
        except Empty:
            continue
        left -= 1
        yield future


def _outcome(experiment: Experiment, trial: Trial, future: Future[Result]) -> Trial:
    if future.cancelled():
        return replace(trial, error="The run was cancelled.")
    if error := future.exception():
        return replace(trial, error=str(error) or type(error).__name__)
    result = future.result()
    # A result from another process brings a copy of the instance; one is enough.
    schedule = result.schedule.moved_to(experiment.instances[trial.instance])
    return replace(trial, result=replace(result, schedule=schedule))
