"""Small widgets that many panels use. None of them reads a user's text as markup."""

import html
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from PySide6.QtCore import QLocale, QSize, Qt
from PySide6.QtGui import QFont, QPainter, QPaintEvent, QValidator
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from solver.model import DECIMALS, MAX_HORIZON, Time, rounded

W = TypeVar("W", bound=QWidget)
L = TypeVar("L", bound=QBoxLayout)
MOST_UNMARKED = 3  # sentences in a narrow panel
Part = QWidget | QLayout | None  # None is a stretch


def named(widget: W, name: str) -> W:
    """Gives a control the name that a screen reader speaks."""
    widget.setAccessibleName(name)
    return widget


def tooltip(text: str) -> str:
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>"


def scaled_font(font: QFont, factor: float, bold: bool = False) -> QFont:
    scaled = QFont(font)
    if font.pixelSize() > 0:
        scaled.setPixelSize(round(font.pixelSize() * factor))
    else:
        scaled.setPointSizeF(font.pointSizeF() * factor)
    scaled.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return scaled


def label(text: str = "", style: str = "", *, wrap: bool = False) -> QLabel:
    """`style` is "muted", "warning" or "heading"."""
    widget = QLabel(text)
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setObjectName(style)
    widget.setWordWrap(wrap)
    if style == "heading":
        widget.setFont(scaled_font(widget.font(), 1, bold=True))
    return widget


def flowing_label(text: str = "", style: str = "") -> QLabel:
    """Wraps, and never widens the panel, however long a name is."""
    widget = label(text, style, wrap=True)
    policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    policy.setHeightForWidth(True)
    widget.setSizePolicy(policy)
    widget.setAlignment(Qt.AlignmentFlag.AlignTop)
    return widget


def bulleted(sentences: Sequence[str], most_unmarked: int = MOST_UNMARKED) -> str:
    """Give each sentence a line. More than a few would run together, and so get bullets."""
    bullet = "\N{BULLET}\N{NO-BREAK SPACE}" * (len(sentences) > most_unmarked)
    return "\n".join(bullet + each for each in sentences)


def button(text: str, on_click: Callable[[], object], *, primary: bool = False) -> QPushButton:
    widget = named(QPushButton(text), text.replace("&", "").rstrip("…"))
    widget.setObjectName("primary" if primary else "")
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: on_click())
    return widget


def choice(name: str, items: Iterable[str]) -> QComboBox:
    box = named(QComboBox(), name)
    box.addItems(list(items))
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(12)
    return box


def count_box(name: str, least: int, most: int, value: int, when_least: str = "") -> QSpinBox:
    box = named(QSpinBox(), name)
    box.setRange(least, most)
    box.setValue(value)
    box.setSpecialValueText(when_least)
    return box


def row(*parts: Part, margin: int = 0) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts, margin)


def column(*parts: Part, margin: int = 0) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, margin)


def boxed(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def _filled(layout: L, parts: Iterable[Part], margin: int) -> L:
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


class TimeBox(QDoubleSpinBox):
    """A time, shown without trailing zeros."""

    def __init__(self, name: str, value: float = 0, when_zero: str = "") -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setLocale(QLocale.c())
        self.setDecimals(DECIMALS)
        self.setRange(0, MAX_HORIZON)
        self.setValue(value)
        self.setSpecialValueText(when_zero)

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        # Where the keypad has a decimal comma, 2,5 would otherwise be taken for 25.
        is_decimal = QLocale().decimalPoint() == ","
        return super().validate(text.replace(",", ".") if is_decimal else text, position)

    def textFromValue(self, value: float) -> str:
        return str(rounded(value))

    @property
    def time(self) -> Time:
        return rounded(self.value())


class ElidedLabel(QLabel):
    """One line that gives way with “…” instead of widening the window."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)

    def minimumSizeHint(self) -> QSize:
        return QSize(40, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(
            self.text(), Qt.TextElideMode.ElideRight, self.width() + 1
        )
        with QPainter(self) as painter:
            painter.setPen(self.palette().color(self.foregroundRole()))
            painter.drawText(self.rect(), self.alignment(), text)
