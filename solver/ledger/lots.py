"""Cuts the orders into the lots that go through the shop, and refits those after a change."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from math import floor
from weakref import WeakKeyDictionary

from solver.ledger.log import Log, Lot, records_of
from solver.ledger.supplies import needs_met, users_of
from solver.model.components import Bill, pieces_for
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.shop.jobs import Job
from solver.model.shop.needs import parents_of
from solver.model.ticks.arrays import Arrays

Lots = tuple[Lot, ...]
# Each correction of progress asks again. A shop's arrays stand for it, being hashed by identity.
_last: WeakKeyDictionary[Arrays, tuple[Mapping[str, Lots], "Launch"]] = WeakKeyDictionary()


def equal_shares(pieces: float, count: int) -> list[float]:
    """Divide some pieces as equally as whole ones allow. The first shares are the larger."""
    each, rest = divmod(floor(pieces), count)
    shares = [each + (at < rest) for at in range(1, count)]
    return [pieces_for(pieces - sum(shares), 1), *shares]


def equal_lots(job: Job) -> Lots:
    return tuple(Lot(at, n) for at, n in enumerate(equal_shares(job.quantity, job.lots), 1))


def launch_of(asked: Instance, log: Log) -> "Launch":
    known = _last.get(asked.arrays)
    if known is None or known[0] != log.lots:
        known = log.lots, Launch(asked, lambda job: log.lots.get(job.name))
        _last[asked.arrays] = known
    return known[1]


class Launch:
    """The `jobs` that a shop's orders and components come to: one for each lot.

    `lots_of` gives the lots of a job as it is asked for, or None for the equal ones.
    """

    def __init__(self, asked: Instance, lots_of: Callable[[Job], Lots | None]) -> None:
        self.wanted: dict[str, Job] = {}  # each job before it is cut
        self.lots: dict[str, Lots] = {}  # of those that are cut at all
        self.source: dict[str, str] = {}  # what each of their lots was cut from
        self.added: dict[str, str] = {}  # the kind of each added lot
        self._cut(asked.jobs, Bill(asked.components, asked.parts), lots_of, jobs := list[Job]())
        self.jobs = {job.name: job for job in jobs}
        if clash := self.source and [n for n in self.wanted if self.source.get(n, n) != n]:
            raise InputError(
                f"A lot of “{self.source[clash[0]]}” would be named “{clash[0]}”, like another "
                "order. Rename one of them.",
                subject=clash[0],
            )
        self.parents = parents_of(jobs)

    @cached_property
    def whole_orders(self) -> dict[str, str]:
        """The order of each component and further lot. It goes by its first lot that is left."""
        jobs = sorted(self.jobs.values(), key=lambda job: len(job.name))  # a parent's is shorter
        firsts, found = dict[str, str](), dict[str, str]()
        for job in jobs:
            first = firsts.setdefault(job.order, job.name)
            found[job.name] = found.get(self.parents.get(job.name, first), first)
        return found

    def source_of(self, job: str) -> str:
        return self.source.get(job, job)

    def lots_of(self, source: str) -> Lots:
        return self.lots.get(source) or (Lot(1, self.wanted[source].quantity),)

    def _cut(
        self, jobs: Sequence[Job], bill: Bill, lots_of: Callable[[Job], Lots | None], out: list[Job]
    ) -> None:
        """Append these jobs to `out`, each as its lots."""
        parents, cut = parents_of(jobs), dict[str, list[Job]]()
        scale: dict[str, float] = {}  # of a job's components, if they are for only some of its lots
        for job in sorted(jobs, key=lambda job: len(job.name)):  # a parent's name is the shorter
            asked_for = job.quantity
            if (share := scale.get(parents.get(job.name, ""), 1)) != 1:
                job = job.of_pieces(pieces_for(job.quantity, share))
            self.wanted[job.name], cut[job.name] = job, [job]
            if lots := lots_of(job) or (job.lots > 1 and equal_lots(job)):
                self.lots[job.name], cut[job.name] = lots, []
                for lot in lots:
                    self._add(job, lot, parents, bill, lots_of, cut[job.name])
                share = sum(lot.pieces for lot in lots if not lot.added) / (asked_for or 1)
            scale[job.name] = share
        out += [each for job in jobs for each in cut[job.name]]

    def _add(
        self,
        job: Job,
        lot: Lot,
        parents: Mapping[str, str],
        bill: Bill,
        lots_of: Callable[[Job], Lots | None],
        out: list[Job],
    ) -> None:
        name = lot.name_in(job.name)
        own = replace(job, name=name, lot_of=job.order, lots=1).of_pieces(lot.pieces)
        self.source[name] = job.name
        if not lot.added:
            out.append(own)
            return
        self.added[name] = lot.added
        needs = [need for need in job.needs if parents.get(need.job) != job.name]
        own, *components = bill.exploded([replace(own, needs=needs)])
        out.append(own)
        self._cut(components, bill, lots_of, out)


def free_numbers(order: str, lots: Lots, count: int, taken: Collection[str]) -> list[int]:
    """Choose the numbers of some further lots, whose names must not be among the `taken`."""
    numbers, number = list[int](), max(each.number for each in lots)
    while len(numbers) < count:
        number += 1
        numbers += [number] * (Lot(number, 0).name_in(order) not in taken)
    return numbers


def refitted_lots(log: Log, old: Instance, new: Instance) -> dict[str, Lots]:
    """Return the log's lots for a changed shop. An order that has begun isn't cut anew."""
    before, found = launch_of(old, log), dict(log.lots)
    taken = {*log.steps, *log.ended, *(job.name for job in new.jobs)}

    def refit(job: Job) -> Lots | None:
        was, lots = before.wanted.get(job.name), found.get(job.name)
        if was is None and job.name in log.gone:  # it comes back
            was = replace(job, lots=1, quantity=log.gone[job.name].quantity)
            was = replace(was, lots=job.lots) if was.quantity >= job.lots else was
        if was is None or (was.quantity, was.lots) == (job.quantity, job.lots):
            return lots
        is_split = found.pop(job.name, None) and was.lots == job.lots  # the planner's split stays
        lots = lots or equal_lots(was)
        has_begun = any(each.name_in(job.name) in log.steps for each in lots)
        stays = (has_begun or is_split) and log.ended.get(job.name) != "cancelled"
        if stays and (lots := _for_quantity(job, lots, before, log, taken)) != equal_lots(job):
            found[job.name] = lots
        return found.get(job.name)

    wanted, on_record = Launch(new, refit).wanted, {*log.steps, *log.ended}
    return {
        order: lots
        for order, lots in found.items()
        if order in wanted or any(each.name_in(order) in on_record for each in lots)
    }


def _for_quantity(order: Job, lots: Lots, before: Launch, log: Log, taken: Collection[str]) -> Lots:
    """Change the lots that an order had, so that they make its new quantity.

    A finished order gains no work. It is left short instead, for the planner to decide.
    """
    names = (each.name_in(order.name) for each in lots)
    jobs = [before.jobs.get(name) or replace(order, name=name) for name in names]
    records, pieces = [records_of(job, log) for job in jobs], [each.pieces for each in lots]
    more = pieces_for(order.quantity - sum(e.pieces for e in lots if e.added != "again"), 1)
    is_finished = all(r.done for own in records for r in own) and order.name not in before.parents
    if more > 0 and not is_finished:
        is_supplied = any(
            any(need.job in before.parents for need in needs_met(job, own))
            or any(share.state == "used" for share in log.shares.get(job.name, ()))
            for job, own in zip(jobs, records, strict=True)
        )

        def may_grow(at: int) -> bool:
            if is_supplied:  # its components were taken for the old quantity
                return lots[at].added == "more" and jobs[at].name not in log.steps
            steps = zip(records[at], jobs[at].operations, strict=True)
            return lots[at].added != "again" and not any(r.done and s.per_piece for r, s in steps)

        if not (growing := [*filter(may_grow, range(len(lots)))]):
            return (*lots, Lot(free_numbers(order.name, lots, 1, taken)[0], more, "more"))
        pieces[growing[-1]] += more
    # Scrapped pieces are the first that a smaller order does without.
    spare = sum(pieces) - sum(r.scrap for own in records for r in own) - order.quantity
    reach = [[(each.done, each.done_quantity) for each in own] for own in records]
    for at in sorted(range(len(lots)), key=lambda at: (reach[at], -at)):
        good = pieces[at] - sum(each.scrap for each in records[at])
        fewer = min(max(spare, 0), good)
        pieces[at], spare = pieces[at] - fewer, spare - fewer
    sized = (replace(lot, pieces=pieces_for(n, 1)) for lot, n in zip(lots, pieces, strict=True))
    return tuple(lot for lot in sized if lot.pieces or lot.number == 1)


def with_implied_endings(launch: Launch, log: Log) -> Log:
    """Return the log with the endings of lots and components that follow from their orders.

    A component is finished once a step that needs it begins. Both are cancelled with their order.
    """
    if not (log.steps or log.ended or log.lots) or not (launch.parents or launch.source):
        return log
    steps, ended = dict(log.steps), dict(log.ended)
    log = replace(log, steps=steps, ended=ended)
    users = users_of(launch.jobs.values())
    for job in sorted(launch.jobs.values(), key=lambda job: len(job.name)):  # a parent's is shorter
        name, parent = job.name, launch.parents.get(job.name)
        own = (
            [e for e in users[job.order] if e.order == launch.jobs[parent].order] if parent else []
        )
        if any(n.job == job.order for e in own for n in needs_met(e, records_of(e, log))):
            ended[name] = "finished"
            if name in steps:
                steps[name] = {key: replace(r, back_on=None) for key, r in steps[name].items()}
        elif "cancelled" in (ended.get(parent or ""), ended.get(launch.source_of(name))):
            ended.setdefault(name, "cancelled")
        elif name in launch.source and not job.quantity:  # a first lot stays for its name alone
            ended.setdefault(name, "finished")
    return log
