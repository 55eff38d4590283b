"""What a planner has decided about single steps, and which such decisions contradict.

Doing a step never blocks another, so one greedy pass tells whether pins contradict each other.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from datetime import datetime

from solver.model.errors import InputError
from solver.model.fields import Kind, declared
from solver.model.shop.jobs import Job, pin_steps
from solver.model.shop.operations import Operation
from solver.model.times import Time, checked_time

Step = tuple[int, int]  # the number of a job, and a place in its route


@dataclass(frozen=True, slots=True)
class Pin:
    """Holds one step of a job to a machine, a person or the head of its queue, or until a time.

    `step` is the step's own number, or else its place in the route from 1. Place 1 is next, after
    what is running, and 0 is no place.
    """

    job: str = declared("Order", Kind.ORDER, role="job")
    step: str | int = declared("Step", Kind.STEP, role="step")
    _: KW_ONLY
    machine: str = declared("Machine", Kind.MACHINE, "", role="machine")
    place: int = declared("Place", Kind.NUMBER, 0, role="place")
    not_before: Time | datetime | None = declared("Not before", Kind.EARLIEST, None, role="release")
    person: str = declared("Person", Kind.PERSON, "", role="person")

    def __post_init__(self) -> None:
        for text in ("job", "step", "machine", "person"):
            object.__setattr__(self, text, str(getattr(self, text)))
        if not hasattr(self.place, "__index__") or self.place < 0:
            raise InputError(f"A pin's place must be a whole number from 1, not {self.place!r}.")
        object.__setattr__(self, "place", int(self.place))

    @property
    def is_blank(self) -> bool:
        """Whether it holds its step to nothing at all."""
        return not (self.machine or self.person) and self.not_before is None

    @property
    def name(self) -> str:
        return f"“{self.job}” step {self.step}"


def settled_pins(
    pins: Iterable[Pin], jobs: Sequence[Job], time_of: Callable[[datetime | Time], Time]
) -> dict[Step, Pin]:
    """Check the pins, and return one for each pinned step that has yet to begin.

    Several pins of one step are joined, dates become times, and each machine's places are numbered
    from 1 without gaps.
    """
    numbers, found = {job.name: at for at, job in enumerate(jobs)}, dict[Step, Pin]()
    for pin in pins:
        if not isinstance(pin, Pin):
            raise InputError(f"{pin!r} is not a Pin.")
        if pin.job not in numbers:
            raise InputError(f"A pin names the job “{pin.job}”, which the shop doesn't have.")
        job = jobs[numbers[pin.job]]
        if pin.step not in (steps := pin_steps(job.operations)):
            raise InputError(f"A pin names {pin.name}, but that job has no such step.")
        step = numbers[pin.job], steps.index(str(pin.step))
        if step[1] < len(job.started) + job.steps_under_way:
            continue
        time = checked_time(time_of(pin.not_before or 0), "A pin's time", signed=True)
        pin = fitted(replace(pin, not_before=max(time, 0) or None), job.work_left()[step[1]])
        if not pin.is_blank:
            found[step] = joined(found[step], pin) if step in found else pin
    for queue in _queues(found).values():
        for place, step in enumerate(queue, 1):
            found[step] = replace(found[step], place=place)
    return dict(sorted(found.items(), key=lambda item: (item[1].machine, item[1].place, item[0])))


def fitted(pin: Pin, operation: Operation) -> Pin:
    """Check a pin against its operation, and fill in or drop what its place implies.

    A pin with a place gets the operation's only machine if it names none. It loses the place if the
    operation has no work there.
    """
    machines = [each.machine for each in operation.options]
    if operation.is_outside and (pin.machine or pin.place):
        raise InputError(f"{pin.name} is outside work, so it can't be pinned to a machine.")
    if operation.is_by_hand and (pin.machine or pin.place):
        raise InputError(f"{pin.name} is done by hand, so it can't be pinned to a machine.")
    if pin.person and operation.is_outside:
        raise InputError(f"{pin.name} is outside work, so it can't be pinned to a person.")
    if pin.person and operation.people and pin.person not in operation.people:
        raise InputError(
            f"{pin.name} is pinned to {pin.person}, but its routing has only "
            f"{' or '.join(operation.people)}."
        )
    if pin.machine and pin.machine not in machines:
        raise InputError(
            f"{pin.name} is pinned to {pin.machine}, but its routing has only "
            f"{' or '.join(machines)}."
        )
    if pin.place and not pin.machine and operation.alternatives:
        raise InputError(f"{pin.name} has a place, so its pin must say on which machine.")
    machine = pin.machine or operation.machine * bool(pin.place)
    place = pin.place if operation.option_on(machine).duration else 0
    return replace(pin, machine=machine, place=place)


def joined(one: Pin, other: Pin) -> Pin:
    """Combine two pins of one step, or raise `InputError` if they contradict each other."""
    for first, second in ((one.machine, other.machine), (one.person, other.person)):
        if first and second and first != second:
            raise InputError(f"{one.name} is pinned both to {first} and to {second}.")
    if one.place and other.place and one.place != other.place:
        raise InputError(
            f"{one.name} is pinned to both place {one.place} and place {other.place} "
            f"on {one.machine}."
        )
    times = [each.not_before for each in (one, other) if each.not_before is not None]
    return replace(
        one,
        machine=one.machine or other.machine,
        place=one.place or other.place,
        person=one.person or other.person,
        not_before=max(times, default=None),
    )


def check_pins_can_be_met(
    pins: Mapping[Step, Pin],
    jobs: Sequence[Job],
    machines_of: Callable[[Step], list[str]],
    needs_of: Callable[[Step], list[int]],
) -> None:
    """Raise `InputError` if the pinned places make machines wait for ever.

    `machines_of` gives the machines that a step may queue for, with "" if it needs none, and
    `needs_of` the jobs that it waits for. Doing a step never blocks another, so it is enough to do
    whatever can be done until nothing is left.
    """
    queues = {machine: deque(steps) for machine, steps in _queues(pins).items()}
    at = defaultdict[int, int](int)  # how many steps of each job are done
    waiting = defaultdict[str | int, set[int]](set)  # for a machine, or for another job

    def missing(job: int) -> list[int]:
        return [each for each in needs_of((job, at[job])) if at[each] < len(jobs[each].operations)]

    free = [job for queue in queues.values() for job, _ in queue]
    while free:
        job = free.pop()
        while at[job] < len(jobs[job].operations):
            machines = machines_of(step := (job, at[job]))
            if jobs[job].needs and (others := missing(job)):
                free += others[:1] * (others[0] not in waiting)
                waiting[others[0]].add(job)
                break
            if (queue := queues.get(machines[0])) and queue[0] == step:
                queue.popleft()
                free += [queue[0][0]] if queue else waiting.pop(machines[0], ())
            elif all(map(queues.get, machines)):
                for machine in machines:
                    waiting[machine].add(job)
                break
            at[job] += 1
        else:
            free += waiting.pop(job, ())

    def blocker(job: int) -> Step:
        while others := missing(job):
            job = others[0]
        return job, at[job]

    if heads := {machine: queue[0] for machine, queue in queues.items() if queue}:
        blockers = {machine: blocker(job) for machine, (job, _) in heads.items()}
        needs = {machine: machines_of(step) for machine, step in blockers.items()}
        circle = min((_with_all_awaited(machine, needs) for machine in heads), key=len)
        clauses = [_why_blocked(pins, jobs, heads[m], blockers[m], needs[m]) for m in circle]
        raise InputError(
            f"These pins wait for each other: {'; '.join(clauses)}. Remove one of them."
            if len(circle) > 1
            else f"A pin contradicts its route: {clauses[0]}."
        )


def _why_blocked(
    pins: Mapping[Step, Pin], jobs: Sequence[Job], head: Step, blocker: Step, machines: list[str]
) -> str:
    """Say why the step at the head of a queue can't begin."""
    pin, job = pins[head], jobs[blocker[0]]
    whose = "its" if blocker[0] == head[0] else f"it waits for “{job.name}”, whose"
    has_place = blocker in pins and pins[blocker].place
    return (
        f"{pin.name} has place {pin.place} on {pin.machine}, but {whose} step "
        f"{pin_steps(job.operations)[blocker[1]]} "
        f"{'is pinned further back on' if has_place else 'needs'} "
        f"{' or '.join(machines)}{' first' * (blocker not in pins)}"
    )


def _queues(pins: Mapping[Step, Pin]) -> dict[str, list[Step]]:
    """Return each machine's steps that are pinned to a place, sorted by place."""
    places: dict[str, dict[int, Step]] = defaultdict(dict)
    for step, pin in pins.items():
        if pin.place and (other := places[pin.machine].setdefault(pin.place, step)) != step:
            raise InputError(
                f"{pins[other].name} and {pin.name} are both pinned to place {pin.place} "
                f"on {pin.machine}."
            )
    return {machine: [own[at] for at in sorted(own)] for machine, own in places.items()}


def _with_all_awaited(machine: str, needs: Mapping[str, list[str]]) -> list[str]:
    """Return a machine and all those that it waits for, directly or through others."""
    found = [machine]
    for each in found:
        found += [other for other in needs[each] if other not in found]
    return found
