"""The pieces that orders lack, as they were scrapped, or asked for after the order was finished."""

from collections import defaultdict
from math import ceil

from solver.ledger.log import Log, records_of
from solver.ledger.lots import Launch
from solver.ledger.stock import Wants
from solver.model.components import pieces_for
from solver.model.instance import Instance


def shortfalls_of(asked: Instance, launch: Launch, log: Log) -> dict[str, float]:
    """Return what each order or component lacks, unless that is made again or done without.

    To do without some pieces of a component leaves short the job that it goes into.
    """
    scrapped = (name for name, own in log.steps.items() if any(r.scrap for r in own.values()))
    known = (job.name for job in asked.jobs if job.short)
    names = {*map(launch.source_of, scrapped), *known, *log.lots} & launch.wanted.keys()
    for name in [*names]:
        while name := launch.source_of(launch.parents.get(name, "")):
            names.add(name)
    found, unsupplied = {}, defaultdict[str, float](float)
    for name in sorted(names, key=len, reverse=True):  # a component's name is the longer
        order, lots = launch.wanted[name], launch.lots_of(name)
        scrap = defaultdict[str, float](float)  # of the lots that share their components
        for lot in lots:
            records = records_of(launch.jobs[lot.name_in(name)], log)
            scrap[lot.name_in(name) if lot.added else name] += sum(r.scrap for r in records)
        lost = sum(max(pieces, unsupplied[lot]) for lot, pieces in scrap.items())
        short = order.quantity + order.short - sum(lot.pieces for lot in lots) + lost
        accepted = min(log.accepted.get(name, 0), short)
        if round(short - accepted, 9) > 0:
            found[name] = pieces_for(round(short - accepted, 9), 1)
        if accepted > 0 and (above := launch.parents.get(name)):
            user = above if above in launch.added else launch.source_of(above)
            for want in Wants(asked, launch).of(launch.jobs[above]):
                pieces = ceil(accepted / want.per_piece - 1e-9) * (want.component == name)
                unsupplied[user] = max(unsupplied[user], pieces)
    return found
