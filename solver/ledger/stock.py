"""Shares out the stock among the orders, by their due dates, before any search.

An order takes all that it and its components need, or nothing. One that would be short is on hold,
and leaves the stock to those after it.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from math import inf
from typing import NamedTuple

from solver.ledger.log import Log, Moment, is_before, pieces_at, records_of
from solver.ledger.lots import Launch
from solver.ledger.supplies import has_begun
from solver.model.components import pieces_for
from solver.model.errors import listed
from solver.model.instance import Instance
from solver.model.shop.jobs import Component, Job, pin_steps
from solver.model.shop.stock import Share, State, Stock
from solver.model.times import Time

NOISE = 1e-9  # as a share of a quantity


class Shortage(NamedTuple):
    """A job would need so many more pieces of a part than are left when its turn comes."""

    job: str
    part: str
    missing: float


class Want(NamedTuple):
    """What each piece of a job takes of one part."""

    part: str
    per_piece: float
    place: int  # of the first step that needs it
    component: str  # the order that makes it, or nothing if it is bought


class Wants:
    """Reads from the bill of materials what each job takes."""

    def __init__(self, asked: Instance, launch: Launch) -> None:
        self._rows, self._launch = defaultdict[str, list[Component]](list), launch
        for each in asked.components:
            self._rows[each.part] += [each] * bool(each.quantity)

    def of(self, job: Job) -> list[Want]:
        if not (rows := self._rows.get(job.part)):
            return []
        steps, needed = pin_steps(job.operations), {need.job for need in job.needs}
        owners = job.name, self._launch.source_of(job.name), job.order
        found: dict[str, Want] = {}
        for row in rows:
            place = steps.index(str(row.at)) if row.at in steps else 0
            made = next((n for each in owners if (n := f"{each}/{row.name}") in needed), "")
            was = found.get(row.name, Want(row.name, 0, place, made))
            found[row.name] = Want(
                row.name, was.per_piece + row.quantity, min(place, was.place), made
            )
        return [*found.values()]


class _Shelf:
    """The rows of one part, as they come in."""

    def __init__(self, rows: Sequence[Stock]) -> None:
        self.rows = sorted(rows, key=lambda row: -inf if row.expected is None else row.expected)
        self.totals = [*accumulate(row.quantity for row in self.rows)]
        self.taken = 0.0

    def share(self, part: str, wanted: float, at: str, now: Time) -> Share:
        """Take as much of a quantity as is left."""
        left = max(self.totals[-1] - self.taken, 0)
        quantity = wanted if wanted <= left + NOISE * wanted else pieces_for(left, 1)
        self.taken += quantity
        last = bisect_left(self.totals, self.taken * (1 - NOISE))
        row = self.rows[min(last, len(self.rows) - 1)]
        if quantity and row.expected is not None and row.expected > now:
            return Share(part, quantity, at=at, arrives=row.expected, reference=row.reference)
        return Share(part, quantity, at=at)


class Material:
    """Who gets what of the stock, what is still to be made, and what is lacking.

    `open_jobs` are those with work left that nobody has put on hold.
    """

    def __init__(
        self, asked: Instance, launch: Launch, log: Log, open_jobs: Mapping[str, Job]
    ) -> None:
        self.shares: dict[str, list[Share]] = {}
        self.quantities: dict[str, float] = {}  # of the components that the stock changes
        self.shortages: list[Shortage] = []
        self.unserved: dict[str, str] = {}  # the jobs that go without their shares, and why
        self.used = defaultdict[str, float](float)  # of each part, since it was counted
        self._offered: dict[str, list[Share]] = {}  # also to those who went without, being short
        self._asked, self._launch, self._log, self._open = asked, launch, log, open_jobs
        if not asked.stock:
            return
        self._wants, self._now = Wants(asked, launch), asked.time_of(log.now_in(asked))
        rows, self._lots = defaultdict(list), defaultdict(list)
        for row in asked.stock:
            rows[row.part].append(row)
        for job in launch.jobs.values():
            self._lots[job.order].append(job)
        self._shelves = {part: _Shelf(own) for part, own in rows.items()}
        for name, shares in log.shares.items():
            is_wanted = name in launch.jobs and name not in log.ended
            for share in (each for each in shares if each.part in self._shelves):
                self._shelves[share.part].taken += share.quantity * (
                    share.state == "used" or is_wanted
                )
                self.used[share.part] += share.quantity * (share.state == "used")
        for family in self._families():
            self._serve(family)

    @property
    def stock(self) -> list[Stock]:
        """The shop's stock without what has been used, which is taken from the first to come."""
        left: dict[int, Stock] = {}
        for part, used in self.used.items():
            shelf = self._shelves[part]
            for row, total in zip(shelf.rows, shelf.totals, strict=True):
                rest = pieces_for(min(max(total - used, 0), row.quantity), 1)
                left[id(row)] = replace(row, quantity=rest)
        return [left.get(id(row), row) for row in self._asked.stock]

    def state_of(self, job: Job, want: Want, log: Log) -> State:
        """Tell how firm a job's share of a part is, by the progress in a log."""
        if has_begun(job.operations[want.place], records_of(job, log)[want.place]):
            return "used"
        lots = self._lots.get(want.component, ())
        return (
            "kept" if any(e.name in log.steps or e.name in log.ended for e in lots) else "planned"
        )

    def settled(self, log: Log, names: Sequence[str]) -> dict[str, tuple[Share, ...]]:
        """Return the shares for a log in which these jobs have other progress than they had."""
        found, jobs = dict(log.shares), self._launch.jobs
        above = (jobs[self._launch.parents[n]].order for n in names if n in self._launch.parents)
        users = [lot.name for order in above for lot in self._lots[order]]
        for job in (jobs[name] for name in {*names, *users}):
            own = {each.part: each for each in found.pop(job.name, ())}
            planned = {each.part: each for each in self._offered.get(job.name, ())}
            for want in (each for each in self._wants.of(job) if each.part in self._shelves):
                state = self.state_of(job, want, log)
                if state == "planned" and self.state_of(job, want, self._log) != state:
                    own.pop(want.part, None)
                elif state != "planned":
                    # An order that begins though it is on hold takes what it needs all the same.
                    whole = pieces_for(job.quantity, want.per_piece) * (not want.component)
                    is_offered = want.part in planned and (
                        want.component or job.name not in self.unserved
                    )
                    offer = planned[want.part] if is_offered else Share(want.part, whole)
                    was = own.get(want.part, offer)
                    began, count = (
                        records_of(job, log)[want.place].began,
                        log.counted.get(want.part),
                    )
                    is_gone = began is not None and count is not None and is_before(began, count)
                    own[want.part] = Share(want.part, was.quantity * (not is_gone), state=state)
            if own:
                found[job.name] = tuple(own.values())
        return found

    def _families(self) -> list[list[Job]]:
        """Group each order's lots with their components, from the top down, the first due first."""
        launch, families = self._launch, defaultdict(list)
        heads: dict[str, object] = {}
        for job in sorted(launch.jobs.values(), key=lambda job: len(job.order)):
            own = job.name if job.name in launch.added else (job.order, job.due)
            heads[job.name] = heads.get(launch.parents.get(job.name, ""), own)
            families[heads[job.name]].append(job)
        place = {name: at for at, name in enumerate(launch.jobs)}
        return sorted(
            families.values(),
            key=lambda own: (inf if own[0].due is None else own[0].due, place[own[0].name]),
        )

    def _serve(self, family: Sequence[Job]) -> None:
        """Give a family's jobs their shares, or note what they lack and give them none."""
        before, shares = dict[str, float](), dict[str, list[Share]]()
        shortages: list[Shortage] = []
        to_make = defaultdict[str, float](float)  # of each component that the stock has a say in
        for job in family:
            if job.order in to_make:
                self._resize(job.order, to_make.pop(job.order))
            pieces = self.quantities.get(job.name, job.quantity)
            for want in self._wants.of(job):
                # Components are made for the pieces that were scrapped too.
                wanted, got = pieces_for(pieces + job.short, want.per_piece), 0.0
                if shelf := self._shelves.get(want.part):
                    before.setdefault(want.part, shelf.taken)
                    if not want.component:
                        left = pieces_at(job, records_of(job, self._log), want.place)
                        wanted = pieces_for(max(left - job.quantity + pieces, 0), want.per_piece)
                    for share in self._share(job, want, wanted):
                        shares.setdefault(job.name, []).append(share)
                        got = share.quantity
                        if share.state == "planned" and not want.component and got < wanted:
                            shortages.append(
                                Shortage(job.name, want.part, pieces_for(wanted - got, 1))
                            )
                if want.component and (shelf or pieces != job.quantity):
                    to_make[want.component] += max(wanted - got, 0)
        self._offered |= shares
        if shortages:
            for part, taken in before.items():
                self._shelves[part].taken = taken
            lacking = defaultdict[str, float](float)
            for each in shortages:
                lacking[each.part] += each.missing
            why = f"short of {listed([f'{n:,g} {part}' for part, n in lacking.items()])}"
            waiting = (n for n, own in shares.items() if any(e.state == "planned" for e in own))
            self.unserved |= dict.fromkeys(waiting, why)
            shares = {n: [e for e in own if e.state != "planned"] for n, own in shares.items()}
        self.shortages += shortages
        self.shares |= shares

    def _share(self, job: Job, want: Want, wanted: float) -> Iterator[Share]:
        """Yield a job's share of a part, unless the job is not planned and has none yet."""
        settled = [each for each in self._log.shares.get(job.name, ()) if each.part == want.part]
        state = self.state_of(job, want, self._log)
        if settled:
            yield settled[0]
        elif state != "planned":  # it had its share before the part was listed
            yield Share(want.part, 0, state=state)
        elif job.name in self._open:
            step = pin_steps(job.operations)[want.place] if want.place else ""
            yield self._shelves[want.part].share(want.part, wanted, step, self._now)

    def _resize(self, component: str, pieces: float) -> None:
        """Have a component's lots make only so many pieces, beside any that are made again."""
        lots = [e for e in self._lots[component] if self._launch.added.get(e.name) != "again"]
        spare = sum(each.quantity for each in lots) - pieces
        if any(each.name in self._log.steps for each in lots):
            spare = max(spare, 0)
        for lot in lots:
            fewer = min(spare, lot.quantity)
            self.quantities[lot.name], spare = pieces_for(lot.quantity - fewer, 1), spare - fewer


def recounted_parts(old: Instance, new: Instance, now: Time) -> set[str]:
    """Name the parts that are counted anew: another quantity is on hand, or a receipt is in."""

    def totals(shop: Instance, is_counted: bool) -> dict[tuple[str, str], float]:
        found = defaultdict[tuple[str, str], float](float)
        for row in (each for each in shop.stock if (each.expected is None) == is_counted):
            found[row.part, row.reference * (not is_counted)] += row.quantity
        return found

    had, has, awaited, awaits = (
        totals(shop, each) for each in (True, False) for shop in (old, new)
    )
    due = {(r.part, r.reference) for r in old.stock if r.expected is not None and r.expected <= now}
    come = {key for key in due if awaits[key] < awaited[key]}
    return {part for part, _ in come | {key for key in (*had, *has) if had[key] != has[key]}}


def with_stock_counted(log: Log, parts: set[str], at: Moment) -> Log:
    """Return the log for a new count of some parts, which no longer has what was used of them."""

    def counted(share: Share) -> Share:
        return (
            replace(share, quantity=0) if share.part in parts and share.state == "used" else share
        )

    if not parts:
        return log
    shares = {name: tuple(map(counted, own)) for name, own in log.shares.items()}
    return replace(log, shares=shares, counted={**log.counted, **dict.fromkeys(sorted(parts), at)})
