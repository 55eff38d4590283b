"""The first page of an experiment: which instances, which settings, how many runs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import repeat
from string import digits

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QTreeWidget, QTreeWidgetItem, QWidget

from hga_desktop.dialogs.experiment_sweeps import QUESTION_SHOPS, QUESTIONS, Named, SweepDialog
from hga_desktop.dialogs.forms import form_of
from hga_desktop.widgets.goal_box import usual_goal
from hga_desktop.widgets.parts import boxed, button, column, count_box, label, named, row, tooltip
from hga_desktop.widgets.settings_form import SettingsForm
from hga_desktop.widgets.sizes import TallArea, for_font
from solver import Experiment, Instance, Settings, catalog
from solver.experiment import (
    PAPER_RUNS,
    PAPER_SETTINGS,
    description_of,
    distinct_places,
    distinct_shops,
    names_of,
    published,
)
from solver.model import counted, listed

CHECKED, UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_benchmark = lru_cache(32)(catalog.instance)  # one of a family tells which engines apply


class ExperimentSetup(QWidget):
    def __init__(self, read_files: Callable[[QWidget], Sequence[Instance]]) -> None:
        super().__init__()
        self._leaves: list[tuple[QTreeWidgetItem, Instance | str]] = []  # or a catalogue name
        self._settings: list[Named] = [("", Settings())]
        self._usual_goal = Settings.objective
        self.tree = named(QTreeWidget(), "Shops of the experiment")
        self.tree.setHeaderHidden(True)
        self._open = self._group("Open shops", [])
        for family in dict.fromkeys(entry.family for entry in catalog.all_entries()):
            members = [entry for entry in catalog.all_entries() if entry.family == family]
            self._group(
                f"{family}: {members[0].authors} ({len(members)})", [m.name for m in members]
            )
        self.ticked = label("", "muted", wrap=True)
        self.list = named(QListWidget(), "Engine settings")
        self.list.setFixedHeight(for_font(100))
        self.name = named(QLineEdit(), "Name")
        self.form = SettingsForm(apart=False)
        self.runs = count_box("Runs of each", 1, 100_000, Experiment.runs)
        self.total = label("", "muted", wrap=True)

        study = button("Set Up the Standard Benchmark", self.use_paper)
        study.setToolTip(
            f"Ticks {len(published())} shops, for {PAPER_RUNS} runs each of Classic HGA.\n"
            "Its authors, Cai, Wang and Hu, published their results for this test."
        )
        instance_tools = row(
            button("Add Files…", lambda: self._add_files(read_files(self))), study, None
        )
        setting_tools = row(
            button("Add Setting", self.add_setting),
            button("Remove Setting", self._remove_setting),
            button("Vary a Parameter…", self._vary),
            None,
        )
        left = column(label("Shops", "heading"), self.tree, self.ticked, instance_tools)
        self.form.put_first(self.name)
        right = column(
            label("Settings to compare", "heading"),
            self.list,
            setting_tools,
            TallArea(boxed(column(self.form, None)), "The chosen setting"),
            form_of(self.runs),
            self.total,
        )
        layout = row()
        layout.addLayout(left, 1)
        layout.addLayout(right, 1)
        layout.setSpacing(20)
        for side in (left, right):
            side.setSpacing(6)
        questions = row(label("Try a question:"))
        for question, (meaning, settings) in QUESTIONS.items():
            ask = button(question, partial(self._use, QUESTION_SHOPS, settings, Experiment.runs))
            ask.setToolTip(
                f"{meaning}\nThis fills in the shops and the settings. Then press Start."
            )
            questions.addWidget(ask)
        questions.addStretch()
        self.setLayout(page := column(questions, layout))
        page.setSpacing(12)

        self.tree.itemChanged.connect(self._count)
        self.runs.valueChanged.connect(self._count)
        self.list.currentRowChanged.connect(self._show_setting)
        self.form.changed.connect(self._take_setting)
        self.name.textEdited.connect(self._take_name)
        self._list_settings(0)

    def offer(self, instances: Sequence[Instance], current: Instance | None) -> None:
        """Lists the open instances; the current one is ticked if nothing else is."""
        ticked = [subject for item, subject in self._leaves if item.checkState(0) == CHECKED]
        self._leaves = [leaf for leaf in self._leaves if leaf[0].parent() is not self._open]
        self._open.takeChildren()
        for instance in instances:
            is_ticked = any(instance is each for each in ticked) if ticked else instance is current
            self._leaf(self._open, instance).setCheckState(0, CHECKED if is_ticked else UNCHECKED)
        self._open.setHidden(not instances)
        self._open.setExpanded(True)
        self._count()

    def use_paper(self) -> None:
        self._use(published(), [("", PAPER_SETTINGS)], PAPER_RUNS)

    def experiment(self) -> Experiment:
        instances = [
            catalog.instance(each) if isinstance(each, str) else each for each in self._ticked()
        ]
        names, settings = zip(*self._settings, strict=True)
        return Experiment(instances, settings, runs=self.runs.value(), names=names)

    def show_experiment(self, experiment: Experiment) -> None:
        """Fill in the page. Shops that the tree lacks get a group of their own."""
        shops = [
            entry.name if entry and shop == catalog.instance(entry.name) else shop
            for shop, entry in zip(experiment.instances, experiment.entries, strict=True)
        ]
        offered = [subject for _, subject in self._leaves]
        if missing := [shop for shop in shops if shop not in offered]:
            self._group("From the last experiment", missing).setExpanded(True)
        settings = [*zip(experiment.names or repeat(""), experiment.settings, strict=False)]
        self._use(shops, settings, experiment.runs)

    def _use(self, shops: Iterable[Instance | str], settings: Sequence[Named], runs: int) -> None:
        wanted = [*shops]
        for item, subject in self._leaves:
            item.setCheckState(0, CHECKED if subject in wanted else UNCHECKED)
        self.runs.setValue(runs)
        self._settings = list(settings)
        self._list_settings(0)

    def _ticked(self) -> list[Instance | str]:
        """List the user's own shops first, so that a benchmark among them keeps their name."""
        ticked = [subject for item, subject in self._leaves if item.checkState(0) == CHECKED]
        return sorted(ticked, key=lambda subject: isinstance(subject, str))

    def _group(self, title: str, members: Sequence[Instance | str]) -> QTreeWidgetItem:
        group = QTreeWidgetItem(self.tree, [title])
        group.setFlags(group.flags() | Qt.ItemFlag.ItemIsAutoTristate)
        group.setCheckState(0, UNCHECKED)
        for member in members:
            self._leaf(group, member)
        return group

    def _leaf(self, group: QTreeWidgetItem, subject: Instance | str) -> QTreeWidgetItem:
        item = QTreeWidgetItem(group, [subject if isinstance(subject, str) else subject.name])
        item.setCheckState(0, UNCHECKED)
        self._leaves.append((item, subject))
        return item

    def _add_files(self, instances: Sequence[Instance]) -> None:
        if instances:
            group = self._group("From files", instances)
            group.setCheckState(0, CHECKED)
            group.setExpanded(True)
            self.tree.scrollToItem(group)

    def add_setting(self) -> None:
        engines = {setting.engine for _, setting in self._settings}
        unused = next((name for name in ("tabu", "classic", "mwkr") if name not in engines), None)
        last = self._settings[-1][1]
        added = Settings(engine=unused, objective=last.objective) if unused else last
        self._settings.append(("", added))
        self._list_settings(len(self._settings) - 1)

    def _vary(self) -> None:
        if settings := SweepDialog(self, self._settings, self.list.currentRow()).ask():
            self._settings = settings
            self._list_settings(0)

    def _remove_setting(self) -> None:
        if len(self._settings) > 1:
            del self._settings[self.list.currentRow()]
            self._list_settings(0)

    def _list_settings(self, current: int) -> None:
        self.list.clear()
        self.list.addItems([""] * len(self._settings))
        self.list.setCurrentRow(current)
        self._count()

    def _show_setting(self, at: int) -> None:
        if 0 <= at < len(self._settings):
            name, setting = self._settings[at]
            self.name.setText(name)
            self.form.blockSignals(True)
            self.form.show_settings(setting)
            self.form.blockSignals(False)
            self._show_names()

    def _take_setting(self) -> None:
        self._settings[self.list.currentRow()] = self.name.text(), self.form.settings()
        self._count()

    def _take_name(self, name: str) -> None:
        at = self.list.currentRow()
        self._settings[at] = name, self._settings[at][1]
        self._show_names()

    def _show_names(self) -> None:
        """Name all settings anew, as a usual name depends on the others."""
        usual = names_of([setting for _, setting in self._settings])
        for at, (name, setting) in enumerate(self._settings):
            self.list.item(at).setText(name.strip() or usual[at])
            self.list.item(at).setToolTip(tooltip(description_of(setting)))
        self.name.setPlaceholderText(usual[self.list.currentRow()])

    def _offer_goal(self) -> None:
        """Settings take the shops' usual goal when that changes, or when theirs is gone."""
        shops = [each for each in self._ticked() if not isinstance(each, str)]
        # One benchmark with due dates speaks for all, as reading hundreds of them takes a while.
        names = {each for each in self._ticked() if isinstance(each, str)}
        due = [e.name for e in catalog.all_entries() if e.objective.counts_jobs and e.name in names]
        shops += map(catalog.instance, due[:1])
        with QSignalBlocker(self.form):
            self.form.offer_for(shops)
        families = {
            each.rstrip(digits): each for each in self._ticked()[::-1] if isinstance(each, str)
        }
        self.form.engine.offer([*shops, *map(_benchmark, families.values())], keeps_choice=True)
        is_lost = any(s.objective not in self.form.goal.goals for _, s in self._settings)
        if (usual := usual_goal(shops)) != self._usual_goal or is_lost:
            self._usual_goal = usual
            self._settings = [(n, replace(s, objective=usual)) for n, s in self._settings]
            self._list_settings(self.list.currentRow())

    def _count(self) -> None:
        self._offer_goal()
        self._show_names()
        # Benchmarks go by their names here, as reading hundreds of them takes a while.
        ticked = self._ticked()
        names = [each if isinstance(each, str) else each.name for each in ticked]
        self.ticked.setText(f"Ticked: {listed(names, 12) or 'none'}")
        own = distinct_shops(each for each in ticked if not isinstance(each, str))
        known = {entry.name for shop in own if (entry := catalog.recognise(shop, None))}
        shops = len(own) + sum(isinstance(each, str) and each not in known for each in ticked)
        settings = len(distinct_places([setting for _, setting in self._settings]))
        runs = self.runs.value()
        self.total.setText(
            f"{counted(shops, 'shop')} × {counted(settings, 'setting')} × {runs:,} "
            f"= {counted(shops * settings * runs, 'run')}"
            + ". A shop that is ticked twice counts once" * (shops < len(ticked))
            + ". Equal settings count once" * (settings < len(self._settings))
        )
