"""Joins two orders that the planner says are one."""

from dataclasses import replace

from solver.ledger.ledger import Ledger
from solver.ledger.renaming import EARLIER, Renaming, moved
from solver.model.errors import InputError
from solver.model.fields import Conversion, Kind
from solver.model.shop.needs import without_loose_needs


def as_same_order(ledger: Ledger, earlier: str, later: str) -> tuple[Ledger, Renaming]:
    """Keep the later order in place of the earlier, with the earlier's progress and pins.

    If only the later has progress, it keeps that. The earlier may have left the shop already.
    """
    names, own = moved(ledger, earlier, later), moved(ledger, later, later + EARLIER)
    has_record = [not ledger.orders_on_record.isdisjoint(each) for each in (names, own)]
    if all(has_record):
        raise InputError(
            f"Both {earlier} and {later} have progress. On the Progress page, set one of them back "
            "to not begun."
        )
    rename = Conversion({Kind.ORDER: lambda name: names.get(name, name)})
    jobs = [rename(job) for job in ledger.asked.jobs if job.name not in names]
    if typed := ledger.job_on_record(earlier):
        jobs = [job.with_details_of(typed) if job.name == later else job for job in jobs]
    asked = replace(ledger.asked, jobs=without_loose_needs(jobs))
    renaming = Renaming({} if has_record[1] else {Kind.ORDER: own | names})
    return renaming.ledger(ledger).with_asked(asked), renaming
