"""Lays out the panels around the chart."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QSplitter, QStackedWidget, QTabWidget, QWidget

from hga_desktop.actions import Actions
from hga_desktop.charts.gantt.view import GanttView
from hga_desktop.panels.answers.chart_legend import ChartLegend
from hga_desktop.panels.answers.comparison import Comparison, baseline_of
from hga_desktop.panels.answers.load import LoadTable
from hga_desktop.panels.answers.overview import Overview
from hga_desktop.panels.answers.pins import PinList
from hga_desktop.panels.answers.runs import RunTable
from hga_desktop.panels.answers.tables import ScheduleTable
from hga_desktop.panels.chart_tools import ChartTools
from hga_desktop.panels.convergence import ConvergencePanel
from hga_desktop.panels.details import Details
from hga_desktop.panels.editor import InstanceEditor
from hga_desktop.panels.find_box import FindBox
from hga_desktop.panels.instance_list import InstanceList
from hga_desktop.panels.lab import Lab
from hga_desktop.panels.material import MaterialPage
from hga_desktop.panels.progress import ProgressPage
from hga_desktop.panels.replan import ReplanPanel
from hga_desktop.panels.summary import Banner, Summary
from hga_desktop.project.project import Project
from hga_desktop.widgets.parts import boxed, column, label, named
from hga_desktop.widgets.settings_form import SettingsForm
from hga_desktop.widgets.sizes import TallArea, for_font
from hga_desktop.widgets.words import worded
from solver.lab import why_not_traceable

_LIST_WIDTH, _SIDE_WIDTH = 190, 230
# Of the chart and of what is below it. Whoever has no dates is here to watch the search.
_DATED_HEIGHTS, _UNDATED_HEIGHTS = [420, 170], [350, 240]
_LIST_MENU = (
    "instances.rename",
    "instances.duplicate",
    "instances.adopt",
    "solving.repeat",
    "instances.remove_run",
    "instances.remove",
)


class Workspace(QSplitter):
    def __init__(self, project: Project, actions: Actions, settings: SettingsForm) -> None:
        super().__init__()
        self._project = project
        self._settings, self._has_sides = settings, True
        self._is_dated = False  # the shop that the panels are arranged for
        self.instances = InstanceList(project, [actions[name] for name in _LIST_MENU])
        self.summary, self.banner = Summary(project), Banner(project)
        self.gantt, self.editor = GanttView(project), InstanceEditor(project)
        self.convergence, self.find_box = ConvergencePanel(project), FindBox(project)
        self.details, self.replan = (
            Details(project, actions, settings),
            ReplanPanel(project, actions, self._selected),
        )
        self.progress = ProgressPage(project, actions)
        self.gantt.now_dragged.connect(self.replan.drag_now)

        self._no_schedule = label("", "muted")
        self._no_schedule.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.legend = ChartLegend(project, self.gantt)
        chart = column(self.legend)
        chart.insertWidget(0, self.gantt, 1)
        chart.setSpacing(0)
        self._chart_pages = _pages(self._no_schedule, boxed(chart))
        self.upper_tabs = named(QTabWidget(), "Schedule and shop")
        self.upper_tabs.addTab(self._chart_pages, "Schedule")
        self.upper_tabs.addTab(self.editor, "Shop")
        self.upper_tabs.addTab(self.progress, "Progress")
        self.material = MaterialPage(project)
        self.upper_tabs.addTab(self.material, "Material")
        self.overview = Overview(project, actions["solving.solve"], actions["reloading.mend"])
        self.upper_tabs.addTab(self.overview, "Overview")
        self.lab, self._is_lab_wanted = Lab(project, actions), False
        self.upper_tabs.addTab(self.lab, "Lab")
        project.opened.connect(self.show_overview)
        self._chart_tools = ChartTools(actions, self.find_box)
        self.upper_tabs.setCornerWidget(self._chart_tools)
        self.upper_tabs.installEventFilter(self)

        self.lower_tabs = named(QTabWidget(), "Convergence and tables")
        self.lower_tabs.addTab(self.convergence, "Convergence")
        self.tables = {
            name: ScheduleTable(name, project) for name in ("operation", "machine", "job")
        }
        for name, table in self.tables.items():
            self.lower_tabs.addTab(table, f"{name.capitalize()}s")
        self.load = LoadTable(project)
        self.lower_tabs.addTab(self.load, "Load")
        self.comparison = Comparison(project)
        self.lower_tabs.addTab(self.comparison, "Compare")
        self.pins = PinList(project, actions)
        self.lower_tabs.addTab(self.pins, "Pins")
        self.runs = RunTable(project)
        self.lower_tabs.addTab(self.runs, "Runs")
        self.lower_tabs.setCornerWidget(self.convergence.axis)
        self.lower_tabs.setMinimumHeight(for_font(130))
        self.upper_tabs.setMinimumHeight(for_font(240))  # or the hidden Lab's needs would count

        self.middle = QSplitter(Qt.Orientation.Vertical)
        self.middle.addWidget(self.upper_tabs)
        self.middle.addWidget(self.lower_tabs)
        self.middle.setCollapsible(0, False)
        self.middle.setStretchFactor(0, 3)
        self.middle.setStretchFactor(1, 1)
        self.middle.setSizes(_DATED_HEIGHTS)
        centre = column(self.summary, margin=4)
        centre.addWidget(self.middle, 1)
        centre.addWidget(self.banner)  # below, so that nothing jumps from under the pointer

        self._details_area = TallArea(self.details, "Details")
        self._side_pages = _pages(self._details_area, self.replan)
        # Later, since the panel has yet to take its new height.
        project.focus_changed.connect(lambda: QTimer.singleShot(0, self, self._reveal_selection))
        project.order_asked.connect(lambda: QTimer.singleShot(0, self, self._reveal_order))
        heading = label("Shops", "muted")
        heading.setIndent(6)
        self._list_side = boxed(column(heading, self.instances, margin=6))
        for part in (self._list_side, boxed(centre), self._side_pages):
            self.addWidget(part)
        self.setCollapsible(1, False)
        self.setStretchFactor(1, 1)
        self.setSizes([for_font(_LIST_WIDTH), for_font(860), for_font(_SIDE_WIDTH)])

        for signal in (
            project.view_changed,
            project.progressed,
            self.upper_tabs.currentChanged,
            self.lower_tabs.currentChanged,
            settings.engine.currentIndexChanged,
        ):
            signal.connect(self._turn_pages)
        self.upper_tabs.currentChanged.connect(lambda: actions.update())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit_tools()
        return super().eventFilter(watched, event)

    def show_schedule(self) -> None:
        self.upper_tabs.setCurrentIndex(0)
        self.gantt.setFocus()

    def show_instance(self) -> None:
        self.upper_tabs.setCurrentWidget(self.editor)
        self.editor.setFocus()

    def show_overview(self) -> None:
        self.upper_tabs.setCurrentWidget(self.overview)
        self.overview.setFocus()

    def show_lab(self) -> None:
        self._is_lab_wanted = True
        _show_tab(self.upper_tabs, self.lab, True)
        self.upper_tabs.setCurrentWidget(self.lab)
        self.lab.population.buttons["Play"].setFocus()

    def show_comparison(self) -> None:
        self._show_below(self.lower_tabs.indexOf(self.comparison))

    def show_runs(self) -> None:
        self._show_below(self.lower_tabs.indexOf(self.runs))

    def show_convergence(self) -> None:
        self._show_below(0)
        self.convergence.plot.setFocus()

    def show_tables(self) -> None:
        tabs = self.lower_tabs
        tables = [at for at in range(1, tabs.count()) if tabs.isTabVisible(at)]
        self._show_below(next((at for at in tables if at > tabs.currentIndex()), tables[0]))
        self.lower_tabs.currentWidget().setFocus()

    def show_settings(self) -> None:
        self._show_right_side()
        self.details.fold.setChecked(True)
        self._settings.threads.setFocus()

    def show_progress(self) -> None:
        self.upper_tabs.setCurrentWidget(self.progress)
        self._show_right_side()
        self.progress.setFocus()

    def show_material(self) -> None:
        self.upper_tabs.setCurrentWidget(self.material)
        self.material.setFocus()

    def show_replan(self, turns_page: bool = True) -> None:
        """A planner corrects a table. A student drags the line in the chart."""
        self._show_right_side()
        asked = self._project.shop.ledger.asked if self._project.shop else None
        if turns_page and asked and (asked.start or asked.parts):
            self.show_progress()
        elif turns_page:
            self.show_schedule()
            self.replan.setFocus()

    def finish_typing(self) -> bool:
        """Take what is being typed. Return False if that is a time now that can't be used."""
        for table in (self.editor.table, self.progress.table):
            table.finish_typing()
        return self.replan.finish_typing()

    def show_find(self) -> None:
        self.show_schedule()
        self.find_box.setFocus()
        self.find_box.selectAll()

    def set_side_panels(self, shown: bool) -> None:
        self._has_sides = shown
        self._list_side.setVisible(shown)
        self._turn_pages()

    def set_legend(self, shown: bool) -> None:
        self.legend.setVisible(shown)

    def show_late_orders(self) -> None:
        self._show_right_side()
        self.details.late_orders.list.setFocus()

    def _selected(self) -> tuple[str, str, str]:
        """The names of the job, the machine and the person that the user is at."""
        step = self.progress.table.current_step if self.progress.isVisible() else None
        if step:
            return step.order, step.machine, step.record.person
        return *self._project.focused_names(), self._project.focused_person()

    def _leave_lab(self) -> None:
        if self._project.is_in_lab:
            self.upper_tabs.setCurrentIndex(0)

    def _offers_lab(self) -> bool:
        """Whoever hasn't asked for the Lab or for the paper's algorithm doesn't see its tab."""
        shop, run = self._project.shop, self._project.run
        chosen = self._settings.settings(), run.settings if run else None
        is_wanted = self._is_lab_wanted or any(s and s.engine == "classic" for s in chosen)
        return bool(is_wanted and shop and not why_not_traceable(shop.instance))

    def _show_right_side(self) -> None:
        self._leave_lab()
        self._has_sides = True
        self._side_pages.show()
        left, centre, right = self.sizes()
        if not right:
            self.setSizes([left, centre - for_font(_SIDE_WIDTH), for_font(_SIDE_WIDTH)])

    def _show_below(self, tab: int) -> None:
        self._leave_lab()
        self.lower_tabs.setCurrentIndex(tab)
        if not self.middle.sizes()[1]:
            self.middle.setSizes([400, 190])

    def _turn_pages(self) -> None:
        project = self._project
        has_schedule = project.schedule is not None
        problem = project.shop.data.problem if project.shop else ""
        self._no_schedule.setText(
            "Solving…" if project.run else problem or "Press Solve (F5) to schedule this shop."
        )
        self._chart_pages.setCurrentIndex(has_schedule)
        self._chart_tools.setEnabled(has_schedule and self.upper_tabs.currentIndex() == 0)
        is_dated = project.shop is not None and project.shop.instance.start is not None
        # A planner is here for the orders, and a student to watch the search.
        pages: list[QWidget] = [self.convergence, self.tables["job"]]
        usual, other = pages[is_dated], pages[not is_dated]
        if is_dated != self._is_dated:
            self._is_dated = is_dated
            if self.lower_tabs.currentWidget() is other:
                self.lower_tabs.setCurrentWidget(usual)
        self.convergence.axis.setVisible(self.lower_tabs.currentIndex() == 0)
        _show_tab(self.lower_tabs, self.load, is_dated, usual)
        self._name_tables()
        pins = len(project.shop.ledger.open_pins) if project.shop else 0
        _show_tab(self.lower_tabs, self.pins, bool(pins), usual)
        self.lower_tabs.setTabText(self.lower_tabs.indexOf(self.pins), f"Pins ({pins:,})")
        _show_tab(self.lower_tabs, self.comparison, baseline_of(project) is not None, usual)
        _show_tab(
            self.upper_tabs, self.overview, bool(project.shop and project.shop.needs_overview)
        )
        is_introducing = self.upper_tabs.currentWidget() is self.overview and not has_schedule
        is_living = bool(project.shop and project.shop.is_living)
        _show_tab(self.upper_tabs, self.progress, is_living)
        has_stock = bool(project.shop and project.shop.ledger.asked.stock)
        _show_tab(self.upper_tabs, self.material, has_stock)
        is_in_lab = self.upper_tabs.currentWidget() is self.lab
        _show_tab(self.upper_tabs, self.lab, is_in_lab or self._offers_lab())
        project.is_in_lab = is_in_lab
        self.summary.setVisible(not is_in_lab)
        self._side_pages.setVisible(self._has_sides and not is_in_lab)
        self._fit_tools()
        is_telling = self.upper_tabs.currentWidget() is self.progress
        is_full = is_telling or is_in_lab or self.upper_tabs.currentWidget() is self.material
        self._chart_tools.setVisible(not is_full)
        self.lower_tabs.setVisible(not (is_introducing or is_full))
        self._side_pages.setCurrentIndex(is_telling or project.open_morning is not None)
        if project.shop:
            self._share_height(is_dated)

    def _share_height(self, is_dated: bool) -> None:
        """Give the plot the height for this kind of shop, unless the user has moved the divider."""
        wanted, other = _DATED_HEIGHTS, _UNDATED_HEIGHTS
        if not is_dated:
            wanted, other = other, wanted
        upper, lower = self.middle.sizes()
        if abs(lower - (upper + lower) * other[1] / sum(other)) < 3:
            self.middle.setSizes([size * (upper + lower) // sum(wanted) for size in wanted])

    def _reveal_selection(self) -> None:
        if self._project.focus.operation is not None:
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
            self._details_area.ensureWidgetVisible(self.details.operation, 0, 0)

    def _reveal_order(self) -> None:
        if self.details.order.isVisible():
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
            self._details_area.ensureWidgetVisible(self.details.order.card, 0, for_font(30))

    def _name_tables(self) -> None:
        if shop := self._project.shop:
            for name, table in self.tables.items():
                title = worded(shop.instance, f"{name.capitalize()}s")
                title = "Resources" if name == "machine" and shop.instance.arrays.crew else title
                self.lower_tabs.setTabText(self.lower_tabs.indexOf(table), title)

    def _fit_tools(self) -> None:
        tabs = self.upper_tabs
        self._chart_tools.fit_into(tabs.width() - tabs.tabBar().sizeHint().width())


def _show_tab(tabs: QTabWidget, page: QWidget, shown: bool, instead: QWidget | None = None) -> None:
    if tabs.isTabVisible(at := tabs.indexOf(page)) != shown:
        if not shown and tabs.currentIndex() == at:
            tabs.setCurrentIndex(tabs.indexOf(instead) if instead else 0)
        tabs.setTabVisible(at, shown)


def _pages(*widgets: QWidget) -> QStackedWidget:
    pages = QStackedWidget()
    for widget in widgets:
        pages.addWidget(widget)
    return pages
