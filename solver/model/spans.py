"""Sets of time, each given as spans from one moment until another."""

from collections.abc import Iterable

from solver.model.times import Time

Span = tuple[Time, Time]


def joined(spans: Iterable[Span]) -> list[Span]:
    """Merge the spans that touch or overlap, drop the empty ones, and sort them."""
    found: list[Span] = []
    for start, end in sorted(spans):
        if found and start <= found[-1][1]:
            found[-1] = found[-1][0], max(end, found[-1][1])
        elif start < end:
            found.append((start, end))
    return found


def without(spans: Iterable[Span], gaps: Iterable[Span]) -> list[Span]:
    """Return the time that lies in one of the spans and in none of the gaps."""
    found, holes = [], joined(gaps)
    for start, end in joined(spans):
        for hole_start, hole_end in holes:
            if hole_start < end and start < hole_end:
                found.append((start, hole_start))
                start = hole_end
        found.append((start, end))
    return joined(found)


def common(one: Iterable[Span], other: Iterable[Span]) -> list[Span]:
    """Return the time that lies in both sets of spans."""
    spans = joined(one)
    return without(spans, without(spans, other))
