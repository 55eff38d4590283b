"""The few changes to a shop that are worth a search, chosen by where its late orders wait."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from solver.ledger.ledger import Ledger
from solver.model.errors import InputError
from solver.model.schedules.schedule import Schedule
from solver.planning.what_if.leads import LateWaits

MOST_PROPOSALS = 8
MOST_OF_A_KIND = 3
LEAST_PROMISE = 0.02  # of the most that any change has


class Proposal(NamedTuple):
    """A change to a shop, in words, and the ledger that has it."""

    kind: str  # "person", "skill", "overtime", "tool", "machine", "split", "overlap" or "receipt"
    title: str
    detail: str
    ledger: Ledger


def proposals_for(ledger: Ledger, plan: Schedule) -> Iterator[Proposal]:
    """Yield the most promising change of each kind, and then the next best of any kind."""
    waits, ranked = LateWaits(ledger, plan), []
    for leads in (
        *(waits.hires, waits.lessons, waits.overtime, waits.tools, waits.machines),
        *(waits.splits, waits.overlaps, waits.receipts),
    ):
        best = islice(leads(), MOST_OF_A_KIND)
        ranked += [(place > 1, -each.promise / place, each) for place, each in enumerate(best, 1)]
    ranked.sort(key=lambda each: each[:2])
    least = LEAST_PROMISE * max((each.promise for *_, each in ranked), default=0)
    for lead in [each for *_, each in ranked if each.promise > least][:MOST_PROPOSALS]:
        with suppress(InputError):  # the shop may be at one of its limits
            changed = (
                ledger.with_asked(lead.change(ledger.asked)) if lead.change else lead.decide(ledger)
            )
            _ = changed.work_left
            yield Proposal(lead.kind, lead.title, lead.detail, changed)
