"""The disjunctive graph of a small shop, and how a schedule directs its edges."""

from collections.abc import Collection
from functools import partial
from itertools import combinations, pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainterPath

from hga_desktop.charts.lab.sketch import CENTRE, Sketch, listing, machine_named, name_of
from hga_desktop.charts.lab.slides import Chapter, Slide
from hga_desktop.widgets.theme import mix, translucent
from solver.lab import Neighbourhood, Placement
from solver.model import show_time

MOST_NODES, MOST_IN_A_LINE = 60, 10
_ABOUT = """\
Each operation is a node, in its machine's colour, above that machine's name and its time. Solid \
arcs follow each job's route. Dashed edges join the operations that share a machine, since one \
of each two must come first.

A schedule gives every dashed edge a direction, without making a cycle. Its makespan is then the \
longest path from the start to the end, which is the critical path. A swap turns one arc round."""


def graph_chapter(stand: Neighbourhood) -> Chapter:
    placements = sorted(stand.schedule.placements, key=lambda each: each.start)
    jobs, longest = len({each.job for each in placements}), max(p.operation for p in placements)
    if len(placements) > MOST_NODES or max(jobs, longest) > MOST_IN_A_LINE:
        limit = (
            f"This shop is too large for its graph to be read. One with up to {MOST_IN_A_LINE} "
            f"jobs of {MOST_IN_A_LINE} operations, and {MOST_NODES} in all, is drawn."
        )
        return Chapter.of("Disjunctive graph", _ABOUT, Slide(limit, lambda *_: None))
    queues: dict[str, list[Placement]] = {}
    for each in sorted(placements, key=lambda each: each.machine):
        queues.setdefault(each.machine, []).append(each)
    draw, path = partial(_draw, queues), stand.critical_path
    return Chapter.of(
        "Disjunctive graph",
        _ABOUT,
        Slide(
            "The shop alone: the routes are fixed, and no machine's sequence is decided.",
            partial(draw, queues, (), ()),
            has_legend=False,
        ),
        *(
            Slide(
                f"This schedule has {machine_named(machine)} take {listing(queue)}. That directs "
                "all its edges; those that follow from the others are left out.",
                partial(draw, (), [machine], ()),
                has_legend=False,
            )
            for machine, queue in queues.items()
        ),
        Slide(
            f"With all edges directed, the longest path is {' → '.join(map(name_of, path))}. It "
            f"ends at the makespan, {show_time(stand.schedule.makespan)}.",
            partial(draw, (), queues, path),
            has_legend=False,
        ),
    )


def _draw(
    queues: dict[str, list[Placement]],
    undirected: Collection[str],
    directed: Collection[str],
    path: tuple[Placement, ...],
    sketch: Sketch,
    area: QRectF,
) -> None:
    theme, nodes = sketch.theme, sorted(each for queue in queues.values() for each in queue)
    jobs, columns = sorted({each.job for each in nodes}), max(e.operation for e in nodes) + 2
    across, down = area.width() / columns, area.height() / len(jobs)
    radius = min(1.3 * sketch.line, across / 4, max(down - sketch.line, down / 2) / 2)
    centre = {
        each: area.topLeft()
        + QPointF(
            (each.operation + 0.5) * across, (jobs.index(each.job) + 0.5) * down - sketch.line / 2
        )
        for each in nodes
    }
    middle = area.center().y() - sketch.line / 2
    source, sink = (
        QPointF(x, middle) for x in (area.left() + across / 2, area.right() - across / 2)
    )
    critical = {
        (one.x(), one.y(), two.x(), two.y())
        for one, two in pairwise([source, *map(centre.__getitem__, path), sink])
    }

    def join(
        start: QPointF, end: QPointF, colour: str, bow: float = 0, is_open: bool = False
    ) -> None:
        # An edge of a machine is bowed, or it would run through the nodes between its ends.
        normal = QLineF(start, end).normalVector().unitVector()
        control = (start + end) / 2 + QPointF(normal.dx(), normal.dy()) * bow
        edge = QPainterPath(_towards(start, control, radius))
        edge.quadTo(control, _towards(end, control, radius + 1))
        if is_open:
            sketch.stroke(edge, sketch.pen(colour, 1, is_dashed=True))
        elif (start.x(), start.y(), end.x(), end.y()) in critical:
            sketch.arrow(edge, sketch.pen(width=3))
        else:
            sketch.arrow(edge, sketch.pen(mix(colour, theme.base, 0.45 * bool(path)).name(), 1.5))

    for job in jobs:
        route = [source, *(centre[each] for each in nodes if each.job == job), sink]
        for start, end in pairwise(route):
            join(start, end, theme.muted)
    inks = {machine: theme.series[at % len(theme.series)] for at, machine in enumerate(queues)}
    for machine, queue in queues.items():
        pairs = combinations(sorted(queue), 2) if machine in undirected else pairwise(queue)
        for one, other in pairs if machine in undirected or machine in directed else ():
            bow = radius + QLineF(centre[one], centre[other]).length() / 8
            join(centre[one], centre[other], inks[machine], bow, machine in undirected)
    for point, title in ((source, "Start"), (sink, "End")):
        _draw_node(sketch, point, radius, title, theme.muted)
    for node in nodes:
        _draw_node(sketch, centre[node], radius, name_of(node), inks[node.machine])
        facts = f"{machine_named(node.machine)}: {show_time(node.end - node.start)}"
        width = min(sketch.metrics.horizontalAdvance(facts) + 2, across)
        below = QRectF(
            centre[node] + QPointF(-width / 2, radius + 1), QSizeF(width, sketch.line - 3)
        )
        sketch.painter.fillRect(below, translucent(theme.base, 0.8))
        sketch.text(below, facts, CENTRE, inks[node.machine])


def _draw_node(sketch: Sketch, centre: QPointF, radius: float, title: str, colour: str) -> None:
    disc = QPainterPath()
    disc.addEllipse(centre, radius, radius)
    sketch.painter.fillPath(disc, mix(colour, sketch.theme.base, 0.85))
    sketch.stroke(disc, sketch.pen(colour, 2))
    sketch.text(disc.boundingRect().adjusted(-radius, 0, radius, 0), title, CENTRE)


def _towards(point: QPointF, target: QPointF, distance: float) -> QPointF:
    line = QLineF(point, target)
    line.setLength(distance)
    return line.p2()
