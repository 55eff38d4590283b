"""Brings a shop up to date with its file, and offers that when the file changes."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, time
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from hga_desktop.controllers.runner import in_background
from hga_desktop.controllers.sources.grouping import with_newer_files
from hga_desktop.controllers.sources.reading import Imported, Interview
from hga_desktop.controllers.sources.watching import Watching
from hga_desktop.dialogs.base import Role, ask, choose_files, choose_folder, complain
from hga_desktop.dialogs.conflicts import ConflictsDialog
from hga_desktop.dialogs.encodings import ask_encoding
from hga_desktop.project.contents import Data, Morning, OpenInstance
from hga_desktop.project.origins import Origin, saved_at
from hga_desktop.project.progress.mornings import catch_up, coming_morning, likely_now
from hga_desktop.project.project import Offer, Project
from hga_desktop.project.sources.reload_warnings import by_the_plan, dropped_orders, grown_orders
from hga_desktop.project.sources.source_files import Replies, replies_about
from hga_desktop.project.sources.understanding import Understanding
from hga_desktop.project.storage import remember_file
from hga_desktop.widgets.clock import Clock, show_day
from solver import InputError, Instance
from solver.ledger import Ledger
from solver.model import counted
from solver.planning import Ambiguity, Answers, Conflict, Reloaded, Report, differences, reloaded
from solver.reading import Reading, answers_taken, listed

_TABLE_KINDS = "Tables (*.csv *.tsv *.txt *.xlsx *.xlsm *.xlsb *.xls *.ods *.json)"


class _Merged(NamedTuple):
    outcome: Reloaded
    morning: Morning | None
    corrected: list[str]  # the orders whose progress the planner had corrected
    expected: Ledger | None  # as the plan has it by now, if that is yet to be filled in


class Reloading(QObject):
    filled_in = Signal()  # progress is as planned, and waits to be corrected

    def __init__(self, window: QWidget, project: Project) -> None:
        super().__init__(window)
        self._window, self._project = window, project
        Watching(self, project).changed.connect(self._offer)

    def reload(self) -> None:
        if (shop := self._project.shop) and shop.origin:
            self._reload(shop, shop.origin, "Reload")

    def reload_from(self) -> None:
        """Bring an export with another name into the shop on show."""
        if (shop := self._project.shop) and shop.origin:
            if shop.origin.is_folder:
                paths = choose_folder(self._window, "Reload From")
            else:
                paths = choose_files(self._window, "Reload From", _TABLE_KINDS)
            if paths:
                find = partial(with_newer_files, shop.origin, paths)
                newer = in_background(self._window, "Reading…", find)
                self.update(shop, newer or Origin.of(paths))

    def update(self, shop: OpenInstance, origin: Origin, found: Imported | None = None) -> None:
        """Bring an export into a shop. `found` is its reading, if it has been read already."""
        if shop is not self._project.shop:
            self._project.select(shop)
        if found:
            is_taken = self._take(shop, origin, found, "Reload")
        else:
            is_taken = self._reload(shop, origin, "Reload")
        if is_taken:
            remember_file(*origin.paths)

    def mend(self) -> None:
        """Show the Import page for the shop on show."""
        if (shop := self._project.shop) and (origin := shop.origin):
            interview = Interview(self._window, self._project, origin, _replies(shop), shop)
            if found := interview.read(on_page=True):
                self._take(shop, origin, found, "Import Tables")

    def answer(self, key: str, value: str) -> None:
        if (shop := self._project.shop) and shop.origin:
            replies = _replies(shop)
            replies.answers[key] = value
            if not self._reload(shop, shop.origin, "Change an Answer", replies):
                self._project.contents_changed.emit()  # shows the answer that still holds

    def choose_encoding(self, shop: OpenInstance, guess: str) -> None:
        if shop.origin and (encoding := ask_encoding(self._window, shop.origin, guess)):
            replies = replace(_replies(shop), encoding=encoding)
            if self._reload(shop, shop.origin, "Change Encoding", replies):
                self._project.notice(" ".join(map(str, shop.understanding.news())))

    def _reload(
        self, shop: OpenInstance, origin: Origin, text: str, replies: Replies | None = None
    ) -> bool:
        """With other `replies`, what changes is the user's own doing, and is not told as news."""
        told = replies or _replies(shop)
        self._set_news(shop, "")  # even if the file can't be read, so that the planner can go on
        found = Interview(self._window, self._project, origin, told, shop).read()
        return found is not None and self._take(shop, origin, found, text, replies is None)

    def _take(
        self, shop: OpenInstance, origin: Origin, found: Imported, text: str, is_news: bool = True
    ) -> bool:
        self._set_news(shop, "")
        before, understanding = shop.ledger, found.understanding
        notices = understanding.news(shop.understanding)
        is_read_alike = origin == shop.origin and _listings(understanding) == _listings(
            shop.understanding
        )
        if origin != shop.origin and not self._may_be_older(shop, origin, understanding):
            return False
        try:
            in_file = found.reading.ledger(_counterpart(shop, found.reading))
            if is_news and is_read_alike and in_file == shop.as_read:
                shop.understanding = understanding
                nothing = f"Nothing in {origin.name} has changed the shop."
                self._project.notice(" ".join([nothing, *map(str, shop.current_notices(notices))]))
                return True
            merged = self._merged(shop, origin, in_file)
        except InputError as error:
            complain(self._window, f"{origin.name} was not reloaded.", error)
            return False
        if merged is None:
            return False
        outcome, morning, corrected, expected = merged
        fields: dict[str, object] = {
            "as_read": in_file,
            "understanding": understanding,
            "morning": morning,
        }
        fields["origin"] = origin
        # Where only some of the files are new, those are the ones to name.
        newer = Origin.of({*origin.paths} - {*(shop.origin or origin).paths} or origin.paths)
        with self._project.as_one_step(text):
            self._project.change_shop(text, shop, Data(outcome.ledger), outcome.renaming, **fields)
            catch_up(self._project)
        if is_news:
            if morning and morning.is_open:
                self.filled_in.emit()
            outcome = outcome._replace(ledger=shop.ledger)
            notices = shop.current_notices(notices)
            changes = differences(before, outcome) or ["No order or machine has changed."]
            before = outcome.renaming.ledger(before)
            warnings = [
                *dropped_orders(before, shop.ledger, corrected),
                *grown_orders(before, outcome),
            ]
            if expected:
                changes += by_the_plan(expected, outcome, [*warnings, *changes])
            told = " ".join([f"Reloaded {newer.name}.", *warnings, *changes, *map(str, notices)])
            self._project.notice(told, Offer("Undo", self._project.undo_stack.undo))
        return True

    def _may_be_older(self, shop: OpenInstance, origin: Origin, found: Understanding) -> bool:
        """Ask before an older export brings back the orders that have left the newer one."""
        if not 0 < saved_at(found.stamp) < saved_at(shop.understanding.stamp):
            return True
        answer = ask(
            self._window,
            f"{origin.name} is older than what was last read.",
            "Orders that have been finished or cancelled since may come back as new ones.",
            {"Cancel": Role.RejectRole, "&Reload Anyway": Role.AcceptRole},
        )
        return answer != "Cancel"

    def _merged(self, shop: OpenInstance, origin: Origin, in_file: Ledger) -> _Merged | None:
        """Merge the file into the shop's ledger, or return None if the planner cancels."""
        here, morning = shop.ledger, shop.morning
        is_filled = morning is not None and morning.is_open and not morning.is_replanned
        corrected = morning.report.corrected(here) if morning and is_filled else []
        if morning and is_filled:  # what the file reports counts before what the plan expected
            here = morning.report.unfilled(here, but=corrected)
        coming = None if is_filled else coming_morning(self._project)
        now = likely_now(self._project) if here.asked.start else here.now
        now = in_file.now if in_file.is_later_than(here.at(now)) else now
        expected = coming.report.moved_to(here, now) if coming and now != here.now else None

        def merge(answers: Answers) -> Reloaded:
            return reloaded(here, shop.as_read, in_file, answers, expected or shop.ledger)

        if (outcome := self._settled(origin, merge)) is None:
            return None
        renaming = outcome.renaming
        corrected = [*map(renaming.order, corrected)]
        if coming and outcome.ledger.is_later_than(here):
            if (answer := self._went_as_planned(coming.report.after(renaming), outcome)) is None:
                return None
            morning, is_filled = coming._replace(is_open=answer), answer
        if morning and is_filled:
            report, told = morning.report.after(renaming), [*corrected, *outcome.reported]
            outcome = outcome._replace(ledger=report.filled(outcome.ledger, but=told))
        is_told = outcome.ledger.is_later_than(here)  # by the file, or just now by the planner
        return _Merged(outcome, morning, corrected, None if is_told else expected)

    def _settled(self, origin: Origin, merge: Callable[[Answers], Reloaded]) -> Reloaded | None:
        """Merge with the planner's answers, or return None if they cancel.

        They are asked a second time only if an answer has raised a new question.
        """
        answers: dict[Conflict | Ambiguity, int] = {}
        while True:
            outcome = in_background(self._window, "Reading…", partial(merge, answers))
            ambiguities = [each for each in outcome.ambiguities if each not in answers]
            conflicts = [each for each in outcome.conflicts if each not in answers]
            if not (ambiguities or conflicts):
                return outcome
            if (
                more := ConflictsDialog(self._window, origin.name, conflicts, ambiguities).ask()
            ) is None:
                return None
            answers |= more

    def _went_as_planned(self, report: Report, outcome: Reloaded) -> bool | None:
        """Asks about the time until the file's new start. None if the user cancels."""
        ledger = outcome.ledger
        if not (silent := set(report.corrected(ledger)) - set(outcome.reported)):
            return False
        answers = {"&Done as Planned": Role.AcceptRole, "Go by the &File": Role.ActionRole}
        if outcome.reported:  # a file that tells progress at all probably tells all of it
            answers = dict(reversed(answers.items()))
        start = Clock(ledger.asked).moment(ledger.asked.time_of(ledger.now))
        if isinstance(ledger.now, datetime) and ledger.now.time() == time():
            start = show_day(ledger.now)  # the time of day is filled in afterwards
        answer = ask(
            self._window,
            f"The plan now starts {start}. Was the work until then done?",
            f"By then the last plan has worked on {counted(len(silent), 'order')} of which the "
            "file has no news. Done as Planned fills that in, for you to correct. Go by the File "
            "leaves them where they stood.",
            answers | {"Cancel": Role.RejectRole},
        )
        return None if answer == "Cancel" else answer == "Done as Planned"

    def _offer(self, files: list[Path]) -> None:
        if (shop := self._project.shop) and shop.origin and not shop.what_if:
            names = [path.name for path in files] or [shop.origin.name]
            self._set_news(
                shop, f"{listed(names)} {'have' if names[1:] else 'has'} changed on disk."
            )
            self._project.notice(shop.unread_news, Offer("Reload", self.reload))

    def _set_news(self, shop: OpenInstance, text: str) -> None:
        if shop.unread_news != text:
            shop.unread_news = text
            self._project.news_changed.emit()


def _replies(shop: OpenInstance) -> Replies:
    """The shop's own answers come first: they follow Undo, and travel with the project."""
    assert shop.origin
    replies = replies_about(shop.origin)
    replies.answers |= answers_taken(shop.understanding.questions)
    return replies


def _listings(understanding: Understanding) -> str:
    """Give the text of a kept mapping's tables, and the doubts that are accepted."""
    lines = understanding.mapping.text.splitlines() if understanding.mapping else []
    lines = [*understanding.accepted, *lines]
    return "".join(takewhile("[answers]".__ne__, (each for each in lines if each[:1] != "#")))


def _counterpart(shop: OpenInstance, reading: Reading) -> Instance:
    """Of a file's several shops, the one that was opened."""
    if len(reading.instances) == 1:
        return reading.instances[0]
    return reading.pick((shop.as_read or shop.ledger).asked.name)
