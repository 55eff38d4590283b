"""Bringing what was tried in a what-if into the real shop."""

from dataclasses import replace

from hga_desktop.project.contents import ADOPTED, Data, OpenInstance
from hga_desktop.project.progress.mornings import close_morning, is_behind_the_floor
from hga_desktop.project.project import Project
from solver.ledger import Ledger, after_edit
from solver.model import counted
from solver.planning import differences, reloaded

MOST_CHANGES = 8  # that are named
_UNDO_TEXT = "Adopt the What-If"


class Adoption:
    """A what-if's changes, merged as in a reload with what the real shop has learnt meanwhile."""

    def __init__(self, copy: OpenInstance, real: OpenInstance) -> None:
        assert copy.what_if
        self._copy, self._real, name = copy, real, real.ledger.asked.name
        self._tried = copy.data.named(name)
        base, tried = Data(copy.what_if.ledger).named(name).ledger, self._tried.ledger
        self._has_moved_on = real.ledger != base
        # An edit alone rewrites the log too, but tells nothing.
        self._was_told = tried.log != after_edit(base, tried.asked)[0].log
        # What has happened is the real shop's to know, so the two sides come without their logs.
        base, tried = (Ledger(each.asked, pins=each.pins) for each in (base, tried))
        self._outcome = reloaded(real.ledger, base, tried)

    @property
    def account(self) -> str:
        """What the real shop would gain, and which side would hold where both have changed."""
        changes = [
            f"{each.subject} was changed in both, and will be "
            f"{each.here if each.keeps_here else each.in_file}."
            for each in self._outcome.conflicts
        ] + differences(self._real.ledger, self._outcome)
        if left_out := changes[MOST_CHANGES:]:
            changes[MOST_CHANGES:] = [f"And {counted(len(left_out), 'more change')}."]
        words = "The shop keeps its progress and its earlier plans, and the what-if is closed."
        if self._was_told:
            fate = "are left out" if self._has_moved_on else "become real too"
            words += f" The what-if's own progress, breakdowns and splits {fate}."
        if self._has_moved_on:
            words += " As the shop has changed since it was copied, it will need solving again."
        return "\n".join([*changes, "", words]).strip()

    def carry_out(self, project: Project) -> bool:
        """Put the changes into the real shop, and return whether the plan could come along."""
        copy, real, run = self._copy, self._real, project.run
        run = run if run and copy.is_current(run) else copy.latest
        data, fields = Data(self._outcome.ledger), dict[str, object]()
        if not self._has_moved_on:
            data = self._tried
            fields = {name: getattr(copy, name) for name in ("origin", "as_read", "understanding")}
            if self._was_told:
                fields["morning"] = copy.morning
        with project.as_one_step(_UNDO_TEXT):
            project.remove(copy)
            project.change_shop(_UNDO_TEXT, real, data, self._outcome.renaming, **fields)
            is_solved = run is not None and any(run is each for each in copy.runs)
            # A plan that knows nothing of the work done since would shuffle that work.
            if not (run and is_solved and real.is_current(run)) or is_behind_the_floor(project):
                return False
            project.add(real, replace(run, name=real.next_name(ADOPTED)))
            close_morning(project, real)
        return True
