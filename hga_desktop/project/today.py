"""How a shop's plan stands to the real time."""

from datetime import datetime, timedelta

from hga_desktop.project.contents import OpenInstance
from solver import Schedule

STALE = timedelta(days=14)  # a plan that ended longer ago is not of today's work
PLANNING_TIME = timedelta(hours=1)  # after a plan's now, during which it is still being made


def real_time() -> datetime:
    return datetime.now()


def is_under_way(shop: OpenInstance, plan: Schedule) -> bool:
    """Whether the floor has been working to the plan since the time that the shop knows of.

    On its first day, a plan that nobody was given and no progress was told of is only a draft.
    So is a what-if's, on any day.
    """
    now, real = shop.ledger.now, real_time()
    if (
        shop.what_if
        or not isinstance(now, datetime)
        or not now < real < plan.instance.moment(plan.makespan) + STALE
    ):
        return False
    is_in_use = bool(shop.issued or shop.issued_plan or shop.morning)
    return real.date() > now.date() or (is_in_use and real - now > PLANNING_TIME)
