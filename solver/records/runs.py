"""Settings, schedules and results as plain JSON data."""

from dataclasses import asdict

import numpy as np

from solver.engines.result import Progress, Result
from solver.engines.settings import ClassicParameters, Settings
from solver.model.instance import Instance
from solver.model.schedule import Schedule
from solver.records.shops import Record


def settings_record(settings: Settings) -> Record:
    return asdict(settings)


def settings_from(record: Record) -> Settings:
    return Settings(**{**record, "classic": ClassicParameters(**record["classic"])})


def result_record(result: Result) -> Record:
    """Without the instance, which the caller keeps once for many results."""
    return {
        "start_ticks": result.schedule.start_ticks.tolist(),
        "settings": settings_record(result.settings),
        "lower_bound": result.lower_bound,
        "generations": result.generations,
        "seconds": result.seconds,
        "seconds_to_best": result.seconds_to_best,
        "stopped": result.stopped,
        "history": [[p.generation, p.seconds, p.best, p.mean] for p in result.history],
    }


def result_from(record: Record, instance: Instance) -> Result:
    return Result(
        schedule=schedule_from(record["start_ticks"], instance),
        settings=settings_from(record["settings"]),
        lower_bound=record["lower_bound"] + 0,
        generations=int(record["generations"]),
        seconds=float(record["seconds"]),
        seconds_to_best=float(record["seconds_to_best"]),
        stopped=bool(record["stopped"]),
        history=tuple(
            Progress(
                generation=int(generation),
                seconds=float(seconds),
                best=best + 0,  # keeps an int an int, and refuses what isn't a number
                mean=None if mean is None else float(mean),
            )
            for generation, seconds, best, mean in record["history"]
        ),
    )


def schedule_from(start_ticks: list[int], instance: Instance) -> Schedule:
    return Schedule(instance, np.array(start_ticks))
