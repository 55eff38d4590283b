"""What a row of a table can end as, and how many rows did."""

import re
from enum import StrEnum
from typing import NamedTuple

from solver.model.errors import counted


class Fate(StrEnum):
    """Of a row's fates in several listings or orders, the first of these is the one that counts."""

    STEP = "steps"
    ALTERNATIVE = "alternatives"
    ORDER = "orders"
    USED = "used"
    DONE = "done"
    CANCELLED = "cancelled"
    SPARE = "not needed"  # by any order, or by any row that looks something up
    FILTERED = "filtered out"
    TITLE = "titles or totals"
    OUTSIDE = "outside the first and last row"
    STRAY = "unexplained"


class Totals(NamedTuple):
    table: str
    counts: dict[Fate, int]  # of all its rows but the header
    noun: str = "row"
    has_routes: bool = False  # whether a row holds all the steps of a job

    def __str__(self) -> str:
        many = {f: "routes" if self.has_routes and f is Fate.STEP else f for f in self.counts}
        one = {fate: re.sub(r"s\b", "", words) for fate, words in many.items()}
        parts = (f"{n:,} {(one if n == 1 else many)[fate]}" for fate, n in self.counts.items())
        return f"{counted(sum(self.counts.values()), self.noun)}: {', '.join(parts)}".rstrip(": ")
