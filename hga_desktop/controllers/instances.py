"""Making, naming, adopting and removing instances."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from hga_desktop.controllers.runner import in_background
from hga_desktop.dialogs.base import Role, ask, ask_text
from hga_desktop.dialogs.forms import GeneratorDialog
from hga_desktop.panels.workspace import Workspace
from hga_desktop.project.contents import Baseline, Data, OpenInstance, kept_run
from hga_desktop.project.progress.mornings import changeable
from hga_desktop.project.project import Offer, Project
from hga_desktop.project.what_ifs import Adoption
from solver import InputError, Instance, Job, Operation
from solver.model import random_shop

_APART = "Keep as a Separate Shop"
_ANSWERS = {"&Adopt": Role.AcceptRole, f"&{_APART}": Role.ActionRole, "Cancel": Role.RejectRole}


class Instances:
    def __init__(self, workspace: Workspace, project: Project) -> None:
        self._workspace, self._project = workspace, project

    def new(self) -> None:
        first = Job([Operation("Machine 1", 1)], name="Job 1")
        self._project.add(OpenInstance.opened(Instance([first], name=self._unused("New shop"))))
        self._workspace.show_instance()

    def generate(self) -> None:
        if instance := GeneratorDialog(self._workspace, _random_shop).ask():
            self._project.add(OpenInstance(Data.of(instance)))

    def rename(self) -> None:
        """The run if one is selected in the focused list, and otherwise the instance."""
        shop, names = self._project.shop, self._workspace.instances
        subject = names.selected_subject() if names.hasFocus() else None
        if subject and (run := subject[1]):
            if name := ask_text(self._workspace, "Rename", "Name of the run", run.name):
                self._project.assign("Rename", subject[0], run, name=name)
        elif shop and (
            name := ask_text(self._workspace, "Rename", "Name of the shop", shop.instance.name)
        ):
            self._project.assign("Rename", shop, None, data=shop.data.named(name))

    def duplicate(self) -> None:
        """The copy starts from the same plan, and its runs are compared with that."""
        if not (shop := self._project.shop):
            return
        copy = self.copy_of(shop, shop.data, f"{shop.instance.name} copy")
        if plan := self._project.plan:
            copy.baseline = Baseline(shop.instance.name, plan)
            copy.data = replace(copy.data, kept=kept_run(copy.instance, plan))
        self._project.add(copy)

    def copy_of(self, shop: OpenInstance, data: Data, name: str) -> OpenInstance:
        """Make a shop with this data and no runs, which has the other's file and its past."""
        return OpenInstance(
            data.named(self._unused(name)),
            origin=shop.origin,
            as_read=shop.as_read,
            understanding=shop.understanding,
            morning=shop.morning,
            what_if=shop.trial(),
            colours=shop.colours,
            issued=shop.issued,
            issued_plan=shop.issued_plan,
        )

    def adopt(self) -> None:
        """Make the what-if on show the real plan, or a shop of its own."""
        project = self._project
        if not self._workspace.finish_typing():
            return
        with project.refusal_noticed():
            copy = changeable(project)
            real, answer = project.real_shop(copy), _APART
            if real and real.data.has_mistakes:
                raise InputError(f"Mend the marked cells of {real.instance.name} first.")
            if real:
                adoption = in_background(
                    self._workspace, "Comparing…", partial(Adoption, copy, real)
                )
                question = f"Adopt this what-if as the plan of {real.instance.name}?"
                answer = ask(
                    self._workspace, question, adoption.account, _ANSWERS, is_warning=False
                )
            if answer == _APART:
                with project.as_one_step(answer):
                    project.assign(answer, copy, None, what_if=None)
                    project.assign(answer, copy, None, baseline=None)
            elif answer == "Adopt":
                rest = (
                    " and its plan."
                    if adoption.carry_out(project)
                    else ". Solve to plan with them."
                )
                undo = Offer("Undo", project.undo_stack.undo)
                project.notice(f"The shop now has the what-if's changes{rest}", undo)

    def remove(self) -> None:
        if self._project.shop:
            self._project.remove(self._project.shop)

    def remove_run(self) -> None:
        if self._project.shop and self._project.run and self._project.holds(self._project.run):
            self._project.remove(self._project.shop, self._project.run)

    def _unused(self, name: str) -> str:
        taken = {shop.instance.name for shop in self._project.shops}
        options = [name, *(f"{name} {number}" for number in range(2, len(taken) + 2))]
        return next(option for option in options if option not in taken)


def _random_shop(dialog: QWidget, numbers: list[int]) -> Instance:
    return in_background(dialog, "Making the shop…", lambda: random_shop(*numbers))
