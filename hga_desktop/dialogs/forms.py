"""Small forms: the random shop generator, and the size of an exported image."""

from collections.abc import Callable

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QFormLayout, QWidget

from hga_desktop.dialogs.base import FormDialog
from hga_desktop.widgets.parts import count_box, label
from hga_desktop.widgets.sizes import for_font
from solver import Instance


def form_of(*controls: QWidget) -> QFormLayout:
    form = QFormLayout()
    for control in controls:
        form.addRow(control.accessibleName(), control)
    return form


class GeneratorDialog(FormDialog):
    def __init__(self, parent: QWidget, make: Callable[[QWidget, list[int]], Instance]) -> None:
        super().__init__(parent, "New Random Shop", "Create")
        self._make = make
        self.jobs = count_box("Jobs", 1, 100_000, 10)
        self.machines = count_box("Machines", 1, 10_000, 5)
        self.shortest = count_box("Shortest duration", 0, 1_000_000, 1)
        self.longest = count_box("Longest duration", 1, 1_000_000, 99)
        self.seed = count_box("Seed", 0, 2**31 - 1, 1)
        self._instance: Instance | None = None
        self._boxes = self.jobs, self.machines, self.seed, self.shortest, self.longest
        remark = (
            "Each job visits every machine once, in a random order. "
            "The same seed gives the same shop."
        )
        self.fill(label(remark, "muted", wrap=True), form_of(*self._boxes))

    def check(self) -> None:
        numbers = [box.value() for box in self._boxes]
        self._instance = self._make(self, numbers)

    def ask(self) -> Instance | None:
        return self._instance if self.confirmed() else None


class ImageSizeDialog(FormDialog):
    def __init__(self, parent: QWidget, size: QSize) -> None:
        super().__init__(parent, "Image Size", "Export")
        self.across = count_box("Width", 320, 12_000, size.width())
        self.down = count_box("Height", 240, 12_000, size.height())
        for box in (self.across, self.down):
            box.setSuffix(" pixels")
            box.setMinimumWidth(for_font(180))
        self.fill(form_of(self.across, self.down))

    def ask(self) -> QSize | None:
        return QSize(self.across.value(), self.down.value()) if self.confirmed() else None
