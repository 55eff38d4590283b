"""The field for how long a run may take."""

from PySide6.QtGui import QValidator

from hga_desktop.widgets.parts import TimeBox

AUTO = "Auto"
LONGEST = 1_000_000
STEPS = (0, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800, 3600)


class TimeLimitBox(TimeBox):
    """Seconds. Where 0 is allowed it reads “Auto”, and so does an emptied field."""

    def __init__(self) -> None:
        super().__init__("Time limit in seconds", 0, AUTO)
        self.setSuffix(" s")
        self.setMaximum(LONGEST)

    def stepBy(self, steps: int) -> None:
        ahead = [each for each in STEPS if (each - self.value()) * steps > 0]
        if ahead:
            self.setValue(ahead[:steps][-1] if steps > 0 else ahead[steps:][0])
            self.selectAll()

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        if self._means_auto(text):
            return QValidator.State.Acceptable, text, position
        return super().validate(text, position)

    def valueFromText(self, text: str) -> float:
        return 0 if self._means_auto(text) else super().valueFromText(text)

    def _means_auto(self, text: str) -> bool:
        word = text.removesuffix(self.suffix()).strip().casefold()
        return self.minimum() == 0 and "automatic".startswith(word)
