"""An instance as the kernels see it."""

import numpy as np

from solver.kernels.problem import FULL, Crew, Hours, Lists, Loads, Lots, Needs, Overlaps, Problem
from solver.model.instance import Instance
from solver.model.shop.kinds import ShopKind
from solver.model.times import Integers


def problem_of(
    instance: Instance,
    options: Integers,
    not_before: Integers | None = None,
    load: Integers | None = None,
) -> Problem:
    """Build the kernels' problem from some options, which must be sorted by number.

    It has only their operations, jobs and machines, numbered anew. All weights are 0, so only the
    makespan counts. `not_before` may give each operation of the shop a later earliest start. With
    `load`, only operations that have the same number there may share a load.
    """
    arrays, machine_count = instance.arrays, len(instance.machines)
    owner = arrays.option_operation[options]
    operations, operation = _renumbered(owner, len(arrays.job))
    jobs, job = _renumbered(arrays.job[operations], len(instance.jobs))
    work, earliest = arrays.option_work[options], arrays.option_earliest[options]
    holds = arrays.option_holds[options]
    # An option that holds no machine queues with nothing, so it gets a machine of its job's own.
    machines, machine = _renumbered(
        np.where(holds, arrays.option_machine[options], machine_count + arrays.job[owner]),
        machine_count + len(instance.jobs),
    )
    calendar = arrays.calendar_number[np.minimum(machines, machine_count)]
    calendars = [*arrays.calendars, *filter(None, [arrays.wait_calendar])]
    rest, kind, fill = (
        arrays.lots.rest[options],
        arrays.lots.kind[options],
        arrays.lots.fill[options] * FULL,
    )
    if load is not None:
        kind = (np.unique(kind * len(load) + load[owner], return_inverse=True)[1] + 1) * (kind > 0)
    _, firsts, lead = np.unique(arrays.lots.lead[jobs], return_index=True, return_inverse=True)
    return Problem(
        job=job.astype(np.int32),
        wait=arrays.wait[operations],
        working_wait=arrays.working_wait[operations],
        operation=operation.astype(np.int32),
        machine=machine.astype(np.int32),
        work=work,
        setup=arrays.option_setup[options],
        earliest=earliest if not_before is None else np.maximum(earliest, not_before[owner]),
        opening=arrays.option_opening[options],
        place=_places(instance)[owner].astype(np.int32),
        row=(arrays.changeovers.row[options] * holds).astype(np.int32),
        column=(arrays.changeovers.column[options] * holds).astype(np.int32),
        changeovers=arrays.changeovers.times,
        calendar=calendar.astype(np.int32),
        calendars=[Hours(c.opens, c.closes, c.horizon, c.week, c.weekly) for c in calendars],
        wait_calendar=len(arrays.calendars) if arrays.wait_calendar else -1,
        due=arrays.due[jobs],
        weight=np.zeros(len(jobs)),
        is_permutation=instance.kind is ShopKind.PERMUTATION,
        is_open=instance.kind is ShopKind.OPEN,
        needs=_needs(instance, operations, jobs),
        overlaps=Overlaps(rest, arrays.lots.overlap[options]) if rest.any() else None,
        loads=Loads(kind.astype(np.int32), fill.astype(np.int64)) if kind.any() else None,
        lots=Lots(firsts[lead].astype(np.int32)) if len(firsts) < len(jobs) else None,
        unbroken=arrays.lots.run[options] if arrays.lots.run[options].any() else None,
        limit=arrays.limit,
        crew=_crew(instance, options, operations, np.minimum(machines, machine_count)),
    )


def _places(instance: Instance) -> Integers:
    """Return each operation's pinned place. With a crew, a running one takes the first."""
    arrays = instance.arrays
    if not arrays.crew:
        return arrays.place
    own = arrays.option_first[:-1]
    machine, is_running = arrays.option_machine[own], arrays.under_way & arrays.option_holds[own]
    places: Integers = arrays.place.copy()
    for at in np.flatnonzero(is_running)[::-1]:  # a load has several
        places[(places > 0) & (machine == machine[at])] += 1
        places[at] = 1
    return places


def _crew(
    instance: Instance, options: Integers, operations: Integers, machines: Integers
) -> Crew | None:
    """Return what these options need of people and tools. `machines` are the shop's numbers."""
    arrays, crew = instance.arrays, instance.arrays.crew
    if crew is None:
        return None
    counts = np.diff(crew.tool_first)[operations]
    tools = crew.tools[np.isin(crew.tool_users, operations)]
    return Crew(
        calendar=arrays.calendar_number[arrays.first_person :].astype(np.int32),
        teams=crew.teams,
        setters=crew.setters[options].astype(np.int32),
        runners=crew.runners[options].astype(np.int32),
        attention=crew.attention[options].astype(np.int32),
        first_changeover=crew.first_changeover[options] * arrays.option_holds[options],
        machine_free=crew.machine_free[machines],
        tools=Lists(
            np.append(0, np.cumsum(counts, dtype=np.int64)).astype(np.int32), tools.astype(np.int32)
        ),
        tool_counts=crew.tool_counts.astype(np.int32),
        is_running=arrays.under_way[operations].astype(np.int32),
        at_work=crew.person_at_work[operations].astype(np.int32),
    )


def _needs(instance: Instance, operations: Integers, jobs: Integers) -> Needs | None:
    """Return the needs among these operations and jobs, in the problem's numbers."""
    if not len((arrays := instance.arrays).needed):
        return None
    # A needed job that is left out already counts in the earliest starts.
    inside = np.isin(arrays.needing, operations) & np.isin(arrays.needed, jobs)
    if not inside.any():
        return None
    needing = np.searchsorted(operations, arrays.needing[inside])
    needed = np.searchsorted(jobs, arrays.needed[inside])
    return Needs(*(each.astype(np.int32) for each in (needing, needed, arrays.rank[jobs])))


def open_options(instance: Instance) -> Integers:
    """Return the options of the operations whose times a plan decides."""
    return np.flatnonzero(~instance.arrays.timed[instance.arrays.option_operation])


def _renumbered(numbers: Integers, limit: int) -> tuple[Integers, Integers]:
    """Return the distinct numbers, sorted, and the place of each given number among them."""
    occurs = np.bincount(numbers, minlength=limit) > 0
    return np.flatnonzero(occurs), (np.cumsum(occurs, dtype=np.int64) - 1)[numbers]
