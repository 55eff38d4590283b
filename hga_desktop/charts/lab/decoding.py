"""The chapters on how a chromosome becomes a full active schedule."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath

from hga_desktop.charts.lab.mating import STRIP_LINES, labelled_strip
from hga_desktop.charts.lab.sketch import (
    Sketch,
    SmallGantt,
    bend,
    bottom_of,
    listing,
    machine_named,
    name_of,
    take_top,
    top_of,
)
from hga_desktop.charts.lab.slides import Chapter, Slide
from solver.lab import Decoding, Pass, Placement
from solver.model import show_time

_TITLES = ("Decoding: gene by gene", "Decoding: shift right", "Decoding: shift left")
_ABOUT = (
    """\
The genes are read from left to right. The k-th gene of a job stands for its k-th operation, \
which is written job.k.

Each operation starts as soon as its job's previous one has ended and its machine has room. That \
may be in a gap before operations that were placed earlier: a left shift.

The result is an active schedule, in which nothing could start earlier without delaying \
something else.""",
    """\
An active schedule may still be shortened from the other end.

The operations are taken again, the latest start first. Each moves as far right as it can, also \
into a gap behind others. If that frees time at the beginning, the schedule has become shorter.""",
    """\
A last pass shifts everything left again, the earliest end first. No pass can lengthen the \
schedule.

The paper asks for full active schedules, which no left or right shift improves. These three \
passes are how this program aims at one.

The sequence of this pass is written back into the chromosome, so children inherit what was \
gained.""",
)


def decoding_chapters(decoding: Decoding) -> list[Chapter]:
    length = len(decoding.rewritten)
    return [
        Chapter(title, about, length, partial(_placing, decoding, number))
        for number, (title, about) in enumerate(zip(_TITLES, _ABOUT, strict=True))
    ]


def schedule_slide(title: str, caption: str, schedule: Pass, shows_genes: bool = True) -> Slide:
    def draw(sketch: Sketch, area: QRectF) -> None:
        if shows_genes:
            labelled_strip(sketch, area, title, schedule.chromosome)
            take_top(area, sketch.line)
        else:
            sketch.heading(area, title)
        chart = SmallGantt(sketch, area, schedule.makespan)
        chart.bars(schedule.placements)
        chart.mark(schedule.makespan)

    return Slide(caption, draw)


def _placing(decoding: Decoding, number: int, at: int) -> Slide:
    this, earlier = decoding.passes[number], decoding.passes[number - 1] if number else None
    old = {each[:2]: each for each in earlier.placements} if earlier else {}
    placed, current = this.placements[: at + 1], this.placements[at]
    was, is_last = old.get(current[:2]), at + 1 == len(this.placements)

    def draw(sketch: Sketch, area: QRectF) -> None:
        sketch.heading(area, "The sequence of this pass" if earlier else "Chromosome")
        strip = take_top(area, STRIP_LINES * sketch.line, 1.5 * sketch.line)
        genes = sketch.strip(strip, this.chromosome, range(at + 1, len(this.placements)))
        chart = SmallGantt(sketch, area, decoding.passes[0].makespan)
        chart.bars((old[each[:2]] for each in this.placements[at + 1 :] if old), is_faded=True)
        chart.bars(placed)
        box = chart.box(current)
        if was and was != current:
            sketch.outline(before := chart.box(was), is_dashed=True)
            path = QPainterPath(QPointF(before.center().x(), box.bottom() + 2))
            path.lineTo(QPointF(box.center().x(), box.bottom() + 2))
            sketch.arrow(path, sketch.pen(width=1.5))
        sketch.stroke(bend(bottom_of(genes[at]), top_of(box)), sketch.pen(sketch.theme.muted))
        sketch.outline(genes[at])
        sketch.outline(box)
        if is_last:
            starts, ends = zip(*(each[3:] for each in placed), strict=True)
            chart.mark(min(starts) if this.is_backward else max(ends))

    caption = _shift(placed, was) if was else _first_placing(placed)
    if is_last and earlier and this.makespan < earlier.makespan:
        lengths = f"{show_time(earlier.makespan)} to {show_time(this.makespan)}"
        caption += f" This pass has shortened the schedule from {lengths}."
    elif is_last and earlier:
        caption += f" The makespan is still {show_time(this.makespan)}."
    elif is_last:
        caption += f" The makespan is {show_time(this.makespan)} so far; two more passes follow."
    return Slide(caption, draw)


def _first_placing(placed: tuple[Placement, ...]) -> str:
    *others, new = placed
    holders = [each for each in others if each.end == new.start]
    reason = "as nothing holds it back" if new.start == 0 else "the first moment at which it may"
    if previous := next((each for each in holders if each.job == new.job), None):
        reason = f"when {name_of(previous)} of its job has ended"
    elif ahead := next((each for each in holders if each.machine == new.machine), None):
        reason = f"when {name_of(ahead)} leaves the machine"
    caption = (
        f"Gene {len(placed)} stands for operation {name_of(new)}, which takes "
        f"{show_time(new.end - new.start)} on {machine_named(new.machine)}. It starts at "
        f"{show_time(new.start)}, {reason}."
    )
    if later := [each for each in others if each.machine == new.machine and each.start > new.start]:
        first = min(later, key=lambda each: each.start)
        caption += f" It fits into the gap before {name_of(first)}: a left shift."
    return caption


def _shift(placed: tuple[Placement, ...], was: Placement) -> str:
    new = placed[-1]
    if new == was:
        return f"Operation {name_of(new)} can move no further."
    side = "right" if new.start > was.start else "left"
    low, high = sorted((was.start, new.start))
    jumped = [e for e in placed[:-1] if e.machine == new.machine and low < e.start < high]
    past = f", past {listing(jumped)} into a gap" * bool(jumped)
    return f"Operation {name_of(new)} shifts {side} by {show_time(high - low)}{past}."
