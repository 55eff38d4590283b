"""What the Lab's pictures are drawn with: words, strips of genes, arrows and small Gantt charts."""

import math
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF

from hga_desktop.charts.gantt.axes import round_step
from hga_desktop.charts.gantt.machine_order import machine_order
from hga_desktop.charts.legend import Key
from hga_desktop.project.colours import Colours, with_new_orders
from hga_desktop.widgets.parts import scaled_font
from hga_desktop.widgets.theme import BAR_COLOURS, Theme, mix, text_on
from solver import Instance
from solver.lab import Placement
from solver.model import show_time

LEFT, CENTRE, RIGHT = (
    Qt.AlignmentFlag.AlignLeft,
    Qt.AlignmentFlag.AlignHCenter,
    Qt.AlignmentFlag.AlignRight,
)
FADE = 0.8  # how much of the ground shows through what is not in question
WIDEST_GENE, TALLEST_ROW = 96, 72


class Cast(NamedTuple):
    """A shop's jobs and machines, as every picture shows them."""

    colours: tuple[str, ...]  # by job number, so the first is not used
    machines: tuple[str, ...]
    keys: tuple[Key, ...]  # the jobs' names, unless they are only their numbers

    @classmethod
    def of(cls, shop: Instance, given: Colours) -> "Cast":
        numbers, names = with_new_orders(given, shop), [job.name for job in shop.jobs]
        colours = ("", *(BAR_COLOURS[numbers.get(name, 0)] for name in names))
        keys = [Key(f"{at}: {name}", colours[at]) for at, name in enumerate(names, 1)]
        is_told = all(name.lstrip("Jjob ") == str(at) for at, name in enumerate(names, 1))
        shown = () if is_told or len(keys) > len(BAR_COLOURS) else tuple(keys)
        return cls(colours, tuple(shop.machines[at].name for at in machine_order(shop)), shown)


def machine_named(name: str) -> str:
    """A bare number would pass for a job's or a time."""
    return f"M{name}" if name.isdecimal() else name


def name_of(placement: Placement) -> str:
    return f"{placement.job}.{placement.operation}"


def listing(placements: Iterable[Placement]) -> str:
    return " and ".join(", ".join(map(name_of, placements)).rsplit(", ", 1))


class Sketch:
    def __init__(self, painter: QPainter, theme: Theme, cast: Cast) -> None:
        self.painter, self.theme, self.cast = painter, theme, cast
        self.font = painter.font()
        self.small, self.bold = scaled_font(self.font, 0.8), scaled_font(self.font, 1, bold=True)
        self.metrics, self._small_metrics = QFontMetricsF(self.font), QFontMetricsF(self.small)
        self.line = self.metrics.height() + 2
        self._fills: dict[tuple[int, bool], tuple[QColor, QColor]] = {}

    def text(
        self,
        box: QRectF,
        text: str,
        align: Qt.AlignmentFlag = LEFT,
        colour: str = "",
        is_bold: bool = False,
    ) -> None:
        self.painter.setFont(self.bold if is_bold else self.font)
        self.painter.setPen(QColor(colour or self.theme.text))
        metrics = QFontMetricsF(self.painter.font())
        fitting = metrics.elidedText(text, Qt.TextElideMode.ElideRight, box.width() + 1)
        flags = align | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip
        self.painter.drawText(box, flags | Qt.TextFlag.TextSingleLine, fitting)

    def heading(self, area: QRectF, text: str, colour: str = "") -> None:
        """Write a line at the top of an area, and take it off the area."""
        self.text(take_top(area, self.line), text, colour=colour, is_bold=True)

    def fill(self, job: int, is_faded: bool = False) -> tuple[QColor, QColor]:
        """Return a job's colour, and that of the text on it."""
        if (job, is_faded) not in self._fills:
            colour = mix(self.cast.colours[job], self.theme.base, FADE * is_faded)
            ink = mix(self.theme.muted, self.theme.base, 0.25) if is_faded else text_on(colour)
            self._fills[job, is_faded] = colour, ink
        return self._fills[job, is_faded]

    def cell(self, box: QRectF, job: int, texts: Iterable[str], is_faded: bool = False) -> None:
        """Fill a box with a job's colour, and write the first of some texts that fits."""
        colour, ink = self.fill(job, is_faded)
        across, down = 0.5 * (box.width() > 5), 0.5 * (box.height() > 5)
        self.painter.fillRect(box.adjusted(across, down, -across, -down), colour)
        for text in texts:
            for font, metrics, spare in (
                (self.font, self.metrics, 4),
                (self.small, self._small_metrics, 0),
            ):
                if metrics.ascent() <= box.height() and (
                    metrics.horizontalAdvance(text) + spare <= box.width()
                ):
                    self.painter.setFont(font)
                    self.painter.setPen(ink)
                    flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
                    self.painter.drawText(box, flags, text)
                    return

    def strip(
        self, area: QRectF, genes: Sequence[int], faded: Collection[int] = ()
    ) -> list[QRectF]:
        """Draw a chromosome, and return each gene's box. `faded` holds places."""
        boxes = gene_boxes(area, len(genes))
        # Numbers on some genes alone would look like a meaning.
        has_room = boxes[0].width() >= self._small_metrics.horizontalAdvance("0") + 1
        for place, (job, box) in enumerate(zip(genes, boxes, strict=True)):
            self.cell(box, job, [str(job)] * has_room, place in faded)
        return boxes

    def pen(self, colour: str = "", width: float = 1, is_dashed: bool = False) -> QPen:
        style = Qt.PenStyle.DashLine if is_dashed else Qt.PenStyle.SolidLine
        return QPen(QColor(colour or self.theme.text), width, style, Qt.PenCapStyle.FlatCap)

    def stroke(self, path: QPainterPath, pen: QPen) -> None:
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.painter.strokePath(path, pen)
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def outline(self, box: QRectF, colour: str = "", is_dashed: bool = False) -> None:
        path = QPainterPath()
        path.addRoundedRect(box, 2, 2)
        self.stroke(path, self.pen(colour, 1 if is_dashed else 2, is_dashed))

    def rule(self, start: QPointF, end: QPointF, pen: QPen) -> None:
        path = QPainterPath(start)
        path.lineTo(end)
        self.stroke(path, pen)

    def arrow(self, path: QPainterPath, pen: QPen) -> None:
        self.stroke(path, pen)
        tip, angle = path.currentPosition(), path.angleAtPercent(1)
        barbs = (QLineF.fromPolar(5 + 2 * pen.widthF(), angle + turn).p2() for turn in (155, -155))
        head = QPainterPath()
        head.addPolygon(QPolygonF([tip, *(tip + each for each in barbs)]))
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.painter.fillPath(head, pen.color())
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


class SmallGantt:
    """Draws the axes of a chart at once, and bars when it is asked to."""

    def __init__(self, sketch: Sketch, area: QRectF, horizon: float) -> None:
        self._sketch, self._horizon = sketch, horizon
        theme, machines, line = sketch.theme, sketch.cast.machines, sketch.line
        labels = min(
            max(map(sketch.metrics.horizontalAdvance, map(machine_named, machines))) + 1,
            area.width() / 5,
        )
        self.plot = plot = area.adjusted(labels + 8, 0, -16, -line)
        self._height = min(max(plot.height(), 1) / len(machines), TALLEST_ROW)
        plot.setHeight(self._height * len(machines))
        self._rows = {name: row for row, name in enumerate(machines)}
        every = math.ceil(0.7 * line / self._height)
        for name, row in self._rows.items():
            band = QRectF(plot.left(), plot.top() + row * self._height, plot.width(), self._height)
            if row % 2:
                sketch.painter.fillRect(band, QColor(theme.stripe))
            if row % every == 0:
                sketch.text(
                    QRectF(area.left(), band.top(), labels, band.height()),
                    machine_named(name),
                    RIGHT,
                )
        room = sketch.metrics.horizontalAdvance(show_time(horizon)) + 30
        step = round_step(max(room * horizon / max(plot.width(), 1), min(horizon / 5, 1)))
        for time in (count * step for count in range(int(horizon / step) + 1)):
            x = self.x(time)
            sketch.painter.setPen(mix(theme.line, theme.base, 0.3))
            sketch.painter.drawLine(QLineF(x, plot.top(), x, plot.bottom() + 2))
            box = QRectF(x - room / 2, plot.bottom() + 2, room, line)
            sketch.text(box, show_time(time), CENTRE, theme.muted)

    def x(self, time: float) -> float:
        return self.plot.left() + self.plot.width() * time / self._horizon

    def box(self, placement: Placement) -> QRectF:
        top, inset = (
            self.plot.top() + self._rows[placement.machine] * self._height,
            self._height / 8,
        )
        left, right = self.x(placement.start), self.x(placement.end)
        return QRectF(left, top + inset, max(right - left, 1), self._height - 2 * inset)

    def bars(self, placements: Iterable[Placement], is_faded: bool = False) -> None:
        for each in placements:
            self._sketch.cell(self.box(each), each.job, (name_of(each), str(each.job)), is_faded)

    def mark(self, time: float, colour: str = "") -> None:
        x, pen = self.x(time), self._sketch.pen(colour, 1.2, is_dashed=True)
        self._sketch.rule(QPointF(x, self.plot.top()), QPointF(x, self.plot.bottom()), pen)


def take_top(area: QRectF, height: float, gap: float = 0) -> QRectF:
    """Return the top of an area, and take that and a gap off the area."""
    top = QRectF(area.left(), area.top(), area.width(), height)
    area.setTop(area.top() + height + gap)
    return top


def gene_boxes(area: QRectF, count: int) -> list[QRectF]:
    width = min(area.width() / count, WIDEST_GENE)
    return [
        QRectF(area.left() + at * width, area.top(), width, area.height()) for at in range(count)
    ]


def top_of(box: QRectF) -> QPointF:
    return QPointF(box.center().x(), box.top())


def bottom_of(box: QRectF) -> QPointF:
    return QPointF(box.center().x(), box.bottom())


def bend(start: QPointF, end: QPointF) -> QPainterPath:
    """Return a line that leaves one point and reaches the other upright."""
    path, middle = QPainterPath(start), (start.y() + end.y()) / 2
    path.cubicTo(QPointF(start.x(), middle), QPointF(end.x(), middle), end)
    return path
