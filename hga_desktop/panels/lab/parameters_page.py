"""The page on which the Lab's run is set up, with each parameter explained."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from hga_desktop.widgets.classic_boxes import ClassicBoxes
from hga_desktop.widgets.parts import button, column, count_box, flowing_label, label, row
from hga_desktop.widgets.settings_form import LARGEST_SPIN
from solver import Settings
from solver.lab import LIMITS

_LEAD = """\
These are the paper's step 1, and the other pages show the run that they give. To keep that run \
in the project, choose the engine Classic HGA and press Solve while the Lab is on show."""
_SEED = "The same seed makes the same random choices. Change it to see another run."
_STUDY = """\
One run proves little, since another seed gives another result. To learn whether a parameter \
matters, compare many runs."""


class ParametersPage(QWidget):
    study_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.boxes, self.seed = ClassicBoxes(), count_box("Seed", 0, LARGEST_SPIN, Settings.seed)
        for name, most in LIMITS.items():
            self.boxes.by_name[name].setMaximum(most)
        grid = QGridLayout()
        grid.setColumnStretch(2, 1)
        grid.setSpacing(12)
        for line, (box, meaning) in enumerate((self.boxes.meanings | {self.seed: _SEED}).items()):
            box.setToolTip("")
            grid.addWidget(label(box.accessibleName()), line, 0)
            grid.addWidget(box, line, 1)
            grid.addWidget(label(meaning, "muted", wrap=True), line, 2)
        reset = button("Use the Paper's Values", lambda: self.show_settings(Settings()))
        study = button("Compare in an Experiment…", self.study_wanted.emit)
        layout = column(
            flowing_label(_LEAD),
            grid,
            row(reset, None),
            flowing_label(_STUDY),
            row(study, None),
            None,
            margin=14,
        )
        layout.setSpacing(14)
        self.setLayout(layout)

    def settings(self) -> Settings:
        return Settings(
            engine="classic",
            seed=self.seed.value(),
            generations=self.boxes.generations.value() or None,
            classic=self.boxes.parameters(),
        )

    def show_settings(self, settings: Settings) -> None:
        self.boxes.show_settings(settings)
        self.seed.setValue(min(settings.seed, LARGEST_SPIN))
