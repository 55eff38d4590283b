"""Sizes that follow the user's font, and windows that stay on the screen."""

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QFontInfo
from PySide6.QtWidgets import QApplication, QFrame, QScrollArea, QWidget

USUAL_FONT_PIXELS = 12  # 9 points, for which all sizes in pixels are given
FRAME_ROOM = QSize(16, 40)  # for a window's title bar and borders


def for_font(pixels: int) -> int:
    """Enlarge a size as much as the user's font is larger than usual."""
    return round(pixels * max(QFontInfo(QApplication.font()).pixelSize() / USUAL_FONT_PIXELS, 1))


def room_on_screen(window: QWidget) -> QSize:
    return window.screen().availableSize() - FRAME_ROOM


def open_at(window: QWidget, width: int, height: int) -> None:
    """Give a window its first size, as far as the screen has room for it."""
    window.resize(QSize(for_font(width), for_font(height)).boundedTo(room_on_screen(window)))


class TallArea(QScrollArea):
    """Scrolls up and down when its contents are too tall, and is never too narrow for them."""

    def __init__(self, contents: QWidget, name: str) -> None:
        super().__init__()
        self._contents = contents
        self.setAccessibleName(name)
        self.setWidget(contents)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def minimumSizeHint(self) -> QSize:
        bar = self.verticalScrollBar().sizeHint().width()
        return QSize(
            self._contents.minimumSizeHint().width() + bar, super().minimumSizeHint().height()
        )

    def sizeHint(self) -> QSize:
        return self._contents.sizeHint().expandedTo(self.minimumSizeHint())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:  # a scroll area filters its contents' events
            self.updateGeometry()
        return super().eventFilter(watched, event)
