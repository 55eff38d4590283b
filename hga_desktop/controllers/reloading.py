"""Brings a shop up to date with its file, and offers that when the file changes."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer
from PySide6.QtWidgets import QWidget

from hga_desktop.controllers.reading import ask_encoding, read_file
from hga_desktop.controllers.runner import in_background
from hga_desktop.dialogs.base import Role, ask, complain
from hga_desktop.project.contents import Data, OpenInstance, Understanding
from hga_desktop.project.project import Offer, Project
from hga_desktop.project.source_files import Replies, replies_about, stamp_of
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.parts import counted
from solver import InputError, Instance
from solver.planning import differences, push, reloaded
from solver.reading import Reading

SETTLE_MS = 400  # a spreadsheet program saves in several steps


class Reloading(QObject):
    def __init__(self, window: QWidget, project: Project) -> None:
        super().__init__(window)
        self._window, self._project = window, project
        self._offered: set[tuple[int, str]] = set()
        self._watcher = QFileSystemWatcher(self)
        self._timer = QTimer(self, singleShot=True, interval=SETTLE_MS)
        self._timer.timeout.connect(self._look)
        for signal in (self._watcher.fileChanged, self._watcher.directoryChanged):
            signal.connect(lambda _: self._timer.start())
        project.view_changed.connect(self._timer.start)

    def reload(self) -> None:
        if shop := self._project.shop:
            self._reload(shop, "Reload")

    def answer(self, key: str, value: str) -> None:
        if (shop := self._project.shop) and shop.source_file:
            replies = self._replies(shop)
            replies.answers[key] = value
            if not self._reload(shop, "Change an Answer", replies, is_news=False):
                self._project.contents_changed.emit()  # shows the answer that still holds

    def choose_encoding(self, shop: OpenInstance, guess: str) -> None:
        if shop.source_file and (encoding := ask_encoding(self._window, shop.source_file, guess)):
            replies = replace(self._replies(shop), encoding=encoding)
            if self._reload(shop, "Change Encoding", replies, is_news=False):
                self._project.notice(" ".join(shop.understanding.notices))

    def _replies(self, shop: OpenInstance) -> Replies:
        """The shop's own answers come first: they follow Undo, and travel with the project."""
        assert shop.source_file
        replies, asked = replies_about(shop.source_file), shop.understanding.questions
        replies.answers |= {each.key: each.taken.value for each in asked if each.taken}
        return replies

    def _reload(
        self, shop: OpenInstance, text: str, replies: Replies | None = None, is_news: bool = True
    ) -> bool:
        if (path := shop.source_file) is None:
            return False
        stamp, before = stamp_of(path), shop.instance
        reading = read_file(self._window, path, replies or self._replies(shop))
        if reading is None:
            return False
        try:
            in_file = _counterpart(shop, reading)
            so_far = self._worked_until(shop, in_file) if is_news else before
            if so_far is None:
                return False
            merge = partial(reloaded, so_far, shop.as_read, in_file)
            instance = in_background(self._window, "Reading…", merge)
        except InputError as error:
            complain(self._window, f"{path.name} was not reloaded.", error)
            return False
        understanding = Understanding.of(reading, stamp)
        if is_news and in_file == shop.as_read:
            shop.understanding = understanding
            self._project.notice(f"Nothing in {path.name} has changed the shop.")
            return True
        self._project.change_shop(
            text, shop, Data(instance), as_read=in_file, understanding=understanding
        )
        if is_news:
            changes = differences(before, instance) or ["No order or machine has changed."]
            undo = Offer("Undo", self._project.undo_stack.undo)
            self._project.notice(" ".join([f"Reloaded {path.name}.", *changes]), undo)
        return True

    def _worked_until(self, shop: OpenInstance, in_file: Instance) -> Instance | None:
        """The shop at the file's new start, as the user says it went. None if they cancel."""
        instance, run = shop.instance, self._project.run
        run = run if run and shop.is_current(run) else shop.latest
        if not (run and run.schedule and instance.start and in_file.start):
            return instance
        start = instance.time_of(in_file.start)
        count = sum(instance.now < row.end <= start for row in run.schedule)
        if not count:
            return instance
        answers = {
            "&Done as Planned": Role.AcceptRole,
            "Go by the &File": Role.ActionRole,
            "Cancel": Role.RejectRole,
        }
        answer = ask(
            self._window,
            f"The plan now starts {Clock(instance).moment(start)}. Was the work until then done?",
            f"The last plan has {counted(count, 'operation')} finished by then. Done as Planned "
            "leaves that work out. Go by the File plans it again, unless the file says that it "
            "is done.",
            answers,
        )
        if answer == "Done as Planned":
            return push(run.schedule, start, ()).instance
        return None if answer == "Cancel" else instance

    def _look(self) -> None:
        """The folder is watched too, since a file that is replaced loses its watch."""
        shop, watcher = self._project.shop, self._watcher
        path = shop.source_file if shop else None
        wanted = {str(each) for each in (path, path.parent) if each.exists()} if path else set()
        watched = {*watcher.files(), *watcher.directories()}
        for name in watched - wanted:
            watcher.removePath(name)
        for name in wanted - watched:
            watcher.addPath(name)
        if shop is None or path is None or self._project.running or self._project.replan:
            return
        stamp = stamp_of(path)
        if stamp not in ("", shop.understanding.stamp) and (id(shop), stamp) not in self._offered:
            self._offered.add((id(shop), stamp))
            self._project.notice(f"{path.name} has changed on disk.", Offer("Reload", self.reload))


def _counterpart(shop: OpenInstance, reading: Reading) -> Instance:
    """Of a file's several shops, the one that was opened."""
    if len(reading.instances) == 1:
        return reading.instances[0]
    return reading.pick((shop.as_read or shop.instance).name)
