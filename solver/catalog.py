"""The classic benchmark instances, and their best-known values."""

import csv
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache

from solver.kernels.objective import Objective
from solver.model.errors import InputError
from solver.model.generator import taillards_flow_times, taillards_open_times
from solver.model.instance import Instance
from solver.model.shop.jobs import Job
from solver.model.shop.kinds import ShopKind, check_kind
from solver.model.shop.operations import Operation
from solver.model.times import Time
from solver.reading.stages import load
from solver.resource_files import RESOURCES

__all__ = ["Entry", "all_entries", "entries", "instance", "likely_kind", "recognise"]


@dataclass(frozen=True, kw_only=True)
class Entry:
    name: str
    jobs: int
    machines: int
    total_duration: int
    authors: str
    year: int
    best_known: int  # as of `source_year`; unless it is optimal, it may have been beaten since
    source: str
    source_year: int
    is_optimal: bool = False  # whether `best_known` meets a lower bound
    kind: ShopKind = ShopKind.JOB
    objective: Objective = Objective.MAKESPAN  # of which `best_known` is a value

    @property
    def standing(self) -> str:
        """What to call `best_known`."""
        return "Optimum" if self.is_optimal else "Best known"

    @property
    def family(self) -> str:
        return self.name.rstrip("0123456789").rstrip("-")

    @property
    def citation(self) -> str:
        return f"{self.source}, {self.source_year}"


def entries() -> tuple[Entry, ...]:
    """List the job shops."""
    return tuple(entry for entry, numbers in _index().values() if not numbers)


def all_entries() -> tuple[Entry, ...]:
    """List the job shops, and then the flow shops, open shops and single machines."""
    return tuple(entry for entry, _ in _index().values())


@cache
def _index() -> dict[str, tuple[Entry, str]]:
    """Map each name to its entry, and to the numbers that make it if it has no file."""
    index = {}
    for table in ("index.csv", "textbook.csv"):
        with (RESOURCES / "catalog" / table).open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                numbers = row.pop("numbers", "")
                entry = Entry(
                    name=row.pop("name"),
                    authors=row.pop("authors"),
                    source=row.pop("source"),
                    is_optimal=row.pop("is_optimal") == "1",
                    kind=ShopKind(row.pop("kind", Entry.kind)),
                    objective=Objective(row.pop("objective", Entry.objective)),
                    **{key: int(number) for key, number in row.items()},
                )
                index[entry.name] = entry, numbers
    return index


def instance(name: str) -> Instance:
    """The instance of this name, such as `ft06`, `ta01`, `tfs001`, `tos01` or `wt40-1`."""
    if name.lower() not in _index():
        close = get_close_matches(name.lower(), _index(), n=1)
        hint = f" Did you mean {close[0]}?" if close else ""
        raise InputError(f"The catalogue has no instance “{name}”.{hint}")
    entry, text = _index()[name.lower()]
    if not text:
        return load(RESOURCES / "catalog" / f"{entry.name}.txt").instances[0]
    numbers = [*map(int, text.split())]
    if entry.kind is ShopKind.JOB:  # a single machine
        triples = zip(numbers[::3], numbers[1::3], numbers[2::3], strict=True)
        jobs = [Job([Operation("1", time)], weight=w, due=due) for time, w, due in triples]
    else:
        make = taillards_open_times if entry.kind is ShopKind.OPEN else taillards_flow_times
        jobs = [
            Job([Operation(str(machine), time) for machine, time in enumerate(times, 1)])
            for times in make(entry.jobs, entry.machines, *numbers)
        ]
    return Instance(jobs, name=entry.name, kind=entry.kind)


def recognise(shop: Instance, objective: Objective | None = Objective.MAKESPAN) -> Entry | None:
    """The entry with the same kind, routings and times, however jobs and machines are numbered.

    Its best-known value is one of this objective, or of any if that is None.
    """
    has_other_rules = shop.kind is ShopKind.JOB and not shop.has_plain_timing
    if has_other_rules or shop.arrays.earliest.any() or shop.start or shop.pins:
        return None
    for entry in _by_size().get((len(shop.jobs), shop.total_duration), ()):
        fits = entry.kind is shop.kind and objective in (None, entry.objective)
        if fits and _form(shop) == _form_of(entry.name):
            return entry
    return None


def likely_kind(shop: Instance) -> ShopKind | None:
    """Name the kind that a job shop may be meant as, which its file had no way to say."""
    is_known = (len(shop.jobs), shop.total_duration) in _by_size()
    if shop.kind is not ShopKind.JOB or min(len(shop.jobs), len(shop.machines)) < 2:
        return None
    with suppress(InputError):
        if is_known and recognise(replace(shop, kind=ShopKind.OPEN)):
            return ShopKind.OPEN
        check_kind(shop, ShopKind.PERMUTATION, shop.jobs)
        return ShopKind.PERMUTATION
    return None


@cache
def _by_size() -> dict[tuple[int, Time], list[Entry]]:
    sizes: dict[tuple[int, Time], list[Entry]] = {}
    for entry in all_entries():
        sizes.setdefault((entry.jobs, entry.total_duration), []).append(entry)
    return sizes


@cache
def _form_of(name: str) -> object:
    return _form(instance(name))


def _form(shop: Instance) -> object:
    """Jobs sorted by their durations, and machines numbered as they then first appear."""
    routes = [job.operations for job in shop.jobs]
    if shop.has_due_dates:
        return len(shop.machines), Counter(
            (job.due, job.weight, *(op.duration for op in job.operations)) for job in shop.jobs
        )
    if shop.kind is ShopKind.OPEN:  # its steps have no sequence, so each machine is a column
        routes.sort(key=lambda route: sorted(op.duration for op in route))
        columns: dict[str, list[tuple[int, Time]]] = {}
        for job, op in ((job, op) for job, route in enumerate(routes) for op in route):
            columns.setdefault(op.machine, []).append((job, op.duration))
        return sorted(columns.values())
    routes.sort(key=lambda route: [op.duration for op in route])
    numbers: dict[str, int] = {}
    return [
        [(numbers.setdefault(op.machine, len(numbers)), op.duration) for op in route]
        for route in routes
    ]
