"""Names that were probably meant as one."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from solver.model.errors import DoubtKind, Notices, Place, listed, quoted
from solver.model.instance import Instance
from solver.model.names import likeness


class Names:
    """Finds a name of another sheet, also if its case, spacing or punctuation differ."""

    def __init__(self, names: Iterable[str], notices: Notices | None = None) -> None:
        self._names = dict.fromkeys(names)
        self._notices = notices
        self._has_told = False

    @cached_property
    def _by_likeness(self) -> dict[str, str | None]:
        alike: dict[str, str | None] = {}
        for name in self._names:
            key = likeness(name) or name
            alike[key] = None if key in alike else name
        return alike

    def __contains__(self, name: object) -> bool:
        return name in self._names or self._by_likeness.get(likeness(str(name))) is not None

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def find(self, name: str, place: Place | None = None) -> str | None:
        """Return the known name. The first that is spelled otherwise brings a notice."""
        if name in self._names:
            return name
        found = self._by_likeness.get(likeness(name))
        if found and place and self._notices is not None and not self._has_told:
            self._has_told = True
            self._notices.add(
                place,
                f": {quoted(name)} was read as {quoted(found)}. Case, spacing and "
                "punctuation are passed over in such names.",
            )
        return found


def point_out_lookalikes(shop: Instance, notices: Notices) -> None:
    for kind, parts in (("Jobs", shop.jobs), ("Machines", shop.machines)):
        if twins := _twins(part.name for part in parts if not getattr(part, "lot_of", "")):
            also = f" So were {listed(twins[1:], 4)}." if twins[1:] else ""
            text = f"{kind} {twins[0]} were taken as two.{also} If they are one, spell them alike."
            notices.doubt(DoubtKind.UNMATCHED, f"{kind} {listed(twins)}", text)


def _twins(names: Iterable[str]) -> list[str]:
    seen: dict[str, str] = {}
    return [
        f"{quoted(twin)} and {quoted(name)}"
        for name in names
        if (twin := seen.setdefault(likeness(name) or name, name)) != name
    ]
