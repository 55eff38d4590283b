"""A problem's name in the three fields of Graham, Lawler, Lenstra and Rinnooy Kan (1979)."""

from solver.kernels.objective import Objective
from solver.model.instance import Instance
from solver.model.shop.kinds import ShopKind

Term = tuple[str, str]  # a symbol, and what it means
_SUMS = {Objective.TARDINESS: "Tj", Objective.COMPLETION: "Cj", Objective.LATE_JOBS: "Uj"}


def objective_noun(shop: Instance | None, objective: Objective) -> str:
    """Name an objective as a textbook does, which says “weighted” only of a shop with weights."""
    if shop and shop.has_weights:
        return objective.noun
    return objective.noun.replace("weighted ", "" if objective is Objective.LATE_JOBS else "total ")


def is_weighted_time(shop: Instance, objective: Objective) -> bool:
    """Tell whether an objective's value is weights times times, which no clock would show."""
    return shop.has_weights and objective in (Objective.TARDINESS, Objective.COMPLETION)


def three_field(shop: Instance, objective: Objective) -> str:
    """Return a name such as `1 | rj | Lmax`."""
    machines, rules, goal = (
        ", ".join(symbol for symbol, _ in field) for field in three_field_terms(shop, objective)
    )
    return f"{machines} | {rules} | {goal}".replace("|  |", "||")


def three_field_terms(shop: Instance, objective: Objective) -> list[list[Term]]:
    """List the terms for the machines, for the rules and for the objective."""
    arrays, routes = shop.arrays, [[op.machine for op in job.operations] for job in shop.jobs]
    rules = {
        ("rj", "release times"): any(job.release for job in shop.jobs),
        ("prmu", "one sequence of jobs on all machines"): shop.kind is ShopKind.PERMUTATION
        and len(routes[0]) > 1,
        ("rcrc", "a job may visit a machine again"): any(len({*r}) < len(r) for r in routes),
        ("prec", "jobs that need others"): len(arrays.needed),
        ("sjk", "changeovers"): arrays.changeovers,
        ("lags", "waits between operations"): arrays.wait.any() or arrays.working_wait.any(),
        ("brkdwn", "times at which a machine is not available"): arrays.calendars
        or any(each.available_from or each.downtimes for each in shop.machines),
        ("p-batch", "machines that work in loads"): any(each.holds for each in shop.machines),
        ("overlap", "operations of one job that overlap"): arrays.lots.rest.any(),
        ("res", "people or tools"): arrays.crew,
    }
    return [
        [_machines(shop, routes)],
        [term for term, holds in rules.items() if holds],
        [_goal(shop, objective)],
    ]


def _machines(shop: Instance, routes: list[list[str]]) -> Term:
    arrays, count = shop.arrays, len(shop.machines)
    if count == 1:
        return "1", "one machine"
    if shop.kind is ShopKind.OPEN:
        symbol, kind = "O", "an open shop"
    elif arrays.has_alternatives and shop.operation_count == len(shop.jobs):
        is_alike = (arrays.option_work == arrays.duration[arrays.option_operation]).all()
        is_free = len(arrays.option_work) == count * len(shop.jobs)
        symbol, kind = (
            ("P", "identical parallel machines")
            if is_alike and is_free
            else ("R", "unrelated parallel machines")
        )
    elif arrays.has_alternatives:
        symbol, kind = "FJ", "a flexible job shop"
    elif all(route == routes[0] for route in routes) and len({*routes[0]}) == len(routes[0]):
        symbol, kind = "F", "a flow shop, in which all jobs have one route"
    else:
        symbol, kind = "J", "a job shop"
    return f"{symbol}{count}", f"{kind}; there are {count:,} machines"


def _goal(shop: Instance, objective: Objective) -> Term:
    if objective not in _SUMS:
        return "Lmax" if objective.counts_jobs else "Cmax", f"the {objective.noun}"
    weight = "wj" * any(job.weight != 1 for job in shop.jobs)
    return f"Σ{weight}{_SUMS[objective]}", f"the {objective.noun}"
