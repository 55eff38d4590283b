"""The table in which runs are compared."""

from operator import attrgetter

from PySide6.QtCore import QItemSelectionModel

from hga_desktop.panels.answers.tables import ProjectTable
from hga_desktop.project.contents import OpenInstance, Run
from hga_desktop.project.goals import behind, figures_of, show_figure, show_on_time
from hga_desktop.project.project import Project
from hga_desktop.project.run_lists import COMPARING_TIP, listed_runs, notes_on
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.table_view import Column
from hga_desktop.widgets.words import figure_title, goal_title, wording_shop
from solver import Schedule
from solver.engines import Objective

Flag = QItemSelectionModel.SelectionFlag


class Worded(float):
    """Sorts as a number, and shows as its text."""

    text: str

    def __new__(cls, value: float, text: str) -> "Worded":
        worded = super().__new__(cls, value)
        worded.text = text
        return worded


class RunTable(ProjectTable):
    """The runs of the shops on show. It shares its selection with the side list and the plot."""

    def __init__(self, project: Project) -> None:
        super().__init__("Table of runs", project)
        self.setSelectionMode(self.SelectionMode.ExtendedSelection)
        self.setToolTip(COMPARING_TIP)
        self._pairs: list[tuple[OpenInstance, Run]] = []
        self._is_selecting = False
        self.chosen.connect(self._select_in_project)
        self.horizontalHeader().sortIndicatorChanged.connect(self._follow_selection)

    def refresh(self) -> None:
        if self._is_selecting:
            return
        project = self.project
        shown = [project.shop, *(shop for shop, _ in project.compared)] if self.isVisible() else []
        shops = [shop for shop in project.shops if any(shop is each for each in shown)]
        self._pairs = [(shop, run) for shop in shops for run in listed_runs(shop)]
        runs = [run for _, run in self._pairs]
        searches = [run if run.settings and run.settings.searches else None for run in runs]
        names = [
            ", ".join([*[shop.instance.name] * (len(shops) > 1), run.name, *notes_on(shop, run)])
            for shop, run in self._pairs
        ]
        self.set_columns(
            [
                Column("Run", names, str),
                Column("Engine", [run.engine_title for run in runs], str),
                *_outcome_columns(runs),
                Column("Behind", behind(runs), "{:.2f} %".format),
                Column("Settings", [run.settings_text for run in runs], str),
                Column(
                    "Seed", [s and s.settings and s.settings.seed for s in searches], "{}".format
                ),
                Column("Generations", [s and s.result and s.result.generations for s in searches]),
                Column(
                    "Time", [run.result and run.result.seconds for run in runs], "{:.2f} s".format
                ),
                Column(
                    "To best",
                    [s and s.result and s.result.seconds_to_best for s in searches],
                    "{:.2f} s".format,
                ),
            ]
        )
        self._follow_selection()

    def _follow_selection(self) -> None:
        compared = [run for _, run in self.project.compared]
        self._is_selecting = True
        self.clearSelection()
        for place, row in enumerate(self.table.order.tolist()):
            run, index = self._pairs[row][1], self.table.index(place, 0)
            if run is self.project.run:
                self.selectionModel().setCurrentIndex(index, Flag.NoUpdate)
            if any(run is each for each in compared):
                self.selectionModel().select(index, Flag.Select | Flag.Rows)
        self._is_selecting = False

    def _select_in_project(self) -> None:
        """The chart stays with its run for as long as that is among the selected."""
        if self._is_selecting:
            return
        chosen = [self._pairs[row] for row in sorted(self.selected())]
        shop, run = next((pair for pair in chosen if pair[1] is self.project.run), chosen[0])
        self._is_selecting = True
        self.project.select(shop, run, chosen)
        self._is_selecting = False


def _outcome_columns(runs: list[Run]) -> list[Column]:
    """Each run words its own figures, since their shops may differ in start and unit."""

    def figure(run: Run, objective: Objective) -> Worded | None:
        if run.schedule is None or objective not in figures_of([run.instance]):
            return None
        value = run.schedule.value(objective)
        return Worded(value, show_figure(run.instance, objective, value))

    def lateness(plan: Schedule) -> Worded:
        return Worded(plan.total_tardiness, Clock(plan.instance).work(plan.total_tardiness))

    def figures(objective: Objective) -> Column:
        is_done = objective is Objective.MAKESPAN and named and named.start
        title = "Done" if is_done else figure_title(named, objective)
        values = [figure(run, objective) for run in runs]
        known = {each for each in values if each is not None}
        is_a_race = len(known) > 1 and all(shop is shops[0] for shop in shops)
        least = [at for at, each in enumerate(values) if is_a_race and each == min(known)]
        return Column(title, values, attrgetter("text"), least)

    shops = [run.instance for run in runs]
    named = wording_shop(shops)
    has_due_dates = any(shop.has_due_dates for shop in shops)
    has_weights = bool(named and named.has_weights)
    aims = [run.settings.aim if run.settings else None for run in runs]
    goals = [goal_title(r.instance, aim) if aim else "" for r, aim in zip(runs, aims, strict=True)]
    # The newest run's goal comes first, so that even a small window shows it.
    ordered = sorted(figures_of(shops), key=lambda each: not runs or each is not runs[-1].objective)
    on_time = [show_on_time(run.schedule) if run.schedule else "" for run in runs]
    is_planners = bool(has_due_dates and named and named.start)
    late = [lateness(run.schedule) if run.schedule else None for run in runs]
    return [
        figures(ordered[0]),
        *[Column("Goal", goals, str)] * any(has_due_dates or r.objective.counts_jobs for r in runs),
        *[Column("On time", on_time, str)] * is_planners,
        *[Column("Lateness", late, attrgetter("text"))] * (is_planners and has_weights),
        *map(figures, ordered[1:]),
    ]
