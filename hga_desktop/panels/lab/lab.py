"""The Lab's pages, and which run they show."""

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QFontMetricsF, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabWidget, QToolButton

from hga_desktop.actions import Actions
from hga_desktop.charts.lab.population import population_chapter, strips_area
from hga_desktop.charts.lab.sketch import Cast
from hga_desktop.charts.lab.stories import METHOD
from hga_desktop.menus import LAB_EXPORT
from hga_desktop.panels.lab.exercise_page import ExercisePage
from hga_desktop.panels.lab.life_page import LifePage
from hga_desktop.panels.lab.parameters_page import ParametersPage
from hga_desktop.panels.lab.stage import Stage
from hga_desktop.project.contents import Run
from hga_desktop.project.project import Project
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import boxed, button, column, flowing_label, label, named, row
from hga_desktop.widgets.sizes import TallArea
from solver import Settings, Trace
from solver.lab import why_not_traceable


class Lab(QStackedWidget):
    """Does nothing while it is hidden. A controller breeds the generations of its `trace`."""

    trace_changed = Signal()
    example_wanted = Signal()

    def __init__(self, project: Project, actions: Actions) -> None:
        super().__init__()
        self._project = project
        self.trace: Trace | None = None
        self._seen_run: Run | None = None
        self._ended: int | None = None  # the last generation of the run that is replayed
        self._cast = Cast((), (), ())
        self.population, self.life = Stage(has_chapters=False), LifePage()
        self.exercise, self.parameters = ExercisePage(), ParametersPage()
        self.pages = named(QTabWidget(), "The Lab's pages")
        self.pages.addTab(boxed(column(self.population, margin=6)), "Population")
        self.pages.addTab(self.life, "One Child's Life")
        self.pages.addTab(self.exercise, "Try It Yourself")
        method = boxed(column(flowing_label(METHOD), None, margin=14))
        self.pages.addTab(TallArea(method, "The Method"), "The Method")
        self.pages.addTab(TallArea(self.parameters, "Parameters"), "Parameters")
        self.run_name = label("", "muted")
        export = named(QToolButton(), "Export from the Lab")
        export.setText("Export")
        export.setStyleSheet("padding: 1px 5px")  # it must be no higher than the tabs
        export.setMenu(actions.menus[LAB_EXPORT])
        export.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        export.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._export = export
        self.pages.setCornerWidget(boxed(row(self.run_name, export)))
        self.refusal = label("", "muted", wrap=True)
        self.refusal.setAlignment(Qt.AlignmentFlag.AlignCenter)
        example = button("Open ft06, a Small Benchmark", self.example_wanted.emit)
        self.addWidget(boxed(column(None, self.refusal, row(None, example, None), None, margin=24)))
        self.addWidget(self.pages)

        self.population.canvas.clicked.connect(self._open_row)
        self.pages.currentChanged.connect(self.refresh)
        project.view_changed.connect(self.refresh)

    @property
    def stage(self) -> Stage | None:
        """The one on show."""
        stages = (self.population, self.life.stage, self.exercise.stage)
        return next((each for each in stages if each.isVisible() and each.story), None)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        """Show the shop and the run that are selected, and what has been bred of it."""
        opened, run, trace = self._project.shop, self._project.run, self.trace
        if not (opened and self.isVisible()):
            if not opened:
                self._use(None)
            return
        shop = run.instance if run else opened.instance
        self.refusal.setText(opened.data.problem or why_not_traceable(shop))
        self.setCurrentIndex(not self.refusal.text())
        if self.refusal.text():
            self._use(None)
            return
        own = _settings_of(run) if run else None
        if own and run is not self._seen_run:
            self.parameters.show_settings(own)
        self._seen_run, settings = run, self.parameters.settings()
        self._cast = Cast.of(shop, opened.colours)
        if not (trace and trace.shop is shop and trace.settings == settings):
            self._use(Trace(shop, settings))
        replayed = run if own == settings else None
        self._ended = replayed.result.generations if replayed and replayed.result else None
        name = f"Replay of {replayed.name[:20]}" if replayed else "Classic HGA"
        self.run_name.setText(f"{name}, seed {settings.seed}")
        self.run_name.setVisible(self.population.isVisible() or self.life.isVisible())
        self.exercise.show_shop(shop, self._cast)
        self.show_bred()

    def show_bred(self) -> None:
        trace, stage = self.trace, self.population
        if trace is None:
            return
        parameters = trace.settings.classic
        stage.subtitle = (
            f"{trace.shop.name}, Classic HGA, population {parameters.population:,}, "
            f"N = {parameters.matings}, LOC_ITER = {trace.local_iterations}, "
            f"seed {trace.settings.seed}"
        )
        stage.is_growing = len(trace.kept) <= trace.last
        stage.tell(
            [population_chapter(trace, self._ended)], self._cast, keeps_place=bool(stage.story)
        )
        self.life.follow(trace, self._cast, stage.subtitle)
        if self.life.isVisible() and self.life.life is None:
            self.life.show_individual(min(max(stage.slider.value(), 1), len(trace.kept) - 1))

    def paint_icons(self) -> None:
        self._export.setIcon(theme.icon("export-variant"))
        for stage in self.findChildren(Stage):
            stage.paint_icons()

    def _use(self, trace: Trace | None) -> None:
        if trace is not self.trace:
            if trace:
                trace.population(min(trace.last, 1))  # so that there is a child to show at once
            self.trace, self.population.story = trace, ()
            self.population.set_playing(False)
            self.trace_changed.emit()

    def _open_row(self, point: QPointF) -> None:
        canvas = self.population.canvas
        strips = strips_area(canvas.area, QFontMetricsF(canvas.font()).height() + 2)
        if self.trace and strips.contains(point):
            population = self.trace.kept[self.population.slider.value()]
            rank = int((point.y() - strips.top()) / strips.height() * len(population.makespans))
            row = population.ranking[min(rank, len(population.makespans) - 1)]
            self.life.show_individual(population.generation, row)
            self.pages.setCurrentWidget(self.life)
            self.life.stage.buttons["Next"].setFocus()


def _settings_of(run: Run) -> Settings | None:
    """Return what decides a run's generations, if the Lab can make them again."""
    given = run.settings
    if not given or given.engine != "classic" or run.initial or run.follows or given.margin:
        return None
    if given.objective.counts_jobs:
        return None
    return Settings(
        engine="classic", seed=given.seed, generations=given.generations, classic=given.classic
    )
