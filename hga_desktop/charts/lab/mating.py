"""The chapters on how two parents get offspring: the paper's steps 6 to 9."""

import operator
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF

from hga_desktop.charts.lab.sketch import (
    CENTRE,
    RIGHT,
    Sketch,
    SmallGantt,
    bend,
    bottom_of,
    take_top,
    top_of,
)
from hga_desktop.charts.lab.slides import Chapter, Slide
from solver.lab import Chromosome, Life, Offspring
from solver.model import counted, show_time

Parents = tuple[Chromosome, ...]
STRIP_LINES = 2  # the height of a strip, in lines of text
_PARENTS = """\
Two different individuals of the last generation are drawn at random. A good makespan doesn't \
help here: the selection comes later, among their offspring.

A chromosome names each job once for each of its operations. The first 2 stands for operation \
2.1, the first of job 2; the next 2 stands for 2.2, and so on. So however the genes are \
rearranged, every job keeps its route."""
_DRAW = """\
A pair is either crossed or mutated, never both. A random number below the crossover rate Pc \
means crossover.

Pc changes evenly from the first generation to the last. By default it falls, so mutation brings \
more variety once the parents have grown alike."""
_SPX = """\
Set-partition crossover (SPX) divides the jobs at random into two sets, which the paper calls J1 \
and J2. A child gets the genes of J1 from one parent, and those of J2 from the other.

The parents are read place by place: first the upper one's gene, then the lower one's. So the \
jobs of each set keep the sequence that they had in their parent, and each job has all its \
genes.

With the parents' roles exchanged, the same sets give a second child."""
_INSERTION = """\
Mutation picks two places of one parent at random, and moves one gene.

Forward insertion (FIM) puts the back gene before the front one. Backward insertion (BIM) puts \
the front gene after the back one. Both are equally likely, and the genes in between shift by \
one place."""
_BROOD = """\
The pair is crossed N times, each time with sets drawn afresh, or each parent is mutated N \
times. Either way there are 2N offspring.

Each is decoded, and only the one with the shortest makespan enters the next generation. This is \
where the algorithm selects. Among equals, the first wins."""


def mating_chapters(life: Life, parents: Sequence[Life], rate: float) -> list[Chapter]:
    assert life.draw is not None and life.winner is not None
    winner, is_crossed = life.offspring[life.winner], life.draw < rate
    step = "Step 8" if is_crossed else "Step 9"
    return [
        Chapter.of("Step 6: two parents", _PARENTS, _parents(parents)),
        Chapter.of("Step 7: cross or mutate?", _DRAW, _draw(life.draw, rate)),
        crossover_chapter("Step 8: crossover (SPX)", life.parents, winner)
        if is_crossed
        else Chapter.of("Step 9: mutation", _INSERTION, _insertion(life.parents, winner)),
        Chapter.of(f"{step}: best of 2N offspring", _BROOD, _brood(life.offspring, life.winner)),
    ]


def crossover_chapter(title: str, parents: Parents, child: Offspring) -> Chapter:
    slide = partial(_crossing, parents, child, child.sources(parents))
    return Chapter(title, _SPX, len(child.chromosome) + 1, slide)


def labelled_strip(sketch: Sketch, area: QRectF, title: str, genes: Sequence[int]) -> list[QRectF]:
    sketch.heading(area, title)
    return sketch.strip(take_top(area, STRIP_LINES * sketch.line), genes)


def chromosome_slide(title: str, caption: str, genes: Chromosome) -> Slide:
    return Slide(caption, partial(labelled_strip, title=title, genes=genes))


def _parents(parents: Sequence[Life]) -> Slide:
    def draw(sketch: Sketch, area: QRectF) -> None:
        height, horizon = area.height() / 2, max(each.makespan for each in parents)
        for number, parent in enumerate(parents, 1):
            half = take_top(area, height - 3, 6)
            sketch.heading(
                half, f"Parent {number} and its schedule: makespan {show_time(parent.makespan)}"
            )
            sketch.strip(take_top(half, 1.5 * sketch.line, 6), parent.chromosome)
            SmallGantt(sketch, half, horizon).bars(parent.schedule.placements)

    one, other = (each.chromosome for each in parents)
    return Slide(
        f"The parents come from generation {parents[0].generation:,}. Their chromosomes differ at "
        f"{sum(map(operator.ne, one, other)):,} of {counted(len(one), 'place')}.",
        draw,
    )


def _draw(number: float, rate: float) -> Slide:
    def draw(sketch: Sketch, area: QRectF) -> None:
        line, theme = sketch.line, sketch.theme
        scale = QRectF(
            area.left() + 4 * line, area.top() + 5 * line, area.width() - 8 * line, 3 * line
        )
        for title, begin, end, is_chosen in (
            ("Crossover (step 8)", 0, rate, number < rate),
            ("Mutation (step 9)", rate, 1, number >= rate),
        ):
            box = scale.adjusted(begin * scale.width(), 0, (end - 1) * scale.width(), 0)
            sketch.painter.fillRect(box, QColor(theme.tint if is_chosen else theme.stripe))
            sketch.outline(box, theme.accent if is_chosen else theme.muted, not is_chosen)
            fits = sketch.metrics.horizontalAdvance(title) + 16 < box.width()
            sketch.text(box, title if fits else title.split()[0], CENTRE, is_bold=is_chosen)

        def label(at: float, lines_down: float, text: str) -> QRectF:
            x = scale.left() + at * scale.width()
            box = QRectF(x - 4 * line, scale.top() + lines_down * line, 8 * line, line)
            sketch.text(box, text, CENTRE)
            return box

        label(0, 3.2, "0"), label(1, 3.2, "1"), label(rate, 4.2, f"Pc = {rate:.3f}")
        above = bottom_of(label(number, -3, f"Drawn: {number:.3f}"))
        sketch.arrow(bend(above, QPointF(above.x(), scale.top() - 2)), sketch.pen(width=2))

    outcome = "below Pc, so the parents are crossed"
    if number >= rate:
        outcome = "not below Pc, so each parent is mutated"
    return Slide(f"The random number is {number:.3f}. That is {outcome}.", draw)


def _jobs(jobs: Sequence[int]) -> str:
    return "{" + ", ".join(map(str, jobs)) + "}"


def _sets(child: Offspring) -> tuple[list[int], list[int]]:
    first = child.first_set or frozenset()
    return sorted(first), sorted({*child.chromosome} - first)


def _crossing(
    parents: Parents, child: Offspring, sources: list[tuple[int, int]], taken: int
) -> Slide:
    """Show a child that has its first `taken` genes. The parent that gives J1 is on top."""
    sets, givers = _sets(child), (child.parent, 1 - child.parent)

    def draw(sketch: Sketch, area: QRectF) -> None:
        height, line, theme = STRIP_LINES * sketch.line, sketch.line, sketch.theme
        gap = min((area.height() - 3 * height - 2 * line) / 2, 8 * line)
        margin = sketch.metrics.horizontalAdvance("Parent 2") + 12
        used, boxes = {*sources}, {}
        titles = [
            f"Parent {p + 1} gives J{at + 1} = {_jobs(sets[at])}" for at, p in enumerate(givers)
        ]
        sketch.text(take_top(area, line).adjusted(margin, 0, 0, 0), titles[0], is_bold=True)
        for parent in (givers[0], None, givers[1]):
            band = take_top(area, height, gap * (parent != givers[1]))
            sketch.text(band, "Child" if parent is None else f"Parent {parent + 1}")
            genes = child.chromosome if parent is None else parents[parent]
            faded = {at for at in range(len(genes)) if (parent, at) not in used}
            boxes[parent] = sketch.strip(
                band.adjusted(margin, 0, 0, 0), genes, () if parent is None else faded
            )
        sketch.text(take_top(area, line + 4).adjusted(margin, 0, 0, 0), titles[1], is_bold=True)
        if taken < len(sources):
            empty = boxes[None][taken].united(boxes[None][-1])
            sketch.painter.fillRect(empty, QColor(theme.base))
            sketch.outline(empty, theme.muted, is_dashed=True)
        for at, (parent, place) in enumerate(sources[:taken]):
            ends = (bottom_of, top_of) if parent == child.parent else (top_of, bottom_of)
            path = bend(ends[0](boxes[parent][place]), ends[1](boxes[None][at]))
            if at + 1 < taken or taken == len(sources):
                sketch.stroke(path, sketch.pen(sketch.cast.colours[child.chromosome[at]]))
            else:
                sketch.arrow(path, sketch.pen(width=2))
                sketch.outline(boxes[parent][place])
                sketch.outline(boxes[None][at])

    if not taken:
        return Slide(
            f"The jobs are divided into J1 = {_jobs(sets[0])} and J2 = {_jobs(sets[1])}. The pale "
            "genes are of the set that their parent doesn't give, and will be passed over.",
            draw,
        )
    parent, place = sources[taken - 1]
    caption = (
        f"Place {place + 1} of parent {parent + 1} holds job {child.chromosome[taken - 1]}, which "
        f"is in the set J{givers.index(parent) + 1}. It becomes gene {taken} of the child."
    )
    if taken == len(sources):
        caption += f" The child is complete, and decodes to makespan {show_time(child.makespan)}."
    return Slide(caption, draw)


def _insertion(parents: Parents, child: Offspring) -> Slide:
    leaves, takes = child.moved or (0, 0)

    def draw(sketch: Sketch, area: QRectF) -> None:
        before = labelled_strip(sketch, area, f"Parent {child.parent + 1}", parents[child.parent])
        take_top(area, 5 * sketch.line)
        after = sketch.strip(take_top(area, STRIP_LINES * sketch.line), child.chromosome)
        sketch.heading(area, "Child")
        for at in range(min(leaves, takes), max(leaves, takes) + 1):
            if at != leaves:
                shifted = after[at + (1 if takes < leaves else -1)]
                pen = sketch.pen(sketch.cast.colours[parents[child.parent][at]])
                sketch.stroke(bend(bottom_of(before[at]), top_of(shifted)), pen)
        sketch.arrow(bend(bottom_of(before[leaves]), top_of(after[takes])), sketch.pen(width=2))
        sketch.outline(before[leaves])
        sketch.outline(after[takes])

    kind, side = ("Forward", "before") if takes < leaves else ("Backward", "after")
    return Slide(
        f"{kind} insertion: the gene at place {leaves + 1}, of job {child.chromosome[takes]}, "
        f"is put {side} the one at place {takes + 1}. This child decodes to makespan "
        f"{show_time(child.makespan)}.",
        draw,
    )


def _brood(offspring: Sequence[Offspring], winner: int) -> Slide:
    def how(each: Offspring) -> str:
        if each.moved:
            return f"Parent {each.parent + 1}, place {each.moved[0] + 1} to {each.moved[1] + 1}"
        return f"Parent {each.parent + 1} gives {_jobs(_sets(each)[0])}"

    def draw(sketch: Sketch, area: QRectF) -> None:
        advance = QFontMetricsF(sketch.bold).horizontalAdvance
        left = min(max(advance(how(each)) for each in offspring) + 14, area.width() / 4)
        right = advance("Makespan") + 14
        sketch.text(
            take_top(area, sketch.line).adjusted(0, 0, -4, 0), "Makespan", RIGHT, sketch.theme.muted
        )
        height = min(area.height() / len(offspring), 2.2 * sketch.line)
        for at, each in enumerate(offspring):
            band = take_top(area, height)
            sketch.strip(band.adjusted(left, height / 8, -right, -height / 8), each.chromosome)
            if height >= 0.7 * sketch.line or at == winner:
                words = band.adjusted(4, 0, left - band.width() - 4, 0)
                sketch.text(words, how(each), is_bold=at == winner)
                makespan = show_time(each.makespan)
                sketch.text(band.adjusted(0, 0, -4, 0), makespan, RIGHT, is_bold=at == winner)
            if at == winner:
                sketch.outline(band)

    makespans = [each.makespan for each in offspring]
    return Slide(
        f"With N = {len(offspring) // 2} there are {len(offspring)} offspring, whose makespans go "
        f"from {show_time(min(makespans))} to {show_time(max(makespans))}. The one in the frame "
        "wins. It is the child that the chapters before and after this one show.",
        draw,
    )
