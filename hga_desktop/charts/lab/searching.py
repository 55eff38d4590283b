"""The chapters on the local search: the paper's step 10."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath

from hga_desktop.charts.lab.sketch import (
    Sketch,
    SmallGantt,
    listing,
    machine_named,
    name_of,
    take_top,
    top_of,
)
from hga_desktop.charts.lab.slides import Chapter, Slide
from solver.lab import Neighbourhood, Pass, Placement, Swap
from solver.model import counted, show_time

Pair = tuple[Placement, Placement]
_PATH = """\
A critical path is a chain of operations from the start to the makespan. Each begins just as the \
one before it ends, of its job or on its machine. Only a change to this chain can shorten the \
schedule.

A block is a run of the path on one machine. The path enters it by its first operation and \
leaves by its last, so only a new first or last one can help. The neighbourhood of Nowicki and \
Smutnicki therefore swaps a block's first two or its last two.

Nothing leads into the first block or out of the last, so those have one swap each."""
SEARCH = """\
The local search draws one pair of the neighbourhood at random, swaps it, and decodes the \
result.

If the makespan is shorter, the swap is kept, and the search goes on from the new critical path. \
Otherwise it counts a failure. It ends after LOC_ITER − 1 failures in a row.

This step is what makes the genetic algorithm hybrid."""
EVERY_NEIGHBOUR = """\
Each neighbour swaps one pair, and is then decoded like any chromosome.

Here all are shown. The algorithm draws them at random, and moves on to the first that is \
shorter."""


def path_chapter(title: str, stand: Neighbourhood) -> Chapter:
    makespan, blocks = show_time(stand.schedule.makespan), stand.blocks
    whole = (
        f"This critical path has {counted(len(stand.critical_path), 'operation')}, and ends at the "
        f"makespan, {makespan}. If there are several such paths, one is drawn at random."
    )
    pairs = ", ".join(map(_pair, stand.pairs))
    summary = f"So the neighbourhood has {counted(len(stand.pairs), 'swap')}: {pairs}."
    if not stand.pairs:
        summary = "No pair may swap, so this schedule has no neighbours."
    return Chapter.of(
        title,
        _PATH,
        Slide(whole, partial(_draw_path, stand, ())),
        *(
            Slide(_about_block(stand, at), partial(_draw_path, stand, [block]))
            for at, block in enumerate(blocks)
        ),
        Slide(summary, partial(_draw_path, stand, blocks)),
    )


def swaps_chapter(
    title: str, about: str, stands: Sequence[Neighbourhood], failures: int | None
) -> Chapter:
    """Show each swap that was tried. A search that could keep one ends after some `failures`."""
    slides = [
        Slide(
            _about_swap(stand, swap) + _verdict(swap, count, failures),
            partial(_draw_swap, stand, swap),
        )
        for stand in stands
        for count, swap in enumerate(stand.tried, 1)
    ]
    last = stands[-1]
    if not last.tried:
        reason = "This schedule has no neighbours, so there is nothing to try."
        if last.pairs:
            reason = "LOC_ITER is below 2, so the local search is off and tries nothing."
        slides.append(Slide(reason, partial(_draw_path, last, last.blocks)))
    return Chapter.of(title, about, *slides)


def _pair(pair: Pair) -> str:
    return " with ".join(map(name_of, pair))


def _about_block(stand: Neighbourhood, at: int) -> str:
    block, count = stand.blocks[at], len(stand.blocks)
    machine = machine_named(block[0].machine)
    told = f"Block {at + 1} of {count}, on {machine}, has {listing(block)}."
    if len(block) == 1:
        return f"{told} With one operation, there is nothing to swap."
    pairs = ", and ".join(_pair(pair) for pair in stand.pairs if pair[0] in block)
    is_first, is_last = block[0].start == 0, at + 1 == count
    if is_first and is_last:
        return f"{told} This machine works from start to end, so the schedule is optimal."
    if not pairs:
        return f"{told} Two operations of one job never swap."
    if is_first:
        return f"{told} It begins the schedule, so only its last two may swap: {pairs}."
    if is_last:
        return f"{told} It ends the schedule, so only its first two may swap: {pairs}."
    which = "They" if len(block) == 2 else "Its first two and its last two"
    return f"{told} {which} may swap: {pairs}."


def _about_swap(stand: Neighbourhood, swap: Swap) -> str:
    told = f"{listing([swap.front, swap.back])} swap on {machine_named(swap.front.machine)}"
    if swap.is_repeat:
        return f"The swap of {_pair((swap.front, swap.back))} is drawn again, and fails as before."
    front, back = _moved(swap)
    if front.start < back.start:
        told += ". Decoding shifts these two back, though others may stay shifted"
    before, after = stand.schedule.makespan, swap.outcome.makespan
    if before == after:
        return f"{told}. The makespan stays {show_time(after)}."
    change = "falls" if after < before else "rises"
    return f"{told}. The makespan {change} from {show_time(before)} to {show_time(after)}."


def _verdict(swap: Swap, count: int, failures: int | None) -> str:
    if failures is None:
        return ""
    if swap.is_kept:
        return " The swap is kept, and the search goes on from this schedule."
    return (
        f" That is failure {count} of {failures}"
        + ", so the search ends" * (count == failures)
        + "."
    )


def _moved(swap: Swap) -> Pair:
    new = {each[:2]: each for each in swap.outcome.placements}
    return new[swap.front[:2]], new[swap.back[:2]]


def _chart(
    sketch: Sketch, area: QRectF, schedule: Pass, lit: Sequence[Placement], horizon: float
) -> SmallGantt:
    chart = SmallGantt(sketch, area.adjusted(0, 0.6 * sketch.line, 0, 0), horizon)
    chart.bars({*schedule.placements} - {*lit}, is_faded=True)
    chart.bars(lit)
    chart.mark(schedule.makespan)
    return chart


def _draw_path(
    stand: Neighbourhood, blocks: Sequence[Sequence[Placement]], sketch: Sketch, area: QRectF
) -> None:
    path = stand.critical_path
    sketch.heading(area, "The critical path" + ", its blocks and their swaps" * bool(blocks))
    chart = _chart(sketch, area, stand.schedule, path, stand.schedule.makespan)
    for one, other in pairwise(map(chart.box, path)):
        if one.top() != other.top():
            start, end = (QPointF(other.left(), each.center().y()) for each in (one, other))
            sketch.rule(start, end, sketch.pen(width=1.5))
    for block in blocks:
        sketch.outline(chart.box(block[0]).united(chart.box(block[-1])))
        for pair in stand.pairs:
            if pair[0] in block:
                _draw_exchange(sketch, chart, pair)


def _draw_exchange(sketch: Sketch, chart: SmallGantt, pair: Pair) -> None:
    one, other = (top_of(chart.box(each)) for each in pair)
    lift = QPointF(0, -sketch.line)
    for start, end in ((one, other), (other, one)):
        arc = QPainterPath(start)
        arc.cubicTo(start + lift, end + lift, end)
        sketch.arrow(arc, sketch.pen(width=1.5))


def _draw_swap(stand: Neighbourhood, swap: Swap, sketch: Sketch, area: QRectF) -> None:
    before, after = stand.schedule, swap.outcome
    # One scale for all neighbours of a schedule keeps it from jumping between slides.
    horizon = max(before.makespan, *(each.outcome.makespan for each in stand.tried))
    upper = take_top(area, area.height() / 2 - 3, 6)
    sketch.heading(upper, f"Before the swap: makespan {show_time(before.makespan)}")
    chart = _chart(sketch, upper, before, stand.critical_path, horizon)
    _draw_exchange(sketch, chart, (swap.front, swap.back))
    for each in (swap.front, swap.back):
        sketch.outline(chart.box(each))
    kept = ", kept" * swap.is_kept
    sketch.heading(area, f"Swapped and decoded: makespan {show_time(after.makespan)}{kept}")
    chart = _chart(sketch, area, after, _moved(swap), horizon)
    chart.mark(before.makespan, sketch.theme.muted)
    for each in _moved(swap):
        sketch.outline(chart.box(each))
