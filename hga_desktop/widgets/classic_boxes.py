"""The controls for the classic engine's parameters."""

from typing import Any

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QDoubleSpinBox, QSpinBox

from hga_desktop.widgets.parts import count_box, named, tooltip
from hga_desktop.widgets.time_limit import AUTO
from solver import ClassicParameters, Settings
from solver.engines import PARAMETERS

_LEFT_OPEN = -1  # in a box whose parameter may be None
_GENERATIONS = (
    "MAX_GEN: how many generations are bred. Auto is one for each operation of the shop, n × m."
)


class ClassicBoxes:
    """Has a box for the generations and for each parameter, for the caller to lay out."""

    def __init__(self) -> None:
        self.generations = count_box("Generations", 0, 10**9, 0, AUTO)
        self.by_name = {name: _box(name) for name in PARAMETERS}
        self.meanings: dict[QSpinBox | QDoubleSpinBox, str] = {self.generations: _GENERATIONS}
        self.meanings |= {box: PARAMETERS[name].meaning for name, box in self.by_name.items()}
        for box, meaning in self.meanings.items():
            box.setToolTip(tooltip(meaning))
            box.setAccessibleDescription(meaning)
        self.show_settings(Settings())

    def parameters(self) -> ClassicParameters:
        values: dict[str, Any] = {
            name: None if box.value() == _LEFT_OPEN else round(box.value(), 2)
            for name, box in self.by_name.items()
        }
        return ClassicParameters(**values)

    def show_settings(self, settings: Settings) -> None:
        self.generations.setValue(settings.generations or 0)
        for name, box in self.by_name.items():
            value: Any = getattr(settings.classic, name)
            box.setValue(_LEFT_OPEN if value is None else value)


def _box(name: str) -> QSpinBox | QDoubleSpinBox:
    title, least, most, _ = PARAMETERS[name]
    if getattr(ClassicParameters, name) is None:
        return count_box(title, _LEFT_OPEN, int(most), _LEFT_OPEN, AUTO)
    if isinstance(least, int):
        return count_box(title, least, int(most), least)
    box = named(QDoubleSpinBox(), title)
    box.setLocale(QLocale.c())
    box.setRange(least, most)
    box.setSingleStep(0.05)
    return box
