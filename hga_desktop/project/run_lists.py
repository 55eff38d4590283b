"""Which runs a list shows, what it notes of them, and which of them can be compared."""

from collections.abc import Sequence
from dataclasses import replace

from hga_desktop.project.contents import OpenInstance, Run
from solver import Instance, Settings
from solver.experiment import names_of

COMPARING_TIP = "Select several runs, with Ctrl or Shift, to compare their curves."


def listed_runs(shop: OpenInstance) -> list[Run]:
    """Oldest first. The kept queues come last, until a run takes their place."""
    kept = shop.data.kept
    return [*shop.runs, kept] if kept and shop.latest is kept else shop.runs


def notes_on(shop: OpenInstance, run: Run) -> list[str]:
    notes = ["edited"] * run.is_edited + ["outdated"] * (not shop.is_current(run))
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
