"""Ways to get an experiment's settings: a ready question, or the values of a parameter."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QLineEdit, QWidget

from hga_desktop.dialogs.base import FormDialog
from hga_desktop.dialogs.forms import form_of
from hga_desktop.widgets.parts import choice, label, named
from hga_desktop.widgets.sizes import for_font
from solver import ClassicParameters, InputError, Settings, vary
from solver.engines import PARAMETERS
from solver.experiment import has_parameter, names_of, values_in
from solver.model import counted, listed

Named = tuple[str, Settings]  # an empty name stands for the usual one


def _classic(**parameters: Any) -> Settings:
    return Settings(engine="classic", generations=30, classic=ClassicParameters(**parameters))


# A test across shops needs six of them to reach 5 %, and seven for three settings.
QUESTION_SHOPS = ("ft10", "ft20", "abz5", "orb01", "la16", "la21", "la24", "la36")
# Each has a word of explanation, and the settings that answer it.
QUESTIONS: dict[str, tuple[str, list[Named]]] = {
    "Does the local search matter?": (
        "The local search improves each child by swapping operations on its critical path.",
        [("with local search", _classic()), ("without local search", _classic(local_iterations=0))],
    ),
    "Does crossover matter?": (
        "Crossover makes a child of two parents, and mutation changes one.",
        [
            ("crossover and mutation", _classic()),
            ("mutation only", _classic(crossover_start=0.0, crossover_end=0.0)),
        ],
    ),
    "Does the population's size matter?": (
        "The population is the schedules that live and breed at once.",
        [("", _classic(population=n)) for n in (20, 50, 100)],
    ),
}

_OFFERED = {name: (each.title, each.meaning) for name, each in PARAMETERS.items()} | {
    "generations": ("Generations", "How many generations are bred."),
    "time_limit": ("Time limit", "How many seconds a run may take."),
}
_SUGGESTED = {
    "population": "20, 50, 100",
    "matings": "1, 5, 10",
    "local_iterations": "off, auto",
    "crossover_start": "0.5, 0.9",
    "crossover_end": "0.1, 0.5, 0.9",
    "generations": "10, 30, 100",
    "time_limit": "1, 2, 5",
}


class SweepDialog(FormDialog):
    """Varies every setting that has the parameter, so a second sweep makes a grid."""

    def __init__(self, parent: QWidget, settings: Sequence[Named], current: int) -> None:
        super().__init__(parent, "Vary a Parameter", "Vary")
        self._given, self._current = settings, current
        self._made: list[Named] = []
        self.parameter = choice("Parameter", [title for title, _ in _OFFERED.values()])
        self.values = named(QLineEdit(), "Values")
        self.values.setMinimumWidth(for_font(340))
        self._meaning, self.outcome = label("", "muted", wrap=True), label(wrap=True)
        for each in (self._meaning, self.outcome):
            each.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.fill(form_of(self.parameter, self.values), self._meaning, self.outcome, None)
        self.parameter.currentIndexChanged.connect(self._show_parameter)
        self.values.textChanged.connect(self._preview)
        self._show_parameter()

    @property
    def _name(self) -> str:
        return list(_OFFERED)[self.parameter.currentIndex()]

    def check(self) -> None:
        name, given = self._name, list(self._given)
        if not any(has_parameter(setting, name) for _, setting in given):
            chosen = given[self._current][1]
            given[self._current] = (
                "",
                replace(_classic(), generations=None, objective=chosen.objective),
            )
        values = {name: values_in(self.values.text(), name)}
        made = vary([setting for _, setting in given], **values)
        names: dict[Settings, str] = {}
        for own, setting in given:
            variants = vary(setting, **values) if has_parameter(setting, name) else [setting]
            for variant, value in zip(variants, names_of(variants), strict=True):
                longer = f"{own}, {value}" if own.strip() and len(variants) > 1 else own
                # Where two settings become one, the name of neither is true of it.
                names[variant] = "" if variant in names else longer
        self._made = [(names[setting], setting) for setting in made]

    def ask(self) -> list[Named] | None:
        return self._made if self.confirmed() else None

    def _show_parameter(self) -> None:
        self._meaning.setText(_OFFERED[self._name][1])
        self.values.setText(_SUGGESTED[self._name])
        self._preview()

    def _preview(self) -> None:
        self.problem.hide()
        try:
            self.check()
        except InputError:  # it is told on Vary, and not at each key
            self.outcome.clear()
            return
        usual = names_of([setting for _, setting in self._made])
        names = [f"“{own or name}”" for (own, _), name in zip(self._made, usual, strict=True)]
        text = f"This makes {counted(len(names), 'setting')}: {listed(names, 4)}."
        if not any(has_parameter(setting, self._name) for _, setting in self._given):
            text += " They use Classic HGA, in place of the chosen setting."
        self.outcome.setText(text)
