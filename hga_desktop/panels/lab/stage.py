"""Shows a story: its chapters in a list, one slide at a time, and the controls to play them."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QFontMetricsF, QHideEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QListWidget, QSlider, QToolButton, QWidget

from hga_desktop.charts.lab.sketch import Cast, Sketch
from hga_desktop.charts.lab.slides import CAPTION_LINES, Chapter, Slide, SlidePicture
from hga_desktop.charts.legend import Key, legend_height, paint_legend
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import boxed, choice, column, flowing_label, label, named, row
from hga_desktop.widgets.sizes import TallArea, for_font

SPEEDS = {"Slow": 3000, "Medium": 1000, "Fast": 100}  # milliseconds a slide
FEW_SLIDES, LINGER = 8, 4  # in so short a chapter each slide is new, and stays that much longer
SIDE_WIDTH = 250
_BUTTONS = {"Back": "chevron-left", "Play": "play", "Next": "chevron-right"}


class Canvas(QWidget):
    clicked = Signal(object)  # the point

    def __init__(self) -> None:
        super().__init__()
        self.slide: Slide | None = None
        self.cast = Cast((), (), ())
        self.setAccessibleName("Picture")
        self.setMinimumHeight(for_font(150))

    @property
    def area(self) -> QRectF:
        """Where a slide is drawn, above the jobs' names."""
        area = QRectF(self.rect()).adjusted(4, 2, -4, -2)
        return area.adjusted(
            0, 0, 0, -legend_height(self._keys, area.width(), QFontMetricsF(self.font()))
        )

    @property
    def _keys(self) -> Sequence[Key]:
        return self.cast.keys if self.slide and self.slide.has_legend else ()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.current().base))
            if self.slide:
                area = self.area
                names = QRectF(area.bottomLeft(), area.size())
                paint_legend(painter, self._keys, names, theme.current().muted)
                self.slide.draw(Sketch(painter, theme.current(), self.cast), area)
            if not self.isEnabled():
                painter.fillRect(self.rect(), theme.translucent(theme.current().base, 0.7))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(event.position())


class Stage(QWidget):
    """Next, Back and Play go on from one chapter into the next."""

    def __init__(self, has_chapters: bool = True) -> None:
        super().__init__()
        self.story: Sequence[Chapter] = ()
        self.subtitle = ""  # says on an exported picture where it is from
        self.is_growing = False  # more slides are to come, so playing waits at the end
        self.chapters = named(QListWidget(), "Chapters")
        self.chapters.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.about, self.caption = flowing_label(), flowing_label()
        self.caption.setObjectName("caption")
        self.caption.setMinimumHeight(CAPTION_LINES * self.fontMetrics().lineSpacing() + 12)
        self.caption.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        self.canvas, self.place = Canvas(), label("", "muted")
        self.place.setMinimumWidth(self.fontMetrics().horizontalAdvance("000 of 000"))
        self.slider = named(QSlider(Qt.Orientation.Horizontal), "Slide")
        self.speed = choice("Speed", SPEEDS)
        self.speed.setMinimumContentsLength(7)
        self.speed.setCurrentIndex(1)
        self.buttons = {name: named(QToolButton(), name) for name in _BUTTONS}
        for name, button in self.buttons.items():
            button.setText(name)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.setAutoRepeat(name != "Play")
        self._timer = QTimer(self)

        side = column(
            self.chapters, TallArea(boxed(column(self.about, None, margin=8)), "About this step")
        )
        side.setStretch(1, 1)
        self.chapters.setVisible(has_chapters)
        left = boxed(side)
        left.setFixedWidth(for_font(SIDE_WIDTH))
        controls = row(*self.buttons.values(), self.slider, self.place, self.speed)
        controls.setStretchFactor(self.slider, 1)
        main = column(self.caption, self.canvas, controls)
        main.setStretch(1, 1)
        self.setLayout(row(left, main))

        self.chapters.currentRowChanged.connect(lambda chapter: self.turn_to(chapter, 0))
        self.slider.valueChanged.connect(self._show_slide)
        self.buttons["Back"].clicked.connect(lambda: self.step(-1))
        self.buttons["Next"].clicked.connect(lambda: self.step(1))
        self.buttons["Play"].clicked.connect(lambda: self.set_playing(not self.is_playing))
        self.speed.currentIndexChanged.connect(lambda: self.set_playing(self.is_playing))
        self._timer.timeout.connect(self._tick)
        self.paint_icons()

    @property
    def chapter(self) -> Chapter:
        return self.story[self.chapters.currentRow()]

    @property
    def milliseconds(self) -> int:
        is_short = len(self.story) > 1 and self.chapter.length <= FEW_SLIDES
        return SPEEDS[self.speed.currentText()] * (LINGER if is_short else 1)

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    def tell(self, story: Sequence[Chapter], cast: Cast, keeps_place: bool = False) -> None:
        at = (self.chapters.currentRow(), self.slider.value()) if keeps_place else (0, 0)
        is_at_end = len(story) > 1 and keeps_place and 0 < at[1] == self.slider.maximum()
        if [each.title for each in story] != [each.title for each in self.story]:
            with QSignalBlocker(self.chapters):
                self.chapters.clear()
                self.chapters.addItems([each.title for each in story])
            rows = len(story) * self.chapters.sizeHintForRow(0)
            self.chapters.setFixedHeight(rows + 2 * self.chapters.frameWidth())
        self.story, self.canvas.cast = story, cast
        chapter = at[0] if 0 <= at[0] < len(story) else 0
        self.turn_to(chapter, story[chapter].length - 1 if is_at_end else at[1])

    def turn_to(self, chapter: int, slide: int) -> None:
        with QSignalBlocker(self.chapters), QSignalBlocker(self.slider):
            self.chapters.setCurrentRow(chapter)
            self.slider.setMaximum(self.chapter.length - 1)
            self.slider.setValue(slide)
        self.about.setText(self.chapter.about)
        self._show_slide()

    def step(self, by: int) -> None:
        chapter, slide = self.chapters.currentRow(), self.slider.value() + by
        if 0 <= slide < self.chapter.length:
            self.slider.setValue(slide)
        elif 0 <= chapter + by < len(self.story):
            self.turn_to(chapter + by, 0 if by > 0 else self.story[chapter + by].length - 1)

    def set_playing(self, is_playing: bool) -> None:
        if is_playing and not self.is_playing and self._is_at_end and not self.is_growing:
            self.turn_to(0, 0)
        self._timer.setInterval(self.milliseconds)
        (self._timer.start if is_playing else self._timer.stop)()
        self.buttons["Play"].setText("Pause" if is_playing else "Play")
        self.buttons["Play"].setAccessibleName(self.buttons["Play"].text())
        self.paint_icons()

    def picture(self, slide: int) -> SlidePicture:
        chapter = self.chapter
        return SlidePicture(chapter.title, self.subtitle, chapter.slide(slide), self.canvas.cast)

    def paint_icons(self) -> None:
        for name, icon in _BUTTONS.items():
            is_pause = name == "Play" and self.is_playing
            self.buttons[name].setIcon(theme.icon("pause" if is_pause else icon))

    def hideEvent(self, event: QHideEvent) -> None:
        self.set_playing(False)

    @property
    def _is_at_end(self) -> bool:
        is_last_chapter = self.chapters.currentRow() == len(self.story) - 1
        return is_last_chapter and self.slider.value() == self.slider.maximum()

    def _tick(self) -> None:
        self.step(1)
        self.set_playing(self.is_growing or not self._is_at_end)

    def _show_slide(self) -> None:
        at = self.slider.value()
        self.canvas.slide = slide = self.chapter.slide(at)
        self.caption.setText(slide.caption)
        self.canvas.setAccessibleDescription(slide.caption)
        first = 0 if self.chapters.isHidden() else 1  # generations count from 0
        self.place.setText(f"{at + first:,} of {self.slider.maximum() + first:,}")
        self.slider.setEnabled(self.slider.maximum() > 0)
        self.canvas.update()
