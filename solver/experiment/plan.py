"""What an experiment consists of."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from itertools import zip_longest

from solver import catalog
from solver.engines.result import Result
from solver.engines.settings import Settings, available_cores
from solver.experiment.naming import names_of, parameters_of, told_apart
from solver.experiment.paper_figures import published
from solver.ledger.instances import launched
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.records import instance_record, settings_record

PAPER_RUNS = 20
PAPER_SETTINGS = Settings(engine="classic")


@dataclass(frozen=True, kw_only=True)
class Trial:
    """One run. `instance` and `setting` are places in the experiment's lists."""

    instance: int
    setting: int
    seed: int
    result: Result | None = None  # None until it has run, or if it failed
    error: str | None = None


@dataclass(frozen=True)
class Experiment:
    """Each of the settings, `runs` times on each instance. Seeds count up from its own.

    A shop or a setting that is given twice counts once. Each setting may have one of the `names`,
    and one whose name is empty is named for what differs.
    """

    instances: Sequence[Instance]
    settings: Sequence[Settings] = (Settings(),)
    _: KW_ONLY
    runs: int = 10
    names: Sequence[str] = ()

    def __post_init__(self) -> None:
        settings = tuple(self.settings)
        if isinstance(self.names, str) or len(self.names) not in (0, len(settings)):
            raise InputError(f"Give one name for each setting, which makes {len(settings)}.")
        names = [" ".join(name.split()) for name in self.names] or [""] * len(settings)
        places = distinct_places(settings)
        object.__setattr__(self, "instances", tuple(distinct_shops(map(launched, self.instances))))
        object.__setattr__(self, "settings", tuple(settings[at] for at in places))
        object.__setattr__(self, "names", tuple(names[at] for at in places) * any(names))
        if not self.instances or not self.settings:
            raise InputError("An experiment needs at least one shop and one engine.")
        if not isinstance(self.runs, int) or not 1 <= self.runs <= 100_000:
            raise InputError(f"The number of runs must be from 1 to 100,000, not {self.runs!r}.")

    def __len__(self) -> int:
        return len(self.instances) * len(self.settings) * self.runs

    @property
    def runs_at_once(self) -> int:
        """How many runs fit on this machine's cores."""
        fitting = available_cores() // max(setting.threads or 1 for setting in self.settings)
        # A user's Python holds the GIL, so it would take time from its neighbours and they from it.
        return min(fitting, 1) if any(setting.is_own for setting in self.settings) else fitting

    def trials(self) -> Iterator[Trial]:
        for instance in range(len(self.instances)):
            for number, setting in enumerate(self.settings):
                for seed in range(setting.seed, setting.seed + self.runs):
                    yield Trial(instance=instance, setting=number, seed=seed)

    def settings_of(self, trial: Trial) -> Settings:
        """A run has one thread unless its setting says otherwise; runs go side by side instead."""
        setting = self.settings[trial.setting]
        return replace(setting, seed=trial.seed, threads=setting.threads or 1)

    def key_of(self, trial: Trial) -> str:
        """Names a run by what it computes, so that it is found again in a changed experiment."""
        return _digest(
            [self._instance_keys[trial.instance], settings_record(self.settings_of(trial))]
        )

    @cached_property
    def key(self) -> str:
        return plan_key(self.instances, self.settings, self.runs)

    @cached_property
    def _instance_keys(self) -> list[str]:
        return [*map(_instance_key, self.instances)]

    @cached_property
    def entries(self) -> list[catalog.Entry | None]:
        return [catalog.recognise(instance, None) for instance in self.instances]

    @cached_property
    def shop_names(self) -> list[str]:
        """A different name for each shop."""
        return told_apart([instance.name for instance in self.instances])

    @cached_property
    def labels(self) -> list[str]:
        """A different name for each setting."""
        return self._named(for_people=False)

    @cached_property
    def titles(self) -> list[str]:
        """The same for people."""
        return self._named(for_people=True)

    @cached_property
    def titled(self) -> "Experiment":
        """The same experiment, whose tables give the titles."""
        return replace(self, names=self.titles)

    def _named(self, for_people: bool) -> list[str]:
        names = zip_longest(self.names, names_of(self.settings, for_people))
        return told_apart([given or usual for given, usual in names])


def distinct_shops(instances: Iterable[Instance]) -> list[Instance]:
    """Leave out each shop that repeats an earlier one, or a benchmark with other numbering."""
    kept: list[Instance] = []
    alike: dict[tuple[int, float], list[Instance]] = defaultdict(list)
    for shop in instances:
        others = alike[shop.operation_count, shop.total_duration]
        entry = catalog.recognise(shop) if others else None
        if not any(
            shop.is_same_shop(each) or (entry and entry == catalog.recognise(each))
            for each in others
        ):
            others.append(shop)
            kept.append(shop)
    return kept


def distinct_places(settings: Sequence[Settings]) -> list[int]:
    """Return the places of the settings that don't make the same runs as an earlier one."""
    every = [parameters_of(each) for each in settings]
    return [at for at, own in enumerate(every) if every.index(own) == at]


def plan_key(instances: Iterable[Instance], settings: Iterable[Settings], runs: int) -> str:
    return _digest([[*map(_instance_key, instances)], [*map(settings_record, settings)], runs])


def _instance_key(instance: Instance) -> str:
    return _digest(instance_record(instance, bare=True))


def catalog_group(name: str) -> list[Instance]:
    """The instances of a family such as `la`, or of `paper`; none for any other name."""
    if name == "paper":
        return [catalog.instance(member) for member in published()]
    return [catalog.instance(each.name) for each in catalog.all_entries() if each.family == name]


def _digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:24]
