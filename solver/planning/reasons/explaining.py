"""Why a schedule is as it is, in words."""

from collections.abc import Sequence

import numpy as np

from solver.model.instance import Instance
from solver.model.schedules.figures import name_within
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stints import CHANGEOVER
from solver.model.shop.kinds import ShopKind
from solver.model.shop.machines import Machine
from solver.model.times import show_duration
from solver.planning.reasons.crew_waits import Wait, crew_waits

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
    if shop.parents[needed] == by:
        return f"its component {name_within(shop, needed, by)}"
    return f"{'order ' * int(shop.parents[needed] < 0)}{name_within(shop, needed, by)}"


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
    if arrays.under_way[operation]:
        is_down = any(until > instance.now for _, until in machine.downtimes)
        return f"machine {machine.name} to {'be repaired' if is_down else 'open'}, and then goes on"

    def lets_it_start(moment: int, work_between: int = 0) -> bool:
        """Tell whether no open time is wasted between a moment and the operation's start."""
        if not schedule.work_ticks[operation]:
            return bool(moment == start)
        since, until = arrays.worked(
            schedule.machine[[operation] * 2], np.array([moment, start], np.int64)
        )
        return bool(until - since <= work_between)

    whole, piece = ("order", "step") if instance.start else ("job", "operation")
    causes, changeover = [], int(schedule.changeover_ticks[operation])
    arrival = earliest = int(arrays.option_earliest[schedule.option[operation]])
    if (before := schedule.job_predecessor[operation]) >= 0:
        arrival = max(arrival, ready := int(schedule.ready_ticks[before]))
        if lets_it_start(ready):
            previous = instance.machine_names[schedule.machine[before]]
            wait = ", and the wait after it" * bool(ready > end[before])
            where = f"on machine {previous}" if previous else "by hand"
            causes.append(
                f"its {whole} to come back from outside"
                if arrays.outside[before]
                else f"its {whole}'s previous {piece}, {where}{wait}"
            )
    needed, own = arrays.needed_by(operation), int(arrays.job[operation])
    arrival = int(schedule.completion_ticks[needed].max(initial=arrival))
    last = [each for each in needed.tolist() if lets_it_start(schedule.completion_ticks[each])]
    if last:
        latest = max(last, key=schedule.completion_ticks.__getitem__)
        more = f" (and {len(last) - 1:,} more)" * (len(last) > 1)
        causes.append(f"{name_needed(instance, latest, own)}{more} to be complete")
    ahead = schedule.machine_predecessor[operation]
    if (
        ahead >= 0
        and not (ahead == before and causes and schedule.ready_ticks[ahead] > end[ahead])
        and lets_it_start(end[ahead], changeover)
    ):
        then = " and then changes over" * bool(changeover)
        pinned = " (pinned there)" * bool(arrays.place[ahead])
        busy_with = _name_operation(instance, ahead)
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
    if arrival < start and lets_it_start(start - 1) and (causes or lets_it_start(arrival)):
        causes.append(f"machine {machine.name} to open")
    return ", and for ".join(causes) or _NOTHING
