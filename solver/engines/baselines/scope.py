"""Which engines a shop can have, and why it can't have the others."""

from solver.engines.rules import DYNAMIC_RULES
from solver.engines.settings import ENGINE_TITLES
from solver.model.errors import counted, listed
from solver.model.features import Feature, features_beyond
from solver.model.instance import PLAIN_TIMING_KNOWS, Instance
from solver.model.shop.kinds import ShopKind

MOST_BOTTLENECK_OPERATIONS = 2_500
_FLOW_KNOWS = PLAIN_TIMING_KNOWS - {Feature.AVAILABILITY, Feature.PROGRESS, Feature.PAST} | {
    Feature.KIND
}


def engines_for(shop: Instance) -> list[str]:
    """List the engines that are worth running on a shop, the searches first."""
    # These two do run, but without due dates or weights they have nothing of their own to go by.
    weights = shop.arrays.weight
    is_idle = {"edd": not shop.has_due_dates, "wspt": weights.min() == weights.max()}
    return [name for name in ENGINE_TITLES if not (is_idle.get(name) or why_not(name, shop))]


def why_not(engine: str, shop: Instance) -> str | None:
    """Say why an engine can't take a shop, or return None if it can."""
    reason = None
    if engine in DYNAMIC_RULES and not shop.has_due_dates:
        reason = "needs due dates, and this shop has none"
    elif engine in DYNAMIC_RULES and shop.arrays.crew:
        reason = "can't plan people or tools"
    elif engine in ("johnson", "neh"):
        reason = _why_no_flow_shop(shop) or (_why_not_johnson(shop) if engine != "neh" else None)
    elif engine == "sb":
        reason = _why_not_bottleneck(shop)
    return reason and f"{ENGINE_TITLES[engine]} {reason}."


def _why_no_flow_shop(shop: Instance) -> str | None:
    if shop.kind is ShopKind.OPEN:
        return "needs a flow shop, and this is an open shop"
    route = [each.machine for each in shop.jobs[0].operations]
    for job in shop.jobs:
        if [each.machine for each in job.operations] != route:
            return f"needs a flow shop, but jobs {shop.jobs[0].name} and {job.name} differ in route"
    if others := features_beyond(shop, _FLOW_KNOWS):
        return f"can't take {listed(others)}"
    if len({*route}) < len(route):
        return "needs a flow shop, but here the jobs visit a machine twice"
    return "needs two machines or more" if len(route) < 2 else None


def _why_not_johnson(shop: Instance) -> str | None:
    times = shop.arrays.duration.reshape(len(shop.jobs), -1).T
    if len(times) > 3:
        return f"needs two machines or three, and this shop has {counted(len(times), 'machine')}"
    if len(times) == 3 and times[1].max() > max(times[0].min(), times[2].min()):
        return (
            "takes three machines only if no time on the middle one exceeds the shortest on the "
            "first, or the shortest on the last"
        )
    return "can't take release times" if shop.arrays.earliest.any() else None


def _why_not_bottleneck(shop: Instance) -> str | None:
    if shop.kind is not ShopKind.JOB:
        return f"needs a job shop, and this is {shop.kind.noun}"
    if not shop.has_plain_timing:
        return f"can't take {listed(features_beyond(shop, PLAIN_TIMING_KNOWS))}"
    if shop.operation_count > MOST_BOTTLENECK_OPERATIONS:
        return (
            f"takes {MOST_BOTTLENECK_OPERATIONS:,} operations at most, and this shop has "
            f"{shop.operation_count:,}"
        )
    return None
