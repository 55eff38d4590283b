"""The controls for a run's settings."""

import json
import secrets
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from hga_desktop.widgets.classic_boxes import ClassicBoxes
from hga_desktop.widgets.engine_box import EngineBox
from hga_desktop.widgets.goal_box import GoalBox
from hga_desktop.widgets.parts import count_box, tooltip
from hga_desktop.widgets.time_limit import AUTO, TimeLimitBox
from solver import ClassicParameters, Instance, Settings, records
from solver.engines import DEFAULT_TIME_LIMIT, Objective, available_cores

LARGEST_SPIN = 2**31 - 1
SPIN_FRAME = 30  # pixels of a spin box that aren't for its text
USUAL_MARGIN = 10  # per cent; on a simulated floor it halves the broken promises
_IMPROVING_ENGINES = ("tabu", "classic")
_HOW_TO_SET = "Type seconds for a limit of your own, or 0 for Auto."
_TIME_TIPS = {
    "tabu": f"Auto ends the run when more search has stopped paying.\n{_HOW_TO_SET}",
    "classic": f"On Auto, this engine runs all its generations.\n{_HOW_TO_SET}",
}
_OWN_GENERATIONS = "Each report after the first is a generation. On Auto, the time decides."
_OWN_TIME_TIP = (
    f"On Auto, your algorithm runs its generations, or else for {DEFAULT_TIME_LIMIT:g} seconds.\n"
    f"{_HOW_TO_SET}"
)


class SettingsForm(QWidget):
    """With `apart`, the goal, the engine and the time limit are left for the caller to place.

    Without it the form is an experiment's, whose runs need a fixed time to be comparable.
    """

    changed = Signal()

    def __init__(self, apart: bool) -> None:
        super().__init__()
        self.goal = GoalBox()
        self._has_margin = False
        self._apart = apart
        self.engine = EngineBox()
        self.time_limit = TimeLimitBox()
        self.threads = count_box(
            "Threads", 0, available_cores(), 0, "All cores" if apart else "One"
        )
        self.seed = count_box("Seed", 0, LARGEST_SPIN, 0 if apart else 1, "Random" if apart else "")
        self.margin = count_box("Margin", 0, 100, 0, "None")
        self.margin.setSuffix(" %")
        self.margin.setToolTip(
            "The search allows for all work taking this much longer, so that its dates hold.\n"
            "The plan is still shown by the stated times."
        )
        self._margins = {True: USUAL_MARGIN, False: 0}  # for shops with dates, and without
        self._is_dated = False
        self.classic = ClassicBoxes()
        self.seed.setToolTip("The same seed makes the same random choices.")
        self._seconds = 0.0 if apart else DEFAULT_TIME_LIMIT  # outlasts a rule, which needs none

        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        if not apart:
            self._form.addRow("Goal", self.goal)
            self._form.addRow("Engine", self.engine)
            self._form.addRow("Time limit", self.time_limit)
        for control in (self.margin, self.threads, self.seed, *self.classic.meanings):
            words = control.fontMetrics().horizontalAdvance(control.specialValueText())
            control.setMinimumWidth(max(words + SPIN_FRAME, 80))
            control.valueChanged.connect(self.changed)
            self._form.addRow(control.accessibleName(), control)
            self._form.labelForField(control).setToolTip(control.toolTip())
        self.engine.currentIndexChanged.connect(self._show_engine)
        self.engine.currentIndexChanged.connect(self.changed)
        self.time_limit.valueChanged.connect(self._take_seconds)
        self.goal.currentIndexChanged.connect(self.changed)
        self.margin.valueChanged.connect(lambda at: self._margins.update({self._is_dated: at}))
        self._show_engine()
        self.offer_for([])

    def put_first(self, control: QWidget) -> None:
        self._form.insertRow(0, control.accessibleName(), control)

    @property
    def objective(self) -> Objective:
        return self.goal.chosen

    def offer_for(self, shops: Sequence[Instance], is_whole: bool = False) -> None:
        """Offer the goals and the rules that these shops can have. An exercise has no margin."""
        has_due_dates = any(shop.has_due_dates for shop in shops)
        self._is_dated = any(shop.start for shop in shops)
        self._has_margin = has_due_dates and is_whole
        self.margin.setValue(self._margins[self._is_dated])
        self._form.setRowVisible(self.margin, self._has_margin)
        self.goal.offer(shops)
        if self._apart:
            self.engine.offer(shops)
        else:
            self._form.setRowVisible(self.goal, self.goal.count() > 1)

    def settings(self, searching: bool = False) -> Settings:
        """With `searching`, the default engine stands in for one that can't improve a schedule."""
        engine = self.engine.chosen
        if searching and engine not in _IMPROVING_ENGINES:
            engine = "tabu"
        bare = Settings(engine=engine)
        has_generations = engine == "classic" or bare.is_own
        return Settings(
            engine=engine,
            time_limit=(self._seconds or None) if bare.searches else None,
            auto_time=engine == "tabu" and not self._seconds,
            generations=(self.classic.generations.value() or None) if has_generations else None,
            threads=None if bare.is_own else self.threads.value() or None,
            seed=self.seed.value(),
            classic=self.classic.parameters() if engine == "classic" else ClassicParameters(),
            objective=self.objective,
            margin=self.margin.value() * (self._has_margin and engine in _IMPROVING_ENGINES),
        )

    def next_seed(self) -> int:
        return self.seed.value() or 1 + secrets.randbelow(999_999)

    def show_settings(self, settings: Settings) -> None:
        self.goal.choose(settings.objective)
        self.engine.choose(settings.engine)
        if settings.searches:
            seconds = settings.time_limit if settings.is_own else settings.seconds_allowed
            self.time_limit.setValue(seconds or 0)
        self.margin.setValue(round(settings.margin))
        self.threads.setValue(settings.threads or 0)
        self.seed.setValue(min(settings.seed, LARGEST_SPIN))
        self.classic.show_settings(settings)

    def state(self) -> str:
        return json.dumps(
            records.settings_record(self.settings()) | {"margin": self._margins[True]}
        )

    def restore(self, state: str) -> None:
        with suppress(*records.DAMAGE):
            settings = records.settings_from({"margin": USUAL_MARGIN} | json.loads(state))
            self._margins[True] = round(settings.margin)
            self.show_settings(replace(settings, margin=self._margins[self._is_dated]))

    def _take_seconds(self, seconds: float) -> None:
        self._seconds = seconds
        self.changed.emit()

    def _show_engine(self) -> None:
        bare = Settings(engine=(engine := self.engine.chosen))
        searches, needs_limit = bare.searches, engine == "tabu" and not self._apart
        if needs_limit:
            self._seconds = self._seconds or DEFAULT_TIME_LIMIT
        with QSignalBlocker(self.time_limit):
            self.time_limit.setSpecialValueText(
                "" if needs_limit else AUTO if searches else "One pass"
            )
            self.time_limit.setMinimum(0.1 if needs_limit else 0)
            self.time_limit.setValue(self._seconds if searches else 0)
        self.time_limit.setEnabled(searches)
        tip = _TIME_TIPS.get(engine, "") if isinstance(engine, str) else _OWN_TIME_TIP
        self.time_limit.setToolTip("" if needs_limit else tip)
        for control in self.classic.meanings:
            self._form.setRowVisible(control, engine == "classic")
        generations = self.classic.generations
        meaning = _OWN_GENERATIONS if bare.is_own else self.classic.meanings[generations]
        for part in (generations, self._form.labelForField(generations)):
            part.setToolTip(tooltip(meaning))
        self._form.setRowVisible(generations, engine == "classic" or bare.is_own)
        self._form.setRowVisible(self.threads, not bare.is_own)
