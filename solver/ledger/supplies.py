"""What the progress of an order says about its components, and about the orders that it needs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from solver.ledger.log import NOT_BEGUN, StepRecord
from solver.model.shop.jobs import Job, Need
from solver.model.shop.needs import place_of
from solver.model.shop.operations import Operation


def has_begun(operation: Operation, record: StepRecord) -> bool:
    """Tell whether a step has begun. Being away counts only if the step is outside work."""
    return (record if operation.is_outside else replace(record, back_on=None)).has_progress


def needs_met(job: Job, records: Sequence[StepRecord]) -> Iterator[Need]:
    """Yield the needs of the steps that have begun, which nothing waits for any longer."""
    for need in job.needs:
        if has_begun(job.operations[at := place_of(need, job)], records[at]):
            yield need


def users_of(jobs: Iterable[Job]) -> dict[str, list[Job]]:
    """Map the name of each job that is needed to those of these jobs that need it."""
    users: dict[str, list[Job]] = {}
    for job in jobs:
        for need in job.needs:
            users.setdefault(need.job, []).append(job)
    return users


def records_before_need(
    job: Job, records: Sequence[StepRecord], needed: str
) -> list[StepRecord] | None:
    """Return a job's records as they were before it began a step that needs `needed`.

    Return None if no step that needs it has begun.
    """
    places = [place_of(need, job) for need in needs_met(job, records) if need.job == needed]
    if not places:
        return None
    return [*records[: min(places)], *[NOT_BEGUN] * (len(records) - min(places))]
