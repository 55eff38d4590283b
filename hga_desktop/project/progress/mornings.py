"""Telling a shop what has happened. Each change goes into its ledger at once, and can be undone."""

from dataclasses import replace
from datetime import datetime, time, timedelta

from hga_desktop.project import today
from hga_desktop.project.commands import Assign
from hga_desktop.project.contents import Data, Morning, OpenInstance
from hga_desktop.project.project import Project
from solver import InputError, Schedule
from solver.ledger import Ledger, Moment, is_before
from solver.model import rounded
from solver.planning import Report, happenings


def morning_of(project: Project) -> Morning | None:
    """Return the shop's morning, or the one that would begin now."""
    shop, plan = project.shop, project.plan
    if shop and shop.morning:
        return shop.morning
    return shop.morning_after(plan) if shop and plan else None


def report_of(project: Project) -> Report | None:
    """The plan that progress is filled in from."""
    return morning.report if (morning := morning_of(project)) else None


def coming_morning(project: Project) -> Morning | None:
    """Return the morning that a later now would open."""
    shop, plan = project.shop, project.plan
    if shop is None or plan is None:
        return None
    kept = shop.morning
    if kept and not kept.is_replanned and kept.report.ledger.now == shop.ledger.now:
        return kept
    return shop.morning_after(plan)


def tell(project: Project, text: str, ledger: Ledger, morning: Morning | None = None) -> None:
    """Give the shop on show this ledger. With a `morning`, progress goes by that from now on."""
    shop = changeable(project)
    morning, plan = morning or morning_of(project), project.plan
    if morning and not morning.is_open:
        before = plan if plan and morning.is_replanned else morning.before
        morning = morning._replace(is_open=True, before=before)
    if ledger != shop.ledger or morning is not shop.morning:
        typed = shop.data if ledger.asked is shop.ledger.asked else Data(ledger)
        project.change_shop(text, shop, replace(typed, ledger=ledger), morning=morning)


def set_now(project: Project, now: Moment) -> None:
    """The work until then is filled in as planned. What was corrected stays."""
    shop = changeable(project)
    ledger, morning, plan = shop.ledger, morning_of(project), project.plan
    if is_before(now, earliest := earliest_now(project)):
        now = earliest
    if shop.morning and plan and is_before(ledger.now, now):
        was_told = shop.morning.is_open or ledger.now != shop.morning.report.ledger.now
        is_another_day = was_told and _day(now) != _day(ledger.now)
        if shop.morning.is_replanned or (
            is_another_day and happenings(ledger, shop.morning.report)
        ):
            morning = shop.morning_after(plan)
    moved = morning.report.moved_to(ledger, now) if morning else ledger.at(now)
    tell(project, "Set the Time Now", moved if now != ledger.now else ledger, morning)


def go_by_latest_plan(project: Project) -> None:
    """Fill in from the plan that was not issued, as the floor has worked to it all the same."""
    shop, text = changeable(project), "Go by the Latest Plan"
    if shop.morning and (latest := shop.morning.unissued):
        filled = latest.filled(shop.ledger, but=shop.morning.report.corrected(shop.ledger))
        with project.as_one_step(text):
            project.assign(text, shop, None, issued_plan=None)
            tell(project, text, filled, Morning(latest, latest.plan))


def earliest_now(project: Project) -> Moment:
    """Time can't go back past the plan that the shop worked to."""
    assert project.shop
    start, report = Ledger(project.shop.ledger.asked), report_of(project)
    return report.ledger.now if report and report.ledger.is_later_than(start) else start.now


def likely_now(project: Project) -> Moment:
    """The real time, if the plan is of these days. Without dates, a third of what is left."""
    assert project.shop
    ledger, plan = project.shop.ledger, project.plan
    if not isinstance(now := ledger.now, datetime):
        step = 0 if plan is None or project.open_morning else (plan.makespan - now) / 3
        return round(now + step) if step > 2 else rounded(now + step)
    if project.shop.what_if:
        return now  # nobody works to it, and it is compared with the plan of that time
    real = today.real_time()
    # Thousandths of an hour can hold a quarter, but not every minute.
    minutes = 15 if ledger.asked.unit in ("hours", "days") else 1
    real = real.replace(minute=real.minute // minutes * minutes, second=0, microsecond=0)
    end = plan.instance.moment(plan.makespan) if plan else now
    is_settled = project.open_morning and ledger.log.now == now and real.date() == now.date()
    return real if now < real < end + today.STALE and not is_settled else now


def is_new_day(project: Project) -> bool:
    """Whether the shop's plan is from an earlier day, and nothing is told of today."""
    if project.shop is None or project.plan is None:
        return False
    return _day(likely_now(project)) != _day(project.shop.ledger.now)


def starts_in_the_past(project: Project) -> bool:
    """Tell whether a first plan, which began at midnight for want of a time, is behind already."""
    shop, plan = project.shop, project.plan
    if shop is None or plan is None or shop.issued or shop.issued_plan or shop.morning:
        return False
    now, real = shop.ledger.now, likely_now(project)
    if not (isinstance(now, datetime) and isinstance(real, datetime)):
        return False
    first = plan.instance.moment(plan.instance.time(plan.start_ticks.min()))
    return now == datetime.combine(real, time()) and first + today.PLANNING_TIME < real


def catch_up(project: Project) -> None:
    """A start without a time of day means today, not midnight."""
    if (
        project.shop
        and project.open_morning
        and isinstance(now := project.shop.ledger.now, datetime)
    ):
        likely = likely_now(project)
        if now.time() == time() and likely != now and _day(likely) == now.date():
            set_now(project, likely)


def is_behind_the_floor(project: Project) -> bool:
    """Whether work has been done to the plan on show that the shop has not been told of."""
    shop, plan = project.shop, project.plan
    is_told_today = project.open_morning is not None and not is_new_day(project)
    return bool(shop and plan and not is_told_today and today.is_under_way(shop, plan))


def next_morning(ledger: Ledger, person: str = "") -> datetime:
    """When the first shift begins on the next day that has one; without shifts, a day from now.

    The shifts are those of this person, or else of all people, or else of the machines.
    """
    now, shop = ledger.now, ledger.asked
    assert isinstance(now, datetime)
    own = [each for each in shop.people if each.name == person]
    groups = (
        {s for each in group for s in each.shifts} for group in (own or shop.people, shop.machines)
    )
    shifts = next(filter(None, groups), set())
    for day in (now + timedelta(days) for days in range(1, 8)):
        if starts := [shift.start for shift in shifts if day.weekday() in shift.days]:
            return datetime.combine(day, min(starts))
    return now + timedelta(1)


def close_morning(project: Project, shop: OpenInstance) -> None:
    """A run has taken up what was told."""
    if shop.morning and (shop.morning.is_open or not shop.morning.is_replanned):
        closed = shop.morning._replace(is_open=False, is_replanned=True, unissued=None)
        project.assign("Re-plan", shop, None, morning=closed)


def take_back_morning(project: Project) -> bool:
    """Undo all since the telling began. Return False if a part stays told, as after a reload."""
    shop, stack = project.shop, project.undo_stack
    while shop and shop.morning and shop.morning.is_open and stack.canUndo():
        last = stack.command(stack.index() - 1)
        last = last.child(0) if last.childCount() else last
        if not isinstance(last, Assign) or last.isObsolete() or last.shop is not shop:
            break
        stack.undo()
    if shop and shop.morning and shop.morning.is_open:
        project.assign("Close", shop, None, morning=shop.morning._replace(is_open=False))
        return False
    return True


def current_plan(project: Project) -> Schedule:
    """The schedule on show. Raises `InputError` unless it is one of the shop as it now stands."""
    shop, run, schedule = changeable(project), project.run, project.schedule
    if run is None or schedule is None or project.moment:
        raise InputError("This needs a finished plan. Solve, or go back to the result.")
    if not shop.is_current(run):
        raise InputError(f"The shop has changed since {run.name}. Use its latest schedule.")
    return schedule


def changeable(project: Project) -> OpenInstance:
    if project.shop is None or project.running:
        raise InputError("Stop the solver, or let it finish, first.")
    if project.shop.data.has_mistakes:
        raise InputError("Mend the shop's marked cells first.")
    return project.shop


def _day(moment: Moment) -> object:
    return moment.date() if isinstance(moment, datetime) else None
