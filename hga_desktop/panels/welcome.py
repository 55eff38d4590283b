"""The first screen: the ways in, and the files that were open last."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QToolButton, QWidget

from hga_desktop.project.storage import recent_files
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import column, label, named, row, scaled_font, tooltip
from hga_desktop.widgets.sizes import for_font

CARD_WIDTH, CARD_HEIGHT = 200, 124
MOST_RECENT = 5


class Welcome(QWidget):
    recent_chosen = Signal(object)

    def __init__(
        self,
        *,
        open_file: Callable[[], object],
        example: Callable[[], object],
        dated_example: Callable[[], object],
        new: Callable[[], object],
        template: Callable[[], object],
    ) -> None:
        super().__init__()
        self.cards: dict[str, QToolButton] = {}
        ways = row(None)
        ways.setSpacing(18)
        for icon, title, hint, handler in (
            (
                "folder-open-outline",
                "Open a file",
                "A spreadsheet, CSV, OR-Library or Taillard file, or a project",
                open_file,
            ),
            ("chart-gantt", "Try an example", "A small machine shop, ready to solve", example),
            (
                "calendar-clock",
                "Try a week's plan",
                "Orders with due dates, shifts and changeovers",
                dated_example,
            ),
            ("table-edit", "New shop", "Type or paste your own jobs and machines", new),
        ):
            card = self.cards[icon] = named(QToolButton(), title)
            card.setObjectName("card")
            card.setText(title)
            card.setFont(scaled_font(card.font(), 1.15, bold=True))
            card.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            card.setIconSize(QSize(48, 48))
            card.setFixedSize(for_font(CARD_WIDTH), for_font(CARD_HEIGHT))
            card.clicked.connect(lambda _=False, handler=handler: handler())
            caption = label(hint, "muted", wrap=True)
            caption.setFixedSize(card.width(), 3 * caption.fontMetrics().height())
            caption.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
            way = column(card, caption)
            way.setSpacing(8)
            ways.addLayout(way)
        ways.addStretch(1)

        heading = label("Schedule a job shop")
        heading.setFont(scaled_font(heading.font(), 2.1, bold=True))
        lead = label(
            "Find what each machine should do, and when, to get every job done on time or soonest.",
            "muted",
        )
        footer = label(
            "You can also drop files or a folder here, or pick a benchmark from the Catalogue.",
            "muted",
        )
        for text in (heading, lead, footer):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._recent = column()
        self._recent.setSpacing(0)
        start = _link("Start from a spreadsheet template…", template)
        start.clicked.connect(self.list_recent)  # the template is among them by then
        layout = column(
            None,
            heading,
            lead,
            ways,
            footer,
            row(None, start, None),
            row(None, self._recent, None),
            None,
            margin=24,
        )
        layout.insertSpacing(6, 12)
        layout.insertSpacing(3, 26)
        layout.insertSpacing(5, 12)
        self.setLayout(layout)

    def showEvent(self, event: QShowEvent) -> None:
        self.list_recent()

    def list_recent(self) -> None:
        while item := self._recent.takeAt(0):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        if origins := recent_files()[:MOST_RECENT]:
            self._recent.addWidget(label("Recent", "muted"), 0, Qt.AlignmentFlag.AlignCenter)
        for origin in origins:
            is_ambiguous = sum(each.name == origin.name for each in origins) > 1
            name = origin.name + f" (in {origin.paths[0].parent.name})" * is_ambiguous
            name = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, 500)
            link = _link(name, partial(self.recent_chosen.emit, origin))
            link.setToolTip(tooltip("\n".join(map(str, origin.paths))))
            self._recent.addWidget(link, 0, Qt.AlignmentFlag.AlignCenter)

    def paint_icons(self) -> None:
        for icon, card in self.cards.items():
            card.setIcon(theme.icon(icon, theme.current().accent))


def _link(text: str, on_click: Callable[[], object]) -> QToolButton:
    link = named(QToolButton(), text)
    link.setText(text.replace("&", "&&"))
    link.setAutoRaise(True)
    link.setStyleSheet("color: palette(link)")
    link.setCursor(Qt.CursorShape.PointingHandCursor)
    link.clicked.connect(lambda: on_click())
    return link
