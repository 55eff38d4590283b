"""Which runs a list shows, what it notes of them, and which of them can be compared."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from hga_desktop.project.contents import OpenInstance, Run
from hga_desktop.widgets.clock import Clock, show_day
from solver import Instance, Settings
from solver.experiment import names_of

COMPARING_TIP = "Select several runs, with Ctrl or Shift, to compare their curves."
DAYS_APART = 5  # that have a heading each; runs before those go by their months


def listed_runs(shop: OpenInstance) -> list[Run]:
    """Oldest first. The kept queues come last, until a run takes their place."""
    kept = shop.data.kept
    return [*shop.runs, kept] if kept and shop.latest is kept else shop.runs


def planned_from(run: Run) -> datetime | None:
    """Return the time now of a dated run."""
    return run.instance.moment(run.instance.now) if run.instance.start else None


def is_earlier(shop: OpenInstance, run: Run) -> bool:
    """Tell whether time has moved on in a dated shop since a run."""
    then, now = planned_from(run), shop.ledger.now
    return then is not None and isinstance(now, datetime) and then < now


def under_headings(shop: OpenInstance) -> dict[str, list[Run]]:
    """Group the listed runs, newest first. A dated shop's outdated ones go under their days.

    The others come first, under no heading.
    """
    runs = listed_runs(shop)[::-1]
    days = {id(r): at.date() for r in runs if (at := planned_from(r)) and not shop.is_current(r)}
    recent = sorted({*days.values()})[-DAYS_APART:]
    groups: dict[str, list[Run]] = {"": [run for run in runs if id(run) not in days]}
    for run in sorted((r for r in runs if id(r) in days), key=lambda r: days[id(r)], reverse=True):
        day = days[id(run)]
        heading = show_day(day) if day in recent else show_day(day, "MMMM yyyy")
        groups.setdefault(heading, []).append(run)
    return groups


def notes_on(shop: OpenInstance, run: Run) -> list[str]:
    notes = ["edited"] * run.is_edited
    if not shop.is_current(run):
        then = Clock(run.instance).moment(run.instance.now)
        notes.append(then if is_earlier(shop, run) else "outdated")
    return notes + ["jobs left"] * (run.objective.counts_jobs and lacks_jobs(shop, run.instance))


def lacks_jobs(shop: OpenInstance, instance: Instance) -> bool:
    """Whether a re-planned exercise has lost its finished jobs, which then count in no figure."""
    if instance.start or not instance.now:
        return False
    return len(instance.jobs) < len(shop.ledger.asked.jobs)


def names_apart(runs: Sequence[Run]) -> list[str]:
    """Name runs for what differs among them: “Run 2 (population 20, seed 7)”."""
    every = [run.settings or Settings() for run in runs]
    settings_names = names_of([replace(each, seed=1) for each in every])
    names = []
    for run, own, name in zip(runs, every, settings_names, strict=True):
        seeds = {other.seed for other in every if other.engine == own.engine}
        parts = [name] * (len(set(settings_names)) > 1)
        parts += [f"seed {own.seed}"] * (own.searches and len(seeds) > 1)
        parts += ["following" if run.follows else "continued"] * bool(run.follows or run.initial)
        names.append(f"{run.name} ({', '.join(parts) or name})")
    return names


def rivals_of(shop: OpenInstance, run: Run) -> list[Run]:
    """The runs with a curve, for the same data and goal as this one."""
    return [
        other
        for other in shop.runs
        if other.history and other.objective == run.objective
        if other.instance is run.instance or other.instance.is_same_shop(run.instance)
    ]
