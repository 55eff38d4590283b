"""The names that a cell may hold, for completing them and for spelling them alike."""

from collections.abc import Collection, Container

from hga_desktop.project.typed_shops import OPERATIONS, PLAN, Sheets
from solver.model import SECONDS_IN

Place = tuple[str, str]  # a sheet's title and a column's

_ORDERS, _MACHINES = ("Orders", "Order"), ("Machines", "Machine")
_GROUPS = ("Machines", "Group")
_PARTS = (("Routings", "Part"), ("Orders", "Part"))
_CALENDARS = (("Shifts", "Calendar"), ("Machines", "Calendar"))
_FAMILIES = (
    ("Routings", "Family"),
    ("Changeovers", "From"),
    ("Changeovers", "To"),
    ("Machines", "Set up for"),
)
_ALONE = ((OPERATIONS, "Job"), (OPERATIONS, "Machine"), _ORDERS, _MACHINES, _GROUPS)
_SOURCES: dict[Place, tuple[Place, ...]] = {
    **{place: (place,) for place in _ALONE},
    **{place: kind for kind in (_PARTS, _CALENDARS, _FAMILIES) for place in kind},
    **{
        (title, "Machine"): (_MACHINES, _GROUPS, ("Routings", "Machine"))
        for title in ("Routings", "Shifts", "Closed", "Overtime", "Changeovers")
    },
    **{place: (*_PARTS, place) for place in (("Components", "Part"), ("Components", "Component"))},
    ("Routings", "Order"): (_ORDERS, ("Routings", "Order")),
}


def known_names(sheets: Sheets, place: Place, but_rows: Container[int]) -> list[str]:
    """Without the cells that are being replaced, so that a name's only use can be respelled."""
    if place == (PLAN, "Unit"):
        return [*SECONDS_IN]
    names: dict[str, None] = {}
    for source in _SOURCES.get(place, ()):
        for sheet in (each for each in sheets if each.title == source[0]):
            if source[1] in sheet.header:
                column, skipped = sheet.header.index(source[1]), but_rows if source == place else ()
                names |= {
                    row[column]: None for at, row in enumerate(sheet.rows) if at not in skipped
                }
    return [*filter(None, names)]


def holds_names(place: Place) -> bool:
    return place in _SOURCES


def takes_new_names(place: Place) -> bool:
    """In the lists of orders and of machines, a name that is there already would be a mistake."""
    return place in (_ORDERS, _MACHINES)


def completion(typed: str, names: Collection[str]) -> str | None:
    """The only name that begins so. A number is never lengthened: M1 is not the start of M10."""
    found = [name for name in names if name[: len(typed)].casefold() == typed.casefold()]
    if len(found) != 1 or not typed or len(found[0]) == len(typed):
        return None
    return None if found[0][len(typed) - 1 : len(typed) + 1].isdecimal() else found[0]


class Speller:
    """Gives a name that differs from a known one only by case the known one's spelling."""

    def __init__(self, names: Collection[str]) -> None:
        self._names = set(names)
        self._by_case = {name.casefold(): name for name in reversed([*names])}

    def spell(self, text: str) -> str:
        return text if text in self._names else self._by_case.setdefault(text.casefold(), text)
