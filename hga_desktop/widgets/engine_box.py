"""The choice of an engine, and the user's own algorithms that it offers."""

import weakref
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import cast

from PySide6.QtCore import QObject, QSignalBlocker, Signal
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QComboBox, QListView

from solver import Algorithm, InputError, Instance, Job, Operation, Settings
from solver.engines import ENGINE_TITLES, engines_for

_ANY_SHOP = Instance([Job([Operation("A", 1)])])  # stands in while there is none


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
        self.setMaxVisibleItems(2 * len(ENGINE_TITLES))
        self.addItems(list(ENGINE_TITLES.values()))
        self._engines: list[str | Algorithm] = [*ENGINE_TITLES]
        self._shops: list[weakref.ref[Instance]] = []
        self._offered: set[str] = set()
        self._list()
        self.offer([])
        loaded_algorithms().changed.connect(self._list)

    @property
    def chosen(self) -> str | Algorithm:
        return self._engines[self.currentIndex()]

    def choose(self, engine: str | Algorithm) -> None:
        self._list(engine)
        self.setCurrentIndex([*map(str, self._engines)].index(str(engine)))
        self._list()  # without the former choice, unless that is loaded

    def offer(self, shops: Sequence[Instance], keeps_choice: bool = False) -> None:
        """Show the engines that apply to any of the shops. The default replaces one that goes."""
        if shops and [id(each()) for each in self._shops] == [*map(id, shops)]:
            return
        self._shops = [*map(weakref.ref, shops)]
        offered = {name for shop in shops or [_ANY_SHOP] for name in engines_for(shop)}
        is_gone = offered != self._offered and self.chosen in ENGINE_TITLES.keys() - offered
        if shops and is_gone and not keeps_choice:
            self.setCurrentIndex(0)
        self._offered = offered if shops else set()
        view, model = cast(QListView, self.view()), cast(QStandardItemModel, self.model())
        for at, name in enumerate(ENGINE_TITLES):
            view.setRowHidden(at, name not in offered)
            model.item(at).setEnabled(name in offered)  # or the arrow keys would still reach it

    def _list(self, also: str | Algorithm | None = None) -> None:
        chosen, built_in = self.chosen, len(ENGINE_TITLES)
        named = {each.name: each for each in (chosen, also) if isinstance(each, Algorithm)}
        own = [*(named | loaded_algorithms().by_name).values()]
        with QSignalBlocker(self):
            self.model().removeRows(built_in, self.count() - built_in)
            self._engines[built_in:] = own
            self.addItems([each.name + " (not loaded)" * (not each.function) for each in own])
            self.setCurrentIndex([*map(str, self._engines)].index(str(chosen)))
