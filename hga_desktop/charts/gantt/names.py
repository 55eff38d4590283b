"""What bars are called, and what their tooltips say."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from os.path import commonprefix

from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.words import late_by, worded
from solver import Instance, Schedule
from solver.model import (
    LotFacts,
    Resources,
    deliveries_of,
    partly_held,
    short_orders,
    show_time,
    supplies_of,
    turns_of,
    who_does,
)
from solver.planning import machines_for
from solver.reading import listed

MOST_DETAILS = 12
MOST_UNCUT = 3  # digits; “01” doesn't read as W-101
_LAST_WORD = re.compile(r"(.*?)([0-9]+[^\W_]?|[^\W_]*)", re.DOTALL)


@lru_cache(maxsize=4)
def short_forms(names: tuple[str, ...]) -> list[list[str]]:
    """Each name, then ever shorter forms that still tell it apart: WO-2411, 2411, 11."""
    split = [m.groups() if (m := _LAST_WORD.fullmatch(name)) else ("", name) for name in names]
    series = defaultdict(list)
    for stem, ending in split:
        series[stem].append(ending)
    shared = {stem: len(commonprefix(endings)) for stem, endings in series.items()}  # noqa: RUF071
    forms = []
    for name, (stem, ending) in zip(names, split, strict=True):
        words = re.findall(r"[^\W_]+", stem)
        initials = "".join(word[0] for word in words) + ending
        if len(series[stem]) == 1:
            own = [*words[:1], initials if ending.isdecimal() else ""]
        elif ending.isdecimal():
            own = [
                initials * (len(series) > 1),
                ending,
                ending[min(shared[stem], len(ending) - 2) :] * (len(ending) > MOST_UNCUT),
            ]
        else:
            own = [ending]
        forms.append(dict.fromkeys([name, *sorted(filter(None, own), key=len, reverse=True)]))
    uses = Counter(form for own in forms for form in own)
    return [[form for at, form in enumerate(own) if not at or uses[form] == 1] for own in forms]


def job_forms(
    names: Sequence[str], shop: Instance, lots: Mapping[str, str] | None = None
) -> list[list[str]]:
    """As `short_forms`. A lot or a component follows its order's number, as in 2411/Shaft.

    Its shortest forms are those of its order. `lots` gives the order of each lot.
    """
    if shop.parents.max() < 0 and not lots:
        return short_forms(tuple(names))
    lots = lots or {}
    pieces = {
        job.name: (
            shop.jobs[shop.whole_orders[at]].order,
            job.name.removeprefix(f"{shop.jobs[shop.parents[at]].name}/"),
        )
        for at, job in enumerate(shop.jobs)
        if shop.is_component[at]
    }
    orders = tuple(dict.fromkeys(pieces[n][0] if n in pieces else lots.get(n, n) for n in names))
    forms = dict(zip(orders, short_forms(orders), strict=True))

    def of_piece(name: str, order: str, ending: str) -> list[str]:
        uncut = [e for e in forms[order] if not re.search(rf"\d{re.escape(e)}$", order)]
        return [*dict.fromkeys([name, *(each + ending for each in uncut), *forms[order]])]

    return [
        of_piece(n, pieces[n][0], f"/{pieces[n][1]}")
        if n in pieces
        else of_piece(n, lots.get(n, n), n.removeprefix(lots.get(n, n)))
        if n.startswith(lots.get(n, n))
        else [n]
        for n in names
    ]


def verdict(schedule: Schedule, job: int) -> str:
    """“2 d 3 h late”, “tardy by 7” or “on time”; nothing without a due date."""
    instance = schedule.instance
    if late := instance.time(schedule.tardiness_ticks[instance.arrays.lots.lead[job]]):
        return late_by(instance, Clock(instance).span(late))
    if instance.on_hold and instance.jobs[job].order in partly_held(instance):
        return "partly on hold"
    return "" if instance.jobs[job].due is None else "on time"


def step_name(schedule: Schedule, number: int) -> tuple[str, str]:
    """Name an operation: “step”, “20” by the planner's number, or else “operation”, “2 of 3”."""
    instance = schedule.instance
    if step := instance.operation(number).step:
        return "step", step
    route = schedule.route(int(instance.arrays.job[number])).tolist()
    place = f"{route.index(number) + 1} of {len(route)}" if number in route else "without work"
    return worded(instance, "operation"), place


def operation_title(schedule: Schedule, number: int) -> str:
    """Name an operation with its job: “Order WO-2411, step 20”."""
    instance = schedule.instance
    job = instance.jobs[instance.arrays.job[number]]
    return f"{worded(instance, 'Job')} {job.name}, {' '.join(step_name(schedule, number))}"


def pin_words(instance: Instance, number: int) -> str:
    """What an operation's pin holds, such as “next on Saw”. Nothing without a pin."""
    if (pin := instance.arrays.pins.get(number)) is None:
        return ""
    place = "next " if pin.place == 1 else f"place {pin.place} " * bool(pin.place)
    words = [f"{place}on {pin.machine}"] if pin.machine else []
    words += [f"with {pin.person}"] * bool(pin.person)
    if held := instance.pinned_until(number):
        words.append(f"not before {Clock(instance).moment(held)}")
    return ", ".join(words)


def who_works(schedule: Schedule, number: int) -> list[str]:
    """Say who does which part of an operation, in a shop with people."""
    if not Resources(schedule.instance).people:
        return []
    turns = turns_of(schedule, number)
    return who_does(turns, Clock(schedule.instance).moment, bool(schedule.holds_machine[number]))


def lot_words(schedule: Schedule, number: int) -> dict[str, str]:
    """Tell of an operation's lot, load, transfers and material, each under a title."""
    shop, facts = schedule.instance, LotFacts(schedule)
    if not shop.moves_lots:
        return {}
    job = facts.job(number)
    pieces = [each.quantity for each in shop.jobs if each.order == job.order]
    share = f"{show_time(job.quantity)} of the {show_time(sum(pieces))} pieces left of {job.order}"
    short = short_orders(shop).get(job.order)
    words = {
        "Lot": share * (len(pieces) > 1),
        "Load": facts.load(number),
        "Run": "; ".join(facts.flow(number)),
        "Material": listed(facts.material(number, Clock(shop).moment), 4),
        "Scrap": f"{job.order} is {short}" * bool(short),
    }
    return {title: text for title, text in words.items() if text}


def describe(schedule: Schedule, number: int) -> str:
    instance, clock = schedule.instance, Clock(schedule.instance)
    job_number, operation = instance.arrays.job[number], instance.operation(number)
    job = instance.jobs[job_number]
    ticks = schedule.start_ticks, schedule.end_ticks, schedule.work_ticks, schedule.changeover_ticks
    start, end, work, changeover = (instance.time(each[number]) for each in ticks)
    machine = instance.machine_names[schedule.machine[number]]
    able = (instance.machine_names[each] for each in machines_for(schedule, number))
    others = [name for name in able if name != machine]
    wait = instance.time(schedule.ready_ticks[number] - schedule.end_ticks[number])
    progress = job.progress.get(instance.step(number) - 1)
    whole = int(deliveries_of(instance)[job_number])
    parent = instance.parents[job_number] if instance.is_component[job_number] else -1
    due = instance.jobs[whole].due
    needs = [f"{name} ({clock.moment(done)})" for name, done in supplies_of(schedule, number)]
    facts = {
        "Who": listed(who_works(schedule, number), 8),
        "Tools": ", ".join(operation.tools),
        "Goes into": parent >= 0 and instance.jobs[parent].name,
        "Needs": needs and listed(needs, 4),
        "Pinned": pin_words(instance, number),
        "Part": job.part,
        "Quantity": show_time(job.quantity) if job.part or job.quantity != 1 else "",
        "Done already": progress and progress.done_quantity and show_time(progress.done_quantity),
        **lot_words(schedule, number),
        "Family": operation.family,
        "Changeover before": changeover and clock.work(changeover),
        "Wait after": wait and clock.span(wait),
        "Could also run on": ", ".join(others[:6]) + "…" * (len(others) > 6),
        "Order due" if parent >= 0 else "Due": due is not None
        and f"{clock.due(due)} ({verdict(schedule, whole)})",
    }
    details = [*job.details, *operation.details][:MOST_DETAILS]
    return "\n".join(
        [
            operation_title(schedule, number),
            (f"Machine {machine}" if machine else "By hand" if work else "Outside work")
            + ", under way" * bool(instance.arrays.under_way[number]),
            f"{clock.moment(start)} to {clock.moment(end)}"
            + f" (takes {clock.work(work)})" * bool(machine or work),
            *(f"{name}: {text}" for name, text in [*facts.items(), *details] if text),
        ]
    )
