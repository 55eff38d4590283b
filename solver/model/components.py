"""Makes a job for each component in a bill of materials, and takes those jobs out again."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace

from solver.model.errors import InputError
from solver.model.instance import MAX_OPERATIONS, Instance
from solver.model.shop.jobs import Component, Job, Need, Part, pin_steps
from solver.model.shop.needs import needed_first, parents_of, place_of
from solver.model.shop.operations import Operation
from solver.model.ticks.arrays import MAX_OPTIONS

MAX_DEPTH = 20


def with_components(shop: Instance) -> Instance:
    """Return the shop with a job such as `A-101/Shaft` for each component that has a routing."""
    if not shop.components:
        return shop
    return replace(shop, jobs=Bill(shop.components, shop.parts).exploded(shop.jobs))


def way_down(
    name: str, parts: Mapping[str, str], below: Mapping[str, Container[str]]
) -> tuple[str, ...]:
    """Split a component's name into the nearest job above it and the parts down to its own.

    `parts` has the part of each job, and `below` the components of each part. The result is empty
    for a name that no component would have.
    """
    ways: dict[int, tuple[tuple[str, ...], str]] = {}  # by where a name ends: its way and its part
    cuts = [at for at, sign in enumerate(name) if sign == "/"]
    for end in [*cuts[: 5 * MAX_DEPTH], len(name)]:  # a part's own name may have slashes too
        if end < len(name) and parts.get(name[:end]):
            ways[end] = (name[:end],), parts[name[:end]]
            continue
        for cut, (way, above) in [*ways.items()]:
            if (part := name[cut + 1 : end]) in below.get(above, ()):
                ways[end] = (*way, part), part
    return ways[len(name)][0] if len(name) in ways else ()


def pieces_for(quantity: float, per_piece: float) -> float:
    """Multiply two quantities without the noise of binary fractions."""
    pieces = float(f"{quantity * per_piece:.15g}")
    return int(pieces) if pieces.is_integer() else pieces


class Bill:
    """A bill of materials, which adds the components' jobs to orders or takes them out.

    Making one raises `InputError` if the bill has a circle or nests too deep.
    """

    def __init__(self, components: Sequence[Component], parts: Sequence[Part]) -> None:
        self._parts = {part.name: part for part in parts if part.operations}
        self._made: dict[str, list[Component]] = defaultdict(list)
        for each in components:
            if each.name in self._parts and each.quantity:
                self._made[each.part].append(each)
        self.bought = [*dict.fromkeys(c.name for c in components if c.name not in self._parts)]
        # For one order of each part: the operations and the options of all its components.
        self._sizes: dict[str, tuple[int, int]] = {}
        depths: dict[str, int] = {}
        below = {part: {each.name: None for each in own} for part, own in self._made.items()}
        self._below = below
        for part in needed_first(below, "is made from"):
            names = below.get(part, {})
            depths[part] = max((depths[name] + 1 for name in names), default=0)
            if depths[part] > MAX_DEPTH:
                raise InputError(
                    f"The components of “{part}” nest deeper than the limit of {MAX_DEPTH}.",
                    subject=part,
                )
            sizes = [self._size(self._parts[name].operations, name) for name in names]
            self._sizes[part] = sum(each[0] for each in sizes), sum(each[1] for each in sizes)

    def exploded(self, jobs: Sequence[Job]) -> list[Job]:
        """Return each job followed by its components, keeping any component that is given."""
        if not self._made:
            return list(jobs)
        given = {job.name: job for job in jobs}
        parts = {job.name: job.part for job in jobs}
        listed = {name for name in given if "/" in name and way_down(name, parts, self._below)}
        self._check_size([job for job in jobs if job.name not in listed])
        found: dict[str, Job] = {}
        lots: dict[str, list[Job]] = defaultdict(list)  # they follow the job they were cut from
        for job in (job for job in jobs if job.lot_of and job.name not in listed):
            lots[job.name.rpartition("/")[0]].append(job)

        def add(job: Job) -> None:
            if job.name in found:
                raise InputError(
                    f"Two components would be named “{job.name}”. Rename one of them.",
                    subject=job.name,
                )
            below = [*self._components(job)]
            found[job.name] = _with_needs(job, [need for need, _ in below])
            own = [each for each in lots.pop(job.name, ()) if each.name not in found]
            for each in own + [each for _, each in below]:
                add(given.get(each.name, each))

        for job in jobs:
            if job.name not in listed and not (job.lot_of and job.name in found):
                add(job)
        return list(
            (found | {name: job for name, job in given.items() if name not in found}).values()
        )

    def folded(self, jobs: Sequence[Job], netted: Container[str] = ()) -> list[Job]:
        """Return the jobs without the components and the needs that `exploded` would add again.

        The stock decides how many are made of the `netted` parts, so their quantity may differ.
        """
        if not self._made:
            return list(jobs)
        made, own = dict[str, Job](), dict[str, Job]()
        for job in jobs:
            below = dict(self._components(job))
            made |= {each.name: each for each in below.values()}
            own[job.name] = replace(job, needs=[each for each in job.needs if each not in below])
        parents = parents_of(jobs)
        for job in (job for job in jobs if job.name in made and job.part in netted):
            made[job.name] = made[job.name].of_pieces(job.quantity)
        return [job for name, job in own.items() if name not in parents or made.get(name) != job]

    def _components(self, job: Job) -> Iterator[tuple[Need, Job]]:
        """Yield a job for each component that goes directly into a job, with the need for it.

        Several rows for one component add up, and it is needed at the first of their steps.
        """
        rows, steps = defaultdict(list), pin_steps(job.operations) if job.part in self._made else []
        for each in self._made.get(job.part, ()):
            rows[each.name].append(each)
        for part, own in rows.items():
            if job.lot_of and any(need.job == f"{job.lot_of}/{part}" for need in job.needs):
                continue  # the lots of an order share its components
            name, pieces = f"{job.name}/{part}", sum(each.quantity for each in own)
            needs = [Need(name, each.at if each.at in steps else "") for each in own]
            yield (
                min(needs, key=lambda need: place_of(need, job)),
                Job(
                    self._parts[part].operations,
                    name=name,
                    release=job.release,
                    part=part,
                    quantity=pieces_for(job.quantity, pieces),
                ),
            )

    def _size(self, route: Sequence[Operation], part: str) -> tuple[int, int]:
        """Count the operations and the options of a route and of all its part's components."""
        operations, options = self._sizes.get(part, (0, 0))
        return operations + len(route), options + sum(len(each.options) for each in route)

    def _check_size(self, jobs: Sequence[Job]) -> None:
        """Raise `InputError` if the jobs with their components would be too large a shop."""
        # A few rows may stand for billions of operations, so count them before making any.
        sizes = [self._size(job.operations, job.part) for job in jobs]
        for at, (what, limit) in enumerate(
            (("operations", MAX_OPERATIONS), ("alternatives", MAX_OPTIONS))
        ):
            counts = [each[at] for each in sizes]
            if sum(counts) > limit:
                largest = jobs[counts.index(max(counts))]
                raise InputError(
                    f"With their components, the orders have {sum(counts):,} {what}; the limit is "
                    f"{limit:,}. The largest is “{largest.name}”, with {max(counts):,}.",
                    subject=largest.name,
                )


def _with_needs(job: Job, needs: Sequence[Need]) -> Job:
    """Return the job with these needs added, except for jobs that it needs already."""
    known = {need.job for need in job.needs}
    more = [need for need in needs if need.job not in known]
    return replace(job, needs=[*job.needs, *more]) if more else job
