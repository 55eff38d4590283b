"""Which jobs gain and which lose from one schedule to another, even of a changed shop."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress, islice

import numpy as np
from numpy.typing import NDArray

from solver.ledger.carrying import counterparts, old_machines, old_starts, reshuffled
from solver.model.errors import listed
from solver.model.instance import Instance
from solver.model.schedules.figures import orders_of
from solver.model.schedules.orders import held_orders, partly_held
from solver.model.schedules.schedule import Schedule
from solver.model.shop.jobs import Job
from solver.model.times import SECONDS_IN, Time, rounded, show_duration
from solver.planning.reasons.crew_changes import crew_changes

MOST_NAMES = 4
_TITLES = ("Now late", "Later still", "Done later", "Now on time", "Less late", "Done sooner")


@dataclass(frozen=True, kw_only=True)
class Change:
    """How one job fares in the second of two schedules, compared with the first.

    All times count as in the second schedule. The `…_before` fields are None for a new job.
    """

    job: str
    completion: Time
    tardiness: Time
    completion_before: Time | None
    tardiness_before: Time | None

    @property
    def gain(self) -> Time | None:
        """How much sooner the job is complete than before, or None if it is new."""
        return (
            None
            if self.completion_before is None
            else rounded(self.completion_before - self.completion)
        )

    @property
    def became_late(self) -> bool:
        return self.tardiness > 0 and self.tardiness_before == 0

    @property
    def became_on_time(self) -> bool:
        return self.tardiness == 0 and bool(self.tardiness_before)


def compare(before: Schedule, after: Schedule) -> list[Change]:
    """Return a `Change` for each job of `after`, matching the jobs by name.

    The first lot that is left of an order stands for the order, and has its name.
    """
    old, new = before.instance, after.instance
    factor = SECONDS_IN[old.unit] / SECONDS_IN[new.unit] if old.unit and new.unit else 1
    offset = new.time_of(old.start) if old.start and new.start else 0
    were = _outcomes(before)
    completions = {name: rounded(end * factor + offset) for name, (end, _) in were.items()}
    tardinesses = {name: rounded(late * factor) for name, (_, late) in were.items()}
    return [
        Change(
            job=name,
            completion=completion,
            tardiness=tardiness,
            completion_before=completions.get(name),
            tardiness_before=tardinesses.get(name),
        )
        for name, (completion, tardiness) in _outcomes(after).items()
    ]


def _outcomes(plan: Schedule) -> dict[str, tuple[Time, Time]]:
    """Give each job's completion and tardiness by its name."""
    shop = plan.instance
    ends = np.where(_is_delivery(shop), plan.delivery_ticks, plan.completion_ticks).tolist()
    times = zip(map(shop.time, ends), map(shop.time, plan.tardiness_ticks.tolist()), strict=True)
    return dict(zip(_names(shop), times, strict=True))


def order_changes(before: Schedule, after: Schedule) -> list[Change]:
    """Return the changes of `compare` for the orders and their deliveries alone."""
    return [*compress(compare(before, after), _is_delivery(after.instance))]


def _is_delivery(shop: Instance) -> NDArray[np.bool_]:
    """Tell for each job whether it stands for an order, or for one of its deliveries."""
    is_lead: NDArray[np.bool_] = shop.arrays.lots.lead == np.arange(len(shop.jobs), dtype=np.int64)
    return is_lead & ~shop.is_component


def _names(shop: Instance) -> list[str]:
    """Name each job, where a lot that stands for its order or its delivery has that one's name."""
    names = [job.name for job in shop.jobs]
    taken = {*names}
    for at in np.flatnonzero(_is_delivery(shop)).tolist():
        if (name := _uncut(shop.jobs[at])) not in taken:
            names[at] = name
            taken.add(name)
    return names


def _uncut(job: Job) -> str:
    """Name the order or the delivery that a lot was cut from."""
    return re.sub(r"/\d+$", "", job.name) if job.lot_of else job.name


def arrivals(
    before: Schedule, after: Schedule, show_moment: Callable[[Time], str] | None = None
) -> list[str]:
    """Return sentences that say when the first few new orders will be done."""
    shop, show = after.instance, show_moment or after.instance.show_moment
    known, sentences = {job.order for job in before.instance.jobs}, []
    orders = ((at, shop.jobs[at]) for at in orders_of(shop))
    for at, job in islice(((at, job) for at, job in orders if job.order not in known), 5):
        done = f"{'at ' * (shop.start is None)}{show(shop.time(after.delivery_ticks[at]))}"
        fate = ", which is late" if after.tardiness_ticks[at] else ", on time"
        fate = ", but for its rest on hold" if job.order in partly_held(shop) else fate
        sentences.append(f"{job.order} will be done {done}{fate * (job.due is not None)}.")
    return sentences


def departures(before: Schedule, after: Schedule) -> list[str]:
    """Return sentences on the orders that the second schedule lacks: those late, and on hold."""
    old, left = before.instance, {*_names(after.instance)}
    held = {*map(_uncut, after.instance.on_hold)}
    gone = ((name, at) for at, name in enumerate(_names(old)) if name not in left)
    late = [name for name, at in gone if before.tardiness_ticks[at] and name not in held]
    sentences = [f"Late before, and now finished or dropped: {listed(late)}."] * bool(late)
    return [*sentences, *_new_holds(old, after.instance)]


def _new_holds(old: Instance, new: Instance) -> list[str]:
    """Return a sentence on the orders and lots that were planned, and are now on hold."""
    were_planned = {job.name for job in old.jobs}
    moved = {n for job in new.on_hold if job.name in were_planned for n in (job.name, job.order)}
    names = [name for name in held_orders(new) if name in moved]
    return [f"Now on hold: {listed(names, MOST_NAMES)}."] * bool(names)


def verdict(
    before: Schedule, after: Schedule, show_moment: Callable[[Time], str] | None = None
) -> list[str]:
    """Return sentences on when new orders are done, and which others become late or on time."""
    shop, changes = after.instance, compare(before, after)
    sentences = arrivals(before, after, show_moment)
    if not shop.has_due_dates:
        return sentences
    late = [each.job for each in changes if each.became_late]
    noun = "order" if shop.start else "job"
    sentences.append(
        f"Made late: {listed(late)}." if late else f"No {noun} that was on time is late now."
    )
    if saved := [each.job for each in changes if each.became_on_time]:
        sentences.append(f"No longer late: {listed(saved)}.")
    return sentences


def new_lists(before: Schedule, after: Schedule) -> list[str]:
    """Name the machines whose queue gains a step, loses one, or has its steps rearranged.

    A step that was done meanwhile, or that only shifts in time, does not count.
    """
    shop, moved = after.instance, reshuffled(before, after)
    was_on = old_machines(before, shop)
    is_new = np.isnan(old_starts(before, shop)) & (after.work_ticks > 0) & ~shop.arrays.fixed
    changed = {*after.machine[moved | is_new].tolist(), *was_on[moved].tolist()}
    changed |= _overtaken(before, after)
    lost = _lost_work(before, shop)
    return [m.name for at, m in enumerate(shop.machines) if at in changed or m.name in lost]


def _overtaken(before: Schedule, after: Schedule) -> set[int]:
    """Find the machines that are running a step which was to wait for one that is still to do."""
    shop, old = after.instance, old_starts(before, after.instance)
    is_waiting = (old_machines(before, shop) == after.machine) & ~shop.arrays.fixed
    is_waiting &= after.work_ticks > 0
    return {
        int(machine)
        for machine, start in zip(
            after.machine[shop.arrays.under_way], old[shop.arrays.under_way], strict=True
        )
        if (old[is_waiting & (after.machine == machine)] < start).any()
    }


def _lost_work(before: Schedule, shop: Instance) -> set[str]:
    """Name the machines of steps that are gone before their time came, as when cancelled."""
    old, numbers = before.instance, counterparts(before.instance, shop)
    if not (shop.now or (old.start and shop.start)):
        return set()  # with no time now, a cancelled order can't be told from a finished one
    last_kept = np.full(len(old.jobs), -1, np.int64)
    np.maximum.at(last_kept, old.arrays.job[numbers[numbers >= 0]], numbers[numbers >= 0])
    now = old.time_of(shop.moment(shop.now)) if old.start and shop.start else shop.now
    is_ahead = (before.start_ticks >= now * old.arrays.scale) & ~old.arrays.fixed
    is_lost = is_ahead & (np.arange(len(before), dtype=np.int64) > last_kept[old.arrays.job])
    return {old.machine_names[machine] for machine in before.machine[is_lost].tolist()}


def what_changed(before: Schedule, after: Schedule) -> list[str]:
    """Return sentences on which machines have a new list, and which orders gain or lose."""
    shop, machines = after.instance, new_lists(before, after)
    moved = int(reshuffled(before, after).sum())
    lists = f"list{'s' * (len(machines) > 1)}"
    sentences = ["Every machine keeps its list."]
    if moved:
        sentences = [
            f"{moved:,} step{'s' * (moved > 1)} moved. New {lists} for {listed(machines)}."
        ]
    elif machines:
        cause = "new, dropped or running work"
        sentences = [f"No step moved, but {cause} changes the {lists} of {listed(machines)}."]
    sentences += crew_changes(before, after)
    # An order that only waits is out of the planner's hands.
    has_work = np.add.reduceat(after.work_ticks, shop.arrays.first[:-1]) > 0
    has_work[shop.whole_orders[has_work]] = True
    has_work[shop.arrays.lots.lead[has_work]] = True
    groups: dict[str, list[tuple[Time, str]]] = {}
    for each in compress(compare(before, after), has_work & _is_delivery(shop)):
        if each.gain is None or each.tardiness_before is None:
            continue
        change = (
            rounded(each.tardiness - each.tardiness_before) if shop.has_due_dates else -each.gain
        )
        if not change:
            continue
        title = "Done later" if change > 0 else "Done sooner"
        if shop.has_due_dates:
            title = "Later still" if change > 0 else "Less late"
            title = "Now late" if each.became_late else title
            title = "Now on time" if each.became_on_time else title
        groups.setdefault(title, []).append((abs(change), each.job))
    for title in (each for each in _TITLES if each in groups):
        by = "by another" if title == "Later still" else "by"
        names = [
            job if title == "Now on time" else f"{job} {by} {show_duration(change, shop.unit)}"
            for change, job in sorted(groups[title], reverse=True)
        ]
        sentences.append(f"{title}: {listed(names, MOST_NAMES)}.")
    if held := _new_holds(before.instance, shop):
        sentences += held
    elif not groups:
        sentences.append(
            "No order's lateness changes." if shop.start else "No job's tardiness changes."
        )
    return sentences
