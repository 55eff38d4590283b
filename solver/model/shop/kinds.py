"""The kinds of shop, and the rules that the textbook's special ones can be combined with."""

from collections.abc import Sequence
from enum import StrEnum

from solver.model.errors import InputError, listed, quoted
from solver.model.features import DESCRIPTIVE, Feature, features_beyond
from solver.model.shop.jobs import Job

# A bill makes jobs that need each other.
_KNOWN = DESCRIPTIVE - {Feature.BILL} | {
    *(Feature.KIND, Feature.RELEASES, Feature.DUE_DATES, Feature.WEIGHTS),
    *(Feature.UNIT, Feature.FAMILIES),
}


class ShopKind(StrEnum):
    JOB = "job"  # each job keeps its route
    PERMUTATION = "permutation"  # all have one route, and all machines take them in one sequence
    OPEN = "open"  # a job's operations run in any sequence, one at a time

    __repr__ = str.__repr__

    @property
    def noun(self) -> str:
        return "an open shop" if self is ShopKind.OPEN else f"a {self} shop"


def kind_named(name: str) -> ShopKind:
    try:
        return ShopKind(name)
    except ValueError:
        choices = ", ".join(ShopKind)
        raise InputError(
            f"There is no kind of shop {quoted(name)}. Choose from {choices}."
        ) from None


def check_kind(shop: object, kind: ShopKind, jobs: Sequence[Job]) -> None:
    """Raise `InputError` if a shop uses a rule that its kind doesn't have."""
    if kind is ShopKind.JOB:
        return
    if others := features_beyond(shop, _KNOWN):
        raise InputError(
            f"{kind.noun.capitalize()} can't have {listed(others)}. Leave that out, or make it a "
            "job shop."
        )
    if kind is not ShopKind.PERMUTATION:
        return
    route = [each.machine for each in jobs[0].operations]
    if len({*route}) < len(route):
        raise InputError(f"In a permutation shop, job {jobs[0].name} can't visit a machine twice.")
    for job in jobs:
        if (own := [each.machine for each in job.operations]) != route:
            raise InputError(
                f"In a permutation shop all jobs have one route, but job {jobs[0].name} takes "
                f"{listed(route)}, and job {job.name} takes {listed(own)}. Give a job the time 0 "
                "on a machine that it passes by."
            )
