"""Settings, schedules and results as plain JSON data."""

import secrets
from dataclasses import asdict, replace

import numpy as np

from solver.engines.algorithms import Algorithm
from solver.engines.result import LARGEST_FIGURE, Progress, Result
from solver.engines.settings import ClassicParameters, Settings
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stints import Stints
from solver.model.times import Time
from solver.records.shapes import Record

# A run is found by the hash of its settings. Those that came after format 1 are left out while they
# are at their defaults, so that a stored run keeps its key.
_FIRST_SETTINGS = ("engine", "time_limit", "generations", "target", "threads", "seed", "classic")


def settings_record(settings: Settings) -> Record:
    usual = asdict(Settings())
    given = asdict(replace(settings, engine=Settings.engine))
    given["engine"] = _engine_record(settings.engine)
    return {k: v for k, v in given.items() if k in _FIRST_SETTINGS or v != usual[k]}


def _engine_record(engine: str | Algorithm) -> str | Record:
    if isinstance(engine, str):
        return engine
    # Nothing tells whether a bare function has changed, so its stored runs are never found again.
    return {"name": engine.name, "digest": engine.digest or secrets.token_hex(12)}


def settings_from(record: Record) -> Settings:
    """Read settings. A user's own algorithm comes back as a name only, which can't be run."""
    if not isinstance(engine := record.get("engine", Settings.engine), str):
        engine = Algorithm(str(engine["name"]), str(engine["digest"]))
    classic = ClassicParameters(**record["classic"])
    return Settings(**{**record, "engine": engine, "classic": classic})


def result_record(result: Result) -> Record:
    """Write a result without its schedule, which the caller stores in its own way."""
    bound = {"tardiness_bound": result.tardiness_bound} if result.tardiness_bound else {}
    return {
        **bound,
        **({} if result.cost_bound is None else {"cost_bound": result.cost_bound}),
        **({"is_exact": True} if result.is_exact else {}),
        **({} if result.moved is None else {"moved": result.moved}),
        "settings": settings_record(result.settings),
        "lower_bound": result.lower_bound,
        "generations": result.generations,
        "seconds": result.seconds,
        "seconds_to_best": result.seconds_to_best,
        "stopped": result.stopped,
        "history": [
            [p.generation, p.seconds, p.best, p.mean, p.evaluations] for p in result.history
        ],
    }


def result_from(record: Record, schedule: Schedule) -> Result:
    settings, bound = settings_from(record["settings"]), record.get("cost_bound")
    value = schedule.value(settings.objective)
    return Result(
        schedule=schedule,
        settings=settings,
        cost_bound=None if bound is None else _figure(bound, "cost_bound", value, -LARGEST_FIGURE),
        is_exact=bool(record.get("is_exact")),
        # A bound above the makespan would pass for a proof that the schedule is optimal.
        lower_bound=_figure(record["lower_bound"], "lower_bound", most=schedule.makespan),
        tardiness_bound=_figure(
            record.get("tardiness_bound", 0), "tardiness_bound", most=schedule.weighted_tardiness
        ),
        generations=int(_figure(record["generations"], "generations")),
        seconds=float(_figure(record["seconds"], "seconds")),
        seconds_to_best=float(_figure(record["seconds_to_best"], "seconds_to_best")),
        moved=int(_figure(record["moved"], "moved")) if "moved" in record else None,
        stopped=bool(record["stopped"]),
        history=tuple(progress_from(*point) for point in record["history"]),
    )


def progress_from(
    generation: int, seconds: float, best: Time, mean: float | None, evaluations: int | None = None
) -> Progress:
    return Progress(
        generation=int(_figure(generation, "generation")),
        seconds=float(_figure(seconds, "seconds")),
        best=_figure(best, "best", least=-LARGEST_FIGURE),  # a lateness may be negative
        mean=None if mean is None else float(_figure(mean, "mean", least=-LARGEST_FIGURE)),
        evaluations=None if evaluations is None else int(_figure(evaluations, "evaluations")),
    )


def schedule_record(schedule: Schedule) -> Record:
    record = {"start_ticks": schedule.start_ticks.tolist()}
    if schedule.instance.arrays.has_alternatives:
        record["machines"] = schedule.machine.tolist()
    if schedule.crew_stints:
        record["stints"] = [column.tolist() for column in schedule.crew_stints]
    return record


def schedule_from(record: Record, instance: Instance) -> Schedule:
    machines = record["machines"] if instance.arrays.has_alternatives else None
    stints = Stints(*record["stints"]) if instance.arrays.crew else None
    return Schedule(instance, np.array(record["start_ticks"], np.int64), machines, stints)


def _figure(value: object, key: str, most: float = LARGEST_FIGURE, least: float = 0) -> Time:
    # Python's JSON lets NaN and Infinity through, and reads 1e999 as infinite.
    if not isinstance(value, int | float) or not least <= value <= most:
        raise InputError(f"A run's “{key}” can't be {value!r:.40}.")
    return value
