"""What one step's record means for the other steps of its lot."""

from dataclasses import replace
from functools import partial

from solver.ledger.log import NOT_BEGUN, Moment, StepRecord, Told, pieces_at
from solver.model.shop.jobs import Job


def with_return(job: Job, place: int, record: StepRecord) -> list[Told]:
    """Put a record's date of return on the step that it is meant for.

    Given for a done step that has no wait, the date is meant for the next step.
    """
    order, route = job.name, job.operations
    if not record.done or record.back_on is None:
        return [(order, place, record)]
    back = (order, place, replace(record, back_on=None))
    if route[place].is_outside:
        return [back]
    if route[place].has_wait or place + 1 == len(route):
        return [(order, place, record)]
    return [back, (order, place + 1, StepRecord(back_on=record.back_on))]


def with_record(
    job: Job, records: list[StepRecord], place: int, record: StepRecord, now: Moment
) -> list[StepRecord]:
    """Return a lot's records with a new one, and the others made to agree with it.

    The steps before one with progress are done, and those after an unfinished one have not begun.
    But unfinished steps with records of their own overlap. Steps that a changed route has put out
    of turn stay as they are.
    """
    was, records = records[place], [*records]
    records[place] = record = _consistent(job, place, record, now)

    def may_overlap(at: int, front: int) -> bool:
        """Tell whether a record stands. An estimate does only where pieces are passed on."""
        own = records[at]
        is_own = not own.is_estimate or (at == front and job.operations[at].transfer > 0)
        is_own |= at > front and job.operations[at - 1].transfer > 0
        return _is_in_hand(own) and is_own

    standing = [at for at in range(place) if may_overlap(at, at)] if _is_in_hand(record) else []
    first = min(standing, default=place)
    for earlier in range(first if record.has_progress else 0):
        if records[earlier].done or not was.has_progress or _is_in_hand(records[earlier]):
            records[earlier] = replace(records[earlier], back_on=None).finished(now)
    for earlier in range(place - 1, first - 1, -1):  # it has made all that the next has had
        own, passed = records[earlier], _pieces_had(records[earlier + 1])
        if not own.done and own.done_quantity < passed:
            left = None if own.is_estimate else own.time_left
            records[earlier] = replace(own, done_quantity=passed, time_left=left)
    for later in range(len(records) if record.done else place + 1, len(records)):
        own, made = records[later], records[later - 1].done_quantity
        if not (made and may_overlap(later, place)):
            records[later] = NOT_BEGUN if was.done or not own.done else own
        elif _pieces_had(own) > made:
            records[later] = replace(own, done_quantity=max(made - own.scrap, 0), time_left=None)
    for at in range(place, len(records) if record.scrap != was.scrap else 0):
        own, pieces = records[at], pieces_at(job, records, at + 1)
        if own.time_left is not None and (at > place or own.time_left == was.time_left):
            run = partial(job.operations[at].option_on(own.machine).run_for, quantity=job.quantity)
            left = round(own.time_left + run(pieces) - run(pieces + record.scrap - was.scrap), 9)
            records[at] = replace(own, time_left=left if left > 0 else None)
    for at, own in enumerate(records if any(each.scrap for each in records) else ()):
        pieces = pieces_at(job, records, at)
        is_counted = own.time_left is None and _pieces_had(own) >= pieces
        records[at] = own.finished(now) if not own.done and (is_counted or not pieces) else own
    return records


def _consistent(job: Job, place: int, record: StepRecord, now: Moment) -> StepRecord:
    """Make a record consistent. A step with all its pieces made or no time left is done."""
    is_counted = record.time_left is None and record.done_quantity >= job.quantity > 0
    if record.done or is_counted or record.time_left == record.setup_left == 0:
        return record.finished(now)
    if job.operations[place].is_outside:
        record = replace(record, done_quantity=0, machine="", time_left=None)
    record = record.fitted_to(job.operations[place])
    return replace(record, back_on=None) if record.is_running else record


def _is_in_hand(record: StepRecord) -> bool:
    """Tell whether a step has begun in the shop, and is not done."""
    return record.has_progress and not record.done and record.back_on is None


def _pieces_had(record: StepRecord) -> float:
    return record.done_quantity + record.scrap
