"""Which jobs can't be planned, as they or something that they wait for is on hold."""

from collections.abc import Mapping

from solver.ledger.log import Log, records_of
from solver.ledger.lots import Launch
from solver.ledger.supplies import needs_met
from solver.model.shop.jobs import Job


def with_all_held_up(
    causes: Mapping[str, str], open_jobs: Mapping[str, Job], launch: Launch, log: Log
) -> dict[str, str]:
    """Add to the jobs on hold their components, and all that needs them. Each has its reason."""
    held = dict(causes)
    if not held:
        return held
    users, components = dict[str, list[str]](), dict[str, list[str]]()
    for name, job in open_jobs.items():
        components.setdefault(launch.parents.get(name, ""), []).append(name)
        for need in {*job.needs} - {*needs_met(job, records_of(job, log))} if job.needs else ():
            users.setdefault(need.job, []).append(name)
    for name in (todo := [*held]):  # which grows meanwhile
        order, is_component = open_jobs[name].order, name in launch.parents
        why = held[name] if is_component else f"waits for “{order}”"
        reasons = dict.fromkeys([*users.get(name, ()), *users.get(order, ())], why)
        reasons |= dict.fromkeys(components.get(name, ()), held[name])
        todo += (new := [each for each in reasons if each not in held])
        held |= {each: reasons[each] for each in new}
    return held
