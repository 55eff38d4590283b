"""Which jobs wait for which others, and which of them are components of one order."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from solver.model.errors import InputError
from solver.model.shop.jobs import Job, Need, pin_steps

MOST_NAMED = 8


class Link(NamedTuple):
    """The step at `place` in the route of `job` waits until the job `needed` is complete."""

    job: int
    place: int
    needed: int


class Circle(InputError):
    """The error that needs go round: each of `names` needs the next, and the last the first."""

    def __init__(self, message: str, names: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.names = names


def place_of(need: Need, job: Job) -> int:
    """Return the place in a job's route, from 0, of the step that has this need."""
    if not need.at:
        return 0
    if need.at not in (steps := pin_steps(job.operations)):
        raise InputError(
            f"“{job.name}” needs “{need.job}” at step {need.at}, but has no such step."
        )
    return steps.index(str(need.at))


def lots_by_name(jobs: Sequence[Job]) -> dict[str, list[int]]:
    """Map each name to the numbers of the jobs that it stands for: an order's to all its lots."""
    numbers: dict[str, list[int]] = {}
    for at, job in enumerate(jobs):
        to_be_cut = (f"{job.name}/{number}" for number in range(2, job.lots + 1))
        for name in {job.name, job.order, *to_be_cut}:
            numbers.setdefault(name, []).append(at)
    return numbers


def links_of(jobs: Sequence[Job]) -> list[Link]:
    """Return all needs as links between numbers, sorted by job and then by step."""
    if not any(job.needs for job in jobs):
        return []
    numbers, links = lots_by_name(jobs), set()
    for at, job in enumerate(jobs):
        for need in job.needs:
            if need.job not in numbers:
                raise InputError(f"“{job.name}” needs “{need.job}”, which the shop doesn't have.")
            links |= {Link(at, place_of(need, job), each) for each in numbers[need.job]}
    return sorted(links)


def needed_first(needs: Mapping[str, Iterable[str]], verb: str = "needs") -> list[str]:
    """Sort names so that each follows all that it needs. Raise `Circle` if needs go round."""
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        names = error.args[1][:0:-1]
    quoted = [f"“{name}”" for name in names]
    if len(names) == 1:
        raise Circle(f"{quoted[0]} {verb} itself, so it could never begin.", names)
    if len(names) > MOST_NAMED:
        quoted[MOST_NAMED - 1 :] = [f"{len(names) - MOST_NAMED + 1:,} more in turn, the last of"]
    chain = f", which {verb} ".join([*quoted[1:], quoted[0]]).replace("of, which", "of which")
    raise Circle(f"{quoted[0]} {verb} {chain}. That is a circle, so none could begin.", names)


def is_component(job: Job, of: str) -> bool:
    """Tell whether a job that `of` needs is a component of it, and not an order itself."""
    return job.due is None and job.name.startswith(f"{of}/")


def parents_of(jobs: Sequence[Job]) -> dict[str, str]:
    """Map the name of each component to that of the job which it goes into."""
    if not any(job.needs for job in jobs):
        return {}
    numbers = lots_by_name(jobs)
    return {
        jobs[at].name: job.name
        for job in jobs
        for need in job.needs
        for at in numbers.get(need.job, ())
        if is_component(jobs[at], job.name)
    }


def components_under(jobs: Sequence[Job], names: Collection[str]) -> set[str]:
    """Return these names together with those of their components, at every level."""
    found, parents = set(names), parents_of(jobs)
    for name in sorted(parents, key=len):  # a parent's name is the shorter
        if parents[name] in found:
            found.add(name)
    return found


def without_loose_needs(jobs: Sequence[Job]) -> list[Job]:
    """Drop the needs for jobs that are gone, and move those of lost steps to the first step."""
    names = lots_by_name(jobs)

    def fitted(job: Job) -> Job:
        steps = pin_steps(job.operations)
        kept = (need for need in job.needs if need.job in names)
        return replace(job, needs=[each if each.at in steps else Need(each.job) for each in kept])

    return [fitted(job) if job.needs else job for job in jobs]
