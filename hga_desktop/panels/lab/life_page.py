"""The page on which one individual's life is told."""

from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QWidget

from hga_desktop.charts.lab.sketch import Cast
from hga_desktop.charts.lab.stories import life_story
from hga_desktop.panels.lab.stage import Stage
from hga_desktop.widgets.parts import button, choice, column, count_box, label, row
from solver import Trace
from solver.lab import Life, Origin
from solver.model import show_time

MOST_REPLAYED = 6  # to choose the child that is shown first
_ORIGINS = {
    Origin.RANDOM: "random",
    Origin.ELITE: "the elite",
    Origin.CROSSOVER: "by crossover",
    Origin.MUTATION: "by mutation",
}


class LifePage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.life: Life | None = None
        self._trace: Trace | None = None
        self._cast, self._run = Cast((), (), ()), ""
        self.stage = Stage()
        self.generation = count_box("Generation", 0, 0, 0)
        self.generation.setKeyboardTracking(False)
        self.individual = choice("Individual", ())
        self.individual.setMinimumContentsLength(28)
        self.parents = [
            button(f"Parent {at + 1}'s Life", partial(self._go_back, at)) for at in (0, 1)
        ]
        chooser = row(
            label("Generation"),
            self.generation,
            label("Individual"),
            self.individual,
            None,
            *self.parents,
        )
        self.setLayout(column(chooser, self.stage, margin=6))
        self.generation.valueChanged.connect(self.show_individual)
        self.individual.currentIndexChanged.connect(
            lambda: self.show_individual(self.generation.value(), self.individual.currentData())
        )

    def follow(self, trace: Trace, cast: Cast, run: str) -> None:
        """Offer the generations that a trace has bred by now. `run` describes it."""
        if trace is not self._trace:
            self.life = None
        self._trace, self._cast, self._run = trace, cast, run
        with QSignalBlocker(self.generation):
            self.generation.setMaximum(len(trace.kept) - 1)

    def show_individual(self, generation: int, row: int | None = None) -> None:
        """Without a `row`, show the child that teaches the most."""
        trace = self._trace
        assert trace
        population = trace.kept[generation]
        if row is None:
            row = _most_telling(trace, generation)
        self.life = life = trace.life(generation, row)
        with QSignalBlocker(self.generation), QSignalBlocker(self.individual):
            self.generation.setValue(generation)
            self.individual.clear()
            for rank, each in enumerate(population.ranking, 1):
                makespan, origin = population.makespans[each], population.origins[each]
                self.individual.addItem(
                    f"No. {rank}: makespan {show_time(makespan)}, {_ORIGINS[origin]}", each
                )
            self.individual.setCurrentIndex(population.ranking.index(row))
        for at, parent in enumerate(self.parents):
            parent.setEnabled(at < len(life.parent_rows))
        rank = self.individual.currentIndex() + 1
        self.stage.subtitle = f"{self._run}; generation {generation:,}, no. {rank:,}"
        self.stage.tell(life_story(trace, life), self._cast)

    def _go_back(self, parent: int) -> None:
        if self.life:
            self.show_individual(self.life.generation - 1, self.life.parent_rows[parent])


def _most_telling(trace: Trace, generation: int) -> int:
    """Find a good child that has much of both parents, and whose local search kept a swap."""
    population = trace.kept[generation]

    def lessons(row: int) -> int:
        life = trace.life(generation, row)
        first_set = life.offspring[life.winner or 0].first_set or ()
        is_mixed = 1 / 3 <= len(first_set) / len(trace.shop.jobs) <= 2 / 3
        return is_mixed + (len(life.local_search) > 1)

    crossed = [row for row in population.ranking if population.origins[row] == Origin.CROSSOVER]
    return max(crossed[:MOST_REPLAYED], key=lessons, default=population.ranking[0])
