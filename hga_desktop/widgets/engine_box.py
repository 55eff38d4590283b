"""The choice of an engine, and the user's own algorithms that it offers."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from PySide6.QtCore import QObject, QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox

from solver import Algorithm, InputError, Settings
from solver.engines import ENGINE_TITLES


class LoadedAlgorithms(QObject):
    """The algorithms whose files the user has chosen since the start. No others are ever run."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.by_name: dict[str, Algorithm] = {}

    def add(self, of_one_file: Sequence[Algorithm]) -> None:
        """Add a file's algorithms, in place of those of any file with its name."""
        files = {each.path and each.path.name for each in of_one_file}
        kept = (each for each in self.by_name.values() if each.path and each.path.name not in files)
        self.by_name = {each.name: each for each in (*kept, *of_one_file)}
        self.changed.emit()

    def for_new_run(self, settings: Settings) -> Settings:
        """Give settings their algorithm as its file has it now, or raise `InputError`."""
        if not isinstance(wanted := settings.engine, Algorithm):
            return settings
        loaded = wanted if wanted.function else self.by_name.get(wanted.name)
        if loaded is None:
            raise InputError(
                f"{wanted} is not loaded, since saved work never runs code. "
                "Choose its file with Solve ▸ Your Own Algorithm ▸ Load."
            )
        return replace(settings, engine=loaded.reloaded())

    def for_same_run(self, settings: Settings) -> Settings:
        """Give settings their algorithm as it was when they were made, or raise `InputError`."""
        if not isinstance(settings.engine, Algorithm) or settings.engine.function:
            return settings
        if (now := self.for_new_run(settings)) != settings:
            raise InputError(f"{settings.engine} has been edited since, so its runs would differ.")
        return now


@cache
def loaded_algorithms() -> LoadedAlgorithms:
    return LoadedAlgorithms()


class EngineBox(QComboBox):
    """Lists the built-in engines, the loaded algorithms, and one that saved settings name."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Engine")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(17)
        self.addItems(list(ENGINE_TITLES.values()))
        self._engines: list[str | Algorithm] = [*ENGINE_TITLES]
        self._list()
        loaded_algorithms().changed.connect(self._list)

    @property
    def chosen(self) -> str | Algorithm:
        return self._engines[self.currentIndex()]

    def choose(self, engine: str | Algorithm) -> None:
        self._list(engine)
        self.setCurrentIndex([*map(str, self._engines)].index(str(engine)))
        self._list()  # without the former choice, unless that is loaded

    def _list(self, also: str | Algorithm | None = None) -> None:
        chosen, built_in = self.chosen, len(ENGINE_TITLES)
        named = {each.name: each for each in (chosen, also) if isinstance(each, Algorithm)}
        own = [*(named | loaded_algorithms().by_name).values()]
        with QSignalBlocker(self):
            self.model().removeRows(built_in, self.count() - built_in)
            self._engines[built_in:] = own
            self.addItems([each.name + " (not loaded)" * (not each.function) for each in own])
            self.setCurrentIndex([*map(str, self._engines)].index(str(chosen)))
