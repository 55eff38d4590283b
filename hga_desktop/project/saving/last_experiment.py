"""The latest experiment's plan and runs, kept so that it can be resumed after a stop or a crash."""

import json
import time
from contextlib import suppress
from pathlib import Path

from hga_desktop.project.storage import data_folder
from solver import Experiment, records
from solver.experiment import plan_key, stored_trials
from solver.writing import write_atomically

KEPT_SECONDS = 90 * 24 * 3600


def store_of(experiment: Experiment) -> Path:
    return _store(experiment.key)


def remember(experiment: Experiment) -> None:
    plan = {
        "version": 1,
        "instances": [records.instance_record(each) for each in experiment.instances],
        "settings": [records.settings_record(each) for each in experiment.settings],
        "runs": experiment.runs,
        "names": experiment.names,
    }
    write_atomically(_plan_file(), json.dumps(plan).encode())
    for store in data_folder("experiments").glob("*.runs.jsonl"):
        with suppress(OSError):
            if store != store_of(experiment) and store.stat().st_mtime < time.time() - KEPT_SECONDS:
                store.unlink()


def carry_over(former: Experiment, experiment: Experiment) -> None:
    """Let a changed experiment begin with those finished runs of the former that it shares."""
    old, new = store_of(former), store_of(experiment)
    if old.exists() and not new.exists() and stored_trials(experiment, old):
        write_atomically(new, old.read_bytes())


def exists() -> bool:
    return _plan_file().exists()


def recall() -> Experiment | None:
    with suppress(OSError, *records.DAMAGE):
        plan = json.loads(_plan_file().read_bytes())
        instances = [records.instance_from(each) for each in plan["instances"]]
        settings = [records.settings_from(each) for each in plan["settings"]]
        names = [*map(str, plan.get("names", ()))]
        experiment = Experiment(instances, settings, runs=plan["runs"], names=names)
        # An earlier release counted repeated shops and settings, and named the store with them.
        former = _store(plan_key(instances, settings, experiment.runs))
        if former.exists() and not store_of(experiment).exists():
            former.rename(store_of(experiment))
        return experiment
    return None


def _store(key: str) -> Path:
    return data_folder("experiments") / f"{key}.runs.jsonl"


def _plan_file() -> Path:
    return data_folder("experiments") / "last.json"
