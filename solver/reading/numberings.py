"""Other people's schedules count from 0 or from 1, and write J3 or Machine 2 for a number."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_NUMBERED = re.compile(
    r"(?:(?:j|job|m|machine|o|op|operation|t|task|step)[ _#-]?)?([0-9]{1,9})(?:\.0*)?",
    re.IGNORECASE,
)


class Numbering(NamedTuple):
    """One way to read labels as the shop's jobs, or as its machines."""

    key: str  # "names", "from-0" or "from-1"
    places: dict[str, int]  # of each label that it knows

    def words(self, what: str) -> str:
        return f"{what} by name" if self.key == "names" else f"{what} counted from {self.key[-1]}"

    def spellings(self, noun: str, names: Sequence[str]) -> dict[str, str]:
        """Map the shop's words for each job or machine to the file's: “job 1” to “job 0”."""
        counted = () if self.key == "names" else enumerate(names, int(self.key[-1]))
        return {f"{noun} {name}": f"{noun} {number}" for number, name in counted}


def number_in(label: str) -> int | None:
    found = _NUMBERED.fullmatch(label)
    return int(found[1]) if found else None


def numberings(labels: Iterable[str], names: Sequence[str]) -> list[Numbering]:
    """Return the different readings that make sense of the most labels, the one by name first."""
    counts, exact = Counter(labels), {name: place for place, name in enumerate(names)}
    numbers = {label: n for label in counts if (n := number_in(label)) is not None}
    own = {n: place for name, place in exact.items() if (n := number_in(name)) is not None}
    by_name = {label: own[n] for label, n in numbers.items() if n in own}
    found = [Numbering("names", by_name | {key: exact[key] for key in counts if key in exact})]
    for first in (0, 1):
        places = {key: n - first for key, n in numbers.items() if 0 <= n - first < len(names)}
        if places == found[0].places:
            found[0] = Numbering(f"from-{first}", places)
        else:
            found.append(Numbering(f"from-{first}", places))
    known = [sum(counts[label] for label in each.places) for each in found]
    return [each for each, count in zip(found, known, strict=True) if count == max(known)]
