"""The first screen: three ways in."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QToolButton, QWidget

from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import column, label, named, row, scaled_font

CARD_SIZE = QSize(210, 130)


class Welcome(QWidget):
    def __init__(
        self,
        open_file: Callable[[], object],
        example: Callable[[], object],
        new: Callable[[], object],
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
            ("table-edit", "New shop", "Type or paste your own jobs and machines", new),
        ):
            card = self.cards[icon] = named(QToolButton(), title)
            card.setObjectName("card")
            card.setText(title)
            card.setFont(scaled_font(card.font(), 1.15, bold=True))
            card.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            card.setIconSize(QSize(48, 48))
            card.setFixedSize(CARD_SIZE)
            card.clicked.connect(lambda _=False, handler=handler: handler())
            caption = label(hint, "muted", wrap=True)
            caption.setFixedSize(CARD_SIZE.width(), 3 * caption.fontMetrics().height())
            caption.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
            way = column(card, caption)
            way.setSpacing(8)
            ways.addLayout(way)
        ways.addStretch(1)

        heading = label("Schedule a job shop")
        heading.setFont(scaled_font(heading.font(), 2.1, bold=True))
        lead = label(
            "Find the order of work on each machine that finishes every job soonest.", "muted"
        )
        footer = label(
            "You can also drop a file here, or pick a classic benchmark from the Catalogue.",
            "muted",
        )
        for text in (heading, lead, footer):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = column(None, heading, lead, ways, footer, None, margin=24)
        layout.insertSpacing(3, 26)
        layout.insertSpacing(5, 12)
        self.setLayout(layout)

    def paint_icons(self) -> None:
        for icon, card in self.cards.items():
            card.setIcon(theme.icon(icon, theme.current().accent))
