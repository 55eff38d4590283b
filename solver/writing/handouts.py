"""Work lists as the floor gets them: for some days, and against the lists that it holds."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from solver.ledger.ledger import Ledger
from solver.model.schedules.lot_facts import LotFacts
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.uses import Resources
from solver.model.shop.jobs import step_names
from solver.writing.listings import Listing, list_owners, work_lists

_PERSON = "\tperson\t"


class ListedStep(NamedTuple):
    order: str
    step: str
    day: date  # its first on that list; `date.min` in a shop without dates
    beside: tuple[str, ...] = ()  # its people; on a person's list, its machine


# The steps on each list that the floor holds, by the list's key. A machine's is its name.
Issued = Mapping[str, Sequence[ListedStep]]


class Days(NamedTuple):
    """From the first to the last, both included. The default is the whole plan."""

    first: date = date.min
    last: date = date.max


class Handouts:
    """A schedule's work lists, each known by its place among them."""

    def __init__(self, schedule: Schedule, ledger: Ledger | None = None) -> None:
        self._shop = shop = schedule.instance
        self.lists = work_lists(schedule, ledger)
        resources = Resources(shop)
        self._keys = [_key(resources, number) for number in list_owners(shop)]
        self._people = schedule.people if resources.people else None
        self._machine, self._facts = schedule.machine, LotFacts(schedule)
        # A Saturday on which a machine only runs by itself is no day to hand out lists for.
        staffed = [each for each in self.lists if each.kind == "person" and each.lines]
        entries = (line.entry for each in staffed or self.lists for line in each.lines)
        self.working_days = sorted(
            {each.day for each in entries if each and each.day and each.work}
        )

    def numbers(self, of_machines: bool, of_people: bool) -> list[int]:
        """Choose lists by their kind. Those of work outside and by hand go with the machines'."""
        kinds = enumerate(each.kind for each in self.lists)
        return [at for at, kind in kinds if (of_people if kind == "person" else of_machines)]

    def in_use(self, issued: Issued) -> list[int]:
        """Choose the lists of the kinds that the floor has been given."""
        given = {key.startswith(_PERSON) for key in issued}
        return self.numbers(False in given, True in given)

    def days(self, first: int, last: int | None) -> Days:
        """Find the dates of working days that are counted from 0. Without `last`, take all.

        A day on which no machine works, but an order is sent out, goes with the next working day.
        """
        working = self.working_days
        first = min(first, len(working) - 1)
        return Days(
            date.fromordinal(working[first - 1].toordinal() + 1) if first > 0 else date.min,
            date.max if last is None or last >= len(working) - 1 else working[last],
        )

    def listing(self, which: int, days: Days) -> Listing:
        """Cut a list down to these days. A step under way stays, even if its machine is down."""
        whole, under_way = self.lists[which], self._shop.arrays.under_way
        stays = whole.kind != "person"
        lines = [
            line
            for line in whole.lines
            if (entry := line.entry)
            and days.first <= (day := entry.day or date.min)
            and (day <= days.last or (stays and entry.is_first and under_way[entry.operation]))
        ]
        return replace(whole, lines=lines)

    def has_changed(self, which: int, days: Days, issued: Issued, ledger: Ledger) -> bool:
        """Tell whether the list that the floor holds has other steps, or people, for these days.

        Finished steps don't count, and neither does a step's slipping to another day in its turn,
        unless that leaves the machine nothing to do on these days.
        """
        ahead = self._steps(which, Days(days.first))
        passed = self._steps(which, Days()).keys() - ahead.keys()
        held = [
            each
            for each in issued.get(self._keys[which], ())
            if (each.order, each.step) not in passed and not _is_behind(each, ledger)
        ]
        listed, given = len(self._steps(which, days)), sum(s.day <= days.last for s in held)
        if given and not listed:
            return True
        count = max(listed, given)
        if [each[:2] for each in held[:count]] != list(ahead)[:count]:
            return True
        # Those who have done their part drop out, and that is no news.
        return any(not {*ahead[each[:2]].beside} <= {*each.beside} for each in held[:count])

    def after_issuing(self, lists: Sequence[int], days: Days, issued: Issued) -> Issued:
        """Work out what the floor holds next. A new list replaces the old from its first day on."""
        after = dict(issued)
        for which in lists:
            name, new = self._keys[which], self._steps(which, days)
            left = self._steps(which, Days()).keys() - new.keys()
            kept = [s for s in after.get(name, ()) if s.day < days.first and s[:2] in left]
            after[name] = (*kept, *new.values())
        return after

    def _steps(self, which: int, days: Days) -> dict[tuple[str, str], ListedStep]:
        """List the steps in their sequence, by their orders and names."""
        shop, arrays = self._shop, self._shop.arrays
        is_personal = self.lists[which].kind == "person"
        steps: dict[tuple[str, str], ListedStep] = {}
        entries = filter(None, (line.entry for line in self.listing(which, days).lines))
        for entry, number in ((e, at) for e in entries for at in self._facts.members(e.operation)):
            is_sent = arrays.outside[number] and arrays.under_way[number]
            if not (is_sent or (entry.is_changeover and not is_personal)):
                step = shop.operation(number).step or str(shop.step(number))
                key = shop.jobs[arrays.job[number]].name, step
                beside = self._people[number] if self._people else ()
                beside = (shop.machine_names[self._machine[number]],) if is_personal else beside
                steps.setdefault(key, ListedStep(*key, entry.day or date.min, beside))
        return steps


def _key(resources: Resources, number: int) -> str:
    """Tell a person's list from that of a machine of the same name."""
    if number in resources.people:
        return _PERSON + resources.names[number]
    return {resources.outside: "", resources.by_hand: "\tby hand"}.get(
        number, resources.names[number]
    )


def _is_behind(listed: ListedStep, ledger: Ledger) -> bool:
    """Tell whether the floor is through with a step. A cancelled one is news to it."""
    if (job := ledger.orders.get(listed.order)) is None:
        return ledger.log.ended.get(listed.order) == "finished"
    steps = zip(step_names(job.operations), job.operations, ledger.records(job.name), strict=True)
    return any(
        record.done or (operation.is_outside and record.back_on is not None)
        for name, operation, record in steps
        if name == listed.step
    )
