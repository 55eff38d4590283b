"""How far each step of a shop with a crew can slip. It is an estimate, as stints would be recut."""

from bisect import bisect_left
from collections import defaultdict

import numpy as np

from solver.model.instance import Instance
from solver.model.schedules.crew_checker import ends_of
from solver.model.schedules.stints import CHANGEOVER, RUN, Stints
from solver.model.ticks.stretches import Stretches
from solver.model.times import Integers


def crew_slack(
    instance: Instance,
    option: Integers,
    start: Integers,
    stints: Stints,
    leader: Integers,
    passed: Integers,
) -> Integers:
    """Return each operation's slack before the makespan grows, in time that could be worked.

    A stint holds up the next one of its step, its job, its machine, its person and its tools.
    `leader` and `passed` are a schedule's `load_leader` and `passed_ticks`.
    """
    arrays, crew, size = instance.arrays, instance.arrays.crew, len(start)
    assert crew
    # An operation without work stands in as a stint that takes no time.
    idle = np.flatnonzero(arrays.option_work[option] == 0)
    kind, nobody = (np.full(len(idle), each, np.int64) for each in (RUN, -1))
    extra = idle, kind, nobody, start[idle], start[idle]
    nodes = Stints(*map(np.concatenate, zip(stints, extra, strict=True))).sorted()
    ready = arrays.after_wait(slice(None), ends_of(start, stints))
    last = np.searchsorted(nodes.operation, np.arange(size, dtype=np.int64), "right") - 1
    work = np.flatnonzero(nodes.kind != CHANGEOVER)
    first = work[np.searchsorted(nodes.operation[work], np.arange(size, dtype=np.int64))]

    first, last = first[leader], last[leader]  # the steps of a load slip together
    leads = leader[nodes.operation] == nodes.operation
    within = np.flatnonzero(nodes.operation[1:] == nodes.operation[:-1])
    passing = np.flatnonzero(arrays.lots.rest[option])
    routed = np.setdiff1d(np.flatnonzero(arrays.job[1:] == arrays.job[:-1]), passing)
    before = np.concatenate([routed, arrays.first[arrays.needed + 1] - 1])
    machine = arrays.option_machine[option[nodes.operation]]
    holds = np.flatnonzero(arrays.option_holds[option[nodes.operation]] & leads)
    staffed, users = np.flatnonzero((nodes.person >= 0) & leads), crew.tool_users
    pairs = [
        (within, within + 1),
        _handed_on(nodes, machine[holds], holds, holds),
        _handed_on(nodes, nodes.person[staffed], staffed, staffed),
        _handed_on(nodes, crew.tools, first[users], last[users]),
    ]
    fronts = np.concatenate([*(each for each, _ in pairs), last[before]])
    backs = np.concatenate(
        [*(each for _, each in pairs), first[np.append(routed + 1, arrays.needing)]]
    )
    freed = np.concatenate([nodes.end[fronts[: len(fronts) - len(before)]], ready[before]])
    gaps = np.minimum.reduce(
        [
            arrays.worked(resource, nodes.start[backs]) - arrays.worked(resource, freed)
            for resource in (machine[backs], arrays.first_person + nodes.person[backs])
        ]
    )

    slack = np.full(len(nodes.start), ready.max(), np.int64)
    np.minimum.at(slack, last, ready.max() - ready)
    for at in last[(arrays.lots.run[option] > 0) & ~arrays.timed].tolist():
        # An unbroken run that slips out of its stretch loses far more.
        hours = [*map(arrays.calendar_of, (machine[at], arrays.first_person + nodes.person[at]))]
        after = Stretches(nodes.end[at], nodes.end[at] + slack[at], hours)
        is_shut = ~(after.are_open(hours[0]) & after.are_open(hours[1]))
        slack[at] = (after.starts[is_shut] - nodes.end[at]).min(initial=slack[at])
    figures, rank = slack.tolist(), arrays.rank[arrays.job[nodes.operation[fronts]]]
    latest_first = np.lexsort((fronts, rank, nodes.start[fronts]))[::-1]
    links = np.column_stack([fronts, backs, gaps])[latest_first].tolist()
    for at in passing.tolist():  # both the first and the last transfer must come in time
        moments = np.array(
            [passed[at], start[at + 1], ready[at], nodes.end[last[at + 1]]], np.int64
        )
        clock = arrays.worked(machine[[last[at + 1]] * 4], moments).tolist()
        final = int(arrays.option_work[option[at + 1]] - arrays.lots.overlap[option[at + 1]])
        links.append([first[at], first[at + 1], clock[1] - clock[0]])
        links.append([last[at], last[at + 1], max(clock[3] - clock[2] - final, 0)])
    while True:  # only the links of transfers may run against the sequence
        before_pass = [*figures]
        for front, back, gap in links:
            figures[front] = min(figures[front], figures[back] + gap)
        if not len(passing) or figures == before_pass:
            break
    slack = np.array(figures, np.int64)
    return np.minimum(slack[last], slack[np.where(arrays.lots.rest[option] > 0, first, last)])


def _handed_on(
    nodes: Stints, resource: Integers, first: Integers, last: Integers
) -> tuple[Integers, Integers]:
    """Pair the last stint of each use of a resource with the first of the use that begins next."""
    uses: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for own, begins, node in sorted(
        np.column_stack([resource, nodes.start[first], first]).tolist()
    ):
        uses[own].append((begins, node))
    pairs = []
    for own, ends, node in np.column_stack([resource, nodes.end[last], last]).tolist():
        if (at := bisect_left(uses[own], (ends, 0))) < len(uses[own]):
            pairs.append((node, uses[own][at][1]))
    fronts, backs = np.array(pairs, np.int64).reshape(-1, 2).T
    return fronts, backs
