"""What an experiment consists of."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property

from solver import catalog
from solver.engines.result import Result
from solver.engines.settings import ClassicParameters, Settings
from solver.experiment.paper_figures import published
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
    result: Result | None = None  # without its history; None until it has run, or if it failed
    error: str | None = None


@dataclass(frozen=True)
class Experiment:
    """Each of the settings, `runs` times on each instance. Seeds count up from its own."""

    instances: Sequence[Instance]
    settings: Sequence[Settings] = (Settings(),)
    _: KW_ONLY
    runs: int = 10

    def __post_init__(self) -> None:
        object.__setattr__(self, "instances", tuple(self.instances))
        object.__setattr__(self, "settings", tuple(dict.fromkeys(self.settings)))
        if not self.instances or not self.settings:
            raise InputError("An experiment needs at least one shop and one engine.")
        if not isinstance(self.runs, int) or not 1 <= self.runs <= 100_000:
            raise InputError(f"The number of runs must be from 1 to 100,000, not {self.runs!r}.")

    def __len__(self) -> int:
        return len(self.instances) * len(self.settings) * self.runs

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
        return _digest([self._instance_keys, [*map(settings_record, self.settings)], self.runs])

    @cached_property
    def _instance_keys(self) -> list[str]:
        return [_digest(instance_record(instance, bare=True)) for instance in self.instances]

    @cached_property
    def entries(self) -> list[catalog.Entry | None]:
        return [catalog.recognise(instance) for instance in self.instances]

    @cached_property
    def labels(self) -> list[str]:
        """A different name for each setting."""
        return _told_apart([label_of(setting) for setting in self.settings])

    @cached_property
    def titles(self) -> list[str]:
        """The same for people."""
        return _told_apart([title_of(setting) for setting in self.settings])


def _told_apart(names: list[str]) -> list[str]:
    return [
        f"{name} ({number})" if names.count(name) > 1 else name
        for number, name in enumerate(names, 1)
    ]


def label_of(settings: Settings) -> str:
    """As files and the command line have it: “spt”, “tabu 10 s”."""
    return " ".join([str(settings.engine), *_particulars(settings, settings.objective)])


def title_of(settings: Settings) -> str:
    """“Shortest processing time”, “Tabu HGA, 10 s”."""
    return ", ".join([settings.engine_title, *_particulars(settings, "goal: on time")])


def _particulars(settings: Settings, other_goal: str) -> list[str]:
    parts = []
    if settings.searches:
        parts += ["automatic"] * settings.is_automatic
        if settings.seconds_allowed:
            parts.append(f"{settings.seconds_allowed:g} s")
        if settings.generations is not None:
            parts.append(f"{settings.generations} generations")
    if settings.objective != Settings.objective:
        parts.append(other_goal)
    if settings.engine == "classic" and settings.classic != ClassicParameters():
        parts.append("own parameters")
    return parts


def catalog_group(name: str) -> list[Instance]:
    """The instances of a family such as `la`, or of `paper`; none for any other name."""
    if name == "paper":
        return [catalog.instance(member) for member in published()]
    return [catalog.instance(entry.name) for entry in catalog.entries() if entry.family == name]


def _digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:24]
