"""The classic benchmark instances, and their best-known makespans."""

import csv
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache

from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.times import Time
from solver.reading.stages import load
from solver.resource_files import RESOURCES

__all__ = ["Entry", "entries", "instance", "recognise"]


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
    is_optimal: bool = False  # whether `best_known` meets a published lower bound

    @property
    def standing(self) -> str:
        """What to call `best_known`."""
        return "Optimum" if self.is_optimal else "Best known"

    @property
    def family(self) -> str:
        return self.name.rstrip("0123456789")

    @property
    def citation(self) -> str:
        return f"{self.source}, {self.source_year}"


@cache
def entries() -> tuple[Entry, ...]:
    with (RESOURCES / "catalog" / "index.csv").open(encoding="utf-8", newline="") as file:
        return tuple(
            Entry(
                name=row.pop("name"),
                authors=row.pop("authors"),
                source=row.pop("source"),
                is_optimal=row.pop("is_optimal") == "1",
                **{key: int(number) for key, number in row.items()},
            )
            for row in csv.DictReader(file)
        )


def instance(name: str) -> Instance:
    """The instance of this name, such as `ft06`, `yn3` or `ta01`."""
    names = [entry.name for entry in entries()]
    if name.lower() not in names:
        close = get_close_matches(name.lower(), names, n=1)
        hint = f" Did you mean {close[0]}?" if close else ""
        raise InputError(f"The catalogue has no instance “{name}”.{hint}")
    return load(RESOURCES / "catalog" / f"{name.lower()}.txt").instances[0]


def recognise(shop: Instance) -> Entry | None:
    """The entry with the same routings and durations, however jobs and machines are numbered."""
    if shop.arrays.earliest.any() or not shop.is_plain:
        return None
    size = (len(shop.jobs), shop.total_duration)
    for entry in entries():
        if (entry.jobs, entry.total_duration) == size and _form(shop) == _form_of(entry.name):
            return entry
    return None


@cache
def _form_of(name: str) -> list[list[tuple[int, Time]]]:
    return _form(instance(name))


def _form(shop: Instance) -> list[list[tuple[int, Time]]]:
    """Jobs sorted by their durations, and machines numbered as they then first appear."""
    jobs = sorted(shop.jobs, key=lambda job: [operation.duration for operation in job.operations])
    numbers: dict[str, int] = {}
    return [
        [(numbers.setdefault(op.machine, len(numbers)), op.duration) for op in job.operations]
        for job in jobs
    ]
