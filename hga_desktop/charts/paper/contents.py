"""What is chosen for printing. The choice is remembered from day to day."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace

from PySide6.QtCore import QLocale
from PySide6.QtGui import QPageSize

from hga_desktop.project.storage import preferences
from solver.writing import usual_paper

PAPERS = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}
TO_THE_END = -1


@dataclass(frozen=True, kw_only=True)
class Contents:
    paper: str
    chart: bool = True
    orders: bool = True
    work_lists: bool = True
    people_lists: bool = True
    machine: int | None = None  # the place of the only work list that is wanted
    first_day: int = 0  # these two count the plan's working days
    last_day: int = 1
    only_changed: bool = False
    page_each: bool = False  # or else short work lists share a page
    hidden_columns: Sequence[str] = ()  # of the work lists


def remembered_contents() -> Contents:
    """Read the last choice. If there is none, or it is damaged, take the defaults."""
    usual = Contents(paper=usual_paper(QLocale().name()))
    try:
        stored = json.loads(str(preferences().value("printing", "{}")))
        stored["hidden_columns"] = tuple(map(str, stored.get("hidden_columns", ())))
    except (ValueError, TypeError, AttributeError):
        return usual
    known = (key for key, own in vars(usual).items() if type(stored.get(key, ...)) is type(own))
    chosen = replace(usual, **{key: stored[key] for key in known})
    has_days = chosen.last_day == TO_THE_END or chosen.first_day <= chosen.last_day
    return chosen if chosen.paper in PAPERS and chosen.first_day >= 0 and has_days else usual


def remember_contents(contents: Contents) -> None:
    preferences().setValue("printing", json.dumps(asdict(replace(contents, machine=None))))
