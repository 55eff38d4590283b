"""Shows the next thing to do: how to begin, and a planner's daily round."""

from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from hga_desktop.actions import Actions
from hga_desktop.panels.answers.comparison import baseline_of
from hga_desktop.project.contents import Data, OpenInstance, Run
from hga_desktop.project.progress import mornings
from hga_desktop.project.project import Project
from hga_desktop.widgets.parts import button, column, flowing_label, label
from solver import Schedule
from solver.writing import Handouts, Issued

MOST_STEPS_COMPARED = 3000  # more would stall the window


class Advice(NamedTuple):
    text: str
    button: str = ""
    command: str = ""


_BEGIN = Advice(
    "Press Solve to get a schedule.\n\n"
    "To try a change, edit the Shop tab and solve again. Undo takes anything back."
)
_START = Advice("This plan began hours ago.", "Start It Now", "progressing.start_now")
_TELL = Advice(
    "Bring the plan up to date. If you have a newer export, open that first.",
    "Tell What Has Happened",
    "progressing.begin_replan",
)
_SOLVE = Advice("The shop has changed since it was solved.", "Solve Again", "solving.solve")
_PRINT = Advice("Give each machine its list.", "Print the Lists…", "printing.on_paper")
_LOOK_FIRST = "See below why orders are late, and what would help. Then print."
_PRINT_AGAIN = Advice(
    "The lists on the floor are not those of today's plan.",
    "Print the New Lists…",
    "printing.on_paper",
)
_SAVE = Advice("Keep this plan for tomorrow.", "Save the Project", "saving.save")
_REST = Advice("Tomorrow, open this project and press Re-plan.")
_TRY = Advice("Make your change, then solve.", "Edit the Shop", "workspace.show_instance")
_SOLVE_TRIAL = Advice("Solve it to see what the change does.", "Solve", "solving.solve")
_COMPARE = Advice(
    "See which orders gain and lose. To print its lists, adopt it.",
    "Compare",
    "workspace.show_comparison",
)


class NextStep(QWidget):
    def __init__(self, project: Project, actions: Actions) -> None:
        super().__init__()
        self._project, self._actions = project, actions
        self._advice = _BEGIN
        self._compared: tuple[Schedule, Issued, bool] | None = None
        self.text = flowing_label()
        self.button = button("Next", lambda: actions[self._advice.command].trigger())
        self.adopt = button("Adopt as the Plan…", actions["instances.adopt"].trigger)
        self.setLayout(column(label("What next", "heading"), self.text, self.button, self.adopt))
        for signal in (project.view_changed, project.contents_changed, project.news_changed):
            signal.connect(self._refresh)
        project.undo_stack.cleanChanged.connect(self._refresh)

    def _refresh(self) -> None:
        advice = self._find_advice()
        self.setVisible(advice is not None)
        if advice:
            self._advice = advice
            self.text.setText(advice.text)
            self.button.setText(advice.button)
            self.button.setAccessibleName(advice.button.rstrip("…") or "Next")
            self.button.setVisible(bool(advice.button))
            is_trial = bool(self._project.shop and self._project.shop.what_if)
            self.adopt.setVisible(is_trial and advice.command not in (_TRY.command, _SOLVE.command))

    def _find_advice(self) -> Advice | None:
        project = self._project
        shop, run = project.shop, project.run
        if shop and shop.what_if:
            return None if project.running else self._about_what_if(shop, run)
        if shop and shop.unread_news and not project.running:
            return Advice(shop.unread_news, "Reload", "reloading.reload")
        if shop is None or run is None:
            self._compared = None
            return _BEGIN
        if project.running or not (shop.instance.start and run.schedule and shop.is_current(run)):
            return None
        if mornings.is_new_day(project):
            return _TELL
        if run.awaits_solving or not project.holds(run):
            return _SOLVE
        if mornings.starts_in_the_past(project):
            return _START
        if not shop.issued:
            return _PRINT._replace(text=_LOOK_FIRST) if run.schedule.late_jobs else _PRINT
        if self._has_new_lists(shop, run.schedule):
            return _PRINT_AGAIN
        return _SAVE if project.is_modified else _REST

    def _about_what_if(self, shop: OpenInstance, run: Run | None) -> Advice:
        """Lead from the change to the comparison. Nobody prints a what-if or tells its progress."""
        assert shop.what_if
        if run and self._project.holds(run) and shop.is_current(run):
            advice = _COMPARE if baseline_of(self._project) else Advice("")
        else:
            is_changed = not shop.instance.is_same_shop(Data(shop.what_if.ledger).instance)
            advice = _SOLVE_TRIAL if is_changed else _TRY
        real = self._project.real_shop(shop)
        floor = f", and the floor works to {real.instance.name}" if real else ""
        return advice._replace(text=f"This is a what-if{floor}. {advice.text}".strip())

    def _has_new_lists(self, shop: OpenInstance, plan: Schedule) -> bool:
        """Tell whether any list for the first day differs from the one on the floor."""
        known = self._compared
        if len(plan) > MOST_STEPS_COMPARED:
            return False
        if known is None or known[0] is not plan or known[1] is not shop.issued:
            lists = Handouts(plan)
            day, machines = lists.days(0, 0), lists.in_use(shop.issued)
            differ = any(lists.has_changed(m, day, shop.issued, shop.ledger) for m in machines)
            known = self._compared = plan, shop.issued, differ
        return known[2]
