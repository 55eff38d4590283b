"""Colours for light and dark, for widgets and for charts."""

import sys
from dataclasses import dataclass

from PySide6.QtCore import QDir, Qt
from PySide6.QtGui import QColor, QFont, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from hga_desktop.widgets.icon_font import font_icon
from solver import RESOURCES

PLAIN_FONTS = ["Segoe UI", "Arial", "Liberation Sans", "DejaVu Sans"]
HUES = 10  # each in a middle, a pale and a deep tone
# fmt: off
BAR_COLOURS = (
    "#5b9be6", "#f39a3d", "#5cb868", "#ee6f6c", "#ab8be0",
    "#3fbfc0", "#e8cb45", "#ec87bf", "#b58d6c", "#9aa5b1",
    "#b5d4f7", "#fdd3a5", "#bbe5b3", "#f9bdb8", "#dccbf5",
    "#aeeae4", "#f6efa6", "#fad0e8", "#dfc9b2", "#d9dee3",
    "#2458a6", "#a84e08", "#23703a", "#b02a30", "#6941a8",
    "#0d6f76", "#7a6c0a", "#a32f78", "#6d4a30", "#535e6b",
)
# fmt: on


@dataclass(frozen=True)
class Theme:
    window: str
    base: str
    stripe: str
    button: str
    line: str
    text: str
    muted: str
    accent: str
    on_accent: str
    tint: str
    warning: str
    warning_tint: str
    series: tuple[str, ...]


LIGHT = Theme(
    window="#f3f4f6",
    base="#ffffff",
    stripe="#f7f8fa",
    button="#fdfdfe",
    line="#d9dde3",
    text="#1c2128",
    muted="#5d6774",
    accent="#1f66d0",
    on_accent="#ffffff",
    tint="#e2edfd",
    warning="#bf2a2f",
    warning_tint="#fde7e6",
    series=("#1f66d0", "#c9660a", "#23853f", "#8248c9", "#b82f7e", "#0d7f86"),
)
DARK = Theme(
    window="#24282e",
    base="#191c21",
    stripe="#1e2228",
    button="#333942",
    line="#3b424c",
    text="#e7eaee",
    muted="#9ea8b5",
    accent="#6ba7f7",
    on_accent="#0e1622",
    tint="#233753",
    warning="#ff8b86",
    warning_tint="#4a2528",
    series=("#6ba7f7", "#f5a650", "#68c97a", "#bb9bf0", "#f08cc4", "#4fd0d0"),
)

_STYLE = """
QToolBar {{ border: none; padding: 4px 6px; spacing: 4px; background: {window}; }}
QToolBar#main {{ border-bottom: 1px solid {line}; }}
QToolBar#chart {{ padding: 0; spacing: 1px; }}
QToolButton {{ padding: 3px 5px; border: 1px solid transparent; border-radius: 5px; }}
QToolBar#chart QToolButton {{ padding: 2px 4px; }}
QTabBar QToolButton, #qt_toolbar_ext_button {{ padding: 0; background: {window}; }}
QToolButton:hover {{ background: {line}; }}
QToolButton:checked {{ background: {tint}; border-color: {accent}; }}
QToolButton:focus {{ border-color: {accent}; }}
QToolButton::menu-indicator {{ image: none; }}
QToolButton#fold {{ font-weight: 600; background: none; border-color: transparent;
    padding-left: 0; }}
QToolButton#fold:focus {{ border-color: {accent}; }}
#primary {{ background: {accent}; color: {on_accent}; font-weight: 600; padding: 4px 14px;
    border: 1px solid {accent}; border-radius: 5px; }}
#primary:hover, #primary:focus {{ border-color: {text}; }}
#primary:disabled {{ background: {line}; border-color: {line}; color: {muted}; }}
QToolButton#card {{ background: {base}; border-color: {line}; border-radius: 10px;
    padding: 20px 4px; }}
QToolButton#card:hover, QToolButton#card:focus {{ border-color: {accent}; background: {tint}; }}
QTabWidget::pane {{ border: 1px solid {line}; background: {base}; }}
QTabBar::tab {{ padding: 6px 12px; color: {muted}; border-bottom: 2px solid transparent; }}
QTabBar::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QTabBar::tab:focus {{ background: {tint}; }}
QHeaderView::section {{ background: {stripe}; color: {muted}; border: none; padding: 3px 8px;
    border-bottom: 1px solid {line}; }}
QTableView::item {{ padding: 0 5px; }}
QCalendarWidget QTableView::item {{ padding: 0; }}
QTableView::item:selected {{ background: {tint}; color: {text}; }}
QTableCornerButton::section {{ background: {stripe}; border: none; }}
QTreeWidget#instances {{ background: {window}; border: none; }}
QTreeWidget#instances::item {{ padding: 3px 0; }}
QTreeWidget#instances::item:selected {{ background: {tint}; color: {text}; }}
QTreeWidget#instances::branch:selected:!has-children {{ background: {tint}; }}
QTreeWidget#tables::item:selected {{ background: {tint}; color: {text}; }}
QTableView#rows {{ gridline-color: {line}; }}
QTableView#rows QHeaderView {{ background: {stripe}; }}
QTableView#rows QHeaderView::section:horizontal {{ color: {text}; font-weight: 600; }}
QListView#legend {{ border: none; }}
QListView#matches {{ border: 1px solid {muted}; }}
QListView#legend::item:selected {{ background: {tint}; color: {text}; }}
/* Fusion outlines these with a darker shade of the window, which can't be seen in the dark. */
QCheckBox::indicator, QRadioButton::indicator, QAbstractItemView::indicator {{
    width: 12px; height: 12px; border: 1px solid {muted}; border-radius: 3px; background: {base}; }}
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked {{
    background: {ticked}; border-color: {accent}; image: url(resources:ticked.svg); }}
QCheckBox::indicator:indeterminate, QAbstractItemView::indicator:indeterminate {{
    background: {ticked}; border-color: {accent}; image: url(resources:partly-ticked.svg); }}
QAbstractItemView::indicator:checked:selected {{ border-color: {text}; }}
QRadioButton::indicator {{ border-radius: 7px; }}
QRadioButton::indicator:checked {{ width: 6px; height: 6px; border: 4px solid {accent}; }}
QCheckBox::indicator:disabled, QRadioButton::indicator:disabled,
QAbstractItemView::indicator:disabled {{ border-color: {thumb}; }}
QCheckBox::indicator:checked:disabled, QAbstractItemView::indicator:checked:disabled {{
    background: {thumb}; }}
QTableView#sides::item {{ padding: 4px 5px; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QMenu {{ background: {window}; border: 1px solid {line}; padding: 3px; }}
QMenu::item:selected {{ background: {accent}; color: {on_accent}; }}
QListWidget::item {{ padding: 3px; }}
/* Qt counts an item's lines as if it had no padding at its sides. */
QListWidget[wordWrap="true"]::item {{ padding: 3px 0; }}
QScrollBar {{ background: {window}; border: none; }}
QScrollBar:vertical {{ width: 12px; }}
QScrollBar:horizontal {{ height: 12px; }}
QScrollBar::handle {{ background: {thumb}; border-radius: 4px; margin: 2px; }}
QScrollBar::handle:vertical {{ min-height: 20px; }}
QScrollBar::handle:horizontal {{ min-width: 20px; }}
QScrollBar::handle:hover {{ background: {muted}; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
QSplitter::handle {{ background: {window}; }}
QStatusBar {{ border-top: 1px solid {line}; }}
QStatusBar::item {{ border: none; }}
QProgressBar {{ background: {line}; border: none; border-radius: 3px; max-height: 6px; }}
QProgressBar::chunk {{ background: {accent}; border-radius: 3px; }}
QToolTip {{ background: {base}; color: {text}; border: 1px solid {line}; padding: 4px; }}
QLabel#muted {{ color: {muted}; }}
QLabel#warning {{ color: {warning}; }}
QLabel#caption {{ background: {tint}; border-radius: 6px; padding: 4px 8px; }}
QFrame#banner {{ background: {tint}; border-radius: 6px; }}
"""

_current = LIGHT


def current() -> Theme:
    return _current


def apply(choice: str) -> None:
    """`choice` is "light", "dark" or "system"."""
    global _current
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    system_is_dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if choice == "dark" or (choice == "system" and system_is_dark) else LIGHT
    if theme is _current and app.styleSheet():
        return
    _current = theme
    if sys.platform == "win32":
        # If the system names a font that it lacks, Qt takes the first of any kind, even of icons.
        QFont.insertSubstitutions(app.font().family(), PLAIN_FONTS)
    app.setStyle("Fusion")
    app.setPalette(_palette(theme))
    thumb = mix(theme.muted, theme.window, 0.45).name()
    QDir.setSearchPaths("resources", [str(RESOURCES)])
    # The tick is white in both themes, so it needs the deeper blue under it.
    app.setStyleSheet(_STYLE.format(**vars(theme), thumb=thumb, ticked=LIGHT.accent))


def icon(name: str, colour: str | None = None) -> QIcon:
    faded = mix(_current.muted, _current.window, 0.45)
    return font_icon(name, colour or _current.text, faded)


def mix(one: str, other: str, share: float) -> QColor:
    """`one`, with this share of `other` in it."""
    a, b = QColor(one), QColor(other)
    channels = ((a.red(), b.red()), (a.green(), b.green()), (a.blue(), b.blue()))
    red, green, blue = (round(x + (y - x) * share) for x, y in channels)
    return QColor(red, green, blue)


def translucent(colour: str, alpha: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(alpha)
    return result


def text_on(colour: QColor) -> QColor:
    """Black or white, whichever has more contrast (WCAG luminance)."""
    luminance = sum(
        weight * value**2.2
        for weight, value in zip(
            (0.2126, 0.7152, 0.0722), (colour.redF(), colour.greenF(), colour.blueF()), strict=True
        )
    )
    return QColor("#101418" if luminance > 0.19 else "#ffffff")


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.button), QColor(theme.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for roles, colour in (
        (texts, theme.text),
        ((role.Base, role.ToolTipBase), theme.base),
        ((role.AlternateBase,), theme.stripe),
        ((role.PlaceholderText,), theme.muted),
        ((role.Highlight, role.Accent, role.Link), theme.accent),
        ((role.HighlightedText,), theme.on_accent),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, mix(theme.muted, theme.window, 0.35))
    return palette
