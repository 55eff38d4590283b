"""A shop in a few lines, for a planner to check against what they know."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import groupby

from PySide6.QtCore import QLocale

from hga_desktop.widgets.clock import Clock, show_hour
from hga_desktop.widgets.words import worded
from solver import Instance, Machine, Person, Shift
from solver.model import (
    WHOLE_PERSON,
    OrderNotes,
    Resources,
    component_count,
    counted,
    held_orders,
    orders_of,
)
from solver.reading import listed

MOST_LINES = 6


def shop_facts(shop: Instance, notes: OrderNotes | None = None) -> dict[str, str]:
    clock, short = Clock(shop), (notes or OrderNotes(shop)).short
    facts = {
        "Orders": _orders(shop, clock),
        "On hold": _lines([f"{name}: {why}" for name, why in held_orders(shop).items()]),
        "Scrap": listed([f"{name} is {words}" for name, words in short.items()]),
        "Lots": _lots(shop),
        "Assemblies": _assemblies(shop),
        "Stock": counted(len({row.part for row in shop.stock}), "part") * bool(shop.stock),
        "Machines": _machines(shop),
        "Loads": listed([f"{m.name} holds {m.holds:,g}" for m in shop.machines if m.holds]),
        "Unbroken runs": _on_machines([each.name for each in shop.machines if each.unbroken]),
        "People": _people(shop),
        "Attention": _attention(shop),
        "Tools": _tools(shop),
        "Shifts": _calendars(shop) if shop.start else "",
        "Closed": _closures(shop, clock),
        "Absent": _absences(shop, clock),
        "Overtime": _on_machines([each.name for each in shop.machines if each.overtime]),
        "Under way": _under_way(shop),
        "Changeovers": _on_machines([each.name for each in shop.machines if each.changeovers]),
        "Plan starts": clock.moment(0) if shop.start else "",
        "Times are in": shop.unit or "no particular unit",
        "Also shown": _details(shop),
    }
    return {name: text for name, text in facts.items() if text}


def _orders(shop: Instance, clock: Clock) -> str:
    orders = [shop.jobs[at] for at in orders_of(shop)]
    text = f"{len(orders):,}, with {counted(shop.operation_count, worded(shop, 'operation'))}"
    if parts := {job.part for job in orders} - {""}:
        text += f", for {counted(len(parts), 'part')}"
    dues = [job.due for job in shop.jobs if job.due is not None]
    if not dues:
        return f"{text}. None has a due date."
    span = " to ".join(dict.fromkeys(map(clock.due, (min(dues), max(dues)))))
    undated = len(orders) - len({job.order for job in shop.jobs if job.due is not None})
    return f"{text}. Due {span}" + (f"; {undated:,} without a due date." if undated else ".")


def _lots(shop: Instance) -> str:
    lots = Counter(job.order for job in shop.jobs) if shop.has_lots else {}
    split = [f"{name} in {count:,}" for name, count in lots.items() if count > 1]
    passing = sum(bool(step.transfer) for job in shop.jobs for step in job.operations)
    sentences = [f"In several lots or deliveries: {listed(split)}."] * bool(split)
    steps = counted(passing, worded(shop, "operation"))
    return " ".join(sentences + [f"Pieces are passed on at {steps}."] * bool(passing))


def _assemblies(shop: Instance) -> str:
    sentences, arrays = [], shop.arrays
    if orders := {*shop.whole_orders[shop.is_component].tolist()}:
        count = counted(component_count(shop), "component")
        sentences.append(f"{count} to make, for {counted(len(orders), 'order')}.")
    waiting, needed = (
        shop.whole_orders[arrays.job[arrays.needing]],
        shop.whole_orders[arrays.needed],
    )
    if names := [shop.jobs[at].order for at in dict.fromkeys(waiting[waiting != needed].tolist())]:
        sentences.append(f"Waiting for other orders: {listed(names)}.")
    return " ".join(sentences)


def _machines(shop: Instance) -> str:
    text = f"{len(shop.machines):,}: {listed([each.name for each in shop.machines])}."
    if choices := sum(len(op.options) > 1 for job in shop.jobs for op in job.operations):
        text += f" {counted(choices, worded(shop, 'operation'))} can run on more than one."
    if outside := int(shop.arrays.outside.sum()):
        text += f" Outside work: {counted(outside, worded(shop, 'operation'))}."
    return text


def _people(shop: Instance) -> str:
    if not shop.people:
        return ""
    text = f"{len(shop.people):,}: {listed([each.name for each in shop.people])}."
    if by_hand := int(shop.arrays.by_hand.sum()):
        text += f" Work by hand: {counted(by_hand, worded(shop, 'operation'))}."
    return text


def _attention(shop: Instance) -> str:
    """Name the machines that take less than a whole person."""
    names = defaultdict[int, list[str]](list)
    for each in shop.machines if shop.people else ():
        if each.attention < WHOLE_PERSON:
            names[each.attention].append(each.name)
    return _lines([f"{share} %: {listed(own)}" for share, own in sorted(names.items())])


def _tools(shop: Instance) -> str:
    resources = Resources(shop)
    names = [
        resources.names[at] + f" ({resources.counts[at]:,})" * bool(resources.counts[at] > 1)
        for at in resources.tools
    ]
    return f"{len(names):,}: {listed(names)}." if names else ""


def _calendars(shop: Instance) -> str:
    users = defaultdict[str, list[Machine | Person]](list)
    workers: list[Machine | Person] = [*shop.machines, *shop.people]
    for each in workers:
        users["Only on listed dates" if each.overtime_only else _week(each.shifts)].append(each)
    return _lines([f"{hours or 'Round the clock'} ({_who(own)})" for hours, own in users.items()])


def _lines(lines: list[str]) -> str:
    more = len(lines) - MOST_LINES
    return "\n".join(lines[:MOST_LINES] + [f"and {more:,} more"] * (more > 0))


def _who(users: Sequence[Machine | Person]) -> str:
    parts = []
    for kind in Machine, Person:
        names = [each.name for each in users if isinstance(each, kind)]
        parts += [counted(len(names), kind.noun)] if names[1:] else names
    return ", ".join(parts)


def _week(shifts: Sequence[Shift]) -> str:
    days = defaultdict[str, set[int]](set)
    for shift in shifts:
        days[f"{show_hour(shift.start)}–{show_hour(shift.end)}"].update(shift.days)
    return "; ".join(f"{_days(sorted(each))} {hours}" for hours, each in days.items())


def _days(days: Sequence[int]) -> str:
    spans = []
    for _, run in groupby(enumerate(days), lambda pair: pair[1] - pair[0]):
        names = [QLocale().dayName(day + 1, QLocale.FormatType.ShortFormat) for _, day in run]
        spans.append("–".join(dict.fromkeys((names[0], names[-1]))))
    return ", ".join(spans)


def _closures(shop: Instance, clock: Clock) -> str:
    spans = {span for machine in shop.machines for span in machine.closed}
    return _how_often(spans, clock) if spans else ""


def _absences(shop: Instance, clock: Clock) -> str:
    """Say when each person is away, apart from the times at which every machine is closed."""
    closures = [{*each.closed} for each in shop.machines if shop.people]
    holidays = set.intersection(*closures) if closures else set()
    away = {each.name: {*each.closed, *each.downtimes} - holidays for each in shop.people}
    return _lines([f"{name}: {_how_often(own, clock)}" for name, own in away.items() if own])


def _how_often(spans: Collection[tuple[float, float]], clock: Clock) -> str:
    since, until = map(clock.moment, min(spans))
    times = f"{len(spans):,} times, first" if len(spans) > 1 else "Once,"
    return f"{times} from {since} until {until}."


def _on_machines(names: Sequence[str]) -> str:
    return f"On {counted(len(names), 'machine')}: {listed(names)}." if names else ""


def _under_way(shop: Instance) -> str:
    names = [*dict.fromkeys(job.order for job in shop.jobs if job.has_progress)]
    return f"{len(names):,} running, partly done or away: {listed(names)}." if names else ""


def _details(shop: Instance) -> str:
    details = [job.details for job in shop.jobs]
    details += [operation.details for job in shop.jobs for operation in job.operations]
    names = [*dict.fromkeys(name for each in details for name in dict(each))]
    return f"{listed(names, 20)}. The plan doesn't depend on that." if names else ""
