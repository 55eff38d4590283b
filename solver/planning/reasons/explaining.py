"""Why a schedule is as it is, in words."""

from collections.abc import Callable, Sequence

import numpy as np

from solver.model.instance import Instance
from solver.model.schedules.figures import name_within
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stints import CHANGEOVER
from solver.model.shop.kinds import ShopKind
from solver.model.shop.machines import Machine
from solver.model.times import show_duration
from solver.planning.reasons.crew_waits import Wait, crew_waits
from solver.planning.reasons.lot_waits import (
    fits_no_sooner,
    had_no_room,
    last_for_load,
    load_of,
    name_receipt,
    receipt_for,
    there_at,
    waited_until,
)

MOST_NAMES = 3
_NOTHING = "nothing: it could start earlier"
_CREW_CAUSES = {
    "setter": "a setter: {people} busy",
    "runner": "someone to run it: {people} busy",
    "hands": "someone to do it: {people} busy",
    "hand-over": "someone to take it over: {people} busy",
    "absent": "someone who can do it, while {people} absent",
    "off": "someone who can do it to come in",
    "tool": "{name}, which is in use for {others}",
    "yields": "its turn: the plan lets {others} go first",
    "load": "the rest of its load: {others}",
    "dry": "the last pieces from its previous step",
    "stretch": "a stretch that is long enough for its unbroken run",
}


def name_some(names: Sequence[str]) -> str:
    """Join the first few names, as in “A, B, C and 2 more”."""
    shown = [
        *names[:MOST_NAMES],
        *[f"{len(names) - MOST_NAMES:,} more"] * (len(names) > MOST_NAMES),
    ]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def people_are(shop: Instance, people: Sequence[int]) -> str:
    """Begin a clause about some people: “Ada is”, or “Ada and Ben are”."""
    names = name_some([shop.people[each].name for each in people])
    return f"{names} {'are' if len(people) > 1 else 'is'}"


def name_needed(shop: Instance, needed: int, by: int) -> str:
    """Name what a job needs: “its component Shaft”, or “order A-102”."""
    if is_component_of(shop, needed, by):
        return f"its component {name_within(shop, needed, by)}"
    return f"{'order ' * (not shop.is_component[needed])}{name_within(shop, needed, by)}"


def is_component_of(shop: Instance, job: int, other: int) -> bool:
    """Tell whether a job goes into another. The lots of an order share its components."""
    return (
        bool(shop.is_component[job])
        and shop.jobs[shop.parents[job]].order == shop.jobs[other].order
    )


def _name_operation(shop: Instance, operation: int) -> str:
    """Name an operation, in a planner's words if the shop has dates: “order A-102 step 20”."""
    if shop.kind is ShopKind.OPEN:  # its number would be that of the list, not of the schedule
        return f"job {shop.jobs[shop.arrays.job[operation]].name}"
    if shop.start is None:
        return shop.describe(operation)
    step = shop.operation(operation).step or shop.step(operation)
    return f"order {shop.jobs[shop.arrays.job[operation]].name} step {step}"


def _name_cause(shop: Instance, wait: Wait) -> str:
    others = name_some([_name_operation(shop, each) for each in wait.others])
    people = people_are(shop, wait.people)
    return _CREW_CAUSES[wait.kind].format(name=wait.name, people=people, others=others)


def _waits_for_crew(schedule: Schedule, operation: int) -> str:
    """Name the person or the tool that a step waits for last, or return "" if it is neither."""
    shop = schedule.instance
    if not (shop.arrays.crew and schedule.work_ticks[operation]):
        return ""
    earliest = int(shop.arrays.option_earliest[schedule.option[operation]])
    start, then = schedule.start_ticks[operation], ""
    waits = crew_waits(schedule, operation, max(earliest, int(schedule.arrival_ticks[operation])))
    for wait in (each for each in reversed(waits) if each.until <= start):
        if wait.kind == "closed":
            machine = shop.machine_names[schedule.machine[operation]]
            then = then or f", and then for machine {machine} to open"
        elif wait.kind == "changeover" and not wait.others:
            then = ", and then for the changeover"
        elif wait.kind in _CREW_CAUSES:
            return _name_cause(shop, wait) + then
        else:
            return _NOTHING * (wait.kind == "held")
    return ""


def pauses_of(schedule: Schedule, operation: int) -> list[str]:
    """Return sentences on what a step waits for after its start, and on who takes it over."""
    shop, sentences = schedule.instance, list[str]()
    if not (shop.arrays.crew and schedule.work_ticks[operation]):
        return []
    causes: dict[tuple[str, str], Wait] = {}
    for wait in crew_waits(schedule, operation, int(schedule.start_ticks[operation])):
        if wait.kind in _CREW_CAUSES:
            earlier = causes.get(wait[:2], Wait(""))
            causes[wait[:2]] = Wait(
                *wait[:2],
                others=(*dict.fromkeys(earlier.others + wait.others),),
                people=(*dict.fromkeys(earlier.people + wait.people),),
                until=earlier.ticks + wait.ticks,
            )
    for wait in causes.values():
        length = show_duration(shop.time(wait.ticks), shop.unit, in_days=False)
        lead = "It also waits" if sentences else "Once begun, it waits"
        sentences.append(f"{lead} {length} for {_name_cause(shop, wait)}.")
    stints = schedule.stint_ticks
    own = stints.where((stints.operation == operation) & (stints.kind != CHANGEOVER))
    changes = np.flatnonzero((np.diff(own.kind) == 0) & (np.diff(own.person) != 0))
    names = [
        (shop.people[own.person[at]].name, shop.people[own.person[at + 1]].name) for at in changes
    ]
    if turns := [f"from {one} to {other}" for one, other in dict.fromkeys(names)]:
        sentences.append(f"It is handed over {name_some(turns)}.")
    return sentences


def _name_previous(schedule: Schedule, operation: int, lets_it_start: Callable[[int], bool]) -> str:
    """Say what a step waits for from the one before it, or return "" if that has time to spare."""
    shop, before = schedule.instance, int(schedule.job_predecessor[operation])
    whole, piece = ("order", "step") if shop.start else ("job", "operation")
    machine, ready = shop.machine_names[schedule.machine[before]], int(schedule.ready_ticks[before])
    previous = (
        f"its {whole}'s previous {piece}, {f'on machine {machine}' if machine else 'by hand'}"
    )
    wait = ", and the wait after it" * bool(ready > schedule.end_ticks[before])
    if (passed := int(schedule.passed_ticks[before])) == ready:
        away = f"its {whole} to come back from outside" * bool(shop.arrays.outside[before])
        return (away or previous + wait) * lets_it_start(ready)
    if lets_it_start(max(passed, waited_until(schedule, operation))):
        return f"the first transfer from {previous}{wait}"
    machines = schedule.machine[[operation] * 2]
    start, last = shop.arrays.worked(
        machines, np.array([schedule.start_ticks[operation], ready], np.int64)
    )
    is_dry = last - start >= shop.arrays.lots.overlap[schedule.option[operation]]
    return f"{previous}, to be so far ahead that it doesn't run dry" * bool(is_dry)


def waits_for(schedule: Schedule, operation: int) -> str:
    """Say why an operation starts no earlier, in the words that follow “It waits for”."""
    instance, arrays = schedule.instance, schedule.instance.arrays
    start, end = schedule.start_ticks[operation], schedule.end_ticks
    if arrays.under_way[operation] and start == round(instance.now * arrays.scale):
        return "nothing: it is under way"
    if arrays.fixed[operation] and not arrays.under_way[operation]:
        return "nothing: it had started before the re-plan"
    if start == 0:
        return "nothing: it starts at once"
    if cause := _waits_for_crew(schedule, operation):
        return cause
    job = instance.jobs[arrays.job[operation]]
    machine = [*instance.machines, Machine("")][schedule.machine[operation]]

    def lets_it_start(moment: int, work_between: int = 0) -> bool:
        """Tell whether no open time is wasted between a moment and the operation's start."""
        if not schedule.work_ticks[operation]:
            return bool(moment == start)
        since, until = arrays.worked(
            schedule.machine[[operation] * 2], np.array([moment, start], np.int64)
        )
        return bool(until - since <= work_between)

    before, whole = schedule.job_predecessor[operation], "order" if instance.start else "job"
    previous = _name_previous(schedule, operation, lets_it_start) if before >= 0 else ""
    if arrays.under_way[operation]:
        is_down = any(until > instance.now for _, until in machine.downtimes)
        cause = f"machine {machine.name} to {'be repaired' if is_down else 'open'}"
        return f"{previous if previous and arrays.under_way[before] else cause}, and then goes on"
    causes, leader = [previous] * bool(previous), schedule.load_leader[operation]
    changeover = int(schedule.changeover_ticks[leader])
    earliest = int(arrays.option_earliest[schedule.option[operation]])
    loaded, mate = last_for_load(schedule, operation)
    arrival = max(earliest, int(schedule.arrival_ticks[operation]), loaded)
    if (share := receipt_for(instance, operation)) and lets_it_start(arrays.supplied[operation]):
        comes = instance.show_moment(share.arrives or 0)
        causes.append(f"{name_receipt(share.part, share.reference)}, which comes at {comes}")
    if loaded > there_at(schedule, operation) and lets_it_start(loaded):
        causes.append(_CREW_CAUSES["load"].format(others=_name_operation(instance, mate)))
    needed, own = arrays.needed_by(operation), int(arrays.job[operation])
    last = [each for each in needed.tolist() if lets_it_start(schedule.completion_ticks[each])]
    if last:
        latest = max(last, key=schedule.completion_ticks.__getitem__)
        more = f" (and {len(last) - 1:,} more)" * (len(last) > 1)
        causes.append(f"{name_needed(instance, latest, own)}{more} to be complete")
    ahead = schedule.machine_predecessor[leader]
    if (
        ahead >= 0
        and not (ahead == before and causes and schedule.ready_ticks[ahead] > end[ahead])
        and lets_it_start(end[ahead], changeover)
    ):
        then = " and then changes over" * bool(changeover)
        pinned = " (pinned there)" * bool(arrays.place[ahead])
        busy_with = name_some([_name_operation(instance, e) for e in load_of(schedule, ahead)])
        busy_with += ", in a load that has no room for it" * had_no_room(schedule, operation, ahead)
        causes.append(f"machine {machine.name}, which is busy with {busy_with}{pinned}{then}")
    elif (
        changeover
        and (arrays.crew or lets_it_start(earliest, changeover))  # a setter may come late
        and not lets_it_start(arrival)
    ):
        causes.append(f"machine {machine.name} to change over")
    if (held := instance.pinned_until(operation)) and lets_it_start(round(held * arrays.scale)):
        causes.append(f"its pin, which holds it until {instance.show_moment(held)}")
    elif job.release and lets_it_start(round(job.release * arrays.scale)):
        causes.append(f"its {whole}'s release at {instance.show_moment(job.release)}")
    elif job.back_on and lets_it_start(round(job.back_on * arrays.scale)):
        causes.append(f"its {whole}, which is away until {instance.show_moment(job.back_on)}")
    elif earliest and lets_it_start(earliest) and not causes:
        if instance.time(earliest) == instance.now:
            causes.append(f"the re-plan at {instance.show_moment(instance.now)}")
        else:
            state = "be repaired" if machine.downtimes else "become available"
            causes.append(f"machine {machine.name} to {state}")
    if not (causes or arrays.crew) and arrays.lots.run[schedule.option[operation]]:
        free = end[ahead] if ahead >= 0 else 0
        clock = arrays.worked(
            schedule.machine[[operation] * 3], np.array([start, arrival, free], np.int64)
        )
        prepared = clock[2] + changeover if ahead >= 0 else 0
        opening = arrays.option_opening[schedule.option[leader]] * (
            ahead < 0 or arrays.fixed[ahead]
        )
        if fits_no_sooner(schedule, operation, clock[0] - max(clock[1], prepared, opening)):
            return _CREW_CAUSES["stretch"]
    if arrival < start and lets_it_start(start - 1) and (causes or lets_it_start(arrival)):
        causes.append(f"machine {machine.name} to open")
    return ", and for ".join(causes) or _NOTHING
