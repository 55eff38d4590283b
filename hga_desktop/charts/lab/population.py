"""A generation as strips of genes, beside the curves of the run until then."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainterPath, QPen, QPolygonF

from hga_desktop.charts.gantt.axes import round_step
from hga_desktop.charts.lab.sketch import CENTRE, RIGHT, Sketch, take_top
from hga_desktop.charts.lab.slides import Chapter, Slide
from hga_desktop.charts.legend import Key, legend_height, paint_legend
from hga_desktop.widgets.theme import mix
from solver import Trace
from solver.lab import Origin, Population
from solver.model import show_time

MOST_POINTS = 300
MOST_CELLS = 1200  # that are drawn one by one, with their numbers
_SOLID, _DASHED, _DOTTED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine
_ABOUT = """\
Each row is a chromosome: a list of job numbers, with one gene for each operation. A gene has \
its job's colour. The row with the shortest makespan, the time at which all work is done, is on \
top.

Generation 0 is random, though decoding has already sorted its genes a little. Each later one \
keeps the best, the elite, and fills all other rows with children. As the rows grow alike, the \
stripes sharpen: the population converges.

Diversity is the share of places at which two chromosomes differ. Pc is the chance of crossover.

Click a row to see how it was made."""

Line = tuple[Key, Sequence[float]]


def population_chapter(trace: Trace, ended: int | None) -> Chapter:
    """Return a slide for each generation bred by now. A run that is replayed has `ended` at one."""
    return Chapter("The population", _ABOUT, len(trace.kept), partial(_slide, trace, ended))


def strips_area(area: QRectF, line: float) -> QRectF:
    """Return where the rows lie in a slide."""
    return QRectF(
        area.left() + 3 * line,
        area.top() + line,
        0.62 * area.width() - 3 * line,
        area.height() - line,
    )


def _slide(trace: Trace, ended: int | None, generation: int) -> Slide:
    now = trace.kept[generation]
    diversity = f"{100 * now.diversity:.0f} %"
    spread = f"The mean is {now.mean:,.1f}, and the diversity {diversity}."
    if max(now.makespans) == now.best and now.diversity:
        spread = f"All rows are that good, though their genes differ: the diversity is {diversity}."
    figures = (
        f"The best makespan is {show_time(now.best)}"
        + ", which meets the lower bound and so is optimal" * (now.best <= trace.lower_bound)
        + f". {spread}"
    )
    caption = f"Step 2: generation 0 is {len(now.makespans):,} random chromosomes. {figures}"
    if now.crossover_rate is not None:
        crossed, mutated = map(now.origins.count, (Origin.CROSSOVER, Origin.MUTATION))
        caption = (
            f"Generation {generation:,}: the elite, {crossed:,} from crossover and {mutated:,} "
            f"from mutation, with Pc = {now.crossover_rate:.2f}. {figures}"
        )
    if ended is not None and generation > ended:
        caption += f" The run that is replayed ended with generation {ended:,}."
    if generation == trace.last < trace.generations:
        caption += (
            f" The run has {trace.generations:,} generations, but the Lab has no room for more."
        )

    def draw(sketch: Sketch, area: QRectF) -> None:
        strips = strips_area(area, sketch.line)
        heading = QRectF(area.topLeft(), strips.topRight())
        sketch.heading(heading, f"Generation {generation:,}, by makespan")
        _draw_strips(sketch, strips, now)
        area.setLeft(strips.right() + 14)
        _draw_curves(sketch, area, trace, generation)

    return Slide(caption, draw)


def _draw_strips(sketch: Sketch, area: QRectF, population: Population) -> None:
    ranking = population.ranking
    genes, height = population.chromosomes[ranking], area.height() / len(ranking)
    if genes.size <= MOST_CELLS and height >= 8:
        for rank, chromosome in enumerate(genes.tolist()):
            width = area.width() / len(chromosome)
            for place, job in enumerate(chromosome):
                corner = area.topLeft() + QPointF(place * width, rank * height)
                sketch.cell(QRectF(corner.x(), corner.y(), width, height), job, [str(job)])
    else:
        palette = np.array([QColor(each).rgb() for each in sketch.cast.colours], np.uint32)
        pixels = np.ascontiguousarray(palette[genes])
        image = QImage(pixels.data, genes.shape[1], len(genes), QImage.Format.Format_RGB32)
        # Enlarged here, since a viewer of SVG or PDF would blur the genes.
        sketch.painter.drawImage(area, image.scaled((area.size() * 2).toSize()))
    every = math.ceil(sketch.line / height)
    for rank in range(0, len(ranking), every):
        tall = max(height, sketch.line)
        top = min(area.top() + rank * height, area.bottom() - tall)
        if rank + every <= len(ranking):
            box = QRectF(area.left() - 3 * sketch.line, top, 3 * sketch.line - 5, tall)
            makespan = show_time(population.makespans[ranking[rank]])
            sketch.text(box, makespan, RIGHT, sketch.theme.muted)


def _draw_curves(sketch: Sketch, area: QRectF, trace: Trace, generation: int) -> None:
    theme, first = sketch.theme, trace.kept[0]
    shown = [*trace.kept[: generation : generation // MOST_POINTS + 1], trace.kept[generation]]
    bred = shown[1:]
    makespans: list[Line] = [
        (Key("Mean", theme.series[1], _DASHED), [each.mean for each in shown]),
        (Key("Best", theme.series[0], _SOLID), [each.best for each in shown]),
    ]
    diversity = [(Key("", theme.series[3], _SOLID), [100 * each.diversity for each in shown])]
    shares: list[Line] = [
        (Key(origin.title(), colour, style), [100 * each.share(origin) for each in bred])
        for origin, colour, style in (
            (Origin.CROSSOVER, theme.series[5], _SOLID),
            (Origin.MUTATION, theme.series[4], _DOTTED),
        )
    ]
    rates = [100 * (each.crossover_rate or 0) for each in bred]
    shares.append((Key("Pc", theme.text, _DASHED), rates))
    # The scale holds for all that is bred, so that it stands still while the run is played.
    low, high = trace.kept[-1].best, max(first.mean, shown[-1].mean)
    margin = 0.05 * (high - low) or 1
    height = (area.height() - 2 * sketch.line) / 3
    generations = [each.generation for each in shown]
    for title, lines, heights in (
        ("Makespan", makespans, (low - margin, high + margin)),
        ("Diversity, %", diversity, (0, 100)),
        ("Children, %", shares, (0, 100)),
    ):
        plot = _draw_plot(
            sketch, take_top(area, height), title, lines, heights, generations, trace.last
        )
    room = sketch.metrics.horizontalAdvance(f"{trace.last:,}") + 24
    for tick in range(
        0, trace.last + 1, math.ceil(round_step(room * trace.last / max(plot.width(), 1)))
    ):
        x = plot.left() + plot.width() * tick / max(trace.last, 1)
        box = QRectF(x - room / 2, plot.bottom() + 2, room, sketch.line)
        sketch.text(box, f"{tick:,}", CENTRE, theme.muted)
    box = QRectF(plot.left(), plot.bottom() + sketch.line + 2, plot.width(), sketch.line)
    sketch.text(box, "Generation", CENTRE, theme.muted)


def _draw_plot(
    sketch: Sketch,
    area: QRectF,
    title: str,
    lines: Sequence[Line],
    heights: tuple[float, float],
    generations: Sequence[int],
    last: int,
) -> QRectF:
    """Draw lines whose values are those of the latest generations, and return the plot's box."""
    painter, theme, (low, high) = sketch.painter, sketch.theme, heights
    sketch.heading(area, title)
    keys = [key for key, _ in lines if key.text]
    beside = sketch.metrics.horizontalAdvance(title) + 16
    legend = area.adjusted(beside, -sketch.line - 1, 0, 0)
    if legend_height(keys, legend.width(), sketch.metrics) > 1.5 * sketch.line:
        legend = take_top(area, legend_height(keys, area.width(), sketch.metrics))
    painter.setFont(sketch.font)
    paint_legend(painter, keys, legend, theme.muted)
    plot = area.adjusted(2.6 * sketch.line, 8, -10, -8)

    def y_of(value: float) -> float:
        return plot.bottom() - plot.height() * (value - low) / (high - low)

    step = round_step(1.3 * sketch.line * (high - low) / max(plot.height(), 1))
    for count in range(math.ceil(low / step), math.floor(high / step) + 1):
        y = y_of(count * step)
        painter.setPen(mix(theme.line, theme.base, 0.3))
        painter.drawLine(QLineF(plot.left(), y, plot.right(), y))
        box = QRectF(area.left(), y - sketch.line / 2, plot.left() - area.left() - 5, sketch.line)
        sketch.text(box, show_time(count * step), RIGHT, theme.muted)
    for key, values in lines:
        points = [
            QPointF(plot.left() + plot.width() * at / max(last, 1), y_of(min(value, high)))
            for at, value in zip(generations[::-1], values[::-1], strict=False)
        ]
        if points and key.colour and key.line:
            path = QPainterPath()
            path.addPolygon(QPolygonF(points[::-1]))
            sketch.stroke(path, QPen(QColor(key.colour), 1.5, key.line))
            dot = QPainterPath()
            dot.addEllipse(points[0], 1.2, 1.2)
            sketch.stroke(dot, sketch.pen(key.colour, 2.4))
    return plot
