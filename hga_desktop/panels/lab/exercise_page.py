"""The page on which a student types or rearranges a chromosome."""

import random
from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QLineEdit, QStackedWidget, QWidget

from hga_desktop.charts.lab.sketch import Cast, Sketch, gene_boxes
from hga_desktop.charts.lab.stories import exercise_story
from hga_desktop.panels.lab.stage import Stage
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import ElidedLabel, button, column, label, named, row
from hga_desktop.widgets.sizes import for_font
from solver import Exercise, InputError, Instance, random_chromosome
from solver.lab import Chromosome, numbers_in

# As printed in the sections III-A and III-C. The paper gives no times for them.
PAPER_CHROMOSOME = "2 1 3 1 2 2 3 1 3"
PAPER_CROSSOVER = "1 2 3 3 2 1 3 2 1", "1 2 2 2 3 1 3 3 1", "2"


class GeneStrip(QWidget):
    """A chromosome whose genes can be dragged."""

    rearranged = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.genes: Chromosome = ()
        self.cast = Cast((), (), ())
        self._held: int | None = None
        self.setAccessibleName("Genes")
        self.setToolTip("Drag a gene to another place.")
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.setFixedHeight(for_font(28))

    @property
    def boxes(self) -> list[QRectF]:
        return gene_boxes(self._area, len(self.genes))

    @property
    def _area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(1, 1, -1, -1)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            sketch = Sketch(painter, theme.current(), self.cast)
            boxes = sketch.strip(self._area, self.genes)
            if self._held is not None:
                sketch.outline(boxes[self._held])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._held = self._place(event)
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is not None and (place := self._place(event)) != self._held:
            genes = [*self.genes]
            genes.insert(place, genes.pop(self._held))
            self._held = place
            self.rearranged.emit(genes)
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held = None
        self.update()

    def _place(self, event: QMouseEvent) -> int:
        return sum(box.right() < event.position().x() for box in self.boxes[:-1])


class ExercisePage(QWidget):
    example_wanted = Signal()  # the shop of three jobs on three machines

    def __init__(self) -> None:
        super().__init__()
        self._shop: Instance | None = None
        self._exercise: Exercise | None = None
        self._typed: dict[str, tuple[str, ...]] = {}  # by the shop's name, while another is on show
        self.stage, self.strip, self.problem = Stage(), GeneStrip(), ElidedLabel()
        self.problem.setObjectName("warning")
        self.chromosome, self.mate, self.first_set = (
            named(QLineEdit(), name) for name in ("Chromosome", "Cross with", "Set J1")
        )
        self.mate.setPlaceholderText("A second chromosome, to try SPX")
        self.first_set.setPlaceholderText("Some jobs")
        self.first_set.setFixedWidth(for_font(110))
        self._notes = QStackedWidget()
        self._notes.addWidget(self.strip)
        self._notes.addWidget(self.problem)
        self._notes.setFixedHeight(self.strip.height())
        grid = QGridLayout()
        grid.setColumnStretch(1, 1)
        self._hint = label("Drag a gene")
        for line, title in enumerate((label("Chromosome"), self._hint, label("Cross with"))):
            grid.addWidget(title, line, 0)
        grid.addWidget(self.chromosome, 0, 1)
        grid.addWidget(button("Random", self._shuffle), 0, 2)
        grid.addWidget(button("Paper's Example", self._show_chromosome), 0, 3)
        grid.addWidget(self._notes, 1, 1, 1, 3)
        grid.addLayout(row(self.mate, label("Set J1"), self.first_set), 2, 1)
        grid.addWidget(button("Random Mate", self._draw_mate), 2, 2)
        grid.addWidget(button("Paper's Crossover", self._show_crossover), 2, 3)
        self.setLayout(column(grid, self.stage, margin=6))
        for field in (self.chromosome, self.mate, self.first_set):
            field.textChanged.connect(self._take_text)
        self.strip.rearranged.connect(lambda genes: self.chromosome.setText(_text(genes)))

    def show_shop(self, shop: Instance, cast: Cast) -> None:
        """Bring back what was typed for this shop. Else keep the chromosome, if that fits it."""
        if shop is self._shop:
            return
        texts = self.chromosome.text(), self.mate.text(), self.first_set.text()
        if self._shop:
            self._typed[self._shop.name] = texts
        self._shop, self._exercise, self.strip.cast = shop, Exercise(shop), cast
        self.stage.subtitle = shop.name
        own = self._typed.get(shop.name, texts)
        fresh = _text(random_chromosome(shop, random.Random(1))), "", ""
        self._fill(*fresh)  # so that this shop is in the picture, whatever was typed
        self._fill(*own)
        if self.problem.text() and shop.name not in self._typed:
            self._fill(*fresh)

    def _fill(self, *texts: str) -> None:
        for field, text in zip((self.chromosome, self.mate, self.first_set), texts, strict=True):
            with QSignalBlocker(field):
                field.setText(text)
        self._take_text()

    def _shuffle(self) -> None:
        assert self._shop
        self.chromosome.setText(_text(random_chromosome(self._shop, random.Random())))

    def _draw_mate(self) -> None:
        assert self._shop
        mate = random_chromosome(self._shop, random.Random())
        jobs = sorted({*mate})
        first_set = sorted(random.sample(jobs, len(jobs) // 2))
        self._fill(self.chromosome.text(), _text(mate), _text(first_set))
        self._turn_to_crossover()

    def _show_chromosome(self) -> None:
        self._open_example()
        self._fill(PAPER_CHROMOSOME, "", "")

    def _show_crossover(self) -> None:
        self._open_example()
        self._fill(*PAPER_CROSSOVER)
        self._turn_to_crossover()

    def _open_example(self) -> None:
        if sorted(self.strip.genes) != sorted(numbers_in(PAPER_CHROMOSOME, 3)):
            self.example_wanted.emit()

    def _turn_to_crossover(self) -> None:
        if not self.problem.text():
            self.stage.turn_to(len(self.stage.story) - 2, 0)

    def _take_text(self) -> None:
        """Show what was typed, or else what is wrong with it."""
        assert self._shop and self._exercise
        field, typed = self.chromosome, []
        try:
            for field in (self.chromosome, self.mate, self.first_set):
                typed.append(numbers := numbers_in(field.text(), len(self._shop.jobs)))
                if field is self.chromosome or (field is self.mate and numbers):
                    self._exercise.decoding(numbers)
            story = exercise_story(self._exercise, *typed)
        except InputError as error:
            self.problem.setText(f"{field.accessibleName()}: {error}")
        else:
            self.problem.clear()
            self.strip.genes = typed[0]
            self.strip.update()
            self.stage.tell(story, self.strip.cast, keeps_place=True)
        is_right = not self.problem.text()
        self._notes.setCurrentWidget(self.strip if is_right else self.problem)
        self._hint.setVisible(is_right)
        self.stage.setEnabled(is_right)


def _text(genes: Sequence[int]) -> str:
    return " ".join(map(str, genes))
