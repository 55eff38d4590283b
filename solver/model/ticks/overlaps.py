"""How far two steps of a lot may overlap when pieces are passed on."""

from collections.abc import Container, Iterator, Sequence
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from solver.model.shop.jobs import Job
from solver.model.shop.operations import Alternative, Operation
from solver.model.times import Time, rounded


class Overlap(NamedTuple):
    """The times of a step that passes pieces on, and of the next, by their machines' names."""

    place: int  # of the first of the two in the route
    rest: dict[str, Time]  # the run of the pieces that follow the first transfer
    last: dict[str, Time]  # the next step's run of the last transfer
    has_passed: bool  # the first transfer is made already
    age: Time  # how long ago that was at least


def overlaps_of(job: Job, loading: Container[str]) -> Iterator[Overlap]:
    """Yield the steps of a job that may overlap with the next.

    A step that may go on a `loading` machine waits for the whole lot, as a load begins only then.
    """
    progress, quantity = job.progress, job.quantity
    for place, (step, following) in enumerate(pairwise(job.operations)):
        has_begun = place + 1 in progress and place in progress
        transfer = step.transfer or has_begun
        if not 0 < transfer < quantity or any(o.machine in loading for o in following.options):
            continue
        last = quantity - transfer * (ceil(quantity / transfer - 1e-9) - 1)
        rest = {
            each.machine: rounded(
                each.run_for(quantity, quantity) - each.run_for(transfer, quantity)
            )
            for each in _options(job, place, step)
        }
        made = progress[place].done_quantity if place in progress else 0
        age = min(each.run_for(max(made - transfer, 0), quantity) for each in step.options)
        runs = {
            o.machine: rounded(o.run_for(last, quantity))
            for o in _options(job, place + 1, following)
        }
        yield Overlap(place, rest, runs, has_begun or made >= transfer, rounded(age))


def _options(job: Job, place: int, step: Operation) -> Sequence[Alternative]:
    """Return a step's options, with any machine that it runs on though its routing lacks it."""
    own = job.progress.get(place)
    return [step.option_on(own.on_machine)] if own and own.on_machine else step.options
